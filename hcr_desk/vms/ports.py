"""The ports' areas, and how far a position is from them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import msgspec
import numpy as np

from assessment_core.language import tr
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.tracking import Port
from hcr_desk.resources import template
from hcr_desk.vms.positions import KM_A_DEGREE, Floats

NEAR_KM, _EXACT_KM = 20.0, 2


@cache
def _presets() -> tuple[Port, ...]:
    return tuple(replace(port, is_preset=True) for port in msgspec.convert(template("ports")["ports"], list[Port]))


def ports_of(settings: Settings) -> tuple[Port, ...]:
    return settings.ports or _presets()


def outlined(name: str, corners: Sequence[tuple[float, float]]) -> Port:
    """A port from the latitude and longitude of its corners."""
    import shapely

    if len(set(corners)) < 3 or not np.isfinite(corners).all() or not (area := shapely.Polygon(corners)).is_valid:
        raise Refusal(tr("{port}: an outline needs three corners or more, and may not cross itself.", port=name))
    centre = area.centroid
    return Port(name=name, latitude=round(centre.x, 5), longitude=round(centre.y, 5), outline=tuple(corners))


def _east_and_north(port: Port, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """In km from the port's point. So close to it, the Earth is as good as flat."""
    east = ((lon - port.longitude + 180) % 360 - 180) * np.cos(np.radians(port.latitude))
    return east * KM_A_DEGREE, (lat - port.latitude) * KM_A_DEGREE


def _km_outside(port: Port, lat: Floats, lon: Floats) -> Floats:
    east, north = _east_and_north(port, lat, lon)
    if not port.outline:
        return np.maximum(np.hypot(east, north) - port.radius_km, 0)
    import shapely

    area = shapely.Polygon(np.column_stack(_east_and_north(port, *np.array(port.outline).T)))
    left, bottom, right, top = area.bounds
    km = np.hypot(east - east.clip(left, right), north - north.clip(bottom, top))
    # The distance to the outline itself is slow to find, and matters only close by.
    near = np.flatnonzero(km < _EXACT_KM)
    outside = near[~shapely.contains_xy(area, east[near], north[near])]
    km[outside] = shapely.distance(area, shapely.points(east[outside], north[outside]))
    return np.asarray(km)


def km_outside(ports: Sequence[Port], lat: Floats, lon: Floats) -> Floats:
    """From the edge of the nearest port: 0 inside one, and at most NEAR_KM."""
    km = np.full(len(lat), NEAR_KM)
    for port in ports:
        lats = [corner[0] for corner in port.outline] or [port.latitude]
        reach = (NEAR_KM + port.radius_km) / KM_A_DEGREE
        near = np.flatnonzero((lat > min(lats) - reach) & (lat < max(lats) + reach) & (km > 0))
        if len(near):
            km[near] = np.minimum(km[near], _km_outside(port, lat[near], lon[near]))
    return km
