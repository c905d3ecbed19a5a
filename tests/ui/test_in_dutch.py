import re
import shutil
from collections import Counter
from dataclasses import astuple
from datetime import datetime
from string import Formatter, ascii_letters

import openpyxl
import pytest
from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QDialog,
    QDoubleSpinBox,
    QLabel,
    QLineEdit,
    QListWidget,
    QMenu,
    QMenuBar,
    QMessageBox,
    QPlainTextEdit,
    QStatusBar,
    QTabBar,
    QWidget,
)

from assessment_core.language import CONTEXT_MARK, Speech
from hcr_desk.demo.fleet import demo_settings
from hcr_desk.desk.overview import overview_of
from hcr_desk.desk.records import imports_of
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.settings import LANGUAGE_NAMES
from hcr_desk.ledger.store import Store
from hcr_desk.reports.wording import Wording
from hcr_desk.resources import DOCS
from hcr_desk.science.assessment.running import runs_folder
from hcr_desk.ui.days.page import Days
from hcr_desk.ui.kit.table import Table
from hcr_desk.ui.parts import drafts
from hcr_desk.ui.parts.preferences import Preferences
from hcr_desk.ui.shell import language
from hcr_desk.ui.start.setup_dialog import SetupDialog
from hcr_desk.ui.workspace import HOME
from hcr_desk.vms.ports import ports_of
from installer import catalogue
from tests.office import HEADER, cells_in
from tests.ui.officer import words_on
from tests.ui.tour import tour, tour_of_page

SCREEN = QSize(1366, 697)  # what a 1366x768 screen leaves beside the task bar and a title bar
# With an error and an unknown vessel, the review page shows all its buttons.
_FAULTY = (HEADER, "Amber Dawm,2025-11-01,2025-11-05,1000", "Amber Star,2025-11-09,2025-11-02,900")
_CYRILLIC = str.maketrans(ascii_letters, "".join(map(chr, (*range(0x430, 0x44A), *range(0x410, 0x42A)))))
_WORD = re.compile("[A-Za-z]{2,}")
# Names, units, the words of Qt's own buttons, and a method's inputs as its form names them.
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
    "bootstraps",
    "seed",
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
        case QDoubleSpinBox():
            return [widget.text()]
        case QLineEdit() | QPlainTextEdit():
            return [widget.placeholderText()]
        case QComboBox() | QListWidget():
            return [widget.model().index(at, 0).data() for at in range(widget.count())]
        case Table():
            model = widget.model()
            columns, rows = range(model.columnCount()), range(min(model.rowCount(), 40))
            cells = [model.index(row, column).data() for row in rows for column in columns]
            return [widget.empty_words, *(model.headerData(at, Qt.Orientation.Horizontal) for at in columns), *cells]
        case QStatusBar():
            return [widget.currentMessage()]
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
    if workspace and (too_tall := workspace.stack.currentWidget().verticalScrollBar().maximum()):
        yield f"the page is {too_tall} too tall"
    for one in on_show(top):
        if isinstance(one, Table) and (too_wide := one.horizontalScrollBar().maximum()):
            yield f"the table '{one.accessibleName()}' is {too_wide} too wide"
        if isinstance(one, QTabBar) and one.width() < one.sizeHint().width():
            yield "the tabs do not fit"
        if isinstance(one, QLabel) and one.wordWrap() and one.text() and one.height() < one.heightForWidth(one.width()):
            yield f"'{one.text()}' lacks its last line"
        is_one_line = isinstance(one, QAbstractButton) or (isinstance(one, QLabel) and not one.wordWrap())
        if is_one_line and one.text() and one.width() < one.sizeHint().width():
            yield f"'{one.text()}' is cut short"
    keys = Counter(key for one in on_show(top) for key in access_keys(one))
    yield from (f"the key {key} is used {times} times" for key, times in keys.items() if times > 1)


def strings_in(value):
    if isinstance(value, tuple):
        return [text for part in value for text in strings_in(part)]
    return [value] if type(value) is str else []  # an enum's value is ours


def data_pattern(fishery, returns=()):
    """Matches what people wrote, which is shown as it is. The manual is translated page by page."""
    store = Store(fishery)
    with store.reading() as ledger:  # what is stored keeps the language in which it was written
        stored = [text for event in ledger.events() for text in (event.summary, event.user)]
    texts = [
        *(*_AS_THEY_ARE, *LANGUAGE_NAMES.values(), fishery.name, *HEADER.split(","), "Amber Dawm", *stored),
        *(port.name for port in ports_of(overview_of(store).settings)),
        *strings_in(astuple(overview_of(store).settings)),
        *(text for entry in imports_of(store) for text in (entry.file_name, entry.sha256 or "", *entry.how.notes)),
        *(path.name for path in fishery.parent.iterdir()),
        *(name for path in returns for name in openpyxl.load_workbook(path).sheetnames),
        *(str(cell.value) for path in returns for cell in cells_in(path)),
        *(path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for path in DOCS.rglob("*.md")),
    ]
    worded = sorted(filter(_WORD.search, set(texts)), key=len, reverse=True)
    whole = "|".join(map(re.escape, worded))
    paths = rf"{re.escape(str(fishery.parent.parent))}.*"
    return re.compile(f"{paths}|(?<![A-Za-z])(?:{whole})(?![A-Za-z])")


@pytest.fixture
def faulty(demo_folder):
    (path := demo_folder / "Amber Tide Seafoods.csv").write_text("\n".join(_FAULTY), encoding="utf-8")
    return path


@pytest.fixture
def returns(demo_folder):
    return sorted(demo_folder.glob("*.xlsx"))


@pytest.fixture(autouse=True)
def small_screen(monkeypatch):
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _: QRect(0, 0, 1366, 728))


@pytest.fixture
def at_demo(officer, demo_folder):
    officer.window.open_fishery(demo_folder / "demo.hcr")
    return officer


@pytest.fixture
def in_marked_letters(monkeypatch):
    speech, section, day = marking_speech(), Wording.section, Wording.date
    monkeypatch.setattr(language, "speech_of", lambda code: speech if code == "nl" else Speech())

    def marked_section(wording, name):
        own = section(wording, name)
        is_text = {key for key, words in own.items() if isinstance(words, str) and key != "locale"}
        return own | {key: marked(own[key]) for key in is_text if wording.language == "nl"}

    monkeypatch.setattr(Wording, "section", marked_section)  # the window borrows the notices' sentences
    monkeypatch.setattr(Wording, "date", lambda *values: day(*values).translate(_CYRILLIC))


def untranslated(steps, data):
    seen = {}
    for name, top in steps:
        for one in on_show(top):
            for text in (*texts_of(one), one.toolTip(), one.accessibleName()):
                seen.setdefault(text, name)
    return [f"{name}: {text}" for text, name in seen.items() if _WORD.search(data.sub("", text.replace("&", "")))]


@pytest.mark.usefixtures("in_marked_letters")
def test_every_word_on_show_has_been_through_the_catalogue(at_demo, demo_folder, faulty, returns, monkeypatch):
    data = data_pattern(demo_folder / "demo.hcr", returns)
    choose_language(at_demo, "nl")
    left = untranslated(tour(at_demo.window, monkeypatch, faulty, returns), data)
    assert not left, "\n".join(left)


@pytest.mark.usefixtures("in_marked_letters")
def test_a_message_box_that_misses_the_catalogue_is_noticed(at_demo, demo_folder, returns, monkeypatch):
    monkeypatch.setattr(drafts, "tr", lambda *_, **__: "Left in English")
    choose_language(at_demo, "nl")
    boxes = (step for step in tour_of_page(at_demo.window, monkeypatch, HOME) if isinstance(step[1], QMessageBox))
    (found,) = untranslated(boxes, data_pattern(demo_folder / "demo.hcr", returns))
    assert "Left in English" in found


def test_dutch_fits_a_small_screen_and_its_access_keys_are_distinct(at_demo, faulty, returns, monkeypatch):
    choose_language(at_demo, "nl")
    steps = tour(at_demo.window, monkeypatch, faulty, returns)
    faults = [f"{name}: {fault}" for name, top in steps for fault in misfits(top)]
    assert not faults, "\n".join(faults)
    assert at_demo.window.size() == SCREEN


@pytest.fixture
def assessed(officer, production_run, tmp_path):
    """An open fishery with a run that can be adopted."""
    fishery = shutil.copy(production_run[2], tmp_path / "assessed.hcr")
    shutil.copytree(production_run[0], runs_folder(fishery) / "2025")
    officer.window.open_fishery(fishery)
    return fishery


@pytest.mark.usefixtures("in_marked_letters")
def test_a_run_and_its_dialogs_have_been_through_the_catalogue(officer, assessed, monkeypatch):
    choose_language(officer, "nl")
    left = untranslated(tour_of_page(officer.window, monkeypatch, "Assessment"), data_pattern(assessed))
    assert not left, "\n".join(left)


def test_a_run_and_its_dialogs_fit_in_dutch(officer, assessed, monkeypatch):
    choose_language(officer, "nl")
    steps = tour_of_page(officer.window, monkeypatch, "Assessment")
    faults = {name: list(misfits(top)) for name, top in steps}
    assert {"Assessment, Regel toetsen", "Assessment, Vaststellen"} <= set(faults)
    assert not any(faults.values()), faults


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


def test_a_number_box_on_a_page_follows_the_language(at_demo):
    for code, rate in (("nl", "219,9 kg per dag"), ("en", "219.9 kg a day")):
        choose_language(at_demo, code)
        assert at_demo.go("History").rate.text() == rate


def test_a_new_fishery_and_the_demo_start_in_the_windows_language(officer):
    choose_language(officer, "nl")
    assert SetupDialog(officer.window, Preferences(), datetime.now).findChild(QWidget, "language").value == "nl"
    letterhead = demo_settings(Month(2025, 11)).letterhead
    assert (letterhead.language, letterhead.ministry) == ("nl", "Visserijdienst van Demoland")
