"""How far some long work has come."""

from collections.abc import Callable
from dataclasses import dataclass

from assessment_core.language import tr


@dataclass(frozen=True)
class Progress:
    step: str
    done: int = 0
    total: int = 0  # 0 for a step that is not counted

    @property
    def share_done(self) -> float | None:
        return self.done / self.total if self.total else None

    def __str__(self) -> str:
        if not self.total:
            return self.step
        return tr("{step}: {done:,} of {total:,}", step=self.step, done=self.done, total=self.total)


Report = Callable[[Progress], None]
"""Told of each step. It may raise to stop the work."""


def unreported(_: Progress) -> None:
    """For work that nobody watches."""


def as_text(progress: Callable[[str], None]) -> Report:
    """The public functions take a callback that is given a sentence."""
    return lambda news: progress(str(news))
