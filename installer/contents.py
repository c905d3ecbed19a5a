"""What the bundle leaves out, and the runtime that it adds."""

import re
from collections.abc import Sequence
from pathlib import Path

Entry = tuple[str, str, str]  # PyInstaller's: place in the bundle, source, kind

VERSIONED = ("hcr-desk", "jax", "jaxlib", "numpyro", "numpy", "scipy")  # a saved run records their versions
UNUSED_MODULES = [
    "tkinter", "_tkinter", "readline", "curses", "setuptools", "pkg_resources", "pytest", "hypothesis", "mypy",
    "IPython", "cryptography", "rich", "pygments", "PIL.ImageQt", "PIL.ImageTk", "PIL.AvifImagePlugin",
    "PySide6.QtNetwork", "PySide6.QtOpenGL", "PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtTest",
    "cffi",  # comes with the tests' packages, and would be swept in wherever those are installed
    # Parts of the science libraries that no model or method reaches.
    "formulaic", "narwhals", "pydantic.v1", "wrapt", "statsmodels.tsa", "statsmodels.nonparametric",
    "statsmodels.discrete", "statsmodels.imputation", "scipy.signal", "scipy.io", "scipy.cluster",
    "jax.experimental.mosaic", "jax.experimental.pallas", "jax.experimental.jax2tf", "jaxlib.triton",
    "jax._src.pallas.triton", "pandas.plotting._matplotlib", "pandas.io.formats.style",
    "lxml.objectify", "lxml.isoschematron", "pydoc_data", "PIL._avif", "PIL._webp",
]  # fmt: skip
_UNUSED_FILES = re.compile(
    r"""babel/locale-data/(?!(root|en|en_001|en_GB|en_US|nl)\.dat)
    | PySide6/(Qt/)?translations/(?!qtbase_nl)
    | PySide6/(Qt/)?plugins/(egldeviceintegrations|generic|tls|networkinformation|xcbglintegrations)/
    | PySide6/Qt/plugins/platformthemes/libqgtk3
    | lib(atk|cairo|datrie|gdk|gtk|pango|pixman|thai)[^/]*\.so
    | PySide6/(Qt/)?plugins/platforms/(lib)?q(eglfs|linuxfb|minimal|vkkhrdisplay|vnc|direct2d)
    | (ucrtbase|api-ms-win-.*|icu.*|mscms)\.dll  # Windows has its own
    | PySide6/(Qt/)?plugins/imageformats/(lib)?q(tiff|webp|tga|wbmp|icns|pdf)
    | PySide6/opengl32sw\.dll
    | (.*/)?(lib)?Qt6(Network|EglF|Qml|Quick|VirtualKeyboard)
    | matplotlib/mpl-data/(sample_data|images|fonts/(afm|pdfcorefonts))/
    | matplotlib/mpl-data/fonts/ttf/(STIX|cm|DejaVuSerif|DejaVuSansMono|LICENSE_STIX)
    | .*\.dist-info/(direct_url\.json|RECORD)""",
    re.VERBOSE,
)
RUNTIME = ("msvcp140.dll", "msvcp140_1.dll", "msvcp140_2.dll", "vcruntime140.dll", "vcruntime140_1.dll")


def trimmed(entries: Sequence[Entry]) -> list[Entry]:
    return [entry for entry in entries if not _UNUSED_FILES.match(entry[0].replace("\\", "/"))]


def with_runtime(binaries: Sequence[Entry], folder: Path) -> list[Entry]:
    """JAX needs Visual C++'s runtime. Windows loads one copy of each name, so every copy must be the pinned one."""
    if absent := [name for name in RUNTIME if not (folder / name).is_file()]:
        raise SystemExit(f"{folder} lacks {', '.join(absent)}. Install the package msvc-runtime.")
    places = {*RUNTIME, *(place for place, _, _ in binaries if Path(place).name.lower() in RUNTIME)}
    ours = {place.lower(): (place, str(folder / Path(place).name.lower()), "BINARY") for place in sorted(places)}
    return [*(entry for entry in binaries if entry[0].lower() not in ours), *ours.values()]
