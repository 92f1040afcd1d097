"""Reads the command table from gridcon's own help, for the tests that must cover every command."""

import functools
import re
import subprocess
from dataclasses import dataclass

from tests.harness import GRIDCON


@dataclass(frozen=True)
class Command:
    group: str
    spelling: str  # NOUN VERB
    name: str  # as the journal stores it


@functools.cache
def every_command() -> list[Command]:
    commands = []
    for page in subprocess.check_output([GRIDCON, "help", "all"], text=True).split("\n\n"):
        if heading := re.match(r"([a-z]+): ", page):
            for row in re.split(r"\n  (?=\S)", page)[1:]:
                words = row.split()
                older = re.search(r"\[also: (.+)\]$", " ".join(words))
                commands.append(Command(heading[1], " ".join(words[:2]), older[1] if older else " ".join(words[:2])))
    return commands
