"""The days account of a month: the fleet, its holders and its vessels, down to the trips."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QTabWidget

from assessment_core.language import Later, tr
from hcr_desk.desk import accounts
from hcr_desk.desk.today import running_out, season_now, unassigned_sentence
from hcr_desk.fishery.account import Account, Balance, Line, VesselDays
from hcr_desk.fishery.accounting import account_of
from hcr_desk.fishery.holders import Holder, Transfer
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import amount, counted, listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.reports.findings import finding, finding_sentence, fleet_finding, fleet_tone, holder_tone
from hcr_desk.reports.wording import window_wording
from hcr_desk.ui.estimate import EstimateBanner
from hcr_desk.ui.kit.form_dialog import ask, choice_input, lines_input, whole_input
from hcr_desk.ui.kit.messages import guarded
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Banner, Choice, button, caption, label, lay_out, panel, row
from hcr_desk.ui.lines_dialog import Behind, show_lines
from hcr_desk.ui.pages.page import Page
from hcr_desk.ui.session import Session

# The columns that lead to something other than all the days used.
_TRANSFERS, _EARLIER, _ALLOWED = Later("Transfers"), Later("Earlier months"), Later("Allowed")
_OVER, _CLOSURE = Later("days::Over"), Later("In a closure")
_ABOUT_TRANSFERS = Later(
    "It is dated today, and trips that have already sailed stay lawful. To undo a transfer, transfer the days back."
)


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
    _figure(_EARLIER, "earlier_days", zero=False),
    _figure(_ALLOWED, "allowed_days"),
    Field(Later("Used"), lambda entry: entry.used_days, ""),
    _figure(Later("Withheld"), "withheld_days", zero=False),
    _figure(Later("Left"), "left_days"),
    Field(Later("% used"), lambda entry: entry.balance.share_used if entry.balance else None, _percent),
    _figure(_OVER, "over_days", tone="danger", zero=False),
    _figure(_CLOSURE, "closure_days", tone="danger", zero=False),
    Field(Later("Finding"), lambda entry: entry.finding, tone=lambda entry: entry.tone, stretch=True),
]
_TRANSFER_FIELDS: list[Field[Transfer]] = [
    Field(Later("Recorded"), lambda one: one.day),
    Field(Later("Month"), lambda one: one.month),
    Field(Later("transfer::From"), lambda one: one.giver.full_name),
    Field(Later("transfer::To"), lambda one: one.receiver.full_name),
    Field(Later("Days"), lambda one: one.days, ","),
    Field(Later("Reason"), lambda one: one.reason, stretch=True),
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
    if balance.earlier_days:
        steps.append(tr("less {days:,} for the quarter's earlier months", days=balance.earlier_days))
    sentences = [
        tr("{steps}: {days} allowed.", steps=", ".join(steps), days=counted(balance.allowed_days, "day")),
        tr("Used {used}, {left:,} left.", used=amount(balance.used_days), left=balance.left_days),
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
        self.transfers: Table[Transfer] = Table(
            tr("Transfers"), _TRANSFER_FIELDS, empty=tr("No days have been transferred.")
        )
        self._tables: list[Table[Any]] = [self.holders, self.vessels, self.transfers]
        self.tabs = QTabWidget()
        for table in self._tables:
            self.tabs.addTab(panel((table, 1)), table.accessibleName())
            table.activated.connect(guarded(self._show_trips))
        self.transfer_button = button(tr("Record a t&ransfer…"), self._transfer)
        buttons = (
            button(tr("See the &trips…"), self._show_trips),
            self.transfer_button,
            button(tr("&Copy"), self._copy),
            button(tr("E&xport…"), self._export),
        )
        lay_out(
            self,
            row(label(tr("Days"), "title", wrap=False), None, caption(tr("&Month"), self.month), self.month),
            *(self.finding, self.estimate, self.cautions, (self.tabs, 1), self.judged_by),
            row((label(tr("Double-click a figure to see its trips."), "muted"), 1), *buttons),
        )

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

    def _load(self) -> None:
        view, month = self.session.view, self.month.value
        self._books = accounts.books_of(self.session.store, view, [month])
        self.account = account = account_of(self._books, month)
        self.finding.say(finding_sentence(account, window_wording()), fleet_tone(account))
        self.estimate.show_month(month)
        cautions = [season_now(view)] if season_now(view) and month == Month.of(view.standing.today) else []
        cautions += running_out(account)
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
        self.transfers.show_items(account.transfers)
        self.transfer_button.setEnabled(account.allocated)

    def _share_of_holder(self, own: VesselDays) -> float | None:
        balance = self.account.holders.get(own.holder) if own.holder else None
        return own.used_days / balance.allowed_days if balance and balance.allowed_days else None

    def _show_trips(self) -> None:
        table = self._tables[self.tabs.currentIndex()]
        if table is self.transfers or table.current is None:
            raise Refusal(tr("Select a figure of the fleet, a holder or a vessel first."))
        fields = _HOLDER_FIELDS if table is self.holders else self._vessel_fields
        figure = fields[max(0, table.currentIndex().column())].title
        if figure is _TRANSFERS:
            self.tabs.setCurrentIndex(self._tables.index(self.transfers))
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
            words = tr("In order of departure, these took the sum past what was allowed on the day that they sailed.")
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
        account, chosen = self.account, self.holders.current
        givers = {
            holder.full_name: tr("{holder} ({days:,} left)", holder=holder.full_name, days=own.left_days or 0)
            for holder, own in account.holders.items()
        }
        names = [holder.full_name for holder in accounts.possible_holders(account, self.session.view)]
        giver = chosen.name if chosen and chosen.holder else names[0]
        receiver = next((name for name in names if name != giver), giver)
        doubts = accounts.transfer_doubts(account, self.session.view)
        ask(
            self,
            tr("Transfer days of {month}", month=account.month.name),
            {
                "giver": choice_input(tr("transfer::&From"), givers, giver),
                "receiver": choice_input(tr("transfer::&To"), {name: name for name in names}, receiver),
                "days": whole_input(tr("&Days")),
                "reason": lines_input(tr("&Reason"), lines=3),
            },
            lambda values: accounts.transfer(self.session.store, account.month, **values),
            note="\n\n".join([tr(_ABOUT_TRANSFERS), *(f"⚠ {doubt}" for doubt in doubts)]),
            verb=tr("verb::Record"),
        )
        self.session.refresh(tr("The transfer is recorded. Save the companies' letters again, from the notice."))
