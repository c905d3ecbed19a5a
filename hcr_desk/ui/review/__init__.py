"""Reviewing a return before it is taken."""

__all__: list[str] = []
