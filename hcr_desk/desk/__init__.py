"""The operations that the window and the commands both call."""

__all__: list[str] = []
