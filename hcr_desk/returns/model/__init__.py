"""The values that the stages of the reader hand to each other."""

from hcr_desk.returns.model.columns import Chosen, ChosenBy, Column, Header, Label, header_key
from hcr_desk.returns.model.context import Context
from hcr_desk.returns.model.inquiry import Brief, Inquiry, Observations
from hcr_desk.returns.model.options import HEADING, SHEET, Habits, Layout, Options, Role, Use
from hcr_desk.returns.model.rows import Claim, MonthRow, Row, State, TripKey, TripRow, figures_of, revised, under_rules
from hcr_desk.returns.model.tables import DATE_ROLES, WEIGHTS, Draft, Table
