"""The first stage: finds the tables, and recasts those of any shape as plain rows."""

__all__: list[str] = []
