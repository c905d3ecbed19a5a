"""Where something splits the rows, only some of them may be seabob landed here."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.fishery.names import name_key
from hcr_desk.returns.classify.splits import (
    EMPTY,
    Split,
    holds_notes,
    holds_sums,
    key_of,
    month_of,
    overlap,
    splits_often,
    tells_apart,
    vessels_of,
)
from hcr_desk.returns.model.columns import ChosenBy
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.inquiry import Choice, Inquiry
from hcr_desk.returns.model.options import HEADING, SHEET, Options, Role, Use
from hcr_desk.returns.model.rows import Claim, Row, State, TripRow, figures_of
from hcr_desk.returns.vocabulary.filters import said_about, uses_of
from hcr_desk.returns.vocabulary.labels import is_a_size
from hcr_desk.returns.vocabulary.row_words import (
    is_a_part,
    is_a_sum,
    is_code,
    is_figure,
    is_ordinary,
    is_other_species,
    is_seabob,
    is_void,
)
from hcr_desk.returns.vocabulary.titles import own_words, period_in
from hcr_desk.sheets.dates import is_mangled_grade
from hcr_desk.sheets.grid import quoted
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.words import mentions, tokens

_MOST_VALUES = 12  # more than this is no way of sorting rows
_MOST_CHOICES = 6
_MATCHED_BY_HAND = 4  # fields


class Sorter:
    """Sets aside the rows that do not count, and asks where the file does not say."""

    def __init__(self, context: Context, inquiry: Inquiry) -> None:
        self._context, self._inquiry = context, inquiry

    def sort(self, split: Split) -> None:
        layout = self._inquiry.layout
        uses = uses_of(layout, split.subject, list(split.groups))
        landed = [value for value, rows in split.groups.items() if any(row.claim is Claim.LANDING for row in rows)]
        open_ = [value for value in landed if value not in uses]
        if left := [value for value, use in uses.items() if use is Use.LEAVE]:
            self._set_aside(split, left)
            self._inquiry.notes.append(tr("{holds}: those rows are set aside, as you said.", holds=split.holds(left)))
        if split.role not in (None, Role.SPECIES, Role.PROCESSOR, Role.GRADE) or not open_:
            return
        if self._is_about_species(split, open_):
            return
        kept = replace(split, groups={value: rows for value, rows in split.groups.items() if value not in left})
        if self._is_in_doubt(kept, open_, is_filtered=Use.LEAVE in said_about(layout, split.subject).values()):
            self._ask(split, open_)

    def _set_aside(self, split: Split, values: Sequence[str]) -> None:
        for row in (row for value in values for row in split.groups[value]):
            row.state = State.ASIDE

    def _ask(self, split: Split, open_: list[str]) -> None:
        def choice(key: str, said: str, counts: Callable[[str], bool]) -> Choice:
            uses = {value: Use.COUNT if counts(value) else Use.LEAVE for value in open_}
            return Choice(key, said, Options(rows={split.subject: uses}))

        by_size = sorted(open_, key=lambda value: -len(split.groups[value]))
        choices = [choice("all", tr("They all count") if len(open_) > 1 else tr("These rows count"), lambda _: True)]
        if len(open_) < len(split.groups) or len(open_) == 1:
            choices.append(choice("none", tr("They are set aside"), lambda _: False))
        are_notes = mentions(split.subject, "remarks")  # nobody wants only the row with a remark
        for value in [v for v in by_size if v == EMPTY or not are_notes][:_MOST_CHOICES] if len(open_) > 1 else ():
            said = tr("Only the unmarked rows") if value == EMPTY else tr("Only {text}", text=quoted(value))
            choices.append(choice(f"only {value}", said, value.__eq__))
        for value in by_size[-_MOST_CHOICES:] if len(open_) > 2 or (are_notes and EMPTY not in open_) else ():
            said = tr("All but the unmarked rows") if value == EMPTY else tr("All but {text}", text=quoted(value))
            choices.append(choice(f"not {value}", said, value.__ne__))
        holds, sender = split.holds([v for v in open_ if v != EMPTY] or open_), self._context.sender
        if sender:
            message = tr("{holds}. Which rows are seabob landed at {processor}?", holds=holds, processor=sender)
        else:
            message = tr("{holds}. Which rows are seabob landed?", holds=holds)
        figures = figures_of(row for value in open_ for row in split.groups[value])
        topic = split.subject.strip("()") if not split.column else split.subject
        self._inquiry.ask(topic, split.problem(Code.ROWS_IN_DOUBT, message, by_size[-1]), choices, figures)

    def _is_about_species(self, split: Split, open_: list[str]) -> bool:
        """Deals with a column of species, in which seabob counts and the known others do not."""
        if not split.column or mentions(split.subject, "remarks", "parts"):
            return False
        seabob = [value for value in split.values if is_seabob(value)]
        others = [value for value in open_ if is_other_species(value, coded=any(map(is_code, seabob)))]
        if not seabob and split.role is not Role.SPECIES:
            return False
        is_graded = split.role is Role.GRADE
        unknown = [
            v for v in open_ if v not in seabob + others and not is_a_sum(v) and not (is_graded and is_a_size(v))
        ]
        if unknown == [EMPTY] and not others:
            return True
        if not seabob and len(split.values) == 1 and not others:
            message = tr("{holds}, which is taken to be seabob.", holds=split.holds(split.values))
            self._inquiry.warn(split.problem(Code.MIXED_ROWS, message, split.values[0]))
        elif not seabob:
            self._ask(split, open_)
        else:
            self._set_aside(split, others)
            if others:
                message = tr("{holds}. Those rows are set aside: only seabob counts.", holds=split.holds(others))
                self._inquiry.warn(split.problem(Code.MIXED_ROWS, message, others[0]))
            if unknown:
                self._ask(split, unknown)
        return True

    def _is_in_doubt(self, split: Split, open_: list[str], *, is_filtered: bool) -> bool:
        texts = [value for value in open_ if value != EMPTY and not is_a_sum(value)]
        vessels = {} if split.column else {value: vessels_of(rows) for value, rows in split.groups.items()}
        texts = [text for text in texts if not _names_its_vessel(text, vessels.get(text, set()))]
        if self._names_another_processor(split, texts):
            return True
        if split.column and not is_filtered:
            texts = [text for text in texts if not is_ordinary(text)]
        if mentions(split.subject, "remarks") or (split.column and holds_notes(split, texts)):
            return self._are_telling_remarks(split, texts)
        if is_filtered and any(_could_be_filtered(split, text) for text in texts):
            return True
        is_about_people = mentions(split.subject, "parts", "companies") or split.role is Role.PROCESSOR
        if not is_about_people and any(is_void(text) or self._speaks_of_fish(split, text) for text in texts):
            return True
        if not split.column:
            return self._are_unlike_places(split, texts)
        if split.role is Role.GRADE:
            return self._are_unknown_grades(split, texts)
        if split.role is Role.PROCESSOR and len(split.values) > 1 and self._context.sender:
            message = tr(
                "{holds}. Every row is counted for {processor}.",
                holds=split.holds(split.values),
                processor=self._context.sender,
            )
            self._inquiry.warn(split.problem(Code.MIXED_ROWS, message, split.values[0]))
        if is_about_people or mentions(split.subject, "particulars", "supplies", "queries"):
            return False
        texts = [text for text in texts if not is_figure(text) or (text in ("0", "1") and len(split.groups) <= 2)]
        if len(split.groups) < 2 or not texts or len(texts) > _MOST_VALUES:
            return False
        if all(mentions(text, "parts") or (is_a_size(text) and len(text) > 2) for text in texts) or tells_apart(split):
            return False
        return splits_often(split) or self._marks_trips(split, texts)

    def _marks_trips(self, split: Split, texts: list[str]) -> bool:
        """Of a column that marks whole trips or months, and splits few or none."""
        row = split.groups[texts[0]][0]
        matched = [column for column in row.table.header.columns if column.label.chosen_by is not ChosenBy.VOCABULARY]
        # The officer who matched a foreign table's columns has seen this one too.
        if isinstance(row, TripRow) and len({column.role for column in matched} - {Role.IGNORE}) < _MATCHED_BY_HAND:
            return True
        if isinstance(row, TripRow):
            message = tr("{holds}. Every row is counted.", holds=split.holds(texts))
            self._inquiry.warn(split.problem(Code.MIXED_ROWS, message, texts[0]))
        return False

    def _speaks_of_fish(self, split: Split, text: str) -> bool:
        if split.subject == HEADING and len(split.groups) == 1:
            # A letterhead may well say Fish.
            return is_other_species(text) and not mentions(text, "companies") and mentions(text, "headings", "members")
        return is_other_species(text)

    def _names_another_processor(self, split: Split, texts: list[str]) -> bool:
        sender = self._context.sender
        named = {text: self._context.processor_in(text) for text in texts}
        is_of_companies = split.role is Role.PROCESSOR or mentions(split.subject, "companies")
        if not sender or (split.column and not is_of_companies and not all(named.values())):
            return False
        if mentions(split.subject, "particulars") and not is_of_companies:
            return False
        is_among_others = is_of_companies and sender in named.values() and len(texts) > 1
        return is_among_others or bool(set(named.values()) - {"", sender})

    def _are_telling_remarks(self, split: Split, texts: list[str]) -> bool:
        if any(map(is_void, texts)) or any(is_other_species(text) and len(tokens(text)) <= 2 for text in texts):
            return True
        marked = [row for text in texts for row in split.groups[text]]
        if texts and len(marked) < len(split.groups.get(EMPTY, ())):
            if any(_gives_another_weight(text, split.groups[text]) for text in texts):
                return True
            message = tr("{holds}. A remark changes nothing: its row is counted.", holds=split.holds(texts))
            self._inquiry.warn(split.problem(Code.ASSUMED, message, texts[0]))
        return False

    def _are_unknown_grades(self, split: Split, texts: list[str]) -> bool:
        unknown = [text for text in texts if not (is_a_size(text) or is_figure(text) or is_mangled_grade(text))]
        unknown = [text for text in unknown if not holds_sums(split, text)]
        assert split.column
        if not unknown or split.column.label.chosen_by is ChosenBy.OFFICER:
            return False
        if len(split.values) > 1 and (len(unknown) < len(texts) or not mentions(split.subject, "sizes")):
            return True
        message = tr("{holds}, read as grades of seabob.", holds=split.holds(unknown))
        self._inquiry.warn(split.problem(Code.ASSUMED, message, unknown[0]))
        return False

    def _are_unlike_places(self, split: Split, texts: list[str]) -> bool:
        """Of sheets and headings. They are harmless where they divide the landings by time, place, grade or plant."""
        if len(split.groups) < 2:
            return False
        known = [text for text in texts if self._context.processor_in(text) or is_a_part(text)]
        unknown = [text for text in texts if text not in known]
        if not unknown:
            return False
        if overlap(split, key_of) and (split.subject == SHEET or len({own_words(text) for text in texts}) > 1):
            return True
        kinds = {own_words(text) if text != EMPTY else () for text in split.groups}
        if split.subject == SHEET:
            return any(map(own_words, unknown)) and len(kinds) > 1 and overlap(split, month_of)
        # The title above a sheet's first rows sets them apart only from rows of the same months.
        titles = {own[0].sheet: value for value, own in reversed(split.groups.items())}.values()
        if any(own_words(text) for text in unknown if text not in titles):
            return len(kinds) > 1
        return len(titles) > 1 and any(map(own_words, unknown)) and len(kinds) > 1 and overlap(split, month_of)


def _gives_another_weight(text: str, rows: Sequence[Row]) -> bool:
    """Such as 'reweighed 5975'."""
    numbers = [
        float(re.sub(r"\D", "", number)) for number in re.findall(r"(?<![\d/-])\d{1,3}[,.]?\d{3}(?![\d/-])", text)
    ]
    is_of_weight = not mentions(text, "supplies", "other_species", "not_weights") and not period_in([text]).month
    return is_of_weight and any(
        0.3 * row.catch_kg < n < 3 * row.catch_kg and n != row.catch_kg for n in numbers for row in rows
    )


def _could_be_filtered(split: Split, text: str) -> bool:
    """Of a new value where others are set aside."""
    if not split.column:
        return bool(own_words(text))
    return not (is_a_size(text) if split.role is Role.GRADE else is_figure(text))


def _names_its_vessel(text: str, vessels: set[str]) -> bool:
    return len(vessels) == 1 and name_key(next(iter(vessels))) in name_key(text)
