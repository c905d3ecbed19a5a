"""Writes known trips as a simulated clerk might: in some shape, among distractions named by invented words."""

import random
from dataclasses import dataclass, replace
from datetime import date, timedelta

from hcr_desk.sheets.grid import Sheet

SHAPES = ("plain", "grade rows", "grades below", "grades across", "sheets", "sections", "side by side", "forms")
DATES = ("dates", "text", "range", "days", "return and days", "day and month")
DISTRACTIONS = (
    *("total", "subtotals", "crew", "status", "product", "block", "sheet", "deduction", "running", "struck"),
    *("nil", "at sea", "ditto", "boxes", "whole weight"),
)


@dataclass(frozen=True)
class Landing:
    vessel: str
    out: date
    back: date
    kg: float
    mark: str = ""  # why it is not to count


class Clerk:
    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.shape, self.dates = chance.choice(SHAPES), chance.choice(DATES)
        self.traits = set(chance.sample(DISTRACTIONS, chance.randint(0, 3)))
        if self.shape == "forms":
            self.dates, self.traits = "dates", self.traits & {"nil"}
        if self.shape in ("grade rows", "grades below", "grades across"):
            self.traits -= {"deduction", "running", "boxes", "nil"}
        if self.shape != "grade rows":
            self.traits -= {"whole weight"}
        if "boxes" in self.traits:
            self.traits -= {"deduction", "running", "nil"}
        self.words = {
            name: self.word() for name in ("status", "good", "bad", "kind", "ours", "other", "sum", "less", "net")
        }
        self.vessels = [f"{self.word()} {self.word()}" for _ in range(chance.randint(2, 4))]
        self.trips = [self.trip(vessel, start) for vessel in self.vessels for start in (1, 11)]
        if "nil" in self.traits:
            self.trips[-1] = replace(self.trips[-1], kg=0.0)
        self.truth = (sum(trip.kg for trip in self.trips), sum((t.back - t.out).days + 1 for t in self.trips))

    def word(self):
        return "".join(self.chance.choice("bdgkmpvz") + self.chance.choice("aeiou") for _ in range(3)).title()

    def trip(self, vessel, start, mark=""):
        out = date(2024, 3, start + self.chance.randint(0, 1))
        return Landing(
            vessel, out, out + timedelta(self.chance.randint(4, 8)), 25.0 * self.chance.randint(90, 250), mark
        )

    def sheets(self):
        traits, trips = self.traits, list(self.trips)
        trips += [self.trip(self.vessels[0], 21, mark) for mark in sorted(traits & {"status", "struck"})[:1]]
        trips += [replace(trip, kg=trip.kg / 5, mark="product") for trip in self.trips[:2] if "product" in traits]
        trips.sort(key=lambda trip: (self.vessels.index(trip.vessel), trip.out))
        by_vessel = {vessel: [trip for trip in trips if trip.vessel == vessel] for vessel in self.vessels}
        strangers = [self.trip(f"{self.word()} {self.word()}", start) for start in (2, 12)]
        title = [["Landings, March 2024"]]
        if self.shape == "forms":
            books = {f"Trip {number}": self.form(trip) for number, trip in enumerate(trips, 1)}
        elif self.shape == "sheets":
            books = {vessel: title + self.table(own, named=False) for vessel, own in by_vessel.items()}
        elif self.shape == "sections":
            blocks = ([[f"Vessel: {vessel}"], *self.table(own, named=False), []] for vessel, own in by_vessel.items())
            books = {"Sheet1": title + [row for block in blocks for row in block]}
        elif self.shape == "side by side":
            left, right = self.table(by_vessel[self.vessels[0]]), self.table(trips[len(by_vessel[self.vessels[0]]) :])
            gap = [""] * len(left[0])
            height = range(max(len(left), len(right)))
            books = {
                "Sheet1": title + [[*([*left, *[gap] * 99][at]), "", *([*right, *[gap] * 99][at])] for at in height]
            }
        else:
            books = {"Sheet1": title + self.table(trips)}
        if self.shape in ("plain", "grade rows", "grades below", "grades across"):
            if "block" in traits:
                books["Sheet1"] += [[], [self.word()], *self.table(strangers)]
            elif "sheet" in traits:
                books[self.word()] = title + self.table(strangers)
        return [self.sheet(name, rows) for name, rows in books.items()]

    def sheet(self, name, rows):
        width = max(map(len, rows))
        cells = [[*row, *[""] * (width - len(row))] for row in rows]
        struck = {(r, c) for r, row in enumerate(cells) for c, cell in enumerate(row) if isinstance(cell, Struck)}
        return Sheet(name, [[float(c) if isinstance(c, float) else c for c in row] for row in cells], struck=struck)

    def form(self, trip):
        return [
            ["Landing slip"],
            ["Vessel:", trip.vessel],
            ["Departure:", trip.out],
            ["Return:", trip.back],
            ["Catch (kg):", trip.kg or "nil"],
        ]

    def when(self, trip):
        out, back = trip.out, trip.back
        return {
            "dates": {"Departure": out, "Return": back},
            "text": {"Departure": f"{out.day} March 2024", "Return": f"{back.day} March 2024"},
            "range": {"Trip dates": f"{out.day}-{back.day} Mar 2024"},
            "days": {"Departure": float(out.day), "Return": float(back.day)},
            "return and days": {"Landing date": back, "Days at sea": float((back - out).days + 1)},
            "day and month": {"Departure": f"{out.day}-Mar", "Return": f"{back.day}-Mar"},
        }[self.dates]

    def weights(self, trip, so_far):
        """The cells of each of the trip's rows."""
        kg, first, say = trip.kg, 25.0 * (trip.kg // 75), self.words
        number = Struck if trip.mark == "struck" else float
        if self.shape == "grades across":
            return [{"90/110 (kg)": number(first), "110/130 (kg)": number(kg - first)}]
        if self.shape in ("grade rows", "grades below"):
            parts = (kg, kg) if "whole weight" in self.traits else (first, kg - first)
            return [
                {"Grade": grade, "Catch (kg)": number(part)}
                for grade, part in zip(("90/110", "110/130"), parts, strict=True)
            ]
        if "boxes" in self.traits:
            return [{"Boxes": number(kg / 25), "Kg per box": 25.0}]
        cells = {"Catch (kg)": number(kg) if kg else "nil"}
        if "deduction" in self.traits:
            less = float(self.chance.randint(100, 600)) if kg else 0.0
            cells = {"Catch (kg)": number(kg + less), f"{say['less']} (kg)": less, f"{say['net']} (kg)": number(kg)}
        return [cells | ({say["sum"]: so_far + kg} if "running" in self.traits else {})]

    def table(self, trips, *, named=True):
        rows, traits, say, above = [], self.traits, self.words, None
        for at, trip in enumerate(trips):
            for part, weights in enumerate(self.weights(trip, sum(earlier.kg for earlier in trips[:at]))):
                vessel = '"' if "ditto" in traits and trip.vessel == above else trip.vessel
                own = ({"Vessel": vessel} if named else {}) | self.when(trip)
                own = dict.fromkeys(own, "") if part and self.shape == "grades below" else own
                own |= {say["status"]: say["bad" if trip.mark == "status" else "good"]} if "status" in traits else {}
                own |= {say["kind"]: say["other" if trip.mark == "product" else "ours"]} if "product" in traits else {}
                own |= {f"{say['good']}s": float(self.chance.randint(4, 7))} if "crew" in traits else {}
                rows.append(own | weights)
                above = trip.vessel
            if "subtotals" in traits and trips[at + 1 :][:1] != [] and trips[at + 1].vessel != trip.vessel:
                rows.append(self.total(rows, say["sum"]))
                above = None
        if "at sea" in traits and self.dates == "dates":
            rows.append(({"Vessel": trips[-1].vessel} if named else {}) | {"Departure": date(2024, 3, 30)})
        if "total" in traits:
            rows.append(self.total([row for row in rows if not row.get("is total")], "Total"))
        headers = list(rows[0])
        return [headers, *([row.get(header, "") for header in headers] for row in rows)]

    def total(self, rows, label):
        since = rows[max((at + 1 for at, row in enumerate(rows) if row.get("is total")), default=0) :]
        summed = [header for header in rows[0] if header.endswith("(kg)") or header == "Boxes"]
        sums = {h: float(sum(row[h] for row in since if isinstance(row.get(h), float))) for h in summed}
        return {next(iter(rows[0])): label, **sums, "is total": True}


class Struck(float):
    """A figure with a line through it."""
