import os
import subprocess
import sys
from pathlib import Path

import pytest

from hcr_desk.demo import selftest
from hcr_desk.desk import child
from hcr_desk.ledger.files import replacing
from hcr_desk.ui import selftest as window_test
from installer import contents
from tests.office import ROOT, command


def test_a_failure_is_named_and_the_other_checks_still_run(monkeypatch):
    monkeypatch.setattr(selftest, "_LIMIT_DAYS", 1300)
    monkeypatch.setattr(selftest, "_fit", lambda _: None)
    monkeypatch.setattr(window_test, "check_window", lambda _: 1 / 0)
    result = command("selftest")
    assert (result.code, result.err) == (1, "The self-test failed: rule, window.\n")
    assert "FAILED  rule: AssertionError: The limit is 1267.8" in result.out
    assert "ok      PDF" in result.out


def test_a_child_that_dies_is_reported():
    with pytest.raises(child.Died, match="code 7"):
        child.in_child(Exits())


class Exits:
    def __reduce__(self):
        return os._exit, (7,)


def test_a_program_with_no_standard_streams_runs_a_command(office):
    office.totals("2024-01,200000,1000")
    code = (
        "import runpy, sys; sys.stdin = sys.stdout = sys.stderr = None; "
        "runpy.run_module('installer.launch', run_name='__main__')"
    )
    calls = (["status", office.path], ["nil", office.path, "2024-02", "--processor", "Nobody"], ["--wrong"])
    assert [subprocess.run([sys.executable, "-c", code, *call], cwd=ROOT).returncode for call in calls] == [0, 1, 2]


def test_a_file_that_a_scanner_holds_for_a_moment_is_still_saved(tmp_path, monkeypatch):
    move, refusals = Path.replace, [PermissionError()]

    def held(source, target):
        if refusals:
            raise refusals.pop()
        return move(source, target)

    monkeypatch.setattr(Path, "replace", held)
    with replacing(tmp_path / "notice.pdf") as temporary:
        temporary.write_bytes(b"whole")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"whole"]


def test_every_copy_of_the_c_runtime_is_the_pinned_one(tmp_path):
    found = [("PySide6/MSVCP140.dll", "old", "BINARY"), ("VCRUNTIME140.dll", "old", "BINARY"), ("a.dll", "a", "BINARY")]
    with pytest.raises(SystemExit, match="msvc-runtime"):
        contents.with_runtime(found, tmp_path)
    for name in contents.RUNTIME:
        (tmp_path / name).touch()
    places = {place.lower(): source for place, source, _ in contents.with_runtime(found, tmp_path)}
    assert places == {"a.dll": "a", "pyside6/msvcp140.dll": str(tmp_path / "msvcp140.dll")} | {
        name: str(tmp_path / name) for name in contents.RUNTIME
    }


WITHOUT_UNUSED = """
import importlib, pkgutil, sys
from installer.contents import UNUSED_MODULES

class Absent:
    def find_spec(self, name, *_):
        if name in UNUSED_MODULES:
            raise ModuleNotFoundError(name, name=name)

sys.meta_path.insert(0, Absent())
for package in map(importlib.import_module, ("hcr_desk", "assessment_core")):
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        importlib.import_module(module.name)
from hcr_desk.__main__ import main
sys.exit(main(["method", "rate-change", "--example"]))
"""


def test_the_program_needs_nothing_that_the_bundle_leaves_out():
    done = subprocess.run([sys.executable, "-c", WITHOUT_UNUSED], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
