"""The one dialog of every method: a form goes in; results, a chart and assumptions come out."""

from collections.abc import Callable
from functools import partial
from operator import itemgetter
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QDialog, QFileDialog, QTabWidget, QWidget

from assessment_core.language import Later, figure, tr
from hcr_desk.desk.outputs import save
from hcr_desk.desk.uploads import Upload, load
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.science.methods import running
from hcr_desk.science.methods.chart import plot_png
from hcr_desk.science.methods.forms import forms
from hcr_desk.science.methods.outcome import Entry, Listing, Result, Study, credit, shown, spoken
from hcr_desk.ui.kit import theme
from hcr_desk.ui.kit.chart_view import ChartView
from hcr_desk.ui.kit.messages import Cancelled
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Banner, button, card, fit_to_screen, label, lay_out, row
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.preferences import Preferences
from hcr_desk.ui.parts.session import choose_new_file, returns_filter

_START = Later("Save the form, fill it in with Excel, and open it here. The example shows what comes out.")
_MOST_FAULTS = 6


def _results(results: list[Result]) -> Table[Result]:
    fields: list[Field[Result]] = [
        Field(tr("Result"), lambda r: r.title, stretch=True),
        Field(tr("Value"), lambda r: r.value, shown),
    ]
    fields += [Field(tr("95% interval"), lambda r: r.span)] if any(result.span for result in results) else []
    table = Table(tr("Results"), fields, wrap=True)
    table.show_items(results)
    return table


def _listing(listing: Listing) -> Table[tuple[Entry, ...]]:
    fields: list[Field[Any]] = [
        Field(spoken(name), itemgetter(at), None if isinstance(listing.rows[0][at], str) else shown)
        for at, name in enumerate(listing.columns)
    ]
    table = Table(spoken(listing.name), fields)
    table.horizontalHeader().setStretchLastSection(False)
    table.show_items(listing.rows)
    return table


def _data_of(study: Study) -> str:
    return tr("{data} (simulated data)", data=study.data) if study.simulated else study.data


class MethodDialog(QDialog):
    def __init__(self, parent: QWidget, preferences: Preferences, method: str) -> None:
        super().__init__(parent)
        self._preferences, self._method, self._form = preferences, method, forms().methods[method]
        self._title = tr(self._form.title)
        self._source: Callable[[], Upload] | None = None
        self._fit: Path | None = None
        self.study: Study | None = None
        self.state, self.cautions, self.tabs = Banner("heading"), Banner(), QTabWidget()
        self.chart, self._body, self._data = ChartView(self._title), QWidget(), label(kind="muted")
        lay_out(
            self._body, row((self.tabs, 1), (card(self._data, (self.chart, 1)), 1), spacing=12), margins=(0, 0, 0, 0)
        )
        self._again = button(tr("Run a&gain"), self._run)
        self._saves = [
            button(tr("Save as &PDF…"), partial(self._save, ".pdf")),
            button(tr("Save as a &workbook…"), partial(self._save, ".xlsx")),
        ]
        inputs = row(
            button(tr("&Open a filled form…"), self._open, primary=True),
            self._again,
            button(tr("Save a &blank form…"), partial(self._save_form, with_example=False)),
            button(tr("Try the e&xample"), lambda: self._take(partial(running.example_upload, method))),
            button(tr("&Save the example…"), partial(self._save_form, with_example=True)),
            *([button(tr("Use a production &fit…"), self._choose_fit)] if self._form.takes_fit else []),
            None,
        )
        assumed = label("\n".join([*(f"• {tr(line)}" for line in self._form.assumes), credit(tr(self._form.source))]))
        lay_out(
            self,
            label(self._title, "title"),
            label(tr(self._form.about), "muted"),
            *(inputs, self.state, self.cautions, (self._body, 1000), card(tr("What it assumes"), assumed), None),
            row(*self._saves, None, button(tr("Close"), self.reject)),
            spacing=8,
        )
        self.setWindowTitle(self._title)
        fit_to_screen(self, 1160, 740)
        self._show(None, tr(_START), "accent")

    def _show(self, study: Study | None, words: str, tone: str) -> None:
        self.study = study
        self.state.say(words, tone)
        self.cautions.say("\n".join(study.outcome.cautions) if study else "", "caution")
        self._body.setVisible(study is not None)
        self._again.setEnabled(self._source is not None)
        for each in self._saves:
            each.setEnabled(study is not None)
        while old := self.tabs.widget(0):
            self.tabs.removeTab(0)
            old.deleteLater()
        self.chart.image = None
        self.chart.show_drawing(partial(plot_png, study.outcome.plot, theme.palette()) if study else None)
        if study:
            self._data.setText(_data_of(study))
            self.tabs.addTab(_results([*study.outcome.results]), tr("Results"))
            values = Listing(
                "values_used",
                ("name", "value"),
                [(k, figure(f"{v}".removesuffix(".0"))) for k, v in study.values.items()],
            )
            for listing in (*study.outcome.listings, *([values] if values.rows else [])):
                self.tabs.addTab(_listing(listing), spoken(listing.name))

    def _take(self, source: Callable[[], Upload]) -> None:
        self._source = source
        self._run()

    def _run(self) -> None:
        """Reads the file afresh, so it can be mended in Excel while this stays open."""
        source = self._source
        assert source
        self._show(None, tr(_START), "accent")  # old results must not pass for those of the new form
        try:
            study = run_work(self, self._title, lambda _: running.run_method(self._method, source(), fit=self._fit))
        except Refusal as refusal:
            lines = str(refusal).splitlines()
            more = [tr("There are {count} more.", count=len(lines) - _MOST_FAULTS)] if len(lines) > _MOST_FAULTS else []
            self._show(None, "✕ " + "\n".join(lines[:_MOST_FAULTS] + more), "danger")
        else:
            self._show(study, study.outcome.summary, "accent")

    def _open(self) -> None:
        folder = str(self._preferences.folder)
        name, _ = QFileDialog.getOpenFileName(self, tr("Open a filled form"), folder, returns_filter())
        if not name:
            raise Cancelled
        self._preferences.set("folder", Path(name).parent)
        self._take(partial(load, Path(name)))

    def _choose_fit(self) -> None:
        """Cancelling goes back to the form's own figures."""
        start = self._preferences.last_fishery.parent if self._preferences.last_fishery else self._preferences.folder
        name = QFileDialog.getExistingDirectory(self, tr("Choose the folder of a second opinion"), str(start))
        self._fit = Path(name) if name else None
        if self._source:
            self._run()
        elif self._fit:
            self.state.say(
                tr("The fit {folder} will be used. Now open a form with the two catches.", folder=self._fit.name)
            )

    def _save_form(self, *, with_example: bool) -> None:
        title = tr("{method} example" if with_example else "{method} form", method=self._title)
        path = choose_new_file(self, self._preferences, title, ".xlsx")
        save(path, running.form_of(self._method, with_example=with_example))
        self._show(None, tr("Saved {path}. Fill it in with Excel, save it, and open it here.", path=path), "accent")

    def _save(self, suffix: str) -> None:
        study = self.study
        assert study
        path = choose_new_file(self, self._preferences, tr("{method} results", method=study.title), suffix)
        save(path, run_work(self, tr("Writing {file}", file=path.name), lambda _: running.document_of(study, suffix)))
        self._data.setText(tr("{data}. Saved as {file}", data=_data_of(study), file=path.name))
