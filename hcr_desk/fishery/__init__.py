"""Months, trips, weights, dated parameters, limits and the days account. No I/O."""

__all__: list[str] = []
