"""The simulated fishery, and the self-test."""

__all__: list[str] = []
