"""File formats, each read into the same grid of cells."""

__all__: list[str] = []
