"""Commands that meet a failed run, the end of the case or the close of a month."""

from tests.harness import ROOT, ProgramTest


class FailedRuns(ProgramTest):
    def test_an_operators_dispatch_is_refused_while_rtd_fails_whatever_else_is_disrupted(self):
        server = self.serve()
        server.rows("sim fail rtd")
        for disruption in ("comms lost --reason storm", "comms restored", "notice issue eea1 --reason short",
                           "market suspend rtd --reason broken"):
            server.rows(disruption)
            for order in ("rtd contingency", "rtd manual 50"):
                with self.subTest(disruption=disruption, order=order):
                    self.assertFails(server.run(f"{order} --preview"), 1, "")
            self.assertIn("the run was missed", server.run("rtd contingency --preview").stderr)
        self.assertEqual(server.rows("orders"), [])

    def assertFailureReported(self, server, market):
        self.assertRegex(server.status()["alert"], f"the {market} run for .* failed")
        self.assertEqual(len(server.rows("alarms --kind market")), 1)

    def test_a_failed_run_is_reported_under_a_disruption_and_after_a_restart(self):
        for disruption in (["comms lost --reason storm"],
                           ["notice issue eea1 --reason short", "market suspend rtd --reason broken"]):
            with self.subTest(disruption=disruption):
                server = self.serve()
                for command in (*disruption, "sim step 2"):
                    server.rows(command)
                self.assertIsNone(server.status()["alert"])
                server.rows("sim fail rtd")
                server.rows("sim step")
                began = server.status()["time"]
                server.rows("sim step 2")
                self.assertFailureReported(server, "rtd")
                self.assertEqual(server.column("alarms --kind market", "since"), [began])
                self.assertEqual(set(server.column("resources", "why")), {"fallback"})
                server.stop()
                server.start()
                self.assertFailureReported(server, "rtd")
                server.rows(f"sim end {server.column('events', 'id')[0]}")
                server.rows("sim step")
                self.assertIsNone(server.status()["alert"])
                server.stop()
                server.db.unlink()

    def test_fmm_fails_while_it_is_suspended_but_is_not_run_while_communications_are_out(self):
        server = self.serve()
        for command in ("notice issue eea1 --reason short", "market suspend fmm --reason broken", "sim fail fmm",
                        "sim step 3"):
            server.rows(command)
        self.assertFailureReported(server, "fmm")
        server.rows("comms lost --reason storm")
        server.rows("sim step 6")
        self.assertIsNone(server.status()["alert"])

    def test_a_ten_minute_dispatch_in_the_last_interval_of_the_case(self):
        server = self.serve(start="23:50")
        server.rows("sim trip B")
        self.assertEqual([(row["resource"], row["to_mw"]) for row in server.rows("rtd contingency --preview")],
                         [("C", 100), ("B", 0)])


class MonthEnd(ProgramTest):
    """The last statement of all-nodal closes the month, so a correction of either day gives it a version."""

    def setUp(self):
        super().setUp()
        self.server = self.serve(ROOT / "cases/all-nodal", "23:50")
        self.server.rows("sim step 4")
        self.meters = self.server.rows("meters")
        self.server.rows("price correct rtd all 10 --from '2026-08-14 23:50' --reason wrong")

    def test_a_price_of_the_day_before_leaves_the_meters_of_every_version(self):
        for version in ("", "--version 1", "--version 2"):
            self.assertEqual(self.server.rows(f"meters {version}"), self.meters)

    def test_a_reading_is_in_the_version_that_its_correction_names(self):
        meter = self.meters[0]["resource"]
        (self.sandbox.path / "meters.csv").write_text(f"start,resource,mwh\n2026-08-15 00:05,{meter},0.125\n")
        self.assertEqual(self.server.column("meter submit meters.csv --reason read", "version"), [3])
        self.assertEqual(self.server.column("corrections", "version"), [2, 3])
        self.assertEqual([self.server.column(f"meters --resource {meter} --version {version}", "mwh") for version in (2, 3)],
                         [[self.meters[0]["mwh"]], [0.125]])
