"""Loads vessel tracks beside the declared trips, and records what the officer says of them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from assessment_core.language import tr
from hcr_desk.desk.bulk import collector_paused
from hcr_desk.desk.overview import Overview, books_in
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.tally import Entry
from hcr_desk.fishery.tracking import Beacon
from hcr_desk.ledger import tracks
from hcr_desk.ledger.reader import Reader
from hcr_desk.ledger.store import Store
from hcr_desk.reports.track_words import KIND_WORDS, dates_in_words
from hcr_desk.vms.check import Check, check_of
from hcr_desk.vms.findings import Finding
from hcr_desk.vms.fleet import Fleet, days_of, month_of
from hcr_desk.vms.identity import Identities
from hcr_desk.vms.positions import Label, Positions, day_numbers, merged
from hcr_desk.vms.what_if import Estimate, estimate_of


def identities_in(ledger: Reader, settings: Settings, entries: Iterable[Entry]) -> Identities:
    return Identities(settings, ledger.vessel_names(entries))


def vessel_names(store: Store) -> list[str]:
    """The name of every vessel in the register or in a return."""
    with store.reading() as ledger:
        return identities_in(ledger, ledger.settings(), ledger.entries()).names


def by_vessel(parts: Iterable[tuple[Label, Positions]], names: Mapping[Label, str]) -> dict[str, Positions]:
    found: dict[str, list[Positions]] = {}
    for label, positions in parts:
        found.setdefault(names[label], []).append(positions)
    return {name: merged(own) for name, own in found.items()}


def _covered_days(ledger: Reader, settings: Settings) -> frozenset[int]:
    hours, days = settings.hours_from_utc or 0, set[int]()
    for first, last in (span for one in tracks.standing_imports(ledger) for span in one.file.spans):
        days.update(range(day_numbers(first, hours), day_numbers(last, hours) + 1))
    return frozenset(days)


def months_in(ledger: Reader, settings: Settings) -> list[Month]:
    """The months that the position files reach into."""
    return sorted({month_of(day) for day in _covered_days(ledger, settings)})


def months_with_positions(store: Store, view: Overview) -> list[Month]:
    with store.reading() as ledger:
        return months_in(ledger.at(view.revision), view.settings)


def fleet_in(ledger: Reader, view: Overview, first: Month, last: Month) -> Fleet:
    recent = (entry for entry in view.standing.entries if first - 12 <= entry.month <= last + 12)
    identities = identities_in(ledger, view.settings, recent)
    stored = list(tracks.positions_between(ledger, first - 1, last + 1))
    # Positions are stored by the months of UTC, so the outermost local dates are not whole.
    span = range(days_of(first - 1).start + 1, days_of(last + 1).stop - 1)
    return Fleet(
        books=books_in(ledger, view, (first - 1).through(last + 1)),
        identities=identities,
        positions=by_vessel(stored, identities.names_for({label for label, _ in stored})),
        span=span,
        covered=_covered_days(ledger, view.settings).intersection(span),
    )


@collector_paused()
def check_month(store: Store, view: Overview, month: Month) -> Check:
    with store.reading() as whole:
        ledger = whole.at(view.revision)
        if month not in months_in(ledger, view.settings):
            raise Refusal(tr("No positions are on file for {month}, so it cannot be checked.", month=month.name))
        check = check_of(fleet_in(ledger, view, month, month), month)
        return replace(check, explained=tracks.explanations(ledger, check.findings))


@collector_paused()
def checks_of_year(ledger: Reader, view: Overview, year: int) -> list[Check]:
    """The check of each month with returns; none if the year has no positions."""
    if not any(month.year == year for month in months_in(ledger, view.settings)):
        return []
    fleet = fleet_in(ledger, view, Month(year, 1), Month(year, 12))
    checks = [check_of(fleet, month) for month in view.standing.tallies if month.year == year]
    return [replace(check, explained=tracks.explanations(ledger, check.findings)) for check in checks]


@collector_paused()
def estimate_for(store: Store, view: Overview, month: Month) -> Estimate | None:
    if not view.has_positions:
        return None
    with store.reading() as whole:
        ledger = whole.at(view.revision)
        awaited = set(view.standing.unreported(month)).intersection(months_in(ledger, view.settings))
        return estimate_of(fleet_in(ledger, view, min(awaited), month), month) if awaited else None


def position_imports(store: Store) -> list[tracks.PositionImport]:
    with store.reading() as ledger:
        return tracks.position_imports(ledger)


def withdraw_positions(store: Store, import_id: int, reason: str) -> None:
    if not reason.strip():
        raise Refusal(tr("Give a reason for the withdrawal."))
    with store.writing() as ledger:
        found = next((one for one in tracks.standing_imports(ledger) if one.id == import_id), None)
        if found is None:
            raise Refusal(tr("Position import {number} does not exist, or is already withdrawn.", number=import_id))
        summary = tr(
            "Position import {number}, {file}: {reason}", number=import_id, file=found.file.name, reason=reason.strip()
        )
        ledger.record("withdrawal", summary)
        tracks.add_withdrawal(ledger, import_id, reason.strip())


def explain(store: Store, finding: Finding, reason: str | None) -> None:
    """With None, the finding is open again."""
    if reason is not None and not reason.strip():
        raise Refusal(tr("Give the reason that explains it."))
    subject = f"{finding.vessel}, {dates_in_words(finding.days)}, {KIND_WORDS[finding.kind]}"
    with store.writing() as ledger:
        ledger.record("explanation", f"{subject}: {reason.strip() if reason else tr('opened again')}")
        tracks.add_explanation(ledger, finding, (reason or "").strip())


def with_beacon(settings: Settings, name: str, vessel: str) -> Settings:
    """With no vessel, the name is forgotten."""
    others = tuple(one for one in settings.beacons if name_key(one.name) != name_key(name))
    return replace(settings, beacons=(*others, Beacon(name=name, vessel=vessel)) if vessel else others)
