"""From the sheets of one file to its trips or monthly totals, its problems and its questions."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from assessment_core.language import tr
from assessment_core.progress import Progress, Report, unreported
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.trips import Trip
from hcr_desk.fishery.weights import PROCESSED_SHARE, Form
from hcr_desk.returns.assemble import odd_trips
from hcr_desk.returns.assemble.months import MonthLine, merge_months
from hcr_desk.returns.assemble.stated_days import stated_days_problems
from hcr_desk.returns.assemble.trips import merge_trips
from hcr_desk.returns.classify.columns import ask_about_columns
from hcr_desk.returns.classify.credit import credit_processors
from hcr_desk.returns.classify.month_rows import MonthRows
from hcr_desk.returns.classify.row_reader import Findings
from hcr_desk.returns.classify.sorting import Sorter
from hcr_desk.returns.classify.splits import splits_of
from hcr_desk.returns.classify.totals import Prover
from hcr_desk.returns.classify.trip_rows import TripRows
from hcr_desk.returns.classify.weights import ask_about_weights
from hcr_desk.returns.locate.declaration import Declaration, declaration_of
from hcr_desk.returns.locate.stage import Finder
from hcr_desk.returns.model.columns import ChosenBy, header_key
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.inquiry import Inquiry, Question
from hcr_desk.returns.model.options import Habits, Options, Role
from hcr_desk.returns.model.rows import MonthRow, Row, State, TripRow
from hcr_desk.returns.model.tables import WEIGHTS, Kind, Table
from hcr_desk.returns.model.wording import FORM_WORDS, ROLE_WORDS
from hcr_desk.returns.parse import meanings
from hcr_desk.returns.parse.conventions import Conventions, settle
from hcr_desk.returns.parse.scales import Scale, scales_of
from hcr_desk.sheets.grid import Sheet, text_of
from hcr_desk.sheets.problems import Code, Problem, Severity, row_name

_TELL_EVERY = 5000
_BEFORE_ROWS = (Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN, Code.ORDER_MIXED)


@dataclass
class Reading:
    sheets: Sequence[Sheet] = ()
    options: Options = field(default_factory=Options)
    declaration: Declaration = field(default_factory=Declaration)
    conventions: Conventions = field(default_factory=Conventions)
    tables: list[Table] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    # By the processor that their rows name; under '' where the file is one sender's.
    trips_by: dict[str, list[Trip]] = field(default_factory=dict)
    totals_by: dict[str, list[MonthLine]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)  # each is among the problems too
    notes: list[str] = field(default_factory=list)  # how the file was read
    scales: list[Scale] = field(default_factory=list)
    passed_over: list[tuple[str, int]] = field(default_factory=list)
    passing: set[str] = field(default_factory=set)  # topics whose answer is not remembered

    @property
    def trips(self) -> list[Trip]:
        return [trip for own in self.trips_by.values() for trip in own]

    @property
    def totals(self) -> list[MonthLine]:
        return [line for own in self.totals_by.values() for line in own]


def read_return(
    sheets: Sequence[Sheet], options: Options, habits: Habits, context: Context, progress: Report = unreported
) -> Reading:
    declaration = declaration_of(sheets)
    options = declaration.options.amended(options)
    context = replace(context, months=context.months or declaration.months)
    reading = Reading(sheets, options, declaration)
    inquiry = Inquiry(habits.overlaid(options), problems=list(declaration.problems))
    chosen = {header_key(name): (role, ChosenBy.HABIT) for name, role in habits.columns.items()}
    chosen |= {header_key(name): (role, ChosenBy.OFFICER) for name, role in options.columns.items()}
    progress(Progress(tr("Finding the tables")))
    finder = Finder(chosen, options, context, inquiry)
    tables = finder.usable_tables(sheets)
    reading.tables = finder.found
    inquiry.problems += _unmatched(reading)
    for table in tables:
        ask_about_columns(table, inquiry)
    if tables and not inquiry.has(*_BEFORE_ROWS):
        reading.conventions = settle(tables, options)
        inquiry.problems += reading.conventions.problems
    if tables and not inquiry.has(*_BEFORE_ROWS):
        _read_rows(reading, tables, finder.notes, habits, context, inquiry, progress)
        _sort_rows(reading, finder.notes, context, inquiry)
        reading.notes = _how_it_was_read(reading, tables)
    reading.notes = list(dict.fromkeys([*reading.notes, *inquiry.notes]))
    reading.questions, reading.passing = list(inquiry.questions.values()), inquiry.passing
    reading.problems = [*(question.problem for question in reading.questions), *_each_once(inquiry.problems)]
    return reading


def _each_once(problems: Sequence[Problem]) -> list[Problem]:
    """What stops the whole file is said at its first cause, and so are rows with no vessel."""
    kept: dict[object, Problem] = {}
    for problem in problems:
        is_of_a_column = problem.code in (Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN, Code.UNKNOWN_GRADE)
        is_general = problem.code.severity is Severity.STOP and not is_of_a_column
        kept.setdefault(problem.code if is_general or problem.code is Code.VESSEL_REPEATED else problem, problem)
    if filled := kept.get(Code.VESSEL_REPEATED):
        count = sum(problem.code is Code.VESSEL_REPEATED for problem in problems)
        message = tr("{rows} with no vessel, from here on, took the name above.", rows=counted(count, "row"))
        kept[Code.VESSEL_REPEATED] = replace(filled, message=message)
    return list(kept.values())


def _unmatched(reading: Reading) -> list[Problem]:
    columns = [column for table in reading.tables for column in table.header.columns]
    used = {column.role for column in columns if column.label.chosen_by is ChosenBy.OFFICER}
    names = {header_key(column.name) for column in columns}
    problems = []
    for name, role in reading.options.columns.items():
        if role not in used and role is not Role.IGNORE and header_key(name) not in names:
            message = tr(
                "No column is headed '{name}', which you gave as the {field}.", name=name, field=ROLE_WORDS[role]
            )
            problems.append(Problem(Code.MISSING_COLUMN, message))
    return problems


def _read_rows(
    reading: Reading,
    tables: Sequence[Table],
    notes: dict[str, list[str]],
    habits: Habits,
    context: Context,
    inquiry: Inquiry,
    progress: Report,
) -> None:
    findings = Findings(reading.conventions, context.today, reading.options.add_day_per_trip)
    for table in tables:
        own_notes = notes[table.sheet.name]
        ask_about_weights(table, reading.conventions.decimal, habits.beside_catch, inquiry)
        meanings.ask_about_effort(table, own_notes, inquiry)
        meanings.ask_about_colours(table, own_notes, context, inquiry)
        meanings.ask_about_catch(table, inquiry)
        meanings.drop_struck_grades(table, inquiry)
        scales = scales_of(table, own_notes, reading.options, habits, inquiry)
        reading.scales += scales.values()
        inquiry.problems += _hidden(table)
        reader = MonthRows if table.kind is Kind.TOTALS else TripRows
        for row in reader(table, scales, findings).rows():
            reading.rows.append(row)
            if len(reading.rows) % _TELL_EVERY == 0:
                progress(Progress(tr("Read {count:,} rows", count=len(reading.rows))))
    inquiry.problems += findings.problems
    reading.passed_over = findings.passed_over


def _sort_rows(reading: Reading, notes: dict[str, list[str]], context: Context, inquiry: Inquiry) -> None:
    """Decides which rows count, then joins them into trips or months."""
    rows, decimal = reading.rows, reading.conventions.decimal
    odd_trips.respell([row for row in rows if isinstance(row, TripRow)], inquiry)
    meanings.ask_about_struck_rows(rows, inquiry)
    sorter = Sorter(context, inquiry)
    for split in splits_of(rows, set(map(header_key, inquiry.layout.rows))):
        sorter.sort(split)
    credit_processors(rows, context, inquiry)
    inquiry.problems += Prover(rows, decimal).settle()
    trip_rows = [row for row in rows if isinstance(row, TripRow) and row.state is State.COUNTED]
    month_rows = [row for row in rows if isinstance(row, MonthRow) and row.state is State.COUNTED]
    odd_trips.ask_about_names(trip_rows, inquiry)
    odd_trips.ask_about_second_returns(trip_rows, inquiry)
    odd_trips.ask_about_years(trip_rows, context.today, inquiry)
    odd_trips.ask_about_a_sum(trip_rows, inquiry)
    meanings.ask_about_running_totals(month_rows, [note for own in notes.values() for note in own], inquiry)
    reading.trips_by = merge_trips([row for row in trip_rows if row.state is State.COUNTED], inquiry)
    reading.totals_by = merge_months(month_rows, inquiry)
    inquiry.problems += stated_days_problems([row for row in trip_rows if row.state is State.COUNTED], decimal)
    inquiry.problems[:0] = [
        problem for row in rows if row.problems and row.state is State.COUNTED for problem in row.problems
    ]
    reading.passed_over += [(row.sheet, row.index + 1) for row in rows if row.state is State.TOTAL]
    reading.passed_over.sort()


def _hidden(table: Table) -> list[Problem]:
    sheet = table.sheet
    if sheet.hidden and table.rows:
        return [table.problem(Code.HIDDEN, tr("This sheet is hidden. Its rows are counted."))]
    columns = [c for c in table.columns(*WEIGHTS) if c.index in sheet.hidden_columns and c.index not in table.sources]
    problems = [
        table.problem(Code.HIDDEN, tr("'{column}' is hidden. It is counted.", column=c.shown), column=c)
        for c in columns
    ]
    if rows := list(filter(table.has_figure, sorted(sheet.hidden_rows.intersection(table.rows)))):
        message = tr("Hidden rows are counted: {rows}.", rows=listed(row + 1 for row in rows))
        problems.append(table.problem(Code.HIDDEN, message, rows[0]))
    return problems


def _how_it_was_read(reading: Reading, tables: Sequence[Table]) -> list[str]:
    notes = [_how_it_was_weighed(scale) for scale in reading.scales if scale.unit]
    if reading.conventions.order:
        notes.append(tr("Dates are {order}.", order=reading.conventions.order.words))
    notes += [
        tr("The text is read as {encoding}.", encoding=table.sheet.encoding) for table in tables if table.sheet.encoding
    ]
    if unused := [text_of(c.shown) for table in tables for c in table.columns(None) if not c.is_unnamed]:
        notes.append(tr("Columns not used: {names}.", names=listed(dict.fromkeys(unused))))
    if reading.passed_over:
        rows = listed(row_name(sheet, row, tables[0].sheet.name) for sheet, row in dict.fromkeys(reading.passed_over))
        notes.append(tr("Passed over as totals or notes: {rows}.", rows=rows))
    return notes


def _how_it_was_weighed(scale: Scale) -> str:
    unit = scale.unit if scale.times == 1 else tr("units of {times:,g} {unit}", times=scale.times, unit=scale.unit)
    weight = tr("{unit} of {form} weight", unit=unit, form=FORM_WORDS[scale.form])
    if scale.form is not Form.PROCESSED:
        weight = tr("{weight}, times {share}", weight=weight, share=PROCESSED_SHARE[scale.form])
    if scale.remembered:
        return tr("Weights are in {weight}, as in this processor's earlier file.", weight=weight)
    return tr("Weights are in {weight}.", weight=weight)
