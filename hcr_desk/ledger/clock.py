"""The computer's date decides which notices bind whom, so a date that cannot be right must be confirmed."""

from datetime import datetime, timedelta

from assessment_core.language import tr
from hcr_desk.fishery.months import Month, day_name
from hcr_desk.fishery.refusal import Refusal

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


def require_after(now: datetime, returned: Month | None) -> None:
    """No confirmation can date an act in a month whose returns are in: that would change the month's verdict."""
    if returned and (returned + 1).first_day - now.date() >= MOST_BEHIND:
        message = tr(
            "Nothing was changed. This computer says that today is {day}, but a return for {month} was taken after "
            "that month had ended. Correct the computer's clock.",
            day=day_name(now),
            month=returned.name,
        )
        raise Refusal(message)
