"""The History page."""

__all__: list[str] = []
