"""The ministry's acts: dated, numbered and never changed. Each is stored as JSON under its name in `KINDS`."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from enum import StrEnum
from typing import TypedDict

from hcr_desk.fishery.allocation import Method
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.limits import Allowance
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import Figures, Ruling
from hcr_desk.fishery.settings import Language, both_languages


@dataclass(frozen=True, kw_only=True)
class Act:
    number: str
    month: Month
    day: date  # on which it was made
    recorded_at: datetime
    reason: str = ""
    event_id: int = 0
    is_dropped: bool = False  # a restore took it out of the file, with its papers. It still binds

    @property
    def binds_from(self) -> date:
        """The first day of departure that it binds."""
        return self.day + timedelta(1)


class Stamp(TypedDict):
    number: str
    month: Month
    day: date
    recorded_at: datetime


def stamp(number: str, month: Month, now: datetime) -> Stamp:
    """The fields that every act made at that moment has."""
    return Stamp(number=number, month=month, day=now.date(), recorded_at=now.replace(microsecond=0))


@dataclass(frozen=True, kw_only=True)
class Notice(Act):
    """Sets a month's allowance and shares it out. A later one for the same month amends it."""

    figures: Ruling
    method: Method = Method.NONE  # by which it shares the days


@dataclass(frozen=True, kw_only=True)
class Departure:
    """Why a notice's figure is not the rule's."""

    authority: str
    reason: str
    by_rule: Allowance


@dataclass(frozen=True, kw_only=True)
class Signing:
    approver: str = ""
    in_both_languages: bool = False


@dataclass(frozen=True, kw_only=True)
class Issued(Notice):
    """A notice that the desk worked out and printed."""

    figures: Figures
    amendment: int  # 0 for the first notice of its month
    language: Language  # of its first page
    signing: Signing = field(default_factory=Signing)
    departure: Departure | None = None

    @property
    def languages(self) -> tuple[Language, ...]:
        return both_languages(self.language) if self.signing.in_both_languages else (self.language,)


@dataclass(frozen=True, kw_only=True)
class PaperNotice(Notice):
    """A notice that was issued outside the desk on `day`, and recorded later."""


@dataclass(frozen=True, kw_only=True)
class Lost(Act):
    """A notice that a restore in format 1 dropped, keeping only its number."""


@dataclass(frozen=True, kw_only=True)
class Declined(Act):
    """The decision to keep a notice that the data no longer match."""

    notice: str  # its number
    by_data: Figures | None  # what an amendment would have said; None where the index could not be worked out


@dataclass(frozen=True, kw_only=True)
class Transfer(Act):
    giver: Holder
    receiver: Holder
    days: int
    is_of_pool: bool  # its month had no limit of its own when it was made

    def days_for(self, holder: Holder) -> int:
        return self.days * ((holder == self.receiver) - (holder == self.giver))


@dataclass(frozen=True, kw_only=True)
class SeasonOrder(Act):
    """Declares a closed season, or lifts one."""

    first_day: date
    last_day: date
    declared_on: date | None = None  # where that was before it was entered
    lifts: str = ""  # the number of the order that declared it


class CaseKind(StrEnum):
    """Scripts rely on these codes."""

    OVER = "over"
    CLOSURE = "closure"


class Remedy(StrEnum):
    """What the ministry did about a breach. Scripts rely on these codes."""

    NO_ACTION = "no-action"
    WARNING = "warning"
    PAY_BACK = "pay-back"
    REFERRED = "referred"


@dataclass(frozen=True, kw_only=True)
class Breach:
    """What one holder, or the fleet, did wrong in one month. With no days, nothing."""

    holder: Holder | None
    days: float = 0  # a day that is both over and in a closure counts once
    over_days: float = 0
    closure_days: float = 0
    settled_days: float = 0

    @property
    def kind(self) -> CaseKind:
        return CaseKind.CLOSURE if self.closure_days else CaseKind.OVER


@dataclass(frozen=True, kw_only=True)
class CaseEntry(Act):
    case: str  # its number


@dataclass(frozen=True, kw_only=True)
class BreachFound(CaseEntry):
    """Opens a case, or records that its days have changed. `reason` is the event that showed it."""

    breach: Breach


@dataclass(frozen=True, kw_only=True)
class CaseNote(CaseEntry):
    """Its text is in `reason`."""


@dataclass(frozen=True, kw_only=True)
class CaseLetter(CaseEntry):
    language: Language


@dataclass(frozen=True, kw_only=True)
class PayBack:
    """Days that a holder, and so the fleet, forfeits in a month."""

    holder: Holder | None
    month: Month
    days: int


@dataclass(frozen=True, kw_only=True)
class Outcome(CaseEntry):
    """Closes a case. A later one replaces it, with any pay-back."""

    remedy: Remedy
    pay_back: PayBack | None = None


KINDS: dict[str, type[Act]] = {
    "notice": Issued,
    "paper notice": PaperNotice,
    "lost notice": Lost,
    "declined": Declined,
    "transfer": Transfer,
    "season": SeasonOrder,
    "breach": BreachFound,
    "note": CaseNote,
    "letter": CaseLetter,
    "outcome": Outcome,
}
KIND_NAMES = {kind: name for name, kind in KINDS.items()}
