"""Four simulated years of an invented fleet that obeys the rule."""

import math
import random
from dataclasses import replace
from datetime import date, timedelta

from assessment_core.language import current_speech, tr
from hcr_desk.demo.tracks import HOURS_FROM_UTC
from hcr_desk.desk.settings.setup import new_settings
from hcr_desk.fishery.allocation import Allocation, Method
from hcr_desk.fishery.contacts import Contact
from hcr_desk.fishery.limits import open_days
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.settings import (
    ClosedSeason,
    Formalities,
    Language,
    LegalText,
    Letterhead,
    LogEntry,
    LogKind,
    Settings,
)
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Entry, entry_of
from hcr_desk.fishery.trips import Trip

MONTHS = 48
FLEETS = {
    "Amber Tide Seafoods": ("Amber", 36),
    "Blue Heron Packers": ("Heron", 28),
    "Zilverkust Garnalen": ("Zilver", 21),
}
_WORDS = (
    "Dawn Star Wind Pearl Crest Spray Moon Gull Wave Drift Haven Light Comet Coral Breeze Runner Spirit Quest "
    "Anchor Beacon Compass Current Falcon Harbour Horizon Island Jewel Lantern Meadow Pilot Rain River Shoal Sky "
    "Summit Trader"
)
# The true catch rate, by month of the run: steady, a collapse, a recovery, and a fresh dip.
_RATES = {0: 300, 14: 290, 24: 275, 28: 205, 31: 120, 34: 112, 36: 215, 39: 290, 43: 275, 45: 236, 47: 196}
_LEGAL_TEXTS = (
    LegalText(
        language=Language.ENGLISH,
        basis="Section 12 of the Demoland Fisheries Act (invented).",
        penalties="Fishing beyond this notice is an offence under section 40. An appeal lies to the Minister within 14 "
        "days, and does not suspend the notice.",
        contact="Fisheries Department, licensing@demoland.example",
    ),
    LegalText(
        language=Language.DUTCH,
        basis="Artikel 12 van de Visserijwet van Demoland (verzonnen).",
        penalties="Vissen buiten deze kennisgeving is strafbaar volgens artikel 40. Bezwaar kan binnen 14 dagen bij de "
        "minister, en schorst de kennisgeving niet.",
        contact="Visserijdienst, licensing@demoland.example",
    ),
)


def demo_settings(latest: Month) -> Settings:
    first = latest - (MONTHS - 1)
    base = new_settings("guyana-status-quo", list(FLEETS))
    seasons = (
        ClosedSeason(date(year, 8, 28), date(year, 10, 10), tr("Simulated order"))
        for year in range(first.year, latest.year + 2)
    )
    return replace(
        base,
        letterhead=Letterhead(
            fishery=tr("Demo seabob fishery (simulated)"),
            ministry=tr("Fisheries Department of Demoland"),
            address=tr("1 Example Quay, Port Sample"),
            signatory_title=tr("Chief Fisheries Officer"),
            language=Language(current_speech().code),
            simulated=True,
            flag_state="XXX",
        ),
        contacts=tuple(
            Contact(processor_id=one.id, emails=(f"returns@{FLEETS[one.name][0].lower()}.example",))
            for one in base.processors
        ),
        formalities=Formalities(texts=_LEGAL_TEXTS),
        vessels=tuple(
            Vessel(name=f"{prefix} {word}", company=company, licence=f"SIM-{prefix[0]}{number:02}")
            for company, (prefix, count) in FLEETS.items()
            for number, word in enumerate(_WORDS.split()[:count], 1)
        ),
        # The first and the last month must have fishing in them.
        closed_seasons=tuple(
            s for s in seasons if s.first_day > first.last_day and s.first_day.year not in _clashes(latest)
        ),
        log=(
            LogEntry((first + 13).first_day, LogKind.GEAR, tr("Simulated: new bycatch grids fitted across the fleet")),
            LogEntry((first + 37).first_day, LogKind.MANAGEMENT, tr("Simulated: inshore boundary moved seaward")),
        ),
        allocation=Allocation(Method.VESSELS),
        utc_offset_hours=HOURS_FROM_UTC,
    )


def _clashes(latest: Month) -> set[int]:
    return {latest.year} if latest.number in (9, 10) else set()


def simulate(settings: Settings, latest: Month) -> dict[Month, dict[str, list[Trip]]]:
    """Each month's trips, by processor."""
    chance = random.Random(2019)
    first = latest - (MONTHS - 1)
    free = {vessel.name: first.first_day for vessel in settings.vessels}
    skill = {vessel.name: chance.lognormvariate(0, 0.12) for vessel in settings.vessels}
    entries: list[Entry] = []
    months: dict[Month, dict[str, list[Trip]]] = {}
    for step, month in enumerate(first.through(latest)):
        standing = Standing(settings, tuple(entries), (), (), (latest + 1).first_day)
        limit = standing.limits.get(month)
        open_share = 1 - settings.closed_days(month.first_day, month.last_day) / month.last_day.day
        budget = chance.uniform(1650, 1850) * open_share
        if limit:
            budget = min(budget, 0.98 * open_days(month, limit.quarter, standing.used_days))
        budgets = {name: budget * count / len(settings.vessels) for name, (_, count) in FLEETS.items()}
        rate = _rate(step) * chance.lognormvariate(0, 0.025)
        months[month] = {name: [] for name in FLEETS}
        for vessel in [vessel for _ in range(5) for vessel in chance.sample(settings.vessels, len(settings.vessels))]:
            days = chance.randint(5, 9)
            early = 3 if limit and not limit.reopens else 0
            departed = max(free[vessel.name], month.first_day - timedelta(early)) + timedelta(chance.randint(0, 2))
            while settings.closed_days(departed, departed) and departed <= month.last_day:
                departed += timedelta(1)
            returned = departed + timedelta(days - 1)
            affordable = days <= budgets[vessel.company]
            if affordable and returned <= month.last_day and not settings.closed_days(departed, returned):
                budgets[vessel.company] -= days
                free[vessel.name] = returned + timedelta(1)
                catch_kg = round(days * rate * skill[vessel.name] * chance.lognormvariate(-0.02, 0.2))
                months[month][vessel.company].append(Trip(vessel.name, "", departed, returned, catch_kg, "", 0))
        trips = [trip for own in months[month].values() for trip in own]
        entries.append(replace(entry_of(month, trips, declared=True), nil=not trips))
    return months


def _rate(step: int) -> float:
    before, after = max(at for at in _RATES if at <= step), min(at for at in _RATES if at >= step)
    share = (step - before) / (after - before) if after > before else 0
    return _RATES[before] + share * (_RATES[after] - _RATES[before]) + (14 * math.sin(step) if step < 24 else 0)
