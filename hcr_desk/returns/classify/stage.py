"""Decides what each column and each row is, and asks where the file does not show it."""

from collections.abc import Sequence
from dataclasses import dataclass

from assessment_core.language import tr
from assessment_core.progress import Progress, Report
from hcr_desk.fishery.names import listed
from hcr_desk.returns.classify.chosen_weights import ask_again_about_weights
from hcr_desk.returns.classify.columns import ask_about_columns
from hcr_desk.returns.classify.credit import credit_processors
from hcr_desk.returns.classify.month_rows import MonthRows
from hcr_desk.returns.classify.row_marks import (
    respell_vessels,
    set_aside_furniture,
    set_aside_struck_rows,
    warn_of_hidden,
)
from hcr_desk.returns.classify.sentences import weigh_sentences
from hcr_desk.returns.classify.sorting import set_aside_other_rows
from hcr_desk.returns.classify.totals import mark_totals
from hcr_desk.returns.classify.trip_rows import TripRows
from hcr_desk.returns.classify.weights import ask_about_weights
from hcr_desk.returns.locate.stage import Located
from hcr_desk.returns.model import Brief, Inquiry, Observations, Row, revised, under_rules
from hcr_desk.returns.parse.stage import Parsed
from hcr_desk.sheets.grid import text_of

_TELL_EVERY = 5000  # rows
_RULES = (respell_vessels, set_aside_struck_rows, set_aside_other_rows, credit_processors)


@dataclass(frozen=True)
class Classified:
    rows: Sequence[Row]
    note_rows: Sequence[tuple[str, int]]  # rows of words among the landings, by sheet and row from 1
    observations: Observations


def classify_columns(located: Located, brief: Brief) -> Observations:
    """The doubts that come before parsing, which must know the columns of dates and weights."""
    inquiry = Inquiry(brief)
    for table in located.tables:
        ask_about_columns(table, inquiry)
    return inquiry.observations()


def classify_rows(located: Located, parsed: Parsed, brief: Brief, progress: Report) -> Classified:
    inquiry, decimal = Inquiry(brief), parsed.conventions.decimal
    read: list[Row] = []
    note_rows = []
    for table in parsed.scales:
        ask_about_weights(table, decimal, inquiry)
        warn_of_hidden(table, inquiry)
        reader = (MonthRows if table.is_monthly else TripRows)(table, parsed, inquiry)
        for row in reader.rows():
            read.append(row)
            if len(read) % _TELL_EVERY == 0:
                progress(Progress(tr("Read {count:,} rows", count=len(read))))
        note_rows += reader.note_rows
    ask_again_about_weights(list(parsed.scales), decimal, inquiry)
    if unused := [text_of(c.shown) for table in parsed.scales for c in table.columns(None) if not c.is_unnamed]:
        inquiry.notes.append(tr("Columns not used: {names}.", names=listed(dict.fromkeys(unused))))
    rows = under_rules(read, _RULES, inquiry)
    rows = revised(rows, mark_totals(rows, decimal, inquiry))
    rows = revised(rows, set_aside_furniture(rows, inquiry))
    rows = weigh_sentences(rows, located.sentences, parsed, inquiry)
    return Classified(rows, note_rows, inquiry.observations())
