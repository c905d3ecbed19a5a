"""PDFs, workbooks and charts, made from plain values."""

__all__: list[str] = []
