"""Finds a recipient's addresses, and the processor behind a sender's."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from assessment_core.language import tr
from hcr_desk.fishery.contacts import Contact, addresses_in
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.register import Processor
from hcr_desk.fishery.settings import Settings


def name_of(contact: Contact, settings: Settings) -> str:
    return contact.company or settings.processor_name(contact.processor_id)


def _own(settings: Settings, processor: Processor) -> tuple[str, ...]:
    return next((contact.emails for contact in settings.contacts if contact.processor_id == processor.id), ())


def _companys_own(settings: Settings, company: str) -> tuple[str, ...]:
    found = (one.emails for one in settings.contacts if one.company and name_key(one.company) == name_key(company))
    return next(found, ())


def processor_addresses(settings: Settings, processor: Processor) -> tuple[str, ...]:
    """The processor's own addresses, or else its company's."""
    return _own(settings, processor) or _companys_own(settings, settings.company_of(processor))


def company_addresses(settings: Settings, company: str) -> tuple[str, ...]:
    """The company's own addresses, or else those of the processors that are tied to it."""
    plants = [one for one in settings.processors if name_key(settings.company_of(one)) == name_key(company)]
    theirs = dict.fromkeys(address for plant in plants for address in _own(settings, plant))
    return _companys_own(settings, company) or tuple(theirs)


def processor_at(settings: Settings, address: str) -> Processor | None:
    """The processor that has this address, or None if none or several have."""
    found = [
        one for one in settings.processors if address.lower() in map(str.lower, processor_addresses(settings, one))
    ]
    return found[0] if len(found) == 1 else None


def contact_for(settings: Settings, name: str, emails: Sequence[str]) -> Contact:
    """A name that is both a processor's and a company's is the processor's, and serves its company too."""
    addresses = tuple({address.lower(): address for text in emails for address in addresses_in(text)}.values())
    processor = next((one for one in settings.processors if name_key(name) in one.keys), None)
    company = next((one for one in settings.companies() if name_key(one) == name_key(name)), "")
    is_someone_elses = processor and company and name_key(settings.company_of(processor)) != name_key(company)
    if is_someone_elses:
        raise Refusal(
            tr("'{name}' names both a company and a processor of another company. Rename one of them.", name=name)
        )
    if processor:
        return Contact(processor_id=processor.id, emails=addresses)
    if company:
        return Contact(company=company, emails=addresses)
    message = tr(
        "There is no processor or company '{name}'. There are: {names}.",
        name=name,
        names=listed(known_names(settings), 20),
    )
    raise Refusal(message)


def known_names(settings: Settings) -> list[str]:
    names = [*settings.companies(), *(processor.name for processor in settings.processors)]
    return [name for _, name in sorted({name_key(name): name for name in names}.items())]


def without_contact(settings: Settings, name: str) -> Settings:
    keys = next((one.keys for one in settings.processors if name_key(name) in one.keys), {name_key(name)})
    kept = (contact for contact in settings.contacts if name_key(name_of(contact, settings)) not in keys)
    return replace(settings, contacts=tuple(kept))


def with_contact(settings: Settings, name: str, emails: Sequence[str]) -> Settings:
    contact = contact_for(settings, name, emails)
    return replace(settings, contacts=(*without_contact(settings, name).contacts, contact))


def shared_addresses(before: Settings, after: Settings) -> Iterator[str]:
    """A warning for each newly entered address that would get two companies' papers."""
    for one, other in combinations(after.contacts, 2):
        is_new = one not in before.contacts or other not in before.contacts
        if is_new and _owner(one, after) != _owner(other, after):
            names = listed(name_of(contact, after) for contact in (one, other))
            for address in filter(other.has, one.emails):
                yield tr(
                    "{address} is given for both {names}, so it would get the papers of each.",
                    address=address,
                    names=names,
                )


def _owner(contact: Contact, settings: Settings) -> str:
    plant = settings.processor_with_id(contact.processor_id)
    return name_key((settings.company_of(plant) or plant.name) if plant else contact.company)
