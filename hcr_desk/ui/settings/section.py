"""A list in the settings, with Add, Edit and Remove. Each change is saved at once, after its effect is shown."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Generic, TypeVar

from PySide6.QtWidgets import QWidget

from hcr_desk.desk import setup
from hcr_desk.desk.effects import effects_between, was_and_becomes
from hcr_desk.desk.settings_doubts import doubts_about_settings
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.ui.kit.form_dialog import Input, ask
from hcr_desk.ui.kit.messages import confirm, guarded
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Item, button, label, lay_out, row
from hcr_desk.ui.session import Session

T = TypeVar("T")


def save(parent: QWidget, session: Session, before: Settings, after: Settings, undoes: int | None = None) -> None:
    standing = session.view.standing
    doubts = [f"⚠ {doubt}" for doubt in doubts_about_settings(session.store, session.view, after)]
    verb = "Save anyway" if doubts else "Save"
    if effects := effects_between(standing, replace(standing, settings=after)):
        doubts.append(
            f"This changes limits that are already set. Issued notices stay as they are.\n\n{was_and_becomes(effects)}"
        )
    if doubts:
        confirm(parent, "\n\n".join(doubts), verb)
    setup.change_settings(session.store, before, after, undoes)
    session.refresh("The settings are saved.")


class Section(QWidget, Generic[T]):
    """A subclass names its list, and says how one entry is shown and edited."""

    title: str
    noun: str
    about: str
    key: str
    fields: Sequence[Field[T]]
    make: Callable[..., T]

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.table: Table[T] = Table(self.title, self.fields, empty=f"No {self.noun} has been added.")
        self.table.activated.connect(guarded(self._edit_selected))
        buttons = (
            button("&Add…", lambda: self._edit(None)),
            button("E&dit…", self._edit_selected),
            button("&Remove…", self._remove),
        )
        lay_out(
            self,
            label(self.about, "muted"),
            (self.table, 1),
            row(*buttons, None, *self.extras()),
            margins=(0, 10, 0, 0),
        )

    def inputs(self, entry: T | None) -> Mapping[str, Input]:
        raise NotImplementedError

    def extras(self) -> Sequence[Item]:
        return ()

    def entries(self, settings: Settings) -> tuple[T, ...]:
        return tuple(getattr(settings, self.key))

    def with_entries(self, settings: Settings, entries: tuple[T, ...]) -> Settings:
        return replace(settings, **{self.key: entries})  # type: ignore[arg-type]

    def build(self, values: dict[str, Any], old: T | None) -> T:
        return type(self).make(**values)

    def refresh(self) -> None:
        self.table.show_items(self.entries(self.session.view.settings))
        if len(self.table.items) == 1:
            self.table.selectRow(0)

    def store(self, before: Settings, entries: Sequence[T]) -> None:
        save(self, self.session, before, self.with_entries(before, tuple(entries)))

    def _selected(self) -> T:
        if self.table.current is None:
            raise Refusal(f"Select a {self.noun} first.")
        return self.table.current

    def _edit_selected(self) -> None:
        self._edit(self._selected())

    def _edit(self, old: T | None) -> None:
        before = self.session.view.settings

        def take(values: dict[str, Any]) -> None:
            new, entries = self.build(values, old), self.entries(before)
            self.store(
                before, [*entries, new] if old is None else [new if entry is old else entry for entry in entries]
            )

        ask(self, f"{'Add a' if old is None else 'Edit the'} {self.noun}", self.inputs(old), take)

    def _remove(self) -> None:
        old, before = self._selected(), self.session.view.settings
        confirm(
            self,
            f"Remove this {self.noun}: {self.fields[0].text(old)}?\nThe audit trail keeps a record of it.",
            "Remove",
        )
        self.store(before, [entry for entry in self.entries(before) if entry is not old])
