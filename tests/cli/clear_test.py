"""gridcond clear and import."""

import json

from tests.harness import GRIDCOND, ProgramTest

# Equal reactances, so two thirds of bus 1's output take the direct line to the load at bus 3, and one third of
# bus 2's. At a limit of 80 MW: 90 and 60 MW. One more MW at bus 3 is 2 more from bus 2 and 1 less from bus 1.
TRIANGLE = """mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1; 2 2 0 0 0 0 1; 3 1 150 0 0 0 1];
mpc.gen = [1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 200 0];
mpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1; 1 3 0 0.1 0 LIMIT 0 0 0 0 1; 2 3 0 0.1 0 0 0 0 0 0 1];
mpc.gencost = [2 0 0 2 10 7; 2 0 0 2 PRICE 0];
"""


class Clear(ProgramTest):
    def write(self, limit=80, price=30):
        (self.sandbox.path / "triangle.m").write_text(TRIANGLE.replace("LIMIT", str(limit)).replace("PRICE", str(price)))

    def clear(self, *arguments):
        return self.sandbox.run(GRIDCOND, "clear", "--json", *arguments)

    def test_a_price_can_exceed_every_bid(self):
        self.write()
        self.assertEqual(json.loads(self.clear("triangle.m").stdout), {"cost": 7 + 900 + 1800, "lmp": {"1": 10, "2": 30, "3": 50}})

    def test_hard_limits_hold_at_any_price_and_bids_are_not_capped(self):
        self.write(price=3000)
        self.assertEqual(json.loads(self.clear("triangle.m", "--hard-limits").stdout)["lmp"]["3"], 2 * 3000 - 10)
        relaxed = self.clear("triangle.m")
        self.assertEqual(json.loads(relaxed.stdout)["lmp"]["3"], 10 + 1500 * 2 / 3)
        self.assertIn("carries 100 MW, beyond its limit of 80 (27.4.3.1)", relaxed.stderr)

    def test_hard_limits_that_cannot_be_met_are_refused(self):
        self.write(limit=40)
        self.assertFails(self.clear("triangle.m", "--hard-limits"), 1, "no dispatch is feasible")

    def test_an_imported_case_clears_the_same_and_overwrites_nothing(self):
        self.write()
        self.assertEqual(self.sandbox.run(GRIDCOND, "import", "triangle.m", "-o", "out", "--day", "2027-01-05").returncode, 0)
        self.assertEqual(self.clear("out").stdout, self.clear("triangle.m").stdout)
        self.assertFails(self.sandbox.run(GRIDCOND, "import", "triangle.m", "-o", "out"), 1, "not empty")
        self.assertIn("2027-01-05", (self.sandbox.path / "out/case.ini").read_text())
        self.assertEqual(list(self.sandbox.path.glob("*.part")), [])

    def test_a_matpower_file_is_served_as_it_is(self):
        self.write()
        backend = self.serve(self.sandbox.path / "triangle.m", "17:00")
        self.assertEqual(backend.column("dispatch rtd", "mw"), [90, 60])
        self.assertEqual(backend.column("prices rtd --node AREA1", "lmp"), [50])
