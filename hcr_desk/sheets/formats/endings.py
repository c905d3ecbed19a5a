"""The endings of the files that may hold a sheet. A file's format is still told by its content."""

ENDINGS = (
    ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".fods", ".xml", ".csv", ".tsv", ".txt",
    ".htm", ".html", ".mht", ".mhtml",
)  # fmt: skip
DOCUMENT_ENDINGS = (".docx", ".pdf")
CONTAINER_ENDINGS = (".zip", ".eml", ".msg")
COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"  # how an xls or .msg file starts
