"""The forms for a paper notice, a departure from the rule, and keeping a notice."""

from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QFileDialog, QLineEdit, QWidget

from assessment_core.language import tr
from hcr_desk.desk.notices import other_notices
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ui.kit.form_dialog import (
    Input,
    ask,
    choice_input,
    date_input,
    lines_input,
    month_input,
    number_input,
    text_input,
)
from hcr_desk.ui.kit.messages import confirm
from hcr_desk.ui.kit.widgets import Choice, button, row
from hcr_desk.ui.parts.session import Session


def limit_inputs(days: int | None) -> dict[str, Input]:
    """Whether the month has a limit of its own, and what it is. `limit_in` reads them."""
    kinds = {True: tr("A limit of its own"), False: tr("No limit of its own: only the quarter's")}
    limited, number = choice_input(tr("The month &has"), kinds, True), number_input(tr("&Days"), days, optional=True)
    assert isinstance(number.widget, QLineEdit) and isinstance(limited.widget, Choice)
    number.widget.setPlaceholderText(tr("0 closes the fishery"))
    limited.widget.currentIndexChanged.connect(lambda _: number.widget.setEnabled(limited.read()))
    return {"limited": limited, "days": number}


def limit_in(values: dict[str, Any]) -> int | None:
    """None for no limit of its own. An empty box is never taken for that, nor for a closure."""
    if not values["limited"]:
        return None
    if values["days"] is None or not values["days"].is_integer():
        raise Refusal(tr("Give the month's limit, in whole days."))
    return int(values["days"])


def _scan_input(parent: QWidget, session: Session) -> Input:
    edit, both = QLineEdit(placeholderText=tr("optional")), QWidget()

    def choose() -> None:
        kinds = f"{tr('Scans')} (*.pdf *.jpg *.jpeg *.png *.tif *.tiff)"
        name = QFileDialog.getOpenFileName(parent, tr("Choose the scan"), str(session.preferences.folder), kinds)[0]
        edit.setText(name or edit.text())

    edit.setAccessibleName(tr("Scan"))
    both.setLayout(row((edit, 1), button(tr("Choose…"), choose)))
    both.setFocusProxy(edit)
    return Input(tr("&Scan"), both, lambda: Path(edit.text().strip()) if edit.text().strip() else None)


def ask_for_paper_notice(parent: QWidget, session: Session, month: Month) -> None:
    def take(values: dict[str, Any]) -> None:
        about = {name: values[name] for name in ("month", "issued_on", "number", "scan")}
        paper = other_notices.OnPaper(days=limit_in(values), **about)
        if doubts := other_notices.paper_doubts(session.store, paper):
            confirm(parent, "\n\n".join(doubts), tr("verb::Record"))
        other_notices.record_paper(session.store, paper)

    ask(
        parent,
        tr("Record a paper notice"),
        {
            "month": month_input(tr("It limits the &month"), month),
            "issued_on": date_input(tr("&Issued on"), session.store.today),
            "number": text_input(tr("&Number")),
            **limit_inputs(None),
            "scan": _scan_input(parent, session),
        },
        take,
        note=tr(
            "For a notice that the ministry issued without HCR Desk. It binds from the day after its date, and its "
            "days are shared out as Settings, Allocation says today. Once recorded, only an amendment changes it."
        ),
        verb=tr("verb::Record"),
    )
    session.refresh(tr("The paper notice is recorded."))


def ask_to_decline(parent: QWidget, session: Session, month: Month) -> None:
    ask(
        parent,
        tr("Keep the notice as it is"),
        {"reason": lines_input(tr("&Reason"), lines=3)},
        lambda values: other_notices.decline(session.store, month, values["reason"]),
        note=f"{session.view.outdated_sentence(month)}\n\n"
        + tr("The fleet keeps the figures that it was given. The reason goes in the annual review and the audit pack."),
        verb=tr("Keep it"),
    )
    session.refresh(tr("The notice is kept, and the reason is recorded."))
