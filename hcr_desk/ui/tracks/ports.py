"""The list of ports, and the fishery's local time."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from assessment_core.language import Later, figure, tr
from hcr_desk.desk.tracks.ports import merge_ports
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.fishery.tracking import USUAL_RADIUS_KM, Port
from hcr_desk.sheets.problems import Unreadable
from hcr_desk.ui.kit.form_dialog import Input, ask, lines_input, number_input, text_input
from hcr_desk.ui.kit.messages import confirm
from hcr_desk.ui.kit.table import Field
from hcr_desk.ui.kit.widgets import Item, button
from hcr_desk.ui.settings.section import Section, Sentences, save
from hcr_desk.vms.coordinates import read_degrees, slips_in_ports
from hcr_desk.vms.ports import outlined, ports_of


def _area(port: Port) -> str:
    if port.outline:
        return tr("An outline of {count} corners", count=len(port.outline))
    return tr("A circle of {km:g} km", km=port.radius_km)


def _degrees(text: str) -> float:
    try:
        return read_degrees(text)
    except Unreadable as fault:
        raise Refusal(fault.message) from fault


def _corners(text: str) -> list[tuple[float, float]]:
    pairs = [re.split(r"[;\t]", line.strip()) for line in text.splitlines() if line.strip()]
    if any(len(pair) != 2 for pair in pairs):
        raise Refusal(tr("Give one corner a line, as latitude; longitude."))
    return [(_degrees(latitude), _degrees(longitude)) for latitude, longitude in pairs]


class Ports(Section[Port]):
    title, key = Later("Ports"), "ports"
    says = Sentences(
        empty=Later("No port has been added."),
        select=Later("Select a port first."),
        add=Later("Add a port"),
        edit=Later("Edit the port"),
        remove=Later("Remove this port: {entry}?"),
    )
    about = Later(
        "A vessel outside all of these is at sea, so they must hold every wharf and anchorage. To confirm a preset, "
        "check it on the map, then edit and save it."
    )
    fields = (
        Field(Later("Port"), lambda port: port.name),
        Field(Later("Latitude"), lambda port: port.latitude, ".4f"),
        Field(Later("Longitude"), lambda port: port.longitude, ".4f"),
        Field(Later("Area"), _area),
        Field(Later("Remark"), lambda port: tr("To be confirmed") if port.is_preset else "", tone=lambda _: "caution"),
    )

    def entries(self, settings: Settings) -> tuple[Port, ...]:
        return ports_of(settings)

    def inputs(self, entry: Port | None) -> Mapping[str, Input]:
        corners = "\n".join(f"{figure(lat)}; {figure(lon)}" for lat, lon in entry.outline) if entry else ""
        is_circle = entry is not None and not entry.outline
        return {
            "name": text_input(tr("&Name"), entry.name if entry else ""),
            "latitude": text_input(tr("&Latitude"), figure(entry.latitude) if entry and is_circle else ""),
            "longitude": text_input(tr("L&ongitude"), figure(entry.longitude) if entry and is_circle else ""),
            "radius_km": number_input(tr("&Radius, km"), entry.radius_km if entry else USUAL_RADIUS_KM),
            "outline": lines_input(
                tr("Or its &corners"), corners, tr("Give one corner a line, as latitude; longitude."), 5
            ),
        }

    def build(self, values: dict[str, Any], old: Port | None) -> Port:
        if bool(values["outline"]) == bool(values["latitude"] or values["longitude"]):
            raise Refusal(tr("Give either a latitude and a longitude, or corners."))
        if values["outline"]:
            port = outlined(values["name"], _corners(values["outline"]))
        else:
            latitude, longitude = _degrees(values["latitude"]), _degrees(values["longitude"])
            port = Port(name=values["name"], latitude=latitude, longitude=longitude, radius_km=values["radius_km"])
        if slips := slips_in_ports([port], self.table.items):
            confirm(self, slips[0], tr("Save anyway"))
        return port

    def extras(self) -> Sequence[Item]:
        return button(tr("Fr&om a file…"), self._import), button(tr("&Local time…"), self._set_offset)

    def _import(self) -> None:
        path = self.session.choose_returns(self, tr("Choose a sheet of ports, or GeoJSON"), "*.geojson *.json")[0]
        merged = merge_ports(before := self.session.view.settings, path)
        confirm(self, "\n".join(merged.sentences), tr("Save"))
        save(self, self.session, before, merged.settings)

    def _set_offset(self) -> None:
        before = self.session.view.settings
        ask(
            self,
            tr("Local time"),
            {"utc_offset_hours": number_input(tr("&Hours from UTC"), before.hours_from_utc)},
            lambda values: save(self, self.session, before, replace(before, **values)),
            note=tr(
                "A day is a local date. Guyana is -4 and Suriname -3. After a change, withdraw any file that was "
                "imported in local time, and import it again."
            ),
        )
