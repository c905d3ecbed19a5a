"""The settings, a tab for each kind."""

from typing import Any

from PySide6.QtWidgets import QTabWidget

from assessment_core.language import tr
from hcr_desk.ui.kit.widgets import label, lay_out
from hcr_desk.ui.parts.page import Page
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.settings.contacts import Contacts
from hcr_desk.ui.settings.formalities import FormalitiesSection
from hcr_desk.ui.settings.layouts import Layouts
from hcr_desk.ui.settings.letterhead import LetterheadSection
from hcr_desk.ui.settings.register import Processors, Shares
from hcr_desk.ui.settings.rule import Log, Parameters, Seasons
from hcr_desk.ui.settings.vessels import Vessels


class SettingsPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        kinds = (
            Parameters,
            Seasons,
            Processors,
            Vessels,
            Shares,
            Contacts,
            LetterheadSection,
            FormalitiesSection,
            Log,
            Layouts,
        )
        self.sections: list[Any] = [kind(session) for kind in kinds]
        self.tabs = QTabWidget()
        for section in self.sections:
            self.tabs.addTab(section, tr(section.title))
        lay_out(self, label(tr("Settings"), "title"), (self.tabs, 1))

    def refresh(self) -> None:
        for section in self.sections:
            section.refresh()
