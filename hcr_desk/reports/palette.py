"""Colours shared by the window, the charts and the printed page."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Palette:
    page: str
    card: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    good: str
    caution: str
    danger: str
    accent_tint: str
    good_tint: str
    caution_tint: str
    danger_tint: str

    def tone(self, name: str) -> tuple[str, str]:
        """The strong colour and the tint of a status or a tone."""
        name = {"normal": "good", "reduced": "caution", "closed": "danger"}.get(name, name)
        return getattr(self, name), getattr(self, f"{name}_tint")


LIGHT = Palette(
    page="#f3f5f8", card="#ffffff", line="#d5dbe3", text="#17212e", muted="#566273",
    accent="#135b8c", on_accent="#ffffff", good="#1c6b3f", caution="#8f5400", danger="#ad2424",
    accent_tint="#e3eef7", good_tint="#e5f3ea", caution_tint="#fdf1d7", danger_tint="#fbe6e4",
)  # fmt: skip
DARK = Palette(
    page="#14191f", card="#1e252e", line="#38424f", text="#e8ecf1", muted="#a2adbb",
    accent="#6db7ea", on_accent="#0c1822", good="#74cf98", caution="#eebb5a", danger="#f49590",
    accent_tint="#1f374a", good_tint="#1c3528", caution_tint="#3d3218", danger_tint="#432423",
)  # fmt: skip
