"""The figures that a notice binds the fleet to, and how two sets of them differ."""

from dataclasses import dataclass
from datetime import date

from assessment_core.language import Later, figure, tr
from hcr_desk.fishery.allocation import Level, Portion
from hcr_desk.fishery.limits import Allowance, Limit, Status, whole_days
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.settings import Settings


@dataclass(frozen=True, kw_only=True)
class Ruling:
    """What any notice says, wherever it was issued: the quarter's allowances, and each holder's share."""

    month: Month
    quarter: tuple[Allowance, ...]
    portions: tuple[Portion, ...] = ()
    provisional: bool = False

    @property
    def status(self) -> Status:
        return self.allowance(self.month).status or Status.NORMAL

    @property
    def level(self) -> Level | None:
        if not self.portions:
            return None
        return Level.LICENCE if self.portions[0].licence else Level.COMPANY

    def allowance(self, month: Month) -> Allowance:
        return next(allowance for allowance in self.quarter if allowance.month == month)


@dataclass(frozen=True, kw_only=True)
class Figures(Ruling):
    """A ruling with the working that the desk prints beside it."""

    catch_kg: float
    effort_days: float
    index: float
    index_trigger: float
    index_limit: float
    monthly_limit_days: int | None
    quarter_limit_days: int
    days_left: int
    closed_seasons: tuple[tuple[date, date], ...]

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


def figures_of(limit: Limit, settings: Settings, portions: tuple[Portion, ...] = ()) -> Figures:
    month, rule = limit.month, limit.parameters.rule
    monthly = None if limit.monthly_limit_days is None else whole_days(limit.monthly_limit_days)
    quarterly = whole_days(limit.quarter_limit_days)
    horizon = max(month.quarter[-1], month + 1).last_day
    return Figures(
        month=month,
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
        portions=portions,
    )


def differences(issued: Figures, now: Figures) -> list[str]:
    """Each printed figure that has changed, the allocation aside."""
    before, after = issued.as_printed(), now.as_printed()
    return [
        tr("{what} was {before}, now {after}", what=name, before=before[name], after=after[name])
        for name in before
        if before[name] != after[name]
    ]
