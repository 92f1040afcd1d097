"""gridcond import --profile"""

import re
from datetime import datetime

from tests.harness import GRIDCON, GRIDCOND, ROOT, THREE_UNITS, ProgramTest
from tests.oasis import hourly_csv, zipped

MIDNIGHT = datetime.fromisoformat("2022-09-06T00:00-07:00")
LOAD = [20000 + 1000 * hour for hour in range(21)] + [30000] * 3
SUN = [-4] * 10 + [2500, 5000, 2500] + [-4] * 11


class Profile(ProgramTest):
    def shape(self, *options):
        (self.sandbox.path / "load.zip").write_bytes(zipped(hourly_csv(MIDNIGHT, "TAC_AREA_NAME", [
            (name, "SYS_FCST_DA_MW", "DAM", "", values) for name, values in (("CA ISO-TAC", LOAD), ("PGE-TAC", [9] * 24), ("AVA", [7] * 24))])))
        (self.sandbox.path / "sun.csv").write_text(hourly_csv(MIDNIGHT, "TRADING_HUB", [
            *((hub, "RENEW_FCST_ACT_MW", "ACTUAL", "Solar", SUN) for hub in ("NP15", "SP15")), ("NP15", "RENEW_FCST_DA_MW", "DAM", "Solar", [1000] * 24)]))
        case = self.sandbox.case(resources=(THREE_UNITS / "resources.csv").read_text().replace("SC_A,thermal", "SC_A,solar"))
        return self.sandbox.run(GRIDCOND, "import", case, "-o", "real", "--profile", "load.zip", "--profile", "sun.csv", "--profile", "sun.csv", *options)

    def test_the_peak_is_the_case_s_own_and_hours_are_joined_by_lines(self):
        self.assertIn("load peaks at 2022-09-06 20:30 with 40,000 MW", self.shape().stderr)
        server = self.serve(self.sandbox.path / "real", "02:00")
        self.assertAlmostEqual(server.status()["load_mw"], 500 * (21500 + 1000 * 2.5 / 60) / 40000, 2)
        self.assertEqual(server.column("resources", "available_mw")[0], 0)
        server.rows("sim until 11:25")
        self.assertAlmostEqual(server.column("resources", "available_mw")[0], 400 * (1 - 0.5 * 2.5 / 60), 2)

    def test_real_size_keeps_the_mw(self):
        self.shape("--real-size")
        self.assertEqual(self.serve(self.sandbox.path / "real", "23:00").status()["load_mw"], 30000)

    def test_a_day_that_the_reports_lack_is_refused(self):
        self.assertFails(self.shape("--day", "2022-09-08"), 1, "there is no load for 2022-09-08 00:00; the reports have it from 2022-09-06 to 2022-09-06")
        self.assertFalse((self.sandbox.path / "real").exists())

    def test_a_case_folder_keeps_its_deals_zones_and_stages(self):
        self.shape()
        for case, query, dated in (("zonal", "auctions", []), ("all-nodal", "configurations", ["suspensions", "tags", "rerates", "defaults"])):
            imported = self.sandbox.run(GRIDCOND, "import", ROOT / "cases" / case, "-o", case, "--profile", "load.zip")
            self.assertEqual((self.sandbox.path / case / "rights.csv").read_text(), (ROOT / "cases" / case / "rights.csv").read_text())
            opened = self.sandbox.run(GRIDCON, "--case", case, "--paused", query)
            for result in imported, opened:
                self.assertEqual((result.returncode, re.findall(r"(\w+)\.csv: \d+ of its rows lie outside", result.stderr)), (0, dated))
            self.assertEqual(len(opened.stderr.splitlines()), len(dated))
