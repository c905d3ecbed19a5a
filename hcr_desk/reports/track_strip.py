"""The colours of a vessel's strip of days, on screen and on paper."""

from assessment_core.language import Later
from hcr_desk.reports.palette import Palette
from hcr_desk.vms.check import Seen

DECLARED = Later("strip::Declared")
SEEN_WORDS = {
    Seen.AT_SEA: Later("Seen at sea"),
    Seen.IN_PORT: Later("In port"),
    Seen.NO_SIGNAL: Later("No signal"),
}
DECLARED_COLOUR = "#5aa67a"
IN_A_FINDING = Later("Open finding")


def seen_colours(colours: Palette) -> dict[Seen, str]:
    """They differ in lightness too, for a printer with black ink only."""
    return {Seen.AT_SEA: colours.accent, Seen.IN_PORT: colours.line, Seen.NO_SIGNAL: "#e8a33d"}


def key_to(colours: Palette) -> list[tuple[str, str]]:
    """Each colour of a strip, with its meaning."""
    seen = [(colour, str(SEEN_WORDS[state])) for state, colour in seen_colours(colours).items()]
    return [(DECLARED_COLOUR, str(DECLARED)), *seen]
