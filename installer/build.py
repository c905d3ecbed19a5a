"""Builds the bundle, self-tests it, and packs it in dist/. Run it as: python installer/start.py build"""

import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from hcr_desk import __version__
from installer import licences, windows_setup

HERE = Path(__file__).resolve().parent
WORK, DIST = HERE.parent / "build", HERE.parent / "dist"
BUNDLE, ICON = DIST / "hcr-desk", WORK / "hcr-desk.ico"


def draw_icon(target: Path) -> None:
    from PIL import Image
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(HERE.parent / "templates" / "icon.svg"))
    reader.setScaledSize(QSize(256, 256))
    reader.read().save(str(target.with_suffix(".png")))
    with Image.open(target.with_suffix(".png")) as image:
        image.save(target, sizes=[(side, side) for side in (16, 24, 32, 48, 64, 256)])


def _archive(bundle: Path) -> Path:
    for name in ("hcr-desk.desktop", "add-to-menu.sh"):
        shutil.copy(HERE / name, bundle)
    target = DIST / f"hcr-desk-{__version__}-{sys.platform}-{platform.machine()}.tar.gz"
    with tarfile.open(target, "w:gz", compresslevel=6) as archive:
        archive.add(bundle, bundle.name)
    return target


def make_bundle() -> None:
    WORK.mkdir(exist_ok=True)
    draw_icon(ICON)
    options = ("--noconfirm", "--clean", "--log-level", "WARN", "--workpath", WORK, "--distpath", DIST)
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, HERE / "bundle.spec"], check=True)
    shutil.copy(WORK / licences.FILE, BUNDLE)
    if sys.platform == "linux" and shutil.which("strip"):  # a third of JAX's library is names for a debugger
        subprocess.run(["strip", BUNDLE / "_internal" / "jaxlib" / "libjax_common.so"], check=True)
    if subprocess.run([BUNDLE / "hcr-desk", "selftest"]).returncode:
        sys.exit("The bundle fails its self-test, so it was not packed.")


def pack(bundle: Path, for_windows: bool) -> None:
    if for_windows:
        WORK.mkdir(exist_ok=True)
        draw_icon(ICON)
        packed = DIST / f"HCR-Desk-{__version__}-setup.exe"
        windows_setup.compile_setup(bundle, __version__, ICON, packed)
        files = windows_setup.installed_files(bundle)
    else:
        packed = _archive(bundle)
        files = [path for path in bundle.rglob("*") if path.is_file() and not path.is_symlink()]
    print(f"{bundle}: {sum(path.stat().st_size for path in files) / 1e6:.0f} MB installed, in {len(files)} files")
    print(f"{packed}: {packed.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    make_bundle()
    if "--no-pack" not in sys.argv:
        pack(BUNDLE, for_windows=sys.platform == "win32")
