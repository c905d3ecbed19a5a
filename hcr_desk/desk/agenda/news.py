"""What has happened to a fishery since the officer last looked."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from assessment_core.language import tr
from hcr_desk.desk.overview import Overview
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import counted, listed
from hcr_desk.ledger.store import Store


def news_since(store: Store, view: Overview, seen_revision: int, seen_on: date) -> str:
    """Empty where nothing has."""
    found = [*_by_others(store, view, seen_revision), *_by_the_calendar(view, seen_on)]
    if not found:
        return ""
    return tr("Since your last visit, on {day}: {news}.", day=day_name(seen_on), news="; ".join(found))


def _by_others(store: Store, view: Overview, seen_revision: int) -> Iterator[str]:
    if view.revision < seen_revision:
        yield tr("the file was replaced by an earlier copy")
    if view.revision <= seen_revision:
        return
    with store.reading() as ledger:
        actions = Counter(event.action for event in ledger.events() if event.id > seen_revision)
        imports = len(ledger.imports()) - len(ledger.at(seen_revision).imports())
    if imports:
        yield tr("{returns} came in", returns=counted(imports, "return"))
    if issued := [notice.number for notice in view.notices if notice.event_id > seen_revision]:
        yield tr("issued: {notices}", notices=listed(issued, 3))
    if actions["settings"] or actions["adoption"]:
        yield tr("settings were changed")
    known = sum(actions[action] for action in ("notice", "settings", "adoption", "upgrade")) + imports
    if others := actions.total() - known:
        yield tr("{other_events} in the audit trail", other_events=counted(others, "other event"))


def _by_the_calendar(view: Overview, seen_on: date) -> Iterator[str]:
    standing, calendar = view.standing, view.settings.calendar
    today, now = standing.today, Month.of(standing.today)
    if Month.of(seen_on) < now and (notice := view.latest_notices.get(now)):
        yield tr("{month} began, under notice {number}", month=now.name, number=notice.number)
    months = standing.awaited.month.through(now) if standing.tallies else []
    late = [one for one in months if seen_on <= calendar.return_due(one) < today and standing.tally_of(one).missing]
    if late:
        yield tr("returns fell overdue for {months}", months=listed((month.name for month in late), 3))
    months = Month.of(seen_on).through(now + 1) if standing.tallies else []
    missed = [one for one in months if seen_on <= calendar.issue_by(one) < today and one not in view.latest_notices]
    if missed:
        yield tr("the day to issue the notice passed for {months}", months=listed((month.name for month in missed), 3))
