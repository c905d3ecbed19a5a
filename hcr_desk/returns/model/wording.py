"""The reader's words for what is stored, matched and remembered in English."""

import re

from assessment_core.language import Later, tr
from hcr_desk.fishery.weights import Form
from hcr_desk.returns.model.options import Role
from hcr_desk.sheets.notation import DecimalMark

# The names of columns that we add to a table. Answers are remembered under their English.
COMMENTS, VESSEL_MARKS = Later("Cell comments"), Later("Mark beside the name")

ROLE_WORDS = {
    Role.VESSEL: Later("field::vessel"),
    Role.TRIP: Later("field::trip"),
    Role.DEPARTURE: Later("field::departure"),
    Role.RETURN: Later("field::return"),
    Role.DATES: Later("field::dates"),
    Role.DAY: Later("field::day"),
    Role.DEPARTURE_MONTH: Later("field::departure-month"),
    Role.DEPARTURE_YEAR: Later("field::departure-year"),
    Role.RETURN_MONTH: Later("field::return-month"),
    Role.RETURN_YEAR: Later("field::return-year"),
    Role.CATCH: Later("field::catch"),
    Role.CORRECTED_CATCH: Later("field::corrected-catch"),
    Role.DEDUCTION: Later("field::deduction"),
    Role.BOXES: Later("field::boxes"),
    Role.BOX_WEIGHT: Later("field::box-weight"),
    Role.GRADE: Later("field::grade"),
    Role.GRADE_WEIGHT: Later("field::grade-weight"),
    Role.YEAR: Later("field::year"),
    Role.MONTH: Later("field::month"),
    Role.EFFORT: Later("field::effort"),
    Role.TRIPS: Later("field::trips"),
    Role.RATE_CATCH: Later("field::rate-catch"),
    Role.UNIT: Later("field::unit"),
    Role.FORM: Later("field::form"),
    Role.SPECIES: Later("field::species"),
    Role.PROCESSOR: Later("field::processor"),
    Role.IGNORE: Later("field::ignore"),
}
FORM_WORDS = {
    Form.PROCESSED: Later("weight::processed"),
    Form.UNPEELED: Later("weight::unpeeled"),
    Form.LIVE: Later("weight::live"),
}
MARK_WORDS = {DecimalMark.POINT: Later("decimal::point"), DecimalMark.COMMA: Later("decimal::comma")}

_TOPICS = (
    Later("topic::catch across"), Later("topic::colours"), Later("topic::day or year"), Later("topic::effort across"),
    Later("topic::measure"), Later("topic::repeated days"), Later("topic::repeated weights"),
    Later("topic::running totals"), Later("topic::stated month"), Later("topic::struck"), Later("topic::thousands"),
    Later("topic::title or tab"), Later("topic::trip totals"), Later("topic::two returns"), Later("topic::unit shown"),
    Later("topic::vessel"), Later("topic::running weights"),
)  # fmt: skip
_TOPICS_WITH_BLANKS = {
    r"row (?P<name>.+)": Later("topic::row {name}"),
    r"vessel (?P<name>.+)": Later("topic::vessel {name}"),
    r"year (?P<year>\d+) or (?P<other>\d+)": Later("topic::year {year} or {other}"),
    r"(?P<unit>kg|lb|t) or (?P<other>kg|lb|t)": Later("topic::{unit} or {other}"),
    r"total in row (?P<row>\d+)": Later("topic::total in row {row}"),
    r"total in sheet (?P<sheet>.+), row (?P<row>\d+)": Later("topic::total in sheet {sheet}, row {row}"),
}
_ANSWERS = (
    Later("answer::above"), Later("answer::all"), Later("answer::both"), Later("answer::column"),
    Later("answer::count"), Later("answer::day"), Later("answer::days"), Later("answer::departure"),
    Later("answer::each"), Later("answer::format"), Later("answer::landing"), Later("answer::leave"),
    Later("answer::month"), Later("answer::no"), Later("answer::once"), Later("answer::one"), Later("answer::own"),
    Later("answer::part"), Later("answer::return"), Later("answer::rows"), Later("answer::tab"),
    Later("answer::title"), Later("answer::total"), Later("answer::trip"), Later("answer::two"),
    Later("answer::weights"), Later("answer::year"), Later("answer::yes"), Later("answer::sum"),
    Later("answer::same"), Later("answer::live"), Later("answer::unpeeled"), Later("answer::processed"),
)  # fmt: skip


def header_words(name: str) -> str:
    """A header stays as it is in the file, but for what we added to it."""
    for added in (COMMENTS, VESSEL_MARKS):
        if name == added.message:
            return tr(added)
    return re.sub(r"\(column ([A-Z]+|\d+)\)$", lambda found: tr("(column {letter})", letter=found[1]), name)


def topic_words(topic: str) -> str:
    if (known := Later(f"topic::{topic}")) in _TOPICS:
        return tr(known)
    for pattern, words in _TOPICS_WITH_BLANKS.items():
        if found := re.fullmatch(pattern, topic):
            return tr(words, **found.groupdict())
    return header_words(topic)


def answer_words(answer: str) -> str:
    return tr(known) if (known := Later(f"answer::{answer}")) in _ANSWERS else answer
