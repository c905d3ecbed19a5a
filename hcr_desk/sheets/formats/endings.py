"""The endings of the files that may hold a sheet. A file's format is still told by its content."""

ENDINGS = (
    ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".fods", ".xml", ".csv", ".tsv", ".txt",
    ".htm", ".html", ".mht", ".mhtml",
)  # fmt: skip
