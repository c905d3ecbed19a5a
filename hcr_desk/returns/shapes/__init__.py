"""Recasts tables of other shapes as plain rows, so that one reader serves them all."""

__all__: list[str] = []
