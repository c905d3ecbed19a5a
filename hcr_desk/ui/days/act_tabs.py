"""The Days page's lists of acts and of cases."""

from PySide6.QtWidgets import QWidget

from assessment_core.language import tr
from hcr_desk.fishery.acts import Act, CaseEntry, CaseLetter, Outcome
from hcr_desk.fishery.cases import Case, CaseState
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.reports.act_words import act_sentence, breach_words, holder_words, state_words
from hcr_desk.reports.wording import window_wording
from hcr_desk.ui.days.case_dialog import CASE_TONES, open_case
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.parts.session import Session


class ActsTable(Table[Act]):
    def __init__(self, session: Session) -> None:
        say, self._session = window_wording(), session
        fields: list[Field[Act]] = [
            Field(tr("Number"), lambda act: act.number),
            Field(tr("Date"), lambda act: act.day),
            Field(tr("What was done"), lambda act: act_sentence(act, say), stretch=True),
        ]
        super().__init__(tr("Acts of the quarter"), fields, wrap=True, empty=tr("No act bears on this quarter."))

    def show_quarter(self, month: Month) -> None:
        """Newest first. Of a case, only its outcomes and letters."""
        acts = reversed(self._session.view.acts.by_quarter.get(month.quarter[0], []))
        self.show_items(
            [act for act in acts if isinstance(act, Outcome | CaseLetter) or not isinstance(act, CaseEntry)]
        )
        self.selectRow(0)

    def save_papers(self, parent: QWidget) -> None:
        from hcr_desk.desk.notices.letters import papers_of  # it loads the PDF library

        if (act := self.current) is None:
            raise Refusal(tr("Select a row first."))

        def papers() -> dict[str, bytes]:
            if found := papers_of(self._session.store, act):
                return found
            raise Refusal(tr("No paper is stored with {number}.", number=act.number))

        self._session.save_documents(parent, "", papers)


class CasesTable(Table[Case]):
    def __init__(self, session: Session) -> None:
        say, self._session = window_wording(), session
        fields: list[Field[Case]] = [
            Field(tr("Case"), lambda case: case.number),
            Field(tr("Month"), lambda case: case.month),
            Field(tr("Holder"), lambda case: holder_words(case.holder, say)),
            Field(tr("Breach"), lambda case: breach_words(case.breach, say), stretch=True),
            Field(
                tr("State"), lambda case: state_words(case, say), tone=lambda case: CASE_TONES[case.state], stretch=True
            ),
        ]
        super().__init__(
            tr("Cases"), fields, wrap=True, empty=tr("No breach has been found. Each one opens a case here.")
        )

    def show_cases(self, month: Month) -> None:
        """Those of every month, the open ones first. That month's is selected."""
        before = self.current.number if self.current else ""
        newest_first = self._session.view.cases[::-1]
        self.show_items(sorted(newest_first, key=lambda case: case.state is not CaseState.OPEN))
        numbers = [case.number for case in self.items if case.month == month]
        self.select(lambda case: case.number == before if before in numbers else case.month == month)

    @property
    def title(self) -> str:
        count = sum(case.state is CaseState.OPEN for case in self.items)
        return tr("Cases ({count} open)", count=count) if count else tr("Cases")

    def open_current(self, parent: QWidget) -> None:
        if self.current is None:
            raise Refusal(tr("Select a row first."))
        open_case(parent, self._session, self.current)
