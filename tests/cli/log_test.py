"""The log and the hand-over read as sentences, and the relieving operator accepts the hand-over."""

import getpass

from tests.harness import ProgramTest, free_port
from tests.transcript import RELEASE, play, read_steps

ME = getpass.getuser()


class Log(ProgramTest):
    def test_a_sentence_has_the_times_that_the_command_came_to(self):
        backend = self.serve()
        sentences = {
            "ed issue c --min 120 --type as-test --reason 'a test' --to +2h": 'ordered C to at least 120 MW until 15:00, because "a test".',
            "ed amend 1 --fixed 90 --reason less": 'amended exceptional dispatch 1, ordering C to exactly 90 MW until 15:00, because "less".',
            "ed end 2": "ended exceptional dispatch 2 (C).",
            "notice issue eea3 --reason short --from +10m --to +1h": 'issued EEA 3 preparing for all areas from 13:10 until 14:10, because "short".',
            "sim step 2": "stepped the clock by 10 minutes.",
            "curtail order 40": "shed 40 MW of load in CITY.",
            "curtail restore all": "restored 40 MW of load in CITY.",
            "forecast adjust -25 --reason cool --to 14:00": 'adjusted the load forecast of all areas by -25 MW until 14:00, because "cool".',
            "note 'All quiet.'": 'noted "All quiet."',
            "sim rewind -5m": "rewound the simulation to 13:05.",
        }
        for line, sentence in sentences.items():
            backend.rows(line)
            self.assertEqual(backend.column("log", "sentence")[-1], f"{ME} {sentence}")
        self.assertIn(f"\n    {ME} shed 40 MW of load in CITY.\n", backend.run("log").stdout)
        self.assertEqual(backend.column("log", "command")[2], "ed end 2")

    def test_every_entry_of_a_tour_of_the_commands_has_its_own_sentence(self):
        backend = self.backend()
        steps = read_steps(RELEASE / "nodal.tour")
        play(backend, steps)
        sentences = backend.column("log", "sentence")
        self.assertGreater(len(sentences), 50)
        self.assertEqual([text for text in sentences if "gave the command" in text or "(null)" in text or "  " in text], [])


class Handover(ProgramTest):
    def test_it_is_written_in_sentences(self):
        backend = self.serve()
        for line in ("notice issue eea1 --reason heat", "ed issue C --max 80 --type as-test --reason test --to 15:00",
                     "limit set LINE1 450 --ground conform --reason fire", "note 'Watch the fire.'"):
            backend.rows(line)
        texts = backend.column("handover", "text")
        for sentence in ('C is ordered to at most 80 MW until 15:00 (exceptional dispatch 1), because "test". Its read-back is not confirmed.',
                         'LINE1 is limited to 450 MW (limit order 1), because "fire".', f"At 13:00 {ME} noted: Watch the fire."):
            self.assertIn(sentence, texts)
        self.assertEqual([text for text in texts if not text.endswith(".")], [])

    def test_the_relieving_operator_accepts_it_in_the_log_and_that_outlives_a_crash(self):
        address = f"127.0.0.1:{free_port()}"
        backend = self.backend().start(self.sandbox.case(), "--start", "13:00", "--paused", "--listen", address)
        backend.rows("note begun")
        for name, role in (("night", "operator"), ("guest", "viewer")):
            backend.rows(f"user grant {name} {role}")
            (self.sandbox.path / name).write_text(backend.column(f"token issue {name}", "token")[0])

        def accept(name):
            return self.sandbox.run(self.sandbox.gridcon, "--url", f"http://{address}", "--token-file", name, "handover", "accept", "--note", "All read")

        self.assertEqual([accept("guest").returncode, accept("night").returncode], [1, 0])
        backend.crash()
        backend.start("--paused")
        self.assertIn(f'night accepted the hand-over from {ME}, noting "All read".', backend.column("log", "sentence"))
        self.assertIn(f"night has had the desk since 13:00, when it was handed over by {ME}.", backend.column("handover", "text"))
        self.assertIn("This will accept the hand-over from night.", backend.run("handover accept --preview").stderr)
