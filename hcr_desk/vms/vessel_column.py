"""Which vessel each row of a position file is of."""

from collections.abc import Iterator, Sequence

import numpy as np

from assessment_core.language import tr
from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.problems import Code
from hcr_desk.vms.columns import NAMING
from hcr_desk.vms.positions import Label
from hcr_desk.vms.rows import Column, Rows, column_of, is_nothing, lacking


def _names_in(cells: Sequence[object]) -> Iterator[str]:
    for cell in cells:
        if isinstance(cell, str | int | float) and not is_nothing(cell) and (text := text_of(cell).removesuffix(".0")):
            yield text


def _side_by_side(columns: Sequence[Column], count: int) -> Column:
    """Each cell is a Label."""
    if not columns:
        return Column(None, np.zeros(count, np.int64), [()])
    codes, cells = columns[0].codes, [(cell,) for cell in columns[0].cells]
    for column in columns[1:]:
        pairs, width = column_of(codes * len(column.cells) + column.codes, None), len(column.cells)
        codes, cells = pairs.codes, [(*cells[pair // width], column.cells[pair % width]) for pair in pairs.cells]
    return Column(columns[0].at, codes, [tuple(_names_in(own)) for own in cells])


def vessels_in(rows: Rows, sheet_name: str) -> tuple[Column, set[Label]]:
    """A column of Labels; and those that the rows themselves give, which the officer's answer overrules."""
    column = _side_by_side([rows.column(field) for field in NAMING if field in rows.at], len(rows.kept))
    used: list[Label] = [column.cells[code] for code in np.flatnonzero(np.bincount(column.codes, rows.kept))]
    named, said = set(filter(None, used)), rows.answers.vessel
    if said or not named:
        if not (said or sheet_name):
            rows.note(
                Code.VESSEL_NEEDED,
                tr("No column was found that names the vessel. If all the rows are of one, say which."),
            )
        return Column(None, np.zeros_like(column.codes), [(text_of(said or sheet_name),)]), named
    if () in used:
        column = rows.filled_down(column, column.where(lambda label: not label))
        rows.leave_out(column.where(lambda label: not label), column.at, lambda _: lacking())
    return column, named
