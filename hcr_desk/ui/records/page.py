"""Trips, monthly totals, imports and the audit trail."""

from typing import Any

from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from assessment_core.language import Later, capitalised, tr
from hcr_desk.desk import records
from hcr_desk.desk.effects import was_and_becomes
from hcr_desk.desk.intake import accepting
from hcr_desk.fishery.months import Month, month_list
from hcr_desk.fishery.names import counted, name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import whole_fleet
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.trips import Record, totals_of
from hcr_desk.ledger.records import Import
from hcr_desk.ui.kit.form_dialog import ask, lines_input
from hcr_desk.ui.kit.messages import guarded
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Choice, button, caption, label, lay_out, panel, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.original_dialog import show_original
from hcr_desk.ui.parts.page import Page
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.records.audit_trail import AuditTrail

_TRIP_FIELDS: list[Field[Record]] = [
    Field(Later("Vessel"), lambda r: r.trip.vessel),
    Field(Later("Processor"), lambda r: r.processor),
    Field(Later("Departure"), lambda r: r.trip.departed),
    Field(Later("date::Return"), lambda r: r.trip.returned),
    Field(Later("Days"), lambda r: r.trip.days, ","),
    Field(Later("Catch (kg)"), lambda r: r.trip.catch_kg, ",.1f"),
    Field(Later("Row"), lambda r: r.trip.row, "d"),
    Field(Later("File"), lambda r: r.file_name),
    Field(Later("Remark"), lambda r: r.remark, tone=lambda r: "caution"),
]


class Records(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._loaded: list[Record] = []
        self._imports: list[Import] = []
        self.month, self.processor = Choice(chosen=self._load), Choice(chosen=self._filter)
        self.search = QLineEdit(placeholderText=tr("Part of a name"), clearButtonEnabled=True)
        self.search.textChanged.connect(self._filter)
        self.trips: Table[Record] = Table(tr("Trips"), _TRIP_FIELDS)
        self.totals: Table[Entry] = Table(
            tr("Monthly totals"),
            [
                Field(tr("Month"), lambda e: e.month),
                Field(tr("Processor"), lambda e: self._name(e.processor_id), stretch=True),
                Field(tr("Days"), lambda e: e.effort_days, ""),
                Field(tr("Catch (kg)"), lambda e: e.catch_kg, ",.1f"),
                Field(tr("With effort (kg)"), lambda e: e.rate_catch_kg, ",.1f"),
                Field(tr("Import"), lambda e: e.import_id, "d"),
                Field(tr("Row"), lambda e: e.row or tr("nil return"), "d"),
            ],
        )
        self.imports: Table[Import] = Table(
            tr("Imports"),
            [
                Field(tr("Import"), lambda i: i.id, "d"),
                Field(tr("Taken"), lambda i: i.at.date()),
                Field(tr("Processor"), lambda i: self._name(i.processor_id)),
                Field(tr("Months"), lambda i: month_list(list(i.months or i.touched))),
                Field(tr("File"), lambda i: i.file_name or tr("(nil return)"), stretch=True),
                Field(tr("Warnings"), lambda i: i.warnings, ","),
                Field(tr("Left out"), lambda i: i.left_out, ","),
                Field(tr("Set aside"), lambda i: i.how.set_aside, ","),
                Field(tr("Mends"), lambda i: len(i.how.mends), ","),
                Field(
                    tr("State"),
                    lambda i: capitalised(i.state_words),
                    tone=lambda i: "" if i.state == "counted" else "caution",
                ),
            ],
        )
        self.trail = AuditTrail(session)
        self.sum = label(kind="heading")
        self.tabs = QTabWidget()
        extras: dict[Table[Any], tuple[QWidget, ...]] = {
            self.trips: (self.sum, button(tr("&Copy"), self._copy_trips), button(tr("E&xport…"), self._export)),
            self.totals: (label(),),
            self.imports: (label(), button(tr("Men&d…"), self._mend), button(tr("&Withdraw…"), self._withdraw)),
        }
        for table, (note, *buttons) in extras.items():
            table.activated.connect(guarded(self._show_original))
            foot = row((note, 1), button(tr("See the &original file…"), self._show_original), *buttons)
            self.tabs.addTab(panel((table, 1), foot), table.accessibleName())
        self.tabs.addTab(self.trail, tr("Audit trail"))
        fields = ((tr("&Month"), self.month), (tr("&Processor"), self.processor), (tr("Vesse&l"), self.search))
        filters = [part for title, widget in fields for part in (caption(title, widget), widget)]
        lay_out(self, row(label(tr("Records"), "title", wrap=False), None, *filters), (self.tabs, 1))

    def _name(self, processor_id: int | None) -> str:
        return self.session.view.settings.processor_name(processor_id)

    def refresh(self) -> None:
        view, first_time = self.session.view, self.month.count() <= 1
        months = sorted(view.standing.tallies, reverse=True)
        self.month.offer([(tr("All months"), None), *((month.name, month) for month in months)])
        if first_time and months:
            self.month.choose(months[0])
        names = [*(processor.name for processor in view.settings.processors), whole_fleet()]
        self.processor.offer([(tr("All processors"), None), *((name, name) for name in names)])
        self._imports = records.imports_of(self.session.store)
        self.trail.refresh()
        self._load()

    def show_month(self, month: Month) -> None:
        self.month.choose(month)
        self.processor.choose(None)
        self.search.clear()
        self._load()
        self.tabs.setCurrentIndex(0 if self.trips.items else 1)

    def _load(self) -> None:
        store, month = self.session.store, self.month.value
        self._loaded = []
        try:
            self._loaded = run_work(
                self, tr("Loading trips"), lambda _: records.trip_records(store, lambda m: month in (None, m))
            )
        finally:
            self._filter()

    def _filter(self) -> None:
        month, name, part = self.month.value, self.processor.value, name_key(self.search.text())
        shown = [r for r in self._loaded if name in (None, r.processor) and part in name_key(r.trip.vessel)]
        self.trips.show_items(shown)
        self.trips.say_when_empty(tr("No trip is on file for this choice. Landings may be under Monthly totals."))
        trips, days, catch_kg = totals_of(shown)
        self.sum.setText(
            tr(
                "Counted: {trips}, {days} at sea, {catch_kg:,.0f} kg",
                trips=counted(trips, "trip"),
                days=counted(days, "day"),
                catch_kg=catch_kg,
            )
        )
        if self._loaded:
            self.totals.say_when_empty(
                tr("These landings came trip by trip, not as monthly totals. See the Trips tab.")
            )
        else:
            self.totals.say_when_empty(tr("No monthly total is on file for this choice."))
        totals = (e for e in self.session.view.standing.entries if (e.row or e.nil) and month in (None, e.month))
        self.totals.show_items([entry for entry in totals if name in (None, self._name(entry.processor_id))])
        imports = (entry for entry in reversed(self._imports) if month is None or month in entry.touched)
        credited = {e.import_id for e in self.session.view.standing.entries if self._name(e.processor_id) == name}
        self.imports.show_items([i for i in imports if name in (None, self._name(i.processor_id)) or i.id in credited])

    def _show_original(self) -> None:
        tab = self.tabs.currentIndex()
        if tab == 0 and (record := self.trips.current):
            show_original(self, self.session, record.import_id, record.trip.sheet, record.trip.row)
        elif tab == 1 and (total := self.totals.current):
            show_original(self, self.session, total.import_id, total.sheet, total.row)
        elif tab == 2 and (entry := self.imports.current):
            show_original(self, self.session, entry.id)
        else:
            raise Refusal(tr("Select a row first."))

    def _copy_trips(self) -> None:
        self.trips.copy_selected_or_all()
        self.session.said.emit(tr("Copied. Paste it into a spreadsheet."))

    def _export(self) -> None:
        from hcr_desk.reports.workbooks.trips import trips_workbook

        shown = list(self.trips.items)
        title = tr("Trips {month}", month=self.month.value) if self.month.value else tr("Trips all months")
        self.session.save_document(self, title, ".xlsx", lambda: trips_workbook(shown))

    def _mend(self) -> None:
        if self.imports.current is None:
            raise Refusal(tr("Select the import to mend."))
        self.session.wants_mend.emit(self.imports.current.id)

    def _withdraw(self) -> None:
        entry, store = self.imports.current, self.session.store
        if entry is None:
            raise Refusal(tr("Select the import to withdraw."))
        effects = accepting.withdraw(store, entry.id, "trial", dry_run=True)
        outcome = was_and_becomes(effects) or tr("No limit changes.")
        ask(
            self,
            tr("Withdraw import {number}", number=entry.id),
            {"reason": lines_input(tr("&Reason"), lines=3)},
            lambda values: accepting.withdraw(store, entry.id, values["reason"]),
            note=tr(
                "{file_name} stays on file but stops counting. Whatever it replaced counts again.\n\n{outcome}",
                file_name=entry.file_name or tr("This nil return"),
                outcome=outcome,
            ),
            verb=tr("Withdraw"),
        )
        self.session.refresh(tr("Import {number} is withdrawn.", number=entry.id))
