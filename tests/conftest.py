import os
import shutil
from datetime import date

import pytest
from hypothesis import HealthCheck, settings

from hcr_desk.desk.demo.build import make_demo
from tests.office import Office

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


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
