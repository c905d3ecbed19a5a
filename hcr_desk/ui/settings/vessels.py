"""The register of vessels, and who owned each when."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from assessment_core.language import Later, tr
from hcr_desk.desk.settings import setup
from hcr_desk.fishery.months import day_name
from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.settings import Settings
from hcr_desk.ui.kit.form_dialog import Input, ask, choice_input, date_input, lines_input, suggesting_input, text_input
from hcr_desk.ui.kit.messages import confirm
from hcr_desk.ui.kit.table import Field
from hcr_desk.ui.kit.widgets import Item, button
from hcr_desk.ui.settings.register import DATES, shared_inputs
from hcr_desk.ui.settings.section import Section, Sentences, save

VESSEL_LINES = Later("One vessel a line: name; company; licence. Or paste those columns from Excel.")
_SOLD, _MISTAKE, _RENAMED = "sold", "mistake", "renamed"
_KINDS = {
    _SOLD: Later("It changed hands: earlier trips stay where they are"),
    _MISTAKE: Later("It mends a mistake: earlier trips move"),
    _RENAMED: Later("The company has a new name: all its vessels and days follow"),
}


def _former_owners(vessel: Vessel) -> str:
    return "; ".join(
        tr("owner::{company} to {day}", company=owner.company or tr("company::none"), day=day_name(owner.last_day))
        for owner in vessel.former_owners
    )


class Vessels(Section[Vessel]):
    title, key = Later("Vessels"), "vessels"
    says = Sentences(
        empty=Later("No vessel has been added."),
        select=Later("Select a vessel first."),
        add=Later("Add a vessel"),
        edit=Later("Edit the vessel"),
        remove=Later("Remove this vessel: {entry}?"),
    )
    about = Later(
        "A name that is not listed gets a warning at import. Capitals, accents and punctuation do "
        "not matter. For a sale, or a company's new name, edit a vessel's company. "
        "To retire a vessel, give it a last active day."
    )
    fields = (
        Field(Later("Name"), lambda v: v.name),
        Field(Later("Company"), lambda v: v.company),
        Field(Later("Licence"), lambda v: v.licence),
        Field(Later("Former owners"), _former_owners),
        *DATES,
    )

    _new_name: tuple[str, str] | None = None  # a company's old and new one, from the edit being saved

    def inputs(self, entry: Vessel | None) -> Mapping[str, Input]:
        like = entry or Vessel(name="new")
        return {
            "name": text_input(tr("&Name"), entry.name if entry else ""),
            "company": suggesting_input(
                tr("&Company"), setup.suggested_companies(self.session.view.settings), like.company
            ),
            "licence": text_input(tr("&Licence"), like.licence),
            "call_sign": text_input(tr("Call si&gn"), like.call_sign),
            "mmsi": text_input(tr("&MMSI"), like.mmsi),
            **shared_inputs(entry, self.session),
        }

    def build(self, values: dict[str, Any], old: Vessel | None) -> Vessel:
        self._new_name = None
        if old is None:
            return Vessel(**values)
        new = replace(old, **values)
        if name_key(old.name) not in new.keys and setup.has_trips(self.session.store, old.name):
            new = replace(new, spellings=(*new.spellings, old.name))  # its past trips still carry the old name
        pairs = (old.company, new.company), (old.licence, new.licence)
        if any(was and name_key(was) != name_key(now) for was, now in pairs):
            return self._with_new_owner(old, new)
        return new

    def _with_new_owner(self, old: Vessel, new: Vessel) -> Vessel:
        answer: dict[str, Any] = {}
        ask(
            self,
            tr("A new company or licence for {vessel}", vessel=new.name),
            {
                "why": choice_input(tr("&Why"), _KINDS, _SOLD),
                "first_day": date_input(tr("If it changed hands, &from"), self.session.store.today),
            },
            answer.update,
            note=tr(
                "{vessel} goes from {seller} to {buyer}. A trip belongs to whoever held the vessel on the "
                "day of its return. Days that are already allocated stay with the seller, unless you "
                "transfer them on the Days page.",
                vessel=old.name,
                seller=old.company or tr("no company"),
                buyer=new.company or tr("no company"),
            ),
        )
        self._new_name = (old.company, new.company) if answer["why"] == _RENAMED else None
        if answer["why"] != _SOLD:
            return new
        unsold = replace(new, company=old.company, licence=old.licence)
        return unsold.sold(new.company, new.licence, answer["first_day"])

    def with_entries(self, settings: Settings, entries: tuple[Vessel, ...]) -> Settings:
        if self._new_name:
            (old, new), self._new_name = self._new_name, None
            entries = tuple(
                replace(one, company=new) if name_key(one.company) == name_key(old) else one for one in entries
            )
        return replace(settings, vessels=entries)

    def extras(self) -> Sequence[Item]:
        return (
            button(tr("&Import a register…"), self._import),
            button(tr("&Paste a list…"), lambda: self._add_list("")),
            button(tr("Add fr&om the returns…"), self._add_seen),
        )

    def _import(self) -> None:
        from hcr_desk.desk.settings.register import merge_register

        path = self.session.choose_returns(self, tr("Choose a sheet with the columns Vessel and Company"))[0]
        merged = merge_register(self.session.store, path)
        warnings = [f"⚠ {warning}" for warning in merged.warnings]
        if not merged.changes:
            raise Refusal("\n".join([tr("{file} changes nothing in the register.", file=path.name), *warnings]))
        confirm(self, "\n".join([*merged.changes, *warnings]), tr("Save"))
        save(self, self.session, merged.before, merged.after)

    def _add_seen(self) -> None:
        if not (found := setup.unregistered_vessels(self.session.store)):
            raise Refusal(tr("Every vessel in the returns is already listed."))
        lines = (f"{name}\t{company}" if ";" in name + company else f"{name}; {company}" for name, company in found)
        self._add_list("\n".join(lines), tr("Each company is suggested from the processor that the vessel lands at."))

    def _add_list(self, text: str, note: str = "") -> None:
        before = self.session.view.settings
        ask(
            self,
            tr("Add vessels"),
            {"vessels": lines_input(tr("&Vessels"), text, lines=14)},
            lambda values: self.store(before, [*before.vessels, *setup.vessels_from_lines(values["vessels"])]),
            note=f"{VESSEL_LINES} {note}".strip(),
        )
