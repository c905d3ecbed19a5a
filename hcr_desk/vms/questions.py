"""The doubts about a position file that the officer settles by choosing a reading."""

from collections.abc import Iterable

from assessment_core.language import tr
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.questions import Choice, Question, Scope
from hcr_desk.vms.options import Answers, Coordinates, Times


def questions_about(problems: Iterable[Problem]) -> list[Question[Answers]]:
    """Returns one question for each kind of doubt, since its answer holds for every sheet of the file."""
    questions: dict[str, Question[Answers]] = {}
    for question in filter(None, map(_question_about, problems)):
        questions.setdefault(question.topic, question)
    return list(questions.values())


def _question_about(problem: Problem) -> Question[Answers] | None:
    if problem.code is Code.ZONE_NEEDED:
        topic, words = "times", tr("The &times are")
        zones = {Times.UTC: tr("UTC (GMT), as most beacons report"), Times.LOCAL: tr("Local time")}
        choices = [Choice(zone, text, Answers(times=zone)) for zone, text in zones.items()]
    elif problem.code is Code.ORDER_NEEDED:
        topic, words = "dates", tr("The &dates are")
        choices = [Choice(order, order.words, Answers(dates=order)) for order in Order]
    elif problem.code is Code.PLACE_IN_DOUBT:
        topic, words = "coordinates", tr("Those &positions")
        ways = {Coordinates.MEND: tr("Mend them"), Coordinates.AS_WRITTEN: tr("Take them as written")}
        choices = [Choice(way, text, Answers(coordinates=way)) for way, text in ways.items()]
    else:
        return None
    return Question(topic, problem, tuple(choices), Scope.FILE, words=words)
