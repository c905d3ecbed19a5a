"""Wraps a bundle in a Windows installer, with NSIS."""

import os
import shutil
import subprocess
from pathlib import Path

_SCRIPT = Path(__file__).with_name("setup.nsi")


def makensis() -> str | None:
    return shutil.which("makensis") or shutil.which("makensis", path=rf"{os.environ.get('PROGRAMFILES(X86)')}\NSIS")


def removals(bundle: Path) -> str:
    """The uninstaller names each file, so whatever else is in its folder stays."""
    lines = []
    for path in sorted(bundle.rglob("*"), reverse=True):  # a folder comes after what it holds
        place = "\\".join(path.relative_to(bundle).parts).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{place}"\n')
    return "".join(lines)


def installed_files(bundle: Path) -> list[Path]:
    """Those that take room. The installer makes the window's .pkg a link to the other."""
    return [path for path in bundle.rglob("*") if path.is_file() and path.name != "HCR Desk.pkg"]


def compile_setup(bundle: Path, version: str, icon: Path, target: Path) -> None:
    if not (program := makensis()):
        raise SystemExit(f"The bundle is in {bundle}. To wrap it in an installer, install NSIS 3 and run this again.")
    listing = icon.with_name("removals.nsh")
    listing.write_text(removals(bundle), encoding="utf-8-sig")
    size_kb = sum(path.stat().st_size for path in installed_files(bundle)) // 1024
    values = {"BUNDLE": bundle, "VERSION": version, "ICON": icon, "REMOVALS": listing, "OUT": target, "KB": size_kb}
    subprocess.run(
        [program, "-V2", "-WX", *(f"-D{name}={value}" for name, value in values.items()), _SCRIPT], check=True
    )
