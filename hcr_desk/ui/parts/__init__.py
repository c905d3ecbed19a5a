"""The open fishery, and the parts that several pages share."""

__all__: list[str] = []
