import tempfile
from datetime import date, timedelta
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hcr_desk.desk.settings.setup import new_settings
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.standing import Standing
from hcr_desk.fishery.tally import Entry
from tests.office import HEADER, Office

# Few vessels and dates, so that shared and repeated trips are common.
TRIP = st.tuples(
    st.sampled_from(["Gull", "Tern"]), st.sampled_from(range(0, 80, 9)), st.integers(0, 1), st.integers(0, 400_000)
)
TRIPS = st.lists(TRIP, min_size=1, max_size=10, unique=True)


def lines(trips, per_kg=1):
    for vessel, day, length, hundredths in trips:
        back = date(2024, 1, 9) + timedelta(day)
        yield f"{vessel},{back - timedelta(6 * length)},{back},{hundredths / 100 * per_kg:.8f}"


def status_after(files, header=HEADER):
    with tempfile.TemporaryDirectory() as folder:
        office = Office(Path(folder), "Alpha", "Beta")
        for number, (processor, rows) in enumerate(files):
            office.take(office.file(f"Instalment {number}", header, *rows), "--add", processor=processor)
        return office.status()


@settings(max_examples=20)
@given(st.lists(st.tuples(st.sampled_from(["Alpha", "Beta"]), TRIPS), min_size=1, max_size=4), st.randoms())
def test_row_order_and_import_order_change_nothing(files, chance):
    # A processor's later weight for a trip changes its earlier one, so here each trip has only one.
    weights = {(name, trip[:3]): trip[3] for name, trips in files for trip in trips}
    files = [(name, list({(*trip[:3], weights[name, trip[:3]]) for trip in trips})) for name, trips in files]
    files = [(name, sorted(trips)) for name, trips in files]
    shuffled = [(name, chance.sample(trips, len(trips))) for name, trips in chance.sample(files, len(files))]
    assert status_after([(n, lines(t)) for n, t in shuffled]) == status_after([(n, lines(t)) for n, t in files])


@settings(max_examples=15)
@given(TRIPS)
def test_kg_and_lb_agree(trips):
    in_kg = status_after([(name, lines(trips)) for name in ("Alpha", "Beta")])
    in_lb = status_after(
        [(name, lines(trips, 2.2046226218487757)) for name in ("Alpha", "Beta")], HEADER.replace("kg", "lb")
    )
    for key in ("months", "limits"):
        for lb_row, kg_row in zip(in_lb[key], in_kg[key], strict=True):
            assert lb_row.pop("missing", None) == kg_row.pop("missing", None)
            assert lb_row == pytest.approx(kg_row, abs=1e-5)


@given(st.lists(st.floats(0, 400), min_size=1, max_size=9), st.integers(0, 8), st.floats(0, 200))
def test_a_higher_index_never_lowers_a_limit(rates, position, rise):
    def limits(rates):
        entries = (
            Entry(
                month=Month(2024, 1) + at,
                processor_id=1,
                effort_days=500,
                catch_kg=500 * rate,
                rate_catch_kg=500 * rate,
            )
            for at, rate in enumerate(rates)
        )
        return Standing(new_settings("guyana-msy", ["Alpha"]), tuple(entries), (), (), date(2026, 1, 1)).limits.values()

    better = [rate + rise * (at == position % len(rates)) for at, rate in enumerate(rates)]
    for low, high in zip(limits(rates), limits(better), strict=True):
        assert high.step.index >= low.step.index
        assert high.quarter_limit_days >= low.quarter_limit_days
        assert high.days_left >= low.days_left - 1e-9
        assert high.monthly_limit_days is None or high.monthly_limit_days >= low.monthly_limit_days
