"""The fit against NumPyro's default NUTS on the same model, each in a process of its own:

python -m tests.benchmarks.size_model ours|default DATA [break in catchability]
"""

import resource
import sys
import time
from dataclasses import replace
from pathlib import Path

from hcr_desk.science.assessment.gathering import data_at, settings_at

DEFAULT_RUN = 500  # warm-up draws, and as many kept


def ours(data, settings):
    from assessment_core.size_model import fit_size

    fit = fit_size(
        data,
        settings,
        progress=lambda text: (
            text.endswith("Base case") and print(f"{time.perf_counter() - START:.0f} s to the checks")
        ),
    )
    print(f"converged {fit.converged}, {fit.draws_per_chain} draws a chain, divergent {fit.divergent_share:.2%}")
    return fit.estimates, fit.parameters, fit.seconds


def default(data, settings):
    import jax
    import numpy as np
    from numpyro.infer import MCMC, NUTS

    from assessment_core.curvature import find_mode
    from assessment_core.size_model.fit import _estimates
    from assessment_core.size_model.posterior import Posterior
    from assessment_core.size_model.prepare import prepare

    posterior = Posterior(prepare(data, settings), settings)
    model = posterior.model
    mode = find_mode(posterior.objective(model.inputs), model.start, posterior.held, rounds=4)[0]
    chains = MCMC(
        NUTS(potential_fn=lambda free: model.potential(free, model.inputs)),
        num_warmup=DEFAULT_RUN,
        num_samples=DEFAULT_RUN,
        num_chains=2,
        progress_bar=False,
    )
    chains.run(jax.random.PRNGKey(1), init_params=np.stack([mode, mode]), extra_fields=("num_steps",))
    found, _ = posterior.derive_all(np.asarray(chains.get_samples(group_by_chain=True)))
    print(f"{chains.get_extra_fields()['num_steps'].mean():.0f} steps a draw")
    return *_estimates(found), time.perf_counter() - START


if __name__ == "__main__":
    START = time.perf_counter()
    estimates, parameters, seconds = {"ours": ours, "default": default}[sys.argv[1]](
        data_at(Path(sys.argv[2])), replace(settings_at(None, sys.argv[3:]), dome=False, seasonal_recruitment=False)
    )
    key = {name: estimates[name] for name in ("msy_kg_per_month", "effort_msy_days", "index_msy")}
    print(*key.items(), sep="\n")
    print(
        f"fit {seconds:.0f} s, all {time.perf_counter() - START:.0f} s, "
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f} MB"
    )
    for name, group in (("the three reference points", key), ("all parameters", parameters)):
        least = min(estimate.ess for estimate in group.values())
        print(
            f"{name}: least ESS {least:.0f}, {least / seconds:.3f} a second, worst R-hat "
            f"{max(e.rhat for e in group.values()):.3f}"
        )
