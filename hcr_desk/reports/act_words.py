"""An act or a case in a line of words, for the window, the commands and the papers."""

from hcr_desk.fishery.acts import (
    Act,
    Breach,
    BreachFound,
    CaseLetter,
    CaseNote,
    Declined,
    Issued,
    Lost,
    Notice,
    Outcome,
    SeasonOrder,
    Transfer,
)
from hcr_desk.fishery.cases import Case
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.limits import Allowance, whole_days
from hcr_desk.fishery.settings import LANGUAGE_NAMES
from hcr_desk.reports.wording import Wording


def limit_words(allowance: Allowance, say: Wording) -> str:
    return say.days(whole_days(allowance.days)) if allowance.restricted else say("act.no_limit")


def holder_words(holder: Holder | None, say: Wording) -> str:
    return holder.full_name if holder else say("whole_fleet")


def breach_words(breach: Breach, say: Wording) -> str:
    faults = (("over", breach.over_days), ("closure", breach.closure_days), ("covered", breach.settled_days))
    return "; ".join(say(f"finding.{name}", days=say.days(days)) for name, days in faults if days)


def outcome_words(outcome: Outcome, say: Wording) -> str:
    if owed := outcome.pay_back:
        return say("case.pay_back_of", days=say.days(owed.days), month=say.month(owed.month))
    return say(f"case.{outcome.remedy}")


def state_words(case: Case, say: Wording) -> str:
    """Where the case stands, with any outcome."""
    state = say(f"case.{case.state}")
    return f"{state}: {outcome_words(case.outcome, say)}" if case.outcome else state


def departure_sentence(notice: Issued, say: Wording) -> str:
    """Empty for a notice that keeps to the rule."""
    if notice.departure is None:
        return ""
    return say(
        "act.departure",
        month=say.month(notice.month),
        rule=limit_words(notice.departure.by_rule, say),
        chosen=limit_words(notice.figures.allowance(notice.month), say),
        authority=notice.departure.authority.rstrip(". "),
        reason=notice.departure.reason,
    )


def act_sentence(act: Act, say: Wording) -> str:
    """What the act did, and why."""
    words = _what(act, say)
    departs_for_it = isinstance(act, Issued) and act.departure and act.departure.reason == act.reason
    if act.reason and not departs_for_it and not isinstance(act, BreachFound | CaseNote | SeasonOrder):
        words += f" {say('notice.reason', reason=act.reason)}"
    return f"{words} ({say('act.dropped')})" if act.is_dropped else words


def _what(act: Act, say: Wording) -> str:
    month = say.month(act.month)
    match act:
        case Issued() if act.departure:
            return departure_sentence(act, say)
        case Notice():
            kind = ("amendment" if act.amendment else "notice") if isinstance(act, Issued) else "paper"
            limit = limit_words(act.figures.allowance(act.month), say)
            return say(f"act.{kind}", month=month, limit=limit, day=say.date(act.recorded_at.date()))
        case Declined():
            now = limit_words(act.by_data.allowance(act.month), say) if act.by_data else "–"
            return say("act.declined", number=act.notice, limit=now)
        case Transfer():
            names = {"giver": act.giver.full_name, "receiver": act.receiver.full_name}
            return say("act.transfer", days=say.days(act.days), month=month, **names)
        case SeasonOrder():
            dates = {"first": say.date(act.first_day), "last": say.date(act.last_day)}
            words = say("act.season_lifted" if act.lifts else "act.season", **dates)
            return f"{words} {say('act.announced', day=say.date(act.declared_on))}" if act.declared_on else words
        case BreachFound():
            key = "act.found" if act.breach.days else "act.lapsed"
            return say(key, breach=breach_words(act.breach, say), cause=act.reason)
        case CaseNote():
            return say("act.note", text=act.reason)
        case CaseLetter():
            return say("act.letter", language=LANGUAGE_NAMES[act.language])
        case Outcome():
            return say("act.outcome", case=act.case, outcome=outcome_words(act, say))
        case Lost():
            return say("act.lost", month=month)
    raise NotImplementedError(f"{type(act).__name__} has no words")
