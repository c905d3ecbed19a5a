"""Run it as: python installer/start.py build --wine, or: python installer/start.py test --wine [pytest arguments]"""

import os
import shutil
import sys

from installer import build
from installer.wine import debian, stand_ins, windows


def main(arguments: list[str]) -> int:
    if sys.platform != "linux" or os.geteuid() != 0:
        sys.exit("--wine needs Linux and root, to enter a Debian of its own.")
    building = arguments == ["build"]
    if building:
        debian.require_tool("makensis", "nsis")
    debian.provide()
    windows.provide_python()
    windows.provide_wheels()
    windows.copy_project()
    stand_ins.provide()
    asked = ["build", "--no-pack"] if building else arguments
    code = windows.run("/shared/python/python.exe", "installer/start.py", *asked, settings=windows.BUILD_SETTINGS)
    if building and not code:
        shutil.rmtree(bundle := build.DIST / "hcr-desk-windows", ignore_errors=True)
        shutil.copytree(windows.PROJECT / "dist" / build.BUNDLE.name, bundle)
        build.pack(bundle, for_windows=True)
    return code


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
