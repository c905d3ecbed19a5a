"""The other assessment methods: their forms, tables, runs and reports."""

__all__: list[str] = []
