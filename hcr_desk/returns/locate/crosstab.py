"""Monthly totals with months or years across. Catch and days may be on separate rows, blocks or sheets."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, field, replace
from datetime import date
from functools import cache
from itertools import pairwise

from assessment_core.language import Later, tr
from hcr_desk.fishery.months import FIRST_YEAR, LAST_YEAR, Month
from hcr_desk.fishery.names import amount, listed, name_key
from hcr_desk.returns.locate.periods import first_of, period_for
from hcr_desk.returns.model import Chosen, Column, Draft, Header, Inquiry, Label, Role, header_key
from hcr_desk.returns.vocabulary.labels import forms_in, label_of, thousands_in, units_in
from hcr_desk.returns.vocabulary.titles import Period, Section, line_of, month_as_text, own_words, period_in
from hcr_desk.sheets.grid import Address, Cell, Sheet, is_blank, text_of
from hcr_desk.sheets.numbers import is_value
from hcr_desk.sheets.problems import Code, Problem
from hcr_desk.sheets.total_labels import names_a_total
from hcr_desk.sheets.words import mentions, tokens

_MOST_ROWS = 5000


@dataclass
class _Block:
    sheet: Sheet
    header_row: int
    periods: dict[int, Period]  # by column
    titles: list[int]
    rows: list[int] = field(default_factory=list)

    @property
    def as_table(self) -> Draft:
        return Draft(self.sheet, Header(self.header_row, self.header_row, ()), self.rows, self.titles)


@dataclass(frozen=True)
class _Figure:
    block: _Block
    row: int
    column: int
    measure: str  # the words that say what it is
    month: str  # as a month cell would give it; empty in a row of totals
    subject: str

    @property
    def cell(self) -> Cell:
        return self.block.sheet.cell(self.row, self.column)

    @property
    def address(self) -> Address:
        return self.block.sheet.name, self.row, self.column

    @property
    def key(self) -> tuple[str, str]:
        return self.month, name_key(self.subject)


def tables_of_crosstabs(sheets: Sequence[Sheet], chosen: Chosen, inquiry: Inquiry) -> list[Draft]:
    """A table for each column of catches, with the month and the days brought beside them."""
    blocks = [block for sheet in sheets if len(sheet.rows) < _MOST_ROWS for block in _blocks(sheet)]
    figures = [figure for block in blocks for figure in _figures(block, chosen, inquiry)]
    by_role: dict[Role | None, list[_Figure]] = {}
    for figure in figures:
        by_role.setdefault(_label(figure.measure, chosen).role, []).append(figure)
    if not by_role.get(Role.CATCH) or not by_role.get(Role.EFFORT):
        return []
    catches, days = (_of_one_measure(by_role[role], role, inquiry) for role in (Role.CATCH, Role.EFFORT))
    if others := [figure for figure in by_role.get(None, ()) if is_value(figure.cell)]:
        message = tr(
            "The figures for {names} are not read.", names=listed(dict.fromkeys(repr(one.measure) for one in others))
        )
        inquiry.warn(_problem(Code.NOT_READ, message, others[0]))
    _check_row_totals(catches, inquiry)
    partners = {Role.EFFORT: _paired(catches, days, inquiry)}
    if Role.TRIPS in by_role:
        partners[Role.TRIPS] = _paired(catches, by_role[Role.TRIPS], inquiry)
    columns: dict[tuple[int, int, str], list[_Figure]] = {}
    for figure in catches:
        columns.setdefault((id(figure.block), figure.column, figure.measure), []).append(figure)
    inquiry.notes.append(tr("The months or years run across; each catch is paired with the days of its month."))
    return [_table(own, partners, chosen) for own in columns.values()]


def _problem(code: Code, message: str, figure: _Figure) -> Problem:
    return Problem(code, message, figure.block.sheet.name, figure.row + 1, figure.column)


def _period(cell: Cell) -> Period | None:
    """The period in a cell that holds a month, a year or both, and nothing else."""
    if isinstance(cell, date):
        return Period(cell.month, (cell.year,))
    text = text_of(cell)
    found = period_in([text])
    numbers = [word for word in tokens(text) if word.isdecimal()]
    is_bare = len(tokens(text)) <= 2 and not own_words(text) and (found.month or len(numbers) == len(tokens(text)) == 1)
    return found if is_bare and (found.month or found.years) else None


def _blocks(sheet: Sheet) -> Iterator[_Block]:
    block: _Block | None = None
    words: list[int] = []
    for row, cells in enumerate(sheet.rows):
        if periods := _header_periods(sheet, row):
            block = _Block(sheet, row, periods, words)
            words = []
            yield block
        elif block and any(not is_blank(sheet.cell(row, column)) for column in block.periods):
            if words and block.rows:  # a heading within the block starts a new one under the same header
                block = _Block(sheet, block.header_row, block.periods, [])
                yield block
            block.titles, words = [*block.titles, *words], []
            block.rows.append(row)
        elif not all(map(is_blank, cells)):
            words.append(row)


def _header_periods(sheet: Sheet, row: int) -> dict[int, Period]:
    cells = sheet.rows[row]
    periods = {at: period for at, cell in enumerate(cells) if not is_blank(cell) and (period := _period(cell))}
    numbers = {at: int(text) for at, cell in enumerate(cells) if (text := text_of(cell)).isdecimal() and len(text) < 5}
    if len(numbers) > 2 and list(numbers.values()) == list(range(1, len(numbers) + 1)) and len(numbers) <= 12:
        periods = {at: Period(number) for at, number in numbers.items()}
    has_figures = any(at not in periods and is_value(cell) for at, cell in enumerate(cells))
    if has_figures or not _follow_on(list(periods.values())):
        return {}
    year: tuple[int, ...] = ()
    for at, period in periods.items():  # a row of years may stand above the months
        above = _period(sheet.cell(row - 1, at)) if row else None
        year = above.years if above and not above.month else year
        periods[at] = replace(period, years=period.years or year)
    return periods


def _follow_on(periods: list[Period]) -> bool:
    """Whether they are several months, or several years in a row."""
    months = [period.month for period in periods]
    years = [period.years[0] for period in periods if period.years]
    are_years = len(years) == len(periods) and not any(months) and all(abs(b - a) == 1 for a, b in pairwise(years))
    return len(periods) > 1 and (all(months) or are_years)


def _label(measure: str, chosen: Chosen) -> Label:
    """Titles are wordier than headers, so a unit or a telling word is enough."""
    label = label_of(measure)
    if header_key(measure) in chosen:
        return replace(label, role=chosen[header_key(measure)][0])
    if label.role in (Role.CATCH, Role.EFFORT, Role.TRIPS):
        return label
    own, units = set(tokens(measure)), units_in(measure)
    is_rate = bool({"cpue", "rate"} & own or ("per" in own and {"day", "dag", "trip"} & own) or "/d" in measure.lower())
    is_days = bool({"days", "das", "effort", "zeedagen", "dagen", "inspanning"} & own)
    is_catch = bool(units) or mentions(measure, "catches", "weights")
    if is_rate or mentions(measure, "supplies", "not_weights") or (is_days and units):
        return Label()
    if is_days:
        return Label(role=Role.EFFORT)
    forms = forms_in(measure)
    return Label(
        role=Role.CATCH if is_catch else None,
        unit=units.pop() if len(units) == 1 else None,
        times=thousands_in(measure)[0],
        form=forms.pop() if len(forms) == 1 else None,
    )


def _measure_of(block: _Block, chosen: Chosen) -> str:
    """The words in the block's corner, titles or tab that say what its figures are. Those with a unit go first."""
    sheet = block.sheet
    titles = [line_of(sheet.rows[row]) for row in reversed(block.titles)]
    names = [*map(text_of, sheet.rows[block.header_row][: min(block.periods)]), *titles[:1], sheet.name, *titles[1:]]
    measures = [name for name in names if _label(name, chosen).role in (Role.CATCH, Role.EFFORT, Role.TRIPS)]
    if not measures:
        return next(filter(None, [*titles, sheet.name]), "")
    role = _label(measures[0], chosen).role
    return next((n for n in measures if _label(n, chosen).role is role and _label(n, chosen).unit), measures[0])


def _row_labels(block: _Block) -> Iterator[tuple[int, list[Period], list[str]]]:
    """Each row, with the periods and the words that stand before its figures."""
    lead = min(block.periods)
    above: list[Cell] = [""] * lead
    for row in block.rows:
        own = [block.sheet.cell(row, at) for at in range(lead)]
        first = next((at for at, cell in enumerate(own) if not is_blank(cell)), 0)
        above = [*above[:first], *own[first:]]  # an outer label is given once for its rows
        filled = [cell for cell in above if not is_blank(cell)]
        yield row, list(filter(None, map(_period, filled))), [text_of(cell) for cell in filled if not _period(cell)]


def _figures(block: _Block, chosen: Chosen, inquiry: Inquiry) -> Iterator[_Figure]:
    general, labels = _measure_of(block, chosen), list(_row_labels(block))
    by_row = any(_label(text, chosen).role is Role.EFFORT for _, _, texts in labels for text in texts)
    stated = cache(lambda: period_for(block.as_table, Section(block.titles), inquiry, monthly=False))
    for row, periods, texts in labels:
        measure = texts.pop() if by_row and texts else general
        rollover = last_month = 0
        for column, across in block.periods.items():
            month, years = astuple(first_of(across, *periods))
            if month and not years and not any(map(names_a_total, texts)):
                years = stated().years
            rollover += bool(across.month and month < last_month and not across.years)
            last_month = month or 0
            if not is_blank(block.sheet.cell(row, column)):
                yield _Figure(block, row, column, measure, _month_text(month, years, rollover), " ".join(texts))


def _month_text(month: int | None, years: tuple[int, ...], rollover: int) -> str:
    if not month:
        return ""
    if rollover >= len(years) or not FIRST_YEAR <= years[rollover] <= LAST_YEAR:
        return month_as_text(Month(2000, month)).split()[0]  # the row reader then says that its year is missing
    return str(Month(years[rollover], month))


def _of_one_measure(figures: list[_Figure], role: Role, inquiry: Inquiry) -> list[_Figure]:
    """Where two rows or blocks could each be the catch, or the days, of one month."""
    measures: dict[tuple[str, str], set[str]] = {}
    for figure in figures:
        measures.setdefault(figure.key, set()).add(figure.measure)
    rivals = sorted({name for (month, _), names in measures.items() if month and len(names) > 1 for name in names})
    if not rivals:
        return figures
    if role is Role.CATCH:
        message = tr("Which figures are the seabob landed?")
        readings = {name: tr("'{name}' is the seabob landed", name=name) for name in rivals}
    else:
        message = tr("Which figures are the days at sea?")
        readings = {name: tr("'{name}' is the days at sea", name=name) for name in rivals}
    problem = _problem(Code.AMBIGUOUS_COLUMN, message, figures[0])
    kept = inquiry.habit(f"{role} across", problem, readings, [figure.address for figure in figures])
    return [figure for figure in figures if figure.measure == kept or figure.measure not in rivals]


def _paired(catches: list[_Figure], others: list[_Figure], inquiry: Inquiry) -> dict[Address, _Figure]:
    waiting: dict[tuple[str, str], list[_Figure]] = {}
    for figure in others:
        waiting.setdefault(figure.key, []).append(figure)
    found = {}
    for catch in catches:
        if candidates := waiting.get(catch.key):
            same_sheet = (one for one in candidates if one.block.sheet is catch.block.sheet)
            found[catch.address] = partner = next(same_sheet, candidates[0])
            candidates.remove(partner)
    for figure in (figure for left in waiting.values() for figure in left):
        if figure.month and is_value(figure.cell) and figure.cell != 0 and not names_a_total(figure.subject):
            message = tr(
                "'{measure}' has a figure for {month}, but there is no catch to go with it.",
                measure=figure.measure,
                month=figure.month,
            )
            inquiry.warn(_problem(Code.MISSING_VALUE, message, figure))
    return found


def _check_row_totals(catches: list[_Figure], inquiry: Inquiry) -> None:
    rows: dict[tuple[int, int], list[_Figure]] = {}
    for figure in catches:
        rows.setdefault((id(figure.block), figure.row), []).append(figure)
    for own in rows.values():
        block, summed = own[0].block, sum(one.cell for one in own if isinstance(one.cell, int | float))
        for at, title in enumerate(block.sheet.rows[block.header_row]):
            stated = block.sheet.cell(own[0].row, at)
            if text_of(title).lower() in ("total", "totaal") and isinstance(stated, float) and abs(stated - summed) > 1:
                message = tr(
                    "The row's total is {stated}, but its figures add to {summed}, which is used.",
                    stated=amount(stated),
                    summed=amount(summed),
                )
                inquiry.warn(_problem(Code.TOTAL_DISAGREES, message, replace(own[0], column=at)))


def _table(catches: list[_Figure], partners: dict[Role, dict[Address, _Figure]], chosen: Chosen) -> Draft:
    first, by_row = catches[0], {figure.row: figure for figure in catches}
    block, ignored = first.block, Label(role=Role.IGNORE)
    columns = [Column(at, f"(column {at + 1})", ignored) for at in range(first.column)]
    columns.append(Column(first.column, first.measure, _label(first.measure, chosen)))
    table = Draft(block.sheet, Header(block.header_row, block.header_row, tuple(columns)), list(by_row), block.titles)
    table.recast = {row: [*[""] * first.column, figure.cell] for row, figure in by_row.items()}
    months = {row: figure.month for row, figure in by_row.items()}
    table.add_column(
        Later("Month"), Label(role=Role.MONTH), months, lambda _: (block.sheet.name, block.header_row, first.column)
    )
    if any(figure.subject for figure in catches):
        corner = line_of(block.sheet.rows[block.header_row][: min(block.periods)])
        role = label_of(corner).role if label_of(corner).role in (Role.VESSEL, Role.PROCESSOR, Role.SPECIES) else None
        subjects = {row: figure.subject for row, figure in by_row.items()}
        table.add_column(corner or Later("Row"), Label(role=role), subjects, lambda row: (block.sheet.name, row, 0))
    for role, paired in partners.items():
        own = {row: paired[figure.address] for row, figure in by_row.items() if figure.address in paired}
        name = next((figure.measure for figure in own.values()), str(role))
        addresses = {row: figure.address for row, figure in own.items()}
        table.add_column(name, Label(role=role), {row: figure.cell for row, figure in own.items()}, addresses.get)
    return table
