"""Sentences, numbers and dates in the language of a document."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from babel.dates import format_date
from babel.numbers import format_decimal

from assessment_core.language import current_speech
from hcr_desk.fishery.limits import Status
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.settings import Language
from hcr_desk.resources import template


@dataclass(frozen=True)
class Wording:
    language: Language = Language.ENGLISH

    def __call__(self, key: str, **values: object) -> str:
        """A key is 'section.name', or a bare name from [common]."""
        section, _, name = key.rpartition(".")
        return str(self.section(section or "common")[name].format(**values))

    def section(self, name: str) -> dict[str, Any]:
        return dict(template(f"wording/{self.language}")[name])

    def number(self, value: float, decimals: int = 0, *, exact: bool = True) -> str:
        """With `exact` off, trailing zeros are dropped."""
        places = ("." + ("0" if exact else "#") * decimals) if decimals else ""
        return format_decimal(value, f"#,##0{places}", locale=self("locale"))

    def days(self, value: float) -> str:
        return self("day" if value == 1 else "days", n=self.number(value, 2, exact=False))

    def figure(self, days: float | None) -> str:
        """Days in a table, with a dash where there is no figure."""
        return "–" if days is None else self.number(days, 2, exact=False)

    def signed(self, days: int) -> str:
        return f"{'−' if days < 0 else '+'}{self.number(abs(days))}" if days else "0"

    def period(self, first_day: date, last_day: date) -> str:
        """Both days lie in one year."""
        first = self.date(first_day, "d" if first_day.month == last_day.month else "d MMMM")
        return self("period", first=first, last=self.date(last_day))

    def date(self, day: date, pattern: str = "d MMMM y") -> str:
        return format_date(day, pattern, locale=self("locale"))

    def month(self, month: Month, pattern: str = "LLLL y") -> str:
        return self.date(month.first_day, pattern)

    def quarter(self, month: Month) -> str:
        return self("range", first=self.month(month.quarter[0], "LLLL"), last=self.month(month.quarter[2]))

    def status(self, status: Status | None) -> str:
        return self(f"status.{status or 'undecided'}")

    def listed(self, items: Iterable[str]) -> str:
        *others, last = list(items) or [""]
        return f"{', '.join(others)} {self('and')} {last}" if others else last


def window_wording() -> Wording:
    """In the language that the window speaks, which need not be that of the notices."""
    return Wording(Language(current_speech().code))
