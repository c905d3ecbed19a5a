"""The ministry's name, logo, signatory, language and paper."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QFileDialog, QFormLayout, QLabel, QWidget

from assessment_core.language import Later, tr
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import LANGUAGE_NAMES, Letterhead, Paper, Settings
from hcr_desk.ui.kit.form_dialog import Input, ask, choice_input, lines_input, text_input
from hcr_desk.ui.kit.widgets import button, card, label, lay_out, row
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.settings.section import save

_LOGO_PIXELS = 600
_TITLES = {
    "fishery": Later("&Fishery"),
    "ministry": Later("&Ministry"),
    "address": Later("A&ddress"),
    "signatory": Later("&Signatory"),
    "signatory_title": Later("Signatory's &title"),
    "language": Later("&Language of notices"),
    "paper": Later("&Paper"),
    "flag_state": Later("Fla&g state (GUY, SUR)"),
}


def letterhead_inputs(like: Letterhead) -> dict[str, Input]:
    titles = {key: tr(title) for key, title in _TITLES.items()}
    inputs = {
        key: text_input(titles[key], getattr(like, key))
        for key in ("fishery", "ministry", "signatory", "signatory_title", "flag_state")
    }
    inputs["address"] = lines_input(titles["address"], like.address, lines=2)
    inputs["language"] = choice_input(titles["language"], LANGUAGE_NAMES, like.language)
    inputs["paper"] = choice_input(titles["paper"], {paper: str(paper) for paper in Paper}, like.paper)
    return {key: inputs[key] for key in _TITLES}


class LetterheadSection(QWidget):
    title = Later("Letterhead")

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.values, self.logo = {key: label() for key in _TITLES}, QLabel()
        form = QFormLayout(horizontalSpacing=24, verticalSpacing=10)
        for key, title in _TITLES.items():
            form.addRow(label(tr(title).replace("&", ""), "muted", wrap=False), self.values[key])
        form.addRow(label(tr("Logo"), "muted"), self.logo)
        self.remove = button(tr("&Remove the logo"), lambda: self._change(session.view.settings, logo_png=b""))
        buttons = row(
            button(tr("E&dit…"), self._edit), button(tr("Choose a &logo…"), self._choose_logo), self.remove, None
        )
        lay_out(
            self, (card(tr("Printed on notices, letters and reports"), form, None), 1), buttons, margins=(0, 10, 0, 0)
        )

    def refresh(self) -> None:
        head = self.session.view.settings.letterhead
        for key, value in self.values.items():
            value.setText(LANGUAGE_NAMES[head.language] if key == "language" else str(getattr(head, key)) or "–")
        self.remove.setEnabled(bool(head.logo_png))
        self.logo.setText("–")
        if head.logo_png:
            image = QImage.fromData(head.logo_png)
            self.logo.setPixmap(QPixmap.fromImage(_within(image, 200, 90)))

    def _change(self, before: Settings, **values: Any) -> None:
        save(self, self.session, before, replace(before, letterhead=replace(before.letterhead, **values)))

    def _edit(self) -> None:
        before = self.session.view.settings
        ask(self, tr("Letterhead"), letterhead_inputs(before.letterhead), lambda values: self._change(before, **values))

    def _choose_logo(self) -> None:
        folder = str(self.session.preferences.folder)
        name, _ = QFileDialog.getOpenFileName(
            self, tr("Choose a logo"), folder, f"{tr('Pictures')} (*.png *.jpg *.jpeg *.gif *.bmp *.svg)"
        )
        if name:
            image, png = QImage(name), QBuffer()
            if image.isNull():
                raise Refusal(tr("{name} is not a picture that can be read. Use a PNG or JPEG file.", name=name))
            _within(image, _LOGO_PIXELS, _LOGO_PIXELS).convertToFormat(QImage.Format.Format_ARGB32).save(png, "PNG")  # type: ignore[call-overload]
            self._change(self.session.view.settings, logo_png=bytes(png.data().data()))


def _within(image: QImage, width: int, height: int) -> QImage:
    return image.scaled(width, height, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)
