"""A Debian 13 in a folder of its own, for its Wine 10. Wine 8 cannot load the spreadsheet reader."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from installer import start

HOME = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "hcr-desk-wine")
SYSTEM = HOME / "debian"
_RELEASE = "trixie"
# The installer is a 32-bit program. Binutils links the stand-ins.
_PACKAGES = "wine wine64 wine32:i386 binutils-mingw-w64-x86-64 fonts-liberation fonts-dejavu-core xvfb xauth"

# The mounts are private to this one command, so deleting the folder can never reach through them.
# Without /sys, Python cannot count the cores.
_ENTER = """
system=$1 shared=$2; shift 2
for folder in /proc /sys /dev /tmp; do mount --rbind "$folder" "$system$folder"; done
mkdir -p "$system/shared"
mount --bind "$shared" "$system/shared"
exec chroot "$system" env --ignore-environment "$@"
"""
SHARED = HOME / "shared"  # is /shared inside


def require_tool(program: str, package: str) -> None:
    if not shutil.which(program):
        start.install_packages([package])
    if not shutil.which(program):
        sys.exit(f"This needs {program}. On Debian or Ubuntu: apt-get install {package}")


def inside(command: Sequence[str | Path], folder: str = "/") -> list[str | Path]:
    """The command line that runs `command` there. It may begin with settings such as NAME=value."""
    plain = (f"--chdir={folder}", "HOME=/root", "PATH=/usr/sbin:/usr/bin")
    return ["unshare", "--mount", "sh", "-ec", _ENTER, "sh", SYSTEM, SHARED, *plain, *command]


def _mirror() -> list[str]:
    """The one that apt uses. On a system other than Debian, debootstrap chooses."""
    asked = ["apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian"]
    return subprocess.run(asked, capture_output=True, encoding="utf-8").stdout.split()[:1]


def provide() -> None:
    SHARED.mkdir(parents=True, exist_ok=True)
    done = SYSTEM / "packages.txt"
    if done.exists() and done.read_text(encoding="utf-8") == _PACKAGES:
        return
    require_tool("debootstrap", "debootstrap")
    start.say(f"Setting up Wine in {HOME}. It takes about 6 GB.")
    shutil.rmtree(SYSTEM, ignore_errors=True)
    subprocess.run(["unshare", "--mount", "debootstrap", "--variant=minbase", _RELEASE, SYSTEM, *_mirror()], check=True)
    shutil.copy("/etc/hosts", SYSTEM / "etc")  # the mirror may be named only there
    install = f"apt-get install -y -qq --no-install-recommends {_PACKAGES}"
    script = f"dpkg --add-architecture i386 && apt-get update -qq && {install} && apt-get clean"
    proxies = [f"{name}={value}" for name, value in os.environ.items() if name.lower().endswith("_proxy")]
    subprocess.run(inside([*proxies, "DEBIAN_FRONTEND=noninteractive", "sh", "-c", script]), check=True)
    done.write_text(_PACKAGES, encoding="utf-8")
