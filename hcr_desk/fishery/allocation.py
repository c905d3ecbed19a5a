"""Sharing a limit among companies or licences, in whole days that sum to it."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Vessel


class Method(StrEnum):
    NONE = "none"
    VESSELS = "vessels"
    SHARES = "shares"


class Level(StrEnum):
    COMPANY = "company"
    LICENCE = "licence"


@dataclass(frozen=True)
class Share:
    holder: str  # a company, or a vessel's licence or name
    weight: float

    def __post_init__(self) -> None:
        if not self.holder.strip():
            raise Refusal(tr("A share needs the name of its holder."))
        if not 0 < self.weight < math.inf:
            raise Refusal(tr("{holder}: a share must be above zero.", holder=self.holder))


@dataclass(frozen=True)
class Allocation:
    method: Method = Method.NONE
    level: Level = Level.COMPANY
    shares: tuple[Share, ...] = ()

    def __post_init__(self) -> None:
        counts = Counter(name_key(share.holder) for share in self.shares)
        for share in self.shares:
            if counts[name_key(share.holder)] > 1:
                raise Refusal(tr("{holder} has two shares. Keep one.", holder=share.holder))


@dataclass(frozen=True)
class Portion:
    company: str
    licence: str  # empty when the company is the holder
    vessels: tuple[str, ...]
    share: float
    days: int
    holder_id: str = field(default="", compare=False)  # set once it is on a notice


def apportion(days: int, weights: Sequence[float | Fraction]) -> list[int]:
    """Largest remainders; among equal remainders the earlier entry comes first."""
    exact = [weight if isinstance(weight, Fraction) else Fraction(str(weight)) for weight in weights]
    total = sum(exact)
    quotas = [days * weight / total for weight in exact]
    whole = [math.floor(quota) for quota in quotas]
    for position in sorted(range(len(quotas)), key=lambda at: whole[at] - quotas[at])[: days - sum(whole)]:
        whole[position] += 1
    return whole


def allocate(allocation: Allocation, vessels: Sequence[Vessel], month: Month, days: int) -> tuple[Portion, ...]:
    if allocation.method is Method.NONE:
        return ()
    holders = _holders(
        [vessel.as_on(month.first_day) for vessel in vessels if vessel.is_active(month)], allocation.level
    )
    if allocation.method is Method.VESSELS:
        weights = {holder: float(len(fleet)) for holder, fleet in holders.items()}
    else:
        weights = _set_shares(allocation, holders, vessels)
    if not weights:
        raise Refusal(
            tr("Allocation is switched on, but nobody holds a share or an active vessel in {month}.", month=month.name)
        )
    order = sorted(weights, key=lambda holder: tuple(map(name_key, holder)))
    given = apportion(days, [weights[holder] for holder in order])
    total = math.fsum(weights.values())
    return tuple(
        Portion(*holder, tuple(sorted(v.name for v in holders.get(holder, []))), weights[holder] / total, portion)
        for holder, portion in zip(order, given, strict=True)
    )


def _holders(vessels: Sequence[Vessel], level: Level) -> dict[tuple[str, str], list[Vessel]]:
    """Vessels by (company, licence)."""
    if unowned := [vessel.name for vessel in vessels if not vessel.company.strip()]:
        raise Refusal(
            tr("Allocation needs each vessel's company, and none is set for {vessels}.", vessels=listed(unowned))
        )
    spelling: dict[str, str] = {}
    holders: dict[tuple[str, str], list[Vessel]] = {}
    for vessel in vessels:
        company = spelling.setdefault(name_key(vessel.company), vessel.company)
        licence = (vessel.licence or vessel.name) if level is Level.LICENCE else ""
        holders.setdefault((company, licence), []).append(vessel)
    return holders


def _set_shares(
    allocation: Allocation, holders: dict[tuple[str, str], list[Vessel]], register: Sequence[Vessel]
) -> dict[tuple[str, str], float]:
    shares = {name_key(share.holder): share for share in allocation.shares}
    keys = {holder: name_key(holder[1] or holder[0]) for holder in holders}
    if twice := [key for key, count in Counter(keys.values()).items() if count > 1]:
        raise Refusal(tr("Two companies hold the licence {licences}.", licences=listed(twice)))
    if without := [holder[1] or holder[0] for holder, key in keys.items() if key not in shares]:
        raise Refusal(tr("Allocation is by set shares, and none is set for {holders}.", holders=listed(without)))
    weights = {holder: shares.pop(key).weight for holder, key in keys.items()}
    if allocation.level is Level.COMPANY:
        return weights | {(share.holder, ""): share.weight for share in shares.values()}
    licences = {name_key(vessel.licence or vessel.name) for vessel in register}
    licences |= {name_key(owner.licence or vessel.name) for vessel in register for owner in vessel.former_owners}
    if unknown := [share.holder for key, share in shares.items() if key not in licences]:
        raise Refusal(tr("A share is set for {licences}, but no vessel has that licence.", licences=listed(unknown)))
    return weights
