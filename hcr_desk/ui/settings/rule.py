"""Dated parameters, closed seasons and the log."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from assessment_core.language import Later, tr
from hcr_desk.desk.settings.words import CHOICES
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import ParameterSet, by_date
from hcr_desk.fishery.settings import ClosedSeason, LogEntry, LogKind, Settings
from hcr_desk.ui.kit.form_dialog import (
    Input,
    ask,
    choice_input,
    date_input,
    month_input,
    number_input,
    optional_date_input,
    text_input,
)
from hcr_desk.ui.kit.table import Field
from hcr_desk.ui.kit.widgets import Item, button, label
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.settings.section import Section, Sentences, save

_LOG_KINDS = {kind: CHOICES[kind] for kind in LogKind}


class Parameters(Section[ParameterSet]):
    title, key, make = Later("Rule"), "parameters", ParameterSet
    says = Sentences(
        empty=Later("No set of parameters has been added."),
        select=Later("Select a set of parameters first."),
        add=Later("Add a set of parameters"),
        edit=Later("Edit the set of parameters"),
        remove=Later("Remove this set of parameters: {entry}?"),
    )
    about = Later(
        "When new values are agreed, add a set with its first month; earlier months keep the old "
        "ones. The effort constant multiplies the days and divides the trigger, cut-off and target."
    )
    fields = (
        Field(Later("month::From"), lambda p: p.first_month or tr("The start")),
        Field(Later("Most days"), lambda p: p.f_max_days, ",.10g"),
        Field(Later("Fewest days"), lambda p: p.f_min_days, ",.10g"),
        Field(Later("Trigger"), lambda p: p.index_trigger, ",.10g"),
        Field(Later("Cut-off"), lambda p: p.index_limit, ",.10g"),
        Field(Later("index::Weight"), lambda p: p.ma, "g"),
        Field(Later("Recovery %"), lambda p: p.recovery_percent, "g"),
        Field(Later("Constant"), lambda p: p.effort_factor, "g"),
        Field(Later("Authority"), lambda p: p.authority, stretch=True),
    )

    def entries(self, settings: Settings) -> tuple[ParameterSet, ...]:
        return tuple(by_date(settings.parameters))

    def inputs(self, entry: ParameterSet | None) -> Mapping[str, Input]:
        standing = self.session.view.standing
        like = entry or self.entries(standing.settings)[-1]
        first = entry.first_month if entry else max([*standing.limits, Month.of(standing.today)]) + 1
        return ({"first_month": month_input(tr("First &month"), first)} if first else {}) | {
            "authority": text_input(tr("&Authority (who, in what document)"), entry.authority if entry else ""),
            "f_max_days": number_input(tr("Most &days a month (f_max)"), like.f_max_days),
            "f_min_days": number_input(tr("&Fewest days a month (f_min)"), like.f_min_days),
            "index_trigger": number_input(tr("&Trigger (kg a day)"), like.index_trigger),
            "index_limit": number_input(tr("Cut-off, or &limit reference point (kg a day)"), like.index_limit),
            "index_target": number_input(tr("Tar&get (kg a day)"), like.index_target, optional=True),
            "ma": number_input(tr("&Weight of the newest month (ma)"), like.ma),
            "recovery_percent": number_input(tr("&Recovery with no fishing (%)"), like.recovery_percent),
            "effort_factor": number_input(tr("Effort &constant"), like.effort_factor),
        }

    def build(self, values: dict[str, Any], old: ParameterSet | None) -> ParameterSet:
        new = ParameterSet(first_month=values.pop("first_month", None), **values)
        return replace(new, run=old.run, adoption=old.adoption) if old else new  # an edit must not erase an override

    def extras(self) -> Sequence[Item]:
        self.opening = label(kind="muted", wrap=False)
        return self.opening, button(tr("&Opening index…"), self._edit_opening)

    def refresh(self) -> None:
        super().refresh()
        opening = self.session.view.settings.opening_index
        self.opening.setText(
            tr("Opening index: {opening:g}", opening=opening)
            if opening
            else tr("The first catch rate starts the index")
        )

    def _edit_opening(self) -> None:
        before = self.session.view.settings
        ask(
            self,
            tr("Opening index"),
            {"opening_index": number_input(tr("&Index (kg a day)"), before.opening_index, optional=True)},
            lambda values: save(self, self.session, before, replace(before, **values)),
            note=tr(
                "The index of the month before the first one on file. Left empty, the first catch rate "
                "starts the index."
            ),
        )


class Seasons(Section[ClosedSeason]):
    title, key, make = Later("Closed seasons"), "closed_seasons", ClosedSeason
    says = Sentences(
        empty=Later("No closed season has been added."),
        select=Later("Select a closed season first."),
        add=Later("Add a closed season"),
        edit=Later("Edit the closed season"),
        remove=Later("Remove this closed season: {entry}?"),
    )
    about = Later(
        "A closed season is stated on the notice, and any day at sea in it is a breach. A month that "
        "lies wholly in it has no days; the quarter keeps its limit."
    )
    fields = (
        Field(Later("First day"), lambda s: s.first_day),
        Field(Later("Last day"), lambda s: s.last_day),
        Field(Later("Authority"), lambda s: s.authority),
    )

    def inputs(self, entry: ClosedSeason | None) -> Mapping[str, Input]:
        like = entry or ClosedSeason(self.session.store.today, self.session.store.today)
        return {
            "first_day": date_input(tr("&First day"), like.first_day),
            "last_day": date_input(tr("&Last day"), like.last_day),
            "authority": text_input(tr("&Authority"), like.authority),
            "declared_on": optional_date_input(tr("If a&nnounced before today, on"), like.declared_on, like.first_day),
        }


class Log(Section[LogEntry]):
    title, key, make = Later("Log"), "log", LogEntry
    says = Sentences(
        empty=Later("No log entry has been added."),
        select=Later("Select a log entry first."),
        add=Later("Add a log entry"),
        edit=Later("Edit the log entry"),
        remove=Later("Remove this log entry: {entry}?"),
    )
    about = Later(
        "Gear changes and management actions can shift the catch rate. Each is marked on the charts by its number."
    )

    def __init__(self, session: Session) -> None:
        self.fields = (
            Field(tr("Date"), lambda e: e.day),
            Field(tr("chart::Mark"), lambda e: f"({self._numbered.index(e) + 1})"),
            Field(tr("Kind"), lambda e: tr(_LOG_KINDS[e.kind])),
            Field(tr("What"), lambda e: e.text),
        )
        super().__init__(session)

    def entries(self, settings: Settings) -> tuple[LogEntry, ...]:
        self._numbered = tuple(settings.numbered_log)
        return self._numbered

    def inputs(self, entry: LogEntry | None) -> Mapping[str, Input]:
        return {
            "day": date_input(tr("&Date"), entry.day if entry else self.session.store.today),
            "kind": choice_input(tr("&Kind"), _LOG_KINDS, entry.kind if entry else LogKind.GEAR),
            "text": text_input(tr("&What"), entry.text if entry else ""),
        }
