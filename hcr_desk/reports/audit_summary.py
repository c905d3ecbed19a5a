"""The first page of an audit pack."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from reportlab.platypus import Flowable, PageBreak

from hcr_desk.fishery.act_book import ActBook
from hcr_desk.fishery.acts import Issued, Lost
from hcr_desk.fishery.audit import Answer, Compliance, MonthAudit
from hcr_desk.fishery.cases import CaseState, cases_in
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import ParameterSet
from hcr_desk.fishery.standing import Standing
from hcr_desk.reports.act_tables import cases_section, unusual_acts_section
from hcr_desk.reports.act_words import departure_sentence
from hcr_desk.reports.findings import fleet_finding, used_cell
from hcr_desk.reports.page import Page, gap, heading, small, subheading, text
from hcr_desk.reports.wording import Wording

_TONES = {Answer.NO: "danger", Answer.UNKNOWN: "caution", Answer.YES: "good"}


@dataclass(frozen=True, kw_only=True)
class Audit:
    year: int
    standing: Standing
    months: Sequence[MonthAudit]
    outdated: Sequence[Month]
    acts: ActBook
    clock_doubts: Sequence[str]  # the audit trail's words, for each time that the date was set back
    overridden: Sequence[ParameterSet]
    faults: Sequence[str]  # that Verify found


def audit_summary_pdf(audit: Audit, contents: Mapping[str, str], say: Wording) -> bytes:
    """`contents` gives each file or folder of the pack, with the key of its description."""
    page, title = Page(audit.standing.settings.letterhead, say), say("audit.title", year=audit.year)
    compliance = Compliance(audit.months, audit.standing.today)
    first: list[Flowable] = [
        *page.head(title),
        small(say("prepared", day=say.date(audit.standing.today))),
        gap(4),
        subheading(say("audit.on_time")),
        page.banner(*_on_time(compliance, say), 10, bold=True),
        subheading(say("audit.within")),
        page.banner(*_within(compliance, say), 10, bold=True),
        _month_table(page, audit),
        small(say("audit.how")),
        gap(4),
        subheading(say("audit.also")),
        *(text(f"• {words}", 8.5, after=2) for words in _remarks(audit, say)),
    ]
    rows = [[name, say(f"audit.{key}")] for name, key in contents.items()]
    second = [*cases_section(page, audit.acts, audit.year), *unusual_acts_section(page, audit.acts, audit.year)]
    second += [*heading(say("audit.contents")), page.table((), rows, "l22 l78")]
    return page.build([*page.one_page(first), PageBreak(), *second], title)


def _names(months: Sequence[MonthAudit], say: Wording) -> str:
    return say.listed(say.month(one.account.month, "LLLL") for one in months)


def _on_time(compliance: Compliance, say: Wording) -> tuple[str, str]:
    counts = {"part": len(compliance.issued_on_time), "whole": len(compliance.months)}
    words = [say(f"audit.{compliance.on_time}"), say("audit.on_time_count", **counts)]
    for months, key in ((compliance.issued_late, "late"), (compliance.never_issued, "never")):
        words += [say(f"audit.{key}", months=_names(months, say))] if months else []
    return " ".join(words), _TONES[compliance.on_time]


def _within(compliance: Compliance, say: Wording) -> tuple[str, str]:
    counts = {"part": len(compliance.where_within_the_rule_is(Answer.YES)), "whole": len(compliance.begun)}
    words = [say(f"audit.{compliance.within_the_rule}"), say("audit.within_count", **counts)]
    for answer, key in ((Answer.NO, "beyond"), (Answer.UNKNOWN, "open")):
        if months := compliance.where_within_the_rule_is(answer):
            words.append(say(f"audit.{key}", months=_names(months, say)))
    return " ".join(words), _TONES[compliance.within_the_rule]


def _month_table(page: Page, audit: Audit) -> Flowable:
    say, rows = page.say, []
    for one in audit.months:
        account = one.account
        issued = say.date(one.first_issued, "d MMM y") if one.first_issued else say("audit.not_issued")
        issued += f"\n{say('audit.days_late', days=say.days(one.days_late))}" if one.days_late else ""
        days = (say.figure(account.rule_days), say.figure(account.fleet.allowed_days), used_cell(account.fleet, say))
        deadline = say.date(one.issue_by, "d MMM y")
        rows.append([say.month(account.month, "LLL"), deadline, issued, *days, fleet_finding(account, say)])
    keys = ("month", "audit.due", "effort.issued", "audit.rule_days", "audit.notice_days", "account.used")
    header = [say(key) for key in (*keys, "account.finding")]
    return page.table(header, rows, "l8 l14 l16 r10 r16 r12 l26", size=7.5)


def _remarks(audit: Audit, say: Wording) -> list[str]:
    found = [say("audit.verify_failed" if audit.faults else "audit.verified")]
    judged = {one.account.month for one in audit.months}
    if others := [month for month in Month(audit.year, 1).through(Month(audit.year, 12)) if month not in judged]:
        found.append(say("audit.not_judged", months=say.listed(say.month(month, "LLLL") for month in others)))
    holders = [one for one in audit.months if one.account.holders_in_breach]
    found += [say("audit.holders", months=_names(holders, say))] if holders else []
    if provisional := [one for one in audit.months if one.account.own_notice and one.account.provisional]:
        found.append(say("audit.provisional", months=_names(provisional, say)))
    if audit.outdated:
        found.append(say("audit.outdated", months=say.listed(say.month(month, "LLLL") for month in audit.outdated)))
    acts = [act for act in audit.acts.acts if act.month.year == audit.year]
    found += [
        f"{act.number}: {departure_sentence(act, say)}" for act in acts if isinstance(act, Issued) and act.departure
    ]
    if cases := [case for case in cases_in(audit.acts) if case.month.year == audit.year]:
        states = {str(state): sum(case.state is state for case in cases) for state in CaseState}
        found.append(say("audit.cases", **states))
    found += [say("audit.lost", number=act.number) for act in acts if act.is_dropped and isinstance(act, Issued | Lost)]
    found += [say("audit.clock", event=words) for words in audit.clock_doubts]
    for entry in audit.overridden:
        assert entry.adoption
        month = say.month(entry.first_month) if entry.first_month else say("annual.start")
        found.append(say("reassess.override", month=month, reason=entry.adoption.override))
    return found + ([] if audit.overridden else [say("audit.no_override")])
