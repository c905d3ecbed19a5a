"""The catch-rate index, month by month, each step with its working."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from assessment_core.rule import Rule, next_index
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import in_force
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.tally import Tally

# "Very few" is under this many days, or under this share of f_max if that is more.
FEW_DAYS, FEW_DAYS_SHARE = 20, 0.05


class Basis(StrEnum):
    FIRST = "first"
    AVERAGE = "average"
    RECOVERY = "recovery"
    HELD = "held"


@dataclass(frozen=True, kw_only=True)
class IndexStep:
    tally: Tally
    basis: Basis
    previous: float | None
    index: float
    rule: Rule
    gaps: tuple[Tally, ...]  # this and earlier months that went on without a return

    @property
    def month(self) -> Month:
        return self.tally.month

    @property
    def provisional(self) -> bool:
        return bool(self.gaps)

    @property
    def rests_on_few_days(self) -> bool:
        return 0 < self.tally.effort_days < max(FEW_DAYS, FEW_DAYS_SHARE * self.rule.f_max_days)


def index_steps(tallies: Sequence[Tally], settings: Settings) -> list[IndexStep]:
    """The index as far as it can go: it stops at the first month that cannot be used."""
    steps: list[IndexStep] = []
    previous = settings.opening_index
    gaps: tuple[Tally, ...] = ()
    for tally in tallies:
        if not tally.usable:
            break
        if not tally.complete:
            gaps += (tally,)
        if tally.effort_days:
            basis = Basis.FIRST if previous is None else Basis.AVERAGE
        elif previous is None:
            continue
        else:
            basis = Basis.RECOVERY if tally.rested else Basis.HELD
        rule = in_force(settings.parameters, tally.month).rule
        index = math.nan if previous is None else previous
        if basis is not Basis.HELD:
            index = float(next_index(index, tally.rate_catch_kg, tally.effort_days, rule))
        steps.append(IndexStep(tally=tally, basis=basis, previous=previous, index=index, rule=rule, gaps=gaps))
        previous = index
    return steps
