"""Opens a file and tells its format by its content."""

import codecs
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from assessment_core.language import Later, tr
from hcr_desk.sheets.formats.containers import files_in, is_mail, is_zip_folder
from hcr_desk.sheets.formats.documents import TYPE_IN
from hcr_desk.sheets.formats.endings import COMPOUND
from hcr_desk.sheets.formats.packing import LINKS, WORKBOOK, repacked
from hcr_desk.sheets.formats.size import MOST_BYTES, MOST_UNPACKED_BYTES, require_extent
from hcr_desk.sheets.formats.strays import set_strays_apart
from hcr_desk.sheets.grid import Sheet
from hcr_desk.sheets.problems import Code, Unreadable

_SHARING_VIOLATIONS = (32, 33)
_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP|.{4}ftyp(hei|mif1|avif)", re.DOTALL
)
_ASK = Later("Ask for the return as an Excel workbook or a CSV file.")
_PASSWORD = Later("The file is protected by a password. Open it in Excel and save a copy without one.")
_DAMAGED = Later("The file is damaged or was cut short, perhaps in the mail. Ask for it again.")


def file_bytes(path: Path, most: int = MOST_BYTES) -> bytes:
    if path.name.startswith("~$"):
        raise Unreadable(
            Code.FILE_IN_USE, tr("This is Excel's marker for an open workbook. Choose the workbook itself.")
        )
    try:
        if path.is_dir():
            raise Unreadable(Code.CANNOT_OPEN, tr("This is a folder. Choose a file."))
        with path.open("rb") as file:
            content = file.read(most + 1)
    except FileNotFoundError as error:
        raise Unreadable(Code.CANNOT_OPEN, tr("There is no such file.")) from error
    except OSError as error:
        # Python reports a Windows sharing violation as a plain permission error.
        if isinstance(error, PermissionError) or getattr(error, "winerror", None) in _SHARING_VIOLATIONS:
            raise Unreadable(
                Code.FILE_IN_USE, tr("The file is open in Excel, or you may not read it. Close it there and try again.")
            ) from error
        raise Unreadable(Code.CANNOT_OPEN, tr("The file cannot be read: {cause}.", cause=error.strerror)) from error
    if len(content) > most:
        raise Unreadable(Code.TOO_LARGE, tr("The file is larger than {size} MB. Split it.", size=most // 10**6))
    return content


def is_open_elsewhere(path: Path) -> bool:
    """Whether Excel or LibreOffice has left its marker beside the file."""
    markers = (f"~${path.name}", f"~${path.name[2:]}", f".~lock.{path.name}#")
    try:
        return any((path.parent / marker).exists() for marker in markers)
    except OSError:
        return False


@contextmanager
def damage_named() -> Iterator[None]:
    try:
        yield
    except (Unreadable, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # each parser fails in its own way, and a Rust panic is no Exception
        raise Unreadable(Code.DAMAGED, tr(_DAMAGED)) from error


def read_sheets(content: bytes) -> list[Sheet]:
    """Of a mail, the table in its text. Failing that, and of a zip folder, the one file that it holds."""
    with damage_named():
        sheets = _by_content(content)
    require_extent(sum(len(sheet.rows) for sheet in sheets), 1)
    for sheet in sheets:
        set_strays_apart(sheet)
    return sheets


def text_table_of(mail: bytes) -> list[Sheet]:
    """Empty if the mail's own text holds none."""
    from hcr_desk.sheets.formats.mail import mail_in
    from hcr_desk.sheets.formats.mail_text import table_in_text

    with damage_named():
        sheet = table_in_text(mail_in(mail))
    return [sheet] if sheet else []


def _only_file(content: bytes) -> list[Sheet]:
    files = [one for one in files_in("", content) if not one.is_mail or text_table_of(one.content)]
    if len(files) != 1:
        message = tr(
            "This mail or zip folder holds no table, or several files. Save the file from it, and choose that."
        )
        raise Unreadable(Code.NOT_A_SPREADSHEET, message)
    return _by_content(files[0].content)


def _by_content(content: bytes) -> list[Sheet]:
    if not content.strip():
        raise Unreadable(Code.NO_DATA, tr("The file is empty."))
    if is_mail(content):
        return text_table_of(content) or _only_file(content)
    if is_zip_folder(content):
        return _only_file(content)
    if content.startswith(b"PK\x03\x04"):
        return _zipped(content)
    if content.startswith(COMPOUND):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise Unreadable(Code.PASSWORD, tr(_PASSWORD))
        from hcr_desk.sheets.formats.xls import read_xls

        return read_xls(content, password_message=tr(_PASSWORD))
    if content[:1024].lstrip().startswith(b"%PDF"):
        from hcr_desk.sheets.formats.pdf import read_pdf

        return read_pdf(content)
    if _PICTURE.match(content):
        raise Unreadable(
            Code.NOT_A_SPREADSHEET, f"{tr('This is a scan or photo, which cannot be read.')} {tr(TYPE_IN)}"
        )
    if content.startswith(b"SQLite format"):
        raise Unreadable(Code.NOT_A_SPREADSHEET, tr("This is a database, not a spreadsheet. {advice}", advice=_ASK))
    return _from_text(content)


def _from_text(content: bytes) -> list[Sheet]:
    from hcr_desk.sheets.formats.delimited import decode, read_delimited

    text, encoding = decode(content)
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text[:4096])) > 2:
        raise Unreadable(Code.NOT_A_SPREADSHEET, tr("This is not a spreadsheet. {advice}", advice=_ASK))
    if re.search(r"^MIME-Version:", text[:2048], re.IGNORECASE | re.MULTILINE):
        from hcr_desk.sheets.formats.html import read_mhtml

        return read_mhtml(content.removeprefix(codecs.BOM_UTF8).lstrip())
    if text.lstrip().startswith("<"):
        from hcr_desk.sheets.formats import html, ods, xml2003

        if xml2003.NAMESPACE in text[:8192] and re.search(r"<(\w+:)?Workbook[\s>]", text[:8192]):
            return xml2003.read_xml2003(text)
        if ods.MIME_TYPE in text[:8192]:
            return ods.read_flat_ods(content)
        if html.has_table(text):
            return html.read_html(text)
    return [read_delimited(text, encoding)]


def _zipped(content: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise Unreadable(
                Code.TOO_LARGE,
                tr(
                    "The file unpacks to more than {size} MB.",
                    size=MOST_UNPACKED_BYTES // 10**6,
                ),
            )
        names = set(archive.namelist())
        if WORKBOOK in names and LINKS in names:
            from hcr_desk.sheets.formats.xlsx import read_xlsx

            return read_xlsx(content, archive)
        if "xl/workbook.bin" in names:
            from hcr_desk.sheets.formats.xlsb import read_xlsb

            return read_xlsb(content, archive)
        if "encrypted-package" in names or (
            "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml")
        ):
            raise Unreadable(Code.PASSWORD, tr(_PASSWORD))
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            from hcr_desk.sheets.formats.ods import read_ods

            return read_ods(content, archive)
        if main_part := next((name for name in names if re.fullmatch(r"word/document\d*\.xml", name)), ""):
            from hcr_desk.sheets.formats.docx import read_docx

            return read_docx(archive, main_part)
        if usual := repacked(archive):
            return _zipped(usual)
    raise Unreadable(Code.NOT_A_SPREADSHEET, tr("This is a document, not a spreadsheet. {advice}", advice=_ASK))
