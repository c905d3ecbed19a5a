"""Calendar months and quarters."""

import calendar
import re
from dataclasses import dataclass
from datetime import date

from assessment_core.language import Later, tr
from hcr_desk.fishery.refusal import Refusal

FIRST_YEAR, LAST_YEAR = 1950, 2199
# Not the calendar module's names: those follow the computer's locale.
_NAMES = (
    Later("January"), Later("February"), Later("March"), Later("April"), Later("May"), Later("June"),
    Later("July"), Later("August"), Later("September"), Later("October"), Later("November"), Later("December"),
)  # fmt: skip
_SHORT_NAMES = Later("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")


@dataclass(frozen=True, order=True, slots=True)
class Month:
    year: int
    number: int

    @staticmethod
    def of(day: date) -> "Month":
        return Month(day.year, day.month)

    @staticmethod
    def parse(text: str) -> "Month":
        found = re.fullmatch(r"([0-9]{4})-([0-9]{2})", text.strip())
        if not found or not FIRST_YEAR <= int(found[1]) <= LAST_YEAR or not 1 <= int(found[2]) <= 12:
            raise Refusal(tr("'{text}' is not a month. Write it as YYYY-MM, such as 2024-03.", text=text))
        return Month(int(found[1]), int(found[2]))

    def __str__(self) -> str:
        return f"{self.year:04}-{self.number:02}"

    def __add__(self, months: int) -> "Month":
        year, past = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, past + 1)

    def __sub__(self, months: int) -> "Month":
        return self + -months

    @property
    def name(self) -> str:
        return f"{_NAMES[self.number - 1]} {self.year}"

    @property
    def first_day(self) -> date:
        return date(self.year, self.number, 1)

    @property
    def last_day(self) -> date:
        return date(self.year, self.number, calendar.monthrange(self.year, self.number)[1])

    @property
    def quarter(self) -> tuple["Month", "Month", "Month"]:
        first = self - (self.number - 1) % 3
        return first, first + 1, first + 2

    @property
    def quarter_name(self) -> str:
        first, _, last = self.quarter
        return tr("{first} to {last}", first=_NAMES[first.number - 1], last=last.name)

    def through(self, last: "Month") -> list["Month"]:
        return [self + step for step in range((last.year - self.year) * 12 + last.number - self.number + 1)]


def day_name(day: date) -> str:
    return f"{day.day} {tr(_SHORT_NAMES).split()[day.month - 1]} {day.year}"


def month_list(months: list[Month]) -> str:
    """Months as text, with each long run shortened to its ends."""
    runs: list[list[Month]] = []
    for month in sorted(months):
        if runs and runs[-1][-1] + 1 == month:
            runs[-1].append(month)
        else:
            runs.append([month])
    return ", ".join(
        tr("{first} to {last}", first=run[0], last=run[-1]) if len(run) > 3 else ", ".join(map(str, run))
        for run in runs
    )
