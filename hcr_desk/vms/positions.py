"""One vessel's positions, and the few bytes in which they are stored."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hcr_desk.fishery.months import Month

Floats = NDArray[np.float64]
Whole = NDArray[np.int64]
Flags = NDArray[np.bool_]
Label = tuple[str, ...]  # all that a file calls a vessel, with its name first

HOUR, DAY = 3600, 86_400
KM_A_DEGREE = 111.195
_EPOCH = date(1970, 1, 1).toordinal()
_STEPS_A_DEGREE = 100_000  # about a metre


def distance_km(lat: Any, lon: Any, other_lat: Any, other_lon: Any) -> Floats:
    """Along the great circle."""
    north, east = np.radians(other_lat - lat), np.radians(other_lon - lon)
    share = np.sin(north / 2) ** 2 + np.cos(np.radians(lat)) * np.cos(np.radians(other_lat)) * np.sin(east / 2) ** 2
    return np.asarray(2 * KM_A_DEGREE * np.degrees(np.arcsin(np.sqrt(np.clip(share, 0, 1)))))


def seconds_at(day: date) -> int:
    """Since 1970, at the day's start."""
    return (day.toordinal() - _EPOCH) * DAY


def day_numbers(seconds: Any, hours_from_utc: float) -> Whole:
    """The local dates, as `date.toordinal` numbers them."""
    return np.asarray((seconds + round(hours_from_utc * HOUR)) // DAY + _EPOCH)


def day_at(seconds: int, hours_from_utc: float) -> date:
    return date.fromordinal(int(day_numbers(seconds, hours_from_utc)))


def month_at(seconds: int) -> Month:
    """In UTC."""
    return Month.of(day_at(seconds, 0))


@dataclass(frozen=True)
class Positions:
    seconds: Whole  # since 1970, in UTC
    lat: Floats
    lon: Floats

    def __len__(self) -> int:
        return len(self.seconds)

    def __getitem__(self, which: Any) -> "Positions":
        return Positions(self.seconds[which], self.lat[which], self.lon[which])

    def km_between(self, these: Any, those: Any) -> Floats:
        return distance_km(self.lat[these], self.lon[these], self.lat[those], self.lon[those])

    def by_month(self) -> Iterator[tuple[Month, "Positions"]]:
        """By the months of UTC. They must be in order of time."""
        months = self.seconds.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
        found, starts = np.unique(months, return_index=True)
        for month, start, end in zip(found, starts, [*starts[1:], len(self)], strict=True):
            yield Month(1970, 1) + int(month), self[start:end]

    def packed(self) -> bytes:
        """Part of the format. Each value is kept as its step from the last, with like bytes side by side."""
        degrees = np.rint(np.array([self.lat, self.lon]) * _STEPS_A_DEGREE).astype(np.int64)
        steps = np.diff(np.vstack([self.seconds, degrees]), prepend=0)
        unsigned = np.where(steps < 0, -2 * steps - 1, 2 * steps).astype("<u8")
        return zlib.compress(unsigned.view(np.uint8).reshape(3, -1, 8).transpose(0, 2, 1).tobytes(), 3)


def unpacked(content: bytes) -> Positions:
    planes = np.frombuffer(zlib.decompress(content), np.uint8).reshape(3, 8, -1)
    unsigned = planes.transpose(0, 2, 1).copy().view("<i8").reshape(3, -1)
    seconds, lat, lon = np.cumsum(np.where(unsigned % 2, -(unsigned + 1) // 2, unsigned // 2), axis=1)
    return Positions(seconds, lat / _STEPS_A_DEGREE, lon / _STEPS_A_DEGREE)


def merged(parts: Sequence[Positions]) -> Positions:
    """In order of time. Of two at the same moment, the one given later stands."""
    seconds = np.concatenate([np.empty(0, np.int64), *(part.seconds for part in parts)])
    lat = np.concatenate([np.empty(0), *(part.lat for part in parts)])
    lon = np.concatenate([np.empty(0), *(part.lon for part in parts)])
    order = np.argsort(seconds, kind="stable")
    is_last = np.diff(seconds[order], append=np.iinfo(np.int64).max // 2) > 0
    return Positions(seconds, lat, lon)[order[is_last]]
