"""From a file to a cell grid, to tables, to typed rows and problems. Knows no database."""

__all__: list[str] = []
