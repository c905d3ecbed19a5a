"""Where something splits the rows, only some of them may be seabob landed here."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.returns.classify.row_doubts import is_in_doubt
from hcr_desk.returns.classify.splits import (
    EMPTY,
    MARKING_ROLES,
    Split,
    by_column,
    by_heading,
    by_sheet,
    marking_columns,
)
from hcr_desk.returns.locate.set_aside import reconsider, uses_of
from hcr_desk.returns.model import HEADING, Inquiry, Options, Role, Row, State, Use, figures_of, header_key, revised
from hcr_desk.returns.vocabulary.labels import is_a_size
from hcr_desk.returns.vocabulary.row_words import is_a_sum, is_code, is_other_species, is_seabob
from hcr_desk.sheets.grid import quoted
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.questions import Choice
from hcr_desk.sheets.words import mentions

_MOST_CHOICES = 6


def set_aside_other_rows(rows: Sequence[Row], inquiry: Inquiry) -> list[Row]:
    """By sheet, by heading, then by each column of words. Each split is of the rows that still count."""
    for split_of in (by_sheet, by_heading):
        rows = revised(rows, _set_aside(split_of(rows), inquiry))
    for column in marking_columns(rows, set(map(header_key, inquiry.layout.rows))):
        rows = revised(rows, _set_aside(by_column(rows, column), inquiry))
    return [row for row in rows if row.state is State.ASIDE]


def _set_aside(split: Split, inquiry: Inquiry) -> list[Row]:
    uses = uses_of(inquiry.layout, split.subject, list(split.groups))
    left = [value for value, use in uses.items() if use is Use.LEAVE]
    kept = replace(split, groups={value: rows for value, rows in split.groups.items() if value not in left})
    if left:
        inquiry.notes.append(tr("{holds}: those rows are set aside, as you said.", holds=split.holds(left)))
    for value in left if split.subject == HEADING else ():
        place = split.problem(Code.ROWS_IN_DOUBT, "", value)
        reconsider(HEADING, value, split.cells([value]), split.cells(list(kept.groups)), place, inquiry)
    unsaid = [value for value in split.landed if value not in uses]
    if unsaid and split.role in MARKING_ROLES:
        others = _other_species(split, unsaid, inquiry) if _is_of_species(split) else None
        if others is None and is_in_doubt(kept, unsaid, inquiry):
            _ask(split, unsaid, inquiry)
        left += others or []
    return [row.ruled(State.ASIDE) for value in left for row in split.groups[value]]


def _is_of_species(split: Split) -> bool:
    if not split.column or mentions(split.subject, "remarks", "parts"):
        return False
    return split.role is Role.SPECIES or any(map(is_seabob, split.values))


def _other_species(split: Split, unsaid: list[str], inquiry: Inquiry) -> list[str]:
    """The values to set aside: beside seabob, the other known species. Unknown ones are asked about."""
    seabob = list(filter(is_seabob, split.values))
    others = [value for value in unsaid if is_other_species(value, coded=any(map(is_code, seabob)))]
    known = {
        *seabob,
        *others,
        *filter(is_a_sum, unsaid),
        *filter(is_a_size, unsaid if split.role is Role.GRADE else ()),
    }
    unknown = [value for value in unsaid if value not in known]
    if unknown == [EMPTY] and not others:
        return []
    if not seabob:
        if len(split.values) == 1 and not others:
            message = tr("{holds}, which is taken to be seabob.", holds=split.holds(split.values))
            inquiry.warn(split.problem(Code.MIXED_ROWS, message, split.values[0]))
        else:
            _ask(split, unsaid, inquiry)
        return []
    if others:
        message = tr("{holds}. Those rows are set aside: only seabob counts.", holds=split.holds(others))
        inquiry.warn(split.problem(Code.MIXED_ROWS, message, others[0]))
    if unknown:
        _ask(split, unknown, inquiry)
    return others


def _ask(split: Split, values: list[str], inquiry: Inquiry) -> None:
    holds, sender = split.holds([value for value in values if value != EMPTY] or values), inquiry.context.sender
    if sender:
        message = tr("{holds}. Which rows are seabob landed at {processor}?", holds=holds, processor=sender)
    else:
        message = tr("{holds}. Which rows are seabob landed?", holds=holds)
    by_size = sorted(values, key=lambda value: -len(split.groups[value]))
    figures = figures_of(row for value in values for row in split.groups[value])
    topic = split.subject if split.column else split.subject.strip("()")
    problem = split.problem(Code.ROWS_IN_DOUBT, message, by_size[-1])
    inquiry.ask(topic, problem, _choices(split, values, by_size), figures)


def _choices(split: Split, values: list[str], by_size: list[str]) -> list[Choice[Options]]:
    def choice(key: str, said: str, counts: Callable[[str], bool]) -> Choice[Options]:
        uses = {value: Use.COUNT if counts(value) else Use.LEAVE for value in values}
        return Choice(key, said, Options(rows={split.subject: uses}))

    choices = [choice("all", tr("They all count") if len(values) > 1 else tr("These rows count"), lambda _: True)]
    if len(values) < len(split.groups) or len(values) == 1:
        choices.append(choice("none", tr("They are set aside"), lambda _: False))
    are_notes = mentions(split.subject, "remarks")  # nobody wants only the row with a remark
    for value in [v for v in by_size if v == EMPTY or not are_notes][:_MOST_CHOICES] if len(values) > 1 else ():
        said = tr("Only the unmarked rows") if value == EMPTY else tr("Only {text}", text=quoted(value))
        choices.append(choice(f"only {value}", said, value.__eq__))
    for value in by_size[-_MOST_CHOICES:] if len(values) > 2 or (are_notes and EMPTY not in values) else ():
        said = tr("All but the unmarked rows") if value == EMPTY else tr("All but {text}", text=quoted(value))
        choices.append(choice(f"not {value}", said, value.__ne__))
    return choices
