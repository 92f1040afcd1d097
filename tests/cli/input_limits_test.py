"""Input that is too long or misnamed is reported, and the time limits of the desk follow the case's parameters."""

from tests.harness import ProgramTest

REPORT = ("<OASISReport><MKT_TYPE>DAM</MKT_TYPE>\n<REPORT_DATA><DATA_ITEM>LMP_PRC</DATA_ITEM><RESOURCE_NAME>{}</RESOURCE_NAME>"
          "<INTERVAL_START_GMT>2026-08-14T07:00:00-00:00</INTERVAL_START_GMT>"
          "<INTERVAL_END_GMT>2026-08-14T08:00:00-00:00</INTERVAL_END_GMT><VALUE>{}</VALUE></REPORT_DATA></OASISReport>")


class LongText(ProgramTest):
    def test_an_xml_field_of_400_bytes_is_refused_and_not_cut(self):
        server, report = self.serve(), self.sandbox.path / "report.xml"
        report.write_text(REPORT.format("NODE", "0" * 398 + "25"))
        self.assertFails(server.run("oasis import report.xml --yes"), 1, "report.xml:2: VALUE is longer than 399 bytes")
        report.write_text(REPORT.format("NODE", "25".rjust(399)))
        server.rows("oasis import report.xml")
        self.assertEqual(server.column("prices dam --source oasis", "lmp"), [25])

    def test_a_message_marks_where_it_cuts_the_text_that_it_quotes(self):
        case = self.sandbox.case(bids=f"resource,mw,price\nA,100,{'x' * 100}\n")
        self.assertFails(self.sandbox.run(self.sandbox.gridcond, "clear", case), 1, f"'{'x' * 80}...' is not a number")


class StrayFiles(ProgramTest):
    def test_a_stray_file_draws_one_suggestion_and_only_if_its_name_is_close(self):
        for stray, meant in (("tariff.csv", []), ("notes.csv", []), ("path.csv", ["paths.csv"]), ("cost.csv", ["costs.csv"]),
                             ("ramps.csv.txt", ["ramps.csv"]), ("old trades.csv", ["trades.csv"])):
            with self.subTest(stray=stray):
                case = self.sandbox.case()
                (case / stray).write_text("")
                notes = self.sandbox.run(self.sandbox.gridcond, "clear", case).stderr.splitlines()
                self.assertEqual([note.split()[-1].rstrip("?") for note in notes if "did you mean" in note], meant)


class TimeLimits(ProgramTest):
    def serve_with(self, parameter):
        case = self.sandbox.case()
        settings = case / "case.ini"
        settings.write_text(f"{settings.read_text()}\n[tariff]\n{parameter}\n")
        return self.serve(case)

    def test_a_case_sets_the_time_to_report_an_outage(self):
        server = self.serve_with("unit_outage_report_minutes = 5")
        server.rows("sim trip B")
        server.rows("sim step 2")
        self.assertIn("within 5 minutes", server.run("outage take B --cause mechanical --reason tube --to +4h --yes").stderr)

    def test_a_case_sets_how_long_an_alarm_may_be_shelved(self):
        server = self.serve_with("longest_shelving_minutes = 20")
        server.rows("sim trip B")
        self.assertFails(server.run("alarm shelve trip --to +21m --reason known --yes"), 1, "from now to 13:20")
        self.assertEqual(server.column("alarm shelve trip --to +20m --reason known", "state"), ["shelved"])
