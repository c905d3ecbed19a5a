"""From a method's form to its results."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from assessment_core.language import tr
from assessment_core.production import load_fit
from hcr_desk.desk.uploads import Upload
from hcr_desk.fishery.names import listed
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.science.assessment.gathering import refuse_faults
from hcr_desk.science.assessment.running import letterhead_of
from hcr_desk.science.assessment.totals import refusing
from hcr_desk.science.methods import ages, lengths, series, surplus
from hcr_desk.science.methods.examples import example
from hcr_desk.science.methods.forms import Filled, forms
from hcr_desk.science.methods.given import Given
from hcr_desk.science.methods.outcome import Outcome, Study, entry
from hcr_desk.science.methods.tables import read_method, read_setting
from hcr_desk.science.methods.workbook import method_form
from hcr_desk.sheets.formats.detect import read_sheets
from hcr_desk.sheets.problems import Unreadable

_METHODS: dict[str, Callable[[Given], Outcome]] = {
    "biomass-dynamics": series.biomass_dynamics,
    "age-length-key": ages.age_length_key,
    "catch-at-age": ages.catch_at_age,
    "yield-per-recruit": ages.yield_per_recruit,
    "open-or-close": lengths.open_or_close,
    "catch-curve": lengths.catch_curve,
    "probability-catch-curve": lengths.probability_catch_curve,
    "natural-mortality": ages.natural_mortality,
    "rate-change": series.rate_change,
    "missing-catches": series.missing_catches,
    "surplus": surplus.surplus,
}


def form_of(method: str, *, with_example: bool = False) -> bytes:
    return method_form(forms().methods[method], example(method) if with_example else Filled())


def example_upload(method: str) -> Upload:
    content = form_of(method, with_example=True)
    return Upload(tr("The example"), content, read_sheets(content))


def run_method(
    method: str, upload: Upload | None, settings: Mapping[str, str] | None = None, fit: Path | None = None
) -> Study:
    """`settings` are values as typed, which take the place of the form's. `fit` is a production run's folder."""
    form, place = forms().methods[method], upload.name if upload else ""
    filled, problems = read_method(form, upload.sheets if upload else ())
    refuse_faults([(upload, problems)] if upload else [])
    for name, text in (settings or {}).items():
        try:
            filled.values |= read_setting(form, name, text)
        except Unreadable as fault:
            raise Refusal(f"{name}={text}: {fault.message}") from None
    lacks = [
        tr("'{name}' is needed. {about}.", name=name, about=tr(forms().values[name].about))
        for name in form.needs
        if name not in filled.values
    ]
    for name, table in form.tables.items():
        if not table.spare and name not in filled.tables:
            lacks.append(
                tr(
                    "A table of its own is needed, with figures under the headers {headers}.",
                    headers=listed(table.needs),
                )
            )
    if fit and not form.takes_fit:
        lacks.append(tr("This method takes no production fit."))
    if lacks:
        raise Refusal("\n".join(f"{place}: {lack}" if place else lack for lack in lacks))
    values = {name: None if default == "" else default for name, default in form.may.items()} | filled.values
    with refusing():
        stock = load_fit(fit) if fit else None
    with refusing(place):
        outcome = _METHODS[method](Given(values, filled.tables, stock))
    data = place or tr("Values as typed")
    return Study(
        method,
        tr(form.title),
        tr(form.source),
        tr("{data}, with the fit {folder}", data=data, folder=fit.resolve().name) if fit else data,
        filled.simulated or bool(fit and letterhead_of(fit).simulated),
        {name: entry(values[name]) for name in (form.needs if fit else form.names) if values[name] is not None},
        tuple(map(tr, form.assumes)),
        replace(outcome, cautions=[*outcome.cautions, *filled.notes]),
    )


def document_of(study: Study, suffix: str) -> bytes:
    from hcr_desk.science.methods.report import method_pdf
    from hcr_desk.science.methods.workbook import method_results

    return method_pdf(study) if suffix.lower() == ".pdf" else method_results(study)


def record_of(study: Study) -> dict[str, Any]:
    outcome = study.outcome
    return {
        "method": study.method,
        "summary": outcome.summary,
        "results": {r.key: {"value": r.value, "low": r.low, "high": r.high} for r in outcome.results},
        "tables": {t.name: [dict(zip(t.columns, row, strict=True)) for row in t.rows] for t in outcome.listings},
        "values": study.values,
        "warnings": list(outcome.cautions),
        "assumptions": list(study.assumptions),
    }
