"""A small map of a vessel's positions and the ports near them. It has no coastline."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, Polygon
from matplotlib.ticker import FuncFormatter, MaxNLocator

from assessment_core.language import figure, tr
from hcr_desk.fishery.tracking import Port
from hcr_desk.reports.charts import rendered
from hcr_desk.reports.palette import Palette
from hcr_desk.vms.positions import DAY, KM_A_DEGREE, Positions, distance_km

_SMALLEST_KM = 24


def map_png(
    positions: Positions, ports: Sequence[Port], colours: Palette, inches: tuple[float, float], dpi: float
) -> bytes:
    """With no positions, it shows the first port."""

    def draw(sheet: Figure) -> None:
        axes = sheet.add_subplot()
        for port in _framed(axes, positions, ports, inches[0] / inches[1]):
            _draw_port(axes, port, colours)
        if len(positions):
            _draw_track(axes, positions, colours)
        _draw_scale(axes, colours)

    return rendered(draw, colours, inches, dpi, 8)


def _framed(axes: Axes, positions: Positions, ports: Sequence[Port], shape: float) -> list[Port]:
    """Takes in the positions and the port nearest to them. Gives the ports that are then in view."""
    home = ports[0]
    if len(positions):
        home = min(ports, key=lambda one: distance_km(positions.lat, positions.lon, one.latitude, one.longitude).min())
    corners = np.array([(home.latitude, home.longitude), *home.outline])
    lat, lon = np.r_[positions.lat, corners[:, 0]], np.r_[positions.lon, corners[:, 1]]
    middle_lat, middle_lon = (lat.min() + lat.max()) / 2, (lon.min() + lon.max()) / 2
    squeeze = max(0.05, np.cos(np.radians(middle_lat)))
    least = max(_SMALLEST_KM, 2.5 * home.radius_km) / KM_A_DEGREE
    half = 0.65 * max(np.ptp(lat), np.ptp(lon) * squeeze / shape, least)
    across = half * shape / squeeze
    axes.set(xlim=(middle_lon - across, middle_lon + across), ylim=(middle_lat - half, middle_lat + half))
    axes.set_aspect(1 / squeeze)
    for axis, sides in ((axes.xaxis, tr("sides::E W")), (axes.yaxis, tr("sides::N S"))):
        axis.set_major_locator(MaxNLocator(4))
        axis.set_major_formatter(
            FuncFormatter(lambda value, _, sides=sides: f"{figure(abs(value), '.2f')}°{sides.split()[int(value < 0)]}")
        )
    axes.spines[:].set_visible(True)
    return [one for one in ports if abs(one.latitude - middle_lat) < half and abs(one.longitude - middle_lon) < across]


def _draw_port(axes: Axes, port: Port, colours: Palette) -> None:
    place, height = (port.longitude, port.latitude), 2 * port.radius_km / KM_A_DEGREE
    area: Ellipse | Polygon = Ellipse(place, height / max(0.05, np.cos(np.radians(port.latitude))), height)
    if port.outline:
        area = Polygon([(lon, lat) for lat, lon in port.outline])
    area.set(facecolor=colours.good_tint, edgecolor=colours.good, linewidth=1)
    axes.add_patch(area)
    axes.annotate(
        port.name[:30], (1, 0.5), (3, 0), area, "offset points", va="center", color=colours.good, clip_on=True
    ).set_in_layout(False)


def _draw_track(axes: Axes, positions: Positions, colours: Palette) -> None:
    silences = np.flatnonzero(np.diff(positions.seconds) > DAY)
    lat, lon = (np.insert(values, silences + 1, np.nan) for values in (positions.lat, positions.lon))
    axes.plot(lon, lat, ".-", color=colours.accent, linewidth=0.7, markersize=2.5)
    for number, at in enumerate(silences):
        ends, label = positions[at : at + 2], "" if number else tr("No signal")
        axes.plot(ends.lon, ends.lat, "x:", color=colours.caution, linewidth=1.4, label=label)
    for end, marker, label in ((0, "^", tr("position::First")), (-1, "s", tr("position::Last"))):
        axes.plot(positions.lon[end], positions.lat[end], marker, color=colours.text, fillstyle="none", label=label)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, frameon=False, borderaxespad=0.2)


def _draw_scale(axes: Axes, colours: Palette) -> None:
    width_km = float(np.ptp(axes.get_xlim()) * np.cos(np.radians(np.mean(axes.get_ylim())))) * KM_A_DEGREE
    km = max(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000) if step <= max(1, width_km / 4))
    axes.plot([0.04, 0.04 + km / width_km], [0.04, 0.04], color=colours.text, linewidth=2, transform=axes.transAxes)
    axes.text(0.04, 0.055, f"{figure(km, ',')} km", transform=axes.transAxes)
