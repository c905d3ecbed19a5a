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
    """On a flat map around the second place. That is close for a day's steaming, and rough across an ocean."""
    east = np.abs(other_lon - lon)
    east, north = (
        np.minimum(east, np.abs(360 - east)) * np.cos(np.radians(other_lat, dtype=np.float32)),
        other_lat - lat,
    )
    return np.asarray(KM_A_DEGREE * np.sqrt(east * east + north * north))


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

    def spans(self, longest_gap: int) -> list[tuple[int, int]]:
        """The first and last second of each stretch with no longer gap. They must be in order of time."""
        breaks = np.flatnonzero(np.diff(self.seconds) > longest_gap)
        firsts, lasts = self.seconds[np.append(0, breaks + 1)], self.seconds[np.append(breaks, -1)]
        return list(zip(firsts.tolist(), lasts.tolist(), strict=True))

    def by_month(self) -> Iterator[tuple[Month, "Positions"]]:
        """By the months of UTC. They must be in order of time."""
        months = month_at(int(self.seconds[0])).through(month_at(int(self.seconds[-1])))
        starts = np.searchsorted(self.seconds, [seconds_at(month.first_day) for month in months]).tolist()
        for month, start, end in zip(months, starts, [*starts[1:], len(self)], strict=True):
            if end > start:
                yield month, self[start:end]

    def packed(self) -> bytes:
        """Part of the format, for a month at most. Each value is its step from the last, with like bytes together."""
        first = int(self.seconds[0])
        values = np.array(
            [self.seconds - first, np.rint(self.lat * _STEPS_A_DEGREE), np.rint(self.lon * _STEPS_A_DEGREE)], "<i4"
        )
        values[:, 1:] -= values[:, :-1].copy()
        signless = (values << 1) ^ (values >> 31)  # 0, -1, 1, -2 become 0, 1, 2, 3, so that high bytes are zero
        packer = zlib.compressobj(strategy=zlib.Z_RLE)
        planes = signless.view(np.uint8).reshape(3, -1, 4).transpose(0, 2, 1).tobytes()
        return first.to_bytes(8, "little", signed=True) + packer.compress(planes) + packer.flush()


def unpacked(content: bytes) -> Positions:
    planes = np.frombuffer(zlib.decompress(content[8:]), np.uint8).reshape(3, 4, -1)
    signless = planes.transpose(0, 2, 1).copy().view("<i4").reshape(3, -1)
    seconds, lat, lon = np.cumsum((signless >> 1) ^ -(signless & 1), axis=1, dtype=np.int64)
    first = int.from_bytes(content[:8], "little", signed=True)
    return Positions(first + seconds, lat / _STEPS_A_DEGREE, lon / _STEPS_A_DEGREE)


def joined(parts: Sequence[Positions]) -> Positions:
    """In order of time."""
    seconds = np.concatenate([np.empty(0, np.int64), *(part.seconds for part in parts)])
    lat = np.concatenate([np.empty(0), *(part.lat for part in parts)])
    lon = np.concatenate([np.empty(0), *(part.lon for part in parts)])
    every = Positions(seconds, lat, lon)
    return every if (seconds[1:] >= seconds[:-1]).all() else every[np.argsort(seconds, kind="stable")]


def merged(parts: Sequence[Positions]) -> Positions:
    """In order of time. Of two at the same moment, the one given later stands."""
    every = joined(parts)
    is_repeated = every.seconds[1:] == every.seconds[:-1]
    return every[np.append(~is_repeated, True)] if is_repeated.any() else every
