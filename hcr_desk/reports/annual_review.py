"""The year's review of the rule, for the working group and certification auditors."""

from collections.abc import Collection, Sequence
from statistics import fmean

from reportlab.platypus import Flowable, PageBreak

from hcr_desk.fishery.account import Account, Verdict
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.acts import Issued
from hcr_desk.fishery.audit import Answer, Compliance, MonthAudit
from hcr_desk.fishery.books import Books
from hcr_desk.fishery.index import Basis
from hcr_desk.fishery.limits import Status, index_month_for, month_limited_by
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import by_date, in_force
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.standardised import YearRate
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Tally
from hcr_desk.ledger.records import Import
from hcr_desk.reports.act_tables import cases_section, unusual_acts_section
from hcr_desk.reports.charts import Scene, effort_chart, index_chart
from hcr_desk.reports.effort_report import balance_cells
from hcr_desk.reports.findings import fleet_finding, status_words, versions
from hcr_desk.reports.page import Page, gap, heading, small, subheading, text
from hcr_desk.reports.review_words import review_sentences
from hcr_desk.reports.track_report import year_section
from hcr_desk.reports.wording import Wording
from hcr_desk.vms.check import Check


def annual_review_pdf(
    books: Books,
    audits: Sequence[MonthAudit],
    outdated: Collection[Month],
    year: int,
    imports: Sequence[Import],
    rates: Sequence[YearRate],
    language: Language,
    checks: Sequence[Check] = (),
) -> bytes:
    say, standing, notices = Wording(language), books.standing, books.acts.versions
    page, title = Page(standing.settings.letterhead, say), say("annual.title", year=year)
    tallies = [tally for month, tally in standing.tallies.items() if month.year == year]
    accounts = [account_of(books, tally.month) for tally in tallies]
    in_closure = {line.use for account in accounts for line in account.lines if line.closure_days and line.use.trip}
    summary = say(
        "annual.summary",
        year=year,
        catch=say.number(sum(tally.catch_kg for tally in tallies) / 1000, 1),
        days=say.days(sum(tally.effort_days for tally in tallies)),
        complete=sum(tally.complete for tally in tallies),
    )
    judged = Compliance(audits, standing.today)
    compliance = {
        "on_time": say("out_of", part=len(judged.issued_on_time), whole=len(judged.months)),
        "within": say("out_of", part=len(judged.where_within_the_rule_is(Answer.YES)), whole=len(judged.begun)),
        "amendments": str(sum(len(own) - 1 for month, own in notices.items() if month.year == year)),
        "departures": _months(
            {one.month for one in books.acts.all_of(Issued) if one.departure and one.month.year == year}, say
        ),
        "outdated": _months([month for month in outdated if month.year == year], say),
        "breaches": _months([one.month for one in accounts if one.fleet.verdict is Verdict.BREACH], say),
        "holder_breaches": _months([one.month for one in accounts if one.holders_in_breach], say),
        "season_trips": say.number(len(in_closure)),
        "imports": say.number(len(imports)),
        "replaced": say.number(sum(entry.state != "counted" for entry in imports)),
        "warnings": say.number(sum(entry.warnings for entry in imports if entry.standing_entries)),
        "left_out": say.number(sum(entry.left_out for entry in imports if entry.standing_entries)),
    }
    scene = Scene(standing, [month for month in standing.tallies if year - 1 <= month.year <= year], say)
    story: list[Flowable] = [
        *page.head(title),
        small(say("prepared", day=say.date(standing.today))),
        page.banner(summary, "accent", 10.5, bold=True),
        *heading(say("annual.performance")),
        _measures(page, _performance(standing, tallies, say)),
        gap(),
        page.chart(index_chart, scene, 46),
        *heading(say("annual.compliance")),
        _measures(page, compliance),
        PageBreak(),
        subheading(say("annual.months")),
        _month_table(page, standing, accounts),
        small(f"{say('annual.index_note')} {say('effort.allowed_note')}"),
        *cases_section(page, books.acts, year),
        *unusual_acts_section(page, books.acts, year),
        *heading(say("annual.landings")),
        _landings_table(page, standing, tallies),
        gap(),
        page.chart(effort_chart, scene, 52),
        *year_section(page, checks),
        *_parameters(page, standing, [tally.month for tally in tallies]),
        *_review(page, standing, tallies[-1].month, rates),
        *_log(page, standing, scene.months),
    ]
    return page.build(story, title)


def _months(months: Collection[Month], say: Wording) -> str:
    return say.listed(say.month(month, "LLL") for month in sorted(months)) or say("none")


def _measures(page: Page, values: dict[str, str]) -> Flowable:
    return page.table((), [[page.say(f"annual.{key}"), value] for key, value in values.items()], "l65 r35")


def _performance(standing: Standing, tallies: Sequence[Tally], say: Wording) -> dict[str, str]:
    months = [tally.month for tally in tallies]
    set_by = [standing.limits[month_limited_by(month)] for month in months if month in standing.steps]
    index = [limit.step.index for limit in set_by]
    statuses = [limit.status for month, limit in standing.limits.items() if month.year == months[0].year]
    days = sum(tally.effort_days for tally in tallies)
    paired = [(t, standing.tally_of(t.month - 12)) for t in tallies if t.month - 12 in standing.tallies]
    paired = [(now, then) for now, then in paired if now.complete and then.complete]
    before = sum(then.catch_kg for _, then in paired)
    targets = [limit.step.index >= limit.parameters.target for limit in set_by if limit.parameters.target]
    change = 100 * (sum(now.catch_kg for now, _ in paired) / before - 1) if before else None
    return {
        "mean_rate": say.number(sum(tally.rate_catch_kg for tally in tallies) / days, 1) if days else "–",
        "catch_change": "–" if change is None else f"{'+' if change > 0 else ''}{say.number(change, 1)}%",
        "index_range": say("range", first=say.number(min(index), 1), last=say.number(max(index), 1)) if index else "–",
        "index_mean": say.number(fmean(index), 1) if index else "–",
        "above_target": say("out_of", part=sum(targets), whole=len(targets)) if targets else "–",
        "below_trigger": say(
            "out_of", part=sum(limit.status is not Status.NORMAL for limit in set_by), whole=len(index)
        ),
        "below_limit": say(
            "out_of", part=sum(x.step.index <= x.parameters.rule.index_limit for x in set_by), whole=len(index)
        ),
        **{f"{status}_months": str(statuses.count(status)) for status in Status},
        "recovery": _months([limit.step.month for limit in set_by if limit.step.basis is Basis.RECOVERY], say),
        "provisional": _months([limit.step.month for limit in set_by if limit.step.provisional], say),
    }


def _month_table(page: Page, standing: Standing, accounts: Sequence[Account]) -> Flowable:
    """Each month with the index that limits it."""
    say, rows = page.say, []
    for account in accounts:
        limit, notice = standing.limits.get(account.month), account.own_notice
        index = notice.figures.index if isinstance(notice, Issued) else limit.step.index if limit else None
        source = say.month(index_month_for(account.month), "LLL")
        rows.append(
            [
                say.month(account.month, "LLL"),
                "–" if index is None else f"{say.number(index, 1)} ({source})",
                status_words(account, say),
                versions(account),
                *balance_cells(account.fleet, say)[:2],
                fleet_finding(account, say),
            ]
        )
    keys = (
        "month",
        "annual.set_by",
        "status",
        "annual.judged_by",
        "account.allowed",
        "account.used",
        "account.finding",
    )
    return page.table([say(key) for key in keys], rows, "l8 r13 l19 l16 r13 r10 l24", size=7.5)


def _landings_table(page: Page, standing: Standing, tallies: Sequence[Tally]) -> Flowable:
    say, rows = page.say, []
    for tally in tallies:
        step = standing.steps.get(tally.month)
        rate = "–" if tally.catch_rate is None else say.number(tally.catch_rate, 1)
        index = [say.number(step.index, 1), say.month(month_limited_by(tally.month))] if step else ["–", "–"]
        rows.append([say.month(tally.month, "LLL"), say.number(tally.catch_kg), rate, *index])
    keys = ("month", "catch", "rate", "index", "annual.sets")
    return page.table([say(key) for key in keys], rows, "l10 r16 r24 r14 r26", size=7.5)


def _parameters(page: Page, standing: Standing, months: Sequence[Month]) -> list[Flowable]:
    say, rows = page.say, []
    for entry in dict.fromkeys(in_force(standing.settings.parameters, month) for month in months):
        rule = entry.rule
        values = (rule.f_max_days, rule.f_min_days, rule.index_trigger, rule.index_limit, rule.ma)
        rows.append(
            [
                say.month(entry.first_month, "LLL y") if entry.first_month else say("annual.start"),
                *(say.number(value, 3, exact=False) for value in values),
                f"{say.number(rule.recovery_percent, 2, exact=False)}%",
                entry.authority,
            ]
        )
    keys = ("annual.from", "annual.f_max", "annual.f_min", "chart.trigger", "chart.limit", "annual.ma")
    header = [say(key) for key in (*keys, "annual.recovery_rate", "notice.authority")]
    return [*heading(say("annual.parameters")), page.table(header, rows, "l11 r12 r12 r11 r14 r10 r11 l26", size=7.5)]


def _review(page: Page, standing: Standing, last: Month, rates: Sequence[YearRate]) -> list[Flowable]:
    say, sets = page.say, standing.settings.parameters
    sentences = review_sentences(standing, last, rates, say) or [say("reassess.none")]
    story = [*heading(say("reassess.title")), *(text(sentence, after=3) for sentence in sentences)]
    opening = in_force(sets, Month(last.year, 1))
    for entry in by_date(sets)[by_date(sets).index(opening) :]:
        if entry.first_month and entry.adoption and entry.adoption.override:
            words = say("reassess.override", month=say.month(entry.first_month), reason=entry.adoption.override)
            story += [text(words, bold=True, after=3), *(small(f"• {check}") for check in entry.adoption.failed_checks)]
    if rates:
        header = [say(key) for key in ("reassess.year", "trips", "reassess.nominal", "reassess.standardised")]
        rows = [[str(one.year), *map(say.number, (one.trips, one.nominal, one.standardised))] for one in rates[-10:]]
        story += [
            *heading(say("reassess.rates")),
            page.table(header, rows, "l1 r1 r1 r1"),
            small(say("reassess.rates_note")),
        ]
    return story


def _log(page: Page, standing: Standing, months: Sequence[Month]) -> list[Flowable]:
    say = page.say
    rows = [
        [str(number), say.date(entry.day, "d MMM y"), say(f"annual.{entry.kind}"), entry.text]
        for number, entry in enumerate(standing.settings.numbered_log, 1)
        if Month.of(entry.day) in months
    ]
    return [*heading(say("annual.log")), page.table((), rows, "r4 l15 l21 l60") if rows else text(say("annual.no_log"))]
