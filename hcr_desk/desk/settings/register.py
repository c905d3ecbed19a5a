"""Takes a register of vessels into the settings, without moving days that are already fished."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

from assessment_core.language import Later, tr
from hcr_desk.desk.settings.doubts import merged_companies
from hcr_desk.desk.settings.register_file import RegisterRow, read_register
from hcr_desk.desk.uploads import load
from hcr_desk.fishery.acts import Notice
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import counted, listed, name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.settings import Settings
from hcr_desk.ledger.store import Store
from hcr_desk.sheets.problems import Code, Problem

_DETAILS = {
    "company": Later("company"),
    "licence": Later("licence"),
    "call_sign": Later("call sign"),
    "mmsi": Later("MMSI"),
    "active_from": Later("active from"),
    "active_to": Later("active to"),
}


@dataclass(frozen=True)
class Merged:
    """What taking a register would do. Nothing is stored."""

    before: Settings
    after: Settings
    changes: list[str]
    warnings: list[str]


def merge_register(store: Store, path: Path, *, sold_on: date | None = None, correct: bool = False) -> Merged:
    """A new company for a known vessel is a sale: on its row's first active day, else on `sold_on`, else today."""
    upload = load(path)
    rows, problems = read_register(upload.sheets) if upload.sheets else ([], [])
    with store.reading() as ledger:
        before = ledger.settings()
        on_record = {name_key(name) for name in ledger.vessel_names(ledger.entries())}
        on_record |= {
            name_key(name) for n in ledger.acts().all_of(Notice) for p in n.figures.portions for name in p.vessels
        }
    known = {key: vessel for vessel in before.vessels for key in vessel.keys}
    groups = _by_vessel(rows, before)
    problems = [*upload.problems, *problems, *(fault for group in groups.values() for fault in _clashes(group))]
    if faults := [problem.sentence(upload.name) for problem in problems if problem.blocks]:
        raise Refusal("\n".join([*faults, tr("Nothing was changed.")]))
    vessels = {name_key(vessel.name): vessel for vessel in before.vessels}
    for key, group in groups.items():
        old = known.get(key)
        # Until it has fished or been given days, a vessel has no past to keep.
        keeps_past = old is not None and not correct and bool(old.keys & on_record or sold_on)
        vessels[key] = _merged(old, group, (sold_on or store.today) if keeps_past else None, correct=correct)
    warnings = [problem.sentence(upload.name) for problem in problems]
    if absent := [vessel.name for vessel in before.vessels if name_key(vessel.name) not in groups]:
        warnings.append(tr("Not in this file, and kept as they are: {vessels}.", vessels=listed(absent)))
    after = replace(before, vessels=tuple(vessels.values()))
    # Saving points out the spellings that are kept. These are dropped, and could hide a sale.
    kept = after.company_spellings()
    warnings += merged_companies([*kept, *(row.vessel.company for row in rows)], kept)
    return Merged(before, after, _changes(known, vessels), warnings)


def _by_vessel(rows: Sequence[RegisterRow], settings: Settings) -> dict[str, list[RegisterRow]]:
    """Each vessel's rows, its earliest owner first."""
    aliases = settings.vessel_aliases()
    groups: dict[str, list[RegisterRow]] = {}
    for row in rows:
        key = name_key(row.vessel.name)
        group = groups.setdefault(aliases.get(key, key), [])
        if all(other.vessel != row.vessel for other in group):
            group.append(row)
    for group in groups.values():
        group.sort(key=lambda row: (row.vessel.active_from or date.min, row.vessel.active_to or date.max))
    return groups


def _handover(earlier: Vessel, later: Vessel) -> date | None:
    """The later owner's first day, if the two rows settle it."""
    if later.active_from is None:
        return earlier.active_to and earlier.active_to + timedelta(1)
    return later.active_from if (earlier.active_to or earlier.active_from or date.min) < later.active_from else None


def _clashes(group: Sequence[RegisterRow]) -> list[Problem]:
    return [
        Problem(
            Code.DUPLICATE_ROW,
            tr(
                "{vessel} is also in row {row}. Keep one, or give each owner its own active dates.",
                vessel=later.vessel.name,
                row=earlier.row,
            ),
            later.sheet,
            later.row,
        )
        for earlier, later in pairwise(group)
        if _handover(earlier.vessel, later.vessel) is None
    ]


def _merged(old: Vessel | None, group: Sequence[RegisterRow], sold_on: date | None, *, correct: bool) -> Vessel:
    first, last = group[0].vessel, group[-1].vessel
    was = old or last
    vessel = replace(old or first, call_sign=last.call_sign or was.call_sign, mmsi=last.mmsi or was.mmsi)
    began = first.active_from
    if old is None or not old.company or (correct and len(group) > 1):
        vessel = replace(vessel, company=first.company, licence=first.licence or vessel.licence, former_owners=())
    else:
        day = began or first.active_to or date.max
        company, licence = old.owner_on(day)
        owner = first.company, first.licence or licence
        if name_key(company) != name_key(first.company) or (licence and name_key(licence) != name_key(owner[1])):
            # A first active day that is the vessel's own says nothing of when it changed hands.
            dated = began if began and began > (old.active_from or date.min) and not correct else sold_on
            vessel = vessel.sold(*owner, dated) if dated else replace(vessel, company=owner[0], licence=owner[1])
        elif not old.licence and name_key(old.company) == name_key(first.company):
            vessel = replace(vessel, licence=first.licence)
    for earlier, later in pairwise(row.vessel for row in group):
        vessel = vessel.sold(later.company, later.licence, _handover(earlier, later) or date.max)
    # The first day of a buyer is not the first day of the vessel.
    bought = began is not None and any(owner.last_day < began for owner in vessel.former_owners)
    return replace(
        vessel,
        active_from=vessel.active_from if bought or began is None else began,
        active_to=last.active_to if "active_to" in group[-1].fields else vessel.active_to,
    )


def _changes(known: dict[str, Vessel], vessels: dict[str, Vessel]) -> list[str]:
    added = [vessel.name for key, vessel in vessels.items() if key not in known]
    found = []
    if added:
        found.append(tr("{vessels} added: {names}.", vessels=counted(len(added), "vessel"), names=listed(added)))
    for key, new in vessels.items():
        if (old := known.get(key)) is None or old == new:
            continue
        if new.former_owners and new.former_owners != old.former_owners:
            seller = new.former_owners[-1]
            is_own = name_key(seller.company) == name_key(new.company)  # only its licence is another
            found.append(
                tr(
                    "{vessel} passes from {seller} to {buyer} after {day}. "
                    "Trips that landed by then stay the seller's.",
                    vessel=new.name,
                    seller=(seller.licence or new.name) if is_own else seller.company,
                    buyer=(new.licence or new.name) if is_own else new.company,
                    day=day_name(seller.last_day),
                )
            )
        else:
            moved = [(title, getattr(old, name), getattr(new, name)) for name, title in _DETAILS.items()]
            unset = tr("not set")
            parts = [
                tr("{what} was {before}, now {after}", what=title, before=was or unset, after=now or unset)
                for title, was, now in moved
                if was != now
            ]
            found.append(f"{new.name}: {'; '.join(parts) or tr('its former owners are corrected')}.")
    return found
