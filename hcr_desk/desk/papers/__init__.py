"""Documents, mail drafts and the audit pack."""

__all__: list[str] = []
