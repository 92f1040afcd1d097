"""A very long command is taken whole, or refused in words. It is never cut short."""

from tests.harness import GRIDCON, GRIDCOND, THREE_UNITS, ProgramTest

# The longest value that a command takes. Quotes and backslashes make its line in the journal longer still.
LONGEST = ('é"\\ ' * 400)[:-1] + "."


class LongCommands(ProgramTest):
    def give(self, backend, *words, stdin=""):
        return self.sandbox.run(GRIDCON, "--socket", backend.socket, *words, stdin=stdin)

    def test_the_longest_reason_and_text_are_journalled_whole_and_replay(self):
        self.assertEqual(len(LONGEST.encode()), 2000)
        backend = self.serve()
        self.assertEqual(self.give(backend, "notice", "issue", "rmo", "--reason", LONGEST, "--text", LONGEST, "--key", "k" * 2000).returncode, 0)
        self.assertEqual(self.give(backend, "log", "add", LONGEST).returncode, 0)
        backend.crash()
        notice, = backend.start().rows("notice list")
        self.assertEqual((notice["reason"], notice["text"]), (LONGEST, LONGEST))
        self.assertEqual([line.count("é") for line in backend.column("log list", "command")], [800, 400])
        self.assertEqual(backend.verify().stderr, "")

    def test_a_deals_reason_is_kept_whole_or_refused(self):
        backend = self.serve()
        result = self.give(backend, "hasp", "abort", "--reason", LONGEST)
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_a_longer_value_is_refused_at_the_command_line_and_over_http(self):
        backend = self.serve()
        self.assertFails(self.give(backend, "log", "add", LONGEST + "x"), 1, "2001 bytes are longer than the limit of 2000")
        status, reply = backend.ask("/v1/log/add", {"text": "x" * 100000})
        self.assertEqual((status, "limit of 2000" in reply["error"], backend.rows("log list")), (422, True, []))

    def test_a_script_line_of_many_kilobytes_is_run_whole(self):
        (self.sandbox.path / "script").write_text(f"13:00 log add {' ' * 50000} '{LONGEST}'\n13:05 log list\n")
        result = self.sandbox.run(GRIDCOND, "simulate", THREE_UNITS, "--db", "shift.db", "--script", "script")
        self.assertEqual((result.returncode, result.stdout.count("é") >= 400), (0, True), result.stderr)

    def test_an_error_keeps_its_cause_after_a_long_path(self):
        path = "/".join(["d" * 199] * 9)
        self.assertFails(self.serve().run(f"bid submit {path}"), 1, f"{path}: No such file or directory")

    def test_a_long_operand_is_quoted_with_a_mark_and_the_advice_follows(self):
        backend = self.serve()
        self.assertFails(backend.run(f"curtail plan {'é' * 900}"), 1, f"'{'é' * 40}...' is not a number; write one")
        self.assertFails(backend.run(f"price list rtd --node {'x' * 2000}"), 1, f"'{'x' * 80}...'; choose from")
        self.assertFails(backend.run("x" * 100000), 2, "...'; 'help' lists the commands")

    def test_more_file_names_than_a_request_holds_are_refused_in_words(self):
        name = "n" * 250
        (self.sandbox.path / name).write_text("x")
        self.assertFails(self.give(self.serve(), "oasis", "import", *[name] * 200), 1, "too long for one request")

    def test_a_long_answer_that_only_starts_with_the_word_confirms_nothing(self):
        backend = self.serve()
        backend.rows("notice issue eea3 --reason x")
        self.assertFails(backend.run("curtail order 10", stdin="shed" + " " * 200 + "nothing\n"), 1, "not confirmed")
