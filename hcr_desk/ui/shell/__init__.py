"""What the menus do, and what surrounds the pages."""

__all__: list[str] = []
