"""A doubt about how to read a file, put to the officer with the readings to choose from."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Generic, Self, TypeVar

from hcr_desk.sheets.grid import Address
from hcr_desk.sheets.problems import Problem

Says = TypeVar("Says")  # what a reader is told about a file, such as a return's `Options`


class Scope(Enum):
    """How long an answer holds."""

    ROW = auto()  # for the row that the topic names, in this file
    FILE = auto()  # for this file, such as its year
    PROCESSOR = auto()  # for the processor's later files too, while the evidence stays the same


@dataclass(frozen=True)
class Choice(Generic[Says]):
    key: str
    words: str
    says: Says  # what choosing it tells the reader
    outcome: str = ""  # the file's totals under this reading

    def __str__(self) -> str:
        return f"{self.words}: {self.outcome}" if self.outcome else self.words


@dataclass(frozen=True)
class Question(Generic[Says]):
    topic: str  # a key, which is the same in any language
    problem: Problem
    choices: tuple[Choice[Says], ...]
    scope: Scope
    figures: frozenset[Address] = frozenset()  # the cells that hang on the answer
    words: str = ""  # the question alone, where the problem's message says more

    def name_of(self, choice: Choice[Says]) -> str:
        """What `--answer` takes for this choice."""
        return f"{self.topic}={choice.key}"

    def spelt_out(self) -> Self:
        """The question with its choices in the problem's message, for where there are no buttons."""
        message = " ".join((self.problem.message, *(f"{choice}." for choice in self.choices)))
        return replace(self, problem=replace(self.problem, message=message), words=self.problem.message)
