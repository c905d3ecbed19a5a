"""What is said of a rule beside its figures: what it gives today, and what should give pause."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure

from assessment_core.advice import Advice, Check, Situation, advise
from assessment_core.advice.rule_checks import Outlook, rule_checks
from assessment_core.rule import Rule
from assessment_core.summaries import Band, Estimate
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.settings import Language, Letterhead
from hcr_desk.science.assessment import charts
from hcr_desk.science.assessment.check_words import check_sentence
from hcr_desk.science.assessment.consequences import advice_words, alarms, contradiction, effect_now
from hcr_desk.science.assessment.production_report import production_pdf
from hcr_desk.science.assessment.running import open_run
from hcr_desk.science.assessment.verdict import verdict
from hcr_desk.translation import spoken_in
from tests.assessment_core.stocks import schaefer_stock
from tests.office import clock_at, command, pages_of

RULE = Rule(f_max_days=600, index_trigger=300, index_limit=100)
OUTLOOK = Outlook(0.043, 0.006, 0.05, 1000, 0.2, 100, 300)
BEST = max(filter(None, schaefer_stock().indices["cpue"]))


@pytest.fixture(scope="module")
def fit(production_run):
    return open_run(production_run[0])


@pytest.fixture
def fishery(production_run, office):
    shutil.copy(production_run[2], office.path)
    return office


def adopt(office, run, month, *flags):
    with clock_at("2024-11-20"):
        return command("assess", "adopt", office.path, run, "--from", month, "--authority", "Minute 9", *flags)


def at(index):
    return Situation(index=index, index_month="2023-12")


def with_efforts(fit, base, wider):
    estimates, ensemble = ({"effort_msy": Estimate(sum(span) / 2, *span)} for span in (base, wider))
    return replace(fit, estimates=fit.estimates | estimates, ensemble=fit.ensemble | ensemble)


@pytest.mark.parametrize(
    ("index", "fewest", "expected"),
    [
        (100, 0, "closes the fishery"),
        (100, 50, "cuts the month to 50 days"),
        (150.5, 0, "cuts the month to 151 days"),  # 600 * 50.5 / 200, rounded down
        (300, 0, "makes no cut: the month has 600 days"),
    ],
)
def test_what_a_rule_gives_at_todays_index(fit, index, fewest, expected):
    said, _ = effect_now(fit, replace(RULE, f_min_days=fewest), at(index))
    assert said == f"At today's index of {index:.1f} kg a day (December 2023) this rule {expected}."


def test_with_no_index_the_last_catch_rate_is_used(fit):
    last = schaefer_stock().indices["cpue"][-1]
    assert effect_now(fit, RULE, Situation())[0].startswith(f"At the latest catch rate of {last:.1f} kg a day")


def test_reference_points_above_every_catch_rate_are_pointed_out(fit):
    def said(trigger, cut_off, best=None):
        rule = replace(RULE, index_trigger=trigger, index_limit=cut_off)
        return " ".join(alarms(replace(fit, ensemble={}), rule, Situation(best_rate=best)))

    assert said(BEST - 1, 100) == said(900, 100, best=901) == ""
    assert "The trigger (900.0) is above every catch rate" in said(900, BEST - 1)
    assert f"the best is {BEST:.1f}" in said(900, 100)
    assert "and the cut-off (800.0) are above" in said(900, 800)


def test_advice_is_green_only_with_no_cut_and_says_when_the_fit_failed(fit):
    def words(index, *checks):
        return advice_words(replace(fit, ensemble={}), Advice(RULE, checks, OUTLOOK), at(index))

    assert [words(index)[1] for index in (350, 200, 50)] == ["good", "caution", "danger"]
    failed = (Check(code, False, "") for code in ("residuals", "hindcast", "fleet"))
    assert "The fit failed 2 checks, so this rule and its risk may be wrong" in words(350, *failed)[0]
    assert "1 check could not be made" in words(350, Check("other-model", True, "", checked=False))[0]


def test_intervals_that_do_not_overlap_call_for_an_assessor(fit):
    assert contradiction(with_efforts(fit, (2026, 2838), (593, 2100))) == ""
    for base, wider in (((2026, 2838), (1000, 1335)), ((1000, 1335), (2026, 2838))):
        assert "An assessor should look" in contradiction(with_efforts(fit, base, wider))


@pytest.mark.parametrize(
    ("below", "expected"),
    [(99, "below"), (96, "probably below"), (60, "not clearly above or below"), (10, "probably above"), (1, "above")],
)
def test_the_headline_follows_the_chance_of_being_under_msy(fit, below, expected):
    draws = {"b_over_bmsy": np.repeat([0.7, 1.2], [below, 100 - below])}
    assert f"was {expected} the level" in verdict(replace(fit, ensemble_draws=fit.ensemble_draws | draws))[0]


def test_the_chart_names_the_base_case_and_marks_the_headlines_figure():
    axes = Figure().add_subplot()
    charts.status(["2025", "2026"], Band((1.5, 1.26), (1, 1), (2, 2)), "", Estimate(0.55, 0.23, 1.01))(axes)
    assert [text.get_text() for text in axes.get_legend().get_texts()] == [
        "The base case, which ends at 126%",
        "With all doubt, as in the headline: 55%",
    ]


def test_the_first_page_says_it_all(fit):
    odd = with_efforts(fit, (2026, 2838), (1000, 1335))
    odd = replace(odd, estimates=odd.estimates | {"b_over_bmsy": Estimate(1.26, 0.9, 1.8)})
    advice = Advice(replace(RULE, index_trigger=900, index_limit=354), advise(fit).checks, OUTLOOK)
    first, second, *_ = pages_of(production_pdf(odd, advice, at(250.6), Letterhead(fishery="Test")))
    for words in (
        "At today's index of 250.6 kg a day (December 2023) this rule closes the fishery",
        "above every catch rate on record",
        "2,026 to 2,838 in the base case, but 1,000 to 1,335 with all doubt",
        "the base case alone puts the stock at 126%",
        "Cut-off, kg a day",
    ):
        assert words in first
    assert "Not checked other-model" in second


def test_the_json_gives_the_effect_and_keeps_passed_a_boolean(production_run):
    printed, index = production_run[1], None
    for rate in schaefer_stock().indices["cpue"][-20:]:
        index = 0.75 * rate + 0.25 * (index or rate)
    assert printed["warnings"][0].startswith(f"At today's index of {index:.1f} kg a day (December 2023) this rule")
    (other,) = (check for check in printed["advice"]["checks"] if check["code"] == "other-model")
    assert (other["passed"], other["checked"]) == (True, False)


def test_a_risk_under_the_bar_that_fails_says_why(fit):
    risk = rule_checks(fit, RULE, OUTLOOK, Situation())[0]
    assert not risk.passed
    assert "give or take 1.2% (two standard errors). The two together, 5.5%, must be under" in risk.message


def test_adopting_says_that_the_fishery_closes_and_doubts_a_distant_month(production_run, fishery):
    fishery.totals(*(f"{month},20000,1000" for month in Month(2024, 1).through(Month(2024, 10))))
    near, far = (adopt(fishery, production_run[0], month, "--override", "Why").out for month in ("2025-01", "2072-01"))
    assert "At today's index of 20.00 kg a day (October 2024) this rule closes the fishery." in near
    assert "a cut-off of" in near
    assert ("over a year away" in near, "January 2072, is over a year away" in far) == (False, True)


def test_a_refusal_offers_the_advised_rule_only_if_there_is_one(production_run, fit, fishery):
    fishery.ok("parameters", "--from", "2024-01", "--authority", "Minute 1", "--f-max", 500)
    said = adopt(fishery, production_run[0], "2025-01").err
    assert said.strip().endswith("Use --advised, or --override REASON.")
    assert adopt(fishery, production_run[0], "2025-01", "--advised").code == 0
    with_efforts(fit, (1400, 1600), (100, 9000)).save(vague := fishery.folder / "vague")
    said = adopt(fishery, vague, "2025-02").err
    assert ("advised" in said, said.strip().endswith("Use --override REASON.")) == (False, True)


def test_a_check_stays_english_for_programs_and_is_translated_for_the_reader(fit):
    with spoken_in(Language.DUTCH):
        risk = rule_checks(fit, RULE, OUTLOOK, Situation())[0]
        shown = check_sentence(risk)
    assert (risk.code, risk.finding, risk.figures["risk"]) == ("risk", "risk/projected", 0.043)
    assert "in 4.3% of months" in risk.message
    assert "4,3%" in shown
    assert "months" not in shown
