"""The fishery file: schema, queries, audit trail and backups."""

__all__: list[str] = []
