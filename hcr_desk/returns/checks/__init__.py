"""Compares a return, once it is read, with the register and with what is on file."""

__all__: list[str] = []
