"""The program's entry: the window for a bare call or a file, else a command."""

import io
import sys
from collections.abc import Sequence
from pathlib import Path

from hcr_desk.fishery.refusal import Refusal

__all__ = ["main"]


def _open_window(fishery: Path | None) -> int:
    from hcr_desk.ui.display import require_display

    require_display()
    from hcr_desk.ui.app import run

    return run(fishery)


def _check_window(fishery: Path) -> None:
    from hcr_desk.ui.selftest import check_window

    check_window(fishery)


def _is_fishery(argument: str) -> bool:
    if argument.lower().endswith(".hcr"):
        return True
    from hcr_desk.cli.app import NAMES

    return argument not in NAMES and not argument.startswith("-") and Path(argument).is_file()


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows pipe cannot encode every name
    if arguments and (len(arguments) > 1 or not _is_fishery(arguments[0])):
        from hcr_desk.cli.app import run
        from hcr_desk.cli.arguments import Windows

        return run(arguments, Windows(_open_window, _check_window))
    try:
        return _open_window(Path(arguments[0]) if arguments else None)
    except Refusal as refusal:
        print(refusal, file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
