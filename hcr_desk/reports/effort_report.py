"""The monthly effort report: use against limits, breaches, and fishing in a closure."""

from collections.abc import Sequence

from reportlab.platypus import Flowable

from hcr_desk.fishery.compliance import Judgement, Verdict, allocation_use, closure_trips, judge, use_by_vessel
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.notice import Issued
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Tally
from hcr_desk.fishery.trips import Record
from hcr_desk.reports.charts import Scene, effort_chart
from hcr_desk.reports.letters import allocation_period
from hcr_desk.reports.page import Page, gap, heading, small, text
from hcr_desk.reports.wording import Wording

_TONES = {
    Verdict.WITHIN: "good",
    Verdict.BREACH: "danger",
    Verdict.INCOMPLETE: "caution",
    Verdict.LATE_NOTICE: "caution",
    Verdict.NO_NOTICE: "accent",
}


def effort_report_pdf(
    standing: Standing, notices: Sequence[Issued], month: Month, records: Sequence[Record], language: Language
) -> bytes:
    """`records` holds the quarter's trips up to the end of the next month, since some of those sailed in this one."""
    say = Wording(language)
    page, title = Page(standing.settings.letterhead, say), say("effort.title", month=say.month(month))
    judgements = [judge(other, standing, notices, records) for other in month.quarter if other <= month]
    own, missing = judgements[-1], standing.tally_of(month).missing
    trips = [record for record in records if record.trip.month == month]
    finding = say(
        "effort.late_breach" if own.verdict is Verdict.BREACH and own.excused_days else f"effort.{own.verdict}",
        since=say.days(own.used_days - own.excused_days),
        month=say.month(month),
        used=say.days(own.used_days),
        allowed=say.days(own.allowed_days or 0),
        over=say.days(own.over_days),
        number=own.notice.number if own.notice else "",
    )
    header = [
        say("month"),
        say("status"),
        say("notice"),
        say("effort.allowed"),
        say("effort.used"),
        say("effort.verdict"),
    ]
    rows = [
        [say.month(j.month), status_cell(j, standing, say), j.notice.number if j.notice else "–", *use_cells(j, say)]
        for j in judgements
    ]
    story: list[Flowable] = [
        *page.head(title),
        small(say("prepared", day=say.date(standing.today))),
        page.banner(finding, _TONES[own.verdict], 10.5, bold=True),
        *([page.banner(say("effort.missing", names=say.listed(missing)), "caution")] if missing else []),
        *heading(say("effort.quarter", quarter=say.quarter(month))),
        page.table(header, rows, "l18 l13 l18 r14 r13 l26"),
        small(say("effort.allowed_note")),
        gap(),
        page.chart(
            effort_chart, Scene(standing, [m for m in standing.tallies if month - 12 <= m <= month], say, log=False), 52
        ),
        *_closures(page, standing, notices, month, records),
        *_processors(page, standing, month),
        *_allocations(page, standing, own, [r for r in records if r.trip.month <= month]),
        *_vessels(page, standing, trips),
    ]
    return page.build(story, title)


def status_cell(judgement: Judgement, standing: Standing, say: Wording) -> str:
    """The status on the notice in force; with none, the status that the rule gives today."""
    if judgement.notice:
        status, provisional = judgement.notice.figures.status, judgement.notice.figures.provisional
    elif limit := standing.limits.get(judgement.month):
        status, provisional = limit.status, limit.step.provisional
    else:
        return say.status(None)
    return say.status(status) + (f" ({say('status.provisional')})" if provisional else "")


def use_cells(judgement: Judgement, say: Wording) -> list[str]:
    over_rule = judgement.verdict is Verdict.NO_NOTICE and judgement.over_days
    return [
        "–" if judgement.allowed_days is None else say.number(judgement.allowed_days),
        say.number(judgement.used_days, 1, exact=False),
        say(f"effort.verdict_{'over_rule' if over_rule else judgement.verdict}", over=say.days(judgement.over_days)),
    ]


def _closures(
    page: Page, standing: Standing, notices: Sequence[Issued], month: Month, records: Sequence[Record]
) -> list[Flowable]:
    say = page.say
    rows = [
        [
            record.trip.vessel,
            record.processor,
            *(say.date(day, "d MMM y") for day in (record.trip.departed or record.trip.returned, record.trip.returned)),
            say("effort.closed_season" if season else "effort.closed_month"),
            say.number(days),
        ]
        for record, days, season in closure_trips(records, standing.settings, notices, month.first_day, month.last_day)
    ]
    header = [
        say("vessel"),
        say("processor"),
        say("departure"),
        say("return"),
        say("effort.kind"),
        say("effort.closed_days"),
    ]
    totals = any(entry.row and entry.effort_days for entry in standing.entries if entry.month == month)
    return [
        *heading(say("effort.closure")),
        page.table(header, rows, "l21 l25 l14 l14 l17 r11") if rows else text(say("effort.no_closure"), after=2),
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


def _allocations(page: Page, standing: Standing, own: Judgement, records: Sequence[Record]) -> list[Flowable]:
    if not own.notice or not own.notice.figures.portions:
        return []
    say, rows = page.say, []
    for portion, used in allocation_use(own.notice.figures, records, standing.settings):
        holder = ", ".join(filter(None, (portion.company, portion.licence))) if portion else say("effort.unallocated")
        allowed = portion.days if portion else 0
        rows.append(
            [holder, say.number(allowed), say.number(used), say.days(used - allowed) if used > allowed else "–"]
        )
    header = [say("company"), say("effort.allocated"), say("effort.used"), say("effort.over")]
    title = say("effort.by_holder", period=allocation_period(own.notice.figures, say))
    return [*heading(title), page.table(header, rows, "l46 r20 r18 r16")]


def _vessels(page: Page, standing: Standing, trips: Sequence[Record]) -> list[Flowable]:
    say = page.say
    rows = [
        [
            use.vessel,
            *_figures(say, use.trips, use.days, use.catch_kg, use.rate_catch_kg / use.days if use.days else None),
        ]
        for use in use_by_vessel(trips, standing.settings)
    ]
    header = [say("vessel"), say("trips"), say("days_at_sea"), say("catch"), say("rate")]
    return [*heading(say("effort.by_vessel")), page.table(header, rows, "l34 r10 r15 r17 r24")] if rows else []
