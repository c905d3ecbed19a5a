"""A table's header, and what it says of each column."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum

from assessment_core.language import Later, tr
from hcr_desk.fishery.names import plain
from hcr_desk.fishery.weights import Form, Unit
from hcr_desk.returns.model.options import Role
from hcr_desk.returns.model.wording import header_words
from hcr_desk.sheets.notation import Order


class ChosenBy(IntEnum):
    """Who gave a column its role. Where two columns have one role, the earlier of these wins."""

    OFFICER = 1
    HABIT = 2
    VOCABULARY = 3


@dataclass(frozen=True, kw_only=True)
class Label:
    role: Role | None = None
    chosen_by: ChosenBy = ChosenBy.VOCABULARY
    rank: int = 0  # in the vocabulary: 0 for a header that can mean nothing else
    unit: Unit | None = None
    times: float = 1  # as in '000 lb'
    odd_unit: str = ""  # stated, but not one that can be converted
    form: Form | None = None
    forms_differ: bool = False  # the header names more than one
    aside: str = ""  # words beside the unit that may change its meaning
    is_no_weight: bool = False
    tails: bool = False
    grade: str = ""
    order: Order | None = None
    is_by_content: bool = False  # the role comes from the column's cells, since its header is not known


Chosen = Mapping[str, tuple[Role, ChosenBy]]  # by header key


@dataclass(frozen=True)
class Column:
    index: int
    name: str  # the header's text, made unique; a key, which is the same in any speech
    label: Label
    dated: bool = False  # the header is a date, as a grade such as 10/20 becomes in Excel
    our_name: Later | None = None  # of an added column that has no header in the file

    @property
    def shown(self) -> str:
        """The name for a message."""
        return tr(self.our_name) if self.our_name else header_words(self.name)

    @property
    def role(self) -> Role | None:
        return self.label.role

    @property
    def is_unnamed(self) -> bool:
        return self.name.startswith("(column")


@dataclass(frozen=True)
class Header:
    first_row: int
    last_row: int
    columns: tuple[Column, ...]
    width: int = 0  # in the sheet, without added columns; 0 where the table is not a run of whole rows

    @property
    def roles(self) -> set[Role]:
        return {column.role for column in self.columns if column.role}


def header_key(text: str) -> str:
    return " ".join(plain(text).replace("_", " ").split())
