"""Brings a translator's catalogue up to date with the source: python -m installer.catalogue nl"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from assessment_core.language import CONTEXT_MARK
from hcr_desk.resources import template
from hcr_desk.translation import catalogue_path

ROOT = Path(__file__).resolve().parent.parent
NOUN = "counted"  # the context of a noun that follows a number
# The templates that hold text for the window, and the keys under which they do.
_SHOWN_KEYS = {"presets": {"title", "fishery", "cautions"}, "forms/methods": {"title", "about", "source", "assumes"}}


def sources() -> list[Path]:
    return sorted(path for package in ("hcr_desk", "assessment_core") for path in (ROOT / package).rglob("*.py"))


def _literals(node: ast.expr) -> Iterator[str]:
    if isinstance(node, ast.IfExp):
        yield from (*_literals(node.body), *_literals(node.orelse))
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value


def _in_source(path: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.args:
            if node.func.id in ("tr", "Later"):
                yield from _literals(node.args[0])
            elif node.func.id in ("counted", "noun_for"):
                yield from (f"{NOUN}{CONTEXT_MARK}{noun}" for noun in _literals(node.args[-1]))


def _in_template(value: Any, keys: set[str], *, is_shown: bool = False) -> Iterator[str]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _in_template(inner, keys, is_shown=key in keys)
    elif isinstance(value, list):
        for inner in value:
            yield from _in_template(inner, keys, is_shown=is_shown)
    elif is_shown and isinstance(value, str) and value:
        yield value


def wanted() -> Catalog:
    found = [(key, path.relative_to(ROOT).as_posix()) for path in sources() for key in _in_source(path)]
    for name, keys in _SHOWN_KEYS.items():
        found += [(key, f"templates/{name}.toml") for key in _in_template(template(name), keys)]
    catalogue = Catalog()
    for key, place in found:
        context, _, text = key.rpartition(CONTEXT_MARK)
        forms = (text, f"{text}s") if context == NOUN else text
        catalogue.add(forms, locations=[(place, 1)], context=context or None)
    return catalogue


def read(code: str) -> Catalog:
    if not catalogue_path(code).exists():
        return Catalog(locale=code, project="HCR Desk", fuzzy=False)
    with catalogue_path(code).open("rb") as file:
        return read_po(file)


def save(code: str, catalogue: Catalog) -> None:
    for entry in (entry for entry in catalogue if entry.id):
        entry.flags.discard("python-format")  # Babel takes a per cent sign for a blank
        entry.flags.discard("python-brace-format")
    with catalogue_path(code).open("wb") as file:
        write_po(file, catalogue, width=120, ignore_obsolete=True, include_lineno=False)


def main(code: str) -> None:
    catalogue = read(code)
    catalogue.update(wanted(), no_fuzzy_matching=True, update_creation_date=False)
    save(code, catalogue)
    lacking = sum(not entry.string or "" in tuple(entry.string) for entry in catalogue)
    print(f"{catalogue_path(code)}: {len(catalogue)} messages, {lacking} to translate")


if __name__ == "__main__":
    main(sys.argv[1])
