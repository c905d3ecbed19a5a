"""Warnings that the officer has accepted with an earlier file.

Stored sentences are compared with new ones. After a change of language none match, so each is told and ticked again.
"""

import re
from collections.abc import Collection

from hcr_desk.desk.intake.submission import Review
from hcr_desk.ledger.reader import Reader
from hcr_desk.returns.model import Role
from hcr_desk.returns.reading import Reading
from hcr_desk.sheets.problems import Code, Problem

_OF_A_TABLE = (Code.ASSUMED, Code.HIDDEN, Code.NOT_READ, Code.DAYS_DISAGREE)


def without_old_news(
    review: Review, unchanged_rows: Collection[tuple[str, int | None]], ledger: Reader
) -> list[Problem]:
    """The review's problems, less the reader's warnings that these rows have had before."""
    if not unchanged_rows or not review.reading.problems:
        return review.problems
    imports = {entry.import_id for entry in review.before.entries if entry.processor_id in review.senders}
    told = [problem for key in imports for problem in ledger.problems(key)]
    sentences, in_place, habits = {(one.code, one.message) for one in told}, set(told), _habits(review.reading)

    def is_old(problem: Problem) -> bool:
        if (problem.sheet, problem.row) in unchanged_rows:
            return (problem.code, problem.message) in sentences
        # An old month's total stands in no trip's row.
        return problem.code is Code.TOTAL_DISAGREES and problem in in_place

    old = {one for one in review.reading.problems if not one.blocks and one not in habits and is_old(one)}
    return [problem for problem in review.problems if problem not in old]


def accepted_habits(review: Review, ledger: Reader) -> list[Problem]:
    """The warnings about the file's layout that were accepted with this processor's last file."""
    habits = _habits(review.reading)
    if not habits or review.processor_id is None or review.request.typed_from:
        return []
    files = [
        one
        for one in ledger.imports()
        if one.processor_id == review.processor_id and one.sha256 and not one.how.typed_from
        if one.withdrawn_for is None
    ]
    accepted = ledger.problems(files[-1].id) if files else []
    return [new for new, cites in habits.items() if any(_is_same(new, old, cites=cites) for old in accepted)]


def _habits(reading: Reading) -> dict[Problem, bool]:
    """The warnings about how the file is laid out, each with whether it cites a figure as its example.

    They are known by where they point: at a header, a title or a note, or at a column that sorts the rows.
    """
    headers = {(table.sheet.name, table.header.last_row + 1) for table in reading.tables}
    grades = {(table.sheet.name, column.index) for table in reading.tables for column in table.columns(Role.GRADE)}
    notes = {(table.sheet.name, row + 1) for table in reading.tables for row in table.titles} | set(reading.passed_over)
    found = {}
    for problem in reading.problems:
        is_of_a_table = problem.code in _OF_A_TABLE and (problem.sheet, problem.row) in headers
        is_of_grades = problem.code is Code.ASSUMED and (problem.sheet, problem.column) in grades
        is_of_a_note = problem.code is Code.NOT_READ and (problem.sheet, problem.row) in notes
        if is_of_a_table or is_of_grades or is_of_a_note or problem.code in (Code.MIXED_ROWS, Code.VESSEL_REPEATED):
            found[problem] = problem.code is Code.DAYS_DISAGREE  # it counts the rows
        elif problem.code is Code.ASSUMED and problem in reading.parsed.observations.problems:
            found[problem] = True  # how the file writes its numbers or dates
    return found


def _is_same(new: Problem, old: Problem, *, cites: bool) -> bool:
    if new.code is not old.code or (new.code is Code.NOT_READ and new.sheet != old.sheet):
        return False
    if new.code is Code.VESSEL_REPEATED:  # its sentence differs only in the count of rows
        return True
    return re.sub(r"\d+", "0", new.message) == re.sub(r"\d+", "0", old.message) if cites else new.message == old.message
