"""No landing counts twice."""

import random

import pytest

from hcr_desk.desk import safety
from hcr_desk.ledger import store
from tests.office import HEADER, codes, fleet_of

TOTALS = "month,catch_kg,effort_days"
GULL = "Gull,2024-01-02,2024-01-06"


def whole_fleet(office, *lines):
    return office.ok("import", office.file(*lines), "--whole-fleet", "--json").json


def test_a_withdrawal_does_not_revive_the_whole_fleet_on_top_of_a_plant(two_plants):
    whole_fleet(two_plants, TOTALS, "2024-01,300000,1200")
    two_plants.totals("2024-01,100000,400", flags=["--replace"])
    two_plants.totals("2024-01,200000,800", processor="Beta")
    assert "no limit can be set" in two_plants.ok("withdraw", 2, "--reason", "wrong").out
    assert (two_plants.figures("2024-01"), two_plants.months()["2024-01"]["missing"]) == ((200000, 800), ["Alpha"])
    two_plants.ok("withdraw", 3, "--reason", "wrong")
    assert two_plants.figures("2024-01") == (300000, 1200)


def test_every_write_and_verify_look_for_a_double_count(two_plants, monkeypatch):
    whole_fleet(two_plants, TOTALS, "2024-01,300000,1200")
    monkeypatch.setattr("hcr_desk.desk.intake.on_file.double_counts", lambda *_: ())
    arguments = (two_plants.file(TOTALS, "2024-01,200000,800"), "--processor", "Beta", "--add")
    assert "would count twice" in two_plants.refused("import", *arguments)
    with monkeypatch.context() as unguarded:
        unguarded.setattr(store, "clashes", lambda _: ())
        two_plants.ok("import", *arguments)
    assert "imports 1 and 2" in two_plants.refused("verify")
    assert "imports 1 and 2" in two_plants.ok("status").out
    two_plants.ok("nil", "2024-02", "--processor", "Beta")
    two_plants.ok("withdraw", 1, "--reason", "twice")
    two_plants.ok("verify")


def test_a_plant_s_copy_of_the_whole_fleet_s_trip_adds_no_catch(two_plants):
    whole_fleet(two_plants, HEADER, f"{GULL},1000")
    assert "duplicate-trip" in codes(two_plants.trips(f"{GULL},600", flags=["--add"]))
    assert two_plants.figures("2024-01") == (1000, 5)


def test_a_withdrawal_does_not_revive_an_old_weight_beside_a_new_one(office):
    tern = "Tern,2024-01-02,2024-01-06,500"
    office.trips(f"{GULL},1000", tern)
    office.trips(f"{GULL},1100", tern, flags=["--replace"])
    office.trips(f"{GULL},1200", tern, flags=["--add"])
    assert "import 1 would come back beside import 3" in office.refused("withdraw", 2, "--reason", "wrong")


def test_a_withdrawal_does_not_revive_a_total_beside_later_trips(office):
    office.totals("2024-01,1500,10")
    office.trips("Tern,2024-01-02,2024-01-06,500", flags=["--replace"])
    office.trips(f"{GULL},1000", flags=["--add"])
    assert "import 1 would come back beside import 3" in office.refused("withdraw", 2, "--reason", "wrong")


def wander(office, seed, length=40):
    """Every file tells the truth about some of one month's four trips, so the figures may never pass the truth."""
    chance, saved = random.Random(seed), []
    landed = {name: fleet_of(2, "2024-01-02", "2024-01-06", name=name) for name in ("Alpha", "Beta")}
    landed[None] = landed["Alpha"] + landed["Beta"]

    def send():
        sender, mode = chance.choice(list(landed)), chance.choice([[], ["--replace"], ["--add"]])
        own = landed[sender]
        if chance.random() < 0.4:
            lines = (TOTALS, f"2024-01,{1500 * len(own)},{5 * len(own)}")
        else:
            lines = (HEADER, *chance.sample(own, chance.randint(1, len(own))))
        arguments = (office.file(*lines), *(["--processor", sender] if sender else ["--whole-fleet"]), *mode)
        # With that warning, the officer vouches that the landings are further ones.
        if "added-to-total" not in office.run("import", *arguments, "--dry-run", "--json").out:
            office.run("import", *arguments)

    steps = [
        *[send] * 5,
        *[lambda: office.run("withdraw", chance.randint(1, 12), "--reason", "wrong")] * 3,
        lambda: saved.append(safety.back_up_now(office.store)),
        lambda: saved and office.ok("restore", chance.choice(saved)),
    ]
    for step in range(length):
        chance.choice(steps)()
        if step % 30 == 15:
            office.run("notice", "--month", "2024-03", "--issue", "--out", office.folder / "notice.pdf")
        month = office.months().get("2024-01", {"catch_kg": 0, "effort_days": 0})
        assert month["catch_kg"] == 300 * month["effort_days"] <= 6000
        assert safety.verify(office.store).faults == []


@pytest.mark.parametrize("seed", range(4))
def test_no_landing_counts_twice_whatever_is_done(two_plants, seed):
    wander(two_plants, seed)
