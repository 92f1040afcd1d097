"""What a program written against the release relies on: spellings, routes, columns, and the databases of each format.

The fixtures hold what the released commits accepted and printed. A later version may add to it, with a new column
after the old ones, but may remove or rename nothing.
"""

import csv
import json
import re
import shutil
from dataclasses import dataclass, field

from tests.harness import GRIDCON, GRIDCOND, ROOT, ProgramTest
from tests.transcript import FIXTURES, RELEASE, journalled_changes, play, read_steps, run_sql

# Arguments are read in order, and the first bad one is named. So a refusal that names this last one shows that all
# before it were accepted, and nothing is run.
LAST = "no-such-thing"
SAMPLES = {"TEXT": "x", "NUMBER": "1.5", "COUNT": "1", "NAME=MW": "A=1"}


@dataclass
class Parameter:
    name: str
    values: list[str]  # its choices, or a sample; none for a flag that takes no value
    repeats: bool


@dataclass
class Entry:
    words: list[str]
    parameters: list[Parameter] = field(default_factory=list)


def read_spellings():
    """The entries of spellings.txt, by the first word of their heading."""
    entries = {}
    for line in (RELEASE / "spellings.txt").read_text().splitlines():
        if not line or line.startswith("#"):
            continue
        first, *rest = line.split()
        if line.startswith(" "):
            entry.parameters.append(Parameter(first, SAMPLES.get(rest[0], rest[0]).split("|") if rest else [], "..." in rest))
        else:
            entry = Entry(rest)
            entries.setdefault(first, []).append(entry)
    return entries


SPELLINGS = read_spellings()


def commands():
    """Each command's kind, route, words and parameters. One of its own hides a shared parameter of the same name."""
    for shared in SPELLINGS["every"]:
        for entry in SPELLINGS[shared.words[0]]:
            own = {parameter.name for parameter in entry.parameters}
            yield shared.words[0], entry.words[0], entry.words[1:], entry.parameters + [each for each in shared.parameters if each.name not in own]


def value_sets(parameters):
    """Ways to give a value to every parameter, which between them use every choice."""
    for turn in range(max([1, *(len(parameter.values) for parameter in parameters)])):
        yield [(each, each.values[turn % len(each.values)] if each.values else None) for each in parameters]


def as_words(values):
    words = []
    for parameter, value in values:
        given = [parameter.name] * parameter.name.startswith("--") + [value] * (value is not None)
        words += given * (2 if parameter.repeats else 1)
    return words


def as_json(values):
    return {parameter.name.lstrip("-"): [value] * 2 if parameter.repeats else value or True for parameter, value in values}


class Spellings(ProgramTest):
    def accepts(self, *command):
        return LAST in self.sandbox.run(*command, f"--{LAST}").stderr

    def test_a_wrong_spelling_is_named_before_the_last_argument(self):
        for words in (["notcies"], ["prices", "rdt"], ["prices", "rtd", "--nood", "x"], ["status", "extra"], ["--sokcet", "x"]):
            self.assertFalse(self.accepts(GRIDCON, *words), words)
        self.assertFalse(self.accepts(GRIDCOND, "serve", "--pasued"))
        self.assertNotIn(LAST, self.serve().ask("/v1/prices", {"market": "rdt", LAST: 1})[1]["error"])

    def test_gridcon_takes_every_command_with_its_operands_and_flags(self):
        lines = [words + as_words(next(value_sets(parameters))) for _, _, words, parameters in commands()]
        self.assertEqual([line for line in lines if not self.accepts(GRIDCON, *line)], [])

    def test_gridcon_takes_its_own_options(self):
        for values in value_sets(SPELLINGS["gridcon"][0].parameters):
            self.assertTrue(self.accepts(GRIDCON, *as_words(each for each in values if each[0].name != "--help")), values)

    def test_gridcond_takes_every_command_with_its_operands_and_flags(self):
        lines = [entry.words + as_words(values) for entry in SPELLINGS["gridcond"] for values in value_sets(entry.parameters)]
        self.assertEqual([line for line in lines + [["backup", "-o", "x"]] if not self.accepts(GRIDCOND, *line)], [])

    def test_both_programs_give_help_and_their_version(self):
        for program in (GRIDCON, GRIDCOND):
            for word in ("help", "--help", "-h", "--version"):
                result = self.sandbox.run(program, word)
                self.assertEqual((result.returncode, "gridcon" in result.stdout), (0, True), (program, word))

    def test_every_route_takes_its_arguments_and_every_choice(self):
        backend = self.backend().start(RELEASE / "zonal", "--paused", "--max-rate", 100000)
        for kind, route, _, parameters in commands():
            for values in value_sets(parameters):
                # This route's body is the file, so its arguments go in the query.
                status, reply = backend.ask(f"{route}?file=x&{LAST}=1", b"") if route == "/v1/oasis/import" else backend.ask(route, as_json(values) | {LAST: 1})
                self.assertEqual((status, LAST in reply["error"]), (400, True), (route, reply))
            if kind == "query":
                self.assertIn(LAST, backend.ask(f"{route}?{LAST}=1")[1]["error"], route)
        for entry in SPELLINGS["route"]:
            self.assertEqual(backend.ask(entry.words[0])[0], 200, entry.words)

    def test_a_keymap_binds_every_key_action_and_command_in_every_context(self):
        lines = [f"bind {context} F5 redraw" for context in SPELLINGS["key-context"][0].words]
        lines += [" ".join(["bind global F5", *entry.words, *as_words(values)]) for entry in SPELLINGS["key"] for values in value_sets(entry.parameters)]
        lines += [" ".join(["bind global F5", *words]) for _, _, words, _ in commands()]
        (self.sandbox.path / "keys").write_text("".join(f"{line}\nunbind {line.split()[1]} F5\n" for line in lines) + f"bind global F5 {LAST}\n")
        self.assertIn(f"keys:{2 * len(lines) + 1}: ", self.sandbox.run(GRIDCON, "--keymap", "./keys", "--socket", "none").stderr.partition("\n")[0])


class BundledCases(ProgramTest):
    def test_a_database_of_a_bundled_case_as_it_was_released_resumes_with_the_case_named(self):
        released = shutil.copytree(ROOT / "cases/zonal", self.sandbox.path / "zonal")
        shutil.copy(RELEASE / "zonal-branches.csv", released / "branches.csv")
        backend = self.serve(released)
        backend.rows("note stored")
        backend.stop()
        self.assertEqual(backend.start(ROOT / "cases/zonal").column("log", "command"), ["note stored"])


def without_findings(change):
    """Leaves out what a change quotes of the desk's analysis: the outlook in a notice, the words of an acknowledged
    alarm, and the acknowledgement of a kind of alarm that the release lacks. The format around them is compared."""
    if change and '"alarm-ack"' in change:
        released = ("market", "approval", "frequency", "unmet", "overload", "overgeneration", "recovery", "reserve",
                    "non-conforming", "misread", "trip", "rotation", "old-data", "no-read-back", "contract")
        return sorted(re.sub(r'"text":"[^"]*"', '"text":""', mark) for mark in re.findall(r'\{"mark".*?\}', change)
                      if json.loads(mark)["topic"] in released)
    return change and re.sub(r"(Supply is short|No shortfall is in sight) .*?(?=\. [A-Z]|\.\")", "OUTLOOK", change)


class Tours(ProgramTest):
    def check_columns(self, name):
        backend, steps = self.backend(), read_steps(RELEASE / f"{name}.tour")
        for released, now in zip(steps[1:], play(backend, steps)):
            columns = released.printed[0].split(",")
            self.assertEqual(now.printed[0].split(",")[:len(columns)], columns, released.line)
        backend.stop()
        return backend

    def check_columns_and_journal(self, name):
        backend, released = self.check_columns(name), self.sandbox.path / "released.db"
        run_sql(released, (FIXTURES / f"format-4-{name}.sql").read_text())
        self.assertEqual(*([(time, without_findings(change)) for time, change in journalled_changes(db)] for db in (backend.db, released)))

    def test_the_tours_give_every_command(self):
        lines = [step.line + " " for tour in RELEASE.glob("*.tour") for step in read_steps(tour)]
        self.assertEqual([words for _, _, words, _ in commands() if not any(line.startswith(" ".join(words) + " ") for line in lines)], [])

    def test_a_nodal_shift_has_the_same_columns_and_journals_the_same_bytes(self):
        self.check_columns_and_journal("nodal")

    def test_a_zonal_shift_has_the_same_columns_and_journals_the_same_bytes(self):
        self.check_columns_and_journal("zonal")

    def test_a_live_shift_has_the_same_columns_and_journals_the_same_bytes(self):
        self.check_columns_and_journal("live")

    def test_a_drill_has_the_same_columns(self):
        self.check_columns("drill")


class Formats(ProgramTest):
    def check_prints_the_same(self, name):
        """Compares the columns that the old commit had."""
        backend, steps = self.backend(), read_steps(FIXTURES / f"{name}.txt")
        run_sql(backend.db, (FIXTURES / f"{name}.sql").read_text())
        for released, now in zip(steps[1:], play(backend, steps)):
            columns = released.printed[0].split(",")
            rows = [{column: row.get(column) for column in columns} for row in csv.DictReader(now.printed)]
            with self.subTest(released.line):
                self.assertEqual(rows, list(csv.DictReader(released.printed)))
        return backend

    def check_prints_the_same_and_verifies(self, name):
        result = self.check_prints_the_same(name).verify()
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_format_1_has_the_same_prices_log_and_statement(self):
        self.check_prints_the_same("format-1")

    def test_format_2_has_the_same_prices_log_and_statement(self):
        self.check_prints_the_same("format-2")

    def test_format_3_has_the_same_prices_log_and_statement(self):
        self.check_prints_the_same("format-3")

    def test_format_4_has_the_same_prices_log_and_statement(self):
        self.check_prints_the_same_and_verifies("format-4")

    def test_format_4_with_every_kind_of_record_and_nodal_deal_prints_the_same(self):
        self.check_prints_the_same_and_verifies("format-4-nodal")

    def test_format_4_with_zonal_deals_prints_the_same(self):
        self.check_prints_the_same_and_verifies("format-4-zonal")

    def test_format_4_with_live_feeds_prints_the_same(self):
        self.check_prints_the_same_and_verifies("format-4-live")
