"""Vessel positions, ports and findings."""

__all__: list[str] = []
