"""The audit trail and the rule's parameters, as workbooks."""

from collections.abc import Iterable, Sequence

from assessment_core.language import Later, tr
from hcr_desk.fishery.parameters import by_date
from hcr_desk.fishery.settings import Language, Settings
from hcr_desk.ledger.records import Event
from hcr_desk.reports.workbooks.cells import MONTH, WRAPPED, Book
from hcr_desk.translation import spoken_in

_ACTIONS = {
    "create": Later("action::create"),
    "import": Later("action::import"),
    "correction": Later("action::correction"),
    "assessment data": Later("action::assessment data"),
    "nil": Later("action::nil"),
    "withdrawal": Later("action::withdrawal"),
    "waiver": Later("action::waiver"),
    "notice": Later("action::notice"),
    "transfer": Later("action::transfer"),
    "settings": Later("action::settings"),
    "adoption": Later("action::adoption"),
    "restore": Later("action::restore"),
    "upgrade": Later("action::upgrade"),
    "date": Later("action::date"),
    "positions": Later("action::positions"),
    "explanation": Later("action::explanation"),
}


def trail_workbook(events: Sequence[Event], changes: Iterable[tuple[int, str, str, str]]) -> bytes:
    """Each change gives its event, the setting, what it was and what it became."""
    book = Book()
    tab = book.sheet(tr("Audit trail"), [8, 19, 10, 16, 14, 110], "A2")
    tab.header(tr("Event"), tr("When"), tr("Time zone"), tr("Who"), tr("Action"), tr("What"))
    for event in events:
        when = event.at.replace(tzinfo=None)
        action = str(_ACTIONS.get(event.action, event.action))
        tab.add(event.id, when, f"UTC{event.at:%z}", event.user, action, tab.cell(event.summary, **WRAPPED))
    tab = book.sheet(tr("Changes of settings"), [8, 50, 50, 50], "A2")
    tab.header(tr("Event"), tr("Setting"), tr("Was"), tr("Becomes"))
    for change in changes:
        tab.add(*change, **WRAPPED)
    return book.to_bytes()


def parameters_workbook(settings: Settings) -> bytes:
    with spoken_in(Language.ENGLISH):
        return _parameters_workbook(settings)


def _parameters_workbook(settings: Settings) -> bytes:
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
