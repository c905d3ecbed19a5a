"""From any file to a grid of cells; the dates, numbers and problems in cells."""

__all__: list[str] = []
