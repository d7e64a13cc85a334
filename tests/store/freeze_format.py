"""Writes the database of the current format that every later release must open.

Run it once for each new format: `cd tests && python -m store.freeze_format`.
"""

import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

from store.drafts import FUND, OTHER_BODY, draft, save
from store.test_saving import EVERY_KIND

from regolario.db import Store
from regolario.db.migrations import MIGRATIONS


def fill(store):
    first = save(store, draft(day="2020-01-01", read_fee="1.05"), "2020.txt")
    store.correct(FUND, "management_fee_pct", "1,50", by="Legal", note="Misread", all_classes=True)
    store.correct(FUND, "subscription_cutoff", "13:00", by="Legal", quote="ore 13", share_class="A")
    store.confirm(FUND, "manager", by="Compliance", share_class="B")
    store.withdraw(FUND, "manager", by="Compliance", share_class="B")
    unread = next(item for item in store.review(first.document_id) if item.kind == "unread_figure")
    store.dismiss(unread.finding_id, by="Legal", note="A tax")

    renamed = {"funds": ("Valdombra Cedola",), "former": {"Valdombra Cedola": FUND}}
    amended = draft(day="2023-01-01", fee="1,75", first=4, **renamed)
    save(store, amended, "2023.txt")
    save(store, amended, "2023 copy.txt")

    scan = draft(
        funds=("Aquilone",),
        classes=(None,),
        manager="Roccaspina SGR S.p.A.",
        day=None,
        body=OTHER_BODY,
        terms=EVERY_KIND,
        page_count=3,
        ocr_pages=(2,),
        unread_pages=(3,),
    )
    save(store, scan, "scan.pdf", effective=date(2021, 6, 1))


if __name__ == "__main__":
    path = Path(__file__).with_name("formats") / f"{len(MIGRATIONS)}.db"
    path.touch(exist_ok=False)
    with Store(path, create=True) as opened:
        fill(opened)
    with closing(sqlite3.connect(path)) as connection:
        # Small pages keep the file small.
        connection.executescript(
            "PRAGMA journal_mode = DELETE; PRAGMA page_size = 512; VACUUM; PRAGMA journal_mode = WAL"
        )
