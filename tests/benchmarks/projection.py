"""Time and memory of one candidate's projection: python -m tests.benchmarks.projection RUN"""

import resource
import statistics
import sys
import timeit
from functools import partial
from pathlib import Path

from assessment_core.projection import ControlRule, evaluate
from assessment_core.projection.loop import msy_rule
from hcr_desk.science.assessment.running import open_run

if __name__ == "__main__":
    fit = open_run(Path(sys.argv[1]))
    for draws in (500, 5000):
        once = partial(evaluate, fit, ControlRule(msy_rule(fit.points)), draws=draws)
        seconds = statistics.median(timeit.repeat(once, number=1, repeat=5))
        print(f"{draws} draws: {seconds:.2f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f} MB")
