"""A simulated fishery to learn on."""

__all__: list[str] = []
