# PyInstaller's recipe for the one-folder bundle. installer/build.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_delvewheel_libs_directory, collect_dynamic_libs, collect_submodules, copy_metadata

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))
from installer import contents, licences

WINDOWS = sys.platform == "win32"
fuzz_files, fuzz_libraries = collect_delvewheel_libs_directory("rapidfuzz")  # empty except on Windows
found = Analysis(
    [str(ROOT / "installer" / "launch.py")],
    pathex=[str(ROOT)],
    # Pages and JAX's compiled parts are imported by name.
    hiddenimports=[name for package in ("hcr_desk", "assessment_core", "jaxlib") for name in collect_submodules(package)],
    binaries=[*collect_dynamic_libs("jaxlib"), *fuzz_libraries],
    datas=[
        *fuzz_files,
        *((str(ROOT / name), f"hcr_desk/{name}") for name in ("templates", "docs")),
        *(entry for name in contents.VERSIONED for entry in copy_metadata(name)),
    ],
    excludes=contents.UNUSED_MODULES,
    hooksconfig={"matplotlib": {"backends": ["Agg"]}},
)
binaries, datas = contents.trimmed(found.binaries), contents.trimmed(found.datas)
if WINDOWS:
    binaries = contents.with_runtime(binaries, Path(sys.prefix) / "Scripts")
licences.write(Path(workpath).parent / licences.FILE, [source for _, source, _ in (*found.pure, *binaries, *datas)])

archive, icon = PYZ(found.pure), str(Path(workpath).parent / "hcr-desk.ico") if WINDOWS else None
# Windows needs one program with a console, for commands, and one without. Their Python code lies beside them, in two
# .pkg files that are alike, so that the installer can carry it once.
options = {"exclude_binaries": True, "append_pkg": not WINDOWS, "icon": icon, "upx": False}
programs = [
    EXE(archive, found.scripts, name=name, console=console, **options)
    for name, console in [("hcr-desk", True), *([("HCR Desk", False)] if WINDOWS else [])]
]
COLLECT(*programs, binaries, datas, name="hcr-desk", upx=False)
