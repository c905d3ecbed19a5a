"""An account's verdict and status in words, for the window, the reports and the workbooks."""

from hcr_desk.fishery.account import Account, Balance, Verdict
from hcr_desk.fishery.limits import Status
from hcr_desk.reports.wording import Wording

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
    return say("finding.breach", faults="; ".join(parts))


def holder_tone(balance: Balance) -> str:
    in_doubt = balance.overdrawn_days or balance.fleet_over_days
    return "caution" if in_doubt and balance.verdict is not Verdict.BREACH else TONES[balance.verdict]


def fleet_finding(account: Account, say: Wording) -> str:
    beyond = beyond_the_rule(account)
    return finding(account.fleet, say) + (f"; {say('finding.over_rule', days=say.days(beyond))}" if beyond else "")


def beyond_the_rule(account: Account) -> float:
    """Days that the rule would not have allowed, in a month whose own notice never came into force."""
    if account.own_notice or account.rule_days is None or account.fleet.verdict is Verdict.BREACH:
        return 0
    return max(0, account.fleet.used_days - account.rule_days)


def fleet_tone(account: Account) -> str:
    return "caution" if beyond_the_rule(account) else TONES[account.fleet.verdict]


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
        "beyond": say.days(beyond_the_rule(account)),
    }
    keys = ["season"] if account.in_closed_season else ["closed"] if account.status is Status.CLOSED else []
    keys += ["no_notice" if fleet.allowed_days is None else "used"]
    keys += ["over"] if fleet.over_days else []
    keys += ["closure"] if fleet.closure_days else []
    keys += ["excused"] if fleet.excused_days else []
    keys += ["over_rule"] if beyond_the_rule(account) else []
    keys += ["incomplete"] if account.unreported else []
    sentence = " ".join(say(f"verdict.{key}", **values) for key in keys)
    return f"{say('verdict.breach')} {sentence}" if fleet.verdict is Verdict.BREACH else sentence


def status_words(account: Account, say: Wording) -> str:
    if account.in_closed_season:
        return say("status.season")
    notice = account.own_notice
    if notice is None:
        return say("status.no_notice")
    return say.status(account.status) + (f" ({say('status.provisional')})" if notice.figures.provisional else "")


def versions(account: Account) -> str:
    """The numbers of the notices that the month is judged by."""
    return ", ".join(stage.notice.number for stage in account.stages) or "–"
