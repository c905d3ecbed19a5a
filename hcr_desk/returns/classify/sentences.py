"""Sentences on the sheet that may add a trip, change a weight or cancel a row. None passes unseen."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from assessment_core.language import tr
from hcr_desk.fishery.matching import names_in
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import amount, counted, name_key
from hcr_desk.fishery.trips import LONG_TRIP_DAYS
from hcr_desk.fishery.weights import KG_PER_UNIT, PROCESSED_SHARE, Form, Unit
from hcr_desk.returns.classify.splits import by_heading
from hcr_desk.returns.classify.totals import is_close
from hcr_desk.returns.locate.margins import Sentence, remarks_in
from hcr_desk.returns.model import Header, Inquiry, MonthRow, Row, State, Table, TripKey, TripRow, figures_of, revised
from hcr_desk.returns.model.wording import FORM_WORDS
from hcr_desk.returns.parse.scales import Scale
from hcr_desk.returns.parse.stage import Parsed
from hcr_desk.returns.vocabulary.labels import forms_in, units_in
from hcr_desk.returns.vocabulary.prose import dates_and_figures, is_prose
from hcr_desk.returns.vocabulary.row_words import is_void
from hcr_desk.sheets.grid import Sheet, quoted
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.questions import Scope
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import mentions

_MOST_TRIPS = 5  # that a sentence may speak of, and are offered
_MOST_SENTENCES = 2000  # each is compared with every row


@dataclass(frozen=True)
class _Said:
    """What a sentence holds."""

    sentence: Sentence
    vessels: set[str]
    days: list[date]
    weights_kg: list[float]
    scale: Scale  # of the weights that it speaks of

    @property
    def rescalings(self) -> dict[Unit | Form, float]:
        """Each other unit or form that it names, with what that would multiply a catch by."""
        text, scale = self.sentence.text, self.scale
        units = units_in(re.sub(r"\d[\d.,]* ?[^\W\d]+", "", text)) - {scale.unit, Unit.TONNE} if scale.unit else set()
        forms = {Form.LIVE, Form.UNPEELED} if mentions(text, "form_hints") else forms_in(text)
        by_unit = {unit: KG_PER_UNIT[unit] / KG_PER_UNIT[scale.unit or unit] for unit in units}
        by_form = {form: PROCESSED_SHARE[form] / PROCESSED_SHARE[scale.form] for form in sorted(forms - {scale.form})}
        return {} if "per" in text.lower().split() else dict([*by_unit.items(), *by_form.items()])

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
    said = [reader.read(sentence) for sentence in _without_faulty_rows(sentences, rows)]
    for heading, under in list(by_heading(counting).groups.items())[1:]:
        changes += _heading(reader.remark(under[0], heading), under, inquiry)
    further = {at: row for at, one in enumerate(said) if (row := _as_a_trip(one, counting))}
    for one in (one for at, one in enumerate(said) if at not in further):
        changes += _note(one, counting, inquiry)
    added = _further_trips(said[min(further)], list(further.values()), inquiry) if further else []
    return [*revised(rows, changes), *added]


def _without_faulty_rows(sentences: Sequence[Sentence], rows: Sequence[Row]) -> list[Sentence]:
    """A trip's row with words for its weight is reported as a fault already."""
    faulty = {(row.sheet, row.index) for row in rows if row.problems and row.counts}
    return [one for one in sentences[:_MOST_SENTENCES] if (one.sheet.name, one.row) not in faulty]


class _Reader:
    """Finds in a text the file's vessels, dates near the file's, and numbers that could be weights."""

    def __init__(self, rows: Sequence[Row], parsed: Parsed) -> None:
        trips = [row for row in rows if isinstance(row, TripRow)]
        self._vessels = {name_key(name): name for name in {row.key.vessel for row in trips}}
        self._near, self._parsed = trips[len(trips) // 2].key.returned if trips else None, parsed
        self._table, self._total_kg = rows[0].table, sum(row.catch_kg for row in rows)
        self._least_kg, self._most_kg = min(row.catch_kg for row in rows) / 20, 3 * max(row.catch_kg for row in rows)

    def _scale(self, table: Table) -> Scale:
        return next(iter(self._parsed.scales[table].values()))

    def _weights(self, figures: Sequence[tuple[float, str]], table: Table) -> list[float]:
        scale = self._scale(table)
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
        return _Said(sentence, vessels, days, self._weights(figures, self._table), self._scale(self._table))

    def remark(self, row: Row, text: str) -> _Said:
        _, figures = dates_and_figures(text, self._parsed.conventions.order, self._near)
        return _Said(
            Sentence(row.table.sheet, row.index, text),
            set(),
            [],
            self._weights(figures, row.table),
            self._scale(row.table),
        )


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
    return by_weight or by_day or (own if said.vessels and not said.days else [])


def _further_trips(first: _Said, trips: list[TripRow], inquiry: Inquiry) -> list[TripRow]:
    text, count = quoted(first.sentence.text), counted(len(trips), "trip")
    message = tr(
        "Outside the rows, the sheet gives {trips} in words, starting at {text}. What counts?", text=text, trips=count
    )
    readings = {"no": tr("Only the rows count"), "count": tr("The trips in the sentences count too")}
    answer = inquiry.choose("trips in words", first.problem(Code.ROWS_IN_DOUBT, message), readings)
    return trips if answer == "count" else []


def _heading(said: _Said, rows: Sequence[Row], inquiry: Inquiry) -> list[Row]:
    """A heading that gives its own rows another unit or form than the table's."""
    if not said.rescalings:
        return []
    text = said.sentence.text
    readings = {way.value: tr("They are in {weight}", weight=_way_words(way)) for way in said.rescalings}
    readings["same"] = tr("They are weighed like the rest")
    problem = rows[0].problem(
        Code.MEANING_IN_DOUBT, tr("Rows stand under {text}. How are they weighed?", text=quoted(text))
    )
    answer = inquiry.habit(text, problem, readings, figures_of(rows))
    return [_rescaled(row, times) for way, times in said.rescalings.items() if way == answer for row in rows]


def _way_words(way: Unit | Form) -> str:
    return tr("{form} weight", form=FORM_WORDS[way]) if isinstance(way, Form) else way


def _rescaled(row: Row, times: float) -> Row:
    return _weighing(row, times * row.catch_kg).changed(graded=[(grade, times * kg) for grade, kg in row.graded])


def _weighing(row: Row, kg: float) -> Row:
    """The row with another catch. Its weights by grade no longer add up to that, so they are dropped."""
    if isinstance(row, MonthRow):
        share = row.entry.rate_catch_kg / row.entry.catch_kg
        row = row.changed(entry=replace(row.entry, catch_kg=kg, rate_catch_kg=share * kg))
    return row.changed(catch_kg=kg, graded=())


def _remark(row: Row, said: _Said, inquiry: Inquiry) -> list[Row]:
    weights = [kg for kg in said.weights_kg if not is_close(kg, row.catch_kg)]
    return _ask(said, [row], weights, inquiry) if weights or said.rescalings else []


def _note(said: _Said, rows: Sequence[Row], inquiry: Inquiry) -> list[Row]:
    text = said.sentence.text
    meant = _rows_meant(said, rows) if said.vessels or said.weights_kg else []
    weights = [kg for kg in said.weights_kg if not any(is_close(kg, row.catch_kg) for row in meant)]
    if names_a_total(text) and not said.days:
        return []
    if _may_change_a_trip(said, meant, weights):
        return _ask(said, meant, weights, inquiry)
    if weights or is_prose(text) or (said.vessels and is_prose(text, least=2)):
        message = tr("The sheet says {text}. It is taken to change nothing.", text=quoted(text, 200))
        inquiry.warn(said.problem(Code.NOT_READ, message))
    return []


def _may_change_a_trip(said: _Said, meant: Sequence[Row], weights: Sequence[float]) -> bool:
    if weights:
        return bool(said.vessels or said.days or meant)
    return bool(said.vessels and (is_void(said.sentence.text) or said.rescalings or (meant and said.days)))


def _ask(said: _Said, meant: Sequence[Row], weights: Sequence[float], inquiry: Inquiry) -> list[Row]:
    outcomes = {"nothing": (tr("It changes nothing"), list[Row]())}
    trips: dict[TripKey, list[TripRow]] = {}
    for row in (row for row in meant if isinstance(row, TripRow)):
        trips.setdefault(row.key, []).append(row)
    for own in list(trips.values())[:_MOST_TRIPS]:
        place = f" in row {own[0].index + 1}" if len(trips) > 1 else ""
        offered = _outcomes(own, weights, said.rescalings, in_full=len(trips) == 1)
        outcomes |= {key + place: (words, rows) for key, words, rows in offered}
    message = tr("The sheet says {text}. What does it change?", text=quoted(said.sentence.text, 200))
    if len(outcomes) == 1:
        advice = tr("If a row must change, mend it; if a trip is missing, type it in.")
        message = f"{advice} {message}"
    place = "page" if said.sentence.row is None else f"row {said.sentence.row + 1}"
    topic = " ".join(filter(None, ("note in", said.sentence.sheet.name, place)))
    readings = {key: words for key, (words, _) in outcomes.items()}
    problem = said.problem(Code.ROWS_IN_DOUBT, message)
    return outcomes[inquiry.choose(topic, problem, readings, figures_of(meant), Scope.ROW)][1]


def _outcomes(
    rows: Sequence[TripRow], weights: Sequence[float], rescalings: Mapping[Unit | Form, float], *, in_full: bool
) -> Iterator[tuple[str, str, list[Row]]]:
    """What a sentence may do to one trip: a key, words, and the trip's rows as they would be."""
    first, *others = rows
    trip = tr("{vessel}, back on {day}", vessel=first.key.vessel, day=day_name(first.key.returned))
    for kg in weights[:2]:
        values = {"trip": trip, "kg": amount(kg)}
        whole: list[Row] = [_weighing(first, kg), *(row.ruled(State.ASIDE) for row in others)]
        yield f"is {kg:.0f}", tr("{trip}, weighs {kg} kg", **values), whole
        more, less = (_weighing(first, first.catch_kg + change) for change in (kg, -kg))
        if in_full:
            yield f"add {kg:.0f}", tr("{trip}, weighs {kg} kg more", **values), [more]
        if in_full and kg < first.catch_kg:
            yield f"less {kg:.0f}", tr("{trip}, weighs {kg} kg less", **values), [less]
    for way, times in rescalings.items():
        yield (
            way.value,
            tr("{trip}, is in {weight}", trip=trip, weight=_way_words(way)),
            [_rescaled(r, times) for r in rows],
        )
    if in_full or not (weights or rescalings):
        yield "leave", tr("{trip}, does not count", trip=trip), [row.ruled(State.ASIDE) for row in rows]
