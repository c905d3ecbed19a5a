"""The Days page: the account, the acts and the cases."""

__all__: list[str] = []
