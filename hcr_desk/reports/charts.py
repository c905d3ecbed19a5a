"""One function a chart, used on screen and on paper."""

import io
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from math import ceil, nan

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from assessment_core.rule import allowance_days
from hcr_desk.fishery.limits import month_limited_by
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.parameters import in_force
from hcr_desk.fishery.standing import Standing
from hcr_desk.reports.palette import LIGHT, Palette
from hcr_desk.reports.wording import Wording

# Matplotlib's settings are global, and the window draws in the background.
_DRAWING = threading.Lock()


@dataclass(frozen=True)
class Scene:
    standing: Standing
    months: Sequence[Month]
    say: Wording
    palette: Palette = LIGHT
    log: bool = True  # whether to mark the entries of the log
    what_if: tuple[float, float] | None = None  # an index and its days

    def x(self, day: date) -> float:
        """Month n of the chart runs from n - 0.5 to n + 0.5."""
        first = self.months[0]
        past = (day.year - first.year) * 12 + day.month - first.number
        return past - 0.5 + (day.day - 0.5) / Month.of(day).last_day.day


Chart = Callable[[Axes, Scene], None]


def rendered(
    draw: Callable[[Figure], None], colours: Palette, inches: tuple[float, float], dpi: float, font_size: float
) -> bytes:
    style = {
        "font.size": font_size,
        "text.parse_math": False,
        "text.color": colours.text,
        "axes.labelcolor": colours.muted,
        "axes.edgecolor": colours.line,
        "axes.facecolor": colours.card,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "xtick.color": colours.muted,
        "ytick.color": colours.muted,
    }
    with _DRAWING, mpl.rc_context(style):  # type: ignore[arg-type]
        figure = Figure(inches, dpi, facecolor=colours.card, layout="constrained")
        FigureCanvasAgg(figure)
        draw(figure)
        out = io.BytesIO()
        figure.savefig(out, format="png", pil_kwargs={"compress_level": 1})
    return out.getvalue()


def png(chart: Chart, scene: Scene, inches: tuple[float, float], dpi: float, font_size: float = 8) -> bytes:
    def draw(figure: Figure) -> None:
        axes = figure.add_subplot()
        chart(axes, scene)
        axes.grid(axis="y", color=scene.palette.line, linewidth=0.5)
        axes.set_ylim(bottom=min(0.0, axes.get_ylim()[0]) if chart is rule_chart else 0)
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: scene.say.number(value, 2, exact=False)))
        labels = axes.get_legend_handles_labels()[1]
        if labels:
            needed_inches = sum(4.2 + 0.56 * len(label) for label in labels) * font_size / 72
            fit = ceil(len(labels) / ceil(needed_inches / (inches[0] - 0.7)))
            axes.legend(
                loc="lower left", bbox_to_anchor=(0, 1), ncols=fit, frameon=False, borderaxespad=0.2, columnspacing=1.2
            )

    return rendered(draw, scene.palette, inches, dpi, font_size)


def index_chart(axes: Axes, scene: Scene) -> None:
    standing, say, colours = scene.standing, scene.say, scene.palette
    steps = [standing.steps.get(month) for month in scene.months]
    rates = [(step.tally.catch_rate if step else None) for step in steps]
    index = [step.index if step else nan for step in steps]
    dense = len(steps) > 72
    axes.plot(index, color=colours.accent, linewidth=1.2 if dense else 2, label=say("chart.index"), zorder=4)
    shown = [nan if rate is None else rate for rate in rates]
    axes.plot(shown, "o", color=colours.muted, markersize=1.5 if dense else 3, label=say("chart.rate"), zorder=3)
    # Each index is judged by the parameters of the month whose limit it sets.
    rules = [in_force(standing.settings.parameters, month_limited_by(month)).rule for month in scene.months]
    for name, colour, dashes in (("trigger", colours.caution, "--"), ("limit", colours.danger, "-.")):
        points = [getattr(rule, f"index_{name}") for rule in rules]
        _levels(axes, points, colour, dashes, f"{say(f'chart.{name}')} {say.number(points[-1], 1)}")
    if known := [at for at, step in enumerate(steps) if step]:
        last = known[-1]
        axes.plot(last, index[last], "o", color=colours.accent, markersize=6, zorder=5)
        axes.annotate(
            say.number(index[last], 1), (last, index[last]), (6, 0), textcoords="offset points",
            va="center", color=colours.accent, weight="bold", annotation_clip=False, zorder=6,
            bbox={"facecolor": colours.card, "edgecolor": "none", "pad": 1},
        )  # fmt: skip
    axes.set_ylabel(say("chart.kg_a_day"))
    _timeline(axes, scene)


def catch_chart(axes: Axes, scene: Scene) -> None:
    tonnes = [scene.standing.tally_of(month).catch_kg / 1000 for month in scene.months]
    axes.bar(range(len(tonnes)), tonnes, color=scene.palette.accent, label=scene.say("chart.tonnes"))
    axes.set_ylabel(scene.say("chart.tonnes"))
    _timeline(axes, scene)


def effort_chart(axes: Axes, scene: Scene) -> None:
    standing, say, colours = scene.standing, scene.say, scene.palette
    used = [standing.used_days.get(month, 0) for month in scene.months]
    axes.bar(range(len(used)), used, color=colours.accent, label=say("chart.used"))
    most = [in_force(standing.settings.parameters, month).rule.f_max_days for month in scene.months]
    _levels(axes, most, colours.muted, "--", say("chart.f_max"))
    limits = ((at, standing.limits.get(month)) for at, month in enumerate(scene.months))
    cuts = {at: limit.monthly_limit_days for at, limit in limits if limit and limit.monthly_limit_days is not None}
    if cuts:
        starts = np.array(list(cuts)) - 0.5
        label = say("chart.monthly_limit")
        axes.hlines(
            list(cuts.values()), starts, starts + 1, colours.danger, linewidth=2.5, label=label, clip_on=False, zorder=5
        )
    axes.set_ylabel(say("chart.days"))
    _timeline(axes, scene)


def rule_chart(axes: Axes, scene: Scene) -> None:
    """The rule's diagram, with the newest limit on it."""
    standing, say, colours = scene.standing, scene.say, scene.palette
    limit = standing.newest_limit
    rule = in_force(standing.settings.parameters, limit.month if limit else Month.of(standing.today)).rule
    marked = [limit.step.index if limit else 0, scene.what_if[0] if scene.what_if else 0]
    index = np.linspace(0, max(1.5 * rule.index_trigger, 1.1 * max(marked)), 600)
    axes.plot(index, allowance_days(index, rule), color=colours.accent, linewidth=2, label=say("chart.rule"))
    axes.axvline(rule.index_trigger, color=colours.caution, linestyle="--", linewidth=1.2, label=say("chart.trigger"))
    axes.axvline(rule.index_limit, color=colours.danger, linestyle="-.", linewidth=1.2, label=say("chart.limit"))
    if limit:
        days = allowance_days(limit.step.index, rule)
        axes.plot(limit.step.index, days, "o", color=colours.text, markersize=8, label=say.month(limit.month), zorder=5)
    if scene.what_if:
        axes.plot(*scene.what_if, "D", color=colours.good, markersize=7, label=say("chart.what_if"), zorder=6)
    axes.set_xlim(0, index[-1])
    axes.set_xlabel(say("chart.index_axis"))
    axes.set_ylabel(say("chart.allowed_axis"))


def _levels(axes: Axes, values: Sequence[float], colour: str, dashes: str, label: str) -> None:
    edges = np.arange(len(values) + 1) - 0.5
    axes.step(edges, [*values, values[-1]], where="post", color=colour, linestyle=dashes, linewidth=1.2, label=label)


def _timeline(axes: Axes, scene: Scene) -> None:
    months, say, settings, colours = scene.months, scene.say, scene.standing.settings, scene.palette
    first, last = months[0].first_day, months[-1].last_day
    seasons = [season for season in settings.closed_seasons if season.first_day <= last and season.last_day >= first]
    for at, season in enumerate(seasons):
        span = scene.x(season.first_day), scene.x(season.last_day)
        axes.axvspan(
            *span, color=colours.line, alpha=0.5, linewidth=0, zorder=0, label="" if at else say("chart.season")
        )
    for number, entry in enumerate(settings.numbered_log if scene.log else (), 1):
        if first <= entry.day <= last:
            axes.axvline(scene.x(entry.day), color=colours.text, linestyle=":", linewidth=0.8)
            axes.text(
                scene.x(entry.day), 0.93, str(number), transform=axes.get_xaxis_transform(), ha="center", va="center",
                size="small", zorder=7,
                bbox={"boxstyle": "circle", "facecolor": colours.card, "edgecolor": colours.text},
            )  # fmt: skip
    room = axes.figure.bbox.width / axes.figure.dpi * 72 / mpl.rcParams["font.size"] / 5.5
    stride = next((n for n in (1, 2, 3, 6, 12, 24, 60) if len(months) / n <= room), 120)
    ticks = [at for at, month in enumerate(months) if (month.year * 12 + month.number - 1) % stride == 0]
    axes.set_xticks(ticks, [say.month(months[at], "y" if stride >= 12 else "LLL\ny") for at in ticks])
    axes.set_xlim(-0.5, len(months) - 0.5)
    axes.set_ylim(top=axes.get_ylim()[1] * (1.15 if scene.log and settings.log else 1.05))
