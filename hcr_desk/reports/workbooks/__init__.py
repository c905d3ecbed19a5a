"""Workbooks for processors and auditors."""

__all__: list[str] = []
