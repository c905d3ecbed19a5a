import os
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder

from installer import start
from tests.office import ROOT


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs Qt's system libraries")
def test_libraries_that_cannot_be_installed_are_named(monkeypatch, capsys):
    monkeypatch.setattr(start.shutil, "which", lambda _: None)
    assert not start.provide_qt_libraries({"libc.so.6": "libc6", "libabsent.so.9": "libabsent9"})
    assert capsys.readouterr().err.splitlines() == [
        "Qt needs these system libraries: libabsent.so.9.",
        "On Debian or Ubuntu: sudo apt-get install libabsent9",
    ]


def test_the_wheel_alone_passes_the_self_test(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site := tmp_path / "site")
    code = "import sys, hcr_desk.__main__ as m, hcr_desk.resources as r; print(r.TEMPLATES); sys.exit(m.main())"
    strict = ("-X", "warn_default_encoding")  # on Windows, a file opened with no stated encoding would be misread
    environment = {**os.environ, "PYTHONPATH": str(site)}
    done = subprocess.run(
        [sys.executable, *strict, "-c", code, "selftest"], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.stdout.startswith(str(site / "hcr_desk" / "templates")), done.stderr
    assert (done.returncode, done.stdout.count("ok  ")) == (0, 7), done.stdout
    assert [line for line in done.stderr.splitlines() if "EncodingWarning" in line and str(site) in line] == []
