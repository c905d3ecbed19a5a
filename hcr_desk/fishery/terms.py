"""What a quarter's notices grant the fleet, and each holder, before any transfer or pay-back."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from hcr_desk.fishery.acts import Notice
from hcr_desk.fishery.allocation import Level, Portion, apportion
from hcr_desk.fishery.holders import Holder, Roll, by_name
from hcr_desk.fishery.limits import Allowance, Grant, Status, grant_of, whole_days
from hcr_desk.fishery.months import Month


@dataclass(frozen=True)
class Terms:
    """The terms for one month."""

    month: Month
    notices: tuple[Notice, ...]  # the one in force for each month of the quarter that has one, by month; at least one
    roll: Roll

    def own_notice(self, month: Month) -> Notice | None:
        return next((notice for notice in self.notices if notice.month == month), None)

    def deciding(self, month: Month) -> Notice:
        """The month's own notice, or else the last that states it. Failing that the last of all, which gives f_max."""
        stating = (notice for notice in reversed(self.notices) if notice.figures.allowance(month).status)
        return self.own_notice(month) or next(stating, self.notices[-1])

    def allowance(self, month: Month) -> Allowance:
        return self.deciding(month).figures.allowance(month)

    @cached_property
    def quarter(self) -> tuple[Allowance, ...]:
        return tuple(map(self.allowance, self.month.quarter))

    @property
    def governing(self) -> tuple[Notice, ...]:
        """The notices that the month's figures rest on. The last repeats the others, unless they were amended since."""
        last = self.notices[-1]
        return tuple(
            one
            for one in self.notices
            if one is last or one.month == self.month or last.figures.allowance(one.month) != self.allowance(one.month)
        )

    @cached_property
    def fleet(self) -> Grant:
        return grant_of(self.month, self.quarter)

    @cached_property
    def level(self) -> Level | None:
        """None where the month's days are not allocated."""
        notice = self.own_notice(self.month) or self.notices[-1]
        if notice.figures.portions or notice.figures.status is not Status.CLOSED:
            return notice.figures.level
        # A notice of closure may name no holders, having nothing to share.
        return next((other.figures.level for other in reversed(self.notices) if other.figures.portions), None)

    def portions(self, month: Month) -> tuple[Portion, ...]:
        """A month is shared as its own notice says. Without one, as the quarter's last says."""
        allocating = [n for n in reversed(self.notices) if n.figures.portions and n.figures.level is self.level]
        chosen = [notice for notice in allocating if notice.month == month] or allocating
        return chosen[0].figures.portions if chosen else ()

    def holder_of(self, portion: Portion) -> Holder:
        return self.roll.now(Holder.of(portion))

    @cached_property
    def holders(self) -> list[Holder]:
        months = (self.month, *self.month.quarter)
        return by_name(self.holder_of(portion) for month in months for portion in self.portions(month))

    def divided(self, days: int, allowances: Sequence[Allowance]) -> Counter[Holder]:
        """Whole days that add up, shared as those months' days are. Ties go by id, which no new name changes."""
        weights: dict[Holder, Fraction] = {}
        for allowance in allowances if days else ():
            for portion in self.portions(allowance.month):
                part = _ratio(portion.share) * Fraction(allowance.days)
                weights[Holder.of(portion)] = weights.get(Holder.of(portion), 0) + part
        named, shares = sorted(weights, key=lambda holder: holder.id), Counter[Holder]()
        if any(weights.values()):
            for holder, share in zip(named, apportion(days, [weights[one] for one in named]), strict=True):
                shares[self.roll.now(holder)] += share
        return shares

    @cached_property
    def month_shares(self) -> dict[Month, Counter[Holder]]:
        """Each holder's days of each reduced or closed month."""
        return {one.month: self.divided(whole_days(one.days), [one]) for one in self.quarter if one.restricted}

    @cached_property
    def pool_shares(self) -> Counter[Holder]:
        """Each holder's days of the other months together."""
        pooled = [one for one in self.quarter if not one.restricted]
        # The fleet's figure adds a later month's fraction of a day before it rounds, so the holders' must too.
        fractions = [one.days % 1 for one in self.quarter if one.restricted and one.month > self.month]
        return self.divided(whole_days(math.fsum([*(one.days for one in pooled), *fractions])), pooled)


@lru_cache(maxsize=4096)
def _ratio(share: float) -> Fraction:
    """A third is stored as 0.333…, and ties in rounding must fall as they did on the notice."""
    return Fraction(share).limit_denominator(10**9)
