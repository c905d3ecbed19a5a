"""Reads a position file. Every row is taken, left out with its reason, or asked about."""

from dataclasses import dataclass, field

import numpy as np

from assessment_core.language import tr
from hcr_desk.fishery.names import listed
from hcr_desk.sheets.grid import column_letter, quoted
from hcr_desk.sheets.problems import Code, Problem, Severity, Unreadable
from hcr_desk.vms.columns import NAMING, TITLES, Field, candidates, has_places
from hcr_desk.vms.options import Answers
from hcr_desk.vms.place_columns import places_in
from hcr_desk.vms.positions import Label, Positions, joined, merged
from hcr_desk.vms.rows import Context, Rows
from hcr_desk.vms.strays import share_too_fast
from hcr_desk.vms.tables import Table, tables_in
from hcr_desk.vms.time_columns import seconds_in
from hcr_desk.vms.vessel_column import vessels_in

_MOST_JUMPS = 0.2  # of one vessel's legs


@dataclass
class Reading:
    positions: dict[Label, Positions] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    rows: int = 0
    left_out: int = 0
    headers: list[str] = field(default_factory=list)  # of the table whose columns are in doubt, or else the first

    @property
    def stops(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.code.severity is Severity.STOP]


def read_positions(content: bytes, answers: Answers, context: Context) -> Reading:
    try:
        tables = tables_in(content, answers.columns)
    except Unreadable as fault:
        return Reading(problems=[Problem(fault.code, fault.message)])
    reading, parts, named = Reading(), dict[Label, list[Positions]](), set[Label]()
    wanted = [table for table in tables if has_places(table.headers, answers.columns)] or tables[:1]
    for table in (table for table in tables if table not in wanted):
        message = tr("It has no latitude and longitude, and is not read.")
        reading.problems.append(Problem(Code.NOT_READ, message, table.sheet))
    has_named_sheets = any(table.sheet and context.identities.is_known(table.sheet) for table in wanted)
    for table in wanted:
        reading.headers = reading.headers or table.headers
        try:
            rows = Rows(table, _columns_of(table, answers), answers, context)
            found, own_names = _positions_in(rows, table.sheet if has_named_sheets else "")
        except Unreadable as fault:
            reading.headers = table.headers
            reading.problems.append(Problem(fault.code, fault.message, table.sheet))
            continue
        reading.rows += rows.count
        reading.left_out += rows.count - int(rows.kept.sum())
        reading.problems += sorted(rows.problems, key=lambda problem: problem.row or 0)
        for label, own in found:
            parts.setdefault(label, []).append(own)
        named |= own_names
    reading.positions = {label: merged(own) for label, own in parts.items()}
    jumping = [label for label, own in parts.items() if share_too_fast(joined(own)) > _MOST_JUMPS]
    if names := [label[0] for label in jumping if label in named]:
        message = tr(
            "No one vessel can have been at all the positions of {names}. Do two share it?", names=listed(names)
        )
        reading.problems.append(Problem(Code.ASSUMED, message))
    if answers.vessel and len(vessels := set(context.identities.names_for(named).values())) > 1:
        message = tr("The file names {vessels}, so it is not all of one vessel.", vessels=listed(sorted(vessels), 4))
        reading.problems.insert(0, Problem(Code.ANSWER_CONFLICT, message))
    if not reading.stops and (stop := _stop_for_the_whole(reading, is_several=not named.issuperset(jumping))):
        reading.problems.insert(0, stop)
    return reading


def _stop_for_the_whole(reading: Reading, *, is_several: bool) -> Problem | None:
    if reading.left_out * 2 > reading.rows:
        message = tr(
            "{left_out:,} of {rows:,} rows cannot be used, so the file is not taken. Are the columns the right ones?",
            left_out=reading.left_out,
            rows=reading.rows,
        )
        return Problem(Code.ROWS_IN_DOUBT, message)
    if is_several:
        message = tr("No one vessel can have been at all these positions. Say which column names the vessel.")
        return Problem(Code.MISSING_COLUMN, message)
    return None if reading.positions else Problem(Code.NO_DATA, tr("The file holds no positions."))


def _columns_of(table: Table, answers: Answers) -> dict[Field, int]:
    found = candidates(table.headers, answers.columns)
    headers = listed((quoted(header) for header in table.headers if header), most=15)
    for wanted in (wanted for name, wanted in answers.columns.items() if wanted and name not in found):
        message = tr("There is no column {header}. The columns are {headers}.", header=quoted(wanted), headers=headers)
        raise Unreadable(Code.MISSING_COLUMN, message)
    lacking = [name for name in (Field.LAT, Field.LON) if name not in found]
    lacking += [] if found.keys() & {Field.DATE, Field.TIME} else [Field.TIME]
    if lacking:
        titles = listed(f"'{TITLES[name]}'" for name in lacking)
        message = tr("No column was found for {fields}. The columns are {headers}.", fields=titles, headers=headers)
        raise Unreadable(Code.MISSING_COLUMN, message)
    for name, columns in found.items():
        if len(columns) > 1 and name not in NAMING:
            both = listed(f"{quoted(table.headers[at])} ({column_letter(at)})" for at in columns)
            message = tr("{columns} could each be '{field}'. Say which.", columns=both, field=TITLES[name])
            raise Unreadable(Code.AMBIGUOUS_COLUMN, message)
    return {name: columns[0] for name, columns in found.items()}


def _positions_in(rows: Rows, sheet_name: str) -> tuple[list[tuple[Label, Positions]], set[Label]]:
    """With the vessels that the rows themselves name."""
    if not rows.kept.any():
        return [], set()
    (vessels, named), seconds = vessels_in(rows, sheet_name), seconds_in(rows)
    lat, lon = places_in(rows, vessels)
    kept = np.flatnonzero(rows.kept)
    codes = vessels.codes[kept].astype(np.min_scalar_type(len(vessels.cells)))  # small numbers sort faster
    order, counts = kept[np.argsort(codes, kind="stable")], np.bincount(codes)
    every, ends = Positions(seconds[order].astype(np.int64), lat[order], lon[order]), np.cumsum(counts)
    return [
        (vessels.cells[code], every[ends[code] - counts[code] : ends[code]]) for code in np.flatnonzero(counts)
    ], named
