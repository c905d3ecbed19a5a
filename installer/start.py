"""Sets HCR Desk up in an environment of its own, then runs it. Needs only Python.

python installer/start.py demo [--out DIR] [--no-window]
python installer/start.py test [--wine] [pytest arguments]
python installer/start.py build [--wine | --no-pack]
python installer/start.py [any other hcr-desk arguments]
"""

from __future__ import annotations

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
IN_PARALLEL = ("--numprocesses", "2", "--dist", "loadgroup")  # for the whole suite

# What Qt loads on Linux, with the Debian package that holds it.
ALWAYS = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
WITH_A_DISPLAY = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def succeeds(*command: str | Path) -> bool:
    """Set-up talk goes to standard error, which keeps a command's JSON clean."""
    try:
        return subprocess.run(command, stdout=sys.stderr, stdin=subprocess.DEVNULL).returncode == 0
    except OSError:
        return False


def missing(libraries: dict[str, str]) -> dict[str, str]:
    absent = {}
    for library, package in libraries.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            absent[library] = package
    return absent


def install_packages(packages: list[str]) -> bool:
    """Only where that needs no password."""
    if sys.platform != "linux" or not shutil.which("apt-get"):
        return False
    apt = [*([] if os.geteuid() == 0 else ["sudo", "-n"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    say(f"Installing system packages: {' '.join(packages)}")
    succeeds(*apt, "update")
    return succeeds(*apt, "install", "-y", "--no-install-recommends", *packages)


def provide_qt_libraries(libraries: dict[str, str]) -> bool:
    if absent := missing(libraries):
        install_packages(list(absent.values()))
    if absent := missing(libraries):
        say(f"Qt needs these system libraries: {', '.join(absent)}.")
        say(f"On Debian or Ubuntu: sudo apt-get install {' '.join(absent.values())}")
    return not absent


def provide_environment(extras: set[str]) -> None:
    """Does nothing while the pins, the folder and the Python are those of the last run."""
    inputs = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    state = hashlib.sha256(inputs + f"{ROOT}{sys.version}".encode()).hexdigest()
    stamp = ENVIRONMENT / "installed.txt"
    done = set(stamp.read_text(encoding="utf-8").split()) if stamp.exists() and PYTHON.exists() else set()
    # On Windows, Python misreads the path of an editable install that has an accent. A copy is made afresh instead.
    editable = os.name != "nt" or str(ROOT).isascii()
    if {state, *extras} <= done and editable:
        return
    say(f"Setting up {ENVIRONMENT}. The first time takes a few minutes and needs the internet.")
    if state not in done:
        done = set()
        create = (sys.executable, "-m", "venv", "--clear", ENVIRONMENT)
        if not succeeds(*create) and not (install_packages(["python3-venv"]) and succeeds(*create)):
            sys.exit("Python could not make an environment. On Debian or Ubuntu: sudo apt-get install python3-venv")
    project = f"{ROOT}[{','.join(sorted(extras))}]" if extras else str(ROOT)
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    if not succeeds(*pip, "--constraint", ROOT / "constraints.txt", *(["--editable"] if editable else []), project):
        if {state, *extras} <= done:
            return  # offline, with the last copy in place
        sys.exit("The libraries could not be installed. Check the internet connection and run this again.")
    stamp.write_text(" ".join({state, *done, *extras}), encoding="utf-8")


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"HCR Desk needs Python 3.11 or later. This is {sys.version.split()[0]}.")
    testing, building = arguments[:1] == ["test"], arguments[:1] == ["build"]
    if (testing or building) and arguments[1:2] == ["--wine"]:
        provide_environment(set())
        provide_qt_libraries(ALWAYS)  # to draw the icon
        return subprocess.run([PYTHON, "-m", "installer.wine", arguments[0], *arguments[2:]], cwd=ROOT).returncode
    provide_environment({"test"} if testing else {"bundle"} if building else set())
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    needed = ALWAYS | WITH_A_DISPLAY if building else ALWAYS if testing or arguments == ["selftest"] else {}
    if sys.platform == "linux" and not provide_qt_libraries(needed):
        return 1
    if building:
        return subprocess.run([PYTHON, "-m", "installer.build", *arguments[1:]], cwd=ROOT).returncode
    if sys.platform == "linux" and display and not testing and not provide_qt_libraries(ALWAYS | WITH_A_DISPLAY):
        # Qt would abort. With no display, the demo still writes its notice.
        os.environ.update(DISPLAY="", WAYLAND_DISPLAY="")
    if testing:
        return subprocess.run([PYTHON, "-m", "pytest", *(arguments[1:] or IN_PARALLEL)], cwd=ROOT).returncode
    return subprocess.run([PYTHON, "-m", "hcr_desk", *arguments]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
