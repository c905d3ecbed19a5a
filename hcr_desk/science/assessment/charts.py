"""The charts of an assessment."""

import re
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from assessment_core.language import current_speech, tr
from assessment_core.language import figure as formatted
from assessment_core.size_model import SizeFit
from assessment_core.size_model.results import ModeRun, Profile, Residuals
from assessment_core.size_model.sizes import WEIGHTS_G
from assessment_core.summaries import Band, Estimate
from hcr_desk.reports.charts import rendered
from hcr_desk.reports.palette import LIGHT
from hcr_desk.science.assessment.verdict import source_name

Panel = Callable[[Axes], None]
_LINES = ("-", "--", "-.", ":")


class _DecimalComma(ScalarFormatter):
    """Matplotlib's own ticks, which have no thousands marks."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", ",")

    def get_offset(self) -> str:
        return super().get_offset().replace(".", ",")


def mark_thousands(axes: Axes) -> None:
    axes.yaxis.set_major_formatter(lambda value, _: formatted(value, ",.10g").replace("-", "−"))


def panels_png(panels: Sequence[Panel], columns: int, inches: tuple[float, float]) -> bytes:
    def draw(figure: Figure) -> None:
        for at, panel in enumerate(panels, 1):
            axes = figure.add_subplot(-(-len(panels) // columns), columns, at)
            if current_speech().has_decimal_comma:
                axes.xaxis.set_major_formatter(_DecimalComma())
                axes.yaxis.set_major_formatter(_DecimalComma())
            panel(axes)
            axes.title.set_fontsize(7.5)

    return rendered(draw, LIGHT, inches, 160, 6.5)


def years_of(periods: Sequence[str]) -> list[float]:
    return [int(period[:4]) + ((int(period[5:]) - 0.5) / 12 if period[5:] else 0) for period in periods]


def _band(axes: Axes, x: Sequence[float], band: Band, title: str, scale: float = 1) -> None:
    axes.fill_between(
        x, np.divide(band.low, scale), np.divide(band.high, scale), color=LIGHT.accent, alpha=0.2, linewidth=0
    )
    axes.plot(x, np.divide(band.median, scale), color=LIGHT.accent, linewidth=1)
    axes.set(title=title, ylim=(0, None))
    axes.locator_params(axis="x", integer=True, nbins=6)
    mark_thousands(axes)


def series(periods: Sequence[str], band: Band, title: str, scale: float = 1, marks: Sequence[float] = ()) -> Panel:
    def draw(axes: Axes) -> None:
        _band(axes, years_of(periods), band, title, scale)
        for level, colour, dashes in zip(marks, (LIGHT.muted, LIGHT.danger), _LINES[1:], strict=False):
            axes.axhline(level, color=colour, linestyle=dashes, linewidth=0.8)

    return draw


def status(periods: Sequence[str], band: Band, title: str, widened: Estimate | None) -> Panel:
    """The base case through time, and beside its end the figure that the headline gives."""

    def draw(axes: Axes) -> None:
        series(periods, band, title, marks=(1, 0.5))(axes)
        axes.lines[0].set_label(tr("The base case, which ends at {share:.0%}", share=band.median[-1]))
        if widened and widened.low is not None and widened.high is not None:
            years = years_of(periods)
            axes.errorbar(
                years[-1] + 0.015 * (years[-1] - years[0]),
                widened.median,
                [[widened.median - widened.low], [widened.high - widened.median]],
                fmt="o",
                color=LIGHT.text,
                markersize=4,
                linewidth=1,
                capsize=2,
                label=tr("With all doubt, as in the headline: {share:.0%}", share=widened.median),
            )
        axes.set_ylim(0, 1.25 * max(axes.get_ylim()[1], (widened and widened.high) or 0))  # room for the legend
        axes.yaxis.set_major_formatter(lambda value, _: formatted(value, ".0%"))
        axes.legend(loc="upper left", ncols=2, frameon=False, fontsize=7)

    return draw


def selectivity(fit: SizeFit, axes: Axes) -> None:
    _band(axes, WEIGHTS_G.tolist(), fit.selectivity, tr("Selectivity, by tail weight in g"))


def by_month(band: Band, axes: Axes) -> None:
    _band(axes, range(1, 13), band, tr("Spawners by calendar month ÷ their mean"))
    axes.set_xticks(range(1, 13), "JFMAMJJASOND")


def kobe(stocks: Band, fishings: Band, dots: Sequence[tuple[float, float]], last: str, axes: Axes) -> None:
    stock, fishing = stocks.median, fishings.median
    right, top = max(2, 1.1 * max(stock)), max(2, 1.1 * max(fishing))
    tints = ((LIGHT.caution_tint, LIGHT.danger_tint), (LIGHT.good_tint, LIGHT.caution_tint))
    for side, x in enumerate(((0, 1), (1, right))):
        for level, y in enumerate(((0, 1), (1, top))):
            axes.fill_between(x, *y, color=tints[side][level], linewidth=0)
    axes.plot(stock, fishing, color=LIGHT.muted, linewidth=0.4, alpha=0.7)
    axes.plot(*np.transpose(dots), ".", color=LIGHT.accent, markersize=1.5, alpha=0.4)
    axes.plot(stock[-1], fishing[-1], "o", color=LIGHT.text, markersize=4)
    axes.set(xlim=(0, right), ylim=(0, top), xlabel=tr("Stock ÷ level at MSY"), ylabel=tr("Fishing ÷ level at MSY"))
    axes.set_title(tr("Kobe plot; the dots are {period}", period=last))


def residual_row(title: str, found: Residuals) -> list[Panel]:
    def fitted(axes: Axes) -> None:
        axes.plot(found.expected, found.observed, ".", color=LIGHT.accent, markersize=1.5)
        axes.axline((0, 0), slope=1, color=LIGHT.muted, linewidth=0.6)
        axes.ticklabel_format(scilimits=(-3, 3))
        axes.set(title=title, xlabel=tr("fitted"), ylabel=tr("observed"))

    def by_time(axes: Axes) -> None:
        axes.plot(years_of(found.months), found.values, ".", color=LIGHT.accent, markersize=1.5)
        axes.locator_params(axis="x", integer=True, nbins=3)
        _zero(axes, tr("Residuals by time"))

    def grouped(labels: Sequence[str], name: str, axes: Axes) -> None:
        kinds = sorted(set(labels), key=lambda kind: int("0" + "".join(re.findall(r"^\d+", kind))))
        groups = [[value for value, label in zip(found.values, labels, strict=True) if label == kind] for kind in kinds]
        axes.boxplot(groups, tick_labels=kinds, showfliers=False, medianprops={"color": LIGHT.accent})
        axes.tick_params(axis="x", labelrotation=90, labelsize=5)
        _zero(axes, name)

    by_size = partial(grouped, found.sizes, tr("by size")) if any(found.sizes) else Axes.set_axis_off
    by_calendar = partial(grouped, [month[5:] for month in found.months], tr("by calendar month"))
    return [fitted, by_time, by_calendar, by_size]


def _zero(axes: Axes, title: str) -> None:
    axes.axhline(0, color=LIGHT.muted, linewidth=0.6)
    axes.set_title(title)


def prior_and_posterior(name: str, curves: Sequence[Sequence[float]], axes: Axes) -> None:
    axes.fill_between(curves[0], curves[2], color=LIGHT.accent, alpha=0.5, step="mid", linewidth=0)
    axes.plot(curves[0], curves[1], "--", color=LIGHT.danger, linewidth=1, clip_on=True)
    axes.set(title=name, yticks=[], ylim=(0, 1.15 * max(curves[2])))
    axes.locator_params(axis="x", nbins=3)


def retrospective(fit: SizeFit, runs: Sequence[ModeRun], axes: Axes) -> None:
    for run in (run for run in runs if run.settled):
        years = years_of(fit.months[: len(run.ssb_kg)])[-60:]
        tonnes = np.divide(run.ssb_kg[-60:], 1000)
        (line,) = axes.plot(years, tonnes, linewidth=0.8)
        axes.plot(years[-1], tonnes[-1], "o", color=line.get_color(), markersize=3)
    axes.set(title=tr("Retrospective: spawners in tonnes"), ylim=(0, None))
    axes.locator_params(axis="x", integer=True, nbins=4)


def profile(found: Profile, axes: Axes) -> None:
    for at, (source, costs) in enumerate(found.costs.items()):
        axes.plot(found.values, costs, _LINES[at % len(_LINES)], linewidth=1, label=source_name(source))
    axes.set(title=tr("Profile of {parameter}", parameter=found.parameter), ylabel=tr("loss of log likelihood"))
    if found.costs:
        axes.legend(frameon=False, fontsize=5.5)
