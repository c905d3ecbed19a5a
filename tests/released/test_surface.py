import shutil

import numpy as np
import pytest
from scipy.special import expit

from assessment_core import production, size_model
from hcr_desk.science.assessment.running import open_run
from tests.office import command, text_in
from tests.released import surface


def test_a_fit_with_a_dome_still_gives_the_released_selectivity_draws(real_run):
    draws = open_run(real_run[0]).draws
    at_1_5_g = draws["selectivity"][..., 7]
    assert expit(draws["selectivity_logit"][..., 2]) == pytest.approx(at_1_5_g, rel=0.02)


def test_no_released_name_parameter_command_flag_code_or_key_has_gone(tmp_path, real_run, production_run):
    run = shutil.copytree(surface.RUNS / "production", tmp_path / "run")
    trial = command("assess", "test-rule", run, "--draws", 20, "--years", 5, "--json")
    now = {
        *surface.python_names(),
        *surface.commands(),
        *surface.problem_codes(),
        *surface.quick_keys(tmp_path),
        *surface.keys_of("assess/size", real_run[1]),
        *surface.keys_of("assess/production", production_run[1]),
        *surface.keys_of("assess/test-rule", trial.json),
    }
    assert surface.broken(surface.released(), now) == []


def test_a_lost_promise_or_a_new_demand_is_a_break_and_an_addition_is_not():
    released = {"name f", "parameter f a", "required f a", "position f 0 a"}
    assert surface.broken(released, released - {"parameter f a"}) == ["parameter f a"]
    assert surface.broken(released, released | {"required f b"}) == ["required f b"]
    assert surface.broken(released, released - {"required f a"} | {"parameter f b", "name g", "required g x"}) == []


@pytest.mark.parametrize(("name", "model"), [("size", size_model), ("production", production)])
def test_a_run_saved_by_a_release_opens_whole_and_tests_a_rule(tmp_path, name, model):
    """The runs are of simulated stocks. Release 2e3baf2 fitted them, and saved them with a fiftieth of their draws."""
    run = shutil.copytree(surface.RUNS / name, tmp_path / "run")
    fit = model.load_fit(run)
    assert fit == open_run(run)
    with np.load(run / "draws.npz") as saved:
        assert all(np.array_equal(fit.draws[key], saved[key]) for key in saved)
    trial = command("assess", "test-rule", run, "--alone", "--draws", 50, "--years", 10, "--json")
    assert trial.code == 0, trial.err
    assert 0 < trial.json["mean_effort"] <= fit.points.effort_msy
    assert "Risk" in text_in(next(run.glob("*.pdf")).read_bytes()).title()
