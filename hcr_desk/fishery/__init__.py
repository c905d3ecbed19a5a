"""Months, trips, weights, dated parameters, limits and allocation. No I/O."""

__all__: list[str] = []
