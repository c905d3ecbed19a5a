"""A file that the officer hands in, as bytes and as sheets."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from assessment_core.language import tr
from hcr_desk.desk.bulk import collector_paused
from hcr_desk.sheets.formats.detect import file_bytes, is_open_elsewhere, read_sheets
from hcr_desk.sheets.grid import Sheet, text_of
from hcr_desk.sheets.problems import Code, Problem, Unreadable


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes = b""
    sheets: Sequence[Sheet] = ()
    problems: Sequence[Problem] = ()
    sender: str = ""  # the address of the mail that it came in
    is_extra: bool = False  # a table in a letter or a mail's text, which came beside a spreadsheet


def cautions_on(sheets: Sequence[Sheet]) -> list[Problem]:
    return [Problem(Code.ASSUMED, caution) for sheet in sheets for caution in sheet.cautions]


@collector_paused()
def load(path: Path) -> Upload:
    name = text_of(path.name)
    try:
        content = file_bytes(path)
        sheets = read_sheets(content)
    except Unreadable as fault:
        return Upload(name, problems=[Problem(fault.code, fault.message)])
    return Upload(name, content, sheets, [*unsaved_changes(path), *cautions_on(sheets)])


def unsaved_changes(path: Path) -> list[Problem]:
    message = tr("The file seems to be open in Excel. What was last saved is read; unsaved changes are not.")
    return [Problem(Code.ASSUMED, message)] if is_open_elsewhere(path) else []
