"""Says when the reference points need review, and why."""

from collections.abc import Iterator
from dataclasses import dataclass

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import ParameterSet, in_force
from hcr_desk.fishery.settings import LogKind
from hcr_desk.fishery.standing import Standing

REVIEW_YEARS = 5
_OUTSIDE_MONTHS = 6  # in a row
_TRIGGER_MONTHS, _FEWEST_MONTHS = 36, 12
_USUAL_UNDER_TRIGGER = 0.25  # the larger of the two countries' in the 2019 Table 6
_MARGIN = 0.25  # on top of the expected share
_FLEET_CHANGE = 0.2


@dataclass(frozen=True)
class Reason:
    """`key` names a sentence under [reassess] in the wording, and `values` fill it."""

    key: str
    values: dict[str, object]


def reasons_to_review(standing: Standing, month: Month) -> list[Reason]:
    """As things stood in that month."""
    entry = in_force(standing.settings.parameters, month)
    return [*_by_the_index(standing, entry, month), *_by_the_fleet(standing, entry, month), *_by_date(entry, month)]


def _by_the_index(standing: Standing, entry: ParameterSet, month: Month) -> Iterator[Reason]:
    start = entry.first_month or Month(1, 1)
    indices = [step.index for own, step in standing.steps.items() if start <= own <= month][-_TRIGGER_MONTHS:]
    expected, last = entry.adoption, indices[-_OUTSIDE_MONTHS:]
    if (
        expected
        and len(last) == _OUTSIDE_MONTHS
        and (max(last) < expected.index_low or min(last) > expected.index_high)
    ):
        yield Reason("outside", {"months": _OUTSIDE_MONTHS, "low": expected.index_low, "high": expected.index_high})
    under = sum(index < entry.rule.index_trigger for index in indices)
    share = expected.share_under_trigger if expected else _USUAL_UNDER_TRIGGER
    if len(indices) >= _FEWEST_MONTHS and under > (share + _MARGIN) * len(indices):
        yield Reason("under", {"under": under, "months": len(indices), "expected": round(share * len(indices))})


def _by_the_fleet(standing: Standing, entry: ParameterSet, month: Month) -> Iterator[Reason]:
    settings, start = standing.settings, entry.first_month or min(standing.tallies, default=month)
    then, now = (sum(vessel.is_active(own) for vessel in settings.vessels) for own in (start, month))
    if then and abs(now / then - 1) > _FLEET_CHANGE:
        yield Reason("fleet", {"then": then, "now": now})
    for logged in settings.log:
        if logged.kind is LogKind.GEAR and start <= Month.of(logged.day) <= month:
            yield Reason("gear", {"day": logged.day, "text": logged.text})


def _by_date(entry: ParameterSet, month: Month) -> Iterator[Reason]:
    if entry.first_month and month >= entry.first_month + 12 * REVIEW_YEARS:
        yield Reason("old", {"years": REVIEW_YEARS})
