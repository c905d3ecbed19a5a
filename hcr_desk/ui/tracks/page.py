"""A month's declared days beside the days seen at sea: the findings, each vessel's strip, and a map."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QTabWidget

from assessment_core.language import tr
from hcr_desk.desk.tracks import checking
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Language
from hcr_desk.fishery.tracking import Port
from hcr_desk.reports import track_words as words
from hcr_desk.reports.palette import Palette
from hcr_desk.ui.kit import theme
from hcr_desk.ui.kit.chart_view import ChartView
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Banner, Choice, button, caption, card, label, lay_out, panel, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.page import Page
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.tracks import follow_up
from hcr_desk.ui.tracks.files import Files
from hcr_desk.ui.tracks.ports import Ports
from hcr_desk.ui.tracks.strips import Key, OneStrip, Strips
from hcr_desk.vms.check import Check, VesselMonth
from hcr_desk.vms.findings import Finding, FindingKind
from hcr_desk.vms.ports import ports_of
from hcr_desk.vms.positions import Positions, merged

_FINDINGS, _VESSELS, _WHAT_IF, _PORTS, _FILES = range(5)


def _map(
    positions: Positions, ports: Sequence[Port], colours: Palette, inches: tuple[float, float], dpi: float
) -> bytes:
    from hcr_desk.reports.track_map import map_png

    return map_png(positions, ports, colours, inches, dpi)


class Tracks(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.check: Check | None = None
        self.month = Choice(chosen=self._load)
        self.verdict, self.cautions = Banner(), Banner()
        self.map_title = label(kind="heading")
        self.map = ChartView(tr("Map of the positions and the ports"), tr("Select a finding or a vessel."))
        self._map_card = card(self.map_title, (self.map, 1))
        self.tabs, self.ports, self.files = QTabWidget(), Ports(session), Files(session)
        self._add_findings()
        self._add_vessels()
        self._add_what_if()
        self.tabs.addTab(self.ports, tr("Ports"))
        self.tabs.addTab(self.files, tr("Position files"))
        for moved in (self.tabs.currentChanged, self.findings.moved, self.strips.moved, self.ports.table.moved):
            moved.connect(self._show_chosen)
        self._saves = button(tr("Save the &PDF…"), self._save_pdf), button(tr("E&xport…"), self._save_workbook)
        lay_out(
            self,
            row(label(tr("Vessel tracks"), "title", wrap=False), None, caption(tr("&Month"), self.month), self.month),
            *(self.verdict, self.cautions, (row((self.tabs, 2), (self._map_card, 1), spacing=10), 1)),
            row(
                (label(tr(words.ONLY_EVIDENCE), "muted"), 1),
                button(tr("&Import positions…"), session.wants_positions.emit),
                *self._saves,
            ),
        )

    def _add_findings(self) -> None:
        self.findings: Table[Finding] = Table(
            tr("Findings"),
            [
                Field(tr("Vessel"), lambda one: one.vessel),
                Field(tr("Finding"), lambda one: tr(words.KIND_WORDS[one.kind]), tone=self._tone),
                Field(tr("First day"), lambda one: one.first_day),
                Field(tr("Last day"), lambda one: one.last_day),
                Field(tr("Explanation"), self._reason, stretch=True),
            ],
            empty=tr("No findings."),
        )
        self.about, self.strip = label(), OneStrip()
        self.explain = button("", self._explain)
        self.query = button(tr("Write a &query…"), lambda: follow_up.write_query(self, self.session, *self._chosen()))
        parts = (self.findings, 1), self.about, self.strip, Key(), row(self.explain, self.query, None)
        self.tabs.addTab(panel(*parts), tr("Findings"))

    def _add_vessels(self) -> None:
        self.strips = Strips()
        hint = label(tr("Click a day to see its trip on the map."), "muted")
        self.match = button(tr("Match a &name…"), self._match)
        self.tabs.addTab(panel((self.strips, 1), Key(), row((hint, 1), self.match)), tr("Vessels"))

    def _add_what_if(self) -> None:
        self.what_if: Table[list[str]] = Table(
            tr("On seen days"),
            [
                Field("", lambda cells: cells[0], stretch=True),
                Field(tr("As declared"), lambda cells: cells[1], str),
                Field(tr("On seen days"), lambda cells: cells[2], str),
            ],
            empty=tr("This needs all the month's returns, and positions on their trips."),
        )
        self.what_if.setSortingEnabled(False)
        self.method = label(kind="muted")
        self.tabs.addTab(panel((self.what_if, 1), self.method), tr("On seen days"))

    def _reason(self, finding: Finding) -> str:
        return self.check.explained.get(finding, "") if self.check else ""

    def _tone(self, finding: Finding) -> str:
        return "" if self._reason(finding) else "caution" if finding.kind is FindingKind.NO_SIGNAL else "danger"

    def refresh(self) -> None:
        view, before = self.session.view, self.month.value
        months = checking.months_with_positions(self.session.store, view)
        self.month.offer((month.name, month) for month in reversed(months))
        if before not in months:  # the newest that can be judged in full
            self.month.choose(max((one for one in months if view.standing.tally_of(one).complete), default=None))
        self.ports.refresh()
        self.files.refresh()
        self._load()

    def _load(self) -> None:
        month: Month | None = self.month.value
        store, view, finding, own = self.session.store, self.session.view, self.findings.current, self.strips.current
        self.check = check = None
        try:
            if month:
                title = tr("Checking {month}", month=month.name)
                self.check = check = run_work(self, title, lambda _: checking.check_month(store, view, month))
        finally:
            self._show(check)
        self.findings.select(lambda one: one == finding and not self._reason(one))
        self.strips.select(lambda one: own is not None and one.vessel == own.vessel)

    def _show(self, check: Check | None) -> None:
        if check:
            verdict, tone = words.verdict(check)
            self.verdict.say(f"{verdict} {words.totals_sentence(check)}", tone)
        else:
            self.verdict.say(tr("Drop a file of vessel positions (VMS or AIS) on this window, to check declared days."))
        self.cautions.say("\n".join(f"⚠ {one}" for one in words.cautions(check)) if check else "", "caution")
        self.findings.show_items(sorted(check.findings, key=lambda one: one in check.explained) if check else [])
        self.strips.show_check(check)
        self.what_if.show_items(words.what_if_rows(check) if check else [])
        self.method.setText(words.what_if_method(check) if check and self.what_if.items else "")
        for one in (*self._saves, self.match, self.month):
            one.setEnabled(check is not None)

    def _show_chosen(self) -> None:
        check, finding, tab = self.check, self.findings.current, self.tabs.currentIndex()
        finding = finding if check and finding in check.findings else None
        self.about.setText(self._about(check, finding) if check and finding else "")
        self.strip.show_vessel((check, check.vessel(finding.vessel)) if check and finding else None)
        self.explain.setText(tr("&Open it again…" if finding and self._reason(finding) else "Mar&k as explained…"))
        for one in (self.explain, self.query):
            one.setEnabled(finding is not None)
        self._map_card.setVisible(tab in (_FINDINGS, _VESSELS, _PORTS))
        ports, own = ports_of(self.session.view.settings), self.strips.current
        if tab == _PORTS:
            port = self.ports.table.current or ports[0]
            self._draw(port.name, merged([]), [port, *(one for one in ports if one != port)])
        elif tab == _FINDINGS and check and finding:
            self._draw_days(check.vessel(finding.vessel), finding.days, ports)
        elif tab == _VESSELS and own:
            self._draw_days(own, own.trip_around(self.strips.day) if self.strips.day else own.days, ports)
        else:
            self.map_title.setText("")
            self.map.show_drawing(None)

    def _about(self, check: Check, finding: Finding) -> str:
        processor = words.processor_of(check, finding)
        return words.finding_sentence(finding) + (
            " " + tr("The return is from {name}.", name=processor) if processor else ""
        )

    def _draw_days(self, own: VesselMonth, days: range, ports: Sequence[Port]) -> None:
        positions = own.comparison.track.during(days)
        self._draw(f"{own.vessel}, {words.dates_in_words(days)}", positions, ports)

    def _draw(self, title: str, positions: Positions, ports: Sequence[Port]) -> None:
        self.map_title.setText(title)
        self.map.show_drawing(partial(_map, positions, ports, theme.palette()))

    def _chosen(self) -> tuple[Check, Finding]:
        if self.check is None or self.findings.current is None:
            raise Refusal(tr("Select a finding first."))
        return self.check, self.findings.current

    def _explain(self) -> None:
        check, finding = self._chosen()
        (follow_up.reopen if finding in check.explained else follow_up.explain)(self, self.session, finding)

    def _match(self) -> None:
        assert self.check
        follow_up.match_name(self, self.session, self.check, self.strips.current.vessel if self.strips.current else "")

    def _save_pdf(self) -> None:
        from hcr_desk.reports.track_report import track_report_pdf

        self._save(".pdf", track_report_pdf)

    def _save_workbook(self) -> None:
        from hcr_desk.reports.workbooks.tracks import tracks_workbook

        self._save(".xlsx", tracks_workbook)

    def _save(self, suffix: str, make: Callable[[Check, Language], bytes]) -> None:
        assert self.check
        title, language = (
            tr("Vessel tracks {month}", month=self.check.month),
            self.session.view.settings.letterhead.language,
        )
        self.session.save_document(self, title, suffix, partial(make, self.check, language))
