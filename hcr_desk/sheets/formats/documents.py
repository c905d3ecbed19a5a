"""What Word files, PDFs and the text of mails have in common: prose, with perhaps a table in it."""

import re
from collections.abc import Iterable

from assessment_core.language import Later
from hcr_desk.sheets.dates import looks_like_date
from hcr_desk.sheets.grid import Sheet, text_of
from hcr_desk.sheets.numbers import looks_like_number

TYPE_IN = Later("Ask for the return as a workbook, or type it in: Returns, Type in a trip.")
_PHONE = re.compile(r"\+.*|\(?\d{3}\)?[ -]?\d{4}")


def is_figure(text: str) -> bool:
    return any(map(str.isdigit, text)) and (looks_like_number(text) or looks_like_date(text))


def one_cell(lines: Iterable[str]) -> str:
    """Two numbers in a cell must not run together, as 950 and 300 would to 950 300."""
    texts = [text for text in map(text_of, lines) if text]
    return ("; " if sum(map(looks_like_number, texts)) > 1 else " ").join(texts)


def holds_a_table(sheet: Sheet) -> bool:
    """Of figures, as opposed to a letterhead or a signature that is laid out as a table."""
    filled = ([text for text in map(text_of, row) if text] for row in sheet.rows)
    counts = [sum(is_figure(text) and not _PHONE.fullmatch(text) for text in row) for row in filled if len(row) > 1]
    return len(counts) > 1 and (max(counts) > 1 or sum(counts) > 2)
