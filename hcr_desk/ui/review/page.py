"""Shows each dropped file as it was read, and takes it once its problems are settled."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QMenu, QScrollArea, QSplitter, QTabWidget, QWidget

from assessment_core.language import figure, tr
from assessment_core.progress import Report
from hcr_desk.desk.effects import Change, Effect, limit_sentence
from hcr_desk.desk.intake import accepting
from hcr_desk.desk.intake.inbox import uploads_at
from hcr_desk.desk.intake.recognition import pasts_in
from hcr_desk.desk.intake.review import review_return
from hcr_desk.desk.intake.submission import Likely, Request, Review, likely_processor
from hcr_desk.desk.overview import revision_of
from hcr_desk.desk.uploads import Upload
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.returns.figures import Figures, figures_in
from hcr_desk.returns.mends import Mend
from hcr_desk.sheets.grid import Sheet, Spot
from hcr_desk.sheets.problems import Code, Problem, Severity
from hcr_desk.ui.kit.messages import Cancelled, guarded
from hcr_desk.ui.kit.sheet_view import SheetView, unmarked
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Banner, button, column, label, lay_out, named, panel, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.drafts import prepare_drafts
from hcr_desk.ui.parts.problem_list import problem_list
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.review.answers import Answers
from hcr_desk.ui.review.marks import Legend, marks_of
from hcr_desk.ui.review.mending import ask_for_mend, mend_list
from hcr_desk.ui.review.pointing import fill_menu
from hcr_desk.ui.review.question_box import QuestionBox
from hcr_desk.ui.review.verdict import verdict_on
from hcr_desk.ui.review.vessel_fixes import VesselFixes

_PROBLEMS, _COLUMNS, _CHANGES, _LIMITS, _MENDS = range(5)


def _worded(review: Review) -> list[Problem]:
    """Its problems as the list shows them."""
    words = {question.problem: question.words for question in review.questions}
    habit = tr("You accepted this with the last file, so it needs no tick.")
    words |= {problem: f"{problem.message} {habit}" for problem in review.habitual}
    return [replace(one, message=words[one]) if one in words else one for one in review.problems]


class ReviewPage(QWidget):
    finished = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._waiting: list[tuple[Path | Upload, bool]] = []  # with whether it is of the whole fleet
        self._done = 0
        self.review: Review | None = None
        self.upload: Upload | None = None
        self.title, self.position, self.verdict = label(kind="lead"), label(kind="muted", wrap=False), Banner()
        self.answers, self.sheets, self.notes = Answers(self._check), SheetView(), label(kind="muted")
        self.problems = problem_list(self.sheets)
        self.vessel_fixes = VesselFixes(session, self.answers.say)
        self.problems.moved.connect(lambda: self.vessel_fixes.offer(self.review, self.problems.current))
        self.question, self.legend, self.mends = QuestionBox(self.answers.say), Legend(), mend_list()
        self._figures: Figures | None = None
        self._is_new_file = True
        self._likely: Likely | None = None
        self.why = label(kind="muted")
        self.sheets.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.sheets.grid.customContextMenuRequested.connect(lambda at: guarded(partial(self._point, at))())
        self.sheets.grid.doubleClicked.connect(guarded(self._mend))
        self.unsay = button(tr("Undo my answers"), self.answers.unsay)
        self._sheet_buttons = (button(tr("Mend this cell…"), self._mend), button(tr("Say what this is…"), self._point))
        self.changes: Table[Change] = Table(
            tr("Changes"),
            [
                Field(tr("Change"), lambda c: f"{c.kind_words}: {c.subject}"),
                Field(tr("Was"), lambda c: c.before, stretch=True),
                Field(tr("Becomes"), lambda c: c.after, stretch=True),
            ],
            wrap=True,
        )
        self.effects: Table[Effect] = Table(
            tr("Effect on the limits"),
            [
                Field(tr("Limit for"), lambda e: e.month),
                Field(tr("Was"), lambda e: limit_sentence(e.before) if e.before else tr("Not set"), stretch=True),
                Field(tr("Becomes"), lambda e: limit_sentence(e.after), stretch=True),
            ],
            wrap=True,
            empty=tr("No limit changes yet."),
        )
        self.tabs = QTabWidget()
        self.tabs.addTab(panel((self.problems, 1), self.vessel_fixes), "")
        self.tabs.addTab(panel(self.answers.columns), tr("Columns"))
        self.tabs.addTab(panel(self.changes), "")
        self.tabs.addTab(panel(self.effects), "")
        self.tabs.addTab(panel((self.mends, 1), row(button(tr("Withdraw this mend"), self._withdraw_mend), None)), "")
        split = QSplitter(childrenCollapsible=False, handleWidth=10)
        split.addWidget(panel((self.sheets, 1), row(*self._sheet_buttons, self.unsay, None)))
        split.addWidget(self.tabs)
        split.setSizes([5600, 4400])
        self.skip_invalid, self.accept_warnings = QCheckBox(), QCheckBox()
        self.skip_invalid.clicked.connect(guarded(self._check))
        self.accept_warnings.toggled.connect(self._enable_accept)
        self.accept = button(tr("&Accept"), self._accept, primary=True)
        self.accept.installEventFilter(self)
        self.again = button(tr("Check a&gain"), self._check)
        self.query = button(tr("Write query workbook…"), self._write_query)
        self.mail = button(tr("Mail the &queries"), self._mail_query)
        self._lay_out(split)

    def _lay_out(self, split: QSplitter) -> None:
        """Accept keeps the bottom right corner. If what comes and goes above it does not fit, that alone scrolls."""
        body, frame = QWidget(), named(QScrollArea(widgetResizable=True), spoken=tr("The file that is being checked"))
        lay_out(
            body,
            row((self.title, 1), self.position),
            *(self.answers, self.why, self.verdict, self.question, (split, 1), self.legend, self.notes),
            margins=(0, 0, 0, 0),
            spacing=8,
        )
        frame.setWidget(body)
        frame.setFrameShape(QFrame.Shape.NoFrame)
        frame.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        foot = row(
            button(tr("&Skip this file"), self._next),
            button(tr("Open &corrected file…"), self._open_corrected),
            *(self.query, self.mail, self.again, None),
            column(self.skip_invalid, self.accept_warnings, spacing=0),
            self.accept,
        )
        for at in range(foot.count()):
            if (item := foot.itemAt(at)) and item.widget():
                item.setAlignment(Qt.AlignmentFlag.AlignBottom)
        lay_out(self, (frame, 1), foot, spacing=8)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A double click or a held key must not accept the next file unseen."""
        return event.type() == QEvent.Type.MouseButtonDblClick or (
            isinstance(event, QKeyEvent) and event.isAutoRepeat()
        )

    def enqueue(self, paths: Sequence[Path], *, whole_fleet: bool = False) -> None:
        self._waiting += [(path, whole_fleet) for path in paths]
        if self.upload is None:
            self._done = 0
            self._next()
        self._show_position()

    def begin_with(self, upload: Upload, request: Request) -> None:
        """For figures that were typed in, or an import that is opened again."""
        self._done, self._likely = 1, None
        self.answers.reset(self._session.view.settings, request)
        self._begin(upload, skip_invalid=request.skip_invalid)
        if request.corrects:
            self.title.setText(tr("Mend import {number}, {file}", number=request.corrects, file=upload.name))

    def _show_position(self) -> None:
        self.position.setText(tr("File {number} of {count}", number=self._done, count=self._done + len(self._waiting)))

    def _next(self) -> None:
        self.upload = self.review = None
        while self._waiting:
            waiting, whole_fleet = self._waiting.pop(0)
            self._done += 1
            try:
                upload = waiting if isinstance(waiting, Upload) else self._load(waiting, whole_fleet=whole_fleet)
            except Cancelled:
                continue
            settings = self._session.view.settings
            likely = self._likely = likely_processor(upload, settings, pasts_in(self._session.store))
            self.answers.reset(settings, Request(processor=None if whole_fleet else likely.name if likely else ""))
            self._begin(upload)
            return
        self.finished.emit()

    def _load(self, path: Path, *, whole_fleet: bool = False) -> Upload:
        """A mail's other returns come next."""

        def work(_: object) -> list[Upload]:
            with suppress(Refusal):  # made now so that Accept is quick; if it fails, Accept tries again and says why
                self._session.store.back_up_daily()
            return uploads_at(path)

        first, *others = run_work(self, tr("Opening {file_name}", file_name=path.name), work)
        self._waiting[:0] = [(other, whole_fleet) for other in others]
        return first

    def _begin(self, upload: Upload, *, skip_invalid: bool = False) -> None:
        self.upload, self._is_new_file = upload, True
        self.title.setText(
            tr("Check {file}, from {sender}", file=upload.name, sender=upload.sender)
            if upload.sender
            else tr("Check {file}", file=upload.name)
        )
        self._show_position()
        self.skip_invalid.setChecked(skip_invalid)
        self.tabs.setCurrentIndex(0)
        self._check()

    def _open_corrected(self) -> None:
        path, *others = self._session.choose_returns(self, tr("Choose the corrected file"))
        self._waiting += [(other, False) for other in others]
        upload = self._load(path)
        self._likely = None
        self.answers.set_mends(())  # they were of the other file's cells
        self._begin(upload)

    def _check(self) -> None:
        upload, request = self.upload, self.answers.request(skip_invalid=self.skip_invalid.isChecked())
        self.review = self._figures = None
        try:
            if upload and request:
                store = self._session.store

                def work(say: Report) -> tuple[Review, Figures]:
                    review = review_return(store, upload, request, say)
                    return review, figures_in(review.reading)

                self.review, self._figures = run_work(self, tr("Checking {file}", file=upload.name), work)
        finally:
            self._show()

    def _show_sheets(self, upload: Upload, problems: Sequence[Problem]) -> None:
        review, figures = self.review, self._figures
        sheets = (review and review.reading.sheets) or upload.sheets
        marker = partial(marks_of, review, figures) if review and figures else unmarked
        self.sheets.show_sheets(sheets, marker, problems, keep_place=not self._is_new_file)
        self._is_new_file = False
        self.legend.show_figures(figures)
        self.unsay.setVisible(self.answers.has_said_more)
        for one in self._sheet_buttons:
            one.setEnabled(bool(review and upload.sheets))

    def _show_tabs(self, problems: Sequence[Problem]) -> None:
        review = self.review
        effects, changes = (review.effects, review.changes) if review and not review.blocking else ([], [])
        mends = review.mends if review else []
        self.problems.show_items(problems)
        self.changes.show_items(changes)
        self.effects.show_items(effects[::-1])
        self.mends.show_items(mends)
        for at, title, items in (
            (_PROBLEMS, tr("Problems"), problems),
            (_CHANGES, tr("Changes"), changes),
            (_LIMITS, tr("Limits"), effects),
            (_MENDS, tr("Mends"), mends),
        ):
            self.tabs.setTabText(at, f"{title} ({figure(len(items), ',')})")
        self.tabs.setTabVisible(_CHANGES, bool(changes or (review and review.replaces)))
        self.tabs.setTabVisible(_MENDS, bool(mends))
        is_unmatched = any(problem.code is Code.MISSING_COLUMN for problem in problems)
        if changes:
            self.tabs.setCurrentIndex(_CHANGES)
        elif is_unmatched and not (review and review.questions):
            self.tabs.setCurrentIndex(_COLUMNS)
        elif problems:
            self.problems.selectRow(0)
        self.vessel_fixes.offer(review, self.problems.current)

    def _show_why(self) -> None:
        likely = self._likely
        self.why.setText(likely.reason if likely and likely.name == self.answers.processor.value else "")
        self.why.setVisible(bool(self.why.text()))

    def _show(self) -> None:
        review, upload = self.review, self.upload
        assert upload
        questions = review.questions if review else []
        problems = _worded(review) if review else list(upload.problems)
        self._show_sheets(upload, problems)
        self.answers.show_review(review)
        self.answers.setEnabled(bool(upload.sheets))
        self._show_why()
        self.question.show_first(questions)
        self._show_tabs(problems)
        self.notes.setText(" ".join(review.reading.notes) if review else "")
        invalid = {(p.sheet, p.row) for p in problems if p.code.severity is Severity.INVALID}
        warnings = 0 if not review or review.blocking or review.same_as else len(review.to_tick)
        self.skip_invalid.setText(tr("&Leave out {faulty_rows}", faulty_rows=counted(len(invalid), "faulty row")))
        self.skip_invalid.setVisible(bool(invalid))
        self.accept_warnings.setText(tr("I have &read and accept {warnings}", warnings=counted(warnings, "warning")))
        self.accept_warnings.setChecked(not warnings)
        self.accept_warnings.setVisible(bool(warnings))
        self.again.setVisible(review is None and self.answers.has_processor)
        self.query.setEnabled(bool(review and problems and upload.sheets))
        self.mail.setVisible(self.query.isEnabled() and review is not None and review.processor_id is not None)
        self.verdict.say(*self._verdict(review, upload))
        self._enable_accept()
        if review and not review.blocking and not self.answers.columns.isAncestorOf(self.focusWidget() or self):
            (self.accept_warnings if warnings else self.accept).setFocus()

    def _verdict(self, review: Review | None, upload: Upload) -> tuple[str, str]:
        if not upload.sheets:
            return f"✕ {upload.problems[0].message}", "danger"
        if review is None and self.answers.has_processor:
            return tr("The check was stopped, so nothing can be accepted yet."), "accent"
        if review is None:
            return tr("Choose the processor that sent this file, to have it checked."), "accent"
        return verdict_on(review, self._session.view.latest_notices)

    def _enable_accept(self) -> None:
        review = self.review
        self.accept.setEnabled(
            bool(review and not review.blocking and not review.same_as and self.accept_warnings.isChecked())
        )

    def _pointed(self) -> tuple[Review, Sheet, Spot]:
        if not self.review or not self.sheets.pointed:
            raise Refusal(tr("Select a cell in the sheet first."))
        return self.review, *self.sheets.pointed

    def _point(self, at: QPoint | None = None) -> None:
        review, sheet, spot = self._pointed()
        grid, menu = self.sheets.grid, QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fill_menu(menu, review.reading, sheet, spot, self.answers.say, self._mend)
        menu.popup(grid.viewport().mapToGlobal(at or grid.visualRect(grid.currentIndex()).bottomLeft()))

    def _mend(self) -> None:
        def keep(mend: Mend) -> None:
            self.answers.set_mends([*review.mends, mend])

        review, sheet, spot = self._pointed()
        ask_for_mend(self, sheet, spot, keep)
        self._check()

    def _withdraw_mend(self) -> None:
        chosen = self.mends.current or (self.mends.items[0] if len(self.mends.items) == 1 else None)
        if chosen is None:
            raise Refusal(tr("Select the mend to withdraw."))
        self.answers.set_mends(mend for mend in self.mends.items if mend != chosen)
        self._check()

    def _accept(self) -> None:
        review, store = self.review, self._session.store
        assert review
        if revision_of(store) != review.revision:
            self._session.refresh()
            self._check()
            raise Refusal(
                tr("The fishery changed after this file was checked, so it has been checked again. Look once more.")
            )
        number = run_work(self, tr("Storing the return"), lambda say: accepting.accept(store, review, say), writes=True)
        self._session.refresh(tr("{file} is stored as import {number}.", file=review.upload.name, number=number))
        self._next()

    def _write_query(self) -> None:
        from hcr_desk.desk.papers import documents

        review = self.review
        assert review
        title, store = tr("Queries on {file}", file=Path(review.upload.name).stem), self._session.store
        self._session.save_document(self, title, ".xlsx", lambda: documents.query(store, review))

    def _mail_query(self) -> None:
        from hcr_desk.desk.papers import mailing

        review = self.review
        assert review
        prepare_drafts(self, self._session, lambda: mailing.query(self._session.store, review))
