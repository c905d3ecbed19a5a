import os
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder

from installer import start
from tests.office import ROOT, text_in


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs Qt's system libraries")
def test_libraries_that_cannot_be_installed_are_named(monkeypatch, capsys):
    monkeypatch.setattr(start.shutil, "which", lambda _: None)
    assert not start.provide_qt_libraries({"libc.so.6": "libc6", "libabsent.so.9": "libabsent9"})
    assert capsys.readouterr().err.splitlines() == [
        "Qt needs these system libraries: libabsent.so.9.",
        "On Debian or Ubuntu: sudo apt-get install libabsent9",
    ]


def test_the_wheel_alone_prints_a_notice(office, tmp_path):
    office.totals("2024-01,200000,1000")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site := tmp_path / "site")
    code = "import sys, hcr_desk.__main__ as m, hcr_desk.resources as r; print(r.TEMPLATES); sys.exit(m.main())"
    arguments = [sys.executable, "-c", code, "notice", office.path, "--month", "2024-03", "--out", "notice.pdf"]
    done = subprocess.run(
        arguments, cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(site)}, capture_output=True, text=True
    )
    assert done.stdout.startswith(str(site / "hcr_desk" / "templates")), done.stderr
    assert "at most 1,267 days" in text_in((tmp_path / "notice.pdf").read_bytes())
