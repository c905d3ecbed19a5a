"""Finds out whether a window can open, before Qt ends the process over it."""

import importlib
import os
import sys

from assessment_core.language import tr
from hcr_desk.fishery.refusal import Refusal


def has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def require_display() -> None:
    if not has_display():
        raise Refusal(tr("There is no display, so the window cannot open. `hcr-desk --help` lists the commands."))
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        raise Refusal(tr("The window cannot open, since Qt lacks a system library: {error}", error=error)) from error


def go_off_screen() -> None:
    """Before Qt starts."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if sys.platform == "win32":  # where Qt would find no fonts
        os.environ.setdefault("QT_QPA_FONTDIR", rf"{os.environ['WINDIR']}\Fonts")
