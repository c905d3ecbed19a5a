"""The questions that come before a fit, a test of a rule, or an adoption."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QComboBox, QFileDialog, QWidget

from assessment_core.advice import Situation
from assessment_core.language import Later, tr
from assessment_core.production import ProductionData, ProductionSettings
from assessment_core.projection import ClosedSeason, ControlRule
from assessment_core.projection.loop import Fit, msy_rule
from assessment_core.projection.trial import Plan
from assessment_core.size_model import SizeData
from hcr_desk.desk.settings.doubts import distant_start
from hcr_desk.desk.uploads import load
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.science.assessment import adoption, gathering, running, testing, totals
from hcr_desk.science.assessment.adoption import KIND_TITLES, Adopted, Option, RuleKind
from hcr_desk.science.assessment.check_words import check_sentence
from hcr_desk.science.assessment.consequences import alarms, all_passed, doubt_about_fit, effect_now
from hcr_desk.science.assessment.series_table import headers_of
from hcr_desk.science.assessment.settings_file import settings_in
from hcr_desk.science.assessment.situation import first_open_month, situation_now
from hcr_desk.science.assessment.verdict import percent, stock_name, units_of
from hcr_desk.sheets.problems import Code
from hcr_desk.ui.kit.form_dialog import Input, ask, choice_input, month_input, number_input, text_input
from hcr_desk.ui.kit.messages import Cancelled, confirm
from hcr_desk.ui.kit.widgets import Banner, literal
from hcr_desk.ui.kit.work import run_work
from hcr_desk.ui.parts.session import Session

T = TypeVar("T")
_KINDS = {False: Later("Full fit (a few minutes)"), True: Later("By the mode (quick; cannot be adopted)")}
_SOURCES = {
    "monthly": Later("This fishery, by month"),
    "annual": Later("This fishery, by year"),
    "table": Later("A table of catch and index…"),
}
_FIELDS = {
    "ignore": Later("Not used"),
    "year": Later("Year"),
    "month": Later("Month"),
    "catch": Later("Catch"),
    "effort": Later("Effort"),
    "index": Later("Catch rate or survey"),
    "error": Later("Standard error of the column before"),
}
_CURVES = {"schaefer": "Schaefer", "fox": "Fox", "pella": "Pella-Tomlinson"}
_FOLDERS = {
    "monthly": Later("folder::production, monthly"),
    "annual": Later("folder::production, annual"),
    "table": Later("folder::production, table"),
}


def _answer(
    parent: QWidget,
    title: str,
    inputs: Mapping[str, Input],
    take: Callable[..., T],
    note: str,
    verb: str,
    *below: QWidget,
) -> T:
    answers: list[T] = []
    ask(parent, title, inputs, lambda values: answers.append(take(**values)), note=note, verb=verb, below=below)
    return answers[0]


def choose_settings(parent: QWidget, session: Session) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, tr("Choose the settings"), str(session.preferences.folder), "*.toml")
    return Path(name) if name else None


def _new_folder(session: Session, kind: str) -> Path:
    return running.runs_folder(session.store.path) / f"{session.store.clock():%Y-%m-%d %H%M%S} {kind}"


def size_job(parent: QWidget, session: Session, data: SizeData, settings_file: Path | None) -> running.Job:
    def take(by_mode: bool, breaks: str) -> running.Job:
        settings = gathering.settings_at(
            settings_file, [str(Month.parse(text)) for text in breaks.replace(",", " ").split()]
        )
        run_work(parent, tr("Checking the assessment's data"), lambda _: gathering.describe(data, settings))
        folder = _new_folder(session, tr("folder::size model by mode" if by_mode else "folder::size model"))
        letterhead = session.view.settings.letterhead
        return running.Job(
            data=data,
            settings=settings,
            folder=folder,
            letterhead=letterhead,
            by_mode=by_mode,
            situation=situation_now(session.store),
        )

    inputs = {
        "by_mode": choice_input(tr("&Kind"), _KINDS, False),
        "breaks": text_input(tr("New &catchability from")),
    }
    note = tr("If a change of gear made the fleet catch more or less in a day, give its first month, such as 2012-01.")
    return _answer(parent, tr("Run the fit"), inputs, take, note, tr("verb::Run"))


def _table(parent: QWidget, path: Path) -> ProductionData:
    """Where the headers are not known, the officer matches them."""
    try:
        return run_work(parent, tr("Reading {file}", file=path.name), lambda _: totals.totals_at(path))
    except Refusal as refusal:
        headers = list(headers_of(load(path).sheets).items())[:12]
        if Code.MISSING_COLUMN not in str(refusal) or not headers:
            raise

    def take(**fields: str) -> ProductionData:
        return totals.totals_at(path, columns={headers[int(at)][0]: name for at, name in fields.items()})

    inputs = {str(at): choice_input(literal(header), _FIELDS, name) for at, (header, name) in enumerate(headers)}
    return _answer(
        parent,
        tr("Match the columns"),
        inputs,
        take,
        tr("Say what each column of {file} holds.", file=path.name),
        tr("verb::Use"),
    )


def production_job(parent: QWidget, session: Session) -> running.Job:
    def take(source: str, curve: str) -> running.Job:
        letterhead, store = session.view.settings.letterhead, session.store
        if source == "table":
            path = session.choose_returns(parent, tr("Choose the table"))[0]
            data, situation = _table(parent, path), Situation()
            letterhead = replace(letterhead, fishery=tr("Data from {file}", file=path.name))
        else:
            own = run_work(parent, tr("Gathering the totals"), lambda _: gathering.fishery_data(store))
            data, situation = totals.totals_of(own, annual=source == "annual"), situation_now(store)
        if curve != "file":
            settings = ProductionSettings(model=curve)  # type: ignore[arg-type]
        elif file := choose_settings(parent, session):
            settings = settings_in(file, ProductionSettings)
        else:
            raise Cancelled
        folder = _new_folder(session, tr(_FOLDERS[source]))
        return running.Job(data=data, settings=settings, folder=folder, letterhead=letterhead, situation=situation)

    curves = _CURVES | {"file": tr("As a settings file says, with its priors…")}
    inputs = {
        "source": choice_input(tr("&Data"), _SOURCES, "monthly"),
        "curve": choice_input(tr("&Curve"), curves, "schaefer"),
    }
    note = tr(
        "A production model needs only catches and a catch rate, and takes under a minute. A table "
        "needs the columns year or month, catch, and cpue, index or effort."
    )
    return _answer(parent, tr("Get a second opinion"), inputs, take, note, tr("verb::Run"))


def rule_plan(parent: QWidget, fit: Fit, present: Option, season: ClosedSeason | None) -> Plan:
    def take(season: str, risk: float, **values: float) -> Plan:
        days = season.replace(",", " ").split()
        if len(days) == 3 and not any(map(str.isdigit, days[1])):
            del days[1]  # 'to', in any language
        if len(days) not in (0, 2):
            raise Refusal(
                tr("Write the closed season as its first and last day, such as 08-15 to 10-02, or leave it empty.")
            )
        if not 0 < risk < 100:
            raise Refusal(tr("The bar for risk must lie between 0 and 100%."))
        # A value that was left alone keeps the digits that the box did not show.
        changed = {name: value for name, value in values.items() if value != shown[name]}
        tested = testing.candidate(fit, (days[0], days[1]) if days else None, **changed)
        others = {} if present.risk is None else {tr("The present rule"): ControlRule(present.parameters.rule)}
        return Plan(tested=tested, others=others, risk=risk / 100)

    shown, (_, effort, index) = (
        {name: float(f"{value:.5g}") for name, value in vars(msy_rule(fit.points)).items()},
        units_of(fit),
    )
    titles = {
        "f_max_days": tr("&Most {unit} a month", unit=effort),
        "f_min_days": tr("&Fewest {unit} a month", unit=effort),
        "index_trigger": tr("&Trigger, {unit}", unit=index),
        "index_limit": tr("Cut-&off, {unit}", unit=index),
        "ma": tr("&Weight of the newest month"),
        "recovery_percent": tr("&Recovery, % a month"),
    }
    inputs = {name: number_input(title, shown[name]) for name, title in titles.items()}
    inputs |= {
        "season": text_input(
            tr("&Closed each year (08-15 to 10-02)"),
            tr("{first} to {last}", first=season.first_day, last=season.last_day) if season else "",
        ),
        "risk": number_input(tr("&Bar for risk, %"), 5),
    }
    note = tr(
        "These are the fit's values at MSY. The rule is projected for ten years, beside other "
        "candidates and under stress."
    )
    return _answer(parent, tr("Test a rule"), inputs, take, note, tr("verb::Test"))


def adopt(parent: QWidget, session: Session, fit: Fit, proposed: Sequence[Option], situation: Situation) -> Adopted:
    def describe() -> None:
        option = next(option for option in proposed if option.kind is choice.read())
        assert option.advice
        rule, failed = option.parameters.rule, option.advice.failed
        (now, tone), warnings = effect_now(fit, rule, situation), alarms(fit, rule, situation)
        effect.say("\n".join([now, *(f"⚠ {warning}" for warning in warnings)]), "danger" if warnings else tone)
        lines = [f"✕ {check_sentence(check)}" for check in failed] or [f"✓ {all_passed(option.advice)}"]
        lines += filter(None, [doubt_about_fit(option.advice)])
        if failed and option.loosens:
            lines.append(tr("This rule is looser than the present one, so it needs a reason to override these checks."))
        findings.say("\n".join(lines), "good" if not failed else "danger" if option.loosens else "caution")

    def take(kind: RuleKind, first_month: Month, authority: str, override: str) -> Adopted:
        for doubt in distant_start(first_month, session.store.today):
            confirm(parent, f"⚠ {doubt}", tr("Adopt anyway"))
        work = partial(adoption.adopt, session.store, fit, kind, first_month, authority, override)
        return run_work(parent, tr("Checking the rule"), work, writes=True)

    titles = {
        option.kind: tr(
            "{rule}: {days:,.1f} days. Risk {risk}",
            rule=tr(KIND_TITLES[option.kind]),
            days=option.parameters.f_max_days,
            risk=percent(option.risk),
        )
        for option in proposed
    }
    view, choice, effect, findings = (
        session.view,
        choice_input(tr("&Rule, with its most days a month"), titles, proposed[0].kind),
        Banner(),
        Banner(),
    )
    assert isinstance(choice.widget, QComboBox)
    choice.widget.currentIndexChanged.connect(describe)
    describe()
    inputs = {
        "kind": choice,
        "first_month": month_input(tr("First &month"), first_open_month(view.standing, list(view.latest_notices))),
        "authority": text_input(tr("&Authority (who, in what document)")),
        "override": text_input(tr("Reason to &override failed checks")),
    }
    note = tr(
        "Issued notices stay as they are. Risk is the share of months, over ten projected years, "
        "with the {stock} under half its level at MSY; the bar is 5%. An override is printed in "
        "the annual review.",
        stock=stock_name(fit),
    )
    return _answer(parent, tr("Adopt a rule"), inputs, take, note, tr("Adopt"), effect, findings)
