"""What the officer says about a return: whose it is, its months, and how to read it."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QGridLayout, QScrollArea, QWidget

from assessment_core.language import Later, tr
from hcr_desk.desk.intake.submission import Mode, Request, Review
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import whole_fleet
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.returns.mends import Mend
from hcr_desk.returns.model.columns import Column
from hcr_desk.returns.model.options import Layout, Options, Role
from hcr_desk.sheets.notation import DecimalMark, Order
from hcr_desk.sheets.problems import Code
from hcr_desk.ui.kit import theme
from hcr_desk.ui.kit.form_dialog import ask, month_input
from hcr_desk.ui.kit.messages import Cancelled, guarded
from hcr_desk.ui.kit.widgets import Choice, caption, label, named
from hcr_desk.ui.review.marks import ROLES

_UNSAID, _RANGE = "", "range"
_EACH = ("each",)  # no processor's name
UNITS = {Unit.KG: Later("kg"), Unit.LB: Later("lb"), Unit.TONNE: Later("tonnes")}
FORMS = {Form.PROCESSED: Later("Peeled tails"), Form.UNPEELED: Later("Unpeeled tails"), Form.LIVE: Later("Live weight")}
_ADD_DAY = Later(
    "A trip counts both its departure day and its return day: Monday to Friday is 5 days.\n"
    "Tick if this sheet counts 4. That adds one day for each trip to the sheet's monthly days or trip lengths."
)


class Answers(QWidget):
    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()
        self._changed = changed
        self._months: tuple[Month, ...] = ()
        self._given = Request(processor=None)  # all that no drop-down shows
        self.processor, self.months = Choice(chosen=changed), Choice(chosen=self._choose_months)
        self.mode = Choice(
            [(tr("First return"), None), (tr("Correction"), Mode.REPLACE), (tr("Instalment"), Mode.ADD)], changed
        )
        from_file = (tr("As in the file"), None)
        self.unit = Choice([from_file, *((tr(words), unit) for unit, words in UNITS.items())], changed)
        self.form = Choice([from_file, *((tr(words), form) for form, words in FORMS.items())], changed)
        self.order = Choice(
            [from_file, (tr("Day first"), Order.DAY_FIRST), (tr("Month first"), Order.MONTH_FIRST)], changed
        )
        self.decimal = Choice(
            [from_file, (tr("Point: 1,234.5"), DecimalMark.POINT), (tr("Comma: 1.234,5"), DecimalMark.COMMA)], changed
        )
        self.add_day = QCheckBox(tr(_ADD_DAY))
        self.add_day.clicked.connect(guarded(changed))
        self.columns = named(QScrollArea(widgetResizable=True), spoken=tr("Columns"))
        self.column_choices: dict[str, Choice] = {}
        self._questions = {
            Code.WRONG_PROCESSOR: (tr("&Processor"), self.processor),
            Code.WRONG_MONTH: (tr("&Months"), self.months),
            Code.ALREADY_REPORTED: (tr("K&ind of return"), self.mode),
            Code.UNIT_NEEDED: (tr("Unit &of weight"), self.unit),
            Code.FORM_NEEDED: (tr("&Weight of"), self.form),
            Code.ORDER_NEEDED: (tr("&Dates"), self.order),
            Code.DECIMAL_NEEDED: (tr("Decimal mar&k"), self.decimal),
        }
        self._captions = {code: caption(title, choice) for code, (title, choice) in self._questions.items()}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        for at, (code, (_, choice)) in enumerate(self._questions.items()):
            choice.setMinimumWidth(100)
            grid.addWidget(self._captions[code], 0, at)
            grid.addWidget(choice, 1, at)
            grid.setColumnStretch(at, 5 if choice is self.processor else 3)
        grid.addWidget(self.add_day, 2, 0, 1, len(self._questions))

    def reset(self, settings: Settings, given: Request) -> None:
        """An empty name leaves the processor to be chosen."""
        names = [(entry.name, entry.name) for entry in settings.processors]
        several = [(tr("Several, each named in the file"), _EACH)] if len(names) > 1 else []
        self.processor.offer(
            [
                (tr("Choose…"), _UNSAID),
                *names,
                *several,
                (tr("{whole_fleet} (history)", whole_fleet=whole_fleet()), None),
            ]
        )
        self.processor.choose(_EACH if given.each_processor else given.processor)
        self.processor.setEnabled(not given.corrects)
        self._given, self._months, said = given, given.months, given.options
        self.months.offer([(tr("As in the file"), ())])
        self.add_day.setChecked(said.add_day_per_trip)
        self.mode.choose(given.mode)
        for choice, value in (
            (self.unit, said.unit),
            (self.form, said.form),
            (self.order, said.order),
            (self.decimal, said.decimal),
        ):
            choice.choose(value)

    def say(self, more: Options) -> None:
        """A role that was given to one column moves to the next one that gets it."""
        said = self._given.options
        moved = set(more.columns.values()) - {Role.GRADE_WEIGHT, Role.IGNORE}
        kept = {name: role for name, role in said.columns.items() if role not in moved}
        self._given = replace(self._given, options=replace(said, columns=kept).amended(more))
        self._changed()

    @property
    def has_said_more(self) -> bool:
        return Layout().overlaid(self._given.options) != Layout()

    def unsay(self) -> None:
        self._given = replace(self._given, options=Options())
        self._changed()

    def set_mends(self, mends: Iterable[Mend]) -> None:
        self._given = replace(self._given, mends=tuple(mends))

    @property
    def has_processor(self) -> bool:
        return bool(self.processor.value != _UNSAID)

    def request(self, *, skip_invalid: bool) -> Request | None:
        """None until the processor is chosen."""
        options = replace(
            self._given.options,
            unit=self.unit.value,
            form=self.form.value,
            order=self.order.value,
            decimal=self.decimal.value,
            add_day_per_trip=self.add_day.isChecked(),
        )
        request = replace(
            self._given,
            processor=None if self.processor.value == _EACH else self.processor.value,
            each_processor=self.processor.value == _EACH,
            options=options,
            months=self._months,
            mode=self.mode.value,
            skip_invalid=skip_invalid,
        )
        return request if self.has_processor else None

    def show_review(self, review: Review | None) -> None:
        asked = (
            {problem.code for problem in review.problems}
            if review
            else set()
            if self.has_processor
            else {Code.WRONG_PROCESSOR}
        )
        for code, (title, choice) in self._questions.items():
            self._captions[code].setText(f"► {title}?" if code in asked else title)
            self._captions[code].setStyleSheet(
                f"color: {theme.palette().danger}; font-weight: 600" if code in asked else ""
            )
            if code in asked:
                choice.setFocus()
        self._show_reading(review)

    def _show_reading(self, review: Review | None) -> None:
        reading = review.reading if review else None
        found = (
            {trip.month for trip in reading.trips} | {line.entry.month for line in reading.totals} if reading else set()
        )
        options: list[tuple[str, Any]] = [
            (tr("As in the file"), ()),
            *((month.name, (month,)) for month in sorted(found)[-12:]),
        ]
        if self._months and self._months not in [value for _, value in options]:
            options.append((tr("{first} to {last}", first=self._months[0], last=self._months[-1]), self._months))
        self.months.offer([*options, (tr("A range…"), _RANGE)])
        self.months.choose(self._months)
        self._found = sorted(found) or [Month.of(review.before.today) - 1] if review else []
        tables = reading.tables if reading else []
        has_stated_days = bool(reading and reading.totals) or any(table.counts_stated_days for table in tables)
        self.add_day.setVisible((has_stated_days and not self._given.typed_from) or self.add_day.isChecked())
        self._show_columns([column for table in tables for column in table.own_columns()])

    def _choose_months(self) -> None:
        def take(values: dict[str, Month]) -> None:
            if values["last"] < values["first"]:
                raise Refusal(tr("The last month is before the first."))
            self._months = tuple(values["first"].through(values["last"]))

        if self.months.value != _RANGE:
            self._months = self.months.value
        elif self._found:
            inputs = {
                "first": month_input(tr("&First month"), self._found[0]),
                "last": month_input(tr("&Last month"), self._found[-1]),
            }
            with suppress(Cancelled):
                ask(self, tr("The months that this file reports"), inputs, take, verb=tr("Use"))
        self._changed()

    def _show_columns(self, columns: list[Column]) -> None:
        by_name = {column.name: column for column in reversed(columns)}
        names = list(dict.fromkeys(column.name for column in columns))[:200]
        if names != list(self.column_choices):
            body = QWidget()
            form = QFormLayout(body)
            self.column_choices = {}
            for name in names:
                choice = Choice(((tr(text), role) for role, text in ROLES.items()), partial(self._assign, name))
                choice.setAccessibleName(tr("What {column} holds", column=by_name[name].shown))
                self.column_choices[name] = choice
                form.addRow(label(by_name[name].shown), choice)
            if old := self.columns.takeWidget():
                old.deleteLater()  # one of its drop-downs may be the sender
            self.columns.setWidget(body)
        for name, choice in self.column_choices.items():
            choice.choose(by_name[name].role or Role.IGNORE)

    def _assign(self, name: str) -> None:
        self.say(Options(columns={name: self.column_choices[name].value}))
