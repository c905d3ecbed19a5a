"""Word files. All their tables and paragraphs make one sheet, in the order of the page."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from assessment_core.language import tr
from hcr_desk.sheets.formats.documents import TYPE_IN, holds_a_table, one_cell
from hcr_desk.sheets.formats.printed import plain
from hcr_desk.sheets.formats.size import require_extent
from hcr_desk.sheets.grid import Sheet, Spot
from hcr_desk.sheets.problems import Code, Unreadable

# Tracked deletions, and the second copy of a text box that is kept for old programs.
_GONE = ("del", "moveFrom", "Fallback")
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NOTES = ("comment", "footnote", "endnote")
_Notes = dict[tuple[str, str], str]  # by kind and number


def read_docx(archive: zipfile.ZipFile, main_part: str) -> list[Sheet]:
    names, body = archive.namelist(), fromstring(archive.read(main_part))
    notes = {
        (kind, _get(note, "id")): one_cell(_lines(note))
        for kind in _NOTES
        if f"word/{kind}s.xml" in names
        for note in fromstring(archive.read(f"word/{kind}s.xml"))
    }
    sheet = Sheet("", [])
    _add_blocks(sheet, body, notes)
    margins = (name for name in names if re.fullmatch(r"word/(header|footer)\d*\.xml", name))
    sheet.printed = plain(line for name in margins for line in _lines(fromstring(archive.read(name))))
    if any(name.startswith("word/embeddings/") for name in names):
        sheet.cautions.append(tr("A file is embedded in this Word file, and is not read. Open it in Word to save it."))
    if not holds_a_table(sheet):
        message = tr("This Word file holds no table of figures. A scan or photo in it cannot be read.")
        raise Unreadable(Code.NOT_A_SPREADSHEET, " ".join((message, *sheet.cautions, tr(TYPE_IN))))
    if any(body.find(f".//{{*}}{change}") is not None for change in ("ins", "del")):
        sheet.cautions.append(tr("This Word file has tracked changes. It is read as if they were all accepted."))
    return [sheet]


def _kind(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _get(element: Element | None, name: str = "val") -> str:
    return "" if element is None else next((v for key, v in element.items() if key.endswith("}" + name)), "")


def _within(element: Element, *kinds: str) -> Iterator[Element]:
    """The outermost of these kinds, through wrappers such as content controls and links."""
    for child in element:
        if _kind(child) in kinds:
            yield child
        elif _kind(child) not in _GONE:
            yield from _within(child, *kinds)


def _is_on(run: Element, *looks: str) -> bool:
    return any(_kind(one) in looks and _get(one) not in ("0", "false", "off") for one in run.iterfind("{*}rPr/*"))


def _run_text(run: Element) -> str:
    text = "".join((one.text or "") if _kind(one) == "t" else _SIGNS.get(_kind(one), "") for one in run)
    # A footnote's mark must not become a digit of the weight before it.
    return text.translate(_RAISED) if _get(run.find("{*}rPr/{*}vertAlign")) == "superscript" else text


def _text(paragraph: Element) -> str:
    """What is struck through or hidden is parted from the rest, as on a line of its own."""
    text, was_marked = "", False
    for run in _within(paragraph, "r"):
        if own := _run_text(run):
            is_marked = _is_on(run, "strike", "dstrike", "vanish")
            text += ("\n" if text and is_marked != was_marked else "") + own
            was_marked = is_marked
    return text


def _lines(element: Element) -> Iterator[str]:
    for paragraph in _within(element, "p"):
        yield from _text(paragraph).split("\n")
        yield from _lines(paragraph)  # in its text boxes


def _add_blocks(sheet: Sheet, parent: Element, notes: _Notes) -> None:
    for block in _within(parent, "p", "tbl"):
        if _kind(block) == "tbl":
            _add_table(sheet, block, notes)
            continue
        first = len(sheet.rows)
        sheet.rows += [list(re.split(r"\t+", line.strip())) for line in _text(block).split("\n") if line.strip()]
        for row in range(first, len(sheet.rows)):
            _mark(sheet, (row, 0), block, notes)
        _add_blocks(sheet, block, notes)


def _mark(sheet: Sheet, spot: Spot, element: Element, notes: _Notes) -> None:
    runs = list(_within(element, "r"))
    if any(_is_on(run, "strike", "dstrike") and _run_text(run).strip() for run in runs):
        sheet.struck.add(spot)
    if any(_is_on(run, "vanish") and _run_text(run).strip() for run in runs):
        sheet.hidden_rows.add(spot[0])
    keys = ((_kind(one).removesuffix("Reference"), _get(one, "id")) for run in runs for one in run)
    if said := [notes[key] for key in keys if key in notes]:
        sheet.comments[spot] = " ".join(said)


def _add_table(sheet: Sheet, table: Element, notes: _Notes) -> None:
    above: dict[int, int] = {}  # by column, which merge may go on downwards
    for line in _within(table, "tr"):
        if line.find("{*}trPr/{*}del") is not None:
            continue
        if any(len(list(_within(inner, "tr"))) > 1 for inner in _within(line, "tbl")):  # a frame around a table
            _add_blocks(sheet, line, notes)
            above = {}
        else:
            above = _add_row(sheet, line, notes, above)


def _add_row(sheet: Sheet, line: Element, notes: _Notes, above: dict[int, int]) -> dict[int, int]:
    row, column = len(sheet.rows), int(_get(line.find("{*}trPr/{*}gridBefore")) or 0)
    sheet.rows.append([])
    merges = {}
    for cell in _within(line, "tc"):
        across, down = int(_get(cell.find("{*}tcPr/{*}gridSpan")) or 1), cell.find("{*}tcPr/{*}vMerge")
        require_extent(row + 1, column + across)
        sheet.put(row, column, one_cell(_lines(cell)))
        _mark(sheet, (row, column), cell, notes)
        if down is not None and _get(down) != "restart" and column in above:
            merges[column] = above[column]
            top, left, _, right = sheet.merged[above[column]]
            sheet.merged[above[column]] = (top, left, row, right)
        elif down is not None or across > 1:
            merges[column] = len(sheet.merged)
            sheet.merged.append((row, column, row, column + across - 1))
        column += across
    return merges
