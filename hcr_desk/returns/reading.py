"""From the sheets of one file to its trips or monthly totals, and its problems."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from assessment_core.progress import Progress, Report, unreported
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.trips import Trip
from hcr_desk.fishery.weights import PROCESSED_SHARE, Form
from hcr_desk.returns.conventions import Conventions, settle
from hcr_desk.returns.declaration import ASIDE_MARK, Declaration, declaration_of, has_mark
from hcr_desk.returns.headers import Chosen, header_key
from hcr_desk.returns.labels import ChosenBy
from hcr_desk.returns.month_rows import MonthLine, MonthRows, without_repeats
from hcr_desk.returns.options import Habits, Options, Role
from hcr_desk.returns.row_reader import Findings
from hcr_desk.returns.scales import Scale, scales_of
from hcr_desk.returns.tables import Kind, Table, find_tables, likeliest_table, rows_with
from hcr_desk.returns.trip_merging import Line, merge_lines
from hcr_desk.returns.trip_rows import TripRows
from hcr_desk.returns.unclear_columns import unclear_columns
from hcr_desk.sheets.grid import Sheet, is_blank, text_of
from hcr_desk.sheets.problems import Code, Problem, row_name

_TELL_EVERY = 5000


@dataclass
class Reading:
    sheets: Sequence[Sheet] = ()
    options: Options = field(default_factory=Options)
    declaration: Declaration = field(default_factory=Declaration)
    conventions: Conventions = field(default_factory=Conventions)
    tables: list[Table] = field(default_factory=list)
    trips: list[Trip] = field(default_factory=list)
    totals: list[MonthLine] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # how the file was read
    scales: list[Scale] = field(default_factory=list)
    passed_over: list[tuple[str, int]] = field(default_factory=list)

    def habits(self, before: Habits) -> Habits:
        """What to remember for the processor once this file is accepted."""
        headers = {header_key(column.name) for table in self.tables for column in table.header.columns}
        said = self.options
        replaced = set(said.columns.values()) - {Role.GRADE_WEIGHT, Role.IGNORE}
        kept = {
            name: role
            for name, role in before.columns.items()
            if not (role in replaced and header_key(name) in headers)
        }
        names = [scale.column.name for scale in self.scales]
        return Habits(
            columns=kept | dict(said.columns),
            units=before.units | (dict.fromkeys(names, said.unit) if said.unit else {}),
            forms=before.forms | (dict.fromkeys(names, said.form) if said.form else {}),
        )


def read_return(
    sheets: Sequence[Sheet], options: Options, habits: Habits, today: date, progress: Report = unreported
) -> Reading:
    declaration = declaration_of(sheets)
    options = _joined(options, declaration.options)
    reading = Reading(sheets, options, declaration, problems=list(declaration.problems))
    chosen = {header_key(name): (role, ChosenBy.HABIT) for name, role in habits.columns.items()}
    chosen |= {header_key(name): (role, ChosenBy.OFFICER) for name, role in options.columns.items()}
    progress(Progress("Finding the tables"))
    tables, notes = _usable_tables(reading, chosen)
    reading.problems += _unmatched(reading)
    reading.problems += dict.fromkeys(problem for table in tables for problem in unclear_columns(table))
    if tables and not any(p.code in (Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN) for p in reading.problems):
        reading.conventions = settle(tables, options)
        reading.problems += reading.conventions.problems
        if not any(problem.code is Code.ORDER_MIXED for problem in reading.problems):
            _read_rows(reading, tables, notes, habits, Findings(reading.conventions, today), progress)
    return reading


def _joined(said: Options, declared: Options) -> Options:
    return replace(
        said,
        columns={**declared.columns, **said.columns},
        unit=said.unit or declared.unit,
        form=said.form or declared.form,
        order=said.order or declared.order,
        decimal=said.decimal or declared.decimal,
        add_day_per_trip=said.add_day_per_trip or declared.add_day_per_trip,
    )


def _usable_tables(reading: Reading, chosen: Chosen) -> tuple[list[Table], dict[str, list[str]]]:
    """The tables to read, and each sheet's text outside them. Whatever else may be data becomes a problem."""
    notes: dict[str, list[str]] = {}
    for sheet in reading.sheets:
        if has_mark(sheet, ASIDE_MARK):
            continue
        tables, above = find_tables(sheet, chosen)
        if tables and (stray := rows_with(sheet, above, dates=2)):
            message = f"{counted(len(stray), 'row')} above the header may hold trips, and were not read."
            reading.problems.append(Problem(Code.NOT_READ, message, sheet.name, stray[0] + 1))
        reading.tables += tables or ([likeliest_table(sheet, above, chosen)] if above else [])
        titles = [cell for row in above[:50] for cell in sheet.rows[row] if isinstance(cell, str) and cell]
        notes[sheet.name] = [
            sheet.name,
            *set(sheet.shown.values()),
            *titles,
            *(note for table in tables for note in table.notes()),
        ]
    whole = [table for table in reading.tables if not table.lacks]
    if not whole:
        best = min(reading.tables, key=lambda table: (len(table.lacks), -len(table.rows)), default=None)
        reading.problems.append(
            best.problem(Code.MISSING_COLUMN, best.lacking()) if best else Problem(Code.NO_DATA, "The file is empty.")
        )
        return [], notes
    kind = Kind.TRIPS if any(table.kind is Kind.TRIPS and table.rows for table in whole) else None
    kind = kind or max(whole, key=lambda table: len(table.rows)).kind
    for table in reading.tables:
        if table.lacks or table.kind is not kind:
            _account_for(table, kind, reading)
    return [table for table in whole if table.kind is kind], notes


def _account_for(table: Table, kind: Kind, reading: Reading) -> None:
    rows = [table.header.last_row, *table.rows]
    if not table.lacks:
        message = "This table of monthly totals is not counted, since the file holds the trips."
        reading.problems += [table.problem(Code.NOT_READ, message)] if table.rows else []
    elif found := rows_with(table.sheet, rows, dates=2) or (
        len(table.lacks) == 1 and table.kind is kind and rows_with(table.sheet, rows, dates=kind is Kind.TRIPS)
    ):
        message = f"{counted(len(found), 'row')} here may be data, but cannot be read. {table.lacking()}"
        reading.problems.append(table.problem(Code.UNREAD_TABLE, message))
    elif found := rows_with(table.sheet, rows, dates=0):
        message = f"{counted(len(found), 'row')} with figures here did not look like landings, and were not read."
        reading.problems.append(table.problem(Code.NOT_READ, message))
    elif table.sheet.name and all(other.lacks for other in reading.tables if other.sheet is table.sheet):
        reading.notes.append(f"Sheet '{table.sheet.name}' holds no data.")


def _unmatched(reading: Reading) -> list[Problem]:
    columns = (column for table in reading.tables for column in table.header.columns)
    used = {column.role for column in columns if column.label.chosen_by is ChosenBy.OFFICER}
    return [
        Problem(Code.MISSING_COLUMN, f"No column is headed '{name}', which you gave as the {role}.")
        for name, role in reading.options.columns.items()
        if role not in used and role is not Role.IGNORE
    ]


def _read_rows(
    reading: Reading,
    tables: Sequence[Table],
    notes: dict[str, list[str]],
    habits: Habits,
    findings: Findings,
    progress: Report,
) -> None:
    lines: list[Line] = []
    for table in tables:
        scales, problems = scales_of(table, notes[table.sheet.name], reading.options, habits)
        reading.scales += scales.values()
        for problem in (*problems, *_hidden(table)):
            findings.add(problem)
        if table.kind is Kind.TOTALS:
            add_day = reading.options.add_day_per_trip
            reading.totals += MonthRows(table, scales, findings, add_day_per_trip=add_day).lines()
            continue
        for line in TripRows(table, scales, findings).lines():
            lines.append(line)
            if len(lines) % _TELL_EVERY == 0:
                progress(Progress(f"Read {len(lines):,} rows"))
    reading.trips, repeated_trips = merge_lines(lines)
    reading.totals, repeated_months = without_repeats(reading.totals)
    reading.problems += [*findings.problems, *findings.subtotals.problems(), *repeated_trips, *repeated_months]
    reading.passed_over = findings.passed_over
    reading.notes[:0] = _how_it_was_read(reading, tables)


def _hidden(table: Table) -> list[Problem]:
    sheet = table.sheet
    if sheet.hidden and table.rows:
        return [table.problem(Code.HIDDEN, "This sheet is hidden. Its rows are counted.")]
    rows = [
        row
        for row in sorted(sheet.hidden_rows.intersection(table.rows))
        if any(not is_blank(sheet.cell(row, c.index)) for c in table.columns(Role.CATCH, Role.GRADE_WEIGHT))
    ]
    message = f"Hidden rows are counted: {listed(row + 1 for row in rows)}."
    return [table.problem(Code.HIDDEN, message, rows[0])] if rows else []


def _how_it_was_read(reading: Reading, tables: Sequence[Table]) -> list[str]:
    notes = []
    for scale in reading.scales:
        if scale.unit:
            source = ", as in this processor's earlier file" if scale.remembered else ""
            share = "" if scale.form is Form.PROCESSED else f", times {PROCESSED_SHARE[scale.form]}"
            notes.append(f"Weights are in {scale.unit} of {scale.form} weight{share}{source}.")
    if reading.conventions.order:
        notes.append(f"Dates are {reading.conventions.order.words}.")
    notes += [f"The text is read as {table.sheet.encoding}." for table in tables if table.sheet.encoding]
    unused = [text_of(c.name) for table in tables for c in table.columns(None) if not c.name.startswith("(column")]
    if unused:
        notes.append(f"Columns not used: {listed(dict.fromkeys(unused))}.")
    if reading.passed_over:
        rows = listed(row_name(sheet, row, tables[0].sheet.name) for sheet, row in reading.passed_over)
        notes.append(f"Passed over as totals or notes: {rows}.")
    return list(dict.fromkeys(notes))
