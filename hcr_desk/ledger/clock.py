"""The computer's date decides which notices bind whom, so a date that cannot be right must be confirmed."""

from datetime import datetime, timedelta

from assessment_core.language import tr
from hcr_desk.fishery.months import day_name

MOST_BEHIND = timedelta(days=1)
MOST_AHEAD = timedelta(days=100)  # the routine is monthly


def date_doubt(now: datetime, last: datetime | None, *, ahead_too: bool) -> str:
    if last is None:
        return ""
    gap = now.astimezone() - last.astimezone()
    if gap >= -MOST_BEHIND and not (ahead_too and gap > MOST_AHEAD):
        return ""
    return tr(
        "This computer says that today is {day}, but the fishery file was last changed on {last_day}. If "
        "the date is wrong, correct the computer's clock.",
        day=day_name(now),
        last_day=day_name(last),
    )
