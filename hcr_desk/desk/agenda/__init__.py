"""What is in force today, what is owed, and the next step."""

__all__: list[str] = []
