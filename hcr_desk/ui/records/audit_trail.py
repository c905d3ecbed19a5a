"""The audit trail, with what each change of settings did."""

from PySide6.QtWidgets import QWidget

from assessment_core.language import Later, tr
from hcr_desk.desk import records
from hcr_desk.desk.settings import history
from hcr_desk.desk.settings.history import Difference
from hcr_desk.ledger.records import Event
from hcr_desk.ui.kit.messages import confirm, guarded
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import button, label, lay_out, row
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.settings.section import save

_ACTIONS = {
    "create": Later("Set up"),
    "import": Later("Import"),
    "correction": Later("Correction"),
    "assessment data": Later("Assessment data"),
    "nil": Later("Nil return"),
    "withdrawal": Later("Withdrawal"),
    "waiver": Later("Went on without"),
    "notice": Later("Notice"),
    "transfer": Later("Transfer"),
    "decline": Later("Amendment declined"),
    "case": Later("Case"),
    "settings": Later("Settings"),
    "adoption": Later("Adoption"),
    "restore": Later("Backup restored"),
    "upgrade": Later("Upgrade"),
    "date": Later("Date confirmed"),
    "positions": Later("Positions"),
    "explanation": Later("Explanation"),
}
_MOST_SHOWN = 8


class AuditTrail(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.events: Table[Event] = Table(
            tr("Audit trail"),
            [
                Field(tr("Event"), lambda e: e.id, "d"),
                Field(tr("When"), lambda e: e.at),
                Field(tr("Who"), lambda e: e.user),
                Field(tr("Action"), lambda e: str(_ACTIONS.get(e.action, e.action))),
                Field(tr("What"), lambda e: e.summary, stretch=True),
            ],
            wrap=True,
        )
        self.changes: Table[Difference] = Table(
            tr("Changes of settings"),
            [
                Field(tr("Setting"), lambda d: d.what, stretch=True),
                Field(tr("Was"), lambda d: d.was, stretch=True),
                Field(tr("Becomes"), lambda d: d.becomes, stretch=True),
            ],
            wrap=True,
        )
        self.events.moved.connect(guarded(self._show_changes))
        self.put_back = button(tr("Put this change &back…"), self._put_back)
        hint = label(tr("Select a change of settings to see what each was and became."), "muted")
        foot = row((hint, 1), self.put_back, button(tr("E&xport…"), self._export))
        lay_out(self, (self.events, 3), (self.changes, 2), foot, margins=(0, 10, 0, 0), spacing=8)

    def refresh(self) -> None:
        self.events.show_items(records.audit_trail(self._session.store)[::-1])
        self._show_changes()

    def _show_changes(self) -> None:
        event = self.events.current
        found = history.changes_at(self._session.store, event) if event else []
        self.changes.show_items(found)
        self.changes.setVisible(bool(found))
        self.put_back.setEnabled(bool(found))

    def _put_back(self) -> None:
        event = self.events.current
        assert event
        current, undone = history.put_back(self._session.store, event)
        found = history.differences(current, undone)
        lines = [tr("{what}: was {was}, becomes {becomes}", **vars(one)) for one in found[:_MOST_SHOWN]]
        lines += [tr("{count} more", count=len(found) - _MOST_SHOWN)] if len(found) > _MOST_SHOWN else []
        question = tr("Put event {number} back? That is recorded as a new change.", number=event.id)
        confirm(self, "\n".join([question, "", *lines]), tr("Put it back"))
        save(self, self._session, current, undone, event.id)

    def _export(self) -> None:
        from hcr_desk.desk.papers import documents

        store = self._session.store
        title = f"{tr('Audit trail')} {store.today}"
        self._session.save_document(self, title, ".xlsx", lambda: documents.audit_trail(store))
