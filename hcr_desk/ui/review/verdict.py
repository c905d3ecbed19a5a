"""The sentence at the top of a review, and its tone."""

from collections.abc import Mapping

from assessment_core.language import capitalised, tr
from hcr_desk.desk.intake.submission import Review
from hcr_desk.fishery.acts import Notice
from hcr_desk.fishery.limits import month_limited_by
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.tally import Tally
from hcr_desk.sheets.problems import Code, Severity


def verdict_on(review: Review, issued: Mapping[Month, Notice]) -> tuple[str, str]:
    if review.same_as:
        words = tr("These figures are already on record, as import {number}. Skip the file.", number=review.same_as)
        return words, "accent"
    if review.questions:
        first, more = review.questions[0], len(review.questions) - 1
        others = " " + tr("({more_questions} after this.)", more_questions=counted(more, "more question"))
        wrong = "".join(f"✕ {one.message}\n" for one in review.problems if one.code is Code.WRONG_PROCESSOR)
        return f"{wrong}? {first.words}{others if more else ''}", "danger" if wrong else "caution"
    if blocking := review.blocking:
        if blocking[0].code.severity is Severity.STOP:
            return f"✕ {blocking[0].message}", "danger"
        advice = tr("Mend the cells, send the processor a query workbook, or leave those rows out.")
        return f"✕ {counted(len(blocking), 'error')}. {advice}", "danger"
    effects, after = review.effects, review.after
    if effects:
        effect = effects[-1].sentence
    else:
        effect = _waiting(after.awaited) if after.awaited.month in after.tallies else tr("No limit changes.")
    if touched := [issued[each.month].number for each in effects if each.month in issued]:
        effect += "\n⚠ " + tr("This changes the figures behind issued notice {numbers}.", numbers=listed(touched, 3))
    is_one_return = len(review.months) == len(review.senders) == 1
    rate = after.processor_tally(review.months[0], review.senders[0]).catch_rate if is_one_return else None
    per_day = "" if rate is None else " " + tr("Catch rate {rate:,.1f} kg a day.", rate=rate)
    coverage, is_doubtful = capitalised(review.coverage), touched or len(review.problems) > len(review.habitual)
    return f"✓ {coverage}: {review.summary}{per_day}\n{effect}", "caution" if is_doubtful else "good"


def _waiting(awaited: Tally) -> str:
    limited = month_limited_by(awaited.month).name
    if not awaited.ended:
        return tr(
            "The limit for {limit_month} is worked out once {month} has ended.",
            limit_month=limited,
            month=awaited.month.name,
        )
    names = listed(awaited.missing, most=20)
    return tr(
        "Still to come for {month}: {names}. The limit for {limit_month} is worked out after that.",
        month=awaited.month.name,
        names=names,
        limit_month=limited,
    )
