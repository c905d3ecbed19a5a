"""Real installs, which need a package index and take minutes."""

import os
import subprocess
import sys
import tomllib
import venv

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.office import ROOT

pytestmark = pytest.mark.packaging
PINS = ROOT / "constraints.txt"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip_installs_a_copy_that_passes_the_self_test(source, tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    venv.create(tmp_path / "env", with_pip=True)
    programs = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    outside = {"cwd": tmp_path, "env": {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}}
    what = wheel if source == "wheel" else f"git+{ROOT.as_uri()}"
    subprocess.run([programs / "pip", "install", "--quiet", "--no-compile", "-c", PINS, what], check=True, **outside)
    done = subprocess.run([programs / "hcr-desk", "selftest"], capture_output=True, text=True, **outside)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "The self-test passed."), done.stdout


def test_the_lowest_declared_versions_pass_the_self_test(tmp_path):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    venv.create(tmp_path, with_pip=True)
    python = tmp_path / ("Scripts" if os.name == "nt" else "bin") / "python"
    lowest = [name.replace(">=", "==") for name in declared]
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--no-compile", *lowest], check=True)
    for arguments in (["import", "--help"], ["selftest"]):
        assert subprocess.run([python, "-m", "hcr_desk", *arguments], cwd=ROOT).returncode == 0


def test_every_pin_has_a_windows_wheel(tmp_path):
    target = ("--platform", "win_amd64", "--python-version", "3.11", "--only-binary", ":all:", "--no-deps")
    subprocess.run(
        [sys.executable, "-m", "pip", "download", "--quiet", *target, "-r", PINS, "-d", tmp_path], check=True
    )
    assert len(list(tmp_path.glob("*.whl"))) == PINS.read_text(encoding="utf-8").count("==")
