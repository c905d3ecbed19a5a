"""The Limits and notices page, and the notice's own dialog."""

__all__: list[str] = []
