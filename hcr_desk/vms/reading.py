"""Reads a position file. Every row is taken, left out with its reason, or asked about."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np
import pandas as pd

from assessment_core.language import tr
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.tracking import Port
from hcr_desk.sheets.grid import column_letter, quoted, text_of
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code, Problem, Severity, Unreadable
from hcr_desk.sheets.words import tokens
from hcr_desk.vms.cell_values import Column, Faults, column_of, is_nothing
from hcr_desk.vms.clock_text import zone_in
from hcr_desk.vms.columns import NAMING, TITLES, Field, candidates, has_places
from hcr_desk.vms.coordinates import FAR_KM, is_far, read_degrees, slips_in
from hcr_desk.vms.identity import Identities
from hcr_desk.vms.moments import moments_in
from hcr_desk.vms.options import Answers, Coordinates, Times
from hcr_desk.vms.positions import DAY, HOUR, Flags, Floats, Label, Positions, merged
from hcr_desk.vms.tables import Table, tables_in

_STRAY_SHARE = 0.05  # a slip in fewer of a vessel's rows than this is a garbled row, and no question


@dataclass(frozen=True)
class Context:
    ports: Sequence[Port]
    identities: Identities
    hours_from_utc: float
    now: datetime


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
    reading = Reading()
    try:
        tables = tables_in(content, answers.columns)
    except Unreadable as fault:
        return Reading(problems=[Problem(fault.code, fault.message)])
    wanted = [table for table in tables if has_places(table.headers, answers.columns)] or tables[:1]
    for table in (table for table in tables if all(table is not other for other in wanted)):
        message = tr("It has no latitude and longitude, and is not read.")
        reading.problems.append(Problem(Code.NOT_READ, message, table.sheet))
    has_named_sheets = any(table.sheet and context.identities.is_known(table.sheet) for table in wanted)
    for table in wanted:
        reading.headers = reading.headers or table.headers
        try:
            _TableReader(table, answers, context, reading).read(table.sheet if has_named_sheets else "")
        except Unreadable as fault:
            reading.headers = table.headers
            reading.problems.append(Problem(fault.code, fault.message, table.sheet))
    if not reading.stops and reading.left_out * 2 > reading.rows:
        message = tr(
            "{left_out:,} of {rows:,} rows cannot be used, so the file is not taken. Are the columns the right ones?",
            left_out=reading.left_out,
            rows=reading.rows,
        )
        reading.problems.insert(0, Problem(Code.ROWS_IN_DOUBT, message))
    elif not reading.stops and not reading.positions:
        reading.problems.append(Problem(Code.NO_DATA, tr("The file holds no positions.")))
    return reading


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


class _TableReader:
    def __init__(self, table: Table, answers: Answers, context: Context, reading: Reading) -> None:
        self.table, self.answers, self.context, self.reading = table, answers, context, reading
        self.at = _columns_of(table, answers)
        self.columns = {
            name: column_of(table.cells[at], at) for name, at in self.at.items() if name not in (Field.LAT, Field.LON)
        }
        self.faults = Faults(table, self._holds_no_position())

    def _holds_no_position(self) -> Flags:
        """Blank rows, notes, and the header again where files were joined."""
        cells, lat, lon = self.table.cells, self.at[Field.LAT], self.at[Field.LON]
        placeless = (cells[lat].isna() | (cells[lat] == "")) & (cells[lon].isna() | (cells[lon] == ""))
        timeless = np.ones(len(cells), bool)
        for name in self.columns.keys() & {Field.DATE, Field.TIME}:
            column = self.columns[name]
            timeless &= column.codes == (column.cells.index("") if "" in column.cells else -1)
        is_naf = self.table.header_row is None
        return np.asarray((placeless & timeless & (not is_naf)) | (cells[lat] == self.table.headers[lat]), bool)

    def _ask(self, code: Code, message: str) -> None:
        self.reading.problems.append(Problem(code, message, self.table.sheet))

    def read(self, sheet_name: str) -> None:
        if not self.faults.kept.any():
            return
        self._leave_out_ragged()
        vessels = self._vessels(sheet_name)
        seconds = self._seconds()
        lat, lon = self._places(self._degrees(Field.LAT), self._degrees(Field.LON), vessels)
        kept, reading = np.flatnonzero(self.faults.kept), self.reading
        reading.rows += int((~self.faults.passed_over).sum())
        reading.left_out += int(self.faults.left_out.sum())
        reading.problems += sorted(self.faults.problems, key=lambda problem: problem.row or 0)
        rows = pd.DataFrame({"seconds": seconds[kept].astype(np.int64), "lat": lat[kept], "lon": lon[kept]})
        for code, own in rows.groupby(vessels.codes[kept]):
            label, found = vessels.cells[code], Positions(*(own[name].to_numpy() for name in rows))
            earlier = [reading.positions[label]] if label in reading.positions else []
            reading.positions[label] = merged([*earlier, found])

    def _leave_out_ragged(self) -> None:
        width = len(self.table.headers)
        if self.table.is_text and self.table.cells.shape[1] > width:
            is_ragged = (self.table.cells.iloc[:, width:].fillna("") != "").any(axis=1).to_numpy()
            message = tr(
                "The row has more cells than the header. Is a cell split at a comma?"
                if self.table.header_row
                else "The message is cut short: it does not end in ER."
            )
            self.faults.leave_out(is_ragged, None, lambda _: Unreadable(Code.RAGGED_ROW, message))

    def _vessels(self, sheet_name: str) -> Column:
        """Each cell is a Label."""
        naming = [self.columns[name] for name in NAMING if name in self.columns]
        codes = np.zeros(len(self.table.cells), np.int64)
        for column in naming:
            codes = pd.factorize(codes * len(column.cells) + column.codes)[0]
        _, firsts = np.unique(codes, return_index=True)
        labels = [tuple(_names_in([column.cells[column.codes[at]] for column in naming])) for at in firsts]
        named = set(
            self.context.identities.names_for(
                labels[code] for code in np.unique(codes[self.faults.kept]) if labels[code]
            ).values()
        )
        if self.answers.vessel and len(named) > 1:
            message = tr("The file names {vessels}, so it is not all of one vessel.", vessels=listed(sorted(named), 4))
            self._ask(Code.ANSWER_CONFLICT, message)
        elif self.answers.vessel or not named:
            if not (name := self.answers.vessel or sheet_name):
                self._ask(Code.VESSEL_NEEDED, tr("The file does not say which vessel it is of. Say which."))
            labels = [(text_of(name),)] * len(labels)
        column = Column(naming[0].at if naming else None, codes, labels)
        self.faults.read(Column(column.at, codes, [label or "" for label in labels]), len)
        return column

    def _seconds(self) -> Floats:
        """In UTC."""
        headers = [self.table.headers[self.at[name]] for name in (Field.TIME, Field.DATE) if name in self.at]
        is_tacsat = any(header.upper() in ("SI_DATE", "SI_TIME") for header in headers)
        dates, times = self.columns.get(Field.DATE), self.columns.get(Field.TIME)
        found = moments_in(dates, times, self.faults, self.answers.dates, Order.DAY_FIRST if is_tacsat else None)
        self.reading.problems += found.notes
        hours = found.hours_from_utc
        if np.isnan(hours[self.faults.kept]).any():
            hours = np.nan_to_num(hours, nan=self._zone(headers[0], Times.UTC if is_tacsat else None))
        elif self.answers.times is Times.LOCAL and (hours[self.faults.kept] != self.context.hours_from_utc).any():
            self._ask(Code.ASSUMED, tr("Each time states its own zone, and is read by that."))
        seconds = found.seconds - hours * HOUR
        is_future = seconds > self.context.now.timestamp() + DAY
        fault = Unreadable(Code.FUTURE_DATE, tr("The position is dated in the future."))
        self.faults.leave_out(is_future, self.at.get(Field.DATE, self.at.get(Field.TIME)), lambda _: fault)
        return seconds

    def _zone(self, header: str, usual: Times | None) -> float:
        """The hours from UTC of the times that do not state them."""
        local, answer = self.context.hours_from_utc, self.answers.times
        stated = local if {"local", "lokaal", "lokale"} & set(tokens(header)) else zone_in(header)
        if stated is None and not (answer or usual):
            message = tr(
                "The times do not say which zone they are in. Say whether they are UTC or local time (UTC{hours:+g}).",
                hours=local,
            )
            self._ask(Code.ZONE_NEEDED, message)
        said = local if answer is Times.LOCAL else 0
        if stated is not None and answer and said != stated:
            message = tr("The file says that its times are UTC{hours:+g}, which is not what you said.", hours=stated)
            self._ask(Code.ANSWER_CONFLICT, message)
        return said if stated is None else stated

    def _degrees(self, name: Field) -> Floats:
        cells = self.table.cells[self.at[name]]
        if cells.dtype.kind in "fi":
            degrees = cells.to_numpy(float, copy=True)
        else:
            degrees = pd.to_numeric(cells.astype(str).str.replace(",", "."), errors="coerce").to_numpy(float, copy=True)
        if (is_worded := ~np.isfinite(degrees)).any():
            worded = column_of(cells.astype(object).where(is_worded, 0).replace([np.inf, -np.inf], "∞"), self.at[name])
            degrees[is_worded] = self.faults.read(worded, read_degrees)[is_worded]
        return np.asarray(degrees)

    def _places(self, lat: Floats, lon: Floats, vessels: Column) -> tuple[Floats, Floats]:
        faults, ports = self.faults, self.context.ports
        lat, lon = np.nan_to_num(lat), np.nan_to_num(lon)
        if self.answers.coordinates is not Coordinates.AS_WRITTEN:
            lat, lon = self._without_slips(lat, lon, vessels)

        def impossible(at: int) -> Unreadable:
            message = tr("Latitude {lat:g} and longitude {lon:g} cannot be a vessel's place.", lat=lat[at], lon=lon[at])
            return Unreadable(Code.BAD_POSITION, message)

        # A beacon with no fix reports 0 and 0, and AIS 91 and 181.
        faults.leave_out((np.abs(lat) > 90) | (np.abs(lon) > 180) | ((lat == 0) & (lon == 0)), None, impossible)
        far = is_far(lat[faults.kept], lon[faults.kept], ports)
        if far.sum() > _STRAY_SHARE * len(far):
            message = tr(
                "Over {km:,} km from every port: {positions}. Check the list of ports.",
                km=FAR_KM,
                positions=counted(int(far.sum()), "position"),
            )
            self._ask(Code.ASSUMED, message)
        return lat, lon

    def _without_slips(self, lat: Floats, lon: Floats, vessels: Column) -> tuple[Floats, Floats]:
        faults, is_mending = self.faults, self.answers.coordinates is Coordinates.MEND
        slips, mended_lat, mended_lon = slips_in(lat, lon, self.context.ports)
        for slip, rows in slips.items():
            if not (rows := rows & faults.kept).any():
                continue

            def said(at: int, words: str = slip.words) -> Unreadable:
                message = tr(
                    "Latitude {lat:g} and longitude {lon:g} are far from every port: {slip}.",
                    lat=lat[at],
                    lon=lon[at],
                    slip=words,
                )
                return Unreadable(Code.BAD_POSITION, message)

            first, count = int(rows.argmax()), counted(int(rows.sum()), "row")
            slipped, in_all = (np.bincount(vessels.codes, which) for which in (rows, faults.kept))
            if is_mending:
                message = tr("{fault} Mended in {rows}.", fault=said(first).message, rows=count)
                faults.problems.append(faults.problem(Code.ASSUMED, message, first, None))
            elif (slipped > np.maximum(_STRAY_SHARE * in_all, in_all > 1)).any():
                message = tr(
                    "{fault} It is so in {rows}. Say whether to mend them.", fault=said(first).message, rows=count
                )
                faults.problems.append(faults.problem(Code.PLACE_IN_DOUBT, message, first, None))
            else:
                faults.leave_out(rows, None, said)
        return mended_lat, mended_lon


def _names_in(cells: Sequence[object]) -> Iterator[str]:
    for cell in cells:
        if isinstance(cell, str | int | float) and not is_nothing(cell) and (text := text_of(cell).removesuffix(".0")):
            yield text
