"""How a stage of the reader asks, warns and explains, and which earlier answers it may rely on."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from assessment_core.language import tr
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.options import Habits, Options
from hcr_desk.sheets.grid import Address
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.questions import Choice, Question, Scope


@dataclass(frozen=True)
class Brief:
    """All that the reader is told, besides the file."""

    options: Options
    habits: Habits
    context: Context


@dataclass(frozen=True)
class Observations:
    """What one or more stages have to say about a file."""

    questions: tuple[Question[Options], ...] = ()
    problems: tuple[Problem, ...] = ()
    notes: tuple[str, ...] = ()  # how the file was read
    evidence: Mapping[str, str] = field(default_factory=dict)  # by topic: what this file shows of a habit
    unremembered: frozenset[str] = frozenset()  # the topics whose answers die with this file

    def __add__(self, later: "Observations") -> "Observations":
        return Observations(
            _each_topic_once(self.questions + later.questions),
            self.problems + later.problems,
            self.notes + later.notes,
            {**self.evidence, **later.evidence},
            self.unremembered | later.unremembered,
        )

    def has(self, *codes: Code) -> bool:
        asked = (question.problem for question in self.questions)
        return any(problem.code in codes for problem in (*self.problems, *asked))


def _each_topic_once(questions: Iterable[Question[Options]]) -> tuple[Question[Options], ...]:
    """A topic is asked where it is first raised, about the figures of every table that raises it."""
    by_topic: dict[str, list[Question[Options]]] = {}
    for question in questions:
        by_topic.setdefault(question.topic, []).append(question)
    return tuple(replace(own[0], figures=frozenset().union(*(one.figures for one in own))) for own in by_topic.values())


class Inquiry:
    """Gathers one stage's observations while it works."""

    def __init__(self, brief: Brief) -> None:
        self.brief, self.options, self.habits, self.context = brief, brief.options, brief.habits, brief.context
        self.layout = brief.habits.overlaid(brief.options)  # what is said now goes before what is remembered
        self.questions: list[Question[Options]] = []
        self.problems: list[Problem] = []
        self.notes: list[str] = []
        self._evidence: dict[str, str] = {}
        self._unremembered: set[str] = set()

    def observations(self) -> Observations:
        questions, unremembered = _each_topic_once(self.questions), frozenset(self._unremembered)
        return Observations(questions, tuple(self.problems), tuple(self.notes), self._evidence, unremembered)

    def warn(self, problem: Problem) -> None:
        self.problems.append(problem)

    def ask(
        self, topic: str, problem: Problem, choices: Sequence[Choice[Options]], figures: Iterable[Address] = ()
    ) -> None:
        """Asks about the layout: each choice gives a column its role, or says which rows count."""
        self.questions.append(Question(topic, problem, tuple(choices), Scope.PROCESSOR, frozenset(figures)))

    def choose(
        self,
        topic: str,
        problem: Problem,
        readings: Mapping[str, str],
        figures: Iterable[Address] = (),
        scope: Scope = Scope.FILE,
        evidence: str = "",
    ) -> str:
        """The key of the reading that the officer chose. With no answer yet it asks, and goes on with the first.

        An earlier file's answer is used only for `Scope.PROCESSOR`, and only if it was given on the same `evidence`.
        """
        answer = self.options.answers.get(topic, "")
        if scope is not Scope.PROCESSOR:
            self._unremembered.add(topic)
        elif self.earlier_evidence(topic, evidence) == evidence:
            answer = self.layout.answers.get(topic, "")
        if words := readings.get(answer):
            self.notes.append(tr("As you said: {answer}.", answer=words[0].lower() + words[1:]))
            return answer
        choices = tuple(Choice(key, words, Options(answers={topic: key})) for key, words in readings.items())
        self.questions.append(Question(topic, problem, choices, scope, frozenset(figures)))
        return choices[0].key

    def habit(
        self, topic: str, problem: Problem, readings: Mapping[str, str], figures: Iterable[Address], evidence: str = ""
    ) -> str:
        """`choose`, for an answer that is remembered for the processor."""
        return self.choose(topic, problem, readings, figures, Scope.PROCESSOR, evidence)

    def earlier_evidence(self, topic: str, evidence: str) -> str:
        """What the processor's last file showed on the topic, or ''. `evidence` is kept for the next file."""
        if evidence:
            self._evidence[topic] = evidence
        return self.habits.evidence.get(topic, "")
