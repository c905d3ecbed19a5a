"""Every month's limit and notice, and the way down from a limit to its trips."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QWidget

from assessment_core.language import tr
from hcr_desk.desk.notices.accounts import as_the_rule_gives
from hcr_desk.desk.overview import books_of
from hcr_desk.fishery.acts import Issued, PaperNotice
from hcr_desk.fishery.limits import Limit, whole_days
from hcr_desk.fishery.months import Month
from hcr_desk.reports.act_words import act_sentence
from hcr_desk.reports.headline import headline
from hcr_desk.reports.wording import window_wording
from hcr_desk.reports.working import allowed_working, limit_working, provisional_sentence
from hcr_desk.ui.kit.messages import guarded
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Banner, button, card, column, label, lay_out, named, row
from hcr_desk.ui.limits.act_dialogs import ask_for_paper_notice
from hcr_desk.ui.parts.page import Page
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.parts.signs import SIGNS


class Limits(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._stated: dict[Month, Limit | None] = {}
        self.table: Table[Month] = Table(
            tr("Limits"),
            [
                Field(tr("Month"), lambda month: month),
                Field(tr("Index"), lambda month: limit.step.index if (limit := self._limit(month)) else None, ",.1f"),
                Field(tr("Monthly"), self._monthly, ","),
                Field(
                    tr("Quarterly"), lambda m: whole_days(x.quarter_limit_days) if (x := self._limit(m)) else None, ","
                ),
                Field(tr("Status"), self._status, tone=self._tone),
                Field(
                    tr("Notice"), self._notice, tone=lambda month: "caution" if month in session.view.outdated else ""
                ),
            ],
        )
        self.title, self.working = (
            label(kind="heading"),
            named(QScrollArea(widgetResizable=True), spoken=tr("The working")),
        )
        self.working.setStyleSheet("QScrollArea, #working { border: none; background: transparent; }")
        self.notice_button = button(tr("&Open the notice…"), self._open_notice, primary=True)
        self.trips_button = button(tr("See the &trips"), self._show_trips)
        self.table.moved.connect(guarded(self._show_working))
        self.table.activated.connect(guarded(self._open_notice))
        details = card(self.title, (self.working, 1), row(self.notice_button, self.trips_button, None))
        top = row(
            label(tr("Limits and notices"), "title", wrap=False),
            None,
            label(tr("Limits are in days at sea"), "muted", wrap=False),
            button(tr("Record a &paper notice…"), self._record_paper),
        )
        lay_out(self, top, (row((self.table, 2), (details, 1), spacing=10), 1))

    def _limit(self, month: Month | None) -> Limit | None:
        return self._stated.get(month) if month else None

    def _monthly(self, month: Month) -> int | None:
        limit = self._limit(month)
        if limit and limit.in_closed_season:
            return 0
        notice = self.session.view.latest_notices.get(month)
        own = limit.allowance if limit else notice.figures.allowance(month) if notice else None
        return whole_days(own.days) if own and own.restricted else None

    def _status(self, month: Month) -> str:
        limit = self._limit(month)
        if limit is None:
            return tr("No index")
        name = tr("Closed season") if limit.in_closed_season else window_wording().status(limit.status)
        if limit.step.provisional:
            name = tr("{status} (prov.)", status=name)
        return f"{SIGNS[self._tone(month)]} {name}"

    def _tone(self, month: Month) -> str:
        limit = self._limit(month)
        if limit is None:
            return ""
        return "closed" if limit.in_closed_season else limit.status

    def _notice(self, month: Month) -> str:
        view = self.session.view
        notice = view.latest_notices.get(month)
        if notice is None:
            return tr("Not issued")
        if month in view.outdated:
            return tr("⚠ Out of date")
        if isinstance(notice, Issued) and notice.departure:
            return tr("✓ {number}, a departure", number=notice.number)
        return (
            tr("✓ {number}, on paper", number=notice.number)
            if isinstance(notice, PaperNotice)
            else f"✓ {notice.number}"
        )

    def refresh(self) -> None:
        view, before = self.session.view, self.table.current
        self._stated = {month: view.stated_limit(month) for month in view.standing.limits}
        self.table.show_items(sorted({*view.standing.limits, *view.latest_notices}, reverse=True))
        self.select(before)

    def select(self, month: Month | None) -> None:
        self.table.select(lambda other: other == month)

    def _show_working(self) -> None:
        view, month, say = self.session.view, self.table.current, window_wording()
        limit, state, cautions = self._limit(month), Banner("heading"), Banner()
        self.title.setText(tr("Limit for {month}", month=month.name) if month else tr("No limit is selected"))
        self.notice_button.setEnabled(month is not None)
        self.trips_button.setEnabled(limit is not None)
        warnings = [view.outdated_sentence(month)] if month in view.outdated and month else []
        lines, words, tone = [], "", "accent"
        notice = view.latest_notices.get(month) if month else None
        is_unusual = isinstance(notice, PaperNotice) or (isinstance(notice, Issued) and notice.departure)
        unusual = (notice if is_unusual else None, view.kept.get(month) if month else None)
        warnings += [act_sentence(act, say) for act in unusual if act]
        if limit:
            account = as_the_rule_gives(books_of(self.session.store, view, [limit.month]), view, limit.month)
            lead = headline(account, say, reopens=limit.reopens)
            words, tone = view.marks(limit) + lead.sentence, lead.tone
            sums = [
                *limit_working(view.standing.limits[limit.month], say, limit),
                *allowed_working(account, view.standing.used_days, say),
            ]
            warnings += view.cautions(limit.step.month)
            warnings += [provisional_sentence(limit.step, say)] if limit.step.provisional else []
            for name, text in (*sums, (tr("Authority"), limit.parameters.authority)):
                sum_ = label(text)
                sum_.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
                lines.append(column(label(name, "muted"), sum_, spacing=1))
        body = named(QWidget(), style="working")
        lay_out(body, state, cautions, *lines, None, margins=(0, 2, 4, 0), spacing=9)
        state.say(words, tone)
        cautions.say("\n".join(f"⚠ {warning}" for warning in warnings), "caution")
        self.working.setWidget(body)

    def _record_paper(self) -> None:
        ask_for_paper_notice(self, self.session, Month.of(self.session.view.standing.today))

    def _open_notice(self) -> None:
        self.session.wants_notice.emit(self.table.current)

    def _show_trips(self) -> None:
        if limit := self._limit(self.table.current):
            self.session.wants_trips.emit(limit.step.month)
