"""Commands that go through, but say what may be a slip."""

import pytest

from tests.office import Office, command, text_in


@pytest.fixture
def ruled(office):
    """1,000 days, with a trigger of 200 and a cut-off of 100."""
    office.today = "2026-12-01"
    typed(office, "2026-01", "--f-max", 1000, "--trigger", 200, "--limit", 100)
    return office


def typed(office, month, *flags):
    return office.ok("parameters", "--from", month, "--authority", "Minute 1", *flags).out


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (("--f-max", 1440, "--trigger", 140), "44% more days and a trigger 30% lower"),
        (("--limit", 80), "a cut-off 20% lower"),
        (("--effort-constant", 1.25), "25% more days, a trigger 20% lower and a cut-off 20% lower"),
        (("--f-min", 300), "300 days under the cut-off in place of 0"),
    ],
)
def test_typed_values_that_loosen_the_rule_past_one_step(ruled, flags, expected):
    said = typed(ruled, "2027-01", *flags)
    assert f"Warning: These values loosen the rule: {expected}." in said
    assert "not been tested against an assessment" in said


@pytest.mark.parametrize("flags", [("--f-max", 1150, "--trigger", 170, "--limit", 85), ("--f-max", 700)])
def test_one_step_or_a_tighter_rule_is_just_saved(ruled, flags):
    assert typed(ruled, "2027-01", *flags) == "Saved.\n"


def test_two_small_edits_of_one_set_add_up(ruled):
    typed(ruled, "2027-01", "--f-max", 1140)
    assert "28% more days" in typed(ruled, "2027-01", "--f-max", 1280)


def test_a_first_month_over_a_year_away(ruled):
    assert typed(ruled, "2027-12") == "Saved.\n"
    assert "January 2072, is over a year away" in typed(ruled, "2072-01")


def test_a_file_saved_under_another_ending(tmp_path):
    office = Office(tmp_path)
    office.totals("2024-01,200000,1000")
    office.today = "2024-04-10"
    for name, ending, *flags in (
        ("export", ".xlsx"),
        ("account", ".xlsx", "--json"),
        ("notice", ".pdf", "--month", "2024-03"),
        ("report", ".pdf", "--year", 2024),
        ("audit-pack", ".zip", "--year", 2024),
    ):
        assert f"t.csv holds a {ending} file" in office.ok(name, *flags, "--out", tmp_path / "t.csv").out
        assert "Rename" not in office.ok(name, *flags, "--out", tmp_path / f"t{ending.upper()}").out
    assert "t.zip holds a .xlsx" in command("assess", "form", office.path, "--out", tmp_path / "t.zip").out
    faulty = office.file("month,catch_kg,effort_days", "2023-12,lots,5")
    assert "q.xls holds a .xlsx" in office.refused(
        "import", faulty, "--processor", "Alpha", "--query", tmp_path / "q.xls"
    )


@pytest.mark.parametrize(("days", "is_floored"), [(4000, True), (400, False)])
def test_a_sum_that_is_held_at_zero_says_so(ruled, days, is_floored):
    ruled.totals(f"2026-01,{300 * days},{days}")  # of a quarter of 3,000 days
    ruled.today = "2026-02-10"
    printed = text_in(ruled.notice("2026-03"))
    assert printed.count("0 days, since it cannot go under 0") == 2 * is_floored
