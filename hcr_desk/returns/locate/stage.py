"""Finds a file's tables, whatever their shape. Anything else that may be data becomes a problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from assessment_core.language import tr
from hcr_desk.fishery.names import counted
from hcr_desk.returns.locate import by_content, marks, months, packing, shorthand, vessels
from hcr_desk.returns.locate.crosstab import tables_of_crosstabs
from hcr_desk.returns.locate.cutting import find_tables, likeliest_table, rows_with
from hcr_desk.returns.locate.declaration import ASIDE_MARK, has_mark
from hcr_desk.returns.locate.forms import tables_of_forms
from hcr_desk.returns.locate.letters import table_of_a_letter
from hcr_desk.returns.locate.margins import Sentence, general_notes, margin_of, sentences_around
from hcr_desk.returns.locate.same_weights import drop_restated_catches
from hcr_desk.returns.locate.set_aside import without_sheets_set_aside
from hcr_desk.returns.locate.side_by_side import tables_side_by_side
from hcr_desk.returns.locate.trip_dates import supply_dates
from hcr_desk.returns.model import (
    DATE_ROLES,
    WEIGHTS,
    Brief,
    Chosen,
    ChosenBy,
    Draft,
    Inquiry,
    Observations,
    Role,
    Table,
    header_key,
)
from hcr_desk.returns.model.wording import ROLE_WORDS
from hcr_desk.sheets.dates import looks_like_date
from hcr_desk.sheets.grid import Sheet, cell_name
from hcr_desk.sheets.problems import Code, Problem

# Each recasts one way of laying out a table, and leaves any other table as it is. These run on every table found,
_RECASTS = (
    marks.spell_out_merges,
    marks.spell_out_dittos,
    by_content.find_dates,
    packing.take_sizes_as_grades,
    packing.unpack_boxes,
    vessels.take_vessels_across,
    by_content.find_days,
    by_content.find_catch,
    by_content.find_grades,
    packing.correct_catch,
    months.find_month_column,
    shorthand.join_out_and_in,
    supply_dates,
    packing.find_form_column,
)
# and these on the tables that then have every column that is needed.
_FINISHES = (
    by_content.say_what_was_inferred,
    marks.drop_figures_under_merges,
    shorthand.fill_down_dates,
    shorthand.swap_back_dates,
    shorthand.drop_captains,
    marks.spell_out_codes,
    marks.spell_out_comments,
    marks.spell_out_vessel_marks,
    months.supply_years,
    drop_restated_catches,
    marks.drop_struck_grades,
)


@dataclass(frozen=True)
class Located:
    tables: Sequence[Table]  # those that can be read: all of trips, or all of monthly totals
    found: Sequence[Table]  # those that cannot be read too
    margins: Mapping[str, Sequence[str]]  # by sheet: its name, and its text outside its tables
    sentences: Sequence[Sentence]  # that text again, row by row
    observations: Observations


def locate(sheets: Sequence[Sheet], brief: Brief) -> Located:
    inquiry = Inquiry(brief)
    chosen = {header_key(name): (role, ChosenBy.HABIT) for name, role in brief.habits.columns.items()}
    chosen |= {header_key(name): (role, ChosenBy.OFFICER) for name, role in brief.options.columns.items()}
    sheets = without_sheets_set_aside([sheet for sheet in sheets if not has_mark(sheet, ASIDE_MARK)], inquiry)
    found: list[Draft] = []
    margins = {}
    for sheet in sheets:
        tables, titles = _tables_of(sheet, chosen, inquiry)
        for table in tables:
            for recast in _RECASTS:
                recast(table, inquiry)
        found += tables
        margins[sheet.name] = margin_of(sheet, tables, titles)
    vessels.supply_vessels(found, inquiry)
    if all(table.lacks for table in found):
        found = _as_monthly_totals(found, sheets, chosen, inquiry)
    usable = _usable(found, inquiry)
    for table in usable:
        for finish in _FINISHES:
            finish(table, inquiry)
    _require_named_columns(found, inquiry)
    general = general_notes(sheets, usable)
    margins = {name: [*own, *general] for name, own in margins.items()}
    return Located(usable, found, margins, list(sentences_around(sheets, found, usable)), inquiry.observations())


def _tables_of(sheet: Sheet, chosen: Chosen, inquiry: Inquiry) -> tuple[list[Draft], list[int]]:
    """The sheet's tables, and the rows above them."""
    if sheet.strays:
        row, column = sheet.strays[0]
        cells, cell = counted(len(sheet.strays), "cell"), cell_name(row, column)
        message = tr("{cells} far to the right, such as {cell}: not read.", cells=cells, cell=cell)
        inquiry.warn(Problem(Code.NOT_READ, message, sheet.name, row + 1))
    tables, above = find_tables(sheet, chosen, inquiry.layout.header_row)
    if beside := tables_side_by_side(sheet, chosen):
        tables = beside
        inquiry.notes.append(tr("The tables that stand side by side are read one after another."))
    elif tables:
        _check_above(tables[0], above, inquiry)
    elif letter := table_of_a_letter(sheet, inquiry) if max(map(len, sheet.rows), default=0) < 3 else None:
        return [letter], [row for row in above if row not in letter.rows]
    elif above:
        tables = [likeliest_table(sheet, above, chosen)]
        above = tables[0].titles
    forms = tables_of_forms(sheet, chosen) if _hold_no_landings(tables) else []
    for form in forms:
        by_content.find_dates(form, Inquiry(inquiry.brief))  # it may turn out to be no form, so nothing is asked
        by_content.find_catch(form, inquiry)
    if forms and all(form.columns(*WEIGHTS, Role.BOXES) for form in forms):
        tables, above = forms, list(range(len(sheet.rows)))
        inquiry.notes.append(tr("Each form is read as one trip."))
    return tables, above


def _hold_no_landings(tables: Sequence[Table]) -> bool:
    are_undated = all(len(t.lacks) > 1 and not t.columns(*DATE_ROLES, Role.DATES, Role.MONTH) for t in tables)
    are_turned = all(table.lacks and any(column.dated for column in table.header.columns) for table in tables)
    return are_undated or are_turned or not any(table.has_figure(row) for table in tables for row in table.rows[:50])


def _as_monthly_totals(found: list[Draft], sheets: Sequence[Sheet], chosen: Chosen, inquiry: Inquiry) -> list[Draft]:
    """Where no table is whole, the months may run across the page, or stand in the titles."""
    if across := tables_of_crosstabs(sheets, chosen, inquiry):
        used = {address[0] for table in across for address in table.addresses(table.header.columns)}
        return [*across, *(table for table in found if table.sheet.name not in used)]
    for table in found:
        months.month_from_titles(table, inquiry)
    return found


def _usable(found: Sequence[Draft], inquiry: Inquiry) -> list[Draft]:
    """The whole tables of trips, or else those of monthly totals."""
    whole = [table for table in found if not table.lacks]
    other_questions = [one for one in inquiry.questions if one.problem.code is not Code.MISSING_COLUMN]
    if not whole:
        best = min(found, key=lambda table: (len(table.lacks), -len(table.rows)), default=None)
        if len(other_questions) == len(inquiry.questions):
            empty = Problem(Code.NO_DATA, tr("The file is empty."))
            inquiry.warn(best.problem(Code.MISSING_COLUMN, best.lacking()) if best else empty)
        return []
    # Beside tables that can be read, one that cannot is an error in its own rows only.
    inquiry.questions = other_questions
    model = max(whole, key=lambda table: (bool(table.rows) and not table.is_monthly, len(table.rows)))
    usable = [table for table in whole if table.is_monthly == model.is_monthly]
    for table in found:
        if table not in usable:
            _account_for(table, whole, model, inquiry)
    return usable


def _check_above(table: Table, above: list[int], inquiry: Inquiry) -> None:
    sheet, dates = table.sheet, table.columns(*DATE_ROLES, Role.MONTH)
    in_line = [
        row
        for row in above
        if dates and table.has_figure(row) and all(looks_like_date(sheet.cell(row, c.index)) for c in dates)
    ]
    if stray := in_line or rows_with(sheet, above, dates=2):
        rows = counted(len(stray), "row")
        message = tr("{rows} above the header may hold landings, and cannot be read there.", rows=rows)
        inquiry.warn(Problem(Code.UNREAD_TABLE if in_line else Code.NOT_READ, message, sheet.name, stray[0] + 1))


def _account_for(table: Table, whole: Sequence[Table], model: Table, inquiry: Inquiry) -> None:
    """Says why a table is not read. `model` is one that is."""
    sheet, rows = table.sheet, [table.header.last_row, *table.rows]
    is_nearly_whole = len(table.lacks) == 1 and table.is_monthly == model.is_monthly
    if not table.lacks:
        if table.rows:
            message = tr("This table of monthly totals is not counted, since the file holds the trips.")
            inquiry.warn(table.problem(Code.NOT_READ, message))
    elif found := rows_with(sheet, rows, dates=2) or (
        is_nearly_whole and rows_with(sheet, rows, dates=0 if model.is_monthly else 1)
    ):
        message = tr("{rows} here may be data, but cannot be read.", rows=counted(len(found), "row"))
        inquiry.warn(table.problem(Code.UNREAD_TABLE, f"{message} {table.lacking()}"))
    elif found := rows_with(sheet, rows, dates=0):
        count = counted(len(found), "row")
        message = tr("{rows} with figures here did not look like landings, and were not read.", rows=count)
        inquiry.warn(table.problem(Code.NOT_READ, message))
    elif sheet.name and not any(other.sheet is sheet for other in whole):
        inquiry.notes.append(tr("Sheet '{sheet}' holds no data.", sheet=sheet.name))


def _require_named_columns(found: Sequence[Table], inquiry: Inquiry) -> None:
    columns = [column for table in found for column in table.header.columns]
    used = {column.role for column in columns if column.label.chosen_by is ChosenBy.OFFICER}
    names = {header_key(column.name) for column in columns}
    for name, role in inquiry.options.columns.items():
        if role not in used and role is not Role.IGNORE and header_key(name) not in names:
            field = ROLE_WORDS[role]
            message = tr("No column is headed '{name}', which you gave as the {field}.", name=name, field=field)
            inquiry.warn(Problem(Code.MISSING_COLUMN, message))
