"""A month's days account, as every screen and paper prints it. `accounting` works it out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from hcr_desk.fishery.acts import Notice, Transfer
from hcr_desk.fishery.books import Use
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.in_force import InForce
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.terms import Terms

NEARLY_SPENT = 0.8


class Verdict(StrEnum):
    """The first that fits."""

    BREACH = "breach"  # days over, or in a closure
    NO_NOTICE = "no_notice"
    EXCUSED = "excused"  # more than is allowed, but by trips that were lawful when they sailed
    INCOMPLETE = "incomplete"  # returns are still to come
    WITHIN = "within"


@dataclass(frozen=True, kw_only=True)
class Balance:
    """The figures of the fleet or of one holder. With no notice in force, what is allowed or left is None."""

    allocated_days: int | None  # the month's limit if it has one, else the quarter's; before transfers
    transfer_days: int
    allowed_days: int | None
    used_days: float
    is_reported: bool  # else `used_days` is 0 only for want of returns
    left_days: int | None
    over_days: float
    settled_days: float  # those of `over_days` that an act made after the month would have covered
    settled_by: tuple[str, ...]  # the numbers of those acts
    excused_days: float
    closure_days: float
    verdict: Verdict
    figure_days: int | None  # the one to obey: `allowed_days`, less any that the fleet does not have
    pay_back_days: int = 0  # what pay-backs took from `allowed_days`
    short_days: int = 0  # how far under 0 `allowed_days` would be
    fleet_over_days: float = 0  # a holder's days at sea that are among the fleet's days over

    @property
    def overdrawn_days(self) -> float:
        """Days that a holder gave away, and turns out not to have had."""
        if self.allowed_days is None or self.transfer_days >= 0:
            return 0
        return min(-self.transfer_days, self.short_days + self.excused_days)

    @property
    def earlier_days(self) -> int | None:
        """What the quarter's earlier months took from the allocation."""
        if self.allocated_days is None or self.allowed_days is None:
            return None
        held = self.allocated_days + self.transfer_days - self.pay_back_days
        return max(0, held - self.allowed_days + self.short_days)

    @property
    def withheld_days(self) -> int:
        return (self.allowed_days or 0) - (self.figure_days or 0)

    @property
    def share_used(self) -> float | None:
        """Of the allocation with its transfers, counting what earlier months took. None where that is nothing."""
        if self.allowed_days is None:
            return None
        earlier = self.earlier_days or 0
        whole = earlier + self.allowed_days - self.short_days
        return (earlier + self.used_days) / whole if whole > 0 else None

    @property
    def nearly_spent(self) -> bool:
        return (self.share_used or 0) >= NEARLY_SPENT


def combined(balances: Sequence[Balance]) -> Balance:
    """Several holders' figures added up. Each is still judged alone, so the worst verdict stands."""

    def whole(figures: list[int | None]) -> int | None:
        return None if None in figures else sum(days or 0 for days in figures)

    return Balance(
        allocated_days=whole([one.allocated_days for one in balances]),
        transfer_days=sum(one.transfer_days for one in balances),
        allowed_days=whole([one.allowed_days for one in balances]),
        used_days=sum(one.used_days for one in balances),
        is_reported=any(one.is_reported for one in balances),
        left_days=whole([one.left_days for one in balances]),
        over_days=sum(one.over_days for one in balances),
        settled_days=sum(one.settled_days for one in balances),
        settled_by=tuple(dict.fromkeys(number for one in balances for number in one.settled_by)),
        pay_back_days=sum(one.pay_back_days for one in balances),
        excused_days=sum(one.excused_days for one in balances),
        closure_days=sum(one.closure_days for one in balances),
        verdict=min((one.verdict for one in balances), key=list(Verdict).index),
        figure_days=whole([one.figure_days for one in balances]),
        short_days=sum(one.short_days for one in balances),
        fleet_over_days=sum(one.fleet_over_days for one in balances),
    )


@dataclass(frozen=True, slots=True)
class Line:
    """One trip or monthly total in a month's account."""

    use: Use
    vessel: str  # as registered; empty for a monthly total
    holder: Holder | None
    used_days: float  # 0 for a trip that was at sea in a closure but counts in a later month
    over_days: float  # of the fleet's
    holder_over_days: float
    closure_days: float
    in_season: bool


@dataclass(frozen=True)
class VesselDays:
    """A vessel's lines under one holder. A vessel sold in the month has two."""

    vessel: str
    holder: Holder | None
    lines: tuple[Line, ...]

    @property
    def trips(self) -> int:
        return sum(bool(line.used_days) for line in self.lines)

    @property
    def used_days(self) -> float:
        return sum(line.used_days for line in self.lines)

    @property
    def over_days(self) -> float:
        """Beyond the fleet's days or its holder's."""
        return sum(max(line.over_days, line.holder_over_days) for line in self.lines)

    @property
    def closure_days(self) -> float:
        return sum(line.closure_days for line in self.lines)


@dataclass(frozen=True)
class Stage:
    """What the fleet was allowed in the month once a notice was issued."""

    notice: Notice
    allowed_days: int


@dataclass(frozen=True)
class Overhang:
    """More days at sea in a reduced month than were allowed, once trips that landed after it are counted."""

    holder: Holder | None  # None for the fleet
    calendar_days: float
    allowed_days: int
    landed_later: tuple[Line, ...]


@dataclass(frozen=True, kw_only=True)
class Account:
    month: Month
    in_force: InForce  # the acts that its figures rest on
    seasons: tuple[tuple[date, date], ...]  # the closed seasons that touch the days on which the figure may be spent
    fleet: Balance
    holders: dict[Holder, Balance]
    lines: tuple[Line, ...]
    stages: tuple[Stage, ...]
    overhangs: tuple[Overhang, ...]
    unreported: tuple[Month, ...]  # this and the quarter's earlier months, where returns are still to come
    first_day: date  # the days on which `allowed_days` may be spent
    last_day: date
    rule_days: int | None  # what the rule gives on today's data, whether or not a notice says so

    @property
    def terms(self) -> Terms | None:
        """None while no notice of the quarter counts."""
        return self.in_force.terms

    @property
    def transfers(self) -> tuple[Transfer, ...]:
        return self.in_force.transfers

    @property
    def in_closed_season(self) -> bool:
        """Throughout."""
        return self.in_force.in_closed_season

    @property
    def own_notice(self) -> Notice | None:
        return self.terms.own_notice(self.month) if self.terms else None

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.terms.governing if self.terms else ()

    @property
    def status(self) -> Status | None:
        """None while no notice states the month."""
        return self.terms.allowance(self.month).status if self.terms else None

    @property
    def days_over_the_rule(self) -> float:
        """On today's data. Lawful fishing can pass the rule, under a notice that was late, too high or a departure."""
        return 0 if self.rule_days is None else max(0, self.fleet.used_days - self.rule_days)

    @property
    def is_over_its_notice(self) -> bool:
        """Whether the fleet fished more than it was allowed, with or without an excuse."""
        return self.fleet.verdict in (Verdict.BREACH, Verdict.EXCUSED)

    @property
    def days_over_the_rule_alone(self) -> float:
        """The days over the rule where the fleet kept to its notice, so that no verdict counts them."""
        return 0 if self.is_over_its_notice else self.days_over_the_rule

    @property
    def allocated(self) -> bool:
        return self.terms is not None and self.terms.level is not None

    @property
    def provisional(self) -> bool:
        return any(notice.figures.provisional for notice in self.notices)

    @property
    def unassigned_days(self) -> float:
        return sum(line.used_days for line in self.lines if line.holder is None)

    @property
    def holders_in_breach(self) -> list[Holder]:
        return [holder for holder, balance in self.holders.items() if balance.verdict is Verdict.BREACH]

    @property
    def any_breach(self) -> bool:
        return self.fleet.verdict is Verdict.BREACH or bool(self.holders_in_breach)

    @property
    def vessels(self) -> list[VesselDays]:
        groups: dict[tuple[str, Holder | None], list[Line]] = {}
        for line in self.lines:
            if line.vessel:
                groups.setdefault((name_key(line.vessel), line.holder), []).append(line)
        found = [VesselDays(lines[0].vessel, holder, tuple(lines)) for (_, holder), lines in groups.items()]
        return sorted(found, key=lambda own: name_key(own.vessel))

    def company_balance(self, company: str) -> Balance | None:
        """Over all its licences."""
        own = [balance for holder, balance in self.holders.items() if holder.key[0] == name_key(company)]
        if not own:
            return None
        whole = combined(own)
        if whole.figure_days is None or self.fleet.allowed_days is None:
            return whole
        return replace(whole, figure_days=min(whole.figure_days, self.fleet.allowed_days))
