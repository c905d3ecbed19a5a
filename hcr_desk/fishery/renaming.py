"""Tells a new name from a new owner, so that a holder's days follow it through a change of the register."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta

from hcr_desk.fishery.acts import Act, Notice
from hcr_desk.fishery.allocation import Level, Method
from hcr_desk.fishery.holders import Enrolled, Holder, Name, Roll, key_of
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.settings import Settings

Move = tuple[Name, Name]  # whose something was, and whose it becomes


def _names_on(vessel: Vessel, day: date) -> tuple[Name, Name]:
    """The vessel's holder at each level."""
    company, licence = vessel.owner_on(day)
    return (company, ""), (company, licence or vessel.name)


def _first_days(vessel: Vessel) -> list[date]:
    """The day on which each of its owners began, oldest first."""
    return [date.min, *(owner.last_day + timedelta(1) for owner in vessel.former_owners)]


def _same_vessels(before: Settings, after: Settings) -> Iterator[tuple[Vessel, Vessel]]:
    """Each vessel as it was and as it becomes, known by a name or else by its place in the list."""
    old_keys = {key for vessel in before.vessels for key in vessel.keys}
    new = {key: vessel for vessel in after.vessels for key in vessel.keys}
    for at, old in enumerate(before.vessels):
        if found := next((new[key] for key in sorted(old.keys) if key in new), None):
            yield old, found
        elif len(before.vessels) == len(after.vessels) and old_keys.isdisjoint(after.vessels[at].keys):
            yield old, after.vessels[at]


def _vessel_moves(before: Settings, after: Settings, owners: slice) -> Iterator[Move]:
    """A sale leaves the seller's first day with the seller. Only a correction changes whose that day was."""
    for old, new in _same_vessels(before, after):
        for day in _first_days(old)[owners]:
            yield from zip(_names_on(old, day), _names_on(new, day), strict=True)


def _share_moves(before: Settings, after: Settings) -> Iterator[Move]:
    """A company's one share, edited in place to a name that nobody had."""
    old, new = before.allocation, after.allocation
    if not old.level is new.level is Level.COMPANY or len(old.shares) != len(new.shares):
        return
    taken = {*map(name_key, before.companies()), *(key for one in before.processors for key in one.keys)}
    edited = [(was, now) for was, now in zip(old.shares, new.shares, strict=True) if was != now]
    if len(edited) == 1 and name_key(edited[0][1].holder) not in taken:
        yield (edited[0][0].holder, ""), (edited[0][1].holder, "")


def _tie_moves(before: Settings, after: Settings) -> Iterator[Move]:
    """A processor's company, where that company is gone."""
    new, kept = {one.id: one for one in after.processors}, set(map(name_key, after.companies()))
    for old in before.processors:
        if old.id in new and name_key(company := before.company_of(old)) not in kept:
            yield (company, ""), (after.company_of(new[old.id]), "")


def renames(before: Settings, after: Settings) -> dict[Name, Name]:
    """From the key of each holder that has another name in `after`, to that name.

    A holder is renamed when all its vessels are corrected to one name. One with no vessels is judged by those that
    it once had, or else by its share or its processors.
    """
    became: dict[Name, dict[Name, Name]] = {}
    present, former = (_vessel_moves(before, after, owners) for owners in (slice(-1, None), slice(-1)))
    for moves in (present, former, _share_moves(before, after), _tie_moves(before, after)):
        judged = set(became)
        for was, now in moves:
            if was[0] and key_of(was) not in judged:
                became.setdefault(key_of(was), {})[key_of(now)] = now
    found = {key: now for key, names in became.items() if len(names) == 1 for now in names.values() if now[0]}
    changed = {key: now for key, now in found.items() if key != key_of(now)}
    return {
        key: now for key, now in changed.items() if key_of(now) in changed or not _both_hold_shares(after, key, now)
    }


def _both_hold_shares(settings: Settings, one: Name, other: Name) -> bool:
    """Two names with a set share each are two holders, whichever vessels they have."""
    allocation = settings.allocation
    if allocation.method is not Method.SHARES or bool(one[1]) != (allocation.level is Level.LICENCE):
        return False
    names = {name_key(name[1] or name[0]) for name in (one, other)}
    return len(names & {name_key(share.holder) for share in allocation.shares}) == 2


def followed_through(before: Settings, after: Settings) -> Settings:
    """`after`, with each new name put wherever the old one still stands: former owners, shares, ties and contacts."""
    found = renames(before, after)
    companies = {key[0]: now[0] for key, now in found.items() if not key[1]}
    licences = {key[1]: now[1] for key, now in found.items() if key[1]}
    holders = licences if after.allocation.level is Level.LICENCE else companies

    def renamed(name: str, names: Mapping[str, str] = companies) -> str:
        return names.get(name_key(name), name)

    def is_unedited(name: str) -> bool:
        return after.allocation.shares == before.allocation.shares or name_key(name) not in map(
            name_key, holders.values()
        )

    unedited = {owner for vessel in before.vessels for owner in vessel.former_owners}
    vessels = tuple(
        replace(
            vessel,
            former_owners=tuple(
                replace(owner, company=renamed(owner.company)) if owner in unedited else owner
                for owner in vessel.former_owners
            ),
        )
        for vessel in after.vessels
    )
    shares = tuple(
        replace(share, holder=renamed(share.holder, holders)) if is_unedited(share.holder) else share
        for share in after.allocation.shares
    )
    contacts = {name_key(renamed(one.company)) or one.processor_id: one for one in after.contacts}
    after = replace(
        after,
        vessels=vessels,
        allocation=replace(after.allocation, shares=shares),
        contacts=tuple(replace(one, company=renamed(one.company)) for one in contacts.values()),
    )
    return _with_ties_kept(before, after, companies)


def _with_ties_kept(before: Settings, after: Settings, companies: Mapping[str, str]) -> Settings:
    """A processor stays with its company when either is renamed, also where only the name had joined them."""
    old, processors = {one.id: one for one in before.processors}, []
    for processor in after.processors:
        was = old.get(processor.id)
        company = before.company_of(was) if was and was.company == processor.company else ""
        is_parted = name_key(company) in companies or (was and was.keys != processor.keys)
        company = companies.get(name_key(company), company)
        is_lost = company and is_parted and name_key(after.company_of(processor)) != name_key(company)
        processors.append(replace(processor, company=company) if is_lost else processor)
    return replace(after, processors=tuple(processors))


def roll_after(roll: Roll, before: Settings, after: Settings) -> Roll:
    """The roll once the settings have changed. A holder that takes another's name becomes part of that one."""
    found = {key: now for key, now in renames(before, after).items() if key in roll.by_key}
    entries = dict(roll.entries)
    standing = {key: entry.id for key, entry in roll.by_key.items() if key not in found}
    for key, now in found.items():
        entry = roll.by_key[key]
        owner = standing.setdefault(key_of(now), entry.id)
        entries[entry.id] = replace(entry, name=now) if owner == entry.id else replace(entry, same_as=owner)
    return _with_all_of(_parted_again(Roll(entries), before, after), after)


def _parted_again(roll: Roll, before: Settings, after: Settings) -> Roll:
    """A name that was taken for another's stands alone again once it gets a vessel back from that other."""
    merged = {key_of(entry.name): entry for entry in roll.entries.values() if entry.same_as}
    entries = dict(roll.entries)
    for old, new in _same_vessels(before, after):
        for was, now in zip(_names_on(old, date.max), _names_on(new, date.max), strict=True):
            entry = merged.get(key_of(now))
            if entry and key_of(now) not in roll.by_key and roll.now(Holder(entry.id, *now)) == roll.called(*was):
                entries[entry.id] = replace(entry, same_as="")
    return Roll(entries)


def _with_all_of(roll: Roll, settings: Settings) -> Roll:
    """Enrols each newcomer, and takes up each new spelling."""
    names = [(company, "") for company in settings.companies()]
    names += [_names_on(vessel, day)[1] for vessel in settings.vessels for day in _first_days(vessel)]
    holders = ((roll.called(*name).id, name) for name in names if name[0])
    return Roll({**roll.entries, **{key: Enrolled(key, name) for key, name in holders}})


def with_strangers(roll: Roll, settings: Settings, dropped: Iterable[Act]) -> Roll:
    """After a restore, a dropped notice may name a holder that the older register lacks. Its vessels say who it is."""
    vessels = {key: vessel for vessel in settings.vessels for key in vessel.keys}
    entries = dict(roll.entries)
    for portion in (portion for act in dropped if isinstance(act, Notice) for portion in act.figures.portions):
        known = (vessels[key] for key in map(name_key, portion.vessels) if key in vessels)
        owners = {roll.called(*_names_on(vessel, date.max)[bool(portion.licence)]).id for vessel in known}
        if portion.holder_id not in entries and len(owners) == 1 and owners <= roll.entries.keys():
            entries[portion.holder_id] = Enrolled(portion.holder_id, (portion.company, portion.licence), min(owners))
    return Roll(entries)
