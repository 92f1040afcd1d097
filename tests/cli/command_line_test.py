"""gridcon as scripts use it."""

import csv
import json
import re
import stat

from tests.harness import GRIDCON, GRIDCOND, ROOT, THREE_UNITS, ProgramTest


class Output(ProgramTest):
    def test_the_fixed_columns_are_in_json_and_csv(self):
        backend = self.serve()
        backend.rows("notice issue eea1 --reason 'hot, \"very\"' --to 20:00")
        for line, columns in {
            "status": "time mode level load_mw shed_mw reserve_mw required_mw",
            "prices fmm": "start node lmp energy congestion loss",
            "dispatch rtd": "start resource mw",
            "notices": "id level from to reason state",
            "curtail plan 10": "area mw",
            "log": "seq time user command",
        }.items():
            in_csv = list(csv.DictReader(backend.run(f"{line} --csv").stdout.splitlines()))
            self.assertEqual(list(in_csv[0])[:len(columns.split())], columns.split())
            self.assertEqual([list(row) for row in in_csv], [list(row) for row in backend.rows(line)])
        notice, = backend.rows("notices")
        self.assertEqual((notice["id"], notice["to"], notice["reason"]), (202600001, "2026-08-14T20:00:00-07:00", 'hot, "very"'))

    def test_text_is_aligned(self):
        self.assertEqual(self.serve().run("dispatch rtd --sort -resource --limit 2").stdout,
                         "start             resource     mw  status   state  stored_mwh\n"
                         "2026-08-14 13:00  C           0.0  binding  on\n"
                         "2026-08-14 13:00  B         100.0  binding  on\n")

    def test_control_characters_never_come_back(self):
        backend = self.serve()
        backend.rows("notice issue rmo --reason 'a\033[2Jb\u009b'")
        for line in ("notices", "log --csv", "prices rtd --node '\033[2J'"):
            result = backend.run(line)
            self.assertIn("?[2J", result.stdout + result.stderr)
            self.assertNotRegex(result.stdout + result.stderr, "[\033\u009b]")


class Refusals(ProgramTest):
    def test_exit_status_tells_refusal_usage_and_no_backend_apart(self):
        backend = self.serve()
        self.assertFails(backend.run("prices rtd --node NROTH"), 1, "did you mean 'NORTH'?")
        self.assertFails(backend.run("sim until 12:00"), 1, "does not go back")
        self.assertFails(backend.run("prcies rtd"), 2, "did you mean 'prices'?")
        self.assertFails(backend.run("status --json --csv"), 2, "not both")
        self.assertFails(backend.run(""), 2, "needs a terminal")
        self.assertEqual(backend.rows("log"), [])
        backend.stop()
        self.assertFails(backend.run("status"), 3, "no backend answers")

    def test_a_preview_changes_nothing(self):
        backend = self.serve()
        self.assertEqual(backend.column("notice issue eea2 --reason x --preview", "level"), ["eea2"])
        self.assertEqual(backend.column("sim step 3 --preview", "time"), ["2026-08-14T13:15:00-07:00"])
        self.assertEqual((backend.rows("notices"), backend.rows("log")), ([], []))
        self.assertEqual(backend.status()["time"], "2026-08-14T13:00:00-07:00")

    def test_shedding_takes_yes_or_the_word(self):
        backend = self.serve()
        backend.rows("notice issue eea3 --reason x")
        self.assertFails(backend.run("curtail order 10", stdin="y\n"), 1, "type shed, or add --yes")
        self.assertEqual(backend.status()["shed_mw"], 0)
        self.assertEqual(backend.run("curtail order 10", stdin="shed\n").returncode, 0)
        self.assertEqual(backend.status()["shed_mw"], 10)

    def test_at_a_terminal_an_action_asks_first(self):
        backend = self.serve()
        terminal = self.terminal(GRIDCON, "--socket", backend.socket, "notice", "issue", "rmo", "--reason", "heat")
        terminal.expect("202600001", "Go ahead?")
        terminal.press("Enter")
        terminal.expect("nothing was done", "exit status 1")
        self.assertEqual(backend.rows("notices"), [])


class OwnBackend(ProgramTest):
    def test_it_leaves_nothing_behind(self):
        result = self.sandbox.run(GRIDCON, "--case", THREE_UNITS, "dispatch", "rtd", "--json")
        self.assertEqual([row["mw"] for row in json.loads(result.stdout)], [400, 100, 0])
        self.assertEqual(list((self.sandbox.path / "tmp").iterdir()), [])

    def test_a_named_database_is_kept_and_resumed(self):
        self.sandbox.run(GRIDCON, "--case", THREE_UNITS, "--db", "shift.db", "--paused", "sim", "step", "2")
        self.assertIn("2026-08-14 00:10", self.sandbox.run(GRIDCON, "--db", "shift.db", "status").stdout)

    def test_a_broken_case_is_reported_and_leaves_no_database(self):
        case = self.sandbox.case(bids="resource,mw,price\nA,400,cheap\n")
        self.assertFails(self.sandbox.run(GRIDCON, "--case", case, "--db", "x.db", "status"), 1,
                         "bids.csv:2: price: 'cheap' is not a number")
        self.assertFalse((self.sandbox.path / "x.db").exists())

    def test_only_the_user_can_open_the_socket_and_the_database(self):
        backend = self.serve()
        self.assertEqual([stat.S_IMODE(path.stat().st_mode) for path in (backend.socket, backend.db)], [0o600, 0o600])


class Manual(ProgramTest):
    def assertDocumented(self, words, page):
        text = (ROOT / "man" / page).read_text().replace("\\-", "-")  # the Fl macro adds the first dash
        self.assertEqual([word for word in words if word.removeprefix("-") not in text], [])

    def test_every_command_and_option_is_in_the_man_pages(self):
        overview = self.sandbox.run(GRIDCON, "help", "all").stdout
        commands = re.findall(r"^  ([a-z]+ [a-z]+)(?:  |$)", overview, re.M)
        self.assertIn("curtail restore", commands)
        helps = [self.sandbox.run(GRIDCON, "help", *command.split()).stdout for command in commands]
        self.assertDocumented(commands + re.findall(r"--[a-z-]+", overview + "".join(helps)), "gridcon.1")
        self.assertDocumented(re.findall(r"--[a-z-]+", self.sandbox.run(GRIDCOND, "--help").stdout), "gridcond.1")

    def test_every_tariff_parameter_is_in_the_man_page_with_its_default(self):
        in_source = re.findall(r"{FIELD\((\w+)\), ([^,]+),", (ROOT / "backend/grid/tariff.c").read_text())
        in_page = re.findall(r"^\.It Cm (\w+) Ta (\S+) Ta", (ROOT / "man/gridcon-case.5").read_text().replace("\\-", "-"), re.M)
        self.assertGreater(len(in_source), 40)
        self.assertEqual(dict(in_page), dict(in_source))

    def test_every_section_that_is_applied_has_its_rule(self):
        cells = re.findall(r"^\| ((?:zonal |, |[\d.])+) \|", (ROOT / "docs/tariff.md").read_text().split("\n## ")[0], re.M)
        sections = {section for cell in cells for section in cell.split(", ")}
        sections |= set(re.findall(r'\.rule = "([^"]+)"', "".join(path.read_text() for path in ROOT.glob("common/commands/*.c"))))
        self.assertGreater(len(sections), 50)
        self.assertEqual([section for section in sections if self.sandbox.run(GRIDCON, "rule", section).returncode], [])

    def test_the_tariff_table_names_files_that_exist(self):
        paths = re.findall(r"`((?:backend|tests|common)/[\w/.]+)`", (ROOT / "docs/tariff.md").read_text())
        self.assertGreater(len(paths), 20)
        self.assertEqual([path for path in paths if not (ROOT / path).exists()], [])
