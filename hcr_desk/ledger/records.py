"""The ledger's records that are not values of the fishery itself."""

from dataclasses import dataclass
from datetime import datetime

from assessment_core.language import Later, tr
from hcr_desk.fishery.months import Month
from hcr_desk.returns.mends import Mend
from hcr_desk.returns.model.options import Habits, Options

_STATES = {
    "counted": Later("import::counted"),
    "partly replaced": Later("import::partly replaced"),
    "replaced": Later("import::replaced"),
    "withdrawn": Later("import::withdrawn"),
}


@dataclass(frozen=True)
class Event:
    id: int
    at: datetime
    user: str
    action: str
    summary: str


@dataclass(frozen=True)
class StoredPaper:
    """An act's own PDF or scan, or its letter to one company, exactly as it was issued."""

    name: str  # the company as the letter names it, or a scan's file name
    content: bytes
    holder_id: str = ""  # of the company that a letter is to
    is_whole: bool = True  # it still matches its hash


@dataclass(frozen=True, kw_only=True)
class HowRead:
    """Stored as JSON with each import."""

    options: Options
    notes: tuple[str, ...] = ()
    fingerprint: str = ""  # of the figures, to tell the same reading of a file from a new one
    layout: Habits | None = None  # all that was said or remembered; None in format 1
    mends: tuple[Mend, ...] = ()
    typed_from: str = ""  # where figures that the officer typed in came from
    set_aside: int = 0  # rows
    each_processor: bool = False
    months: tuple[Month, ...] = ()  # as the officer declared them
    headers: tuple[tuple[str, ...], ...] = ()  # the words of each table's header, by which the next file is known


@dataclass(frozen=True, kw_only=True)
class Import:
    id: int
    at: datetime
    processor_id: int | None
    file_name: str  # empty for a nil return that the officer entered
    sha256: str | None
    how: HowRead
    months: tuple[Month, ...]  # those that it reports
    touched: tuple[Month, ...]  # those in which it has a landing too
    entries: int
    standing_entries: int
    withdrawn_for: str | None
    warnings: int
    left_out: int

    @property
    def state(self) -> str:
        if self.withdrawn_for is not None:
            return "withdrawn"
        if self.standing_entries == self.entries:
            return "counted"
        return "partly replaced" if self.standing_entries else "replaced"

    @property
    def state_words(self) -> str:
        """For a reader. Code and scripts compare `state`."""
        return tr(_STATES[self.state])
