"""Holds each Dutch page of the manual to its English page, so that neither can change shape alone."""

import re

import pytest
from PySide6.QtCore import QRegularExpression, QUrl
from PySide6.QtGui import QPageSize, QPdfWriter

from hcr_desk.resources import DOCS
from hcr_desk.translation import spoken_in
from hcr_desk.ui.selftest import check_manual
from hcr_desk.ui.shell.manual import Manual, anchor_of, on_paper
from tests.office import pages_of, text_in

PAGES = ("account", "glossary", "office", "processors", "returns", "routine", "rule", "tracks")


@pytest.fixture(params=PAGES)
def pair(request):
    return DOCS / f"{request.param}.md", DOCS / "nl" / f"{request.param}.md"


def found(pattern, path):
    return re.findall(pattern, path.read_text(encoding="utf-8"), re.MULTILINE)


def outline(path):
    """Each heading's level, with the table rows and list items under it."""
    sections = []
    for mark in found(r"^(#+ |\||(?: *-|\d+\.) )", path):
        if mark.startswith("#"):
            sections.append([mark, 0, 0])
        else:
            sections[-1][1 if mark == "|" else 2] += 1
    return sections


def links(path):
    """Each link's file name, and the number of its heading there. It fails on one that leads nowhere."""
    for name, section in found(r"\]\(([^)#]*)#?([^)]*)\)", path):
        target = path.parent / name if name else path
        assert target.is_file(), (path.name, name)
        anchors = [anchor_of(heading) for heading in found(r"^#+ (.*)", target)] if section else [""]
        assert section in anchors, (path.name, name, section)
        yield target.name, anchors.index(section)


def test_every_dutch_page_is_checked():
    assert sorted(path.stem for path in (DOCS / "nl").glob("*.md")) == list(PAGES)


def test_it_has_the_same_headings_table_rows_and_list_items(pair):
    english, dutch = pair
    assert outline(dutch) == outline(english)


def test_its_links_lead_to_the_same_places(pair):
    english, dutch = pair
    assert list(links(dutch)) == list(links(english))


def test_it_keeps_every_command_flag_and_code(pair):
    english, dutch = ({code for code in found(r"`([^`\n]+)`", path) if "×" not in code} for path in pair)
    assert english - dutch == set()


def test_it_says_that_a_model_wrote_it_and_that_the_english_rules(pair):
    assert found(r"door een taalmodel geschreven\. Bij verschil geldt de Engelse pagina", pair[1])


@pytest.mark.parametrize("link", ["rule.md#limieten", "rule.md#limits"])
def test_a_link_from_a_page_in_either_language_reaches_the_dutch_section(qtbot, link):
    with spoken_in("nl"):
        manual = Manual(None)
        qtbot.addWidget(manual)
        manual.show()
        manual.text.anchorClicked.emit(QUrl(link))
    heading = manual.text.document().find(QRegularExpression("^Limieten$"))
    assert manual.text.verticalScrollBar().value() > 0
    assert manual.text.viewport().rect().contains(manual.text.cursorRect(heading).center())


@pytest.mark.parametrize("language", ["en", "nl"])
def test_the_selftest_reads_the_manual_in_any_language_and_notices_an_empty_one(qapp, monkeypatch, language):
    with spoken_in(language):
        check_manual(None)
        monkeypatch.setattr("hcr_desk.ui.shell.manual._markdown", lambda _: "# Title")
        with pytest.raises(AssertionError, match="cannot be read"):
            check_manual(None)


def test_the_guide_for_processors_prints_on_one_page(qapp, tmp_path):
    writer = QPdfWriter(str(tmp_path / "gids.pdf"))
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter))
    with spoken_in("nl"):
        on_paper("processors").print_(writer)
    printed = (tmp_path / "gids.pdf").read_bytes()
    assert "Gids voor verwerkers" in text_in(printed)
    assert len(pages_of(printed)) == 1
