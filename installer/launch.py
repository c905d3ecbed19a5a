"""Where the bundled programs start."""

import multiprocessing
import os
import sys

from platformdirs import user_cache_path

from hcr_desk import __version__


def prepare() -> None:
    # A windowed program has no standard streams, and libraries write to them unasked.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
    # PyInstaller gives matplotlib a new folder at each start, so it would list the computer's fonts every time.
    os.environ["MPLCONFIGDIR"] = str(user_cache_path("HCR Desk", appauthor=False) / f"charts-{__version__}")


if __name__ == "__main__":
    prepare()
    multiprocessing.freeze_support()  # a fit's child is this same program: it stops here, and opens no window
    from hcr_desk.__main__ import main

    sys.exit(main())
