"""Builds the demo through the same operations that an officer uses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from pathlib import Path

from platformdirs import user_documents_path

from assessment_core.language import tr
from assessment_core.progress import Progress, Report, unreported
from hcr_desk.demo.fleet import FLEETS, demo_settings, simulate
from hcr_desk.demo.stock import demo_stock
from hcr_desk.demo.tracks import add_tracks
from hcr_desk.demo.workbooks import HABITS, plain_csv
from hcr_desk.desk.intake.accepting import accept, declare_nil
from hcr_desk.desk.intake.review import review_return
from hcr_desk.desk.intake.submission import Request
from hcr_desk.desk.notices import issuing
from hcr_desk.desk.outputs import file_name, save
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.settings.setup import create_fishery
from hcr_desk.desk.uploads import Upload
from hcr_desk.fishery.limits import month_limited_by
from hcr_desk.fishery.months import Month, month_list
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.trips import Trip
from hcr_desk.ledger.files import replacing
from hcr_desk.ledger.store import Store
from hcr_desk.science.assessment.form import assessment_form
from hcr_desk.science.assessment.gathering import attach_workbook
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.translation import spoken_in

_NOTICES = 6


@dataclass(frozen=True)
class Demo:
    fishery: Path
    notice: Path
    workbooks: list[Path]
    is_new: bool


def default_folder() -> Path:
    return user_documents_path() / "HCR Desk demo"


def make_demo(folder: Path, today: date, progress: Report = unreported) -> Demo:
    """A demo that is already in the folder is kept, with whatever has been done to it."""
    store = Store(folder / "demo.hcr")
    is_new = not store.path.exists()
    if is_new:
        _build(store.path, today, progress)
    view = overview_of(store)
    if not view.settings.letterhead.simulated or not view.notices:
        raise Refusal(tr("{path} exists and is not the demo. Choose another folder.", path=store.path))
    notice = folder / file_name(f"Notice {view.notices[-1].number}", ".pdf")
    if not notice.exists():
        save(notice, issuing.reprint(store, view.notices[-1]).pdf)
    return Demo(store.path, notice, sorted(path for name in FLEETS for path in folder.glob(f"{name} *.xlsx")), is_new)


def _build(path: Path, today: date, progress: Report) -> None:
    latest = Month.of(today) - 1
    progress(Progress(tr("Simulating four years of trips")))
    settings = demo_settings(latest)
    trips = simulate(settings, latest)
    *past, _ = trips
    rounds = [past[:-_NOTICES], *([month] for month in past[-_NOTICES:])]
    with replacing(path) as temporary:
        for months in rounds:
            progress(Progress(tr("Importing {months}", months=month_list(months))))
            moment = datetime.combine(months[-1].last_day + timedelta(12), time(10)).astimezone()
            store = Store(temporary, lambda moment=moment: moment, "demo", automatic_backups=False)  # type: ignore[misc]
            if months is rounds[0]:
                create_fishery(store, settings)
            for name in FLEETS:
                _report(store, name, months, [trip for month in months for trip in trips[month][name]])
            issuing.issue(store, month_limited_by(months[-1]))
        progress(Progress(tr("Simulating samples for an assessment")))
        stock = demo_stock(list(overview_of(store).standing.tallies.values()))
        content = assessment_form(settings.letterhead.fishery, stock)
        attach_workbook(store, Upload("Assessment data (simulated).xlsx", content, read_sheets(content)))
        progress(Progress(tr("Simulating vessel positions")))
        every = [trip for month in trips.values() for own in month.values() for trip in own]
        add_tracks(
            replace(store, clock=lambda: max(moment, datetime.combine(today, time()).astimezone())), every, today
        )
        with spoken_in(Language.ENGLISH):  # these stand for the processors' own files
            for name, habit in zip(FLEETS, HABITS, strict=True):
                save(path.with_name(file_name(f"{name} {latest}", ".xlsx")), habit(name, latest, trips[latest][name]))


def _report(store: Store, name: str, months: Sequence[Month], trips: Sequence[Trip]) -> None:
    if trips:
        content = plain_csv(trips)
        with spoken_in(Language.ENGLISH):
            upload = Upload(f"{name} {month_list(list(months))}.csv", content, read_sheets(content))
        accept(store, review_return(store, upload, Request(processor=name)))
    for month in sorted(set(months) - {trip.month for trip in trips}):
        declare_nil(store, month, name)
