import os
import shutil
from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import HealthCheck, settings

from hcr_desk.demo.build import make_demo
from hcr_desk.ledger import clock
from hcr_desk.science.assessment.form import assessment_form
from hcr_desk.science.assessment.running import open_run
from hcr_desk.ui.display import go_off_screen
from tests.assessment_core.stocks import schaefer_stock, small_stock
from tests.office import Office, command

if "QT_QPA_PLATFORM" not in os.environ:
    go_off_screen()
# Most tests set a fishery up today and then act on some other day. `strict_clock` puts the check on dates back.
CLOCK_LIMITS = {name: getattr(clock, name) for name in ("MOST_BEHIND", "MOST_AHEAD")}
clock.MOST_BEHIND = clock.MOST_AHEAD = timedelta(days=100_000)
settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Each real fit is slow, so one process makes it and runs every file that uses one."""
    fits = ("real_run", "firm_run", "production_run")
    fitting = {path for path in {item.path for item in items} if any(name in path.read_text("utf-8") for name in fits)}
    for item in items:
        item.add_marker(pytest.mark.xdist_group("fits" if item.path in fitting else item.path.stem))


@pytest.fixture
def strict_clock(monkeypatch):
    for name, limit in CLOCK_LIMITS.items():
        monkeypatch.setattr(clock, name, limit)


@pytest.fixture
def office(tmp_path):
    """A fishery with one processor, Alpha."""
    return Office(tmp_path)


@pytest.fixture
def two_plants(tmp_path):
    return Office(tmp_path, "Alpha", "Beta")


@pytest.fixture(scope="session")
def pristine_demo(tmp_path_factory):
    return make_demo(tmp_path_factory.mktemp("demo"), date(2025, 12, 15)).fishery.parent


@pytest.fixture
def demo_folder(pristine_demo, tmp_path):
    """The demo as of 15 December 2025."""
    return shutil.copytree(pristine_demo, tmp_path / "demo")


@pytest.fixture(scope="session")
def real_run(tmp_path_factory):
    """The folder and the JSON of the one real fit."""
    folder = tmp_path_factory.mktemp("fit")
    (folder / "data.xlsx").write_bytes(assessment_form("simulated", small_stock()[0]))
    # Four years say little about how recruitment varies. Narrow priors on that keep the fit short.
    priors = (
        "[priors]\nrecruitment_sd = {mean = 0.35, sd = 0.02}\nrecruitment_autocorrelation = {mean = 0.3, sd = 0.05}"
    )
    (folder / "short.toml").write_text(priors, encoding="utf-8")
    flags = ("--out", folder / "run", "--settings", folder / "short.toml", "--seed", 3, "--json")
    result = command("assess", "size", folder / "data.xlsx", *flags)
    assert result.code == 0, result.err
    return folder / "run", result.json


@pytest.fixture(scope="session")
def production_run(tmp_path_factory):
    """The folder and the JSON of a fit to a simulated fishery's own monthly totals; and that fishery."""
    office, data = Office(tmp_path_factory.mktemp("production")), schaefer_stock()
    months = zip(data.periods, data.catch, data.indices["cpue"], strict=True)
    office.totals(*(f"{month},{catch:.3f},{catch / rate if rate else 0:.4f}" for month, catch, rate in months))
    result = command("assess", "production", office.path, "--out", office.folder / "run", "--json")
    assert result.code == 0, result.err
    return office.folder / "run", result.json, office.path


@pytest.fixture(scope="session")
def firm_run(real_run):
    """Its folder, as if what is assumed were known: four years alone say too little for advice."""
    fit, folder = open_run(real_run[0]), real_run[0].with_name("firm run")
    replace(fit, ensemble=fit.estimates, ensemble_draws=fit.draws).save(folder)
    return folder
