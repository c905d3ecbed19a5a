"""A list in the settings, with Add, Edit and Remove. Each change is saved at once, after its effect is shown."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from PySide6.QtWidgets import QWidget

from assessment_core.language import Later, tr
from hcr_desk.desk.effects import effects_between, was_and_becomes
from hcr_desk.desk.settings import setup
from hcr_desk.desk.settings.doubts import doubts_about_settings
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.ui.kit.form_dialog import Input, ask
from hcr_desk.ui.kit.messages import confirm, guarded
from hcr_desk.ui.kit.table import Field, Table
from hcr_desk.ui.kit.widgets import Item, button, label, lay_out, row
from hcr_desk.ui.parts.session import Session

T = TypeVar("T")


def save(parent: QWidget, session: Session, before: Settings, after: Settings, undoes: int | None = None) -> None:
    standing = session.view.standing
    doubts = [f"⚠ {doubt}" for doubt in doubts_about_settings(session.store, session.view, after)]
    verb = tr("Save anyway") if doubts else tr("Save")
    if effects := effects_between(standing, replace(standing, settings=after)):
        doubts.append(tr("This changes limits that are already set. Issued notices stay as they are."))
        doubts.append(was_and_becomes(effects))
    if doubts:
        confirm(parent, "\n\n".join(doubts), verb)
    setup.change_settings(session.store, before, after, undoes)
    session.refresh(tr("The settings are saved."))


@dataclass(frozen=True)
class Sentences:
    """Each is whole, since the words around a noun change with it in other languages."""

    empty: Later
    select: Later
    add: Later
    edit: Later
    remove: Later  # with {entry}


class Section(QWidget, Generic[T]):
    """A subclass names its list, and says how one entry is shown and edited."""

    title: Later
    about: Later
    says: Sentences
    key: str
    fields: Sequence[Field[T]]
    make: Callable[..., T]

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.table: Table[T] = Table(tr(self.title), self.fields, empty=tr(self.says.empty))
        self.table.activated.connect(guarded(self._edit_selected))
        buttons = (
            button(tr("&Add…"), lambda: self._edit(None)),
            button(tr("E&dit…"), self._edit_selected),
            button(tr("&Remove…"), self._remove),
        )
        lay_out(
            self,
            label(tr(self.about), "muted"),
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
            raise Refusal(tr(self.says.select))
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

        ask(self, tr(self.says.add if old is None else self.says.edit), self.inputs(old), take)

    def _remove(self) -> None:
        old, before = self._selected(), self.session.view.settings
        question = tr(self.says.remove, entry=self.fields[0].text(old))
        confirm(self, f"{question}\n" + tr("The audit trail keeps a record of it."), tr("Remove"))
        self.store(before, [entry for entry in self.entries(before) if entry is not old])
