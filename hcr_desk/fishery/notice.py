"""The figures that a notice binds the fleet to, and how two sets of them differ."""

import math
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from assessment_core.language import Later, figure, tr
from hcr_desk.fishery.allocation import Level, Portion, allocate
from hcr_desk.fishery.limits import Allowance, Limit, Status, whole_days
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language, Settings, both_languages


@dataclass(frozen=True, kw_only=True)
class Figures:
    """Stored as JSON with each issued notice."""

    month: Month
    status: Status
    provisional: bool
    catch_kg: float
    effort_days: float
    index: float
    index_trigger: float
    index_limit: float
    monthly_limit_days: int | None
    quarter_limit_days: int
    days_left: int
    quarter: tuple[Allowance, ...]
    closed_seasons: tuple[tuple[date, date], ...]
    portions: tuple[Portion, ...]

    @property
    def level(self) -> Level | None:
        if not self.portions:
            return None
        return Level.LICENCE if self.portions[0].licence else Level.COMPANY

    def allowance(self, month: Month) -> Allowance:
        return next(allowance for allowance in self.quarter if allowance.month == month)

    def as_printed(self) -> dict[Later, str]:
        def days(number: int) -> str:
            return tr("{days:,} days", days=number)

        seasons = (tr("{first} to {last}", first=day_name(a), last=day_name(b)) for a, b in self.closed_seasons)
        return {
            Later("printed::status"): self.status.words,
            Later("printed::monthly limit"): tr("none")
            if self.monthly_limit_days is None
            else days(self.monthly_limit_days),
            Later("printed::quarter's limit"): days(self.quarter_limit_days),
            Later("printed::days left"): figure(self.days_left, ","),
            Later("printed::index"): figure(self.index, ",.3f"),
            Later("printed::trigger"): figure(self.index_trigger, ",.3f"),
            Later("printed::cut-off"): figure(self.index_limit, ",.3f"),
            Later("printed::catch"): f"{figure(self.catch_kg, ',.0f')} kg",
            Later("printed::effort"): tr("{days:,.10g} days", days=self.effort_days),
            Later("printed::standing"): tr("provisional" if self.provisional else "final"),
            Later("printed::closed season"): listed(seasons) or tr("none"),
        }


@dataclass(frozen=True, kw_only=True)
class Signing:
    """Stored as JSON beside a notice. One from format 1 has none."""

    approver: str = ""
    in_both_languages: bool = False


@dataclass(frozen=True, kw_only=True)
class Issued:
    event_id: int
    issued_at: datetime
    amendment: int  # 0 for the first notice of its month
    reason: str
    language: Language  # of its first page
    figures: Figures
    signing: Signing = field(default_factory=Signing)

    @property
    def languages(self) -> tuple[Language, ...]:
        return both_languages(self.language) if self.signing.in_both_languages else (self.language,)

    @property
    def month(self) -> Month:
        return self.figures.month

    @property
    def issued_on(self) -> date:
        return self.issued_at.date()

    @property
    def binds_from(self) -> date:
        """The first day of departure that it binds."""
        return self.issued_on + timedelta(1)

    @property
    def number(self) -> str:
        return notice_number(self.month, self.amendment)


@dataclass(frozen=True)
class Lost:
    """A notice that was issued, and then dropped from the file by restoring a backup. Its number stays used."""

    month: Month
    amendment: int
    issued_at: datetime
    terms: Issued | None = None  # what it said; a restore in format 1 kept only the number

    @property
    def number(self) -> str:
        return notice_number(self.month, self.amendment)


def notice_number(month: Month, amendment: int) -> str:
    return f"HCR-{month}" + (f"-A{amendment}" if amendment else "")


def _allocated(month: Month, quarter: tuple[Allowance, ...]) -> list[Allowance]:
    """A restricted month's days are shared out by its own notice; the quarter's other months form one pool."""
    own = [allowance for allowance in quarter if allowance.month == month and allowance.restricted]
    return own or [allowance for allowance in quarter if not allowance.restricted]


def _portions(limit: Limit, settings: Settings) -> tuple[Portion, ...]:
    days = whole_days(math.fsum(allowance.days for allowance in _allocated(limit.month, limit.quarter)))
    try:
        return allocate(settings.allocation, settings.vessels, limit.month, days)
    except Refusal:
        if days:
            raise
        return ()  # a fault in the register must never hold up a closure


def given_days(figures: Figures) -> list[tuple[str, str, int]]:
    """Each holder that the notice gives any days."""
    return [(portion.company, portion.licence, portion.days) for portion in figures.portions if portion.days]


def figures_of(limit: Limit, settings: Settings, *, allocated: bool = True) -> Figures:
    month, rule = limit.month, limit.parameters.rule
    monthly = None if limit.monthly_limit_days is None else whole_days(limit.monthly_limit_days)
    quarterly = whole_days(limit.quarter_limit_days)
    horizon = max(month.quarter[-1], month + 1).last_day
    return Figures(
        month=month,
        status=limit.status,
        provisional=limit.step.provisional,
        catch_kg=limit.step.tally.rate_catch_kg,
        effort_days=limit.step.tally.effort_days,
        index=limit.step.index,
        index_trigger=rule.index_trigger,
        index_limit=rule.index_limit,
        monthly_limit_days=monthly,
        quarter_limit_days=quarterly,
        days_left=whole_days(limit.days_left),
        quarter=limit.quarter,
        closed_seasons=settings.seasons_between(month.first_day, horizon),
        portions=_portions(limit, settings) if allocated else (),
    )


def differences(issued: Figures, now: Figures) -> list[str]:
    """Each printed figure that has changed, the allocation aside."""
    before, after = issued.as_printed(), now.as_printed()
    return [
        tr("{what} was {before}, now {after}", what=name, before=before[name], after=after[name])
        for name in before
        if before[name] != after[name]
    ]
