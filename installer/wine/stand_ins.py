"""Libraries and a font for what Windows has and Wine lacks. They go into Wine, never into the bundle."""

import shutil
import subprocess
import sys

from installer.wine import debian, windows

_PROVIDED = "ucrtbase icuuc mscms font"
_ICU = 78
_ICU_NAMES = """UCNV_FROM_U_CALLBACK_SUBSTITUTE UCNV_TO_U_CALLBACK_SUBSTITUTE ucnv_cbFromUWriteUChars
    ucnv_cbToUWriteUChars ucnv_close ucnv_countAvailable ucnv_fromUCountPending ucnv_fromUnicode ucnv_getAvailableName
    ucnv_getFromUCallBack ucnv_getMaxCharSize ucnv_getName ucnv_getStandardName ucnv_getToUCallBack ucnv_open
    ucnv_reset ucnv_setFromUCallBack ucnv_setToUCallBack ucnv_toUCountPending ucnv_toUnicode"""
_COLOUR_NAMES = "CloseColorProfile GetColorProfileFromHandle OpenColorProfileW WcsCreateIccProfile"
_RETURN_ZERO = ".text\n.globl zero\nzero:\n xor %eax, %eax\n ret\n"
_WORK = debian.SHARED / "stand-ins"
_SYSTEM32 = windows.PREFIX / "drive_c" / "windows" / "system32"


def _link(name: str, exports: list[str]) -> None:
    (_WORK / f"{name}.def").write_text("\n".join([f"LIBRARY {name}.dll", "EXPORTS", *exports, ""]), encoding="ascii")
    (_WORK / "zero.s").write_text(_RETURN_ZERO, encoding="ascii")
    tools = "x86_64-w64-mingw32"
    script = f"{tools}-as zero.s -o zero.o && {tools}-ld --shared --entry 0 zero.o {name}.def -o {name}.dll"
    subprocess.run(debian.inside(["sh", "-c", script], "/shared/stand-ins"), check=True)
    shutil.copy(_WORK / f"{name}.dll", _SYSTEM32)


def provide() -> None:
    done = windows.PREFIX / "stand-ins.txt"
    if done.exists() and done.read_text(encoding="ascii") == _PROVIDED:
        return
    if windows.run("wineboot", "--init"):
        sys.exit("Wine did not start.")
    # numpy calls crealf, which Wine's C runtime lacks.
    shutil.copy(windows.PYTHON / "ucrtbase.dll", _SYSTEM32)
    # Qt loads Windows' ICU. This one hands each call to conda-forge's.
    windows.conda_packages(_WORK, f"icu={_ICU}")
    for name in (f"icuuc{_ICU}.dll", f"icudt{_ICU}.dll"):
        shutil.copy(_WORK / "Library" / "bin" / name, _SYSTEM32)
    _link("icuuc", [f"{name} = icuuc{_ICU}.{name}_{_ICU}" for name in _ICU_NAMES.split()])
    # Qt asks for the screen's colour profile, on which Wine aborts. This one says that there is none.
    _link("mscms", [f"{name} = zero" for name in _COLOUR_NAMES.split()])
    # Off screen, Qt reads only this folder. Wine leaves it empty, so the tests would measure a box for each letter.
    for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
        shutil.copy(debian.SYSTEM / "usr/share/fonts/truetype/dejavu" / name, _SYSTEM32.with_name("Fonts"))
    done.write_text(_PROVIDED, encoding="ascii")
