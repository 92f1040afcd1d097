"""Every command has a test of its behaviour. The release's tours, which compare only columns, do not count."""

import ast
import unittest

from tests.commands import every_command
from tests.harness import ROOT

# The methods of the harness, and of the tests' own classes, whose first argument is a command line.
RUNNERS = {"run", "rows", "column"}


def command_lines(source):
    """Returns the strings in a test file that could be commands. A single word, such as "mileage", is more often
    a column or a value, so it counts only where it is run."""
    lines = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and node.args and getattr(node.func, "attr", None) in RUNNERS:
            lines += [part.value for part in ast.walk(node.args[0]) if isinstance(part, ast.Constant) and isinstance(part.value, str)]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and " " in node.value.strip():
            lines.append(node.value)
    return lines


def untested(commands, lines):
    """A line runs the command of its first two words if there is one, and else that of its first word."""
    by_spelling = {spelling: command for command in commands for spelling in (command.name, command.spelling)}
    words = [line.removeprefix(":").split() for line in lines]
    tested = {by_spelling.get(" ".join(each[:2])) or by_spelling.get(" ".join(each[:1])) for each in words}
    return [command.spelling for command in commands if command not in tested]


class EveryCommand(unittest.TestCase):
    def test_some_test_runs_each_command(self):
        skipped = {"every_command_test.py", "help_test.py", "release_test.py"}
        paths = [path for path in ROOT.glob("tests/*/*_test.py") if path.name not in skipped]
        lines = [line for path in paths for line in command_lines(path.read_text(encoding="utf-8"))]
        self.assertEqual(untested(every_command(), lines), [], "give each of these a test in tests/cli")

    def test_a_command_that_is_only_named_as_a_column_is_untested(self):
        lines = command_lines('backend.column("alarms", "mileage"); backend.rows(f"mileage bid {unit} reg-up")')
        missing = untested(every_command(), lines)
        self.assertEqual([each in missing for each in ("alarm list", "mileage bid", "mileage list")], [False, False, True])
