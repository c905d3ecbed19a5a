from collections import Counter
from copy import copy
from dataclasses import replace
from datetime import date, timedelta
from functools import cache

import pytest

from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import Issued, Remedy
from hcr_desk.fishery.settings import ClosedSeason
from tests.fishery.histories import COMPANIES, END, QUARTER, random_history
from tests.fishery.plain_account import FIRST_NAMES, PlainAccount
from tests.fishery.playing import Clerk, played
from tests.office import Office

SEEDS = range(200)


@cache
def staged(seed):
    """The quarter's accounts before any step, and after each."""
    return [[account_of(books, month) for month in QUARTER] for books in played(seed)[1]]


def accounts(seed):
    return staged(seed)[-1]


def balances(account):
    return {None: account.fleet} | {holder.id: own for holder, own in account.holders.items()}


def verdicts(account):
    found = {who: (own.allowed_days, own.over_days, own.closure_days) for who, own in balances(account).items()}
    return {who: figures for who, figures in found.items() if any(figures)}


def made_on(step):
    """A paper notice was made on its own date, and a notice on a fast clock bears that clock's."""
    return step[3] if step[1] == "paper" else step[0] + timedelta(step[4] if step[1] == "fast" else 0)


def steps_of(seed):
    return zip(played(seed)[0].steps, staged(seed), staged(seed)[1:], strict=False)


def test_a_plain_day_by_day_calculation_agrees():
    for seed in SEEDS:
        history, stages, _ = played(seed)
        for account in accounts(seed):
            plain = PlainAccount(history, stages[-1].acts.acts, account.month)
            for key, own in balances(account).items():
                found = own.allowed_days, own.used_days, own.over_days, own.settled_days, own.excused_days
                assert (*found, own.closure_days) == plain.figures(FIRST_NAMES.get(key)), (seed, account.month, key)
            held = sum(own.used_days for own in account.holders.values())
            assert account.unassigned_days + held == plain.used(None, account.month)


def test_once_a_month_has_ended_no_act_changes_its_allowed_or_over_days():
    checked = Counter()
    for seed in SEEDS:
        for step, before, after in steps_of(seed):
            for was, now in zip(before, after, strict=True):
                # A season in a quarter with no notice is a fact of the past, and no act of the day.
                is_history = step[1] in ("season", "lift") and not any(one.terms for one in before)
                if was.month.last_day < made_on(step) and not is_history:
                    assert verdicts(now) == verdicts(was), (seed, step)
                    checked[step[1]] += 1
    assert len(checked) == 10 and min(checked.values()) > 20


def test_a_rename_or_a_restore_changes_no_figure():
    names = set()
    for seed in SEEDS:
        for step, before, after in steps_of(seed):
            if step[1] in ("rename", "restore"):
                assert list(map(balances, after)) == list(map(balances, before)), (seed, step)
                names |= {holder.name for account in after for holder in account.holders}
    assert {"Albatross NV", "Zeekoet NV"} <= names


def undone_the_same_day(ministry, kind, day, month):
    """The books with an act and its reversal added, or None where there is nothing to undo."""
    ministry = copy(ministry)
    book, settings = ministry.book, ministry.settings
    if kind == "transfer":
        for sides in (COMPANIES[:2], COMPANIES[1::-1]):
            ministry.take(day, "transfer", month, *sides, 25)
    elif kind == "pay-back":
        owed = replace(ministry.act_for(day, "pay-back", month, COMPANIES[1], 25), case="Another")
        ministry.book = book.with_act(owed).with_act(
            replace(owed, number="Lifted", remedy=Remedy.WARNING, pay_back=None)
        )
    elif kind == "season":
        season = ClosedSeason(month.first_day, month.last_day)
        ministry.change(replace(settings, closed_seasons=(*settings.closed_seasons, season)), day)
        ministry.change(settings, day)
    elif isinstance(last := book.last_issued(month), Issued):
        ministry.rates = dict(ministry.rates)
        ministry.take(day := max(day, last.day), "departure", month, 300, 200)
        number, amendment = ministry.book.next_notice(month)
        ministry.book = ministry.book.with_act(replace(last, number=number, amendment=amendment, day=day))
    return ministry.books


@pytest.mark.parametrize("kind", ["amendment", "transfer", "pay-back", "season"])
def test_an_act_and_its_reversal_on_the_same_day_change_nothing(kind):
    for seed in SEEDS[:100]:
        books = undone_the_same_day(played(seed)[2], kind, date(2025, 1, 1) + timedelta(seed), QUARTER[seed % 3])
        for was in accounts(seed):
            now = account_of(books, was.month)
            assert verdicts(now) == verdicts(was), seed
            assert all(own.settled_days == balances(now)[who].settled_days for who, own in balances(was).items()), seed


def test_no_later_act_adds_to_a_trip_that_had_sailed_beyond_what_it_sailed_under():
    for seed in SEEDS:
        stages = played(seed)[1]
        for account in accounts(seed):
            for line in (line for line in account.lines if line.over_days or line.holder_over_days):
                on_sailing = replace(
                    stages[-1], standing=replace(stages[-1].standing, today=line.use.sailed - timedelta(1))
                )
                then = next(one for one in account_of(on_sailing, account.month).lines if one.use == line.use)
                assert line.over_days <= then.over_days and line.holder_over_days <= then.holder_over_days, seed
                break


def test_the_holders_add_up_to_the_fleet_unless_days_are_overspent_or_nobody_s():
    checked = 0
    for seed in SEEDS:
        stages = played(seed)[1]
        unfished = replace(stages[-1], landings=(), standing=replace(stages[-1].standing, entries=()))
        for account in (account_of(unfished, month) for month in QUARTER):
            holders = account.holders.values()
            if account.allocated and not any(own.short_days for own in holders):
                assert sum(own.allowed_days for own in holders) == account.fleet.allowed_days, (seed, account.month)
                checked += bool(account.transfers)
    assert checked > 100


def test_holders_never_have_more_left_than_the_fleet():
    for seed in SEEDS:
        for account in (account for account in accounts(seed) if account.allocated):
            fleet, holders = account.fleet, account.holders.values()
            assert sum(own.left_days for own in holders) <= fleet.left_days, seed
            assert all(0 <= own.left_days <= own.figure_days <= fleet.allowed_days for own in holders), seed


@pytest.mark.parametrize("verdict", ["breach", "no_notice", "excused", "within"])
def test_the_histories_reach_each_verdict(verdict):
    assert Counter(account.fleet.verdict for seed in SEEDS for account in accounts(seed))[verdict] >= 10


def seeds_with(*kinds):
    return (seed for seed in SEEDS if set(kinds) <= {step[1] for step in random_history(seed).steps[4:]})


@pytest.mark.parametrize(
    "kinds", [("restore", "transfer", "rename"), ("fast", "paper", "restore"), ("lift", "departure")]
)
def test_through_the_commands_no_step_changes_a_month_that_has_ended(tmp_path, kinds):
    office = Office(tmp_path, "Plant", COMPANIES[0])
    clerk, settled = Clerk(office, random_history(next(seeds_with(*kinds)))), {}

    def figures(month):
        account = office.account(month)
        everyone = {None: account} | {own["holder_id"]: own for own in account["holders"]}
        return {who: (own["allowed_days"], own["over_days"]) for who, own in everyone.items() if own["used_days"]}

    for step in clerk.steps:
        clerk.take(*step)
        for month in (month for month in QUARTER if month in clerk.arrived):
            if month in settled and made_on(step) > month.last_day:
                assert figures(month) == settled[month], step
            settled[month] = figures(month)
    office.today = END.isoformat()
    office.ok("verify")
    cases = {(one["month"], one["holder"]): one for one in office.ok("cases", "--json").json["cases"]}
    for month in QUARTER:
        for name, own in office.holders(month).items():
            case = cases.get((str(month), name), {"state": "lapsed"})
            assert (case["over_days"] if case["state"] != "lapsed" else 0) == own["over_days"]
