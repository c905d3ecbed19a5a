"""Gathers the licence of everything that went into the bundle."""

import json
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

FILE = "THIRD-PARTY-LICENCES.txt"
_QT = ("PySide6_Essentials", "shiboken6")  # their wheels carry no licence text
_QT_NOTE = (
    "Qt and Qt for Python are used, unchanged, under the LGPL, version 3. Their source is published by The Qt Company "
    "at download.qt.io. They are separate files in the folder _internal, which you may replace."
)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _texts(package: Distribution) -> list[str]:
    if package.name in _QT:
        return [_QT_NOTE, *map(_read, sorted(Path(__file__).with_name("licences").glob("*.txt")))]
    return [
        _read(Path(file.locate()))
        for file in package.files or ()
        if file.suffix not in (".py", ".pyc")
        and ("licenses" in file.parts or file.name.upper().startswith(("LICENSE", "LICENCE", "COPYING", "NOTICE")))
    ]


def _system_libraries(sources: Iterable[Path]) -> Iterator[tuple[str, list[str]]]:
    """Those of Debian and its kin."""
    names = sorted({f"*/{path.name}" for path in sources if path.is_relative_to("/usr/lib")})
    if names and shutil.which("dpkg-query"):
        owners = subprocess.run(["dpkg-query", "-S", *names], capture_output=True, encoding="utf-8").stdout
        for name in sorted({line.partition(":")[0] for line in owners.splitlines()}):
            if (path := Path("/usr/share/doc", name, "copyright")).is_file():
                yield name, [_read(path)]


def _conda_libraries(sources: set[Path]) -> Iterator[tuple[str, list[str]]]:
    """Those of a Python from conda-forge, whose licences installer/wine puts beside it."""
    home = Path(sys.base_prefix)
    for path in sorted(home.glob("conda-meta/*.json")):
        record = json.loads(_read(path))
        if record["name"] != "python" and any((home / file).resolve() in sources for file in record["files"]):
            texts = [_read(text) for text in sorted((home / "licences" / record["name"]).rglob("*")) if text.is_file()]
            yield f"{record['name']} {record['version']}", texts or [f"Licence: {record['license']}"]


def write(target: Path, sources: Iterable[str | None]) -> None:
    used = {Path(source).resolve() for source in sources if source}
    packages = {
        package.name: package
        for package in distributions()
        if package.name != "hcr-desk" and any(Path(file.locate()).resolve() in used for file in package.files or ())
    }
    packages["pyinstaller"] = distribution("pyinstaller")  # its loader starts the program
    homes = (sys.base_prefix, sysconfig.get_path("stdlib"))
    python = [_read(path) for home in homes for path in sorted(Path(home).glob("LICENSE*.txt"))]
    parts = {f"Python {sys.version.split()[0]}": python[:1]}
    parts |= {f"{name} {packages[name].version}": _texts(packages[name]) for name in sorted(packages, key=str.lower)}
    if lacking := [name for name, texts in parts.items() if not texts]:
        raise SystemExit(f"No licence was found for {', '.join(lacking)}.")
    parts |= dict(_system_libraries(used)) | dict(_conda_libraries(used))
    body = (f"\n\n{'=' * 78}\n{name}\n{'=' * 78}\n\n" + "\n\n".join(texts) for name, texts in parts.items())
    target.write_text("HCR Desk includes:\n\n" + "\n".join(parts) + "".join(body), encoding="utf-8")
