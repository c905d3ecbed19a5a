"""Refitting a stock model: its data, form, runs and reports, and adopting its reference points."""

__all__: list[str] = []
