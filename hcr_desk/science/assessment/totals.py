"""Gathers the production model's data from a fishery's own totals, or from any table."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from assessment_core.language import tr
from assessment_core.months import month_number, month_text
from assessment_core.production import DataError, ProductionData
from assessment_core.size_model import SizeData
from assessment_core.size_model.prepare import burn_in
from hcr_desk.desk.uploads import load
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.returns.locate.declaration import ASIDE_MARK, has_mark
from hcr_desk.science.assessment.gathering import data_at, is_fishery, refuse_faults
from hcr_desk.science.assessment.series_table import RATE_INDEX, read_series


@contextmanager
def refusing(place: str = "") -> Iterator[None]:
    """Turns the library's objection into the desk's."""
    try:
        yield
    except DataError as error:
        raise Refusal(f"{place}: {error}" if place else str(error)) from error


def totals_of(data: SizeData, *, annual: bool = False) -> ProductionData:
    """Early annual catches are spread over their months, with no index."""
    rows = sorted(data.monthly, key=lambda row: row.month)
    with refusing():
        first = month_number(rows[0].month) if rows else 0
        early = burn_in(data, first) if rows else []
        monthly = ProductionData(
            periods=(*map(month_text, range(first - len(early), first)), *(row.month for row in rows)),
            catch=(*early, *(row.catch_kg for row in rows)),
            indices={RATE_INDEX: (*[None] * len(early), *(row.rate or None for row in rows))},
            catch_unit="kg",
            effort_unit="days",
        )
        return monthly.by_year() if annual else monthly


def totals_at(path: Path, *, annual: bool = False, columns: Mapping[str, str] | None = None) -> ProductionData:
    if path.is_dir() or is_fishery(path):
        return totals_of(data_at(path), annual=annual)
    upload = load(path)
    if any(has_mark(sheet, ASIDE_MARK) for sheet in upload.sheets):
        return totals_of(data_at(path), annual=annual)
    table, problems = read_series(upload.sheets, columns)
    refuse_faults([(upload, problems if upload.sheets else [])])
    with refusing(upload.name):
        data = ProductionData(
            periods=tuple(row.period for row in table.rows),
            catch=tuple(row.catch or 0 for row in table.rows),
            indices={
                name: tuple(row.indices[name] for row in table.rows) for row in table.rows[:1] for name in row.indices
            },
            catch_unit=table.catch_unit,
            notes=table.notes,
            index_errors=table.errors,
        )
        return data.by_year() if annual else data


def index_name(key: str) -> str:
    """A table's own header stays as it was typed."""
    return tr("catch rate") if key == RATE_INDEX else key


def describe(data: ProductionData) -> list[str]:
    indices = (
        tr("'{index}' in {count}", index=index_name(key), count=sum(value is not None for value in values))
        for key, values in data.indices.items()
    )
    held = tr(
        "Catch from {first} to {last} ({periods}), with {indices} of them.",
        first=data.periods[0],
        last=data.periods[-1],
        periods=counted(len(data.periods), "month" if data.monthly else "year"),
        indices=listed(indices),
    )
    return [held, *data.notes]
