"""What can be wrong with a file. Scripts rely on the codes, so they never change."""

from dataclasses import dataclass
from enum import Enum, StrEnum

from assessment_core.language import tr
from hcr_desk.sheets.grid import column_letter


class Severity(Enum):
    STOP = "stop"  # the file cannot be taken as it is
    INVALID = "invalid"  # the file can be taken only without this row
    WARNING = "warning"


class Code(StrEnum):
    severity: Severity

    def __new__(cls, value: str, severity: Severity) -> "Code":
        code = str.__new__(cls, value)
        code._value_ = value
        code.severity = severity
        return code

    CANNOT_OPEN = "cannot-open", Severity.STOP
    FILE_IN_USE = "file-in-use", Severity.STOP
    NOT_A_SPREADSHEET = "not-a-spreadsheet", Severity.STOP
    PASSWORD = "password-protected", Severity.STOP
    DAMAGED = "file-damaged", Severity.STOP
    TOO_LARGE = "too-large", Severity.STOP
    NO_DATA = "no-data", Severity.STOP
    MISSING_COLUMN = "missing-column", Severity.STOP
    AMBIGUOUS_COLUMN = "ambiguous-column", Severity.STOP
    UNKNOWN_GRADE = "unknown-grade-column", Severity.STOP
    GRADE_HEADER_IS_DATE = "grade-header-is-date", Severity.STOP
    UNIT_NEEDED = "unit-needed", Severity.STOP
    FORM_NEEDED = "weight-form-needed", Severity.STOP
    ORDER_NEEDED = "date-order-needed", Severity.STOP
    DECIMAL_NEEDED = "decimal-mark-needed", Severity.STOP
    ANSWER_CONFLICT = "answer-conflicts", Severity.STOP
    ORDER_MIXED = "date-order-mixed", Severity.STOP
    DATES_SWAPPED = "dates-swapped", Severity.STOP
    BAD_DECLARATION = "bad-declaration", Severity.STOP
    WRONG_PROCESSOR = "wrong-processor", Severity.STOP
    WRONG_MONTH = "wrong-month", Severity.STOP
    ALREADY_REPORTED = "already-reported", Severity.STOP
    ROWS_IN_DOUBT = "rows-in-doubt", Severity.STOP
    MEANING_IN_DOUBT = "meaning-in-doubt", Severity.STOP
    SAME_TRIP = "same-trip", Severity.STOP
    BAD_MEND = "bad-mend", Severity.STOP
    ZONE_NEEDED = "time-zone-needed", Severity.STOP
    OFFSET_NEEDED = "utc-offset-needed", Severity.STOP
    VESSEL_NEEDED = "vessel-needed", Severity.STOP
    PLACE_IN_DOUBT = "coordinates-in-doubt", Severity.STOP

    UNREAD_TABLE = "unread-table", Severity.INVALID
    RAGGED_ROW = "ragged-row", Severity.INVALID
    MISSING_VALUE = "missing-value", Severity.INVALID
    CELL_ERROR = "cell-error", Severity.INVALID
    BAD_DATE = "bad-date", Severity.INVALID
    BAD_MONTH = "bad-month", Severity.INVALID
    BAD_NUMBER = "bad-number", Severity.INVALID
    NEGATIVE = "negative-number", Severity.INVALID
    UNKNOWN_UNIT = "unknown-unit", Severity.INVALID
    UNKNOWN_FORM = "unknown-weight-form", Severity.INVALID
    GRADE_IS_DATE = "grade-is-date", Severity.INVALID
    RETURN_BEFORE_DEPARTURE = "return-before-departure", Severity.INVALID
    IMPOSSIBLE_LENGTH = "impossible-length", Severity.INVALID
    FUTURE_DATE = "future-date", Severity.INVALID
    DUPLICATE_ROW = "duplicate-row", Severity.INVALID
    BAD_POSITION = "bad-position", Severity.INVALID

    DUPLICATE_TRIP = "duplicate-trip", Severity.WARNING
    SHARED_TRIP = "shared-trip", Severity.WARNING
    OVERLAP = "overlapping-trips", Severity.WARNING
    LONG_TRIP = "implausible-length", Severity.WARNING
    UNKNOWN_VESSEL = "unknown-vessel", Severity.WARNING
    INACTIVE = "not-active", Severity.WARNING
    VESSEL_MISSING = "vessel-missing", Severity.WARNING
    VESSEL_REPEATED = "vessel-filled-down", Severity.WARNING
    DAYS_DISAGREE = "days-disagree", Severity.WARNING
    TOTAL_DISAGREES = "total-disagrees", Severity.WARNING
    ODD_CATCH_RATE = "odd-catch-rate", Severity.WARNING
    ODD_WEIGHT = "odd-weight", Severity.WARNING
    ADDED_TO_TOTAL = "added-to-total", Severity.WARNING
    CLOSED_MONTH = "closed-month", Severity.WARNING
    CLOSED_SEASON = "closed-season", Severity.WARNING
    NO_EFFORT = "no-effort", Severity.WARNING
    PART_TRIP = "part-of-trip-left-out", Severity.WARNING
    HIDDEN = "hidden-rows", Severity.WARNING
    NOT_READ = "not-read", Severity.WARNING
    ASSUMED = "assumed", Severity.WARNING
    MIXED_ROWS = "mixed-rows", Severity.WARNING
    OUTSIDE_MONTHS = "outside-months", Severity.WARNING
    PART_MONTH = "part-month", Severity.WARNING
    AT_SEA = "still-at-sea", Severity.WARNING
    CHANGED = "changed-figure", Severity.WARNING
    SAME_FILE = "same-file", Severity.WARNING


@dataclass(frozen=True)
class Problem:
    code: Code
    message: str
    sheet: str = ""
    row: int | None = None  # as the spreadsheet shows it, from 1
    column: int | None = None  # from 0
    private: bool = False  # draws on other companies' data, so it is never sent to a processor

    @property
    def blocks(self) -> bool:
        return self.code.severity is not Severity.WARNING

    @property
    def place(self) -> str:
        parts = (
            tr("sheet '{sheet}'", sheet=self.sheet) if self.sheet else "",
            tr("row {row}", row=self.row) if self.row else "",
            tr("column {column}", column=column_letter(self.column)) if self.column is not None else "",
        )
        return ", ".join(filter(None, parts))

    def sentence(self, file_name: str) -> str:
        return f"{', '.join(filter(None, (file_name, self.place)))}: {self.message} [{self.code}]"


class Unreadable(Exception):
    """A file or a cell cannot be read. The catcher knows the place."""

    def __init__(self, code: Code, message: str) -> None:
        super().__init__(message)
        self.code = code
        self.message = message


def row_name(sheet: str, row: int, seen_from: str) -> str:
    return tr("row {row}", row=row) if sheet == seen_from else tr("sheet '{sheet}', row {row}", sheet=sheet, row=row)
