"""Whether the sheets, headings or words that split a file's rows may mean that some do not count."""

import re

from assessment_core.language import tr
from hcr_desk.fishery.matching import names_in
from hcr_desk.fishery.names import name_key
from hcr_desk.returns.classify import splits
from hcr_desk.returns.classify.splits import EMPTY, Split, key_of, month_of, overlap
from hcr_desk.returns.locate.set_aside import said_about
from hcr_desk.returns.model import HEADING, SHEET, ChosenBy, Context, Inquiry, Role, Use
from hcr_desk.returns.vocabulary.labels import is_a_size
from hcr_desk.returns.vocabulary.row_words import is_a_part, is_a_sum, is_figure, is_ordinary, is_other_species, is_void
from hcr_desk.returns.vocabulary.titles import own_words
from hcr_desk.sheets.dates import is_mangled_grade
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.words import mentions, tokens

_MOST_VALUES = 12  # more than this is no way of sorting rows
_MATCHED_BY_HAND = 4  # fields


def is_in_doubt(split: Split, unsaid: list[str], inquiry: Inquiry) -> bool:
    """`unsaid` are the values that the officer has said nothing about. A slighter doubt becomes a warning."""
    texts = [
        value for value in unsaid if value != EMPTY and not is_a_sum(value) and not _names_its_vessel(split, value)
    ]
    if _names_another_processor(split, texts, inquiry.context):
        return True
    is_filtered = Use.LEAVE in said_about(inquiry.layout, split.subject).values()
    if split.column and not is_filtered:
        texts = [text for text in texts if not is_ordinary(text)]
    if mentions(split.subject, "remarks") or splits.holds_notes(split, texts):
        return _are_telling_remarks(split, texts, inquiry)
    if any((is_filtered and _could_be_filtered(split, text)) or _is_no_landing(split, text) for text in texts):
        return True
    if not split.column:
        return _are_unlike_places(split, texts, inquiry.context)
    if split.role is Role.GRADE:
        return _are_unknown_grades(split, texts, inquiry)
    return _are_telling_marks(split, texts, inquiry)


def _names_its_vessel(split: Split, value: str) -> bool:
    """Whether a tab or a heading names the one vessel whose rows it holds."""
    vessels = set() if split.column else splits.vessels_of(split.groups[value])
    return len(vessels) == 1 and bool(names_in(value, {name_key(name): name for name in vessels}, shortest=1))


def _names_another_processor(split: Split, texts: list[str], context: Context) -> bool:
    named = {context.processor_in(text) for text in texts}
    is_of_companies = split.role is Role.PROCESSOR or mentions(split.subject, "companies")
    is_of_something_else = (split.column and "" in named) or mentions(split.subject, "particulars", "sizes")
    if not context.sender or (is_of_something_else and not is_of_companies):
        return False
    is_among_others = is_of_companies and context.sender in named and len(texts) > 1
    return is_among_others or bool(named - {"", context.sender})


def _could_be_filtered(split: Split, text: str) -> bool:
    """Whether a new value is of a kind with those that the officer has set aside."""
    if not split.column:
        return bool(own_words(text))
    return not (is_a_size(text) if split.role is Role.GRADE else is_figure(text))


def _is_about_people(split: Split) -> bool:
    return mentions(split.subject, "parts", "companies", "captains") or split.role is Role.PROCESSOR


def _is_no_landing(split: Split, text: str) -> bool:
    """Whether the words cancel their rows, or name another species."""
    is_fish = is_other_species(text)
    if is_fish and split.subject == HEADING and len(split.groups) == 1:  # a letterhead may well say Fish
        is_fish = not mentions(text, "companies") and mentions(text, "headings", "members")
    return (is_fish or is_void(text)) and not _is_about_people(split)


def _are_telling_remarks(split: Split, texts: list[str], inquiry: Inquiry) -> bool:
    if any(map(is_void, texts)) or any(is_other_species(text) and len(tokens(text)) <= 2 for text in texts):
        return True
    if texts and sum(len(split.groups[text]) for text in texts) < len(split.groups.get(EMPTY, ())):
        message = tr("{holds}. A remark changes nothing: its row is counted.", holds=split.holds(texts))
        inquiry.warn(split.problem(Code.ASSUMED, message, texts[0]))
    return False


def _are_unlike_places(split: Split, texts: list[str], context: Context) -> bool:
    """Sheets and headings are harmless where they divide the landings by time, place, grade or plant."""
    unknown = [text for text in texts if not (context.processor_in(text) or is_a_part(text))]
    if len(split.groups) < 2 or not unknown:
        return False
    if overlap(split, key_of) and (split.subject == SHEET or len(set(map(own_words, texts))) > 1):
        return True
    worded = set(filter(own_words, unknown))
    if not worded or len({own_words(text) if text != EMPTY else () for text in split.groups}) < 2:
        return False
    # A tab, or the title above a sheet's first rows, sets them apart only from rows of the same months.
    titles = set({own[0].sheet: value for value, own in reversed(split.groups.items())}.values())
    is_letterhead = split.subject == HEADING and list(split.groups) == [*worded, EMPTY]  # on the first page only
    return not worded <= titles or (len(titles) > 1 and not is_letterhead and overlap(split, month_of))


def _are_unknown_grades(split: Split, texts: list[str], inquiry: Inquiry) -> bool:
    unknown = [text for text in texts if not (is_a_size(text) or is_figure(text) or is_mangled_grade(text))]
    unknown = [text for text in unknown if not splits.holds_sums(split, text)]
    if not unknown or (split.column and split.column.label.chosen_by is ChosenBy.OFFICER):
        return False
    if len(split.values) > 1 and (len(unknown) < len(texts) or not mentions(split.subject, "sizes")):
        return True
    message = tr("{holds}, read as grades of seabob.", holds=split.holds(unknown))
    inquiry.warn(split.problem(Code.ASSUMED, message, unknown[0]))
    return False


def _are_telling_marks(split: Split, texts: list[str], inquiry: Inquiry) -> bool:
    """Whether an unknown column sorts the rows into a few kinds, which are no people, places or sizes."""
    if split.role is Role.PROCESSOR and len(split.values) > 1 and (sender := inquiry.context.sender):
        message = tr(
            "{holds}. Every row is counted for {processor}.", holds=split.holds(split.values), processor=sender
        )
        inquiry.warn(split.problem(Code.MIXED_ROWS, message, split.values[0]))
    if (
        _is_about_people(split)
        or mentions(split.subject, "particulars", "supplies", "queries")
        or len(split.groups) < 2
    ):
        return False
    texts = [text for text in texts if not is_figure(text) or (text in ("0", "1") and len(split.groups) == 2)]
    if (
        len(texts) > _MOST_VALUES
        or all(map(_is_a_part_or_size, texts))
        or _are_people(texts)
        or splits.tells_apart(split)
    ):
        return False
    return splits.splits_often(split) or _marks_trips(split, texts, inquiry)


def _are_people(texts: list[str]) -> bool:
    """Whether they are names such as 'L. Fraser', or the initials of several clerks."""
    are_initials = len(texts) > 2 and all(re.fullmatch(r"([^\W\d]\.?){2}", text) for text in texts)
    return are_initials or all(re.fullmatch(r"([A-Z][a-z]{0,3}\. ?)+[^\W\d][\w' -]+", text) for text in texts)


def _is_a_part_or_size(text: str) -> bool:
    return mentions(text, "parts") or (is_a_size(text) and len(text) > 2)


def _marks_trips(split: Split, texts: list[str], inquiry: Inquiry) -> bool:
    """Whether to ask about a column that marks whole trips or months, and splits few or none."""
    table = split.groups[texts[0]][0].table
    if table.is_monthly:
        return False
    matched = {column.role for column in table.header.columns if column.label.chosen_by is not ChosenBy.VOCABULARY}
    if len(matched - {Role.IGNORE}) < _MATCHED_BY_HAND:
        return True
    # The officer who matched a foreign table's columns has seen this one too.
    inquiry.warn(
        split.problem(Code.MIXED_ROWS, tr("{holds}. Every row is counted.", holds=split.holds(texts)), texts[0])
    )
    return False
