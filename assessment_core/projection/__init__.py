"""Tests a harvest control rule by projecting a fitted stock in a closed loop. It loads no JAX."""

from assessment_core.projection.conditions import Conditions
from assessment_core.projection.loop import Course, project
from assessment_core.projection.performance import Performance, evaluate, largest_f_max
from assessment_core.projection.procedures import (
    AssessmentBased,
    ClosedSeason,
    ConstantEffort,
    ControlRule,
    MeanCatch,
    SurveyBased,
)

__all__ = [
    "AssessmentBased", "ClosedSeason", "Conditions", "ConstantEffort", "ControlRule", "Course", "MeanCatch",
    "Performance", "SurveyBased", "evaluate", "largest_f_max", "project",
]  # fmt: skip
