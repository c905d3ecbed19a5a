"""Reads a return: the stages in their order, and what comes out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from assessment_core.language import tr
from assessment_core.progress import Progress, Report, unreported
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.trips import Trip
from hcr_desk.returns.assemble.months import MonthLine
from hcr_desk.returns.assemble.stage import assemble
from hcr_desk.returns.classify.stage import classify_columns, classify_rows
from hcr_desk.returns.locate.declaration import Declaration, declaration_of
from hcr_desk.returns.locate.stage import locate
from hcr_desk.returns.model import Brief, Context, Habits, Observations, Options, Row, Table
from hcr_desk.returns.parse.stage import Parsed, parse
from hcr_desk.sheets.grid import Sheet
from hcr_desk.sheets.problems import Code, Problem, Severity
from hcr_desk.sheets.questions import Question

_OF_A_COLUMN = (Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN, Code.UNKNOWN_GRADE)


@dataclass(frozen=True)
class Reading:
    """A file's trips or monthly totals, and all that each stage found on the way."""

    sheets: Sequence[Sheet] = ()
    options: Options = field(default_factory=Options)
    declaration: Declaration = field(default_factory=Declaration)
    tables: Sequence[Table] = ()  # those that cannot be read too
    observations: Observations = field(default_factory=Observations)
    parsed: Parsed = field(default_factory=Parsed)
    rows: Sequence[Row] = ()
    passed_over: Sequence[tuple[str, int]] = ()  # totals and notes, by sheet and row from 1
    # By the processor that their rows name; under '' where the file is one sender's.
    trips_by: Mapping[str, list[Trip]] = field(default_factory=dict)
    totals_by: Mapping[str, list[MonthLine]] = field(default_factory=dict)

    @property
    def trips(self) -> list[Trip]:
        return [trip for own in self.trips_by.values() for trip in own]

    @property
    def totals(self) -> list[MonthLine]:
        return [line for own in self.totals_by.values() for line in own]

    @property
    def notes(self) -> list[str]:
        """How the file was read, in sentences."""
        return list(dict.fromkeys(self.observations.notes))

    @property
    def questions(self) -> list[Question[Options]]:
        """Those about columns come first, since their answers may settle the others."""
        return sorted(self.observations.questions, key=lambda question: question.problem.code not in _OF_A_COLUMN)

    @cached_property
    def problems(self) -> list[Problem]:
        """Each question is among them."""
        return [*(question.problem for question in self.questions), *_each_once(self.observations.problems)]


def read_return(
    sheets: Sequence[Sheet], options: Options, habits: Habits, context: Context, progress: Report = unreported
) -> Reading:
    """It stops early where a later stage could only guess: at a missing or doubtful column, or mixed date orders."""
    declaration = declaration_of(sheets)
    options = declaration.options.amended(options)
    brief = Brief(options, habits, replace(context, months=context.months or declaration.months))
    progress(Progress(tr("Finding the tables")))
    located = locate(sheets, brief)
    early = Observations(problems=declaration.problems) + located.observations + classify_columns(located, brief)
    reading = Reading(sheets, options, declaration, located.found, early)
    if not located.tables or early.has(Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN):
        return reading
    parsed = parse(located, brief)
    if parsed.observations.has(Code.ORDER_MIXED):
        return replace(reading, parsed=parsed, observations=early + parsed.observations)
    classified = classify_rows(located, parsed, brief, progress)
    assembled = assemble(located, parsed, classified, brief)
    return replace(
        reading,
        observations=early + parsed.observations + classified.observations + assembled.observations,
        parsed=parsed,
        rows=assembled.rows,
        passed_over=assembled.passed_over,
        trips_by=assembled.trips_by,
        totals_by=assembled.totals_by,
    )


def _each_once(problems: Sequence[Problem]) -> list[Problem]:
    """What stops the whole file is said at its first cause, and so are rows with no vessel."""
    kept: dict[object, Problem] = {}
    for problem in problems:
        is_general = problem.code.severity is Severity.STOP and problem.code not in _OF_A_COLUMN
        kept.setdefault(problem.code if is_general or problem.code is Code.VESSEL_REPEATED else problem, problem)
    if filled := kept.get(Code.VESSEL_REPEATED):
        count = sum(problem.code is Code.VESSEL_REPEATED for problem in problems)
        message = tr("{rows} with no vessel, from here on, took the name above.", rows=counted(count, "row"))
        kept[Code.VESSEL_REPEATED] = replace(filled, message=message)
    return list(kept.values())
