"""Whose a file looks like, by the headers and vessels of each processor's earlier files and by the register."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.register import Processor
from hcr_desk.fishery.settings import Settings
from hcr_desk.ledger.records import Import
from hcr_desk.ledger.store import Store
from hcr_desk.returns.model import header_key
from hcr_desk.returns.reading import Reading
from hcr_desk.sheets.grid import Cell, Sheet, text_of

_HEADER_ROWS, _VESSEL_ROWS, _COLUMNS = 60, 2000, 60  # how much of each sheet is looked at
_RECENT_MONTHS = 12
_MOST, _FEW = 2 / 3, 1 / 3  # shares of the file's vessels


@dataclass(frozen=True)
class Past:
    """What is known of one sender's files."""

    processor: Processor | None  # None for the whole fleet
    layouts: frozenset[frozenset[str]]  # the words of each header row
    vessels: frozenset[str]  # keys: those that it has landed, and its company's
    is_active: bool


@dataclass(frozen=True)
class Likeness:
    """How one file compares with one sender's past."""

    past: Past
    has_layout: bool
    own_vessels: int
    all_vessels: int  # in the file

    @property
    def share(self) -> float:
        return self.own_vessels / self.all_vessels if self.all_vessels else 0

    @property
    def has_most_vessels(self) -> bool:
        return self.own_vessels >= 2 and self.share >= _MOST

    @property
    def has_few_vessels(self) -> bool:
        return self.share <= _FEW


def headers_of(reading: Reading) -> tuple[tuple[str, ...], ...]:
    """What is stored with an import, for its processor's next file to be known by."""
    tables = (table for table in reading.tables if not table.lacks and table.header.width)
    rows = (_words(table.sheet.rows[table.header.last_row]) for table in tables)
    return tuple(sorted({tuple(sorted(words)) for words in rows if len(words) > 1}))


def _words(row: Sequence[Cell]) -> frozenset[str]:
    return frozenset(header_key(cell) for cell in row[:_COLUMNS] if isinstance(cell, str)) - {""}


def pasts_in(store: Store) -> list[Past]:
    with store.reading() as ledger:
        settings, entries = ledger.settings(), ledger.entries()
        files = [one for one in ledger.imports() if one.sha256 and one.standing_entries and not one.how.typed_from]
        aliases, last_month = settings.vessel_aliases(), Month.of(store.today) - 1
        pasts = [Past(None, _layouts(one for one in files if one.processor_id is None), frozenset(), is_active=False)]
        for processor in settings.processors:
            own = [entry for entry in entries if entry.processor_id == processor.id and entry.catch_kg]
            start = max((entry.month for entry in own), default=last_month) - _RECENT_MONTHS
            company = name_key(settings.company_of(processor))
            names = ledger.vessel_names(entry for entry in own if entry.month > start)
            names += [vessel.name for vessel in settings.vessels if company and name_key(vessel.company) == company]
            layouts = _layouts([one for one in files if one.processor_id == processor.id][-_RECENT_MONTHS:])
            vessels = frozenset(aliases.get(key, key) for key in map(name_key, names))
            pasts.append(Past(processor, layouts, vessels, processor.is_active(last_month)))
    return pasts


def _layouts(files: Iterable[Import]) -> frozenset[frozenset[str]]:
    found: set[frozenset[str]] = set()
    for how in (one.how for one in files):
        # An earlier version kept only the headers that its remembered answers rest on.
        remembered = how.layout.beside_catch if how.layout else None
        found.update(map(frozenset, how.headers or ([remembered] if remembered else [])))
    return frozenset(found)


def likenesses(sheets: Sequence[Sheet], settings: Settings, pasts: Sequence[Past]) -> list[Likeness]:
    if not pasts:
        return []
    rows = {_words(row) for sheet in sheets for row in sheet.rows[:_HEADER_ROWS]}
    known = {name_key(vessel.name) for vessel in settings.vessels}.union(*(past.vessels for past in pasts))
    vessels = set[str]().union(*(_vessels_on(sheet, known, settings) for sheet in sheets))
    return [Likeness(past, bool(past.layouts & rows), len(past.vessels & vessels), len(vessels)) for past in pasts]


def _vessels_on(sheet: Sheet, known: set[str], settings: Settings) -> set[str]:
    """The known vessels, and the strangers that stand in one column with them."""
    aliases = settings.vessel_aliases()

    def key_of(cell: Cell) -> str:
        key = name_key(text_of(cell))
        return aliases.get(key, key)

    rows = [row[:_COLUMNS] for row in sheet.rows[:_VESSEL_ROWS]]
    texts = {(at, cell) for row in rows for at, cell in enumerate(row) if isinstance(cell, str)}
    # A vessel that is called by a number could be any figure.
    found = {(at, key) for at, cell in texts if (key := key_of(cell)) in known and not key.isdigit()}
    vessels = {key for _, key in found} | ({key_of(sheet.name)} & known)
    for at, _ in Counter(at for at, _ in sorted(found)).most_common(1):
        vessels.update(key_of(row[at]) for row in rows if at < len(row) and _has_figures(row))
    return vessels - {""}


def _has_figures(row: Sequence[Cell]) -> bool:
    """As a trip has, and a title, a header or a total mostly has not."""
    return sum(text_of(cell)[:1].isdigit() for cell in row) >= 2


def recognised(found: Sequence[Likeness]) -> Likeness | None:
    """The one processor that the file is like, where no other could well have sent it."""
    fitting = [one for one in found if one.past.processor and _fits(one, [o for o in found if o is not one])]
    return fitting[0] if len(fitting) == 1 else None


def _fits(one: Likeness, others: Sequence[Likeness]) -> bool:
    is_mixed = any(other.own_vessels for other in others)
    if not one.past.layouts:  # a first file, of which only the register can speak
        return one.own_vessels >= 3 and one.share == 1 and not is_mixed
    return one.has_layout and _has_no_rival(one, others, is_mixed=is_mixed)


def _has_no_rival(one: Likeness, others: Sequence[Likeness], *, is_mixed: bool) -> bool:
    unseen = [other for other in others if other.past.is_active and not other.past.layouts]  # they may use any layout
    rivals = unseen + [other for other in others if other.has_layout]
    if not one.all_vessels:  # monthly totals; a file of strangers' trips is not known by its layout alone
        return not (one.past.vessels or rivals)
    if is_mixed and any(other.past.processor is None for other in rivals):
        return False  # it may be the whole fleet's
    return one.has_most_vessels and all(other.has_few_vessels for other in rivals) and (one.share == 1 or not unseen)
