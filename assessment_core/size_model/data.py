"""What the size-structured model is fitted to. Months are written YYYY-MM; weights are of peeled tails."""

from dataclasses import dataclass

__all__ = ["AnnualCatch", "GradeCatch", "MonthCatch", "Sample", "SizeData", "TripCatch"]

GROUPS = ("mature_female", "male", "immature")


@dataclass(frozen=True)
class MonthCatch:
    """A month's whole catch, and the part of it (`cpue_catch_kg`) that `effort_days` took."""

    month: str
    catch_kg: float
    cpue_catch_kg: float | None = None
    effort_days: float | None = None
    artisanal_kg: float | None = None  # an estimate, counted only if the settings say so

    @property
    def rate(self) -> float | None:
        taken = self.catch_kg if self.cpue_catch_kg is None else self.cpue_catch_kg
        return taken / self.effort_days if self.effort_days else None


@dataclass(frozen=True)
class GradeCatch:
    """`grade` is a count per pound such as 90/110, U/70 or 300/up. Any other name is catch of unknown size."""

    month: str
    grade: str
    catch_kg: float | None = None
    mean_count: float | None = None
    count_sd: float | None = None


@dataclass(frozen=True)
class Sample:
    """`group` is mature_female, male, immature or unknown."""

    month: str
    group: str
    weight_g: float
    count: int
    unpeeled: bool = False


@dataclass(frozen=True)
class AnnualCatch:
    """The catch of a year before the monthly series."""

    year: int
    catch_kg: float


@dataclass(frozen=True)
class TripCatch:
    month: str
    days: int
    catch_kg: float


@dataclass(frozen=True, kw_only=True)
class SizeData:
    """Only `monthly` is needed. `trips` serve only to standardise effort."""

    monthly: tuple[MonthCatch, ...]
    grades: tuple[GradeCatch, ...] = ()
    samples: tuple[Sample, ...] = ()
    annual: tuple[AnnualCatch, ...] = ()
    trips: tuple[TripCatch, ...] = ()
