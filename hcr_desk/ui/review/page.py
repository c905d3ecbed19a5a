"""Shows each dropped file as it was read, and takes it once its problems are settled."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QSplitter, QTabWidget, QWidget

from hcr_desk.desk import intake, setup
from hcr_desk.desk.effects import Change, Effect, limit_words
from hcr_desk.desk.overview import revision_of
from hcr_desk.desk.review import review_return
from hcr_desk.desk.submission import Review, Upload, likely_processor, load
from hcr_desk.fishery.months import month_list
from hcr_desk.fishery.names import counted, listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Vessel
from hcr_desk.sheets.problems import Code, Severity
from hcr_desk.ui.kit.form_dialog import ask, text_input
from hcr_desk.ui.kit.messages import Cancelled, guarded
from hcr_desk.ui.kit.sheet_view import SheetView, unmarked
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Banner, button, column, label, lay_out, literal, panel, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.review.answers import Answers
from hcr_desk.ui.review.marks import marks_of
from hcr_desk.ui.review.problem_list import problem_list
from hcr_desk.ui.session import Session


class ReviewPage(QWidget):
    finished = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._waiting: list[tuple[Path, bool]] = []
        self._done = 0
        self.review: Review | None = None
        self.upload: Upload | None = None
        self.title, self.position, self.verdict = label(kind="lead"), label(kind="muted", wrap=False), Banner()
        self.answers, self.sheets, self.notes = Answers(self._check), SheetView(), label(kind="muted")
        self.problems = problem_list(self.sheets)
        self.problems.moved.connect(self._offer_vessel_fixes)
        self.same_vessel = button("", lambda: self._learn_vessel(as_spelling=True))
        self.new_vessel = button("It is a &new vessel", lambda: self._learn_vessel(as_spelling=False))
        self.changes: Table[Change] = Table(
            "Changes",
            [
                Field("Change", lambda c: f"{c.kind.capitalize()}: {c.subject}"),
                Field("Was", lambda c: c.before, stretch=True),
                Field("Becomes", lambda c: c.after, stretch=True),
            ],
            wrap=True,
        )
        self.effects: Table[Effect] = Table(
            "Effect on the limits",
            [
                Field("Limit for", lambda e: e.month),
                Field("Was", lambda e: limit_words(e.before) if e.before else "not set", stretch=True),
                Field("Becomes", lambda e: limit_words(e.after), stretch=True),
            ],
            wrap=True,
            empty="No limit changes yet.",
        )
        self.tabs = QTabWidget()
        self.tabs.addTab(panel((self.problems, 1), row(self.same_vessel, self.new_vessel, None)), "")
        self.tabs.addTab(panel(self.answers.columns), "Columns")
        self.tabs.addTab(panel(self.changes), "")
        self.tabs.addTab(panel(self.effects), "")
        split = QSplitter(childrenCollapsible=False, handleWidth=10)
        split.addWidget(self.sheets)
        split.addWidget(self.tabs)
        split.setSizes([5600, 4400])
        self.skip_invalid, self.accept_warnings = QCheckBox(), QCheckBox()
        self.skip_invalid.clicked.connect(guarded(self._check))
        self.accept_warnings.toggled.connect(self._enable_accept)
        self.accept = button("&Accept", self._accept, primary=True)
        self.accept.installEventFilter(self)
        self.again = button("Check a&gain", self._check)
        self.query = button("Write &query workbook…", self._write_query)
        lay_out(
            self,
            row((self.title, 1), self.position),
            *(self.answers, self.verdict, (split, 1), self.notes),
            row(
                column(self.skip_invalid, self.accept_warnings, spacing=0),
                *(None, self.again, self.accept, self.query),
                button("Open &corrected file…", self._open_corrected),
                button("&Skip this file", self._next),
            ),
            spacing=8,
        )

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

    def _show_position(self) -> None:
        self.position.setText(f"File {self._done} of {self._done + len(self._waiting)}")

    def _next(self) -> None:
        self.upload = self.review = None
        while self._waiting:
            path, whole_fleet = self._waiting.pop(0)
            self._done += 1
            try:
                upload = self._load(path)
            except Cancelled:
                continue
            settings = self._session.view.settings
            self.answers.reset(settings, likely_processor(upload, settings), whole_fleet=whole_fleet)
            self._begin(upload)
            return
        self.finished.emit()

    def _load(self, path: Path) -> Upload:
        def work(_: object) -> Upload:
            with suppress(Refusal):  # made now so that Accept is quick; if it fails, Accept tries again and says why
                self._session.store.back_up_daily()
            return load(path)

        return run_work(self, f"Opening {path.name}", work)

    def _begin(self, upload: Upload) -> None:
        self.upload = upload
        self.title.setText(f"Check {upload.name}")
        self._show_position()
        self.skip_invalid.setChecked(False)
        self.tabs.setCurrentIndex(0)
        self._check()

    def _open_corrected(self) -> None:
        path, *others = self._session.choose_returns(self, "Choose the corrected file")
        self._waiting += [(other, False) for other in others]
        self._begin(self._load(path))

    def _check(self) -> None:
        upload, request = self.upload, self.answers.request(skip_invalid=self.skip_invalid.isChecked())
        self.review = None
        try:
            if upload and request:
                store = self._session.store
                self.review = run_work(
                    self, f"Checking {upload.name}", lambda say: review_return(store, upload, request, say)
                )
        finally:
            self._show()

    def _show(self) -> None:
        review, upload = self.review, self.upload
        assert upload
        problems = review.problems if review else list(upload.problems)
        effects, changes = (review.effects, review.changes) if review and not review.blocking else ([], [])
        self.sheets.show_sheets(upload.sheets, partial(marks_of, review.reading) if review else unmarked, problems)
        self.answers.show_review(review)
        self.answers.setEnabled(bool(upload.sheets))
        self.problems.show_items(problems)
        self.changes.show_items(changes)
        self.effects.show_items(effects[::-1])
        for at, title, count in (
            (0, "Problems", len(problems)),
            (2, "Changes", len(changes)),
            (3, "Limits", len(effects)),
        ):
            self.tabs.setTabText(at, f"{title} ({count:,})")
        self.tabs.setTabVisible(2, bool(review and review.replaces))
        if changes:
            self.tabs.setCurrentIndex(2)
        elif any(
            problem.code in (Code.MISSING_COLUMN, Code.AMBIGUOUS_COLUMN, Code.UNKNOWN_GRADE) for problem in problems
        ):
            self.tabs.setCurrentIndex(1)
        elif problems:
            self.problems.selectRow(0)
        self.notes.setText(" ".join(review.reading.notes) if review else "")
        invalid = {(p.sheet, p.row) for p in problems if p.code.severity is Severity.INVALID}
        warnings = 0 if not review or review.blocking or review.same_as else sum(not p.blocks for p in problems)
        self.skip_invalid.setText(f"&Leave out {counted(len(invalid), 'faulty row')}")
        self.skip_invalid.setVisible(bool(invalid))
        self.accept_warnings.setText(f"I have &read and accept {counted(warnings, 'warning')}")
        self.accept_warnings.setChecked(not warnings)
        self.accept_warnings.setVisible(bool(warnings))
        self.again.setVisible(review is None and self.answers.has_processor)
        self.query.setEnabled(bool(review and problems and upload.sheets))
        self.verdict.say(*self._verdict(review, upload, effects))
        self._enable_accept()
        if review and not review.blocking and not self.answers.columns.isAncestorOf(self.focusWidget() or self):
            (self.accept_warnings if warnings else self.accept).setFocus()

    def _verdict(self, review: Review | None, upload: Upload, effects: Sequence[Effect]) -> tuple[str, str]:
        if not upload.sheets:
            return f"✕ {upload.problems[0].message}", "danger"
        if review is None and self.answers.has_processor:
            return "The check was stopped, so nothing can be accepted yet.", "accent"
        if review is None:
            return "Choose the processor that sent this file, to have it checked.", "accent"
        if review.same_as:
            return f"This file is already on record, as import {review.same_as}. Skip it.", "accent"
        if blocking := review.blocking:
            if blocking[0].code.severity is Severity.STOP:
                return f"✕ {blocking[0].message}", "danger"
            return (
                f"✕ {counted(len(blocking), 'error')}. Send the processor a query workbook, or leave those rows out.",
                "danger",
            )
        if effects:
            effect = f"Limit for {effects[-1]}."
        else:
            effect = (
                review.after.stop_sentence()
                if review.after.awaited.month in review.after.tallies
                else "No limit changes."
            )
        issued = self._session.view.latest_notices
        if touched := [issued[each.month].number for each in effects if each.month in issued]:
            effect += f"\n⚠ This changes the figures behind issued notice {listed(touched, 3)}."
        rate = review.after.processor_tally(review.months[-1], review.processor_id).catch_rate
        per_day = f" Catch rate {rate:,.1f} kg a day." if rate is not None and len(review.months) == 1 else ""
        return (
            f"✓ {month_list(review.months)}: {review.summary}{per_day}\n{effect}",
            "caution" if review.problems or touched else "good",
        )

    def _enable_accept(self) -> None:
        review = self.review
        self.accept.setEnabled(
            bool(review and not review.blocking and not review.same_as and self.accept_warnings.isChecked())
        )

    def _unknown_vessel(self) -> tuple[str, str] | None:
        """The selected warning's vessel and its nearest known name."""
        problem, review = self.problems.current, self.review
        if problem and review and problem.code is Code.UNKNOWN_VESSEL and review.before.settings.vessels:
            name = next(t.vessel for t in review.reading.trips if (t.sheet, t.row) == (problem.sheet, problem.row))
            return name, review.unknown_vessels[name]
        return None

    def _offer_vessel_fixes(self) -> None:
        unknown = self._unknown_vessel()
        self.new_vessel.setVisible(unknown is not None)
        self.same_vessel.setVisible(bool(unknown and unknown[1]))
        self.same_vessel.setText(f"I&t is {literal(unknown[1])}" if unknown else "")

    def _learn_vessel(self, *, as_spelling: bool) -> None:
        if not (unknown := self._unknown_vessel()):
            return
        store, (name, nearest) = self._session.store, unknown
        if as_spelling:
            setup.add_spelling(store, nearest, name)
        else:
            inputs = {"company": text_input("&Company"), "licence": text_input("&Licence")}
            note = f"Add {name} to the register. An allocation of days needs its company."
            ask(
                self,
                "New vessel",
                inputs,
                lambda values: setup.add_vessel(store, Vessel(name=name, **values)),
                note=note,
            )
        self._session.refresh(f"{name} is now read as {nearest}." if as_spelling else f"{name} is in the register.")
        self._check()

    def _accept(self) -> None:
        review, store = self.review, self._session.store
        assert review
        if revision_of(store) != review.revision:
            self._session.refresh()
            self._check()
            raise Refusal(
                "The fishery changed after this file was checked, so it has been checked again. Look once more."
            )
        number = run_work(self, "Storing the return", lambda say: intake.accept(store, review, say), writes=True)
        self._session.refresh(f"{review.upload.name} is stored as import {number}.")
        self._next()

    def _write_query(self) -> None:
        from hcr_desk.desk import documents

        review = self.review
        assert review
        self._session.save_document(
            self, f"Queries on {Path(review.upload.name).stem}", ".xlsx", lambda: documents.query(review)
        )
