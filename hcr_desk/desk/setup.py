"""Starting a fishery from a preset, and changing its settings."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from hcr_desk.desk.settings_words import SECTIONS, entry_name
from hcr_desk.fishery.allocation import Allocation
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.parameters import ParameterSet
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Processor, Vessel
from hcr_desk.fishery.settings import ClosedSeason, Letterhead, LogEntry, Settings
from hcr_desk.ledger.store import Store
from hcr_desk.resources import template


@dataclass(frozen=True)
class Preset:
    title: str
    fishery: str
    flag_state: str
    parameters: ParameterSet


def presets() -> dict[str, Preset]:
    data = template("presets")
    found = {}
    for name, entry in data["presets"].items():
        values = {key: value for key, value in entry.items() if key not in ("title", "fishery", "flag_state")}
        parameters = ParameterSet(first_month=None, authority=data["authority"], **values)
        found[name] = Preset(entry["title"], entry["fishery"], entry["flag_state"], parameters)
    return found


def preset_cautions() -> list[str]:
    return list(template("presets")["cautions"])


def new_settings(
    preset_name: str, processors: Sequence[str], opening_index: float | None = None, **parameters: Any
) -> Settings:
    preset = presets().get(preset_name)
    if preset is None:
        raise Refusal(f"There is no preset '{preset_name}'. The presets are {listed(presets())}.")
    return Settings(
        letterhead=Letterhead(fishery=preset.fishery, flag_state=preset.flag_state),
        parameters=(replace(preset.parameters, **parameters),),
        processors=tuple(Processor(id=key, name=name.strip()) for key, name in enumerate(processors, 1)),
        opening_index=opening_index,
    )


def create_fishery(store: Store, settings: Settings) -> None:
    store.create(settings, f"{settings.letterhead.fishery}, with {listed(p.name for p in settings.processors)}")


def settings_of(store: Store) -> Settings:
    with store.reading() as ledger:
        return ledger.settings()


def change_settings(store: Store, before: Settings, after: Settings, undoes: int | None = None) -> None:
    """`before` is what the officer started from: another person's change since then is not overwritten."""
    names = [field.name for field in fields(Settings) if getattr(before, field.name) != getattr(after, field.name)]
    if not names:
        return
    with store.writing() as ledger:
        current = ledger.settings()
        if any(getattr(current, name) != getattr(before, name) for name in names):
            raise Refusal("These settings were changed elsewhere while you were editing. Discard and start again.")
        kept = {processor.id for processor in after.processors}
        for entry in ledger.imports():
            if entry.processor_id is not None and entry.processor_id not in kept and "processors" in names:
                name = current.processor_name(entry.processor_id)
                raise Refusal(f"{name} has returns on file, so it cannot be removed. Give it a last active day.")
        summary = "; ".join(_change(name, before, after) for name in names)
        ledger.record("settings", f"Event {undoes} was put back. {summary}" if undoes else summary)
        ledger.put_settings(replace(current, **{name: getattr(after, name) for name in names}))


def _change(name: str, before: Settings, after: Settings) -> str:
    old, new, title = getattr(before, name), getattr(after, name), str(SECTIONS[name])
    if name == "opening_index":
        return f"{title} from {old or 'none'} to {new or 'none'}"
    if isinstance(new, Allocation):
        shares = listed((f"{share.holder} {share.weight:g}" for share in new.shares), most=200)
        return f"{title}: by {new.method}, to each {new.level}" + (f"; shares {shares}" if shares else "")
    if not isinstance(old, tuple):
        return f"{title} changed"
    gone, came = (
        [_described(entry, settings) for entry in one if entry not in other]
        for one, other, settings in ((old, new, before), (new, old, after))
    )
    verbs = (
        ("added", [text for text in came if text not in gone]),
        ("changed", [text for text in came if text in gone]),
        ("removed", [text for text in gone if text not in came]),
    )
    return f"{title}: " + (", ".join(f"{verb} {listed(texts)}" for verb, texts in verbs if texts) or "reordered")


def _described(entry: Any, settings: Settings) -> str:
    if isinstance(entry, ParameterSet):
        rule = f"f_max {entry.f_max_days:g}, trigger {entry.index_trigger:g}, cut-off {entry.index_limit:g}"
        return f"from {entry.first_month or 'the start'} ({rule}; {entry.authority})"
    if isinstance(entry, ClosedSeason):
        return f"{entry.first_day} to {entry.last_day}"
    return entry.text if isinstance(entry, LogEntry) else entry_name(entry, settings)


def next_processor_id(store: Store) -> int:
    """Never one that was used before, since waivers and habits refer to it."""
    with store.reading() as ledger:
        return max(ledger.processor_ids()) + 1


def with_tie(settings: Settings, processor_name: str, company: str) -> Settings:
    """Ties a processor to a known company, or with '', to none."""
    tied = settings.processor(processor_name)
    known = {name_key(name): name for name in settings.companies()}
    if company and name_key(company) not in known:
        raise Refusal(f"There is no company '{company}'. The companies are: {listed(known.values(), 20) or 'none'}.")
    changed = replace(tied, company=known[name_key(company)] if company else "")
    return replace(settings, processors=tuple(changed if one is tied else one for one in settings.processors))


def suggested_companies(settings: Settings) -> list[str]:
    """Those already named, and the processors, which often own vessels."""
    names = [*(processor.name for processor in settings.processors), *settings.companies()]
    spellings = {name_key(name): name for name in names}
    return [spellings[key] for key in sorted(spellings)]


def add_vessel(store: Store, vessel: Vessel) -> None:
    before = settings_of(store)
    change_settings(store, before, replace(before, vessels=(*before.vessels, vessel)))


def add_spelling(store: Store, name: str, spelling: str) -> None:
    before = settings_of(store)
    vessels = (replace(v, spellings=(*v.spellings, spelling)) if v.name == name else v for v in before.vessels)
    change_settings(store, before, replace(before, vessels=tuple(vessels)))


def vessels_from_lines(text: str) -> tuple[Vessel, ...]:
    """Lines of name, company and licence, as pasted from a spreadsheet or typed with semicolons."""
    vessels = []
    for number, line in enumerate(text.splitlines(), 1):
        cells = [cell.strip() for cell in line.rstrip().split("\t" if "\t" in line else ";")]
        if len(cells) > 3 or (any(cells) and not cells[0]):
            raise Refusal(f"Line {number}: give a name, then at most a company and a licence.")
        if any(cells):
            name, company, licence = (*cells, "", "")[:3]
            vessels.append(Vessel(name=name, company=company, licence=licence))
    return tuple(vessels)


def unregistered_vessels(store: Store) -> list[tuple[str, str]]:
    """Each one's name, and a likely company: that of its processor, if it lands at only one."""
    with store.reading() as ledger:
        settings, entries = ledger.settings(), ledger.entries()
        names = ledger.vessel_names(entries)
        plants: dict[str, set[str]] = {}
        for processor in settings.processors:
            for name in ledger.vessel_names(entry for entry in entries if entry.processor_id == processor.id):
                plants.setdefault(name_key(name), set()).add(settings.company_of(processor) or processor.name)
    known = {key for vessel in settings.vessels for key in vessel.keys}
    likely = {key: min(companies) for key, companies in plants.items() if len(companies) == 1}
    return [(name, likely.get(name_key(name), "")) for name in names if name_key(name) not in known]


def has_trips(store: Store, vessel_name: str) -> bool:
    with store.reading() as ledger:
        return name_key(vessel_name) in map(name_key, ledger.vessel_names(ledger.entries()))
