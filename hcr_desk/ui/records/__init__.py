"""The Records page and the audit trail."""

__all__: list[str] = []
