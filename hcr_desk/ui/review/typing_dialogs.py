"""Typing in a trip or a monthly total that came by phone or on paper."""

import math
from datetime import date
from typing import Any

from PySide6.QtWidgets import QLineEdit, QWidget

from assessment_core.language import tr
from hcr_desk.desk.intake.submission import Request
from hcr_desk.desk.intake.typing_in import typed_total, typed_trip
from hcr_desk.desk.uploads import Upload
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.returns.mends import typed_value
from hcr_desk.sheets.problems import Unreadable
from hcr_desk.ui.kit.form_dialog import (
    Input,
    ask,
    choice_input,
    month_input,
    number_input,
    suggesting_input,
    text_input,
)
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.review.answers import FORMS, UNITS


def _inputs(session: Session, when: dict[str, Input], days: dict[str, Input]) -> dict[str, Input]:
    names = {processor.name: processor.name for processor in session.view.settings.processors}
    return {
        "processor": choice_input(tr("&Processor"), names if len(names) == 1 else {"": tr("Choose…"), **names}, ""),
        **when,
        "catch": number_input(tr("&Catch"), None),
        "unit": choice_input(tr("&Unit"), {unit: tr(words) for unit, words in UNITS.items()}, Unit.KG),
        "form": choice_input(tr("&Weight of"), {form: tr(words) for form, words in FORMS.items()}, Form.PROCESSED),
        **days,
        "source": text_input(tr("It came &from")),
    }


def _day_input(title: str) -> Input:
    """Empty at first: a date that is already filled in would pass for a typed one."""
    edit = QLineEdit(placeholderText=tr("8 March 2024"))

    def read() -> date:
        try:
            value = typed_value(edit.text())
        except Unreadable as fault:
            raise Refusal(fault.message) from fault
        if not isinstance(value, date):
            raise Refusal(tr("{field}: write a date, as in 8 March 2024.", field=title.replace("&", "")))
        return value

    return Input(title, edit, read)


def _weight(values: dict[str, Any]) -> tuple[float, Unit, Form]:
    if not values["processor"]:
        raise Refusal(tr("Choose the processor."))
    if not all(0 <= values.get(key, 0) < math.inf for key in ("catch", "days")):
        raise Refusal(tr("The catch and the days must be zero or more."))
    return values["catch"], values["unit"], values["form"]


def ask_for_trip(parent: QWidget, session: Session) -> tuple[Upload, Request]:
    def take(values: dict[str, Any]) -> None:
        if values["returned"] < values["departed"]:
            raise Refusal(tr("The return is before the departure."))
        trip = values["vessel"], values["departed"], values["returned"]
        made.append(typed_trip(values["processor"], *trip, _weight(values), values["source"]))

    made: list[tuple[Upload, Request]] = []
    vessels = sorted(vessel.name for vessel in session.view.settings.vessels)
    when = {
        "vessel": suggesting_input(tr("&Vessel"), vessels, ""),
        "departed": _day_input(tr("&Departure")),
        "returned": _day_input(tr("date::&Return")),
    }
    note = tr("The trip counts at once, and only once if it comes again in a file. The month's return stays awaited.")
    ask(parent, tr("Type in a trip"), _inputs(session, when, {}), take, note=note, verb=tr("return::Check"))
    return made[0]


def ask_for_total(parent: QWidget, session: Session) -> tuple[Upload, Request]:
    def take(values: dict[str, Any]) -> None:
        made.append(
            typed_total(values["processor"], values["month"], _weight(values), values["days"], values["source"])
        )

    made: list[tuple[Upload, Request]] = []
    standing = session.view.standing
    when = {"month": month_input(tr("&Month"), min(standing.awaited.month, Month.of(standing.today)))}
    inputs = _inputs(session, when, {"days": number_input(tr("&Days at sea"), None)})
    note = tr("This stands as the processor's return for the month. Each trip's days include its first and its last.")
    ask(parent, tr("Type in a monthly total"), inputs, take, note=note, verb=tr("return::Check"))
    return made[0]
