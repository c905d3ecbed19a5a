"""The questions that come before a fit, a test of a rule, or an adoption."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QFileDialog, QWidget

from assessment_core.production import ProductionSettings
from assessment_core.projection import ControlRule
from assessment_core.projection.loop import Fit, msy_rule
from assessment_core.projection.trial import Plan
from assessment_core.size_model import SizeData
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.science.assessment import adoption, gathering, running, testing, totals
from hcr_desk.science.assessment.adoption import Option
from hcr_desk.science.assessment.settings_file import settings_in
from hcr_desk.science.assessment.verdict import against_bar, stock_name, units_of
from hcr_desk.ui.kit.form_dialog import Input, ask, choice_input, month_input, number_input, text_input
from hcr_desk.ui.kit.messages import Cancelled
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.session import Session

T = TypeVar("T")
_KINDS = {False: "Full fit (a few minutes)", True: "By the mode (quick; cannot be adopted)"}
_SOURCES = {
    "monthly": "This fishery, by month",
    "annual": "This fishery, by year",
    "table": "A table of catch and index…",
}
_CURVES = {
    "schaefer": "Schaefer",
    "fox": "Fox",
    "pella": "Pella-Tomlinson",
    "file": "As a settings file says, with its priors…",
}


def _answer(
    parent: QWidget, title: str, inputs: Mapping[str, Input], take: Callable[..., T], note: str, verb: str
) -> T:
    answers: list[T] = []
    ask(parent, title, inputs, lambda values: answers.append(take(**values)), note=note, verb=verb)
    return answers[0]


def choose_settings(parent: QWidget, session: Session) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, "Choose the settings", str(session.preferences.folder), "*.toml")
    return Path(name) if name else None


def _new_folder(session: Session, kind: str) -> Path:
    return running.runs_folder(session.store.path) / f"{session.store.clock():%Y-%m-%d %H%M%S} {kind}"


def size_job(parent: QWidget, session: Session, data: SizeData, settings_file: Path | None) -> running.Job:
    def take(by_mode: bool, breaks: str) -> running.Job:
        settings = gathering.settings_at(
            settings_file, [str(Month.parse(text)) for text in breaks.replace(",", " ").split()]
        )
        run_work(parent, "Checking the assessment's data", lambda _: gathering.describe(data, settings))
        folder = _new_folder(session, "size model by mode" if by_mode else "size model")
        letterhead = session.view.settings.letterhead
        return running.Job(data=data, settings=settings, folder=folder, letterhead=letterhead, by_mode=by_mode)

    inputs = {"by_mode": choice_input("&Kind", _KINDS, False), "breaks": text_input("New &catchability from")}
    note = "If a change of gear made the fleet catch more or less in a day, give its first month, such as 2012-01."
    return _answer(parent, "Run the fit", inputs, take, note, "Run")


def production_job(parent: QWidget, session: Session) -> running.Job:
    def take(source: str, curve: str) -> running.Job:
        letterhead, store = session.view.settings.letterhead, session.store
        if source == "table":
            path = session.choose_returns(parent, "Choose the table")[0]
            data = run_work(parent, f"Reading {path.name}", lambda _: totals.totals_at(path))
            letterhead = replace(letterhead, fishery=f"Data from {path.name}")
        else:
            own = run_work(parent, "Gathering the totals", lambda _: gathering.fishery_data(store))
            data = totals.totals_of(own, annual=source == "annual")
        if curve != "file":
            settings = ProductionSettings(model=curve)  # type: ignore[arg-type]
        elif file := choose_settings(parent, session):
            settings = settings_in(file, ProductionSettings)
        else:
            raise Cancelled
        folder = _new_folder(session, f"production, {source}")
        return running.Job(data=data, settings=settings, folder=folder, letterhead=letterhead)

    inputs = {
        "source": choice_input("&Data", _SOURCES, "monthly"),
        "curve": choice_input("&Curve", _CURVES, "schaefer"),
    }
    note = (
        "A production model needs only catches and a catch rate, and takes under a minute. A table needs the columns "
        "year or month, catch, and cpue, index or effort."
    )
    return _answer(parent, "Get a second opinion", inputs, take, note, "Run")


def rule_plan(parent: QWidget, fit: Fit, present: Option) -> Plan:
    def take(season: str, risk: float, **values: float) -> Plan:
        days = season.replace(" to ", " ").replace(",", " ").split()
        if len(days) not in (0, 2):
            raise Refusal(
                "Write the closed season as its first and last day, such as 08-15 to 10-02, or leave it empty."
            )
        if not 0 < risk < 100:
            raise Refusal("The bar for risk must lie between 0 and 100%.")
        # A value that was left alone keeps the digits that the box did not show.
        changed = {name: value for name, value in values.items() if value != shown[name]}
        tested = testing.candidate(fit, (days[0], days[1]) if days else None, **changed)
        others = {} if present.risk is None else {"The present rule": ControlRule(present.parameters.rule)}
        return Plan(tested=tested, others=others, risk=risk / 100)

    shown, (_, effort, index) = (
        {name: float(f"{value:.5g}") for name, value in vars(msy_rule(fit.points)).items()},
        units_of(fit),
    )
    titles = {
        "f_max_days": f"&Most {effort} a month",
        "f_min_days": f"&Fewest {effort} a month",
        "index_trigger": f"&Trigger, {index}",
        "index_limit": f"&Limit, {index}",
        "ma": "&Weight of the newest month",
        "recovery_percent": "&Recovery, % a month",
    }
    inputs = {name: number_input(title, shown[name]) for name, title in titles.items()}
    inputs |= {"season": text_input("&Closed each year (08-15 to 10-02)"), "risk": number_input("&Bar for risk, %", 5)}
    note = (
        "These are the fit's values at MSY. The rule is projected for ten years, beside other candidates and "
        "under stress."
    )
    return _answer(parent, "Test a rule", inputs, take, note, "Test")


def adopt(parent: QWidget, session: Session, fit: Fit, proposed: Sequence[Option]) -> None:
    view = session.view
    efforts = {
        status_quo: f"{name}: {option.parameters.f_max_days:,.1f} days. Risk {against_bar(option.risk)}"
        for status_quo, name, option in zip(
            (False, True), ("Effort at MSY", "Status quo effort"), proposed, strict=True
        )
        if option.risk is not None
    }
    inputs = {
        "status_quo": choice_input("Most &days a month", efforts, False),
        "first_month": month_input("First &month", adoption.first_open_month(view.standing, list(view.latest_notices))),
        "authority": text_input("&Authority (who, in what document)"),
    }
    note = (
        "The proposed trigger and limit apply from the first month on. Issued notices stay as they are. Risk is the "
        f"share of months, over ten projected years, with the {stock_name(fit)} under half its level at MSY."
    )
    _answer(
        parent,
        "Adopt the reference points",
        inputs,
        lambda **values: adoption.adopt(session.store, fit, **values),
        note,
        "Adopt",
    )
