"""Small simulated tracks with known dates, and the commands that take them."""

from datetime import datetime, timedelta

from tests.office import clock_at, command

PORT, SEA = (6.8333, -58.1667), (7.2, -58.0)  # 45 km apart
HEADER = "Vessel,Time (local),Latitude,Longitude"


def at(day, hour=0):
    """Day 1 is 1 March 2025."""
    return datetime(2025, 3, 1) + timedelta(days=day - 1, hours=hour)


def iso(day):
    return at(day).date().isoformat()


def dates(*spans):
    return [iso(day) for first, last in spans for day in range(first, last + 1)]


def fixes(*voyages, silent=(), first=1, last=31, port=PORT, sea=SEA):
    """Hourly (time, lat, lon). A voyage (3, 7) sails at 14:00 on the 3rd and is back at 10:00 on the 7th."""
    found, moment = [], at(first)
    while moment < at(last + 1):
        out = [min(moment - at(a, 14), at(b, 10 if b > a else 22) - moment) / timedelta(hours=3) for a, b in voyages]
        share = min(1, max([0, *out]))
        if not any(at(a) <= moment < at(b + 1) for a, b in silent):
            found.append(
                (
                    moment,
                    *(
                        round(p + share * (s - p) + share * moment.hour / 500, 5)
                        for p, s in zip(port, sea, strict=True)
                    ),
                )
            )
        moment += timedelta(hours=1)
    return found


def rows(vessel, found):
    return [f"{vessel},{moment:%Y-%m-%d %H:%M},{lat},{lon}" for moment, lat, lon in found]


def trip(vessel, first, last, kg=1000):
    return f"{vessel},{iso(first)},{iso(last)},{kg}"


def vms(office, name, *arguments):
    with clock_at(office.today):
        return command("vms", name, office.path, *arguments)


def ok(office, name, *arguments):
    result = vms(office, name, *arguments)
    assert result.code == 0, result.err
    return result


def refused(office, name, *arguments):
    before, result = office.path.read_bytes(), vms(office, name, *arguments)
    assert result.code == 1, result.out + result.err
    assert office.path.read_bytes() == before
    return result.err


def take(office, **vessels):
    lines = (line for name, found in vessels.items() for line in rows(name, found))
    return ok(office, "import", office.file(HEADER, *lines), "--json").json


def check(office, month="2025-03"):
    return ok(office, "check", "--month", month, "--json").json


def found_in(report):
    """Each finding as (code, vessel, first day, last day)."""
    days = {iso(day): day for day in range(-60, 100)}
    return [(one["code"], one["vessel"], days[one["first_day"]], days[one["last_day"]]) for one in report["findings"]]


def days_in(report):
    keys = ("declared_days", "seen_days", "no_signal_days")
    return {one["vessel"]: tuple(one[key] for key in keys) for one in report["vessels"]}


def seen_in(report):
    return {one["vessel"]: one["seen_dates"] for one in report["vessels"]}
