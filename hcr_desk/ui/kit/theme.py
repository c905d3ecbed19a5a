"""Light and dark looks."""

from dataclasses import asdict

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from assessment_core.language import Later
from hcr_desk.reports.palette import DARK, LIGHT, Palette
from hcr_desk.resources import TEMPLATES

CHOICES = {"": Later("As the &system"), "light": Later("&Light"), "dark": Later("&Dark")}

_SHEET = """
QLabel[kind="title"] {{ font-size: 17pt; font-weight: 600; }}
QLabel[kind="lead"] {{ font-size: 12pt; font-weight: 600; }}
QLabel[kind="heading"] {{ font-weight: 600; }}
QLabel[kind="figure"] {{ font-size: 17pt; font-weight: 600; }}
QLabel[kind="muted"] {{ color: {muted}; }}
QFrame#card {{ background: {card}; border: 1px solid {line}; border-radius: 8px; }}
QFrame#banner {{ border-radius: 6px; }}
QFrame#banner[tone="accent"] {{ background: {accent_tint}; border-left: 5px solid {accent}; }}
QFrame#banner[tone="good"] {{ background: {good_tint}; border-left: 5px solid {good}; }}
QFrame#banner[tone="caution"] {{ background: {caution_tint}; border-left: 5px solid {caution}; }}
QFrame#banner[tone="danger"] {{ background: {danger_tint}; border-left: 5px solid {danger}; }}
QFrame#side {{ background: #0f2f48; }}
QFrame#side QLabel {{ color: #ffffff; }}
QFrame#side QLabel[kind="muted"] {{ color: #b4c9da; }}
QListWidget#pages {{ background: transparent; border: none; color: #dce8f2; outline: none; }}
QListWidget#pages::item {{ padding: 0 8px; border-radius: 6px; border: 1px solid transparent; }}
QListWidget#pages::item:hover {{ background: #17425f; }}
QListWidget#pages::item:selected {{ background: #1f6699; color: #ffffff; }}
QListWidget#pages::item:focus {{ border-color: #ffffff; }}
QPushButton {{ padding: 5px 13px; border: 1px solid {line}; border-radius: 5px; background: {card}; }}
QPushButton:hover {{ background: {accent_tint}; }}
QPushButton:focus {{ border: 2px solid {accent}; padding: 4px 12px; }}
QPushButton[primary="true"] {{ background: {accent}; border-color: {accent}; color: {on_accent}; font-weight: 600; }}
QPushButton[primary="true"]:focus {{ border-color: {text}; }}
QPushButton:disabled {{ background: {page}; border-color: {line}; color: {muted}; }}
QCheckBox::indicator {{ width: 13px; height: 13px; border: 2px solid {muted}; border-radius: 3px; }}
QCheckBox::indicator:checked {{ background: {accent}; border-color: {accent}; image: url("{tick}"); }}
QTableView {{ border: 1px solid {line}; gridline-color: {line}; }}
QTableView:focus {{ border-color: {accent}; }}
QHeaderView {{ background: {page}; }}
QHeaderView::section {{ background: {page}; border: none; border-bottom: 1px solid {line}; padding: 4px 6px; }}
QTabWidget::pane {{ border: none; border-top: 1px solid {line}; }}
QTabBar::tab {{ padding: 7px 13px; border: none; border-bottom: 3px solid transparent; color: {muted}; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTabBar::tab:focus {{ background: {accent_tint}; }}
QProgressBar#use {{ border: none; border-radius: 4px; background: {line}; max-height: 9px; }}
QProgressBar#use::chunk {{ border-radius: 4px; background: {accent}; }}
QProgressBar#use[tone="caution"]::chunk {{ background: {caution}; }}
QProgressBar#use[tone="danger"]::chunk {{ background: {danger}; }}
"""

_current = [LIGHT]


def palette() -> Palette:
    return _current[0]


def apply(choice: str) -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    dark = choice == "dark" or (not choice and app.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    colours = _current[0] = DARK if dark else LIGHT
    role = QPalette.ColorRole
    qt = QPalette(QColor(colours.card), QColor(colours.page))
    for colour, roles in (
        (colours.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (colours.card, (role.Base, role.ToolTipBase)),
        (colours.page, (role.AlternateBase,)),
        (colours.accent, (role.Highlight, role.Link, role.Accent)),
        (colours.on_accent, (role.HighlightedText,)),
        (colours.muted, (role.PlaceholderText,)),
    ):
        for each in roles:
            qt.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        qt.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.muted))
    if not app.styleSheet():
        app.setStyle("Fusion")
        font = app.font()
        font.setPointSizeF(max(font.pointSizeF(), 10))
        app.setFont(font)
    app.setPalette(qt)
    app.setStyleSheet(_SHEET.format(tick=(TEMPLATES / "tick.svg").as_posix(), **asdict(colours)))
