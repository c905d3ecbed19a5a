from dataclasses import fields, is_dataclass, replace
from datetime import date
from typing import get_args, get_type_hints

import openpyxl
import pytest

from hcr_desk.desk import records
from hcr_desk.desk.settings import history, setup, words
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import Adoption
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Vessel
from hcr_desk.fishery.settings import Letterhead, Settings

GULL, TERN = Vessel(name="Gull", company="Kite"), Vessel(name="Tern", company="Wren")


def last_event(office):
    return records.audit_trail(office.store)[-1]


def shown(office):
    return [tuple(vars(one).values()) for one in history.changes_at(office.store, last_event(office))]


def put_back(office, event):
    setup.change_settings(office.store, *history.put_back(office.store, event), event.id)
    return setup.settings_of(office.store)


def test_a_change_shows_was_and_becomes_and_exports(office):
    (rule,) = setup.settings_of(office.store).parameters
    office.change(parameters=(replace(rule, index_trigger=250, authority="=Minutes"),))
    assert shown(office) == [
        ("Rule: from the start: Authority", rule.authority, "=Minutes"),
        ("Rule: from the start: Trigger", "227.538", "250"),
    ]
    office.ok("trail", "--out", out := office.folder / "trail.xlsx")
    events, changes = openpyxl.load_workbook(out)
    assert [row[4] for row in events.values][1:] == ["create", "settings"]
    assert list(changes.values)[1:] == [(2, *row) for row in shown(office)]
    assert changes["D2"].data_type == "s"
    office.ok("closed-season", date(2024, 9, 1), date(2024, 9, 30))
    assert shown(office) == [("Closed seasons: 1 Sep 2024", "–", "First day: 1 Sep 2024; Last day: 30 Sep 2024")]


def test_putting_one_change_back_keeps_the_later_ones(office):
    office.change(vessels=(GULL,), letterhead=Letterhead(fishery="One"))
    office.change(vessels=(replace(GULL, company="Slip"),), letterhead=Letterhead(fishery="Two"))
    slip = last_event(office)
    office.change(vessels=(replace(GULL, company="Slip"), TERN), letterhead=Letterhead(fishery="Two", ministry="M"))
    now = put_back(office, slip)
    assert (set(now.vessels), now.letterhead) == ({GULL, TERN}, Letterhead(fishery="One", ministry="M"))
    assert last_event(office).summary.startswith(f"Event {slip.id} was put back.")
    with pytest.raises(Refusal, match="changed again since"):
        put_back(office, slip)


def test_a_value_that_changed_again_is_not_put_back_over_it(office):
    office.change(opening_index=200)
    first = last_event(office)
    office.change(opening_index=210)
    with pytest.raises(Refusal, match="changed again since"):
        put_back(office, first)
    assert put_back(office, last_event(office)).opening_index == 200


def test_every_setting_has_a_title():
    def names(kind):
        if is_dataclass(kind) and kind not in (Month, Adoption):
            for name, inner in get_type_hints(kind).items():
                yield name
                yield from names(inner)
        for inner in get_args(kind):
            yield from names(inner)

    sections = {field.name for field in fields(Settings)}
    assert sections == set(words.SECTIONS)
    assert set(names(Settings)) - sections - {"id"} == set(words.TITLES)
