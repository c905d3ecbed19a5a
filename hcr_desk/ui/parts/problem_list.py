"""A return's problems, each linked to its row in the sheet."""

from assessment_core.language import tr
from hcr_desk.sheets.grid import column_letter
from hcr_desk.sheets.problems import Problem
from hcr_desk.ui.kit.sheet_view import SheetView
from hcr_desk.ui.kit.table import Field, Table


def _cell(problem: Problem) -> str:
    if not problem.row:
        return ""
    return (
        tr("Row {row}", row=problem.row) if problem.column is None else f"{column_letter(problem.column)}{problem.row}"
    )


def _kind(problem: Problem) -> str:
    if problem.blocks:
        return tr("? Question") if problem.message.endswith("?") else tr("✕ Error")
    return tr("⚠ Warning")


def problem_list(sheets: SheetView) -> Table[Problem]:
    table: Table[Problem] = Table(
        tr("Problems"),
        [
            Field(
                tr("Kind"),
                _kind,
                tone=lambda p: "danger" if p.blocks else "caution",
            ),
            Field(tr("Where"), _cell),
            Field(tr("What"), lambda p: p.message, stretch=True),
        ],
        wrap=True,
        empty=tr("No problems to show."),
    )

    def follow() -> None:
        if (problem := table.current) and problem.row:
            sheets.go_to(problem.sheet, problem.row, problem.column)

    table.moved.connect(follow)
    return table
