"""The installer that `python installer/start.py build --wine` made, under that Wine."""

import shutil

import pytest

from hcr_desk import __version__
from installer import build
from installer.wine import debian, windows

SETUP = build.DIST / f"HCR-Desk-{__version__}-setup.exe"
pytestmark = [
    pytest.mark.packaging,
    pytest.mark.skipif(not (SETUP.exists() and windows.PREFIX.exists()), reason="build --wine has not been run"),
]
FOLDER = "drive_c/users/root/AppData/Local/Programs/HCR Desk"


def test_it_installs_works_upgrades_and_uninstalls_and_leaves_the_fishery_alone():
    home, program = windows.PREFIX / FOLDER, f"/shared/prefix/{FOLDER}/hcr-desk.exe"
    shutil.rmtree(home, ignore_errors=True)
    shutil.copy(SETUP, debian.SHARED / "setup.exe")
    assert windows.run("/shared/setup.exe", "/S") == 0
    assert not [path.name for path in home.rglob("*.dll") if path.name.startswith(("icu", "mscms", "ucrtbase"))]
    assert (home / "HCR Desk.pkg").samefile(home / "hcr-desk.pkg")
    assert all(any(home.rglob(name)) for name in ("nl.po", "qtbase_nl.qm"))
    assert windows.run(program, "selftest") == 0

    demo = r"C:\users\root\AppData\Local\Programs\HCR Desk\démo"
    assert windows.run(program, "demo", "--out", demo, "--no-window") == 0
    (fishery,) = (home / "démo").glob("*.hcr")
    before = fishery.read_bytes()
    (home / "hcr-desk.exe").write_bytes(b"an older version")
    assert windows.run("/shared/setup.exe", "/S") == 0
    for name in ("hcr-desk.exe", "HCR Desk.exe"):
        assert windows.run(f"/shared/prefix/{FOLDER}/{name}", "verify", rf"{demo}\{fishery.name}") == 0

    assert windows.run(f"/shared/prefix/{FOLDER}/Uninstall HCR Desk.exe", "/S") == 0
    assert [path.name for path in home.iterdir()] == ["démo"]
    assert fishery.read_bytes() == before
