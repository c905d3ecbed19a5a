"""Qt pages, dialogs and table models. No arithmetic, no SQL."""

__all__: list[str] = []
