"""Runs programs under Wine, and provides a Windows Python with its packages."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from installer import start
from installer.wine import debian

PYTHON, WHEELS, PREFIX = (debian.SHARED / name for name in ("python", "wheels", "prefix"))
PROJECT = debian.SHARED / "project"  # a copy, since each system needs its own .venv
_SETTINGS = (
    "WINEPREFIX=/shared/prefix",
    "WINEDEBUG=-all",
    # With its debugger on, Wine hangs on a crash. stand_ins.py explains the last three.
    "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;ucrtbase,mscms,icuuc=n,b",
    "LC_ALL=C.UTF-8",
)
BUILD_SETTINGS = (r"WINEPATH=Z:\shared\python\Library\bin", "PIP_NO_INDEX=1", r"PIP_FIND_LINKS=Z:\shared\wheels")


def run(*command: str | Path, settings: tuple[str, ...] = ()) -> int:
    """In the project's copy, on this display or a virtual one."""
    kept = [f"{name}={os.environ[name]}" for name in ("DISPLAY", "XAUTHORITY") if os.environ.get(name)]
    screen = [] if os.environ.get("DISPLAY") else ["xvfb-run", "--auto-servernum", "-s", "-screen 0 1366x768x24"]
    # Windows Python starts only if its streams are pipes.
    piped = ["bash", "-c", 'set -o pipefail; true | wine "$@" 2>&1 | cat', "bash"]
    call = [*_SETTINGS, *settings, *kept, *screen, *piped, *command]
    return subprocess.run(debian.inside(call, "/shared/project")).returncode


def conda_packages(folder: Path, *wanted: str) -> None:
    if not shutil.which("micromamba"):
        sys.exit("This needs micromamba on the path, to fetch Python for Windows from conda-forge.")
    shutil.rmtree(folder, ignore_errors=True)
    source = ("--platform", "win-64", "--override-channels", "--channel", "conda-forge")
    subprocess.run(["micromamba", "create", "--yes", "--quiet", "--prefix", folder, *source, *wanted], check=True)


def provide_python() -> None:
    if (PYTHON / "licences").exists():
        return
    conda_packages(PYTHON, "python=3.11")
    shutil.rmtree(PYTHON / "lib", ignore_errors=True)  # Windows would confuse it with Lib
    for path in (PYTHON / "conda-meta").glob("*.json"):
        record = json.loads(path.read_text(encoding="utf-8"))
        if (texts := Path(record["extracted_package_dir"], "info", "licenses")).is_dir():
            shutil.copytree(texts, PYTHON / "licences" / record["name"])


def provide_wheels() -> None:
    """Fetched from Linux, so that Wine needs no network."""
    target = ("--platform", "win_amd64", "--python-version", "3.11", "--only-binary", ":all:", "--no-deps")
    pins = ("--requirement", start.ROOT / "constraints.txt")
    subprocess.run([start.PYTHON, "-m", "pip", "download", "--quiet", *target, *pins, "--dest", WHEELS], check=True)


def copy_project() -> None:
    PROJECT.mkdir(exist_ok=True)
    for path in PROJECT.iterdir():
        if not path.is_dir():
            path.unlink()
        elif path.name != ".venv":
            shutil.rmtree(path)
    left_out = shutil.ignore_patterns(".venv", ".git", ".*_cache", ".hypothesis", "__pycache__", "build", "dist")
    shutil.copytree(start.ROOT, PROJECT, ignore=left_out, dirs_exist_ok=True)
