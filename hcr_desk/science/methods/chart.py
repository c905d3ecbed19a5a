"""Draws a method's chart, for the screen or for paper."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, ScalarFormatter

from assessment_core import language
from hcr_desk.reports.charts import rendered
from hcr_desk.reports.palette import Palette
from hcr_desk.science.methods.outcome import Plot


class _Numbers(ScalarFormatter):
    """Matplotlib's usual labels, with the reader's decimal mark."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return language.figure(super().__call__(x, pos))

    def get_offset(self) -> str:
        return language.figure(super().get_offset())


def plot_png(plot: Plot, colours: Palette, inches: tuple[float, float], dpi: float, font_size: float = 8.5) -> bytes:
    def draw(figure: Figure) -> None:
        axes, inks = figure.add_subplot(), (colours.accent, colours.caution, colours.good, colours.muted)
        bars = [at for at, series in enumerate(plot.series) if series.look == "bars"]
        for at, series in enumerate(plot.series):
            x, y, ink = np.array(series.x, dtype=float), np.array(series.y, dtype=float), inks[series.colour]
            if series.look == "bars":
                width = 0.8 * (np.diff(x).min() if len(x) > 1 else 1) / len(bars)
                place = bars.index(at)
                x += (place - (len(bars) - 1) / 2) * width
                axes.bar(
                    x, y, width, color=ink, edgecolor=colours.card, hatch=("", "//", "..")[place], label=series.label
                )
            elif series.look == "line":
                axes.plot(x, y, ("-", "--", "-.", ":")[series.colour], color=ink, linewidth=1.5, label=series.label)
            else:
                face = ink if series.look == "dots" else "none"
                axes.plot(x, y, "osD^"[series.colour % 3], ms=4, color=ink, mfc=face, label=series.label)
        for dashes, (label, x_mark) in zip((":", "--"), plot.marks.items(), strict=False):
            axes.axvline(x_mark, color=colours.text, linestyle=dashes, linewidth=1, label=label)
        if plot.ticks:
            places = range(0, len(plot.ticks), -(-len(plot.ticks) // 7))
            axes.set_xticks(places, [plot.ticks[at] for at in places])
        else:
            axes.xaxis.set_major_formatter(_Numbers())
        if axes.dataLim.y0 >= 0:
            axes.set_ylim(bottom=0)
        axes.set(xlabel=plot.x_label, ylabel=plot.y_label)
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: language.figure(value, ",.12g")))
        axes.grid(axis="y", color=colours.line, linewidth=0.5)
        if axes.get_legend_handles_labels()[1]:
            figure.legend(loc="outside upper left", ncols=4, frameon=False, columnspacing=1.2)

    return rendered(draw, colours, inches, dpi, font_size)
