"""Shows that an installed copy works, on a simulated fishery in a temporary folder."""

import math
import tempfile
from collections.abc import Callable, Iterator
from datetime import date, datetime, timedelta
from functools import partial
from pathlib import Path

from hcr_desk.desk.uploads import load
from hcr_desk.fishery.months import Month
from hcr_desk.ledger.store import Store

_PLANT, _LIMITED = "Zeeëgel & Zoon (simulated)", Month.parse("2024-03")
# 200,000 kg in 1,000 days is 200 kg a day, and 1872.034 * (200 - 142.211) / (227.538 - 142.211) = 1267.86
_LIMIT_DAYS = 1267.86


def expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise AssertionError(otherwise)


def _import(fishery: Path) -> None:
    from hcr_desk.desk import outputs
    from hcr_desk.desk.intake import accepting, review, submission
    from hcr_desk.desk.settings import setup
    from hcr_desk.reports.workbooks.cells import Book

    book, path, store = Book(), fishery.with_name("return é.xlsx"), Store(fishery)
    tab = book.sheet("Trips", [20] * 4)
    tab.header("Vessel", "Departure date", "Return date", "Catch (kg)")
    for number in range(100):
        tab.add(f"Invented {number}", date(2024, 1, 1), date(2024, 1, 10), 2000)
    outputs.save(path, book.to_bytes())
    setup.create_fishery(store, setup.new_settings("guyana-status-quo", [_PLANT]))
    read = review.review_return(store, load(path), submission.Request(processor=_PLANT))
    expect((read.total("catch_kg"), read.total("effort_days")) == (200_000, 1000), f"It was read as: {read.summary}")
    accepting.accept(store, read)


def _rule(fishery: Path) -> None:
    from hcr_desk.desk.overview import overview_of

    days = overview_of(Store(fishery)).standing.limits[_LIMITED].monthly_limit_days or 0
    expect(math.isclose(days, _LIMIT_DAYS, abs_tol=0.01), f"The limit is {days} days, not {_LIMIT_DAYS}.")


def _pdf(fishery: Path) -> None:
    import pypdfium2

    from hcr_desk.desk.notices import issuing
    from hcr_desk.fishery.settings import Language

    for language, wanted in ((Language.ENGLISH, ("1,267", "March")), (Language.DUTCH, ("1.267", "maart"))):
        with pypdfium2.PdfDocument(
            issuing.draft(Store(fishery), _LIMITED, issuing.Choices(languages=[language])).pdf
        ) as document:
            text = document[0].get_textpage().get_text_range()
            expect(all(word in text for word in wanted), f"The notice does not say {' and '.join(wanted)}.")
            expect(document[0].render().to_numpy().std() > 0, "The notice is drawn blank.")


def _positions(fishery: Path) -> None:
    from hcr_desk.desk import overview
    from hcr_desk.desk.tracks import checking, position_intake
    from hcr_desk.vms.options import Answers

    # One a minute, which is enough for the quick reader: up the Demerara, but at sea from the 3rd to the 10th.
    moments = [datetime(2024, 1, 1) + timedelta(minutes=minute) for minute in range(12 * 24 * 60)]
    rows = (f"Invented 1,{one},{6.9 if 3 <= one.day <= 10 else 6.75},-58.18\n" for one in moments)
    path, store = fishery.with_name("positions.csv"), Store(fishery)
    path.write_text("Vessel,Local time,Latitude,Longitude\n" + "".join(rows), encoding="utf-8")
    position_intake.accept_positions(store, position_intake.review_positions(store, path, Answers()))
    seen = checking.check_month(store, overview.overview_of(store), Month(2024, 1)).total("seen_days")
    expect(seen == 8, f"{seen} days are seen at sea, not 8.")


def _fit(fishery: Path) -> None:
    from assessment_core.production import ProductionData, ProductionSettings
    from hcr_desk.fishery.settings import Letterhead
    from hcr_desk.science.assessment import running

    # A logistic stock with r 0.8 and K 1,000, so an MSY of 200, fished down and let up again.
    biomass, catches, rates = 900.0, [], []
    for year in range(24):
        catches.append(biomass * (0.65 - abs(year - 10) / 25))
        rates.append(biomass / 100)
        biomass += 0.8 * biomass * (1 - biomass / 1000) - catches[-1]
    job = running.Job(
        data=ProductionData(
            periods=tuple(map(str, range(2000, 2024))), catch=tuple(catches), indices={"cpue": tuple(rates)}
        ),
        settings=ProductionSettings(draws=200, most_draws=200),
        folder=fishery.with_name("run"),
        letterhead=Letterhead(fishery="Self-test", simulated=True),
        checks=False,
    )
    msy = running.run_in_child(job, lambda _: None).estimates["msy"].median
    expect(math.isclose(msy, 200, rel_tol=0.15), f"MSY is estimated at {msy:.0f}, far from the true 200.")


def _method(_: Path) -> None:
    from hcr_desk.science.methods import running

    study = running.run_method("rate-change", running.example_upload("rate-change"), {"bootstraps": "20"})
    change = study.outcome.results[0].value or 0
    expect(math.isclose(change, -0.35, abs_tol=0.1), f"The catch rate changes by {change:.0%}, far from the true -35%.")


def run_checks(check_window: Callable[[Path], None]) -> Iterator[tuple[str, str]]:
    """Each check's name, and why it failed or ''."""
    checks = {
        "import": _import,
        "rule": _rule,
        "PDF": _pdf,
        "positions": _positions,
        "window": check_window,
        "fit": _fit,
        "method": _method,
    }
    with tempfile.TemporaryDirectory(prefix="HCR Desk é ", ignore_cleanup_errors=True) as folder:
        for name, check in checks.items():
            yield name, _fault_of(partial(check, Path(folder, "self-test.hcr")))


def _fault_of(check: Callable[[], None]) -> str:
    try:
        check()
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    return ""
