"""The parts that the reports of both models share."""

import io
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import msgspec
from reportlab.lib.units import inch, mm
from reportlab.platypus import Flowable, Image, PageBreak

from assessment_core.advice import Advice, Check, Situation
from assessment_core.language import Later, current_speech, figure, tr
from assessment_core.projection.loop import Fit
from assessment_core.summaries import ANY_RHAT, DIVERGENT_SHARE, KEY_ESS, KEY_RHAT
from hcr_desk.reports.page import Page, gap, heading, small, subheading, text
from hcr_desk.science.assessment import charts
from hcr_desk.science.assessment.check_words import check_sentence
from hcr_desk.science.assessment.consequences import advice_words, alarms
from hcr_desk.science.assessment.verdict import estimate_names, estimate_rows, reservations, verdict

_ASSUMED = {
    "natural_mortality": Later("Natural deaths (M), a month"),
    "steepness": Later("Steepness: recruits at a fifth of the unfished spawners, as a share"),
    "creep": Later("Past yearly rise in what a day at sea catches"),
    "initial_depletion": Later("Stock at the start, as a share of unfished"),
    "shape": Later("Shape of the production curve (1 is Fox, 2 Schaefer)"),
}


def panels(page: Page, drawn: Sequence[charts.Panel], columns: int, row_mm: float) -> Image:
    height = row_mm * mm * -(-len(drawn) // columns)
    return Image(io.BytesIO(charts.panels_png(drawn, columns, (page.width / inch, height / inch))), page.width, height)


def bullets(notes: Iterable[str]) -> list[Flowable]:
    return [*heading(tr("What to keep in mind")), *(text(f"• {note}", after=3) for note in notes)]


def report(
    page: Page,
    fit: Fit,
    advice: Advice,
    situation: Situation,
    title: str,
    stock: charts.Panel,
    caveat: str,
    parts: Iterable[list[Flowable]],
) -> bytes:
    """A first page for a minister, then each part on a page of its own."""
    interval = tr("95% interval")
    header = ["", tr("At the mode" if fit.by_mode else "column::Base case"), interval, tr("With all doubt"), interval]
    alarm = " ".join(alarms(fit, advice.rule, situation))
    summary = [
        *page.head(title),
        page.banner(*verdict(fit), 10.5, bold=True),
        *([gap(4), page.banner(*advice_words(fit, advice, situation), 10.5, bold=True)] if fit.converged else []),
        *([gap(4), page.banner(alarm, "danger")] if alarm else []),
        panels(page, [stock], 1, 48),
        gap(),
        page.table(header, estimate_rows(fit), "l42 r11 r21 r11 r21", size=7.5),
        *bullets([*reservations(fit, advice), caveat]),
    ]
    if fit.converged:
        summary += [
            gap(),
            text(tr("Nothing changes for the fleet until the ministry adopts a rule."), bold=True),
        ]
    parts = (_checklist(page, fit, advice), *parts)
    story = [*page.one_page(summary), *(flowable for part in parts if part for flowable in (PageBreak(), *part))]
    return page.build(story, title, tr("BY MODE") if fit.by_mode else tr("NOT VALID") if fit.faults else "")


def _result(check: Check) -> str:
    return tr("Passed" if check.passed else "FAILED") if check.checked else tr("Not checked")


def _checklist(page: Page, fit: Fit, advice: Advice) -> list[Flowable]:
    if not fit.converged:
        return []
    rows = [[_result(check), check.code, check_sentence(check)] for check in advice.checks]
    story = [
        subheading(tr("The checklist")),
        page.table([tr("check::Result"), tr("noun::Check"), tr("Finding")], rows, "l15 l18 l67", size=8.5),
    ]
    if fit.assumed:
        spans = [
            [tr(_ASSUMED[name]), *(figure(x or 0, ".3f") for x in (e.median, e.low, e.high))]
            for name, e in fit.assumed.items()
        ]
        note = tr(
            "The base case holds these at one value or under one prior. The advice, its risk and the "
            "figures with all doubt let them vary so. Risk is the share of months, over ten years, with "
            "the stock under half its level at MSY, while a day at sea catches 2% more each year."
        )
        story += [
            *heading(tr("What the advice lets vary")),
            page.table(["", tr("Middle"), tr("Low"), tr("High")], spans, "l55 r15 r15 r15"),
            small(note),
        ]
    return story


def convergence(page: Page, fit: Fit, keys: Sequence[str]) -> list[Flowable]:
    if fit.by_mode:
        return []
    names, every = estimate_names(fit), [estimate for estimate in fit.parameters.values() if estimate.rhat]
    mixing = [(names[key], fit.estimates[key].rhat, fit.estimates[key].ess) for key in keys if fit.estimates[key].rhat]
    mixing.append((tr("The worst of all parameters"), max(e.rhat or 0 for e in every), min(e.ess or 0 for e in every)))
    note = tr(
        "{chains} chains of {draws_per_chain:,} draws, of which {divergent_share:.2%} diverged. A "
        "fit has converged with R-hat at most {key_rhat} and ESS at least {key_ess} on those named, "
        "R-hat at most {any_rhat} on every parameter, and under {most_divergent:.1%} divergent.",
        chains=fit.settings.chains,
        draws_per_chain=fit.draws_per_chain,
        divergent_share=fit.divergent_share,
        key_rhat=KEY_RHAT,
        key_ess=KEY_ESS,
        any_rhat=ANY_RHAT,
        most_divergent=DIVERGENT_SHARE,
    )
    rows = [[name, figure(rhat, ".3f"), figure(ess, ",.0f")] for name, rhat, ess in mixing]
    return [*heading(tr("Convergence")), page.table(["", "R-hat", "ESS"], rows, "l6 r2 r2"), small(note)]


def priors_and_posteriors(page: Page, fit: Fit, columns: int) -> list[Flowable]:
    if not fit.densities:
        return []
    drawn = [partial(charts.prior_and_posterior, name, curves) for name, curves in fit.densities.items()]
    note = small(tr("The dashed line is the prior. Where the shaded posterior follows it, the data said little."))
    return [
        subheading(tr("Prior against posterior")),
        note,
        panels(page, drawn, columns, min(32, 215 / -(-len(drawn) // columns))),
    ]


def _setting(value: object) -> str:
    if isinstance(value, dict | list | tuple):
        separator = "; " if current_speech().has_decimal_comma else ", "
        return separator.join(map(_setting, value.values() if isinstance(value, dict) else value)) or tr(
            "setting::none"
        )
    if value is None or isinstance(value, bool):
        return tr("setting::None" if value is None else "setting::True" if value else "setting::False")
    return figure(value, ".10g") if isinstance(value, float) else str(value) or tr("setting::none")


def settings(page: Page, fit: Fit, remarks: Mapping[str, str]) -> list[Flowable]:
    """The names are those of a settings file, so they stay English."""
    values = msgspec.to_builtins(fit.settings)
    priors = [
        [tr("prior: {name}", name=name), _setting(value), remarks.get(name, "")]
        for name, value in values.pop("priors").items()
    ]
    rows = [[name, _setting(value), remarks.get(name, "")] for name, value in values.items()]
    versions = ", ".join(f"{name} {version}" for name, version in fit.versions.items())
    return [
        subheading(tr("Settings")),
        page.table((), [*rows, *priors], "l30 l22 l52", size=6.3),
        small(tr("Seed {seed}; {versions}.", seed=fit.seed, versions=versions)),
    ]
