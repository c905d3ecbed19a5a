"""A dialog of labelled inputs that stays open, with the cause shown, until its values are accepted."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from PySide6.QtCore import QDate, QEvent, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDateEdit,
    QDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QWidget,
)

from assessment_core.language import Later, current_speech, figure, tr
from hcr_desk.fishery.months import FIRST_YEAR, Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ui.kit.messages import Cancelled
from hcr_desk.ui.kit.widgets import Banner, Choice, button, caption, label, lay_out, row, scrolling


@dataclass(frozen=True)
class Input:
    title: str
    widget: QWidget
    read: Callable[[], Any]


def text_input(title: str, value: str = "") -> Input:
    edit = QLineEdit(value)
    return Input(title, edit, lambda: edit.text().strip())


def lines_input(title: str, value: str = "", hint: str = "", lines: int = 4) -> Input:
    edit = QPlainTextEdit(value, placeholderText=hint, tabChangesFocus=True)
    edit.setFixedHeight(edit.fontMetrics().lineSpacing() * lines + 16)
    return Input(title, edit, lambda: edit.toPlainText().strip("\n "))


def number_input(title: str, value: float | None, *, optional: bool = False) -> Input:
    edit = QLineEdit("" if value is None else figure(value, ".12g"), placeholderText=tr("optional") if optional else "")

    def read() -> float | None:
        text, has_comma = edit.text().strip(), current_speech().has_decimal_comma
        if optional and not text:
            return None
        # The other mark is refused, since 1.872 and 1,872 each read two ways.
        if ("." if has_comma else ",") not in text:
            with suppress(ValueError):
                return float(text.replace(",", "."))
        name, example = title.replace("&", ""), figure(1234.5)
        raise Refusal(
            tr("{name}: write a number with no thousands mark, such as {example}.", name=name, example=example)
        )

    return Input(title, edit, read)


def whole_input(title: str) -> Input:
    edit = QSpinBox(minimum=0, maximum=999_999)
    return Input(title, edit, edit.value)


def suggesting_input(title: str, suggestions: Sequence[str], value: str) -> Input:
    """A list to pick from, which takes a new name too."""
    box = QComboBox(editable=True)
    box.addItems(list(suggestions))
    box.setCurrentIndex(box.findText(value))
    box.setEditText(value)
    return Input(title, box, lambda: box.currentText().strip())


def _date_edit(day: date, pattern: str) -> QDateEdit:
    edit = QDateEdit(QDate(day.year, day.month, day.day))
    edit.setDisplayFormat(pattern)
    edit.setMinimumDate(QDate(FIRST_YEAR, 1, 1))
    return edit


def _day_of(edit: QDateEdit) -> date:
    return date(edit.date().year(), edit.date().month(), edit.date().day())


def date_input(title: str, value: date) -> Input:
    edit = _date_edit(value, "d MMMM yyyy")
    edit.setCalendarPopup(True)
    return Input(title, edit, lambda: _day_of(edit))


def optional_date_input(title: str, value: date | None, suggested: date) -> Input:
    inner, given, both = date_input(title, value or suggested), QCheckBox(), QWidget()
    given.setAccessibleName(tr("Set: {title}", title=title).replace("&", ""))
    given.setChecked(value is not None)
    given.toggled.connect(inner.widget.setEnabled)
    inner.widget.setEnabled(value is not None)
    both.setLayout(row(given, (inner.widget, 1)))
    both.setFocusProxy(given)
    return Input(title, both, lambda: inner.read() if given.isChecked() else None)


def month_input(title: str, value: Month) -> Input:
    edit = _date_edit(value.first_day, "MMMM yyyy")
    return Input(title, edit, lambda: Month.of(_day_of(edit)))


def choice_input(title: str, options: Mapping[Any, str | Later], value: Any) -> Input:
    choice = Choice((str(text), option) for option, text in options.items())
    choice.choose(value)
    return Input(title, choice, lambda: choice.value)


def form_layout(inputs: Mapping[str, Input]) -> QFormLayout:
    form = QFormLayout()
    form.setLabelAlignment(Qt.AlignmentFlag.AlignRight)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for name, entry in inputs.items():
        entry.widget.setObjectName(name)
        form.addRow(caption(entry.title, entry.widget), entry.widget)
    return form


def values_of(inputs: Mapping[str, Input]) -> dict[str, Any]:
    return {name: entry.read() for name, entry in inputs.items()}


class _Growing(QDialog):
    """Qt does not make a dialog taller for text that wraps."""

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() in (QEvent.Type.Show, QEvent.Type.LayoutRequest):
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        return handled


def ask(
    parent: QWidget,
    title: str,
    inputs: Mapping[str, Input],
    take: Callable[[dict[str, Any]], object],
    *,
    note: str = "",
    verb: str = "",
    beside: QWidget | None = None,
    below: Sequence[QWidget] = (),
) -> None:
    """Calls `take` with the values. Raises Cancelled if the officer backs out."""
    dialog, fault = _Growing(parent), Banner()

    def submit() -> None:
        try:
            take(values_of(inputs))
        except Cancelled:
            pass  # of a file chooser or some work, which leads back here
        except Refusal as refusal:
            fault.say(str(refusal), "danger")
        else:
            dialog.accept()

    done = button(verb or tr("Save"), submit, primary=True)
    lay_out(
        dialog,
        *([label(note)] if note else []),
        form_layout(inputs),
        *([(scrolling(*below, spoken=tr("Checks"), least_height=200), 1), fault] if below else [fault, None]),
        row(*([beside] if beside else []), None, done, button(tr("Cancel"), dialog.reject)),
    )
    fault.say("")
    done.setDefault(True)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(900 if below else min(max(560, dialog.minimumSizeHint().width()), 900))
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        raise Cancelled
