"""Sentences on the sheet that may add a trip, change a weight or cancel a row. None passes unseen."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.matching import names_in
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import amount, counted, name_key
from hcr_desk.fishery.trips import LONG_TRIP_DAYS
from hcr_desk.returns.classify.totals import is_close
from hcr_desk.returns.locate.margins import Sentence, remarks_in
from hcr_desk.returns.model import Header, Inquiry, Row, State, Table, TripKey, TripRow, revised
from hcr_desk.returns.parse.scales import Scale
from hcr_desk.returns.parse.stage import Parsed
from hcr_desk.returns.vocabulary.prose import dates_and_figures, is_prose
from hcr_desk.returns.vocabulary.row_words import is_void
from hcr_desk.sheets.grid import Sheet, quoted
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.questions import Scope
from hcr_desk.sheets.total_labels import names_a_total

_MOST_SENTENCES = 2000  # each is compared with every row


@dataclass(frozen=True)
class _Said:
    """What a sentence holds."""

    sentence: Sentence
    vessels: set[str]
    days: list[date]
    weights_kg: list[float]

    def problem(self, code: Code, message: str) -> Problem:
        sheet, row = self.sentence.sheet, self.sentence.row
        return Problem(code, message, sheet.name, None if row is None else row + 1)


def weigh_sentences(
    rows: Sequence[Row], sentences: Sequence[Sentence], parsed: Parsed, inquiry: Inquiry
) -> Sequence[Row]:
    """The rows, with what the officer says that the sentences around and among them add or change."""
    counting = [row for row in rows if row.counts and row.catch_kg > 0]
    remarks = remarks_in(counting)
    if not counting or not (sentences or remarks):
        return rows
    reader = _Reader(counting, parsed)
    changes = [
        new
        for row, texts in remarks.items()
        for text in texts
        for new in _remark(row, reader.remark(row, text), inquiry)
    ]
    said = [reader.read(sentence) for sentence in sentences[:_MOST_SENTENCES]]
    further = {at: row for at, one in enumerate(said) if (row := _as_a_trip(one, counting))}
    for one in (one for at, one in enumerate(said) if at not in further):
        changes += _note(one, counting, inquiry)
    added = _further_trips(said[min(further)], list(further.values()), inquiry) if further else []
    return [*revised(rows, changes), *added]


class _Reader:
    """Finds in a text the file's vessels, dates near the file's, and numbers that could be weights."""

    def __init__(self, rows: Sequence[Row], parsed: Parsed) -> None:
        trips = [row for row in rows if isinstance(row, TripRow)]
        self._vessels = {name_key(name): name for name in {row.key.vessel for row in trips}}
        self._near, self._parsed = trips[len(trips) // 2].key.returned if trips else None, parsed
        self._table, self._total_kg = rows[0].table, sum(row.catch_kg for row in rows)
        self._least_kg, self._most_kg = min(row.catch_kg for row in rows) / 20, 3 * max(row.catch_kg for row in rows)

    def _weights(self, figures: Sequence[tuple[float, str]], table: Table) -> list[float]:
        scale: Scale = next(iter(self._parsed.scales[table].values()))
        weights = ((scale.kg(number, unit, "", ""), unit) for number, unit in figures if unit or scale.unit)
        return [
            kg
            for kg, unit in weights
            if self._least_kg * (1 if unit else 5) <= kg <= self._most_kg and not is_close(kg, self._total_kg)
        ]

    def read(self, sentence: Sentence) -> _Said:
        vessels = names_in(sentence.text, self._vessels)
        text = sentence.text
        for name in vessels:  # a name may hold a number or a month
            text = re.sub(re.escape(name), " ", text, flags=re.IGNORECASE)
        days, figures = dates_and_figures(text, self._parsed.conventions.order, self._near)
        if not vessels and len(days) < 2:
            figures = [(number, unit) for number, unit in figures if unit]  # such as a street number
        return _Said(sentence, vessels, days, self._weights(figures, self._table))

    def remark(self, row: Row, text: str) -> _Said:
        _, figures = dates_and_figures(text, self._parsed.conventions.order, self._near)
        return _Said(Sentence(row.table.sheet, row.index, text), set(), [], self._weights(figures, row.table))


def _as_a_trip(said: _Said, rows: Sequence[Row]) -> TripRow | None:
    """The trip in a sentence with a name, two dates and a weight, unless the table has it."""
    if len(said.days) != 2 or len(said.weights_kg) != 1 or len(said.vessels) > 1 or names_a_total(said.sentence.text):
        return None
    departed, returned = sorted(said.days)
    name = re.search(r"(?:\b[A-Z][\w'.-]* ?){2,4}", said.sentence.text)
    vessel = min(said.vessels, default=name[0].strip() if name else "")
    if not vessel or (returned - departed).days >= LONG_TRIP_DAYS or _rows_meant(said, rows):
        return None
    index = said.sentence.row or 0
    sheet = Sheet(said.sentence.sheet.name, [[]] * index + [[said.sentence.text]])
    table = Table(sheet, Header(index, index, ()), [index])
    return TripRow(table, index, said.weights_kg[0], key=TripKey(vessel, "", departed, returned))


def _rows_meant(said: _Said, rows: Sequence[Row]) -> list[TripRow]:
    """The rows that a sentence picks out: by vessel, and by a date or by the weight that it says is wrong."""
    own = [row for row in rows if isinstance(row, TripRow) and (not said.vessels or row.key.vessel in said.vessels)]
    by_weight = [row for row in own if any(is_close(kg, row.catch_kg) for kg in said.weights_kg)]
    by_day = [row for row in own if said.days and set(said.days) <= set(row.key.dates)]
    if len(said.days) == 2:
        return by_day
    return by_weight or by_day or (own if said.vessels and not said.days and len({row.key for row in own}) == 1 else [])


def _further_trips(first: _Said, trips: list[TripRow], inquiry: Inquiry) -> list[TripRow]:
    text, count = quoted(first.sentence.text), counted(len(trips), "trip")
    message = tr(
        "Outside the rows, the sheet gives {trips} in words, starting at {text}. What counts?", text=text, trips=count
    )
    readings = {"no": tr("Only the rows count"), "count": tr("The trips in the sentences count too")}
    answer = inquiry.choose("trips in words", first.problem(Code.ROWS_IN_DOUBT, message), readings)
    return trips if answer == "count" else []


def _remark(row: Row, said: _Said, inquiry: Inquiry) -> list[Row]:
    weights = [kg for kg in said.weights_kg if not is_close(kg, row.catch_kg)]
    return _ask(said, [row], weights, inquiry) if weights else []


def _note(said: _Said, rows: Sequence[Row], inquiry: Inquiry) -> list[Row]:
    text = said.sentence.text
    meant = _rows_meant(said, rows) if said.vessels or said.weights_kg else []
    weights = [kg for kg in said.weights_kg if not any(is_close(kg, row.catch_kg) for row in meant)]
    if names_a_total(text) and not said.days:
        return []
    if (weights and (said.vessels or said.days or meant)) or (
        said.vessels and (is_void(text) or (meant and said.days))
    ):
        return _ask(said, meant, weights, inquiry)
    if weights or is_prose(text) or (said.vessels and is_prose(text, least=2)):
        message = tr("The sheet says {text}. It is taken to change nothing.", text=quoted(text, 200))
        inquiry.warn(said.problem(Code.NOT_READ, message))
    return []


def _ask(said: _Said, meant: Sequence[Row], weights: Sequence[float], inquiry: Inquiry) -> list[Row]:
    outcomes = {"nothing": (tr("It changes nothing"), list[Row]())}
    outcomes |= {key: (words, rows) for key, words, rows in _outcomes(meant, weights)}
    message = tr("The sheet says {text}. What does it change?", text=quoted(said.sentence.text, 200))
    if len(outcomes) == 1:
        advice = tr("If a row must change, mend it; if a trip is missing, type it in.")
        message = f"{advice} {message}"
    place = "page" if said.sentence.row is None else f"row {said.sentence.row + 1}"
    topic = " ".join(filter(None, ("note in", said.sentence.sheet.name, place)))
    readings = {key: words for key, (words, _) in outcomes.items()}
    return outcomes[inquiry.choose(topic, said.problem(Code.ROWS_IN_DOUBT, message), readings, scope=Scope.ROW)][1]


def _outcomes(meant: Sequence[Row], weights: Sequence[float]) -> Iterator[tuple[str, str, list[Row]]]:
    """What a sentence may do to the one trip that it speaks of: a key, words, and the rows as they would be."""
    trips = [row for row in meant if isinstance(row, TripRow)]
    if len({row.key for row in trips}) != 1:
        return
    first, *others = trips
    trip = tr("{vessel}, back on {day}", vessel=first.key.vessel, day=day_name(first.key.returned))
    for kg in weights[:2]:
        values = {"trip": trip, "kg": amount(kg)}
        whole: list[Row] = [first.changed(catch_kg=kg, graded=()), *(row.ruled(State.ASIDE) for row in others)]
        yield f"is {kg:.0f}", tr("{trip}, weighs {kg} kg", **values), whole
        more, less = (first.changed(catch_kg=first.catch_kg + change, graded=()) for change in (kg, -kg))
        yield f"add {kg:.0f}", tr("{trip}, weighs {kg} kg more", **values), [more]
        if kg < first.catch_kg:
            yield f"less {kg:.0f}", tr("{trip}, weighs {kg} kg less", **values), [less]
    yield "leave", tr("{trip}, does not count", trip=trip), [row.ruled(State.ASIDE) for row in trips]
