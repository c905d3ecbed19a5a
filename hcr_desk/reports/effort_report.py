"""The monthly effort report: use against limits, breaches, and fishing in a closure."""

from collections.abc import Sequence

from reportlab.platypus import Flowable

from hcr_desk.fishery.account import Account, Balance
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Tally
from hcr_desk.fishery.trips import Record, totals_of
from hcr_desk.reports.charts import Scene, effort_chart
from hcr_desk.reports.findings import (
    finding,
    finding_sentence,
    fleet_finding,
    month_tone,
    overhang_sentence,
    status_words,
    used_cell,
)
from hcr_desk.reports.page import Page, gap, heading, small, text
from hcr_desk.reports.wording import Wording


def effort_report_pdf(books: Books, month: Month, records: Sequence[Record], language: Language) -> bytes:
    """`records` holds the month's trips."""
    say, standing = Wording(language), books.standing
    page, title = Page(standing.settings.letterhead, say), say("effort.title", month=say.month(month))
    accounts = [account_of(books, other) for other in month.quarter if other <= month]
    own, missing = accounts[-1], standing.tally_of(month).missing
    header = [say("month"), say("status"), *map(say, BALANCE_HEADER)]
    rows = [
        [say.month(one.month), status_words(one, say), *balance_cells(one.fleet, say), fleet_finding(one, say)]
        for one in accounts
    ]
    charted = [other for other in standing.tallies if month - 12 <= other <= month]
    story: list[Flowable] = [
        *page.head(title),
        small(say("prepared", day=say.date(standing.today))),
        page.banner(finding_sentence(own, say), month_tone(own), 10.5, bold=True),
        *([page.banner(say("effort.missing", names=say.listed(missing)), "caution")] if missing else []),
        *(page.banner(overhang_sentence(one, month, say), "caution") for one in own.overhangs),
        *heading(say("effort.quarter", quarter=say.quarter(month))),
        page.table(header, rows, "l17 l16 r13 r11 r10 l33"),
        small(say("effort.allowed_note")),
        *_versions(page, own),
        *_holders(page, own),
        *_closures(page, standing, own),
        gap(),
        page.chart(effort_chart, Scene(standing, charted, say, log=False), 52),
        *_processors(page, standing, month),
        *_vessels(page, standing, records),
    ]
    return page.build(story, title)


BALANCE_HEADER = ("account.allowed", "account.used", "account.left", "account.finding")


def balance_cells(balance: Balance, say: Wording) -> list[str]:
    return [say.figure(balance.allowed_days), used_cell(balance, say), say.figure(balance.left_days)]


def _versions(page: Page, account: Account) -> list[Flowable]:
    say = page.say
    rows = [
        [
            stage.notice.number,
            *map(say.date, (stage.notice.day, stage.notice.binds_from)),
            say.figure(stage.allowed_days),
        ]
        for stage in account.stages
    ]
    header = [say("notice"), say("effort.issued"), say("notice.binds"), say("account.allowed")]
    title = say("effort.judged_by", month=say.month(account.month, "LLLL"))
    return [*heading(title), page.table(header, rows, "l22 l24 l32 r16"), small(say("effort.rule"))] if rows else []


def _holders(page: Page, account: Account) -> list[Flowable]:
    if not account.allocated:
        return []
    say = page.say
    rows = [
        [holder.full_name, say.signed(own.transfer_days), *balance_cells(own, say), finding(own, say)]
        for holder, own in account.holders.items()
    ]
    if account.unassigned_days:
        rows.append([say("account.nobody"), "", "–", say.figure(account.unassigned_days), "–", ""])
    header = [say("account.holder"), say("account.transfers"), *map(say, BALANCE_HEADER)]
    withheld = any(own.withheld_days for own in account.holders.values())
    return [
        *heading(say("effort.by_holder")),
        page.table(header, rows, "l26 r15 r13 r11 r9 l28"),
        *([small(say("effort.withheld"))] if withheld else []),
    ]


def _closures(page: Page, standing: Standing, account: Account) -> list[Flowable]:
    say, month, rows = page.say, account.month, []
    for line in (line for line in account.lines if line.closure_days):
        trip = line.use.trip
        dates = [say.date(day, "d MMM y") for day in (line.use.sailed, trip.returned)] if trip else ["–", "–"]
        processor = line.use.processor_id
        rows.append(
            [
                line.vessel or say("effort.monthly_total"),
                standing.settings.processor_name(processor) if processor else say("whole_fleet"),
                *dates,
                say("effort.closed_season" if line.in_season else "effort.closed_month"),
                say.figure(line.closure_days),
            ]
        )
    keys = ("vessel", "processor", "departure", "return", "effort.kind", "effort.closed_days")
    totals = any(line.use.trip is None and not line.closure_days for line in account.lines)
    return [
        *heading(say("effort.closure")),
        page.table([say(key) for key in keys], rows, "l21 l25 l14 l14 l17 r11")
        if rows
        else text(say("effort.no_closure"), after=2),
        *([small(say("effort.totals_only"))] if totals else []),
        *([] if standing.tally_of(month + 1).complete else [small(say("effort.still_at_sea"))]),
    ]


def _figures(say: Wording, trips: int | None, days: float, catch_kg: float, rate: float | None) -> list[str]:
    count, per_day = "–" if trips is None else say.number(trips), "–" if rate is None else say.number(rate, 1)
    return [count, say.number(days, 1, exact=False), say.number(catch_kg), per_day]


def _processors(page: Page, standing: Standing, month: Month) -> list[Flowable]:
    say = page.say

    def row(name: str, tally: Tally) -> list[str]:
        return [name, *_figures(say, tally.trips, tally.effort_days, tally.catch_kg, tally.catch_rate)]

    names = {processor.id: processor.name for processor in standing.settings.processors}
    rows = [
        row(names[key] if key else say("whole_fleet"), standing.processor_tally(month, key))
        for key in (*names, None)
        if standing.entries_of(month, key)
    ]
    if not rows:
        return []
    header = [say("processor"), say("trips"), say("days_at_sea"), say("catch"), say("rate")]
    shared = any(
        r.landing.trip.month == month and r.landing.processor_id != r.first.processor_id for r in standing.repeats
    )
    return [
        *heading(say("effort.by_processor")),
        page.table(header, rows, "l34 r10 r15 r17 r24", total=row(say("total"), standing.tally_of(month))),
        *([small(say("effort.shared"))] if shared else []),
    ]


def _vessels(page: Page, standing: Standing, records: Sequence[Record]) -> list[Flowable]:
    say = page.say
    names = {key: vessel.name for vessel in standing.settings.vessels for key in vessel.keys}
    groups: dict[str, list[Record]] = {}
    for record in records:
        groups.setdefault(names.setdefault(name_key(record.trip.vessel), record.trip.vessel), []).append(record)
    rows = []
    for name in sorted(groups, key=name_key):
        trips, days, catch_kg = totals_of(groups[name])
        with_effort_kg = sum(record.counted_kg for record in groups[name] if record.trip.departed)
        rows.append([name, *_figures(say, trips, days, catch_kg, with_effort_kg / days if days else None)])
    header = [say("vessel"), say("trips"), say("days_at_sea"), say("catch"), say("rate")]
    return [*heading(say("effort.by_vessel")), page.table(header, rows, "l34 r10 r15 r17 r24")] if rows else []
