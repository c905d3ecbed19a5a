"""The Windows installer, around a stand-in payload: a program that only waits."""

import os
import shlex
import shutil
import subprocess
import sys
import time

import pytest

from installer import build, windows_setup

pytestmark = pytest.mark.skipif(not windows_setup.makensis(), reason="NSIS is not installed")
STAND_IN = """
RequestExecutionLevel user
SilentInstall silent
OutFile "HCR Desk.exe"
Section
    FileOpen $0 "$EXEDIR\\started.txt" w
    FileWrite $0 $CMDLINE
    FileClose $0
    Sleep 100
    IfFileExists "$EXEDIR\\started.txt" -1
SectionEnd
"""
CODE = ("hcr-desk.pkg", "HCR Desk.pkg")
ENTRY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\HCRDesk"


def setup_of(folder, version):
    library = (bundle := folder / version) / "_internal" / "lib é" / f"only $in {version}.dll"
    library.parent.mkdir(parents=True)
    library.write_bytes(b"stand-in")
    for name in CODE:
        (bundle / name).write_text(version, encoding="ascii")
    subprocess.run([windows_setup.makensis(), "-V1", "-"], input=STAND_IN.encode(), cwd=bundle, check=True)
    build.draw_icon(folder / "icon.ico")
    windows_setup.compile_setup(bundle, version, folder / "icon.ico", target := folder / f"setup-{version}.exe")
    return target


def test_the_script_compiles_to_a_program_that_asks_for_no_administrator(tmp_path):
    program = setup_of(tmp_path, "1.0.0").read_bytes()
    assert program.startswith(b"MZ")
    assert b'level="asInvoker"' in program


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


@pytest.mark.packaging
@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("wine"), reason="Wine is not installed")
def test_install_upgrade_and_uninstall_under_wine(tmp_path, request):
    prefix = tmp_path / "wine é"
    quiet = {"WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=", "LC_ALL": "C.UTF-8"}
    environment = {**os.environ, **quiet, "WINEPREFIX": str(prefix)}
    request.addfinalizer(lambda: subprocess.run(["wineserver", "-k"], env=environment))

    def wine(*arguments):
        with (tmp_path / "out").open("w+b") as out:  # a pipe would stay open for as long as Wine's server runs
            code = subprocess.run(["wine", *arguments], env=environment, stdout=out, timeout=120).returncode
        return code, (tmp_path / "out").read_text(encoding="latin-1")

    def files():
        return {path.name for path in home.rglob("*") if path.is_file()}

    old, new = setup_of(tmp_path, "1.0.0"), setup_of(tmp_path, "1.1.0")
    assert wine(old, "/S")[0] == 0
    (home,) = prefix.glob("drive_c/users/*/AppData/Local/Programs/HCR Desk")
    (shortcut,) = prefix.glob("drive_c/users/*/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/HCR Desk.lnk")
    programs = {"HCR Desk.exe", "Uninstall HCR Desk.exe", *CODE}
    assert files() == {*programs, "only $in 1.0.0.dll"}
    fisheries = [home / "my fishery.hcr", home / "_internal" / "strayed.hcr"]
    for path in fisheries:
        path.write_bytes(b"precious")

    # Wine's shell ignores a user's own file types, so this follows the registry as a double click would.
    kind = wine("reg", "query", r"HKCU\Software\Classes\.hcr")[1].split("REG_SZ")[1].strip()
    opener = wine("reg", "query", rf"HKCU\Software\Classes\{kind}\shell\open\command")[1].split("REG_SZ")[1]
    call = [word.strip('"').replace("%1", str(fisheries[0])) for word in shlex.split(opener, posix=False)]
    subprocess.Popen(["wine", *call], env=environment)
    until(lambda: (home / "started.txt").exists() and (home / "started.txt").read_bytes())
    assert (home / "started.txt").read_bytes().endswith(b'my fishery.hcr"')
    assert wine(new, "/S")[0] == 2  # while the program runs
    assert "only $in 1.0.0.dll" in files()
    (home / "started.txt").unlink()

    until(lambda: wine(new, "/S")[0] == 0)
    assert files() == {*programs, "only $in 1.1.0.dll", "my fishery.hcr", "strayed.hcr"}
    assert "1.1.0" in wine("reg", "query", ENTRY, "/v", "DisplayVersion")[1]
    assert shortcut.exists()

    wine(home / "Uninstall HCR Desk.exe", "/S")
    until(lambda: wine("reg", "query", ENTRY)[0] != 0)
    assert (files(), shortcut.exists()) == ({"my fishery.hcr", "strayed.hcr"}, False)
    assert [path.read_bytes() for path in fisheries] == [b"precious"] * 2
    assert wine("reg", "query", r"HKCU\Software\Classes\.hcr")[0] != 0
