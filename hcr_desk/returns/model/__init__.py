"""The values that the stages of the reader hand to each other."""

__all__: list[str] = []
