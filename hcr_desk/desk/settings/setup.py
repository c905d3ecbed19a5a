"""Starting a fishery from a preset, and changing its settings."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from assessment_core.language import Later, figure, tr
from hcr_desk.desk.settings.words import SECTIONS, entry_name
from hcr_desk.fishery.allocation import Allocation, Level, Method
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.parameters import ParameterSet
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Processor, Vessel
from hcr_desk.fishery.settings import ClosedSeason, Letterhead, LogEntry, Settings
from hcr_desk.ledger.store import Store
from hcr_desk.resources import template

_METHODS = {Method.NONE: Later("by none"), Method.VESSELS: Later("by vessels"), Method.SHARES: Later("by shares")}
_LEVELS = {Level.COMPANY: Later("to each company"), Level.LICENCE: Later("to each licence")}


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
        found[name] = Preset(tr(entry["title"]), tr(entry["fishery"]), entry["flag_state"], parameters)
    return found


def preset_cautions() -> list[str]:
    return [tr(caution) for caution in template("presets")["cautions"]]


def new_settings(
    preset_name: str, processors: Sequence[str], opening_index: float | None = None, **parameters: Any
) -> Settings:
    preset = presets().get(preset_name)
    if preset is None:
        raise Refusal(
            tr("There is no preset '{name}'. The presets are {names}.", name=preset_name, names=listed(presets()))
        )
    return Settings(
        letterhead=Letterhead(fishery=preset.fishery, flag_state=preset.flag_state),
        parameters=(replace(preset.parameters, **parameters),),
        processors=tuple(Processor(id=key, name=name.strip()) for key, name in enumerate(processors, 1)),
        opening_index=opening_index,
    )


def create_fishery(store: Store, settings: Settings) -> None:
    names = listed(processor.name for processor in settings.processors)
    store.create(settings, tr("{fishery}, with {processors}", fishery=settings.letterhead.fishery, processors=names))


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
            raise Refusal(tr("These settings were changed elsewhere while you were editing. Discard and start again."))
        kept = {processor.id for processor in after.processors}
        for entry in ledger.imports():
            if entry.processor_id is not None and entry.processor_id not in kept and "processors" in names:
                raise Refusal(
                    tr(
                        "{processor} has returns on file, so it cannot be removed. Give it a last active day.",
                        processor=current.processor_name(entry.processor_id),
                    )
                )
        summary = "; ".join(_change(name, before, after) for name in names)
        if undoes:
            summary = tr("Event {event} was put back. {summary}", event=undoes, summary=summary)
        ledger.record("settings", summary)
        ledger.put_settings(replace(current, **{name: getattr(after, name) for name in names}))


def _change(name: str, before: Settings, after: Settings) -> str:
    old, new, title = getattr(before, name), getattr(after, name), str(SECTIONS[name])
    if name in ("opening_index", "utc_offset_hours"):
        return tr(
            "{setting} from {old} to {new}",
            setting=title,
            old=tr("none") if old is None else old,
            new=tr("none") if new is None else new,
        )
    if isinstance(new, Allocation):
        shares = listed((f"{share.holder} {figure(share.weight, 'g')}" for share in new.shares), most=200)
        how = f"{title}: {_METHODS[new.method]}, {_LEVELS[new.level]}"
        return tr("{allocation}; shares {shares}", allocation=how, shares=shares) if shares else how
    if not isinstance(old, tuple):
        return tr("{setting} changed", setting=title)
    gone, came = (
        [_described(entry, settings) for entry in one if entry not in other]
        for one, other, settings in ((old, new, before), (new, old, after))
    )
    verbs = (
        (Later("added {entries}"), [text for text in came if text not in gone]),
        (Later("changed {entries}"), [text for text in came if text in gone]),
        (Later("removed {entries}"), [text for text in gone if text not in came]),
    )
    changes = ", ".join(tr(verb, entries=listed(texts)) for verb, texts in verbs if texts)
    return f"{title}: {changes or tr('reordered')}"


def _described(entry: Any, settings: Settings) -> str:
    if isinstance(entry, ParameterSet):
        rule = tr(
            "f_max {days:g}, trigger {trigger:g}, cut-off {cut_off:g}",
            days=entry.f_max_days,
            trigger=entry.index_trigger,
            cut_off=entry.index_limit,
        )
        return tr(
            "from {month} ({rule}; {authority})",
            month=entry.first_month or tr("the start"),
            rule=rule,
            authority=entry.authority,
        )
    if isinstance(entry, ClosedSeason):
        return tr("{first} to {last}", first=entry.first_day, last=entry.last_day)
    return entry.text if isinstance(entry, LogEntry) else entry_name(entry, settings)


def next_processor_id(store: Store) -> int:
    """Never one that was used before, since waivers and habits refer to it."""
    with store.reading() as ledger:
        return max(ledger.processor_ids()) + 1


def with_tie(settings: Settings, processor_name: str, company: str) -> Settings:
    """Ties a processor to a known company, or with '', to none."""
    tied = settings.processor(processor_name)
    changed = replace(tied, company=settings.company(company) if company else "")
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
            raise Refusal(tr("Line {number}: give a name, then at most a company and a licence.", number=number))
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
