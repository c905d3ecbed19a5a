"""The name of every setting, and its value in words."""

from dataclasses import fields, is_dataclass
from datetime import date
from enum import Enum
from typing import Any

from assessment_core.language import Later, figure, tr
from hcr_desk.desk.settings.address_book import name_of
from hcr_desk.fishery.allocation import Level, Method, Share
from hcr_desk.fishery.contacts import Contact
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.parameters import Adoption, ParameterSet
from hcr_desk.fishery.register import FormerOwner
from hcr_desk.fishery.settings import LANGUAGE_NAMES, ClosedSeason, LegalText, LogEntry, LogKind, Settings
from hcr_desk.ledger.writer import sha256_of

SECTIONS = {
    "letterhead": Later("Letterhead"),
    "parameters": Later("Rule"),
    "processors": Later("Processors"),
    "vessels": Later("Vessels"),
    "closed_seasons": Later("Closed seasons"),
    "log": Later("Log"),
    "allocation": Later("Allocation"),
    "opening_index": Later("Opening index"),
    "calendar": Later("Deadlines"),
    "contacts": Later("Contacts"),
    "formalities": Later("Notices"),
    "ports": Later("Ports"),
    "beacons": Later("Names in position files"),
    "utc_offset_hours": Later("Hours from UTC"),
}
TITLES = {
    "fishery": Later("Fishery"),
    "ministry": Later("Ministry"),
    "address": Later("Address"),
    "signatory": Later("Signatory"),
    "signatory_title": Later("Signatory's title"),
    "language": Later("Language"),
    "paper": Later("Paper"),
    "logo_png": Later("Logo"),
    "simulated": Later("Simulated"),
    "flag_state": Later("Flag state"),
    "first_month": Later("First month"),
    "authority": Later("Authority"),
    "f_max_days": Later("Most days a month"),
    "f_min_days": Later("Fewest days a month"),
    "index_trigger": Later("Trigger"),
    "index_limit": Later("Cut-off"),
    "index_target": Later("Target"),
    "ma": Later("Weight of the newest month"),
    "recovery_percent": Later("Recovery %"),
    "effort_factor": Later("Effort constant"),
    "run": Later("Assessment run"),
    "adoption": Later("Adoption"),
    "name": Later("Name"),
    "spellings": Later("Other spellings"),
    "active_from": Later("Active from"),
    "active_to": Later("Active to"),
    "company": Later("Company"),
    "licence": Later("Licence"),
    "call_sign": Later("Call sign"),
    "former_owners": Later("Former owners"),
    "first_day": Later("First day"),
    "last_day": Later("Last day"),
    "declared_on": Later("Announced on"),
    "day": Later("Date"),
    "kind": Later("Kind"),
    "text": Later("What"),
    "method": Later("Method"),
    "level": Later("Shared among"),
    "shares": Later("Shares"),
    "holder": Later("Holder"),
    "weight": Later("Share"),
    "returns_due_day": Later("Returns are due on day"),
    "issue_by_day": Later("Notices are issued by day"),
    "processor_id": Later("Processor"),
    "emails": Later("Mail addresses"),
    "texts": Later("Legal wording"),
    "basis": Later("Legal basis"),
    "penalties": Later("Penalties and appeal"),
    "contact": Later("Contact"),
    "needs_approver": Later("An approver is required"),
    "in_both_languages": Later("In both languages"),
    "mmsi": Later("MMSI"),
    "latitude": Later("Latitude"),
    "longitude": Later("Longitude"),
    "radius_km": Later("Radius, km"),
    "outline": Later("Corners"),
    "is_preset": Later("To be confirmed"),
    "vessel": Later("Vessel"),
}
CHOICES: dict[Enum, Later] = {
    Method.NONE: Later("Not allocated"),
    Method.VESSELS: Later("By number of active vessels"),
    Method.SHARES: Later("By set shares"),
    Level.COMPANY: Later("Companies"),
    Level.LICENCE: Later("Licences"),
    LogKind.GEAR: Later("Gear change"),
    LogKind.MANAGEMENT: Later("Management action"),
}


def is_one_value(value: Any) -> bool:
    return not is_dataclass(value) or isinstance(value, Month | Adoption)


def entry_name(entry: Any, settings: Settings) -> str:
    """What tells an entry from the others in its list."""
    match entry:
        case ParameterSet():
            return tr("from {month}", month=entry.first_month.name) if entry.first_month else tr("from the start")
        case ClosedSeason():
            return day_name(entry.first_day)
        case LogEntry():
            return day_name(entry.day)
        case Contact():
            return name_of(entry, settings)
        case LegalText():
            return LANGUAGE_NAMES[entry.language]
        case Share():
            return entry.holder
        case FormerOwner():
            return entry.company
    return str(entry.name)


def words_for(name: str, value: Any, settings: Settings) -> str:
    match value:
        case None | "" | b"" | ():
            return "–"
        case bool():
            return tr("Yes") if value else tr("No")
        case int() if name == "processor_id":
            return settings.processor_name(value)
        case int() | float():
            return figure(value, ",.10g")
        case bytes():
            return tr("Picture {mark}", mark=sha256_of(value)[:6])
        case Enum():
            return str(CHOICES.get(value) or LANGUAGE_NAMES.get(value) or value)  # type: ignore[call-overload]
        case date():
            return day_name(value)
        case Month():
            return value.name
        case Adoption():
            return tr("Checks overridden: {reason}", reason=value.override) if value.override else tr("No override")
        case tuple() if name == "outline":
            return "; ".join(f"{figure(latitude, '.4f')} {figure(longitude, '.4f')}" for latitude, longitude in value)
        case tuple():
            return "; ".join(words_for(name, one, settings) for one in value)
        case str():
            return value[:12] if name == "run" else value
    parts = ((field.name, getattr(value, field.name)) for field in fields(value) if field.name != "id")
    shown = ((name, words_for(name, part, settings)) for name, part in parts)
    return "; ".join(f"{TITLES[name]}: {words}" for name, words in shown if words != "–")
