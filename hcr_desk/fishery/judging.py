"""One holder's trips, or the fleet's, set against what was in force when each sailed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from hcr_desk.fishery.account import Balance, Verdict
from hcr_desk.fishery.acts import Transfer
from hcr_desk.fishery.books import Use
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.in_force import InForce, Timeline
from hcr_desk.fishery.limits import whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.standing import Standing

Used = Mapping[Month, float]  # days at sea, by the month that they count in


def tidy(days: float) -> float:
    """Monthly totals may hold fractions, and a floating-point crumb must not be a breach."""
    rounded = round(float(days), 6)
    return int(rounded) if rounded.is_integer() else rounded


@dataclass(frozen=True)
class Judge:
    """Does the same sum for the fleet, where `holder` is None, and for each holder."""

    standing: Standing
    timeline: Timeline
    final: InForce

    def allowed(self, state: InForce, holder: Holder | None, used: Used) -> int | None:
        grant = state.grant(holder)
        return whole_days(grant.open_days(used)) if grant else None

    def _over(self, holder: Holder | None, uses: Sequence[Use], used: Used, allowed: int | None) -> list[float]:
        """For each use, the part that takes the running sum past both `allowed` and what it sailed under."""
        running, found = 0.0, []
        for use in uses:
            running += use.days
            cap = None
            if allowed is not None and running > allowed:
                cap = self.allowed(self.timeline.binding(use.sailed), holder, used)
            found.append(0 if cap is None else tidy(max(0, min(use.days, running - max(cap, allowed or 0)))))
        return found

    def _settled(self, holder: Holder | None, uses: Sequence[Use], used: Used, over_days: float) -> float:
        """The days over that acts made after the month would have covered."""
        since = self.allowed(self.timeline.newest, holder, used) if over_days else None
        return 0 if since is None else tidy(max(0, over_days - sum(self._over(holder, uses, used, since))))

    @cached_property
    def _late_transfers(self) -> dict[Holder, list[Transfer]]:
        found: dict[Holder, list[Transfer]] = {}
        for transfer in self.timeline.newest.transfers[len(self.final.transfers) :]:
            found.setdefault(transfer.receiver, []).append(transfer)
        return found

    def _settled_by(self, holder: Holder | None) -> tuple[str, ...]:
        """The numbers of the acts, made after the month, that gave more days."""
        then, now = self.final.terms, self.timeline.newest.terms
        notices = [
            notice
            for notice in (now.notices if now and then else ())
            if then
            and notice not in then.notices
            and (
                notice.month == then.month
                or notice.figures.allowance(notice.month).days > then.allowance(notice.month).days
            )
        ]
        transfers = self._late_transfers.get(holder, []) if holder else []
        return tuple(act.number for act in (*notices, *transfers))

    @cached_property
    def _as_allocated(self) -> InForce:
        return replace(self.final, transfers=(), pay_backs=())

    @cached_property
    def _is_complete(self) -> bool:
        return not self.standing.unreported(self.final.month)

    @cached_property
    def _is_reported(self) -> bool:
        tally = self.standing.tally_of(self.final.month)
        return tally.complete or (tally.month in self.standing.tallies and not tally.missing)

    def _verdict(self, allowed: int | None, breach_days: float, excused_days: float) -> Verdict:
        if breach_days:
            return Verdict.BREACH
        if allowed is None:
            return Verdict.NO_NOTICE
        if excused_days:
            return Verdict.EXCUSED
        return Verdict.WITHIN if self._is_complete else Verdict.INCOMPLETE

    def balance(
        self, holder: Holder | None, uses: Sequence[Use], used: Used, closure_days: float
    ) -> tuple[Balance, list[float]]:
        """The balance, and the days over of each use. `uses` are the month's, in order of departure."""
        used_days, allowed = tidy(used.get(self.final.month, 0)), self.allowed(self.final, holder, used)
        over = self._over(holder, uses, used, allowed)
        over_days = tidy(sum(over))
        excused = 0 if allowed is None else tidy(max(0, used_days - allowed - over_days))
        settled = self._settled(holder, uses, used, over_days)
        balance = Balance(
            allocated_days=None,
            transfer_days=0,
            allowed_days=allowed,
            used_days=used_days,
            is_reported=bool(used_days) or self._is_reported,
            left_days=None if allowed is None else whole_days(max(0, allowed - used_days)),
            over_days=over_days,
            settled_days=settled,
            settled_by=self._settled_by(holder) if settled else (),
            excused_days=excused,
            closure_days=tidy(closure_days),
            verdict=self._verdict(allowed, over_days + closure_days, excused),
            figure_days=allowed,
        )
        return self._with_sum(balance, holder, used), over

    def _with_sum(self, balance: Balance, holder: Holder | None, used: Used) -> Balance:
        """Adds the steps that lead from the allocation to the days allowed."""
        allocated, grant = self._as_allocated.grant(holder), self.final.grant(holder)
        if allocated is None or grant is None:
            return balance
        net_days = whole_days(grant.net_days(used))
        return replace(
            balance,
            allocated_days=allocated.nominal_days,
            transfer_days=grant.nominal_days - allocated.nominal_days,
            pay_back_days=whole_days(replace(grant, paid_back_days={}, spilt_days=0).net_days(used)) - net_days,
            short_days=0 if self.final.in_closed_season else max(0, -net_days),
        )
