"""The audit trail and the rule's parameters, as workbooks."""

from collections.abc import Iterable, Sequence

from hcr_desk.fishery.parameters import by_date
from hcr_desk.fishery.settings import Settings
from hcr_desk.ledger.records import Event
from hcr_desk.reports.workbooks.cells import MONTH, WRAPPED, Book


def trail_workbook(events: Sequence[Event], changes: Iterable[tuple[int, str, str, str]]) -> bytes:
    """Each change gives its event, the setting, what it was and what it became."""
    book = Book()
    tab = book.sheet("Audit trail", [8, 19, 10, 16, 14, 110], "A2")
    tab.header("Event", "When", "Time zone", "Who", "Action", "What")
    for event in events:
        when = event.at.replace(tzinfo=None)
        tab.add(event.id, when, f"UTC{event.at:%z}", event.user, event.action, tab.cell(event.summary, **WRAPPED))
    tab = book.sheet("Changes of settings", [8, 50, 50, 50], "A2")
    tab.header("Event", "Setting", "Was", "Becomes")
    for change in changes:
        tab.add(*change, **WRAPPED)
    return book.to_bytes()


def parameters_workbook(settings: Settings) -> bytes:
    book, sets = Book(), by_date(settings.parameters)
    tab = book.sheet("Parameters", [11, 50, *[12] * 8, 18], "A2")
    tab.header(
        "From", "Authority", "Most days a month", "Fewest days a month", "Trigger (kg a day)", "Cut-off (kg a day)",
        "Target (kg a day)", "Weight of the newest month", "Recovery %", "Effort constant", "Assessment run",
    )  # fmt: skip
    for one in sets:
        tab.add(
            *(one.first_month.first_day if one.first_month else "The start", one.authority),
            *(one.f_max_days, one.f_min_days, one.index_trigger, one.index_limit, one.index_target),
            *(one.ma, one.recovery_percent, one.effort_factor, one.run[:12]),
            formats=[MONTH],
        )
    tab = book.sheet("Overrides", [11, 50, 90], "A2")
    tab.header("From", "Reason", "Failed check")
    for one in sets:
        if one.adoption and one.adoption.override:
            for check in one.adoption.failed_checks:
                first_day = one.first_month and one.first_month.first_day
                tab.add(first_day, one.adoption.override, check, formats=[MONTH], **WRAPPED)
    tab = book.sheet("Closed seasons", [13, 13, 60], "A2")
    tab.header("First day", "Last day", "Authority")
    for season in sorted(settings.closed_seasons, key=lambda season: season.first_day):
        tab.add(season.first_day, season.last_day, season.authority)
    return book.to_bytes()
