"""Editing the settings of a fishery."""

__all__: list[str] = []
