"""The Forms and reports page."""

__all__: list[str] = []
