"""The checklist's findings in the reader's language."""

from assessment_core.advice import Advice, Check
from assessment_core.advice.findings import SENTENCES
from assessment_core.language import tr


def check_sentence(check: Check) -> str:
    """What the check found. One with no finding quotes the faults that the fit itself recorded."""
    return tr(SENTENCES[check.finding], **check.figures) if check.finding else check.message


def help_sentence(advice: Advice) -> str:
    """Which data would help, or '' where a rule is advised."""
    return tr(advice.would_help) if advice.would_help else ""
