"""Processors, and the allocation of days."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from assessment_core.language import Later, figure, tr
from hcr_desk.desk.settings import setup
from hcr_desk.desk.settings.words import CHOICES
from hcr_desk.fishery.allocation import Level, Method, Share, allocate
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Processor, Registered
from hcr_desk.fishery.settings import Settings
from hcr_desk.ui.kit.form_dialog import (
    Input,
    ask,
    choice_input,
    lines_input,
    number_input,
    optional_date_input,
    suggesting_input,
    text_input,
)
from hcr_desk.ui.kit.table import Field
from hcr_desk.ui.kit.widgets import Item, button, label
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.settings.section import Section, Sentences, save

_METHODS = {method: CHOICES[method] for method in Method}
_LEVELS = {level: CHOICES[level] for level in Level}
_SHARED_TO = {Level.COMPANY: Later("{method}, to companies"), Level.LICENCE: Later("{method}, to licences")}
DATES: tuple[Field[Any], ...] = (
    Field(Later("Active from"), lambda entry: entry.active_from),
    Field(Later("Active to"), lambda entry: entry.active_to),
    Field(Later("Other spellings"), lambda entry: "; ".join(entry.spellings)),
)


def shared_inputs(like: Registered | None, session: Session, *, dated: bool = False) -> dict[str, Input]:
    standing = session.view.standing
    due = standing.awaited.month.first_day
    spellings = lines_input(tr("Other &spellings"), "\n".join(like.spellings) if like else "", tr("One a line"), 3)
    return {
        "active_from": optional_date_input(
            tr("Active &from"), like.active_from if like else due if dated else None, due
        ),
        "active_to": optional_date_input(tr("Active &to"), like.active_to if like else None, standing.today),
        "spellings": replace(
            spellings, read=lambda: tuple(filter(None, map(str.strip, spellings.read().splitlines())))
        ),
    }


class Processors(Section[Processor]):
    title, key = Later("Processors"), "processors"
    says = Sentences(
        empty=Later("No processor has been added."),
        select=Later("Select a processor first."),
        add=Later("Add a processor"),
        edit=Later("Edit the processor"),
        remove=Later("Remove this processor: {entry}?"),
    )
    about = Later(
        "A month is complete only when every processor that was active in it has reported or "
        "declared nil. A processor's monthly totals and unlisted vessels count for its company."
    )

    def __init__(self, session: Session) -> None:
        company: Field[Processor] = Field(tr("Company"), lambda p: session.view.settings.company_of(p))
        self.fields = (Field(tr("Name"), lambda p: p.name), company, *DATES)
        super().__init__(session)

    def inputs(self, entry: Processor | None) -> Mapping[str, Input]:
        # Without a first day, a newcomer would be missing from every past month.
        shared = shared_inputs(entry, self.session, dated=bool(self.session.view.standing.tallies))
        names = self.session.view.settings.companies()
        companies = {"": tr("One of the same name, if any")} | {name: name for name in names}
        return {
            "name": text_input(tr("&Name"), entry.name if entry else ""),
            "company": choice_input(tr("&Company"), companies, entry.company if entry else ""),
            **shared,
        }

    def build(self, values: dict[str, Any], old: Processor | None) -> Processor:
        return Processor(id=old.id if old else setup.next_processor_id(self.session.store), **values)


class Shares(Section[Share]):
    title, make = Later("Allocation"), Share
    says = Sentences(
        empty=Later("No share has been added."),
        select=Later("Select a share first."),
        add=Later("Add a share"),
        edit=Later("Edit the share"),
        remove=Later("Remove this share: {entry}?"),
    )
    about = Later(
        "A notice can share its limit among companies or licences, in whole days, with a letter for "
        "each company. The shares below are used only with set shares; they need not add up to 100."
    )
    fields = (
        Field(Later("Company or licence"), lambda s: s.holder, stretch=True),
        Field(Later("Share"), lambda s: s.weight, "g"),
    )

    def entries(self, settings: Settings) -> tuple[Share, ...]:
        return settings.allocation.shares

    def with_entries(self, settings: Settings, entries: tuple[Share, ...]) -> Settings:
        return replace(settings, allocation=replace(settings.allocation, shares=entries))

    def inputs(self, entry: Share | None) -> Mapping[str, Input]:
        settings = self.session.view.settings
        if settings.allocation.level is Level.LICENCE:
            title, names = tr("&Licence"), sorted({vessel.licence or vessel.name for vessel in settings.vessels})
        else:
            title, names = tr("&Company"), setup.suggested_companies(settings)
        taken = {name_key(share.holder) for share in settings.allocation.shares}
        first_free = next((name for name in names if name_key(name) not in taken), "")
        return {
            "holder": suggesting_input(title, names, entry.holder if entry else first_free),
            "weight": number_input(tr("&Share"), entry.weight if entry else None),
        }

    def extras(self) -> Sequence[Item]:
        self.method = label(kind="heading", wrap=False)
        return self.method, button(tr("Change the &method…"), self._edit_method)

    def refresh(self) -> None:
        super().refresh()
        allocation = self.session.view.settings.allocation
        method, is_shared = tr(_METHODS[allocation.method]), allocation.method is not Method.NONE
        self.method.setText(tr(_SHARED_TO[allocation.level], method=method) if is_shared else method)
        self.table.say_when_empty(self._shares_in_words())

    def _shares_in_words(self) -> str:
        settings, month = self.session.view.settings, Month.of(self.session.view.standing.today)
        if settings.allocation.method is not Method.VESSELS:
            return tr("No share has been added.")
        try:
            portions = allocate(settings.allocation, settings.vessels, month, 0)
        except Refusal as refusal:
            return str(refusal)
        shares = listed(f"{portion.licence or portion.company} {figure(portion.share, '.2%')}" for portion in portions)
        return tr("The shares follow the register of vessels. In {month}:\n{shares}.", month=month.name, shares=shares)

    def _edit_method(self) -> None:
        before = self.session.view.settings
        ask(
            self,
            tr("Allocation of days"),
            {
                "method": choice_input(tr("&Method"), _METHODS, before.allocation.method),
                "level": choice_input(tr("shared::&To"), _LEVELS, before.allocation.level),
            },
            lambda values: save(
                self, self.session, before, replace(before, allocation=replace(before.allocation, **values))
            ),
        )
