"""Processors, vessels and the allocation of days."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from hcr_desk.desk import setup
from hcr_desk.fishery.allocation import Level, Method, Share
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Processor, Registered, Vessel
from hcr_desk.fishery.settings import Settings
from hcr_desk.ui.form_dialog import Input, ask, choice_input, lines_input, number_input, optional_date_input, text_input
from hcr_desk.ui.session import Session
from hcr_desk.ui.settings.section import Section, save
from hcr_desk.ui.table import Field
from hcr_desk.ui.widgets import Item, button, label

VESSEL_LINES = "One vessel a line: name; company; licence. Or paste those columns from Excel."
_METHODS = {Method.NONE: "Not allocated", Method.VESSELS: "By number of active vessels", Method.SHARES: "By set shares"}
_LEVELS = {Level.COMPANY: "Companies", Level.LICENCE: "Licences"}
_DATES: tuple[Field[Any], ...] = (
    Field("Active from", lambda entry: entry.active_from),
    Field("Active to", lambda entry: entry.active_to),
    Field("Other spellings", lambda entry: "; ".join(entry.spellings)),
)


def _shared_inputs(like: Registered | None, session: Session, *, dated: bool = False) -> dict[str, Input]:
    standing = session.view.standing
    due = standing.awaited.month.first_day
    spellings = lines_input("Other &spellings", "\n".join(like.spellings) if like else "", "One a line", 3)
    return {
        "active_from": optional_date_input("Active &from", like.active_from if like else due if dated else None, due),
        "active_to": optional_date_input("Active &to", like.active_to if like else None, standing.today),
        "spellings": replace(
            spellings, read=lambda: tuple(filter(None, map(str.strip, spellings.read().splitlines())))
        ),
    }


class Processors(Section[Processor]):
    title, noun, key = "Processors", "processor", "processors"
    about = "A month is complete only when every processor that was active in it has reported or declared nil."
    fields = (Field("Name", lambda p: p.name), *_DATES)

    def inputs(self, entry: Processor | None) -> Mapping[str, Input]:
        # Without a first day, a newcomer would be missing from every past month.
        shared = _shared_inputs(entry, self.session, dated=bool(self.session.view.standing.tallies))
        return {"name": text_input("&Name", entry.name if entry else ""), **shared}

    def build(self, values: dict[str, Any], old: Processor | None) -> Processor:
        return Processor(id=old.id if old else setup.next_processor_id(self.session.store), **values)


class Vessels(Section[Vessel]):
    title, noun, key, make = "Vessels", "vessel", "vessels", Vessel
    about = "A name that is not listed gets a warning at import. Capitals, accents and punctuation do not matter."
    fields = (
        Field("Name", lambda v: v.name),
        Field("Company", lambda v: v.company),
        Field("Licence", lambda v: v.licence),
        *_DATES,
    )

    def inputs(self, entry: Vessel | None) -> Mapping[str, Input]:
        names = {"name": "&Name", "company": "&Company", "licence": "&Licence"}
        own = {key: text_input(title, getattr(entry, key, "")) for key, title in names.items()}
        return own | _shared_inputs(entry, self.session)

    def extras(self) -> Sequence[Item]:
        return button("&Paste a list…", lambda: self._add_list("")), button("Add fr&om the returns…", self._add_seen)

    def _add_seen(self) -> None:
        if not (names := setup.unregistered_vessels(self.session.store)):
            raise Refusal("Every vessel in the returns is already listed.")
        self._add_list("\n".join(f"{name}\t" if ";" in name else name for name in names))

    def _add_list(self, text: str) -> None:
        before = self.session.view.settings
        ask(
            self,
            "Add vessels",
            {"vessels": lines_input("&Vessels", text, lines=14)},
            lambda values: self.store(before, [*before.vessels, *setup.vessels_from_lines(values["vessels"])]),
            note=VESSEL_LINES,
        )


class Shares(Section[Share]):
    title, noun, make = "Allocation", "share", Share
    about = (
        "A notice can share its limit among companies or licences, in whole days, with a letter for each company. "
        "The shares below are used only with set shares; they need not add up to 100."
    )
    fields = (Field("Company or licence", lambda s: s.holder, stretch=True), Field("Share", lambda s: s.weight, "g"))

    def entries(self, settings: Settings) -> tuple[Share, ...]:
        return settings.allocation.shares

    def with_entries(self, settings: Settings, entries: tuple[Share, ...]) -> Settings:
        return replace(settings, allocation=replace(settings.allocation, shares=entries))

    def inputs(self, entry: Share | None) -> Mapping[str, Input]:
        return {
            "holder": text_input("&Company or licence", entry.holder if entry else ""),
            "weight": number_input("&Share", entry.weight if entry else None),
        }

    def extras(self) -> Sequence[Item]:
        self.method = label(kind="heading", wrap=False)
        return self.method, button("Change the &method…", self._edit_method)

    def refresh(self) -> None:
        super().refresh()
        allocation = self.session.view.settings.allocation
        to = "" if allocation.method is Method.NONE else f", to {_LEVELS[allocation.level].lower()}"
        self.method.setText(_METHODS[allocation.method] + to)

    def _edit_method(self) -> None:
        before = self.session.view.settings
        ask(
            self,
            "Allocation of days",
            {
                "method": choice_input("&Method", _METHODS, before.allocation.method),
                "level": choice_input("&To", _LEVELS, before.allocation.level),
            },
            lambda values: save(
                self, self.session, before, replace(before, allocation=replace(before.allocation, **values))
            ),
        )
