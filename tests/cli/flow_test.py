"""gridcond flow, and the AC columns of a case."""

import csv
import json

from tests.cli.database_test import sql
from tests.harness import GRIDCOND, ROOT, ProgramTest

# Behind the taps there is 1 pu. With one circuit out, 100 MW cross 0.48 pu on 100 MVA, and arrive at 0.8 pu and
# -36.87 degrees. The shunt takes back the charging of the circuit that is left. The file's base is 50 MVA.
RADIAL = """mpc.baseMVA = 50;
mpc.bus = [7 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 8 4 0 0 0 0 1 1 0 230 1 1.1 0.9; 9 2 100 10 0 -5 1 1 0 115 1 1.05 0.95];
mpc.gen = [7 0 0 Inf -Inf 1.05 100 1 200 0; 9 0 0 10 -50 1 100 1 0 0];
mpc.branch = [7 8 0 1 0 0 0 0 0 0 1; 7 9 0 0.24 0.2 0 0 0 1.05 0 1; 7 9 0 0.24 0 0 0 0 1.05 0 1];
mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 0 0];
"""
SAGGING = {"pu": 0.8, "degrees": -36.8699}


class Flow(ProgramTest):
    def setUp(self):
        super().setUp()
        self.file = self.sandbox.path / "radial.m"
        self.file.write_text(RADIAL)

    def run_flow(self, *arguments):
        return self.sandbox.run(GRIDCOND, "flow", *arguments)

    def flow(self, *arguments):
        result = self.run_flow("--json", *arguments)
        self.assertEqual(result.returncode, 0, result.stderr)
        return json.loads(result.stdout)

    def test_a_branch_is_taken_out_by_its_row_or_name_and_mvar_limits_hold_only_if_asked(self):
        self.assertEqual(self.flow("radial.m", "--out", 3)["buses"]["9"], {"pu": 1, "degrees": -28.6854})
        limited = self.flow("radial.m", "--out", "L3", "--mvar-limits")
        self.assertEqual(limited["buses"], {"7": {"pu": 1.05, "degrees": 0}, "9": SAGGING})
        self.assertEqual(limited["units"], {"G1": {"mw": 100, "mvar": 70}, "G2": {"mw": 0, "mvar": 10}})
        self.assertEqual((limited["loss_mw"], limited["branches"]["L2"]["to_mw"]), (0, -100))
        self.assertRegex(self.run_flow("radial.m", "--out", 3, "--mvar-limits").stdout, r"9 +115.0 +0.8000 +-36.87 +low")

    def test_an_unknown_branch_is_refused(self):
        self.assertFails(self.run_flow("radial.m", "--out", 1), 1, "--out: no branch of the network is in row 1")
        self.assertFails(self.run_flow("radial.m", "--out", "L33"), 1, "unknown branch 'L33'; did you mean 'L3'")

    def test_with_no_solution_it_prints_nothing_and_says_where(self):
        self.file.write_text(RADIAL.replace("9 2 100", "9 2 500"))
        result = self.run_flow("radial.m", "--json")
        self.assertFails(result, 1, "radial.m: the AC power flow has no solution")
        self.assertIn("at bus 9", result.stderr)
        self.assertEqual(result.stdout, "")

    def test_a_part_that_is_cut_off_is_dark_and_a_balance_beyond_the_units_is_a_warning(self):
        result = self.run_flow("radial.m", "--out", 2, "--out", 3)
        self.assertIn("the island of 1 bus at bus 9 is dark, with 100 MW of load unserved", result.stderr)
        self.file.write_text(RADIAL.replace("[7 3", "[7 1"))
        self.assertIn("the island of 2 buses at bus 7 is dark", self.run_flow("radial.m").stderr)
        self.file.write_text(RADIAL.replace("9 2 100", "9 2 250"))
        self.assertIn("is 250 MW, but the units joined to it have 200 MW to spare", self.run_flow("radial.m").stderr)

    def test_an_imported_case_has_the_ac_columns_and_the_same_flow(self):
        self.sandbox.run(GRIDCOND, "import", "radial.m", "-o", "out")

        def last_row(name, *columns):
            row = list(csv.DictReader((self.sandbox.path / "out" / name).read_text().splitlines()))[-1]
            return [row[column] for column in columns]
        self.assertEqual(last_row("buses.csv", "kv", "load_mvar", "shunt_mvar", "min_pu", "max_pu"), ["115", "10", "-5", "0.95", "1.05"])
        self.assertEqual(last_row("branches.csv", "x", "tap"), ["0.504", "1.05"])
        self.assertEqual(last_row("resources.csv", "min_mvar", "max_mvar", "setpoint_pu"), ["-50", "10", "1"])
        self.assertEqual(self.flow("out", "--out", "L3", "--mvar-limits")["buses"]["9"], SAGGING)

    def test_a_raw_file_is_solved_by_bus_number_and_served_by_station_name(self):
        raw = self.sandbox.path / "hills.RAW"
        raw.write_bytes((ROOT / "tests/fuzz/inputs/raw/seed-33").read_bytes().replace(b"\n", b"\r\n"))
        self.assertEqual(list(self.flow(raw)["buses"]), ["1", "2", "3", "4"])
        backend = self.serve(raw, "17:00")
        self.assertIn("hills.RAW has no costs", backend.log.read_text())
        self.assertEqual(backend.column("dispatch rtd --filter DC_LINK", "mw"), [-10.1, 10])
        self.assertEqual(len(backend.rows("prices rtd --node RIDGE_DAM_1")), 1)

    def test_a_case_with_no_ac_data_is_solved_at_1_pu_with_a_warning(self):
        self.assertIn("each is taken to hold 1 pu", self.run_flow("three-units").stderr)
        self.assertEqual([bus["pu"] for bus in self.flow("three-units")["buses"].values()], [1, 1])

    def test_a_fault_in_the_ac_data_stops_a_flow_but_not_a_market(self):
        self.file.write_text(RADIAL.replace("-50 1 100", "-50 0 100"))
        self.assertFails(self.run_flow("radial.m"), 1, "radial.m:3: VG, the voltage that the generator holds")
        cleared = self.sandbox.run(GRIDCOND, "clear", "radial.m", "--json")
        self.assertEqual(json.loads(cleared.stdout)["cost"], 1000)
        self.assertIn("the case is read without its AC data", cleared.stderr)

    def test_a_database_from_before_the_ac_columns_resumes_with_its_matpower_file(self):
        self.sandbox.run(GRIDCOND, "import", "radial.m", "-o", "old")
        for name, first_added in (("buses", "name"), ("branches", "b"), ("resources", "min_mvar")):
            path = self.sandbox.path / f"old/{name}.csv"
            rows = [line.split(",") for line in path.read_text().splitlines()]
            path.write_text("".join(",".join(row[:rows[0].index(first_added)]) + "\n" for row in rows))
        backend = self.serve(self.sandbox.path / "old", "17:00")
        backend.stop()
        backend.start(self.file).rows("sim step 1")
        self.assertEqual(backend.column("prices rtd --node 9", "lmp"), [10])
        self.assertEqual(backend.verify().returncode, 0)
        backend.stop()
        self.file.write_text(RADIAL.replace("9 2 100", "9 2 101"))
        self.assertFails(self.sandbox.run(GRIDCOND, "serve", self.file, "--db", backend.db), 1, "holds another case")

    def test_a_stored_case_whose_kv_column_was_once_ignored_still_opens(self):
        buses = "bus,area,load_mw,kv\nNORTH,CITY,0,high\nSOUTH,CITY,500,low\n"
        folder, backend = self.sandbox.case(buses=buses), self.serve()
        self.assertFails(self.run_flow(folder), 1, "buses.csv:2: kv")
        prices = backend.rows("prices rtd")
        backend.stop()
        sql(backend, f"UPDATE case_files SET bytes = CAST('{buses}' AS BLOB) WHERE name = 'buses.csv'")
        for arguments in ([], [folder]):
            self.assertEqual(backend.start(*arguments).rows("prices rtd"), prices)
            self.assertIn("the case is read without its AC columns", backend.log.read_text())
            backend.stop()
