"""An account's verdict and status in words, for the window, the reports and the workbooks."""

from hcr_desk.fishery.account import Account, Balance, Overhang, Verdict
from hcr_desk.fishery.acts import Issued, PaperNotice
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.months import Month
from hcr_desk.reports.wording import Wording

_MOST_NAMED = 8
TONES = {
    Verdict.BREACH: "danger",
    Verdict.NO_NOTICE: "caution",
    Verdict.EXCUSED: "caution",
    Verdict.INCOMPLETE: "accent",
    Verdict.WITHIN: "good",
}


def finding(balance: Balance, say: Wording) -> str:
    """In a few words, for a table."""
    if balance.verdict is not Verdict.BREACH:
        if balance.overdrawn_days:
            return say("finding.overdrawn", days=say.days(balance.overdrawn_days))
        if balance.fleet_over_days:
            return say("finding.past_fleet", days=say.days(balance.fleet_over_days))
        return say(f"finding.{balance.verdict}", days=say.days(balance.excused_days))
    faults = (("over", balance.over_days), ("closure", balance.closure_days))
    parts = [say(f"finding.{name}", days=say.days(days)) for name, days in faults if days]
    if balance.settled_days:
        parts.append(_settled("finding", balance, say))
    return say("finding.breach", faults="; ".join(parts))


def _settled(section: str, balance: Balance, say: Wording) -> str:
    key = "settled" if balance.settled_days == balance.over_days else "partly_settled"
    acts = say.listed(balance.settled_by) or say("finding.later_acts")
    return say(f"{section}.{key}", days=say.days(balance.settled_days), acts=acts)


def settled_sentence(balance: Balance, say: Wording) -> str:
    """Empty unless an act made after the month has covered days over."""
    return _settled("verdict", balance, say) if balance.settled_days else ""


def standing_verdict(balance: Balance, say: Wording) -> str:
    """For a paper that comes after its month."""
    if not balance.is_reported:
        return say("verdict.unchanged")
    return say("verdict.stands", finding=finding(balance, say))


def used_cell(balance: Balance, say: Wording) -> str:
    return say.figure(balance.used_days) if balance.is_reported else say("account.not_reported")


def holder_tone(balance: Balance) -> str:
    in_doubt = balance.overdrawn_days or balance.fleet_over_days
    return "caution" if in_doubt and balance.verdict is not Verdict.BREACH else TONES[balance.verdict]


def fleet_finding(account: Account, say: Wording) -> str:
    beyond = account.days_over_the_rule_alone
    return finding(account.fleet, say) + (f"; {say('finding.over_rule', days=say.days(beyond))}" if beyond else "")


def month_tone(account: Account) -> str:
    """For `finding_sentence`, which names the holders in breach too."""
    return "danger" if account.any_breach else fleet_tone(account)


def fleet_tone(account: Account) -> str:
    return "caution" if account.days_over_the_rule_alone else TONES[account.fleet.verdict]


def finding_sentence(account: Account, say: Wording) -> str:
    fleet = account.fleet
    values = {
        "month": say.month(account.month),
        "used": say.days(fleet.used_days),
        "allowed": say.days(fleet.allowed_days or 0),
        "left": say.number(fleet.left_days or 0),
        "over": say.days(fleet.over_days),
        "excused": say.days(fleet.excused_days),
        "closure": say.days(fleet.closure_days),
        "beyond": say.days(account.days_over_the_rule_alone),
    }
    keys = ["season"] if account.in_closed_season else ["closed"] if account.status is Status.CLOSED else []
    keys += [("no_notice" if fleet.allowed_days is None else "used") + ("" if fleet.is_reported else "_unreported")]
    keys += ["over"] if fleet.over_days else []
    sentences = [*(say(f"verdict.{key}", **values) for key in keys), settled_sentence(fleet, say)]
    keys = ["closure"] if fleet.closure_days else []
    keys += ["excused"] if fleet.excused_days else []
    in_breach = [holder.name for holder in account.holders_in_breach]
    values["names"] = (
        say.listed(in_breach) if len(in_breach) <= _MOST_NAMED else say("verdict.holders", n=len(in_breach))
    )
    keys += ["in_breach"] if in_breach and account.allocated else []
    keys += ["over_rule"] if account.days_over_the_rule_alone else []
    keys += ["incomplete"] if account.unreported and fleet.is_reported else []
    sentence = " ".join(filter(None, [*sentences, *(say(f"verdict.{key}", **values) for key in keys)]))
    return f"{say('verdict.breach')} {sentence}" if fleet.verdict is Verdict.BREACH else sentence


def status_words(account: Account, say: Wording) -> str:
    if account.in_closed_season:
        return say("status.season")
    if account.terms is None or account.status is None:
        return say("status.no_notice")
    notice = account.terms.deciding(account.month)
    marks = ["provisional"] if notice.figures.provisional else []
    marks += ["departure"] if isinstance(notice, Issued) and notice.departure and notice.month == account.month else []
    marks += ["paper"] if isinstance(notice, PaperNotice) else []
    return say.status(account.status) + "".join(f" ({say(f'status.{mark}')})" for mark in marks)


def versions(account: Account) -> str:
    """The numbers of the notices that the month is judged by."""
    return ", ".join(stage.notice.number for stage in account.stages) or "–"


def overhang_sentence(overhang: Overhang, month: Month, say: Wording) -> str:
    trips = [
        say(
            "verdict.trip",
            vessel=line.vessel,
            first=say.date(line.use.sailed, "d MMM"),
            last=say.date(trip.returned, "d MMM"),
        )
        for line in overhang.landed_later
        if (trip := line.use.trip)
    ]
    if len(trips) > _MOST_NAMED:
        trips[_MOST_NAMED:] = [say("verdict.more_trips", n=say.number(len(trips) - _MOST_NAMED))]
    return say(
        "verdict.overhang",
        name=overhang.holder.full_name if overhang.holder else say("verdict.the_fleet"),
        days=say.days(overhang.calendar_days),
        month=say.month(month),
        allowed=say.number(overhang.allowed_days),
        trips=say.listed(trips),
    )
