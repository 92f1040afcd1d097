"""Every C file tells a newcomer what it is for."""

import re
import unittest

from tests.harness import ROOT

SOURCES = sorted(path for folder in ("backend", "common", "tests", "tui", "views") for path in (ROOT / folder).rglob("*.[ch]"))


def opens_with_a_sentence(source):
    """A sentence starts with a capital, has at least four words, and is not a list such as "The commands a, b and c"."""
    comment = re.match(r"/\*(.*?)\*/", source, re.S)
    text = " ".join(comment[1].replace("\n *", " ").split()) if comment else ""
    sentence = re.match(r"[A-Z].*?(\.(?= |$)|:(?= ))", text)
    return bool(sentence) and "." in text and len(text.split()) >= 4 and not re.fullmatch(r"The commands? [a-z, ]*\.", text)


class Openings(unittest.TestCase):
    def test_every_c_file_opens_with_a_sentence(self):
        self.assertGreater(len(SOURCES), 100)
        self.assertEqual([str(path.relative_to(ROOT)) for path in SOURCES if not opens_with_a_sentence(path.read_text())], [])

    def test_a_list_of_commands_is_not_a_sentence(self):
        for source in ("#include <math.h>\n", "/* bids, bid submit, bid enter */", "/* The commands todo and timers. */",
                       "/* Memory. */"):
            self.assertFalse(opens_with_a_sentence(source), source)
        self.assertTrue(opens_with_a_sentence("/* Lists, acknowledges\n * and shelves alarms. */"))
