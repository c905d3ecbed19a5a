"""The last stage: joins the rows that count into trips or monthly totals."""

__all__: list[str] = []
