"""Which vessel a name or a number in a position file is."""

from collections.abc import Iterable

from hcr_desk.fishery.names import name_key
from hcr_desk.fishery.settings import Settings
from hcr_desk.vms.positions import Label


class Identities:
    def __init__(self, settings: Settings, names_in_returns: Iterable[str]) -> None:
        self.has_register = bool(settings.vessels)
        numbered: dict[str, set[str]] = {}
        for vessel in settings.vessels:
            for number in filter(None, (vessel.licence, vessel.call_sign, vessel.mmsi)):
                numbered.setdefault(name_key(number), set()).add(vessel.name)
        # Later ones overrule earlier ones. A licence that two vessels share tells nothing.
        self._names = {name_key(name): name for name in names_in_returns}
        self._names |= {key: min(names) for key, names in numbered.items() if len(names) == 1}
        self._names |= {key: vessel.name for vessel in settings.vessels for key in vessel.keys}
        self._said = {name_key(beacon.name): self.declared(beacon.vessel) for beacon in settings.beacons}

    def declared(self, name: str) -> str:
        """The one spelling of a name in a return."""
        return self._names.get(name_key(name), name)

    def matches(self, label: Label) -> list[str]:
        """More than one where, say, the name is one vessel's and the call sign another's."""
        keys = [name_key(part) for part in label]
        said = [self._said[key] for key in keys if key in self._said]
        return said[:1] or list(dict.fromkeys(self._names[key] for key in keys if key in self._names))

    def names_for(self, labels: Iterable[Label]) -> dict[Label, str]:
        """A row that gives only a number joins the rows that give a name beside that number."""
        found: dict[Label, str] = {}
        beside: dict[str, set[str]] = {}
        for label in sorted(labels, key=lambda label: (-len(label), label)):
            others = beside.get(name_key(label[0]), set())  # also where only the capitals differ
            found[label] = [*self.matches(label), *(others if len(others) == 1 else ()), label[0]][0]
            for part in label:
                beside.setdefault(name_key(part), set()).add(found[label])
        return found

    def is_known(self, name: str) -> bool:
        return bool(self.matches((name,))) or name in self._said.values()

    @property
    def names(self) -> list[str]:
        return sorted(set(self._names.values()), key=name_key)
