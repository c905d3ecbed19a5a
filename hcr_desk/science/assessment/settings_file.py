"""Reads a model's settings from a TOML file."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from assessment_core.language import tr
from hcr_desk.fishery.refusal import Refusal

S = TypeVar("S")


def settings_in(path: Path | None, kind: type[S]) -> S:
    try:
        given = msgspec.toml.decode(path.read_text(encoding="utf-8-sig")) if path else {}
        settings = msgspec.convert(given, kind)
    except (OSError, ValueError, TypeError, msgspec.MsgspecError) as error:
        raise Refusal(f"{path}: {error}") from error
    # A misspelt setting would otherwise be dropped in silence.
    if unknown := min(_unknown(given, msgspec.to_builtins(settings)), default=""):
        raise Refusal(tr("{path}: there is no setting '{name}'.", path=path, name=unknown))
    return settings


def _unknown(given: dict[str, Any], taken: dict[str, Any]) -> Iterator[str]:
    for name, value in given.items():
        if name not in taken:
            yield name
        elif isinstance(value, dict):
            yield from (f"{name}.{inner}" for inner in _unknown(value, taken[name]))
