from datetime import date

import pytest

from hcr_desk.sheets.date_order import settle_order
from hcr_desk.sheets.notation import Order

DMY, MDY = Order.DAY_FIRST, Order.MONTH_FIRST


@pytest.mark.parametrize(
    ("cells", "given", "order"),
    [
        (["03/04/2024", date(2024, 4, 13), 13], {}, None),
        (["03/04/2024"], {"usual": DMY}, DMY),
        (["03/04/2024"], {"said": MDY, "usual": DMY}, MDY),
        (["03/04/2024", "13/04/2024"], {"said": MDY}, DMY),
        (["13/04/2024", "04/13/2024"], {"usual": DMY}, None),
        (["13/04/2024", "04/13/2024"], {"said": MDY}, MDY),
        (["31/04/2024"], {}, None),  # April has 30 days
        (["13/4"], {}, None),
        (["3/4", "13/4"], {"yearless": True}, DMY),
        (["2/29"], {"yearless": True, "usual": DMY}, MDY),
        (["3/4", "13", "13/14", "8-Mar"], {"yearless": True}, None),
    ],
)
def test_the_dates_come_before_the_officer_and_the_officer_before_the_usual_order(cells, given, order):
    assert settle_order(cells, **given).order is order


def test_the_first_date_in_each_order_is_the_evidence():
    assert settle_order(["1/2/24", "4/13/24", "14/4/24", "4/15/24"]).shown == {MDY: "4/13/24", DMY: "14/4/24"}
