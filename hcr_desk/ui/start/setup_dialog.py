"""The short set-up of a new fishery."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QDialog, QFileDialog, QLineEdit, QStackedWidget, QWidget

from assessment_core.language import Later, current_speech, tr
from hcr_desk.desk.settings import setup
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language, Letterhead, Settings
from hcr_desk.ledger.store import Clock, Store
from hcr_desk.ui.kit.form_dialog import choice_input, form_layout, lines_input, number_input, values_of
from hcr_desk.ui.kit.widgets import Banner, Choice, button, label, lay_out, panel, row
from hcr_desk.ui.parts.preferences import Preferences
from hcr_desk.ui.parts.session import choose_new_file, returns_filter
from hcr_desk.ui.settings.letterhead import letterhead_inputs
from hcr_desk.ui.settings.vessels import VESSEL_LINES

_STEPS = (Later("The rule"), Later("The ministry"), Later("Processors"), Later("Vessels"), Later("set-up::History"))


class SetupDialog(QDialog):
    def __init__(self, parent: QWidget, preferences: Preferences, clock: Clock) -> None:
        super().__init__(parent)
        self._preferences, self._clock, self._presets = preferences, clock, setup.presets()
        self.path: Path | None = None
        self.history: Path | None = None
        self.setWindowTitle(tr("Set up a fishery"))
        self._rule = {
            "preset": choice_input(tr("&Preset"), {name: preset.title for name, preset in self._presets.items()}, None),
            "effort_factor": number_input(tr("Effort &constant"), 1),
        }
        fishery, language = next(iter(self._presets.values())).fishery, Language(current_speech().code)
        self._letterhead = letterhead_inputs(Letterhead(fishery=fishery, language=language))
        self._processors = {"processors": lines_input(tr("&Processors"), hint=tr("One a line"), lines=10)}
        self._vessels = {"vessels": lines_input(tr("&Vessels"), lines=10)}
        self._opening = {"opening_index": number_input(tr("&Opening index (kg a day)"), None, optional=True)}
        self.values, self.history_name, cautions = label(), label(tr("None chosen"), "muted"), Banner()
        or_an_index = tr(
            "Or give the index of the month before your first return. With neither, the first catch rate starts it."
        )
        self.pages = QStackedWidget()
        for page in (
            panel(form_layout(self._rule), self.values, cautions, None),
            panel(
                label(tr("This is printed on each notice. A logo can be added in Settings.")),
                form_layout(self._letterhead),
                None,
            ),
            panel(label(tr("Name every plant that sends you a monthly return.")), form_layout(self._processors), None),
            panel(
                label(tr("Optional, but it catches misspelt names. {how_to_list}", how_to_list=VESSEL_LINES)),
                form_layout(self._vessels),
                None,
            ),
            panel(
                label(
                    tr(
                        "Optional. If the ministry has a sheet of monthly catch and days at sea, the index can start "
                        "from it."
                    )
                ),
                row(button(tr("Choose the &history sheet…"), self._choose_history), (self.history_name, 1)),
                label(f"\n{or_an_index}"),
                *(form_layout(self._opening), None),
            ),
        ):
            self.pages.addWidget(page)
        self.title, self.fault = label(kind="lead"), Banner()
        self.back, self.next = button(tr("&Back"), lambda: self._turn(-1)), button("", self._advance, primary=True)
        lay_out(
            self,
            self.title,
            (self.pages, 1),
            self.fault,
            row(button(tr("Cancel"), self.reject), None, self.back, self.next),
        )
        cautions.say("\n\n".join(f"⚠ {caution}" for caution in setup.preset_cautions()), "caution")
        preset = self._rule["preset"].widget
        assert isinstance(preset, Choice)
        preset.currentIndexChanged.connect(self._show_preset)
        self._show_preset()
        self._turn(0)
        self.resize(680, 470)

    def _show_preset(self) -> None:
        preset = self._presets[self._rule["preset"].read()]
        rule = preset.parameters
        self.values.setText(
            tr(
                "At most {f_max_days:,} days a month. Effort is cut when the index falls below "
                "{index_trigger} kg a day, and stops at {index_limit}.\nSource: {authority}.",
                f_max_days=rule.f_max_days,
                index_trigger=rule.index_trigger,
                index_limit=rule.index_limit,
                authority=rule.authority,
            )
        )
        for key, text in (("fishery", preset.fishery), ("flag_state", preset.flag_state)):
            box = self._letterhead[key].widget
            if isinstance(box, QLineEdit) and not box.isModified():
                box.setText(text)

    def _turn(self, by: int) -> None:
        step = self.pages.currentIndex() + by
        self.pages.setCurrentIndex(step)
        self.title.setText(tr("Step {step} of {count}: {title}", step=step + 1, count=len(_STEPS), title=_STEPS[step]))
        self.back.setEnabled(step > 0)
        self.next.setText(tr("&Save the fishery…") if step == len(_STEPS) - 1 else tr("&Next"))
        self.next.setDefault(True)
        self.fault.say("")
        first = (self._rule, self._letterhead, self._processors, self._vessels, self._opening)[step]
        next(iter(first.values())).widget.setFocus()

    def _settings(self, step: int) -> Settings:
        """From the steps so far, so that a fault is shown on the page that holds it."""
        rule = values_of(self._rule)
        names = self._processors["processors"].read().splitlines() if step >= 2 else ["to come"]
        opening = self._opening["opening_index"].read() if step >= 4 else None
        settings = setup.new_settings(rule.pop("preset"), [name for name in names if name.strip()], opening, **rule)
        if step >= 1:
            settings = replace(settings, letterhead=Letterhead(**values_of(self._letterhead)))
        return replace(settings, vessels=setup.vessels_from_lines(self._vessels["vessels"].read()) if step >= 3 else ())

    def _advance(self) -> None:
        step = self.pages.currentIndex()
        try:
            settings = self._settings(step)
            if step < len(_STEPS) - 1:
                self._turn(1)
                return
            path = choose_new_file(self, self._preferences, settings.letterhead.fishery, ".hcr")
            setup.create_fishery(Store(path, self._clock), settings)
        except Refusal as refusal:
            self.fault.say(str(refusal), "danger")
        else:
            self.path = path
            self.accept()

    def _choose_history(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self, tr("Choose the history sheet"), str(self._preferences.folder), returns_filter()
        )
        self.history = Path(name) if name else None
        self.history_name.setText(self.history.name if self.history else tr("None chosen"))
