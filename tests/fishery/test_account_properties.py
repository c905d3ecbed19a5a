from collections import Counter
from dataclasses import replace
from datetime import datetime, time
from functools import cache

import pytest

from hcr_desk.desk.setup import new_settings
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.allocation import Allocation, Method
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.holders import Holder, Transfer
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import Issued, figures_of
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.settings import ClosedSeason, Language
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Entry, entry_of
from hcr_desk.fishery.trips import Landing, Trip
from tests.fishery.histories import COMPANIES, END, F_MAX, QUARTER, PlainAccount, random_history, when

SEEDS = range(200)


def settings_for(history):
    vessels = []
    for name, ((_, company), *sales) in history.owners.items():
        vessels.append(Vessel(name=name, company=company))
        for day, buyer in sales:
            vessels[-1] = vessels[-1].sold(buyer, "", day)
    return replace(
        new_settings("guyana-status-quo", ["Plant", COMPANIES[0]], f_max_days=F_MAX),
        vessels=tuple(vessels),
        allocation=Allocation(Method.VESSELS),
        closed_seasons=(ClosedSeason(*history.season),) if history.season else (),
    )


@cache
def played(seed):
    """The history, its notices and transfers, and its books."""
    history = random_history(seed)
    settings, rates, events = settings_for(history), dict.fromkeys((month - 2 for month in QUARTER), 300), []
    for number, (day, kind, month, *rest) in enumerate(history.steps, 1):
        if kind == "transfer":
            giver, receiver = map(Holder.named, rest[:2])
            about = {"giver": giver, "receiver": receiver, "days": rest[2], "reason": "Simulated"}
            events.append(Transfer(event_id=number, day=day, month=month, **about))
            continue
        rates[month - 2] = rest[0]  # a correction, which later notices carry into the quarter's earlier months
        totals = (Entry(month=m, effort_days=1, catch_kg=kg, rate_catch_kg=kg, row=2) for m, kg in rates.items())
        figures = figures_of(Standing(settings, tuple(totals), (), (), END).limits[month], settings)
        earlier = sum(isinstance(event, Issued) and event.month == month for event in events)
        about = {"amendment": earlier, "reason": "", "language": Language.ENGLISH, "figures": figures}
        events.append(Issued(event_id=number, issued_at=datetime.combine(day, time(9)), **about))
    trips = [Trip(v.vessel, "", v.departed, v.returned, 100, "", row) for row, v in enumerate(history.voyages, 2)]
    entries = [
        entry_of(month, [trip for trip in trips if trip.month == month], declared=True)
        for month in Month(2024, 12).through(Month(2025, 4))
    ]
    entries += [Entry(month=month, processor_id=2, effort_days=days, row=2) for month, days in history.totals.items()]
    standing = Standing(settings, tuple(entries), (), (), END)
    books = Books(standing, (), (), QUARTER, tuple(Landing(trip, 1, 1) for trip in trips))
    return history, events, books


def with_events(books, events):
    notices = tuple(event for event in events if isinstance(event, Issued))
    return replace(books, notices=notices, transfers=tuple(event for event in events if isinstance(event, Transfer)))


@cache
def accounts(seed):
    _, events, books = played(seed)
    return [account_of(with_events(books, events), month) for month in QUARTER]


def test_a_plain_day_by_day_calculation_agrees():
    for seed in SEEDS:
        history, events, _ = played(seed)
        for account in accounts(seed):
            plain = PlainAccount(history, events, account.month)
            for who, own in ((None, account.fleet), *((h.company, own) for h, own in account.holders.items())):
                found = own.allowed_days, own.used_days, own.over_days, own.excused_days, own.closure_days
                assert found == plain.figures(who), (seed, account.month, who)
            assert account.unassigned_days + sum(own.used_days for own in account.holders.values()) == plain.used(
                None, account.month
            )


def test_no_later_notice_or_transfer_adds_to_a_trip_that_had_sailed():
    for seed in SEEDS:
        _, events, books = played(seed)
        for month in QUARTER:
            stages = [account_of(with_events(books, events[:count]), month) for count in range(len(events) + 1)]
            for event, before, after in zip(events, stages, stages[1:], strict=False):
                was = {line.use: line for line in before.lines}
                for line in (line for line in after.lines if line.use.sailed <= when(event)):
                    for figure in ("over_days", "holder_over_days", "closure_days"):
                        assert getattr(line, figure) <= getattr(was[line.use], figure), (seed, month, figure)


def test_holders_never_have_more_left_than_the_fleet():
    for seed in SEEDS:
        for account in (account for account in accounts(seed) if account.allocated):
            fleet, holders = account.fleet, account.holders.values()
            assert sum(own.left_days for own in holders) <= fleet.left_days, seed
            assert all(0 <= own.left_days <= own.figure_days <= fleet.allowed_days for own in holders), seed


@pytest.mark.parametrize("verdict", ["breach", "no_notice", "excused", "within"])
def test_the_histories_reach_each_verdict(verdict):
    assert Counter(account.fleet.verdict for seed in SEEDS for account in accounts(seed))[verdict] >= 10
