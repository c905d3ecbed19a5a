"""The days account of a month: the fleet, its holders and its vessels, down to the trips."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QTabWidget

from assessment_core.language import Later, tr
from hcr_desk.desk.agenda.today import season_now
from hcr_desk.desk.notices.cases import case_doubts
from hcr_desk.desk.notices.cautions import running_out, unassigned_sentence
from hcr_desk.desk.overview import books_of
from hcr_desk.fishery.account import Account, Balance, Line, VesselDays
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.holders import Holder
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import amount, counted, listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.reports.findings import finding, finding_sentence, fleet_finding, fleet_tone, holder_tone, month_tone
from hcr_desk.reports.wording import window_wording
from hcr_desk.ui.days.act_tabs import ActsTable, CasesTable
from hcr_desk.ui.days.lines_dialog import Behind, show_lines
from hcr_desk.ui.days.transfer_dialog import ask_for_transfer
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Banner, Choice, button, caption, label, lay_out, panel, row
from hcr_desk.ui.parts.estimate import EstimateBanner
from hcr_desk.ui.parts.page import Page
from hcr_desk.ui.parts.session import Session

# The columns that lead to something other than all the days used.
_TRANSFERS, _EARLIER, _ALLOWED = Later("Transfers"), Later("Earlier months"), Later("Allowed")
_OVER, _CLOSURE = Later("days::Over"), Later("In a closure")


@dataclass(frozen=True)
class _Row:
    name: str
    balance: Balance | None  # None for the days that belong to nobody
    used_days: float
    holder: Holder | None = None
    finding: str = ""
    tone: str = "caution"

    def owns(self, line: Line) -> bool:
        is_fleet = self.balance is not None and self.holder is None
        return is_fleet or line.holder == self.holder

    def over_days(self, line: Line) -> float:
        return line.holder_over_days if self.holder else line.over_days


def _used(entry: _Row) -> float | str:
    return tr("Not yet reported") if entry.balance and not entry.balance.is_reported else entry.used_days


def _percent(share: float | None) -> str:
    return "" if share is None else f"{int(100 * share)}%"


def _figure(title: Later, name: str, *, tone: str = "", zero: bool = True) -> Field[_Row]:
    def value(entry: _Row) -> float | None:
        days: float | None = getattr(entry.balance, name, None)
        return days if days or zero else None

    return Field(title, value, "", (lambda _: tone) if tone else None)


_HOLDER_FIELDS: list[Field[_Row]] = [
    Field(Later("Holder"), lambda entry: entry.name),
    _figure(Later("Allocation"), "allocated_days"),
    _figure(_TRANSFERS, "transfer_days", zero=False),
    _figure(Later("Paid back"), "pay_back_days", zero=False),
    _figure(_EARLIER, "earlier_days", zero=False),
    _figure(_ALLOWED, "allowed_days"),
    Field(Later("Used"), _used, lambda days: days if isinstance(days, str) else amount(days)),
    _figure(Later("Withheld"), "withheld_days", zero=False),
    _figure(Later("Left"), "left_days"),
    Field(Later("% used"), lambda entry: entry.balance.share_used if entry.balance else None, _percent),
    _figure(_OVER, "over_days", tone="danger", zero=False),
    _figure(_CLOSURE, "closure_days", tone="danger", zero=False),
    Field(Later("Finding"), lambda entry: entry.finding, tone=lambda entry: entry.tone, stretch=True),
]


def _rows(account: Account) -> list[_Row]:
    say, fleet = window_wording(), account.fleet
    rows = [_Row(tr("Whole fleet"), fleet, fleet.used_days, None, fleet_finding(account, say), fleet_tone(account))]
    for holder, own in account.holders.items():
        judged = own.allowed_days is not None or own.closure_days
        words = finding(own, say) if judged else ""
        rows.append(_Row(holder.full_name, own, own.used_days, holder, words, holder_tone(own)))
    if account.holders and account.unassigned_days:
        rows.append(_Row(tr("No holder"), None, account.unassigned_days))
    return rows


def _sum_sentence(balance: Balance) -> str:
    if balance.allowed_days is None:
        return tr("No notice in force gives it a limit.")
    steps = [tr("Allocation {days:,}", days=balance.allocated_days)]
    if balance.transfer_days:
        steps.append(tr("transfers {days:+,}", days=balance.transfer_days))
    if balance.pay_back_days:
        steps.append(tr("less {days:,} paid back", days=balance.pay_back_days))
    if balance.earlier_days:
        steps.append(tr("less {days:,} for the quarter's earlier months", days=balance.earlier_days))
    sentences = [
        tr("{steps}: {days} allowed.", steps=", ".join(steps), days=counted(balance.allowed_days, "day")),
        tr("Used {used}, {left:,} left.", used=amount(balance.used_days), left=balance.left_days)
        if balance.is_reported
        else tr("The days used are not yet reported."),
    ]
    if balance.withheld_days:
        sentences.append(tr("What is left is scaled down, since the fleet has fewer days left than its holders."))
    return " ".join(sentences)


class Days(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.month = Choice(chosen=self._load)
        self.finding, self.cautions, self.judged_by = Banner("lead"), Banner(), label(kind="muted")
        self.estimate = EstimateBanner(session)
        self.holders: Table[_Row] = Table(tr("Fleet and holders"), _HOLDER_FIELDS, wrap=True)
        self._vessel_fields: list[Field[VesselDays]] = [
            Field(tr("Vessel"), lambda own: own.vessel),
            Field(tr("Holder"), lambda own: own.holder.full_name if own.holder else tr("No holder"), stretch=True),
            Field(tr("Trips"), lambda own: own.trips, ","),
            Field(tr("Used"), lambda own: own.used_days, ""),
            Field(tr("% of its holder's days"), self._share_of_holder, _percent),
            Field(_OVER, lambda own: own.over_days or None, "", lambda _: "danger"),
            Field(_CLOSURE, lambda own: own.closure_days or None, "", lambda _: "danger"),
        ]
        no_vessels = tr("No trips are on file for this month. Monthly totals name no vessels.")
        self.vessels: Table[VesselDays] = Table(tr("Vessels"), self._vessel_fields, empty=no_vessels)
        self.acts, self.cases = ActsTable(session), CasesTable(session)
        self._tables: list[Table[Any]] = [self.holders, self.vessels, self.acts, self.cases]
        self.tabs, self.hint = QTabWidget(), label(tr("Double-click a figure to see its trips."), "muted")
        self.transfer_button = button(tr("Record a t&ransfer…"), self._transfer)
        trips_button = button(tr("See the &trips…"), self._show_trips)
        # What each table's rows lead to.
        self._row_buttons = [
            trips_button,
            trips_button,
            button(tr("Save its &papers…"), lambda: self.acts.save_papers(self)),
            button(tr("&Open the case…"), lambda: self.cases.open_current(self), primary=True),
        ]
        for table, action in zip(self._tables, self._row_buttons, strict=True):
            self.tabs.addTab(panel((table, 1)), table.accessibleName())
            table.activated.connect(action.click)
        self.tabs.currentChanged.connect(self._show_buttons)
        buttons = (
            *self._row_buttons[1:],
            self.transfer_button,
            button(tr("&Copy"), self._copy),
            button(tr("E&xport…"), self._export),
        )
        lay_out(
            self,
            row(label(tr("Days"), "title", wrap=False), None, caption(tr("&Month"), self.month), self.month),
            *(self.finding, self.estimate, self.cautions, (self.tabs, 1), self.judged_by),
            row((self.hint, 1), None, *buttons),
        )
        self._show_buttons()

    def _show_buttons(self) -> None:
        wanted = self._row_buttons[self.tabs.currentIndex()]
        for one in self._row_buttons:
            one.setVisible(one is wanted)
        self.hint.setVisible(wanted is self._row_buttons[0])

    def refresh(self) -> None:
        view, first_time = self.session.view, not self.month.count()
        now = Month.of(view.standing.today)
        months = sorted({now, *view.standing.tallies, *view.latest_notices}, reverse=True)
        self.month.offer((month.name, month) for month in months)
        if first_time:
            self.month.choose(now)
        self._load()

    def show_month(self, month: Month) -> None:
        self.tabs.setCurrentIndex(0)
        if month != self.month.value:
            self.month.choose(month)
            self._load()

    def show_cases(self, month: Month) -> None:
        self.show_month(month)
        self.tabs.setCurrentIndex(self._tables.index(self.cases))

    def _load(self) -> None:
        view, month = self.session.view, self.month.value
        self._books = books_of(self.session.store, view, [month])
        self.account = account = account_of(self._books, month)
        self.finding.say(finding_sentence(account, window_wording()), month_tone(account))
        self.estimate.show_month(month)
        cautions = [season_now(view)] if season_now(view) and month == Month.of(view.standing.today) else []
        cautions += running_out(account)
        cautions += [doubt for case in view.cases if case.month == month for doubt in case_doubts(case)]
        cautions += [unassigned_sentence(account)] if account.allocated and account.unassigned_days else []
        cautions += [view.outdated_sentence(month)] if month in view.outdated else []
        if any(own.withheld_days for own in account.holders.values()):
            cautions.append(tr("The fleet has fewer days left than its holders, so the rest are withheld from them."))
        self.cautions.say("\n".join(f"⚠ {caution}" for caution in cautions), "caution")
        stages = [
            tr(
                "{number} (binds from {day}; {days} once earlier months are taken off)",
                number=stage.notice.number,
                day=day_name(stage.notice.binds_from),
                days=counted(stage.allowed_days, "day"),
            )
            for stage in account.stages
        ]
        self.judged_by.setText(tr("Judged by {notices}.", notices=listed(stages)) if stages else "")
        self.holders.show_items(_rows(account))
        for at, field in enumerate(_HOLDER_FIELDS):
            self.holders.setColumnHidden(at, all(field.value(entry) is None for entry in self.holders.items))
        self.holders.selectRow(0)
        self.vessels.show_items(sorted(account.vessels, key=lambda own: not (own.over_days or own.closure_days)))
        self.acts.show_quarter(month)
        self.cases.show_cases(month)
        self.tabs.setTabText(self._tables.index(self.cases), self.cases.title)
        self.transfer_button.setEnabled(account.allocated)

    def _share_of_holder(self, own: VesselDays) -> float | None:
        balance = self.account.holders.get(own.holder) if own.holder else None
        return own.used_days / balance.allowed_days if balance and balance.allowed_days else None

    def _show_trips(self) -> None:
        table = self._tables[self.tabs.currentIndex()]
        if table.current is None:
            raise Refusal(tr("Select a figure of the fleet, a holder or a vessel first."))
        fields = _HOLDER_FIELDS if table is self.holders else self._vessel_fields
        figure = fields[max(0, table.currentIndex().column())].title
        if figure is _TRANSFERS:
            self.tabs.setCurrentIndex(self._tables.index(self.acts))
        elif table is self.holders:
            show_lines(self, self.session, self._behind_holder(table.current, figure))
        else:
            show_lines(self, self.session, self._behind_vessel(table.current, figure))

    def _behind_holder(self, entry: _Row, figure: str | Later) -> Behind:
        month = self.account.month
        title, lines = f"{entry.name}, {month.name}", [line for line in self.account.lines if entry.owns(line)]
        if entry.balance is None:
            return Behind(title, unassigned_sentence(self.account), lines)
        if figure is _OVER:
            words = window_wording()("case.how")
            return Behind(
                tr("{title}: days over", title=title), words, [line for line in lines if entry.over_days(line)]
            )
        if figure is _CLOSURE:
            words = tr("Days at sea by the calendar, whichever month the trip returned in.")
            return Behind(
                tr("{title}: days in a closure", title=title), words, [line for line in lines if line.closure_days]
            )
        if figure in (_EARLIER, _ALLOWED):
            earlier = (account_of(self._books, other) for other in month.quarter if other < month)
            lines = [line for account in earlier for line in account.lines if entry.owns(line) and line.used_days]
            words = f"{_sum_sentence(entry.balance)} {tr('A reduced month is charged its whole limit, used or not.')}"
            return Behind(
                tr("{holder}: the quarter's months before {month}", holder=entry.name, month=month.name), words, lines
            )
        return Behind(
            tr("{title}: days used", title=title),
            _sum_sentence(entry.balance),
            [line for line in lines if line.used_days],
        )

    def _behind_vessel(self, own: VesselDays, figure: str | Later) -> Behind:
        lines = list(own.lines)
        if figure is _OVER:
            lines = [line for line in lines if line.over_days or line.holder_over_days]
        elif figure is _CLOSURE:
            lines = [line for line in lines if line.closure_days]
        words = tr("{days} at sea in {trips}.", days=counted(own.used_days, "day"), trips=counted(own.trips, "trip"))
        return Behind(f"{own.vessel}, {self.account.month.name}", words, lines)

    def _copy(self) -> None:
        table = self._tables[self.tabs.currentIndex()]
        table.selectAll()
        table.copy()
        self.session.said.emit(tr("Copied. Paste it into a spreadsheet."))

    def _export(self) -> None:
        from hcr_desk.reports.workbooks.account import account_workbook

        account, standing = self.account, self.session.view.standing
        self.session.save_document(
            self, tr("Days {month}", month=account.month), ".xlsx", lambda: account_workbook(account, standing)
        )

    def _transfer(self) -> None:
        account, chosen = account_of(self._books, self.account.month, late_too=True), self.holders.current
        ask_for_transfer(self, self.session, account, chosen.holder if chosen else None)
        self.session.refresh(tr("The transfer is recorded. Save its papers, and send each side its letter."))
        self.tabs.setCurrentIndex(self._tables.index(self.acts))
