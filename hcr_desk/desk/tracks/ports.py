"""Takes a file of ports into the settings."""

from dataclasses import dataclass, replace
from pathlib import Path

from assessment_core.language import tr
from hcr_desk.fishery.names import listed, name_key
from hcr_desk.fishery.refusal import Refusal
from hcr_desk.fishery.settings import Settings
from hcr_desk.sheets.formats.detect import file_bytes
from hcr_desk.sheets.grid import text_of
from hcr_desk.sheets.problems import Problem, Unreadable
from hcr_desk.vms.coordinates import slips_in_ports
from hcr_desk.vms.port_file import read_ports
from hcr_desk.vms.ports import ports_of


@dataclass(frozen=True)
class MergedPorts:
    settings: Settings
    sentences: list[str]


def merge_ports(settings: Settings, path: Path, *, alone: bool = False) -> MergedPorts:
    """The file's ports replace those of the same name. The others are kept, unless `alone`."""
    try:
        read, problems = read_ports(file_bytes(path))
    except Unreadable as fault:
        read, problems = [], [Problem(fault.code, fault.message)]
    name, before = text_of(path.name), ports_of(settings)
    faults = [problem.sentence(name) for problem in problems if problem.blocks]
    if faults := faults or ([] if alone else [f"{name}: {slip}" for slip in slips_in_ports(read, before)]):
        raise Refusal("\n".join([*faults, tr("Nothing was changed.")]))
    keys = {name_key(port.name) for port in read}
    kept = [] if alone else [port for port in before if name_key(port.name) not in keys]
    sentences = [tr("From this file: {ports}.", ports=listed(dict.fromkeys(port.name for port in read)))]
    sentences += [tr("Kept as they are: {ports}.", ports=listed(port.name for port in kept))] if kept else []
    return MergedPorts(replace(settings, ports=(*kept, *read)), sentences + [one.sentence(name) for one in problems])
