import re
from collections import Counter
from dataclasses import astuple
from string import Formatter, ascii_letters

import openpyxl
import pytest
from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QDialog,
    QLabel,
    QLineEdit,
    QListWidget,
    QMenu,
    QMenuBar,
    QPlainTextEdit,
    QTabBar,
    QWidget,
)

from assessment_core.language import CONTEXT_MARK, Speech
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.records import imports_of
from hcr_desk.fishery.settings import LANGUAGE_NAMES
from hcr_desk.ledger.store import Store
from hcr_desk.reports.wording import Wording
from hcr_desk.resources import DOCS
from hcr_desk.ui import language
from hcr_desk.ui.kit.table import Table
from hcr_desk.ui.pages.days import Days
from installer import catalogue
from tests.office import HEADER, cells_in
from tests.ui.officer import words_on
from tests.ui.tour import tour

SCREEN = QSize(1366, 697)  # what a 1366x768 screen leaves beside the task bar and a title bar
# With an error and an unknown vessel, the review page shows all its buttons.
_FAULTY = (HEADER, "Amber Dawm,2025-11-01,2025-11-05,1000", "Amber Star,2025-11-09,2025-11-02,900")
_CYRILLIC = str.maketrans(ascii_letters, "".join(map(chr, (*range(0x430, 0x44A), *range(0x410, 0x42A)))))
_WORD = re.compile("[A-Za-z]{2,}")
# Names, units, and the words of Qt's own buttons.
_AS_THEY_ARE = (
    "HCR Desk",
    "HCR-",
    "kg",
    "lb",
    "SHA-256",
    "Schaefer",
    "Fox",
    "Pella-Tomlinson",
    "Letter",
    "OK",
    "Annuleren",
)


def marked(message):
    """In other letters, so that any Latin ones on show, even inside a blank, have not been through `tr`."""
    return "".join(
        words.translate(_CYRILLIC) + ("" if name is None else f"{{{name}{f'!{how}' if how else ''}:{pattern}}}")
        for words, name, pattern, how in Formatter().parse(message)
    )


def marking_speech():
    messages, nouns = {}, {}
    for entry in catalogue.wanted():
        if isinstance(entry.id, tuple):
            nouns[entry.id[0]] = tuple(map(marked, entry.id))
        else:
            messages[f"{entry.context}{CONTEXT_MARK}{entry.id}" if entry.context else entry.id] = marked(entry.id)
    return Speech("nl", messages, nouns, has_decimal_comma=True)


def choose_language(officer, code):
    menus = officer.window.menuBar().findChildren(QMenu)
    actions = [action for menu in menus for action in menu.actions() if action.text() == LANGUAGE_NAMES[code]]
    actions[-1].trigger()


def on_show(top):
    inside = (one for one in top.findChildren(QWidget) if one.isVisible() and one.window() is top)
    return [top, *inside]


def texts_of(widget):
    match widget:
        case QLabel() | QAbstractButton():
            return [widget.text()]
        case QTabBar():
            return [widget.tabText(at) for at in range(widget.count())]
        case QMenu() | QMenuBar():
            return [action.text() for action in widget.actions()]
        case QLineEdit() | QPlainTextEdit():
            return [widget.placeholderText()]
        case QComboBox() | QListWidget():
            return [widget.model().index(at, 0).data() for at in range(widget.count())]
        case Table():
            model = widget.model()
            return [model.headerData(at, Qt.Orientation.Horizontal) for at in range(model.columnCount())]
    return [widget.windowTitle()]


def access_keys(widget):
    has_keys = isinstance(widget, QAbstractButton | QMenu | QMenuBar) or (isinstance(widget, QLabel) and widget.buddy())
    texts = texts_of(widget) if has_keys else []
    return [key.lower() for text in texts for key in re.findall(r"&(\w)", text.replace("&&", ""))]


def misfits(top):
    if isinstance(top, QDialog) and top.size().expandedTo(SCREEN) != SCREEN:
        yield f"it is {top.width()} by {top.height()}"
    workspace = getattr(top, "workspace", None)
    if workspace and (too_wide := workspace.stack.currentWidget().horizontalScrollBar().maximum()):
        yield f"the page is {too_wide} too wide"
    for one in on_show(top):
        is_one_line = isinstance(one, QAbstractButton) or (isinstance(one, QLabel) and not one.wordWrap())
        if is_one_line and one.text() and one.width() < one.sizeHint().width():
            yield f"'{one.text()}' is cut short"
    keys = Counter(key for one in on_show(top) for key in access_keys(one))
    yield from (f"the key {key} is used {times} times" for key, times in keys.items() if times > 1)


def strings_in(value):
    if isinstance(value, tuple):
        return [text for part in value for text in strings_in(part)]
    return [value] if type(value) is str else []  # an enum's value is ours


def data_pattern(fishery, returns):
    """Matches what people wrote, which is shown as it is. The manual is translated page by page."""
    store = Store(fishery)
    texts = [
        *(*_AS_THEY_ARE, *LANGUAGE_NAMES.values(), fishery.name, *HEADER.split(","), "Amber Dawm"),
        *strings_in(astuple(overview_of(store).settings)),
        *(text for entry in imports_of(store) for text in (entry.file_name, entry.sha256 or "")),
        *(path.name for path in returns),
        *openpyxl.load_workbook(returns[0]).sheetnames,
        *(str(cell.value) for cell in cells_in(returns[0])),
        *(path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for path in DOCS.rglob("*.md")),
    ]
    worded = sorted(filter(_WORD.search, set(texts)), key=len, reverse=True)
    return re.compile("|".join(map(re.escape, worded)))


@pytest.fixture
def returns(demo_folder):
    (faulty := demo_folder / "Amber Tide Seafoods.csv").write_text("\n".join(_FAULTY), encoding="utf-8")
    return [demo_folder / "Blue Heron Packers 2025-11.xlsx", faulty]


@pytest.fixture
def at_demo(officer, demo_folder, monkeypatch):
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _: QRect(0, 0, 1366, 728))
    officer.window.open_fishery(demo_folder / "demo.hcr")
    return officer


def test_every_word_on_show_has_been_through_the_catalogue(at_demo, demo_folder, returns, monkeypatch):
    speech, section, day = marking_speech(), Wording.section, Wording.date
    monkeypatch.setattr(language, "speech_of", lambda code: speech if code == "nl" else Speech())

    def marked_section(wording, name):
        own = section(wording, name)
        is_text = {key for key, words in own.items() if isinstance(words, str) and key != "locale"}
        return own | {key: marked(own[key]) for key in is_text if wording.language == "nl"}

    monkeypatch.setattr(Wording, "section", marked_section)  # the window borrows the notices' sentences
    monkeypatch.setattr(Wording, "date", lambda *values: day(*values).translate(_CYRILLIC))
    data = data_pattern(demo_folder / "demo.hcr", returns)
    choose_language(at_demo, "nl")
    left = {}
    for name, top in tour(at_demo.window, monkeypatch, returns):
        for text in (text for one in on_show(top) for text in texts_of(one)):
            if _WORD.search(data.sub("", text.replace("&", ""))):
                left.setdefault(text, name)
    assert not left, "\n".join(f"{name}: {text}" for text, name in left.items())


def test_dutch_fits_a_small_screen_and_its_access_keys_are_distinct(at_demo, returns, monkeypatch):
    choose_language(at_demo, "nl")
    steps = tour(at_demo.window, monkeypatch, returns)
    faults = [f"{name}: {fault}" for name, top in steps for fault in misfits(top)]
    assert not faults, "\n".join(faults)
    assert at_demo.window.size() == SCREEN


def test_the_fishery_stays_open_and_the_shortcuts_work_through_a_change_of_language(at_demo, demo_folder):
    window = at_demo.window
    for code, title in (("nl", "Deze maand"), ("en", "This month")):
        choose_language(at_demo, code)
        assert window.workspace.session.store.path == demo_folder / "demo.hcr"
        assert title in words_on(at_demo.page)
        window.activateWindow()
        at_demo.qtbot.waitUntil(window.isActiveWindow)
        at_demo.qtbot.keyClick(window, Qt.Key.Key_2, Qt.KeyboardModifier.ControlModifier)
        assert isinstance(at_demo.page, Days)


def test_a_dutch_number_box_takes_a_decimal_comma_and_refuses_a_point(officer, office):
    officer.window.open_fishery(office.path)
    choose_language(officer, "nl")
    page = officer.go("Settings")

    def edit(dialog):
        officer.fills("Opslaan", f_max_days="1.872")(dialog)
        assert "zoals 1234,5" in words_on(dialog)
        officer.fills("Opslaan", f_max_days="1872,5")(dialog)

    officer.press("Bewerken", then=[edit])
    assert page.session.view.settings.parameters[0].f_max_days == 1872.5
