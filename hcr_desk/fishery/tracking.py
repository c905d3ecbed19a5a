"""The settings behind vessel tracks: where the ports are, and whose a beacon is."""

from dataclasses import dataclass

from assessment_core.language import tr
from hcr_desk.fishery.refusal import Refusal

USUAL_RADIUS_KM, _LARGEST_RADIUS_KM = 3.0, 50
HOURS_FROM_UTC = {"GUY": -4, "SUR": -3}


@dataclass(frozen=True, kw_only=True)
class Port:
    """A circle, or the area inside `outline` if it has one."""

    name: str
    latitude: float
    longitude: float
    radius_km: float = USUAL_RADIUS_KM
    outline: tuple[tuple[float, float], ...] = ()  # latitude and longitude of each corner
    is_preset: bool = False  # until the ministry confirms it

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise Refusal(tr("A port needs a name."))
        for latitude, longitude in ((self.latitude, self.longitude), *self.outline):
            if not (abs(latitude) <= 90 and abs(longitude) <= 180):
                message = tr(
                    "{port}: latitude {latitude:g} and longitude {longitude:g} are no place on Earth.",
                    port=self.name,
                    latitude=latitude,
                    longitude=longitude,
                )
                raise Refusal(message)
        if not 0 < self.radius_km <= _LARGEST_RADIUS_KM:
            message = tr(
                "{port}: the radius must be above 0 and at most {most} km.", port=self.name, most=_LARGEST_RADIUS_KM
            )
            raise Refusal(message)


@dataclass(frozen=True, kw_only=True)
class Beacon:
    """The officer's word that a name or number in the position files is a certain vessel."""

    name: str
    vessel: str
