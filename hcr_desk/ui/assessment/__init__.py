"""The Assessment page, and the other methods."""

__all__: list[str] = []
