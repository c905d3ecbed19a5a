"""Refitting the stock model, and adopting its reference points."""

__all__: list[str] = []
