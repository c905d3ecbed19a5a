"""Argument parsing and printing. No arithmetic, no SQL."""

__all__: list[str] = []
