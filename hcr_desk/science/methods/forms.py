"""What each method's form asks for, as templates/forms/methods.toml defines it."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

import msgspec

from hcr_desk.resources import template


@dataclass(frozen=True)
class InputKind:
    """What one value or column of a method's form may hold."""

    about: str = ""
    kind: str = "number"
    most: int | None = None
    choices: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class TableForm:
    columns: tuple[str, ...]
    about: str
    key: tuple[str, ...] = ()
    gaps: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    spare: bool = False  # the method can do without it

    @property
    def needs(self) -> list[str]:
        return [name for name in self.columns if name not in self.optional]


@dataclass(frozen=True)
class MethodForm:
    title: str
    about: str
    source: str
    assumes: tuple[str, ...]
    needs: tuple[str, ...] = ()
    may: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, TableForm] = field(default_factory=dict)
    takes_fit: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.needs, *self.may)


@dataclass(frozen=True)
class Forms:
    values: dict[str, InputKind]
    columns: dict[str, InputKind]
    methods: dict[str, MethodForm]


@dataclass
class Filled:
    """A form's contents. A table is a list for each of its columns, in the order of its key."""

    values: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, dict[str, list[Any]]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    simulated: bool = False


@cache
def forms() -> Forms:
    return msgspec.convert(template("forms/methods"), Forms)
