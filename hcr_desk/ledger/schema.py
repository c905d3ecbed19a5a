"""The fishery file's format. A released step is never edited: a change is a further step."""

APPLICATION_ID = 0x48435244  # "HCRD"

_TABLES = {
    "event": """id INTEGER PRIMARY KEY, at TEXT NOT NULL, user TEXT NOT NULL, action TEXT NOT NULL,
        summary TEXT NOT NULL""",
    "setting": """event_id INTEGER NOT NULL REFERENCES event, name TEXT NOT NULL, value TEXT NOT NULL,
        PRIMARY KEY (name, event_id)""",
    "source": "sha256 TEXT PRIMARY KEY, content BLOB NOT NULL",
    "import": """id INTEGER PRIMARY KEY, event_id INTEGER NOT NULL REFERENCES event, processor_id INTEGER,
        file_name TEXT NOT NULL, sha256 TEXT REFERENCES source, reading TEXT NOT NULL""",
    "problem": """import_id INTEGER NOT NULL REFERENCES import, code TEXT NOT NULL, message TEXT NOT NULL,
        sheet TEXT NOT NULL, row_no INTEGER, column_no INTEGER, private INTEGER NOT NULL""",
    "entry": """id INTEGER PRIMARY KEY, import_id INTEGER NOT NULL REFERENCES import, month TEXT NOT NULL,
        declared INTEGER NOT NULL, nil INTEGER NOT NULL, trips INTEGER, effort_days REAL NOT NULL,
        catch_kg REAL NOT NULL, rate_catch_kg REAL NOT NULL, sheet TEXT NOT NULL, row_no INTEGER""",
    "trip": """id INTEGER PRIMARY KEY, entry_id INTEGER NOT NULL REFERENCES entry, vessel TEXT NOT NULL,
        vessel_key TEXT NOT NULL, reference TEXT NOT NULL, departed TEXT, returned TEXT NOT NULL,
        catch_kg REAL NOT NULL, sheet TEXT NOT NULL, row_no INTEGER NOT NULL""",
    "part": """entry_id INTEGER NOT NULL REFERENCES entry, trip_id INTEGER REFERENCES trip, sheet TEXT NOT NULL,
        row_no INTEGER NOT NULL, grade TEXT NOT NULL, catch_kg REAL NOT NULL""",
    # Trips that met another with their vessel and dates on arrival: noted once, not searched for at every look.
    "twin": "trip_id INTEGER PRIMARY KEY REFERENCES trip",
    "seal": "import_id INTEGER PRIMARY KEY REFERENCES import, sha256 TEXT NOT NULL",
    "supersession": "import_id INTEGER NOT NULL REFERENCES import, entry_id INTEGER NOT NULL REFERENCES entry",
    "withdrawal": """event_id INTEGER NOT NULL REFERENCES event, import_id INTEGER NOT NULL UNIQUE REFERENCES import,
        reason TEXT NOT NULL""",
    "waiver": """event_id INTEGER NOT NULL REFERENCES event, month TEXT NOT NULL, processor_id INTEGER NOT NULL,
        reason TEXT NOT NULL""",
    "lost_notice": """event_id INTEGER NOT NULL REFERENCES event, month TEXT NOT NULL, amendment INTEGER NOT NULL,
        issued_at TEXT NOT NULL""",
    "notice": """event_id INTEGER PRIMARY KEY REFERENCES event, month TEXT NOT NULL, amendment INTEGER NOT NULL,
        reason TEXT NOT NULL, language TEXT NOT NULL, figures TEXT NOT NULL, pdf_sha256 TEXT NOT NULL,
        pdf BLOB NOT NULL, UNIQUE (month, amendment)""",
}


def _created(tables: dict[str, str]) -> list[str]:
    """Each table, with the triggers that let rows only be added."""
    triggers = [
        f"CREATE TRIGGER {name}_no_{verb.lower()} BEFORE {verb} ON {name} "
        "BEGIN SELECT RAISE(ABORT, 'records are superseded, never changed'); END"
        for name in tables
        for verb in ("UPDATE", "DELETE")
    ]
    return [*(f"CREATE TABLE {name} ({columns})" for name, columns in tables.items()), *triggers]


_FORMAT_1 = (
    *_created(_TABLES),
    "CREATE INDEX entry_by_import ON entry (import_id)",
    "CREATE INDEX trip_by_entry ON trip (entry_id)",
    "CREATE INDEX trip_by_voyage ON trip (vessel_key, returned, departed)",
    "CREATE INDEX part_by_trip ON part (trip_id)",
    "CREATE INDEX problem_by_import ON problem (import_id)",
)

ACROSS_MONTHS = "substr(departed, 1, 7) < substr(returned, 1, 7)"
_TABLES_2 = {
    "transfer": """event_id INTEGER PRIMARY KEY REFERENCES event, month TEXT NOT NULL, giver_company TEXT NOT NULL,
        giver_licence TEXT NOT NULL, receiver_company TEXT NOT NULL, receiver_licence TEXT NOT NULL,
        days INTEGER NOT NULL, reason TEXT NOT NULL""",
    # Whose an entry is, in an import that holds several processors.
    "credit": "entry_id INTEGER PRIMARY KEY REFERENCES entry, processor_id INTEGER NOT NULL",
    # A trip that was sent again with a change, and the earlier one that it stands in for.
    "trip_change": """trip_id INTEGER NOT NULL REFERENCES trip, earlier_id INTEGER NOT NULL REFERENCES trip,
        PRIMARY KEY (trip_id, earlier_id)""",
    # An entry that a withdrawal would have revived on top of a later import. It stays out while that import stands.
    "held_back": """event_id INTEGER NOT NULL REFERENCES event, import_id INTEGER NOT NULL REFERENCES import,
        entry_id INTEGER NOT NULL REFERENCES entry""",
    # What a lost notice said, since it still bound the fleet.
    "lost_terms": """event_id INTEGER NOT NULL REFERENCES event, issued_at TEXT NOT NULL, amendment INTEGER NOT NULL,
        reason TEXT NOT NULL, language TEXT NOT NULL, figures TEXT NOT NULL""",
    "position_import": "id INTEGER PRIMARY KEY, event_id INTEGER NOT NULL REFERENCES event, about TEXT NOT NULL",
    # One vessel's positions of one month. They are packed in `source`, so that a month sent again takes no room.
    "position_block": """import_id INTEGER NOT NULL REFERENCES position_import, label TEXT NOT NULL,
        month TEXT NOT NULL, sha256 TEXT NOT NULL REFERENCES source""",
    "position_withdrawal": """event_id INTEGER NOT NULL REFERENCES event,
        import_id INTEGER NOT NULL UNIQUE REFERENCES position_import, reason TEXT NOT NULL""",
    # The officer's reason for a finding. The newest stands, and an empty one opens the finding again.
    "explanation": """event_id INTEGER PRIMARY KEY REFERENCES event, code TEXT NOT NULL, vessel_key TEXT NOT NULL,
        first_day TEXT NOT NULL, last_day TEXT NOT NULL, reason TEXT NOT NULL""",
    "checksum": "name TEXT NOT NULL, last_row INTEGER NOT NULL, sha256 TEXT NOT NULL, PRIMARY KEY (name, last_row)",
}
_FORMAT_2 = (
    *_created(_TABLES_2),
    f"CREATE INDEX trip_across_months ON trip (departed, returned) WHERE {ACROSS_MONTHS}",
)

_TABLES_3 = {
    # `body` is the JSON of the class that `kind` names in fishery/acts.py.
    "act": """id INTEGER PRIMARY KEY, event_id INTEGER NOT NULL REFERENCES event, kind TEXT NOT NULL,
        number TEXT NOT NULL UNIQUE, body TEXT NOT NULL""",
    # An act's own PDF or scan, where `holder_id` is empty; else its letter to that company.
    "paper": """event_id INTEGER NOT NULL REFERENCES event, act TEXT NOT NULL, holder_id TEXT NOT NULL,
        name TEXT NOT NULL, sha256 TEXT NOT NULL, content BLOB NOT NULL""",
    # The newest row of each id stands.
    "holder": """event_id INTEGER NOT NULL REFERENCES event, id TEXT NOT NULL, company TEXT NOT NULL,
        licence TEXT NOT NULL, same_as TEXT NOT NULL""",
}
_FORMAT_3 = tuple(_created(_TABLES_3))
REPLACED_IN_3 = ("notice", "transfer", "lost_notice", "lost_terms")  # `upgrading` makes acts of them, and drops them


def tables_of(version: int) -> list[str]:
    created = [name for tables in (_TABLES, _TABLES_2, _TABLES_3)[:version] for name in tables]
    return [name for name in created if version < 3 or name not in REPLACED_IN_3]


STEPS: list[tuple[str, ...]] = [_FORMAT_1, _FORMAT_2, _FORMAT_3]
"""STEPS[n] takes a file from format n to format n + 1."""
