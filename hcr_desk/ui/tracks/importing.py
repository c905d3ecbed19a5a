"""Takes a position file: asks what the file leaves open, shows what was read, and stores it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from assessment_core.language import tr
from hcr_desk.desk.tracks import checking
from hcr_desk.desk.tracks.position_intake import PositionReview, accept_positions, review_positions
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.sheets.grid import column_letter
from hcr_desk.sheets.notation import Order
from hcr_desk.sheets.problems import Code
from hcr_desk.ui.kit.form_dialog import Input, ask, choice_input, number_input, suggesting_input
from hcr_desk.ui.kit.messages import confirm, inform
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.session import Session
from hcr_desk.vms.columns import TITLES, Field, candidates
from hcr_desk.vms.options import Answers, Coordinates, Times

_ABOUT_COLUMNS = {Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN}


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


def _one_of(title: str, options: dict[Any, str]) -> Input:
    """Nothing is chosen at first, so that Enter cannot answer for the officer."""
    choice = choice_input(title, {None: tr("Choose…"), **options}, None)

    def read() -> Any:
        if choice.read() is None:
            raise Refusal(tr("Answer each question first."))
        return choice.read()

    return replace(choice, read=read)


def _vessel_input(session: Session) -> Input:
    box = suggesting_input(tr("&Vessel"), checking.vessel_names(session.store), "")

    def read() -> str:
        if not box.read():
            raise Refusal(tr("Answer each question first."))
        return str(box.read())

    return replace(box, read=read)


def _questions(session: Session) -> dict[Code, tuple[str, Callable[[], Input]]]:
    """For each problem that an answer settles: the field of `Answers`, and its input."""
    zones = {Times.UTC: tr("UTC (GMT), as most beacons report"), Times.LOCAL: tr("Local time")}
    places = {Coordinates.MEND: tr("Mend them"), Coordinates.AS_WRITTEN: tr("Take them as written")}
    return {
        Code.OFFSET_NEEDED: ("hours_from_utc", lambda: number_input(tr("&Hours from UTC"), None)),
        Code.ZONE_NEEDED: ("times", lambda: _one_of(tr("The &times are"), zones)),
        Code.VESSEL_NEEDED: ("vessel", lambda: _vessel_input(session)),
        Code.ORDER_NEEDED: ("dates", lambda: _one_of(tr("The &dates are"), {order: order.words for order in Order})),
        Code.PLACE_IN_DOUBT: ("coordinates", lambda: _one_of(tr("Those &positions"), places)),
    }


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
    stops, questions = review.reading.stops, _questions(session)
    codes, values = {problem.code for problem in stops}, dict[str, Any]()
    if codes <= _ABOUT_COLUMNS | questions.keys() and codes & _ABOUT_COLUMNS:
        inputs = _column_inputs(review)
    elif codes <= questions.keys():
        inputs = {name: make() for code, (name, make) in questions.items() if code in codes}
    else:
        raise Refusal("\n".join([*review.sentences[:200], tr("Nothing was changed.")]))
    note = "\n\n".join({problem.code: problem.message for problem in reversed(stops)}.values())
    ask(parent, tr("Positions in {file}", file=review.name), inputs, values.update, note=note, verb=tr("Go on"))
    if codes & _ABOUT_COLUMNS:
        columns = {Field(name): letter for name, letter in values.items()}
        return replace(review.answers, vessel="", columns=columns)  # a column may name the vessels after all
    return replace(review.answers, **values)
