"""Takes a position file: asks what the file leaves open, shows what was read, and stores it."""

from dataclasses import replace
from functools import reduce
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from assessment_core.language import tr
from hcr_desk.desk.tracks import checking
from hcr_desk.desk.tracks.position_intake import PositionReview, accept_positions, review_positions
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.sheets.grid import column_letter
from hcr_desk.sheets.problems import Code
from hcr_desk.sheets.questions import Question
from hcr_desk.ui.kit.form_dialog import Input, ask, choice_input, number_input, suggesting_input
from hcr_desk.ui.kit.messages import confirm, inform
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.session import Session
from hcr_desk.vms.columns import TITLES, Field, candidates
from hcr_desk.vms.options import Answers

_ABOUT_COLUMNS = {Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN}
_TYPED = {Code.OFFSET_NEEDED, Code.VESSEL_NEEDED}


def import_positions(parent: QWidget, session: Session, path: Path) -> None:
    def read(answers: Answers) -> PositionReview:
        title = tr("Reading {file}", file=path.name)
        return run_work(parent, title, lambda _: review_positions(session.store, path, answers))

    review = read(Answers())
    while review.file is None:
        review = read(_answers_to(parent, session, review))
    text = "\n".join([review.summary, *([""] if review.sentences else []), *(f"⚠ {one}" for one in review.sentences)])
    if not review.new:
        inform(parent, review.summary)
        return
    confirm(parent, text, tr("verb::Import"))
    run_work(parent, tr("Storing the positions"), lambda _: accept_positions(session.store, review), writes=True)
    session.refresh(review.summary)


def _one_of(question: Question[Answers]) -> Input:
    """Nothing is chosen at first, so that Enter cannot answer for the officer."""
    options = {at: str(choice) for at, choice in enumerate(question.choices)}
    choice = choice_input(question.words, {None: tr("Choose…"), **options}, None)

    def read() -> Answers:
        if choice.read() is None:
            raise Refusal(tr("Answer each question first."))
        return question.choices[int(choice.read())].says

    return replace(choice, read=read)


def _vessel_input(session: Session) -> Input:
    box = suggesting_input(tr("&Vessel"), checking.vessel_names(session.store), "")

    def read() -> str:
        if not box.read():
            raise Refusal(tr("Answer each question first."))
        return str(box.read())

    return replace(box, read=read)


def _typed_inputs(session: Session, codes: set[Code]) -> dict[str, Input]:
    """Returns an input for each answer that has no list to choose from, by its field of `Answers`."""
    inputs = {}
    if Code.OFFSET_NEEDED in codes:
        inputs["hours_from_utc"] = number_input(tr("&Hours from UTC"), None)
    if Code.VESSEL_NEEDED in codes:
        inputs["vessel"] = _vessel_input(session)
    return inputs


def _column_inputs(review: PositionReview) -> dict[str, Input]:
    headers = review.reading.headers
    found = candidates(headers, review.answers.columns)
    options = {"": tr("No column")} | {
        column_letter(at): f"{column_letter(at)}: {header[:40]}" for at, header in enumerate(headers[:200])
    }
    return {
        field: choice_input(
            tr(title), options, column_letter(found[field][0]) if len(found.get(field, ())) == 1 else ""
        )
        for field, title in TITLES.items()
    }


def _answers_to(parent: QWidget, session: Session, review: PositionReview) -> Answers:
    stops, questions, values = review.reading.stops, review.questions, dict[str, Any]()
    codes = {problem.code for problem in stops} - {question.problem.code for question in questions}
    if not codes <= _ABOUT_COLUMNS | _TYPED:
        raise Refusal("\n".join([*review.sentences[:200], tr("Nothing was changed.")]))
    if codes & _ABOUT_COLUMNS:
        inputs = _column_inputs(review)
    else:
        inputs = _typed_inputs(session, codes) | {question.topic: _one_of(question) for question in questions}
    note = "\n\n".join({problem.code: problem.message for problem in reversed(stops)}.values())
    ask(parent, tr("Positions in {file}", file=review.name), inputs, values.update, note=note, verb=tr("Go on"))
    if codes & _ABOUT_COLUMNS:
        columns = {Field(name): letter for name, letter in values.items()}
        return replace(review.answers, vessel="", columns=columns)  # a column may name the vessels after all
    chosen = [values.pop(question.topic) for question in questions]
    return reduce(Answers.with_choice, chosen, replace(review.answers, **values))
