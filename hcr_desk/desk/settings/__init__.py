"""Set-up, the register, contacts, and the history of each."""

__all__: list[str] = []
