"""A return, from the inbox to the record."""

__all__: list[str] = []
