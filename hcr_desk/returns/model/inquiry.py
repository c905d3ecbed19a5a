"""A doubt about how to read a file, put to the officer with the readings to choose from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from assessment_core.language import tr
from hcr_desk.returns.model.options import Layout, Options
from hcr_desk.sheets.problems import Code, Problem

Address = tuple[str, int, int]  # sheet, row and column, from 0


@dataclass(frozen=True)
class Choice:
    key: str
    words: str
    says: Options  # what choosing it adds to the options
    outcome: str = ""  # the file's totals under this reading

    def __str__(self) -> str:
        return f"{self.words}: {self.outcome}" if self.outcome else self.words


@dataclass(frozen=True)
class Question:
    topic: str
    problem: Problem
    choices: tuple[Choice, ...]
    figures: set[Address] = field(default_factory=set)  # those that hang on the answer
    words: str = ""  # the question alone

    def name_of(self, choice: Choice) -> str:
        """What `--answer` takes."""
        return f"{self.topic}={choice.key}"

    def spelt_out(self) -> "Question":
        """With the readings in its problem's message, for where there are no buttons."""
        message = " ".join((self.problem.message, *(f"{choice}." for choice in self.choices)))
        return replace(self, problem=replace(self.problem, message=message), words=self.problem.message)


@dataclass
class Inquiry:
    """Gathers the questions, warnings and notes of one reading."""

    layout: Layout  # all that is said or remembered
    questions: dict[str, Question] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    passing: set[str] = field(default_factory=set)  # topics whose answer holds for this file alone

    def ask(self, topic: str, problem: Problem, choices: Sequence[Choice], figures: Sequence[Address] = ()) -> None:
        """A topic is asked once, however many tables raise it."""
        self.questions.setdefault(topic, Question(topic, problem, tuple(choices))).figures.update(figures)

    def choose(
        self,
        topic: str,
        problem: Problem,
        readings: Mapping[str, str],
        figures: Sequence[Address] = (),
        *,
        once: bool = False,
    ) -> str:
        """The key of the officer's reading. With no answer yet it asks, and goes on with the first."""
        if once:
            self.passing.add(topic)
        if (answer := self.layout.answers.get(topic, "")) in readings:
            words = readings[answer]
            self.notes.append(tr("As you said: {answer}.", answer=words[0].lower() + words[1:]))
            return answer
        choices = [Choice(key, words, Options(answers={topic: key})) for key, words in readings.items()]
        self.ask(topic, problem, choices, figures)
        return choices[0].key

    def warn(self, problem: Problem) -> None:
        self.problems.append(problem)

    def has(self, *codes: Code) -> bool:
        asked = (question.problem for question in self.questions.values())
        return any(problem.code in codes for problem in (*self.problems, *asked))
