"""From a fit to a rule that is safe to adopt: a checklist, and the search for the rule that passes it."""

from assessment_core.advice.advising import Advice, advise, judge
from assessment_core.advice.situation import Check, Situation

__all__ = ["Advice", "Check", "Situation", "advise", "judge"]
