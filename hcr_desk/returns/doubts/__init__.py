"""What could change a return's catch, days or month, and so is put to the officer."""

__all__: list[str] = []
