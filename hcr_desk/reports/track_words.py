"""The sentences about vessel tracks, for the window, the commands and the papers."""

from collections.abc import Iterator
from datetime import date

from assessment_core.language import Later, figure, tr
from hcr_desk.fishery.limits import Limit, month_limited_by, whole_days
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import counted, listed
from hcr_desk.vms.check import Check
from hcr_desk.vms.findings import Doubt, Finding, FindingKind, overlap
from hcr_desk.vms.fleet import days_of
from hcr_desk.vms.what_if import Estimate, limits_on_seen_days

KIND_WORDS = {
    FindingKind.IN_CLOSURE: Later("At sea in a closure"),
    FindingKind.UNDECLARED: Later("Undeclared trip"),
    FindingKind.DATES_DIFFER: Later("Dates differ"),
    FindingKind.NOT_SEEN: Later("Trip not seen"),
    FindingKind.NO_SIGNAL: Later("No signal"),
}
_DOUBTS: dict[Doubt | None, Later] = {
    Doubt.MOORED: Later("It lay still for days outside every port, so a wharf may be missing from the list."),
    Doubt.UNKNOWN: Later("Its name is in no register or return, so it may have declared under another."),
}
_TELLING_SHARE, _TELLING_DAYS = 0.05, 4  # of the fleet's days, and for one vessel
ONLY_EVIDENCE = Later("Positions are evidence beside the returns. They change no index, limit or verdict.")


def dates_in_words(days: range) -> str:
    first, last = date.fromordinal(days[0]), date.fromordinal(days[-1])
    if first == last:
        return day_name(first)
    parts = 1 if first.replace(day=1) == last.replace(day=1) else 2 if first.year == last.year else 3
    return tr("{first} to {last}", first=" ".join(day_name(first).split()[:parts]), last=day_name(last))


def finding_sentence(finding: Finding) -> str:
    doubt = _DOUBTS.get(finding.doubt)
    return f"{_what_shows(finding)} {doubt}" if doubt else _what_shows(finding)


def finding_in_full(finding: Finding) -> str:
    """With its vessel and dates, for where no table gives them."""
    return f"{finding.vessel}, {dates_in_words(finding.days)}. {finding_sentence(finding)}"


def _what_shows(finding: Finding) -> str:
    days, declared = counted(len(finding.days), "day"), dates_in_words(finding.trip.days) if finding.trip else ""
    match finding.kind:
        case FindingKind.IN_CLOSURE:
            return tr(
                "Out of port on {days} when the fishery was closed. That does not show that it fished.", days=days
            )
        case FindingKind.UNDECLARED:
            return tr("At sea on {days}, with no trip in any return.", days=days)
        case FindingKind.DATES_DIFFER:
            assert finding.seen
            return tr("Declared {declared}; seen at sea {seen}.", declared=declared, seen=dates_in_words(finding.seen))
        case FindingKind.NOT_SEEN if finding.trip and finding.days != finding.trip.days:
            return tr("In port on these {days} of the trip declared for {declared}.", days=days, declared=declared)
        case FindingKind.NOT_SEEN:
            return tr("Declared {declared}, while its positions are in port.", declared=declared)
    if finding.trip:
        return tr("Silent on the trip declared for {declared}. Silence proves nothing.", declared=declared)
    if finding.doubt is Doubt.UNHEARD:
        return tr("It declared trips, and has no positions at all. Has it a working beacon?")
    return tr("Its last position before the silence was at sea. Silence proves nothing.")


def processor_of(check: Check, finding: Finding) -> str:
    """That declared its trip, if there is one."""
    settings = check.fleet.books.standing.settings
    return settings.processor_name(finding.trip.landing.processor_id) if finding.trip else ""


def verdict(check: Check) -> tuple[str, str]:
    """The month in a sentence, and its tone. It is good only when nothing went unchecked."""
    month, left, explained = check.month.name, len(check.open_findings), len(check.explained)
    is_whole = not any(_gaps(check))
    if left:
        words = tr("{month}: {findings} to look into.", month=month, findings=counted(left, "finding"))
    elif any(_drifts(check)):
        return tr("{month}: no trip stands out, but the days seen differ from those declared.", month=month), "caution"
    elif is_whole:
        words = tr("{month}: nothing to look into.", month=month)
    else:
        words = tr("{month}: nothing to look into so far, but not all of it could be checked.", month=month)
    words += " " + tr("Explained: {count}.", count=explained) if explained else ""
    return words, "caution" if left else "good" if is_whole else "accent"


def totals_sentence(check: Check) -> str:
    declared, seen = counted(check.total("declared_days"), "day"), check.total("seen_days")
    if awaited := check.total("awaited_days"):
        days = tr(
            "By the calendar, {declared} declared and {seen:,} seen at sea, of which {awaited:,} on trips whose "
            "returns are still to come.",
            declared=declared,
            seen=seen,
            awaited=awaited,
        )
    else:
        days = tr("By the calendar, {declared} declared and {seen:,} seen at sea.", declared=declared, seen=seen)
    tracked = sum(one.has_positions for one in check.vessels)
    others = tr(
        "Days with no signal: {silent:,}. Vessels with positions: {tracked} of {vessels}.",
        silent=check.total("no_signal_days"),
        tracked=tracked,
        vessels=len(check.vessels),
    )
    return f"{days} {others}"


def cautions(check: Check) -> Iterator[str]:
    yield from (*_drifts(check), *_gaps(check))
    if not check.fleet.books.standing.settings.ports:
        yield tr("The ports are presets. The ministry must confirm that they hold every wharf and anchorage.")


def _drifts(check: Check) -> Iterator[str]:
    """A day at each end of a trip is allowed, and adds up."""
    watched, more = check.total("watched_days"), check.total("extra_days") - check.total("idle_days")
    if abs(more) >= max(_TELLING_DAYS, _TELLING_SHARE * watched) and watched:
        yield tr(
            "Where both are known, {seen} were seen against {declared:,} declared.",
            seen=counted(watched + more, "day"),
            declared=watched,
        )
    flagged = {finding.vessel for finding in check.findings}
    if names := [
        one.vessel
        for one in check.vessels
        if one.vessel not in flagged and one.extra_days - one.idle_days >= _TELLING_DAYS
    ]:
        yield tr(
            "Each trip is within a day, but together they are {days} days or more longer than declared: {names}.",
            days=_TELLING_DAYS,
            names=listed(names, 4),
        )


def _dark_in_closure(check: Check) -> list[str]:
    in_season, binding = check.fleet.closed_days(check.month)
    days = check.fleet.covered & (in_season | set(overlap(binding, days_of(check.month))))
    tracks = {one.vessel: one.track for one in check.fleet.comparisons if len(one.track.positions)}
    return [name for name, track in tracks.items() if len(days - track.sea_days - track.port_days) > 1]


def _gaps(check: Check) -> Iterator[str]:
    """What the check could not judge, or may have judged wrongly."""
    fleet, standing = check.fleet, check.fleet.books.standing
    if not standing.tally_of(check.month).complete:
        yield tr("Returns for {month} are still to come, so no trip is called undeclared yet.", month=check.month.name)
    if fleet.has_totals(check.month):
        yield tr("Monthly totals name no vessels. Only the vessels with trips in a return are compared.")
    if check.uncovered:
        yield tr("No positions are on file for {dates}.", dates=listed(map(dates_in_words, check.uncovered)))
    if check.outages:
        yield tr(
            "Most of the fleet fell silent on {dates}. That looks like a fault of the system, so no vessel "
            "has a finding for it. Ask the provider.",
            dates=listed(map(dates_in_words, check.outages)),
        )
    if unknown := [one.vessel for one in check.vessels if not one.is_known]:
        words = tr("Not in the register or in any return: {names}.", names=listed(unknown, 4))
        yield words if fleet.counts(unknown[0]) else f"{words} {tr('They are left out of the totals.')}"
    moored = {one.vessel: place for one in check.vessels if (place := one.comparison.track.mooring(one.days))}
    if moored:
        lat, lon = next(iter(moored.values()))
        yield tr(
            "Lying still for days outside every port, and counted as at sea: {names}. Is a port missing at latitude "
            "{lat:.3f} and longitude {lon:.3f}?",
            names=listed(moored, 3),
            lat=lat,
            lon=lon,
        )
    if dark := _dark_in_closure(check):
        yield tr("Silent during the closure, and so not shown to be in port: {names}.", names=listed(dark, 4))


def what_if_titles(check: Check) -> list[str]:
    month = month_limited_by(check.month)
    return [
        tr("Days at sea that count in {month}", month=check.month.name),
        tr("Catch rate, kg a day"),
        tr("Index, kg a day"),
        tr("Status in {month}", month=month.name),
        tr("Limit for {month}, days", month=month.name),
        tr("Limit for {month}, days", month=month.quarter_name),
    ]


def limit_values(limit: Limit) -> list[float | str]:
    """In the order of `what_if_titles`."""
    tally, days = limit.step.tally, limit.monthly_limit_days
    return [
        tally.effort_days,
        float(tally.catch_rate or 0),
        limit.step.index,
        limit.status.words,
        tr("not limited") if days is None else whole_days(days),
        whole_days(limit.quarter_limit_days),
    ]


def what_if_rows(check: Check) -> list[list[str]]:
    """Each figure as declared and on seen days. Empty until the month's returns are in."""
    if not (limits := limits_on_seen_days(check)):
        return []
    rows = zip(what_if_titles(check), *map(limit_values, limits), strict=True)
    return [
        [one if isinstance(one, str) else figure(one, ",.1f" if isinstance(one, float) else ",") for one in row]
        for row in rows
    ]


def what_if_method(check: Check) -> str:
    return tr(
        "Seen days are the declared days, plus {extra:,} seen at sea and not declared, less {idle:,} declared and "
        "spent in port. Days with no signal, the catch and earlier months stay as declared.",
        extra=check.total("extra_days"),
        idle=check.total("idle_days"),
    )


def estimate_sentence(estimate: Estimate) -> str:
    account = estimate.account
    parts = [tr("{days} used in {month}", days=counted(account.fleet.used_days, "day"), month=account.month.name)]
    if estimate.earlier_days:
        parts.append(tr("{days:,} unreported before it", days=estimate.earlier_days))
    if account.fleet.left_days is not None:
        parts.append(tr("{days:,} left", days=account.fleet.left_days))
    words = tr(
        "Estimate, from the positions of {vessels} up to {day}: {figures}.",
        vessels=counted(estimate.vessels, "vessel"),
        day=day_name(estimate.up_to),
        figures=", ".join(parts),
    )
    silent = tr("It leaves out {days} with no signal.", days=counted(estimate.silent_days, "day"))
    return f"{words} {silent}" if estimate.silent_days else words


def estimate_warnings(estimate: Estimate) -> Iterator[str]:
    account, fleet = estimate.account, estimate.account.fleet
    if beyond := fleet.over_days + fleet.excused_days:
        yield tr("The fleet may be {days} over.", days=counted(beyond, "day"))
    elif fleet.nearly_spent:
        yield tr("The fleet may have used {percent}% of its days.", percent=int(100 * (fleet.share_used or 0)))
    if fleet.closure_days:
        yield tr("The fleet may have spent {days} at sea in a closure.", days=counted(fleet.closure_days, "day"))
    if names := [holder.name for holder, own in account.holders.items() if own.nearly_spent or own.over_days]:
        yield tr("80% or more of the allocation may be used by {names}.", names=listed(names, 3))
    if estimate.moored:
        yield tr("It counts days spent lying still outside every port, by {names}.", names=listed(estimate.moored, 3))
    if estimate.left_out:
        yield tr("It leaves out names that are in no register or return: {names}.", names=listed(estimate.left_out, 3))
