"""The known values of the OASIS downloads."""

import contextlib
from pathlib import Path

from tests.harness import THREE_UNITS, Backend, Sandbox

ALL = "--from '2000-01-01 00:00'"


def reads_known_values(data: Path) -> list[bool]:
    files = " ".join(str(path) for path in sorted((data / "oasis").iterdir()))
    with contextlib.closing(Sandbox()) as sandbox:
        backend = Backend(sandbox)
        try:
            first = backend.start(THREE_UNITS, "--paused").rows(f"oasis import {files}")
            fmm, dam = (backend.rows(f"prices {market} --source oasis {ALL}") for market in ("fmm", "dam"))
            load = backend.rows("oasis series load --name 'CA ISO-TAC' --from '2022-09-06 00:00' --to '2022-09-07 00:00' --sort -mw --limit 1")[0]
            peak = {row["name"]: row["mw"] for row in backend.rows("oasis series load --from '2022-09-06 17:00' --to '2022-09-06 18:00'")}
            solar = [round(sum(backend.column(f"oasis series solar --run actual --from '2022-09-06 {hour}:00' --to '2022-09-06 {hour}:30'", "mw")))
                     for hour in (12, 18)]
            checks = {
                "each file has rows": (all(row["rows"] for row in first), True),
                "a second import changes nothing": (sum(backend.column(f"oasis import {files}", "changed")), 0),
                "FMM prices": (len(fmm), 192),
                "their parts": ([[row[part] for part in ("lmp", "energy", "congestion", "loss")] for row in fmm
                                 if row["start"] == "2023-09-17T19:00:00-07:00"], [[53.80046, 53.65974, 0.0012, 0.13952]]),
                "day-ahead prices and nodes": ((len(dam), len({row["node"] for row in dam})), (40712, 1700)),
                "a day-ahead price": ([row["lmp"] for row in dam if (row["node"], row["start"]) == ("DLAP_PGAE-APND", "2020-01-01T17:00:00-08:00")], [39.44628]),
                "peak load of 6 September": ((load["start"], load["mw"]), ("2022-09-06T17:00:00-07:00", 51144.18)),
                "its areas": ([peak[f"{area}-TAC"] for area in ("PGE", "SCE", "SDGE")], [22599.96, 23789.19, 4417]),
                "solar": (solar, [11537, 1739]),
            }
        finally:
            backend.stop()
    for name, (found, known) in checks.items():
        print(f"OASIS: {name:32} {'ok' if found == known else f'FAILED: {found}, not {known}'}")
    return [found == known for found, known in checks.values()]
