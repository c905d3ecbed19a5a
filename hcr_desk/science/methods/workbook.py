"""A method's form, and the workbook of its results."""

from assessment_core.language import tr
from hcr_desk.reports.workbooks.cells import BOLD, CENTRED, MUTED, TITLE, WRAPPED, Book, Tab, fill
from hcr_desk.returns.locate.declaration import ASIDE_MARK
from hcr_desk.science.methods.forms import Filled, MethodForm, forms
from hcr_desk.science.methods.outcome import Study, credit, entry
from hcr_desk.science.methods.tables import SIMULATED_MARK

_SPARE_ROWS, _TO_FILL = 300, fill("#fdf1d7")


def _mark(tab: Tab, *, simulated: bool) -> None:
    """The mark that is read back, and under it any translation."""
    for line in dict.fromkeys([SIMULATED_MARK, tr(SIMULATED_MARK)] if simulated else [None]):
        tab.add(line, **BOLD)


def method_form(form: MethodForm, filled: Filled) -> bytes:
    book, kinds = Book(), forms()
    about = book.sheet("Read me", [16, 100])
    about.add(tr(form.title), **TITLE)
    about.add(ASIDE_MARK, **MUTED)
    about.add(tr(form.about))
    _mark(about, simulated=filled.simulated)
    sheets = {"values": tr("Fill in the shaded cells. The others may stay as they are.")} if form.names else {}
    for name, words in (sheets | {name: tr(table.about) for name, table in form.tables.items()}).items():
        about.sheet.row_dimensions[about.rows + 1].height = 32
        about.add(about.cell(name, **BOLD, **WRAPPED), words, **WRAPPED)
    if form.names:
        tab = book.sheet("values", [16, 14, 100])
        tab.header("name", "value", "meaning")
        for name in form.names:
            value, kind = entry(filled.values.get(name, form.may.get(name))), kinds.values[name]
            shade = {"fill": _TO_FILL} if name in form.needs else {}
            tab.add(name, tab.cell(value, "@" if kind.kind == "month" else "", **CENTRED, **shade), tr(kind.about))
    for name, table in form.tables.items():
        tab, given = book.sheet(name, [16] * len(table.columns), "A2"), filled.tables.get(name, {})
        tab.header(*table.columns)
        # Text, or Excel makes dates of months and size classes.
        formats = ["" if kinds.columns[column].kind == "number" else "@" for column in table.columns]
        for row in zip(*given.values(), strict=True):
            cells = dict(zip(given, row, strict=True))
            tab.add(*(entry(cells.get(column)) for column in table.columns), formats=formats)
        for _ in range(_SPARE_ROWS if any(formats) else 0):
            tab.add(*[None] * len(formats), formats=formats)
    return book.to_bytes()


def method_results(study: Study) -> bytes:
    book, outcome = Book(), study.outcome
    tab = book.sheet(tr("Results"), [52, 16, 16, 16])
    tab.add(study.title, **TITLE)
    tab.add(study.data, **MUTED)
    _mark(tab, simulated=study.simulated)
    tab.header(tr("Result"), tr("Value"), tr("95% interval from"), tr("interval::to"))
    for result in outcome.results:
        tab.add(result.title, result.value, result.low, result.high)
    for title, lines in (
        (tr("In words"), (outcome.summary, *outcome.cautions)),
        (tr("What it assumes"), (*study.assumptions, credit(study.source))),
    ):
        tab.add()
        tab.add(title, **BOLD)
        for line in lines:
            tab.add(line)
    tab.add()
    tab.add(tr("Values used") if study.values else None, **BOLD)
    for name, value in study.values.items():
        tab.add(name, value)
    for table in outcome.listings:  # under their keys, since one method's table may be another's input
        tab = book.sheet(table.name, [18] * len(table.columns), "A2")
        tab.header(*table.columns)
        for row in table.rows:
            tab.add(*row)
    return book.to_bytes()
