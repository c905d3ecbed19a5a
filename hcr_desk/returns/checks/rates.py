"""Compares a return's catch rate with the processor's history, and each trip's with the rest."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import median, median_high

from assessment_core.language import Later, tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import amount, counted
from hcr_desk.fishery.parameters import in_force
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.trips import Trip
from hcr_desk.fishery.weights import KG_PER_UNIT, Unit
from hcr_desk.sheets.problems import Code, Problem

HISTORY_MONTHS = 6
FAR = 1.7  # under the 2.2 of lb for kg, with room for a poor or a good month on top
FAR_FROM_TRIGGER = 5  # with no history, only a gross slip can be seen
_HEAVY, _LIGHT_KG = 8, 20
_LB = 1 / KG_PER_UNIT[Unit.LB]
_FAR_FROM_USUAL = Later(
    "The catch rate of {month} is {rate:,.1f} kg a day, far from this processor's usual {usual:,.1f}."
)
_FAR_FROM_THE_TRIGGER = Later(
    "The catch rate of {month} is {rate:,.1f} kg a day, far from the trigger of {usual:,.1f}."
)
_SLIPS = (
    (_LB, Later("It looks like lb given as kg, or live weight given as peeled.")),
    (1 / _LB, Later("It looks like kg given as lb.")),
    (1000, Later("It looks like kg given as tonnes.")),
    (0.001, Later("It looks like tonnes given as kg, or a misread decimal mark.")),
)


def odd_rates(rates: Mapping[Month, float], months: Sequence[Month], settings: Settings) -> Iterator[Problem]:
    """`rates` holds the processor's catch rates with the new return taken in; `months` are the ones to check."""
    dated = sorted(rates)
    for position, month in enumerate(dated):
        if month not in months:
            continue
        history = [rates[other] for other in dated[max(0, position - HISTORY_MONTHS) : position] if rates[other]]
        if history:
            usual, far, sentence = median(history), FAR, _FAR_FROM_USUAL
        else:
            usual = in_force(settings.parameters, month).rule.index_trigger
            far, sentence = FAR_FROM_TRIGGER, _FAR_FROM_THE_TRIGGER
        ratio = rates[month] / usual
        if not 1 / far <= ratio <= far:
            hint = next((f" {text}" for factor, text in _SLIPS if 0.75 < ratio / factor < 1.35), "")
            message = tr(sentence, month=month.name, rate=rates[month], usual=usual)
            yield Problem(Code.ODD_CATCH_RATE, message + hint)


def odd_weights(trips: Sequence[Trip], file: Sequence[Trip]) -> Iterator[Problem]:
    """Single trips far from the rest of their file: a slipped decimal mark, or a zero too many."""

    def rates(some: Sequence[Trip]) -> list[tuple[Trip, float]]:
        return [(trip, trip.catch_kg / trip.days) for trip in some if trip.departed and trip.catch_kg]

    caught = rates(trips)
    usual = median_high(rate for _, rate in (caught if len(trips) == len(file) else rates(file))) if caught else 0
    for trip, rate in caught:
        if rate > _HEAVY * usual or (trip.catch_kg < _LIGHT_KG and rate < usual / 100):
            message = tr(
                "{catch_kg} kg in {days} is far from this file's usual {usual:,.0f} kg a day.",
                catch_kg=amount(trip.catch_kg),
                days=counted(trip.days, "day"),
                usual=usual,
            )
            yield Problem(Code.ODD_WEIGHT, message, trip.sheet, trip.row)
