"""The Vessel tracks page, and the way in for position files."""

__all__: list[str] = []
