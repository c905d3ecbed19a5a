"""One of the monthly reports' charts, on screen."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from assessment_core.language import tr
from hcr_desk.fishery.months import Month
from hcr_desk.fishery.standing import Standing
from hcr_desk.reports.wording import window_wording
from hcr_desk.ui.kit import theme
from hcr_desk.ui.kit.chart_view import ChartView


def _draw(name: str, scene: dict[str, Any], inches: tuple[float, float], dpi: float) -> bytes:
    from hcr_desk.reports import charts

    return charts.png(getattr(charts, name), charts.Scene(**scene), inches, dpi, font_size=8.5)


class FisheryChart(ChartView):
    def __init__(self, chart: str, description: str, *, log: bool = True) -> None:
        super().__init__(description, tr("The chart appears once a month is complete."))
        self._chart, self._log = chart, log

    def show_months(
        self, standing: Standing, months: Sequence[Month], what_if: tuple[float, float] | None = None
    ) -> None:
        scene = {
            "standing": standing,
            "months": months,
            "say": window_wording(),
            "palette": theme.palette(),
            "what_if": what_if,
            "log": self._log,
        }
        self.show_drawing(partial(_draw, self._chart, scene) if months else None)
