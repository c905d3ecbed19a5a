"""The home page."""

__all__: list[str] = []
