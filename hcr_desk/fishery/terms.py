"""What a set of notices grants the fleet, and each holder, in a quarter."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

from hcr_desk.fishery.allocation import Level, Portion, apportion
from hcr_desk.fishery.holders import Holder, Transfer
from hcr_desk.fishery.limits import Allowance, Grant, Status, grant_of, whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import Issued


@dataclass(frozen=True)
class Terms:
    """The terms for one month."""

    month: Month
    notices: tuple[Issued, ...]  # those of its quarter that count, oldest first; at least one

    def own_notice(self, month: Month) -> Issued | None:
        return next((notice for notice in reversed(self.notices) if notice.month == month), None)

    def _deciding(self, month: Month) -> Issued:
        """The newest notice that states the month. Failing that the newest of all, which gives it f_max."""
        stating = (notice for notice in reversed(self.notices) if notice.figures.allowance(month).status)
        return next(stating, self.notices[-1])

    @cached_property
    def quarter(self) -> tuple[Allowance, ...]:
        return tuple(self._deciding(month).figures.allowance(month) for month in self.month.quarter)

    @property
    def governing(self) -> tuple[Issued, ...]:
        """The notices that the month's figures rest on."""
        used = [self.own_notice(self.month), *map(self._deciding, self.month.quarter)]
        return tuple(notice for notice in self.notices if any(notice is other for other in used))

    @cached_property
    def fleet(self) -> Grant:
        own = self.own_notice(self.month)
        limited = own is not None and own.figures.status is not Status.NORMAL
        limit = own.figures.allowance(self.month).days if own and limited else None
        return replace(grant_of(self.month, self.quarter), month_limit_days=limit)

    @cached_property
    def level(self) -> Level | None:
        """None where the month's days are not allocated."""
        notice = self.own_notice(self.month) or self.notices[-1]
        if notice.figures.portions or notice.figures.status is not Status.CLOSED:
            return notice.figures.level
        # A notice of closure may name no holders, having nothing to share.
        return next((other.figures.level for other in reversed(self.notices) if other.figures.portions), None)

    def portions(self, month: Month) -> tuple[Portion, ...]:
        """A month is shared as its own notice says. Without one, as the newest says."""
        allocating = [n for n in reversed(self.notices) if n.figures.portions and n.figures.level is self.level]
        chosen = [notice for notice in allocating if notice.month == month] or allocating
        return chosen[0].figures.portions if chosen else ()

    @cached_property
    def holders(self) -> list[Holder]:
        """Spelt as on the month's own notice, and in alphabetical order."""
        months = (self.month, *self.month.quarter)
        return sorted({Holder.of(portion): None for month in months for portion in self.portions(month)})

    def _divided(self, allowances: Sequence[Allowance]) -> dict[Holder, int]:
        """These months' days together, in whole days that add up."""
        days = whole_days(math.fsum(allowance.days for allowance in allowances))
        if not days or not self.holders:
            return {}
        weights = dict.fromkeys(self.holders, Fraction(0))
        for allowance in allowances:
            for portion in self.portions(allowance.month):
                weights[Holder.of(portion)] += _ratio(portion.share) * Fraction(allowance.days)
        return dict(zip(weights, apportion(days, list(weights.values())), strict=True))

    @cached_property
    def _pool(self) -> dict[Holder, int]:
        return self._divided([allowance for allowance in self.quarter if not allowance.restricted])

    @cached_property
    def _restricted(self) -> dict[Month, dict[Holder, int]]:
        return {allowance.month: self._divided([allowance]) for allowance in self.quarter if allowance.restricted}

    @cached_property
    def _month_limits(self) -> Mapping[Holder, int]:
        return self._divided([Allowance(self.month, self.fleet.month_limit_days or 0, Status.REDUCED)])

    def grant(self, holder: Holder, transfers: Sequence[Transfer]) -> Grant:
        """A transfer adds to, or takes from, the holder's share of the month that it names."""
        moved = {
            month: sum(transfer.days_for(holder) for transfer in transfers if transfer.month == month)
            for month in self.month.quarter
        }
        restricted = {month: shares.get(holder, 0) for month, shares in self._restricted.items()}
        limit = self.fleet.month_limit_days
        if limit is not None:
            limit = min(limit, self._month_limits.get(holder, 0) + moved[self.month])
        return Grant(
            month=self.month,
            quarter_days=self._pool.get(holder, 0) + sum(restricted.values()) + sum(moved.values()),
            restricted_days={month: days + moved[month] for month, days in restricted.items()},
            month_limit_days=limit,
        )


@lru_cache(maxsize=4096)
def _ratio(share: float) -> Fraction:
    """A third is stored as 0.333…, and ties in rounding must fall as they did on the notice."""
    return Fraction(share).limit_denominator(10**9)
