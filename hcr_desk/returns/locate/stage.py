"""Finds a file's tables, whatever their shape, and recasts them as plain rows."""

from collections.abc import Sequence
from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.fishery.names import counted
from hcr_desk.returns.locate.crosstab import tables_of_crosstabs
from hcr_desk.returns.locate.cutting import find_tables, likeliest_table, rows_with
from hcr_desk.returns.locate.declaration import ASIDE_MARK, has_mark
from hcr_desk.returns.locate.forms import tables_of_forms
from hcr_desk.returns.locate.marks import spell_out_comments, spell_out_dittos, spell_out_merges, spell_out_vessel_marks
from hcr_desk.returns.locate.months import find_month_column, month_from_titles, supply_years
from hcr_desk.returns.locate.packing import supply_catch, take_sizes_as_grades
from hcr_desk.returns.locate.side_by_side import tables_side_by_side
from hcr_desk.returns.locate.trip_dates import supply_dates
from hcr_desk.returns.locate.vessels import supply_vessels, take_vessels_across
from hcr_desk.returns.model.columns import Chosen, header_key
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.inquiry import Inquiry
from hcr_desk.returns.model.options import SHEET, Options, Role, Use
from hcr_desk.returns.model.tables import DATE_ROLES, Kind, Table
from hcr_desk.returns.vocabulary.filters import uses_of
from hcr_desk.returns.vocabulary.labels import forms_in
from hcr_desk.sheets.dates import looks_like_date
from hcr_desk.sheets.grid import Sheet, cell_name
from hcr_desk.sheets.problems import Code, Problem


class Finder:
    def __init__(self, chosen: Chosen, options: Options, context: Context, inquiry: Inquiry) -> None:
        self._chosen, self._options, self._context, self._inquiry = chosen, options, context, inquiry
        self.found: list[Table] = []  # those that cannot be read too
        self.notes: dict[str, list[str]] = {}  # each sheet's text outside its tables

    def usable_tables(self, sheets: Sequence[Sheet]) -> list[Table]:
        """Whatever else may be data becomes a problem."""
        sheets = [sheet for sheet in sheets if not has_mark(sheet, ASIDE_MARK)]
        uses = uses_of(self._inquiry.layout, SHEET, [sheet.name for sheet in sheets])
        left = [name for name, use in uses.items() if use is Use.LEAVE]
        sheets = [sheet for sheet in sheets if sheet.name not in left]
        self._inquiry.notes += [tr("Sheet '{sheet}' is set aside, as you said.", sheet=name) for name in left]
        for sheet in sheets:
            self.found += self._tables_of(sheet)
        supply_vessels(self.found, self._context, self._inquiry)
        if not self._whole():
            self._try_monthly_shapes(sheets)
        whole = self._whole()
        if not whole:
            best = min(self.found, key=lambda table: (len(table.lacks), -len(table.rows)), default=None)
            if not any(question.problem.code is Code.MISSING_COLUMN for question in self._inquiry.questions.values()):
                empty = Problem(Code.NO_DATA, tr("The file is empty."))
                self._inquiry.warn(best.problem(Code.MISSING_COLUMN, best.lacking()) if best else empty)
            return []
        # Beside tables that can be read, one that cannot is an error in its own rows only.
        for topic, question in list(self._inquiry.questions.items()):
            if question.problem.code is Code.MISSING_COLUMN:
                del self._inquiry.questions[topic]
        kind = Kind.TRIPS if any(table.kind is Kind.TRIPS and table.rows for table in whole) else None
        kind = kind or max(whole, key=lambda table: len(table.rows)).kind
        for table in self.found:
            if table.lacks or table.kind is not kind:
                self._account_for(table, kind)
        usable = [table for table in whole if table.kind is kind]
        for table in usable:
            spell_out_comments(table)
            spell_out_vessel_marks(table)
            supply_years(table, self._context, self._inquiry)
        return usable

    def _whole(self) -> list[Table]:
        return [table for table in self.found if not table.lacks]

    def _tables_of(self, sheet: Sheet) -> list[Table]:
        if sheet.strays:
            row, column = sheet.strays[0]
            message = tr(
                "{cells} far to the right, such as {cell}: not read.",
                cells=counted(len(sheet.strays), "cell"),
                cell=cell_name(row, column),
            )
            self._inquiry.warn(Problem(Code.NOT_READ, message, sheet.name, row + 1))
        tables, above = find_tables(sheet, self._chosen, self._inquiry.layout.header_row)
        titles = [cell for row in above[:50] for cell in sheet.rows[row] if isinstance(cell, str) and cell]
        if beside := tables_side_by_side(sheet, self._chosen):
            tables = beside
            self._inquiry.notes.append(tr("The tables that stand side by side are read one after another."))
        elif tables:
            self._check_above(tables[0], above)
        elif above:
            tables = [likeliest_table(sheet, above, self._chosen)]
        if all(
            len(table.lacks) > 1 and not table.columns(*DATE_ROLES, Role.DATES, Role.MONTH) for table in tables
        ) or not any(table.has_figure(row) for table in tables for row in table.rows[:50]):
            forms = tables_of_forms(sheet, self._chosen)
            if forms and all(form.columns(Role.CATCH, Role.GRADE_WEIGHT, Role.BOXES) for form in forms):
                tables, titles = forms, [cell for row in sheet.rows[:50] for cell in row if isinstance(cell, str)]
                self._inquiry.notes.append(tr("Each form is read as one trip."))
        self.notes[sheet.name] = [sheet.name, *titles, *(note for table in tables for note in table.notes())]
        for table in tables:
            self._recast(table)
        return tables

    def _recast(self, table: Table) -> None:
        spell_out_merges(table)
        spell_out_dittos(table)
        take_sizes_as_grades(table)
        supply_catch(table, self._options.decimal, self._inquiry)
        take_vessels_across(table, self._inquiry)
        find_month_column(table)
        supply_dates(table, self._options.order, self._context, self._inquiry)
        for column in table.columns(None) if not table.column(Role.FORM) else ():
            # Logbook exports keep the weight's form under this header; a plant may keep anything there.
            if header_key(column.name) == "processing" and any(map(forms_in, table.texts(column))):
                table.relabel(column, replace(column.label, role=Role.FORM))

    def _try_monthly_shapes(self, sheets: Sequence[Sheet]) -> None:
        if across := tables_of_crosstabs(sheets, self._chosen, self._context, self._inquiry):
            used = {address[0] for table in across for address in table.addresses(table.header.columns)}
            self.found = [*across, *(table for table in self.found if table.sheet.name not in used)]
            return
        for table in self.found:
            month_from_titles(table, self._context, self._inquiry)

    def _check_above(self, table: Table, above: list[int]) -> None:
        sheet, dates = table.sheet, table.columns(*DATE_ROLES, Role.MONTH)
        in_line = [
            row
            for row in above
            if dates and table.has_figure(row) and all(looks_like_date(sheet.cell(row, c.index)) for c in dates)
        ]
        if stray := in_line or rows_with(sheet, above, dates=2):
            message = tr(
                "{rows} above the header may hold landings, and cannot be read there.", rows=counted(len(stray), "row")
            )
            self._inquiry.warn(
                Problem(Code.UNREAD_TABLE if in_line else Code.NOT_READ, message, sheet.name, stray[0] + 1)
            )

    def _account_for(self, table: Table, kind: Kind) -> None:
        rows, warn = [table.header.last_row, *table.rows], self._inquiry.warn
        if not table.lacks:
            if table.rows:
                message = tr("This table of monthly totals is not counted, since the file holds the trips.")
                warn(table.problem(Code.NOT_READ, message))
        elif found := rows_with(table.sheet, rows, dates=2) or (
            len(table.lacks) == 1 and table.kind is kind and rows_with(table.sheet, rows, dates=kind is Kind.TRIPS)
        ):
            message = tr("{rows} here may be data, but cannot be read.", rows=counted(len(found), "row"))
            warn(table.problem(Code.UNREAD_TABLE, f"{message} {table.lacking()}"))
        elif found := rows_with(table.sheet, rows, dates=0):
            message = tr(
                "{rows} with figures here did not look like landings, and were not read.",
                rows=counted(len(found), "row"),
            )
            warn(table.problem(Code.NOT_READ, message))
        elif table.sheet.name and all(other.lacks for other in self.found if other.sheet is table.sheet):
            self._inquiry.notes.append(tr("Sheet '{sheet}' holds no data.", sheet=table.sheet.name))
