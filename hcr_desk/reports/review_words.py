"""Sentences on whether the reference points and the index still hold."""

from collections.abc import Sequence
from datetime import date

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.reassessment import reasons_to_review
from hcr_desk.fishery.standardised import DRIFT, YearRate
from hcr_desk.fishery.standing import Standing
from hcr_desk.reports.wording import Wording


def review_sentences(standing: Standing, month: Month, rates: Sequence[YearRate], say: Wording) -> list[str]:
    def shown(value: object) -> object:
        return say.number(value) if isinstance(value, float) else say.date(value) if isinstance(value, date) else value

    found = [
        say(f"reassess.{reason.key}", **{name: shown(value) for name, value in reason.values.items()})
        for reason in reasons_to_review(standing, month)
    ]
    if rates and abs(rates[-1].drift) > DRIFT:
        key = "reassess.ahead" if rates[-1].drift > 0 else "reassess.behind"
        found.append(say(key, percent=say.number(100 * abs(rates[-1].drift)), year=rates[0].year))
    return found
