"""The mail addresses of processors and companies."""

from collections.abc import Mapping
from typing import Any

from assessment_core.language import Later, tr
from hcr_desk.desk.settings import address_book
from hcr_desk.fishery.contacts import Contact
from hcr_desk.ui.kit.form_dialog import Input, choice_input, lines_input
from hcr_desk.ui.kit.table import Field
from hcr_desk.ui.parts.session import Session
from hcr_desk.ui.settings.section import Section, Sentences


class Contacts(Section[Contact]):
    title, key = Later("Contacts"), "contacts"
    says = Sentences(
        empty=Later("No contact has been added."),
        select=Later("Select a contact first."),
        add=Later("Add a contact"),
        edit=Later("Edit the contact"),
        remove=Later("Remove this contact: {entry}?"),
    )
    about = Later(
        "Mail drafts go to these addresses, and a saved mail from one of them is known as that "
        "processor's. A processor and the company that it is tied to need only one contact between "
        "them."
    )

    def __init__(self, session: Session) -> None:
        self.fields = (
            Field(tr("Processor or company"), lambda c: address_book.name_of(c, session.view.settings)),
            Field(tr("Mail addresses"), lambda c: ", ".join(c.emails), stretch=True),
        )
        super().__init__(session)

    def inputs(self, entry: Contact | None) -> Mapping[str, Input]:
        settings = self.session.view.settings
        names, taken = address_book.known_names(settings), [self.fields[0].text(one) for one in settings.contacts]
        chosen = self.fields[0].text(entry) if entry else next((name for name in names if name not in taken), None)
        names += [chosen] if chosen and chosen not in names else []
        addresses = "\n".join(entry.emails) if entry else ""
        return {
            "name": choice_input(tr("&Processor or company"), {name: name for name in names}, chosen),
            "emails": lines_input(tr("&Mail addresses"), addresses, tr("One a line"), 3),
        }

    def build(self, values: dict[str, Any], old: Contact | None) -> Contact:
        return address_book.contact_for(self.session.view.settings, values["name"], [values["emails"]])
