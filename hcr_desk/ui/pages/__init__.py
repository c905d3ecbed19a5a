"""The pages of the main window."""

__all__: list[str] = []
