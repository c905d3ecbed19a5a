"""What became of each figure in a return: counted, a total, set aside or in doubt."""

import math
from collections import Counter
from dataclasses import dataclass

from assessment_core.language import Later, figure
from hcr_desk.fishery.names import counted
from hcr_desk.returns.model import WEIGHTS, Role, Row, State, Table
from hcr_desk.returns.reading import Reading
from hcr_desk.sheets.grid import Address
from hcr_desk.sheets.numbers import is_value
from hcr_desk.sheets.problems import Code

_COUNTED = (*WEIGHTS, Role.RATE_CATCH, Role.EFFORT, Role.TRIPS, Role.CORRECTED_CATCH, Role.DEDUCTION)
_NO_FIGURES = (*(role for role in Role if role not in (*_COUNTED, Role.IGNORE)),)
_STATE_WORDS = {
    State.COUNTED: Later("figures::Counted"),
    State.TOTAL: Later("figures::Total"),
    State.ASIDE: Later("figures::Set aside"),
    State.DOUBT: Later("figures::In doubt"),
}


@dataclass(frozen=True)
class Share:
    state: State
    figures: int
    catch_kg: float  # of the rows in this state

    def __str__(self) -> str:
        weight = f", {figure(self.catch_kg, ',.0f')} kg" if self.catch_kg else ""
        return f"{_STATE_WORDS[self.state]}: {counted(self.figures, 'figure')}{weight}"


@dataclass(frozen=True)
class Figures:
    states: dict[Address, State]
    shares: list[Share]


def figures_in(reading: Reading) -> Figures:
    asked = {address for question in reading.questions for address in question.figures}
    states: dict[Address, State] = {}
    weights: dict[State, list[float]] = {state: [] for state in State}
    read = {(row.table, row.index): row for row in reading.rows}
    unread = {p.sheet for p in reading.problems if p.code is Code.UNREAD_TABLE}
    for table in reading.tables:
        waits = not reading.rows or (table.lacks and table.sheet.name in unread)
        for index in table.rows:
            row = read.get((table, index))
            state = _state_of(row) if row else State.DOUBT if waits else State.ASIDE
            own = _row_states(table, index, state)
            states |= own
            if row and not math.isnan(row.catch_kg):
                weights[State.DOUBT if asked and not asked.isdisjoint(own) else state].append(row.catch_kg)
    states |= dict.fromkeys(asked.intersection(states), State.DOUBT)
    counts = Counter(states.values())
    return Figures(states, [Share(state, counts[state], math.fsum(weights[state])) for state in State])


def _state_of(row: Row) -> State:
    return State.DOUBT if row.state is State.COUNTED and any(p.blocks for p in row.problems) else row.state


def _row_states(table: Table, index: int, state: State) -> dict[Address, State]:
    found = {}
    columns, cells = table.header.columns, table.row(index)
    for at, cell in enumerate(cells):
        column = columns[at] if at < len(columns) else None
        role = column.role if column else None
        if role not in _NO_FIGURES and is_value(cell):
            address = table.address(index, column) if column else (table.sheet.name, index, at)
            if address:
                found[address] = state if role in _COUNTED or state is State.TOTAL else State.ASIDE
    return found
