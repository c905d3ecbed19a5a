"""The one thing that the officer should do next."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from assessment_core.language import tr
from hcr_desk.desk.overview import Overview
from hcr_desk.fishery.deadlines import days_late
from hcr_desk.fishery.limits import month_limited_by
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.names import counted, listed


class Task(Enum):
    IMPORT = auto()
    ISSUE = auto()
    AMEND = auto()
    LOOK = auto()  # at a breach
    WAIT = auto()


@dataclass(frozen=True)
class NextStep:
    task: Task
    month: Month
    sentence: str


def next_step(view: Overview, breached: Sequence[Month] = ()) -> NextStep:
    """`breached` holds the months with an open case, newest first."""
    standing = view.standing
    limit, awaited = standing.newest_limit, standing.awaited
    live = [month for month in view.outdated if month.last_day >= standing.today and month in standing.limits]
    if live:
        return NextStep(Task.AMEND, live[0], view.outdated_sentence(live[0]))
    # A notice for a month that is over can wait until the returns have caught up.
    due = [month for month in standing.limits if month.last_day >= standing.today]
    due += [limit.month] if limit and not awaited.ended else []
    if unissued := [month for month in due if month not in view.latest_notices]:
        month = unissued[0]
        task = tr("The limit for {month} is ready. Check and issue its notice.", month=month.name)
        return NextStep(Task.ISSUE, month, f"{task} {_issue_by(view, month)}")
    if not standing.tallies:
        message = tr("Import the processors' returns, or the ministry's own history.")
        return NextStep(Task.IMPORT, awaited.month, message)
    if awaited.ended:
        waived = {
            standing.settings.processor_name(w.processor_id) for w in standing.waivers if w.month == awaited.month
        }
        names = listed(name for name in awaited.missing if name not in waived) or tr("the processors")
        task = tr("Import the {month} returns from {names}.", month=awaited.month.name, names=names)
        return NextStep(Task.IMPORT, awaited.month, f"{task} {_returns_due(view, awaited.month)}")
    due_on = day_name(view.settings.calendar.return_due(awaited.month))
    returns_due = tr("The {month} returns are due by {day}.", month=awaited.month.name, day=due_on)
    if breached:
        task = tr("Decide what follows from the breach in {month}.", month=breached[0].name)
        return NextStep(Task.LOOK, breached[0], f"{task} {returns_due}")
    return NextStep(Task.WAIT, awaited.month, f"{tr('All is up to date.')} {returns_due}")


def _returns_due(view: Overview, month: Month) -> str:
    calendar, today, limited = view.settings.calendar, view.standing.today, month_limited_by(month)
    if late := calendar.days_overdue(month, today):
        words = tr("They are {days} overdue.", days=counted(late, "day"))
    else:
        words = tr("They are due by {day}.", day=day_name(calendar.return_due(month)))
    if not days_late(calendar.issue_by(limited), today):
        words += " " + tr(
            "The notice for {month} is due by {day}.", month=limited.name, day=day_name(calendar.issue_by(limited))
        )
    return words


def _issue_by(view: Overview, month: Month) -> str:
    deadline, today = view.settings.calendar.issue_by(month), view.standing.today
    if late := days_late(deadline, today):
        return tr("It is {days} overdue.", days=counted(late, "day"))
    return tr("It is due today.") if today == deadline else tr("It is due by {day}.", day=day_name(deadline))
