"""The third stage: decides which columns and which rows count."""

__all__: list[str] = []
