"""What shows before a fishery is open."""

__all__: list[str] = []
