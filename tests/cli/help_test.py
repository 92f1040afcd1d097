"""Help, the two spellings of a command, and suggestions for one that is mistyped."""

import re
import shlex

from tests.commands import every_command
from tests.harness import GRIDCON, GRIDCOND, ROOT, THREE_UNITS, ProgramTest

GROUPS = "emergency dispatch network bids markets deals settlement shift simulation drills feeds users".split()


class HelpTest(ProgramTest):
    def gridcon(self, line):
        return self.sandbox.run(GRIDCON, *shlex.split(line))

    def page(self, line, program=GRIDCON):
        result = self.sandbox.run(program, *line.split())
        self.assertEqual((result.returncode, result.stderr), (0, ""), line)
        self.assertEqual([text for text in result.stdout.splitlines() if len(text) > 80 or "(null)" in text or text.endswith(" ")], [], line)
        return result.stdout

    def listed(self, line):
        return re.findall(r"^  ([a-z]+ [a-z]+)(?:  |$)", self.page(line), re.M)


class Pages(HelpTest):
    def test_the_first_page_fits_in_60_lines_with_the_everyday_commands_and_the_groups(self):
        page = self.page("--help")
        self.assertLessEqual(len(page.splitlines()), 60)
        self.assertEqual(re.findall(r"^  (\w+)  ", page.split("Groups of commands:")[1].split("\n\n")[0], re.M), GROUPS)
        self.assertLessEqual({"notice issue", "curtail order", "ed issue", "alarm list"}, set(self.listed("help")))

    def test_the_groups_list_every_command_once(self):
        for group in GROUPS:
            rows = re.findall(r"^  ([a-z]+ [a-z]+)(?:  |$)", self.page(f"help {group}").split("\n\n")[0], re.M)
            self.assertEqual(rows, [command.spelling for command in every_command() if command.group == group])
        self.assertGreater(len(every_command()), 165)

    def test_a_noun_lists_its_verbs(self):
        verbs = [f"ed {verb}" for verb in "issue start transition stop amend end report".split()]
        self.assertEqual((self.listed("ed --help"), self.listed("help ed")), (verbs, verbs))
        self.assertEqual(self.listed("explain --help"), ["price explain", "resource explain", "charge explain"])

    def test_a_word_that_names_a_group_and_a_command_gets_both_pages(self):
        self.assertRegex(self.page("help bids"), r"(?s)^bids: .*bid remove.*usage: gridcon bid list")
        self.assertRegex(self.page("bids --help"), r"^usage: gridcon bid list")

    def test_every_command_has_whole_help_under_each_spelling(self):
        for command in every_command():
            page = self.page(f"{command.spelling} --help")
            synopsis, summary, *_ = page.split("\n\n")
            self.assertRegex(synopsis, rf"^usage: gridcon {command.spelling}\b")
            self.assertRegex(summary, r"(?s)^[A-Z].*\.$")
            for option in re.findall(r"--[a-z-]+", synopsis):
                self.assertRegex(page, rf"\n  {option}( \S+)?\s\s+[A-Z]", command)
            if command.name != command.spelling:
                self.assertIn(page, self.page(f"help {command.name}"))
                self.assertIn(f"also be spelled '{command.name}'", page)

    def test_every_command_of_gridcond_has_help(self):
        names = re.findall(r"^  gridcond (\w+)", self.page("--help", GRIDCOND), re.M)
        self.assertIn("serve", names)
        for name in names:
            self.assertRegex(self.page(f"{name} --help", GRIDCOND), rf"^usage: gridcond {name} ")

    def test_the_manual_describes_each_command_under_the_heading_of_its_group(self):
        text = (ROOT / "man/gridcon.1").read_text()
        sections = {part.split()[0].lower(): part for part in text.split("\n.Sh ") if re.match(r"\w+ COMMANDS\n", part)}
        self.assertEqual(list(sections), GROUPS)
        self.assertEqual([each for each in every_command() if not re.search(rf"^\.It .*Cm {each.spelling}\b", sections[each.group], re.M)], [])
        self.assertEqual(dict(re.findall(r"^\.It Cm ([a-z ]+) Ta Cm ([a-z ]+)$", text.split(".Sh OTHER SPELLINGS")[1], re.M)),
                         {each.name: each.spelling for each in every_command() if each.name != each.spelling})


class Spellings(HelpTest):
    def test_both_spellings_give_the_same_rows_and_the_log_keeps_the_older(self):
        backend = self.serve()
        backend.rows("log add one")
        backend.rows("note two")
        backend.rows("note add")
        backend.rows("resource derate A --max 300 --cause forced --reason leak --to 15:00")
        self.assertEqual([" ".join(line.split()[:2]) for line in backend.column("log list", "command")], ["note one", "note two", "note add", "derate A"])
        for newer, older in [("price list rtd", "prices rtd"), ("dispatch list rtd", "dispatch rtd"), ("curtail list", "curtailment")]:
            self.assertEqual(backend.run(newer).stdout, backend.run(older).stdout)

    def test_each_spelling_is_a_route(self):
        backend = self.serve()
        self.assertEqual(backend.ask("/v1/log/add", {"text": "seen"})[0], 200)
        self.assertEqual(backend.ask("/v1/log/list"), backend.ask("/v1/log"))
        self.assertEqual([row["command"] for row in backend.ask("/v1/log/list")[1]["rows"]], ["note seen"])
        self.assertIn("did you mean '/v1/alarm/list'", backend.ask("/v1/alarm/lsit")[1]["error"])

    def test_a_script_takes_noun_verb_and_gets_suggestions(self):
        def simulate(text):
            (self.sandbox.path / "script").write_text(text)
            return self.sandbox.run(GRIDCOND, "simulate", THREE_UNITS, "--db", "shift.db", "--script", "script")

        self.assertFails(simulate("13:00 log add x\n13:05 curtial list\n"), 1, "script:2: unknown command 'curtial list'; did you mean 'curtail list'?")
        self.assertFails(simulate("13:00 log list --poeple\n"), 1, "script:1: unknown option '--poeple'; did you mean '--people'?")
        self.assertIn("note seen", simulate("13:00 log add seen\n13:05 log list\n").stdout)

    def test_the_shell_completes_noun_verb_first_and_then_older_spellings(self):
        for typed, offered in [("alar", "alarm"), ("alarm ''", "list ack shelve"), ("curtailm", "curtailment"), ("price list r", "rtd"),
                               ("help emerg", "emergency"), ("help rmr d", "dispatch"), ("hel", "help"), ("explain u", "unit")]:
            self.assertEqual(self.gridcon(f"--complete {typed}").stdout.split(), offered.split(), typed)


class Suggestions(HelpTest):
    def test_a_mistyped_noun_verb_or_option_gets_the_nearest(self):
        for typed, meant in [("alrm list", "alarm list"), ("alarm lsit", "alarm list"), ("alarms ack all", "alarm ack"), ("list alarm", "alarm list"),
                             ("ed isue C", "ed issue"), ("log lst", "log list"), ("dispatch lsit rtd", "dispatch list"), ("prcies rtd", "prices"),
                             ("statsu", "status"), ("hlep", "help"), ("status --jsno", "--json"), ("status -json", "--json"), ("--sokcet x status", "--socket"),
                             ("price list rtd --ndoe X", "--node"), ("help emergncy", "emergency"), ("help ed isue", "ed issue")]:
            self.assertFails(self.gridcon(typed), 2, f"did you mean '{meant}'?")

    def test_with_nothing_near_it_says_where_to_look(self):
        self.assertFails(self.gridcon("rmr zzz"), 2, "choose from rmr dispatch, rmr amend")
        self.assertFails(self.gridcon("emergency"), 2, "'help emergency' lists them")
        self.assertFails(self.gridcon("xyzzy"), 2, "'help' lists the commands")

    def test_gridcond_suggests_too(self):
        self.assertFails(self.sandbox.run(GRIDCOND, "sevre"), 2, "did you mean 'serve'?")
