"""Lists what a program written against this tree may rely on, one line for each promise.

At a release, `python -m tests.released.surface` adds the tree's lines to surface.txt. Lines are never taken out.
"""

import dataclasses
import enum
import importlib
import inspect
import pkgutil
import tempfile
import typing
from pathlib import Path

import typer.main

import assessment_core
import hcr_desk
from hcr_desk.cli.app import build_app
from hcr_desk.sheets.problems import Code
from tests.office import WORKED_EXAMPLE, Office, command

HERE = Path(__file__).parent
LISTING = HERE / "surface.txt"
RUNS = HERE / "runs"


def python_names():
    for package in (assessment_core, hcr_desk):
        found = [about.name for about in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")]
        for module in map(importlib.import_module, [package.__name__, *found]):
            for name in getattr(module, "__all__", ()):
                yield f"name {module.__name__}.{name}"
                yield from _members(f"{module.__name__}.{name}", getattr(module, name))


def _members(name, thing):
    if inspect.isclass(thing) and dataclasses.is_dataclass(thing):
        yield from _parameters(name, thing)
        for member, value in inspect.getmembers(thing):
            if not member.startswith("_") and (inspect.isroutine(value) or isinstance(value, property)):
                yield f"name {name}.{member}"
                if inspect.isroutine(value):
                    yield from _parameters(f"{name}.{member}", value)
    elif inspect.isfunction(thing):
        yield from _parameters(name, thing)


def _parameters(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        yield f"parameter {name} {parameter.name}"
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"position {name} {position} {parameter.name}"
        if parameter.default is parameter.empty and parameter.kind is not parameter.VAR_KEYWORD:
            yield f"required {name} {parameter.name}"


def commands():
    found = dict(typer.main.get_command(build_app()).commands)
    for group in ("assess", "vms"):
        found |= {f"{group}/{name}": one for name, one in found.pop(group).commands.items()}
    for name, one in found.items():
        yield f"name {name}"
        yield from (f"choice {name} {choice}" for choice in _choices(one.callback))
        arguments = [parameter for parameter in one.params if not parameter.opts[0].startswith("-")]
        yield from (f"position {name} {at} {argument.name}" for at, argument in enumerate(arguments))
        for parameter in one.params:
            yield from (f"parameter {name} {flag}" for flag in parameter.opts)
            if parameter.required:
                yield f"required {name} {parameter.opts[0]}"


def _choices(function):
    for name, hint in typing.get_type_hints(function).items():
        for kind in (hint, *typing.get_args(hint)):
            if isinstance(kind, enum.EnumType):
                yield from (f"{name} {member.value}" for member in kind)


def problem_codes():
    return (f"code {code}" for code in Code)


def keys_of(name, value, path=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"key {name} {path}{key}"
            yield from keys_of(name, inner, f"{path}{key}.")
    elif isinstance(value, list):
        for inner in value:
            yield from keys_of(name, inner, path)


def quick_keys(folder):
    """The JSON keys of the commands that need no fit."""
    office = Office(folder)
    yield from keys_of("import", office.take(WORKED_EXAMPLE))
    yield from keys_of("status", office.status())
    for line in command("method").out.splitlines():
        result = command("method", line.split()[0], "--example", "--json") if line.strip() else None
        if result and result.code == 0:
            yield from keys_of(f"method/{line.split()[0]}", result.json)


def broken(released, now):
    """The promises that have gone, and the new demands on those who relied on them."""
    gone = {line for line in released - now if not line.startswith("required")}
    demanded = {
        line for line in now - released if line.startswith("required") and f"name {line.split()[1]}" in released
    }
    return sorted(gone | demanded)


def released():
    return set(LISTING.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        lines = {*released(), *python_names(), *commands(), *problem_codes(), *quick_keys(Path(scratch))}
    LISTING.write_text("\n".join(sorted(lines)) + "\n", encoding="utf-8")
