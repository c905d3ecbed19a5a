"""Numbers in cells, with decimal commas, thousands marks and units."""

import math
import re
from functools import lru_cache

from assessment_core.language import tr
from hcr_desk.sheets.grid import Cell, quoted, text_of
from hcr_desk.sheets.notation import DecimalMark
from hcr_desk.sheets.problems import Code, Unreadable

_QUANTITY = re.compile(
    r"'?([-−–(+]?) ?([.,]?[0-9](?:[0-9.,' ’]*[0-9])?\.?)([eE][-+]?[0-9]{1,3})?([-)]?) ?([^\W\d_][^\d]*)?"
)
_FORMS = {
    DecimalMark.POINT: re.compile(r"(\d*|[1-9]\d{0,2}([, '’])\d{3}(?:\2\d{3})*)(?:\.(\d*))?"),
    DecimalMark.COMMA: re.compile(r"(\d*|[1-9]\d{0,2}([. '’])\d{3}(?:\2\d{3})*)(?:,(\d*))?"),
}
LARGEST = 1e12


@lru_cache(maxsize=65536)
def _readings(text: str) -> tuple[dict[DecimalMark, float], str]:
    """The value under each decimal mark that fits, and the words after the number."""
    found = _QUANTITY.fullmatch(re.sub(r"(?<=\d),--?$", ",00", text_of(text)))  # Dutch for a whole number
    if not found:
        return {}, ""
    sign = "-" if found[1] not in ("", "+") or found[4] else ""
    values = {}
    for mark, form in _FORMS.items():
        if digits := form.fullmatch(found[2]):
            values[mark] = float(f"{sign}{re.sub(r'[^0-9]', '', digits[1])}.{digits[3] or 0}{found[3] or ''}")
    return values, (found[5] or "").strip()


def mark_shown(text: str) -> DecimalMark | None:
    """The one decimal mark with which the text is a number, if there is only one."""
    values, _ = _readings(text)
    return next(iter(values)) if len(values) == 1 else None


def is_ambiguous(text: str) -> bool:
    return len(set(_readings(text)[0].values())) > 1


def looks_like_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return type(cell) in (int, float)
    values, rest = _readings(cell)
    return bool(values) and " " not in rest


def read_quantity(cell: Cell, mark: DecimalMark | None, *, signed: bool = False) -> tuple[float, str]:
    """The number, which is zero or more unless `signed`, and any words after it."""
    value, rest = math.nan, ""
    if isinstance(cell, str):
        values, rest = _readings(cell)
        if mark is None and is_ambiguous(cell):
            low, high = sorted(map(abs, values.values()))
            raise Unreadable(
                Code.DECIMAL_NEEDED,
                tr(
                    "{cell} could mean {high:.0f} or about {low:.1f}, and no number in the file settles it. "
                    "Say whether the decimal mark is a point or a comma.",
                    cell=quoted(cell),
                    high=high,
                    low=low,
                ),
            )
        value = values.get(mark, math.nan) if mark else next(iter(values.values()), math.nan)
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        value = float(cell)
    if math.isnan(value):
        raise Unreadable(Code.BAD_NUMBER, tr("{cell} is not a number.", cell=quoted(cell)))
    if value < 0 and not signed:
        raise Unreadable(Code.NEGATIVE, tr("{cell} is negative.", cell=quoted(cell)))
    if abs(value) > LARGEST:
        raise Unreadable(Code.BAD_NUMBER, tr("{cell} is too large to be real.", cell=quoted(cell)))
    return value or 0.0, rest


def number_in(cell: Cell, mark: DecimalMark | None) -> float | None:
    """For checks, which pass over a cell that cannot be read."""
    if type(cell) is float:
        return cell if 0 <= cell <= LARGEST else None
    if isinstance(cell, str) and not _readings(cell)[0]:
        return None
    try:
        return read_quantity(cell, mark)[0]
    except Unreadable:
        return None


def is_value(cell: Cell) -> bool:
    return type(cell) in (int, float) or (isinstance(cell, str) and cell.isdecimal()) or looks_like_number(cell)


def words_after(cell: Cell) -> str:
    """What follows the number in a cell such as '250 kg'."""
    return _readings(cell)[1] if isinstance(cell, str) else ""
