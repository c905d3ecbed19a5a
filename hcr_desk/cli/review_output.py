"""Stores a reviewed return if it can be taken, and prints the review."""

import dataclasses
import sys

from hcr_desk.cli.arguments import (
    print_json,
)
from hcr_desk.desk.effects import brief
from hcr_desk.desk.intake import accepting
from hcr_desk.desk.intake.submission import Review
from hcr_desk.desk.overview import overview_of
from hcr_desk.fishery.names import counted
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.ledger.store import Store
from hcr_desk.sheets.grid import column_letter
from hcr_desk.sheets.problems import Code, Problem, Severity

_FLAGS = {
    Code.MISSING_COLUMN: "--map FIELD=HEADER",
    Code.AMBIGUOUS_COLUMN: "--map FIELD=HEADER",
    Code.UNKNOWN_GRADE: "--map grade-weight=HEADER or --map ignore=HEADER",
    Code.UNIT_NEEDED: "--unit kg|lb|t",
    Code.FORM_NEEDED: "--weight processed|unpeeled|live",
    Code.ORDER_NEEDED: "--dates dmy|mdy",
    Code.DECIMAL_NEEDED: "--decimal point|comma",
    Code.WRONG_PROCESSOR: "--processor NAME",
    Code.WRONG_MONTH: "--month YYYY-MM",
    Code.ALREADY_REPORTED: "--replace or --add",
}


def finish(store: Store, review: Review, *, dry_run: bool, as_json: bool) -> None:
    number = None if review.blocking or dry_run else accepting.accept(store, review)
    if as_json:
        print_json(_as_json(review, number))
    if review.blocking:
        raise Refusal(_refusal(review))
    if not as_json:
        _print_review(review, number)
    if number:
        print_outdated(store, to_error=as_json)


def _refusal(review: Review) -> str:
    lines = []
    for problem in review.blocking:
        flags = f" Use {_FLAGS[problem.code]}." if problem.code in _FLAGS else ""
        question = next((question for question in review.questions if question.problem is problem), None)
        shown = dataclasses.replace(problem, message=question.words) if question else problem
        lines.append(shown.sentence(review.upload.name) + flags)
        lines += [f'  --answer "{question.name_of(one)}"  {one}' for one in question.choices] if question else []
    skippable = all(problem.code.severity is Severity.INVALID for problem in review.blocking)
    advice = " Have the rows corrected, or use --skip-invalid to take the rest." if skippable else ""
    return "\n".join([*lines, f"Nothing was stored.{advice}"])


def _print_review(review: Review, number: int | None) -> None:
    name = review.upload.name
    if review.same_as:
        print(f"{name} is already on file as import {review.same_as}. Nothing was changed.")
        return
    for problem in review.problems:
        print(f"{'Left out' if problem.blocks else 'Warning'}: {problem.sentence(name)}")
    done = f"Stored as import {number}" if number else "Dry run, nothing stored"
    print(f"{done}: {name} from {review.processor_name} reports {review.coverage}.")
    print(review.summary, *review.reading.notes, *(f"Mended: {one}" for one in review.mends), sep="\n")
    if review.replaces or review.changes:
        verb = "replaces" if review.replaces else "repeats"
        print(
            f"It {verb} an earlier return, with {counted(len(review.changes), 'change')}.",
            *review.changes,
            sep="\n  ",
        )
    if effects := review.effects:
        print(brief(effects, most=12))
    if review.after.awaited.month in review.after.tallies:
        print(review.after.stop_sentence())


def _as_json(review: Review, number: int | None) -> dict[str, object]:
    return {
        "stored": number is not None and not review.same_as,
        "import": number,
        "months": [str(month) for month in review.months],
        "trips": int(review.total("trips")),
        "effort_days": review.total("effort_days"),
        "catch_kg": review.total("catch_kg"),
        "problems": [problem_json(problem) for problem in review.problems],
        "changes": [str(change) for change in review.changes],
        "effects": [str(effect) for effect in review.effects],
        "questions": [
            {
                "code": str(question.problem.code),
                "message": question.problem.message,
                "choices": [
                    {"answer": question.name_of(choice), "words": choice.words, "totals": choice.outcome or None}
                    for choice in question.choices
                ],
            }
            for question in review.questions
        ],
    }


def print_outdated(store: Store, *, to_error: bool = False) -> None:
    view = overview_of(store)
    for month in view.outdated:
        print(view.outdated_sentence(month), file=sys.stderr if to_error else sys.stdout)


def problem_json(problem: Problem) -> dict[str, object]:
    return {
        "code": str(problem.code),
        "severity": "error" if problem.blocks else "warning",
        "sheet": problem.sheet or None,
        "row": problem.row,
        "column": None if problem.column is None else column_letter(problem.column),
        "message": problem.message,
    }
