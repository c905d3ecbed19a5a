"""The second stage: settles how dates, numbers and units are written, once for each column."""

__all__: list[str] = []
