"""Forms and statements for processors, and reports for the ministry."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QWidget

from assessment_core.language import tr
from hcr_desk.desk.papers import documents, mailing
from hcr_desk.desk.papers.audit_pack import audit_pack
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import LANGUAGE_NAMES, Language
from hcr_desk.ledger.store import Store
from hcr_desk.ui.kit.messages import warn
from hcr_desk.ui.kit.widgets import Choice, button, caption, card, label, lay_out, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.drafts import prepare_drafts
from hcr_desk.ui.parts.page import Page
from hcr_desk.ui.parts.preview import preview
from hcr_desk.ui.parts.session import Session

T = TypeVar("T")


def _offer(title: str, about: str, choice: Choice | None, *actions: QWidget) -> QFrame:
    if choice:
        choice.setAccessibleName(tr("Period of: {title}", title=title))
    return card(title, label(about, "muted"), None, row(*([choice] if choice else []), *actions, None))


def _chosen(period: T | None) -> T:
    if period is None:
        raise Refusal(tr("Nothing has been imported yet."))
    return period


class Documents(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.language = Choice((text, value) for value, text in LANGUAGE_NAMES.items())
        self.language.choose(session.view.settings.letterhead.language)
        self.form_month, self.statement_month, self.report_month, self.year = (Choice() for _ in range(4))
        self.fao_year, self.pack_year = Choice(), Choice()
        self.with_returns = QCheckBox(tr("&Include the companies' own files"))
        grid = QGridLayout()
        grid.setSpacing(10)
        offers = (
            _offer(
                tr("Return forms"),
                tr(
                    "A blank workbook for each processor, with its vessels in a list. Filled in, it imports with "
                    "no questions."
                ),
                self.form_month,
                button(
                    tr("Save f&orms…"),
                    lambda: self._for_each_processor(tr("Return"), documents.form, self.form_month.value),
                ),
                button(tr("Mail for&ms"), lambda: self._mail(mailing.forms, self.form_month.value)),
            ),
            _offer(
                tr("Statements"),
                tr("A workbook for each processor and each other owner: its trips, and the days used and left."),
                self.statement_month,
                button(
                    tr("Save &statements…"),
                    lambda: self._for_each_processor(tr("Statement"), documents.statement, self.statement_month.value),
                ),
                button(tr("Mail sta&tements"), lambda: self._mail(mailing.statements, self.statement_month.value)),
            ),
            _offer(
                tr("Monthly effort report"),
                tr("Days used against the notice in force, any breach, and any fishing in a closure."),
                self.report_month,
                button(tr("Open the &report…"), self._effort_report),
            ),
            _offer(
                tr("Annual review"),
                tr("How the rule performed in a year, for the working group and certification auditors."),
                self.year,
                button(tr("Open the &annual review…"), self._annual_review),
            ),
            _offer(
                tr("Tracking workbook"),
                tr("The index and every limit in live Excel formulas, with all the trips, for an auditor to check."),
                None,
                button(tr("Save the &workbook…"), self._tracking),
            ),
            _offer(
                tr("Catch and effort for FAO and WECAFC"),
                tr("The year's catch in live weight, and its days at sea, by month."),
                self.fao_year,
                button(tr("Save for FAO and WE&CAFC…"), self._fao_sheet),
            ),
            _offer(
                tr("Audit pack"),
                tr(
                    "A year's notices, accounts, parameters and audit trail in one zip file, with checksums. Its "
                    "tracking workbook lists every trip."
                ),
                self.pack_year,
                button(tr("Save the &pack…"), self._audit_pack),
                self.with_returns,
            ),
        )
        for position, offer in enumerate(offers):
            offer.setMinimumHeight(125)
            is_last = offer is offers[-1]
            grid.addWidget(offer, *divmod(position, 2), 1, 2 if is_last else 1)
        top = row(
            label(tr("Forms and reports"), "title", wrap=False),
            None,
            caption(tr("&Language"), self.language),
            self.language,
        )
        lay_out(self, top, grid, None)

    def refresh(self) -> None:
        standing = self.session.view.standing
        now, months = Month.of(standing.today), sorted(standing.tallies, reverse=True)
        self.form_month.offer((month.name, month) for month in (now, now + 1, *(now - back for back in range(1, 13))))
        for choice in (self.statement_month, self.report_month):
            choice.offer((month.name, month) for month in months)
        for choice in (self.year, self.fao_year, self.pack_year):
            choice.offer((str(year), year) for year in dict.fromkeys(month.year for month in months))

    def _for_each_processor(
        self, title: str, make: Callable[[Store, str, Month, Language], bytes], month: Month | None
    ) -> None:
        store, language, month = self.session.store, self.language.value, _chosen(month)
        names = [processor.name for processor in self.session.view.settings.processors if processor.is_active(month)]
        names += documents.other_owners(self.session.view.settings, month) if make is documents.statement else []
        self.session.save_documents(
            self, ".xlsx", lambda: {f"{title} {month} {n}": make(store, n, month, language) for n in names}
        )

    def _preview(self, title: str, make: Callable[[Store, Any, Language], bytes], period: Month | int | None) -> None:
        store, language, period = self.session.store, self.language.value, _chosen(period)
        pdf = run_work(self, tr("Preparing the report"), lambda _: make(store, period, language))
        preview(self, self.session, f"{title} {period}", pdf)

    def _effort_report(self) -> None:
        self._preview(tr("Effort report"), documents.effort_report, self.report_month.value)

    def _annual_review(self) -> None:
        self._preview(tr("Annual review"), documents.annual_review, self.year.value)

    def _tracking(self) -> None:
        store = self.session.store
        self.session.save_document(
            self, tr("Tracking {day}", day=store.today), ".xlsx", lambda: documents.tracking(store)
        )

    def _mail(self, make: Callable[[Store, Month, Language], mailing.Mailing], month: Month | None) -> None:
        store, language, chosen = self.session.store, self.language.value, _chosen(month)
        prepare_drafts(self, self.session, lambda: make(store, chosen, language))

    def _fao_sheet(self) -> None:
        store, year = self.session.store, _chosen(self.fao_year.value)
        sheet = documents.fao_sheet(store, year)
        self.session.save_document(self, tr("Catch and effort {year}", year=year), ".xlsx", lambda: sheet)

    def _audit_pack(self) -> None:
        store, year, language = self.session.store, _chosen(self.pack_year.value), self.language.value
        with_returns = self.with_returns.isChecked()
        pack = run_work(
            self,
            tr("Making the audit pack"),
            lambda progress: audit_pack(store, year, language, with_returns=with_returns, progress=progress),
        )
        self.session.save_document(self, tr("Audit pack {year}", year=year), ".zip", lambda: pack.content)
        self.with_returns.setChecked(False)  # it is said afresh for each pack
        if pack.faults:
            warn(self, "\n".join([tr("The pack is saved, but the fishery file failed its check."), *pack.faults]))
