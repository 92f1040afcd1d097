"""The bundled drills, drill files, and the debrief."""

import json
import re

from tests.harness import GRIDCON, GRIDCOND, ROOT, THREE_UNITS, ProgramTest

DRILLS = sorted((ROOT / "cases/drills").glob("*.drill"))
SMALL = f"""title = Small
case = {THREE_UNITS}
start = 14:00
end = 15:00
[grid]
load_error_share = 0
frequency_response_share = 0.1
[events]
14:10 sim trip B
when output:C > 90 then sim say SC_C "We are up."
when did "note hello" then sim load 20
[objectives]
"Declare" by 14:20 level >= eea1 rule 7.7.1
"Shed nothing" never shed_mw > 0
[reference]
14:12 notice issue eea1 --reason "B is out"
"""


def grades(rows):
    return {row["item"]: row for row in rows}


class Bundled(ProgramTest):
    def check(self, path):
        """The trainee gives the reference's commands, but sheds load at once."""
        server = self.drill(path.stem)
        end = server.status()["ends"]
        server.rows("notice issue eea3-ordered --reason early --to +5m")
        server.rows("curtail order 600")
        for time, line in re.findall(r"^(\d\d:\d\d) (.*)", path.read_text().split("[reference]")[1], re.M):
            server.rows(f"sim until {time}")
            server.run(f"{line} --yes".replace("202600001", "202600002"))
        server.rows(f"sim until {end}")
        rows = server.rows("debrief")
        objectives = [row for row in rows if row["item"].startswith("objective")]
        self.assertGreaterEqual(len(objectives), 3)
        self.assertEqual({row["reference"] for row in objectives}, {1})
        self.assertIn(0, [row["nothing"] for row in objectives])
        total = grades(rows)["total"]
        self.assertGreaterEqual(total["reference"], 95)
        self.assertLess(max(total["points"], total["nothing"]), total["reference"])
        lost = [row for row in rows if row["kind"] == "lost"]
        self.assertEqual(100 + sum(row["points"] for row in lost), total["points"])
        self.assertTrue(all(row["time"] and row["rule"] and row["better"] for row in lost))

    def test_they_are_listed_with_no_backend(self):
        names = [row["name"] for row in json.loads(self.sandbox.run(GRIDCON, "drills", "--json").stdout)]
        self.assertEqual((names[0], sorted(names)), ("first-shift", [path.stem for path in DRILLS]))
        self.assertGreaterEqual(len(names), 8)


for drill in DRILLS:
    setattr(Bundled, f"test_the_reference_wins_{drill.stem.replace('-', '_')}_and_idleness_or_early_shedding_does_not",
            lambda self, path=drill: self.check(path))


class Files(ProgramTest):
    def small(self, text=SMALL, *options):
        (self.sandbox.path / "small.drill").write_text(text)
        return self.drill(self.sandbox.path / "small.drill", *options)

    def test_a_mistake_is_reported_with_its_line_before_the_drill_starts(self):
        for old, new, cause in (("trip B", "trip Z", ":9: unknown resource or branch 'Z'"), ("14:10 sim", "15:10 sim", ":9: 2026-08-14 15:10 is not from"),
                                ("output:C >", "outptu >", ":10: unknown figure"), (" then sim load", " sim load", ":11: then is missing"),
                                ("sim trip B", "status", ":9: status has no place"), ("by 14:20", "before 14:20", ":13: write an objective"),
                                ("eea1 rule", "eea9 rule", ":13: unknown level"), ("load_error_share", "energy_bid_cap", ":6: unknown parameter"),
                                ("end = 15:00", "end = 13:00", ":4: the drill must end"), ("[events]", "[evnts]", ":8: unknown section"),
                                ("three-units", "no-units", ":2: "), ('--reason "B is out"', "", ":16: ")):
            (self.sandbox.path / "bad.drill").write_text(SMALL.replace(old, new))
            self.assertFails(self.sandbox.run(GRIDCOND, "serve", "--drill", "bad.drill", "--db", "bad.db"), 1, f"bad.drill{cause}")
            self.assertFalse((self.sandbox.path / "bad.db").exists())

    def test_events_come_by_time_and_by_condition_and_only_once_across_crashes(self):
        server = self.small()
        self.assertEqual(server.column("events", "state"), ["coming"] * 3)
        for _ in range(4):
            server.rows("sim step 2")
            server.crash()
            server.start()
        server.rows("note hello")
        self.assertEqual(server.column("log --filter drill", "command"), ["sim trip B", 'sim say SC_C "We are up."', "sim load 20"])
        self.assertEqual(server.status()["load_mw"], 520)

    def test_an_event_that_is_refused_is_spent_and_shown(self):
        server = self.small()
        server.rows("sim trip B")
        server.rows("sim until 14:15")
        self.assertIn("B is already out", server.rows("events")[0]["remark"])

    def test_a_trainee_neither_sees_nor_causes_events(self):
        server = self.small()
        for line in ("events", "sim trip A", "sim load 5 --preview", "sim rewind start"):
            self.assertFails(server.run(f"--role trainee {line}"), 1, "is for instructor")
        server.rows("--role trainee notice issue eea1 --reason x")
        server.rows("--role trainee sim until 14:30")
        self.assertNotIn("sim trip B", server.column("--role trainee log", "command"))
        self.assertEqual({row["reference"] for row in server.rows("--role trainee debrief")}, {None})
        self.assertEqual(server.column("log --people", "command"), ["notice issue eea1 --reason x"])

    def test_the_debrief_is_exported_and_kept_once_in_the_history(self):
        server = self.small(SMALL, "--trainee", "pat")
        server.rows("sim until 14:15")
        server.rows("notice issue eea1 --reason late")
        server.rows("sim until 15:00")
        self.assertFails(server.run("notice issue eea2 --reason x"), 1, "the drill ended at 15:00")
        server.rows("debrief write report")
        page = (self.sandbox.path / "report.html").read_text()
        self.assertEqual(page.count("<svg"), 4)
        self.assertIn("Doing nothing", page)
        server.crash()
        server.start("--trainee", "pat").rows("sim rewind start")
        server.rows("sim until 15:00")
        server.stop()
        history = json.loads(self.sandbox.run(GRIDCON, "debriefs", "--trainee", "pat", "--json").stdout)
        self.assertEqual([(row["drill"], row["met"]) for row in history], [("Small", 2), ("Small", 1)])

    def test_the_other_players_meet_the_instructor_s_events_too(self):
        server = self.small()
        server.rows("sim until 14:30")
        server.rows("sim trip A")
        server.rows("sim until 15:00")
        shed = grades(server.rows("debrief"))["objective 2"]
        self.assertEqual((shed["points"], shed["nothing"], shed["reference"]), (0, 0, 0))

    def test_simulate_plays_the_reference_for_its_author(self):
        (self.sandbox.path / "small.drill").write_text(SMALL)
        result = self.sandbox.run(GRIDCOND, "simulate", "--drill", "small.drill", "--reference", "--db", "played.db")
        self.assertRegex(result.stdout, r"total +\d+ +100 +Passed")
