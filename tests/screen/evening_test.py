"""The bundled evening, from the first warning to restoration, by keys alone."""

from tests.harness import GRIDCON, HEAT_WAVE, ProgramTest


class Evening(ProgramTest):
    def confirm(self, *shown):
        self.console.expect("Go ahead?", *shown)
        self.console.press("y")
        self.console.expect("Done")

    def go_to(self, time):
        self.console.type(f":sim until {time}\n")
        self.console.expect(f"PAUSED   Fri 14 Aug {time}")

    def take_draft(self, level):
        self.console.press("1")
        self.console.expect("notice raise 2026", f"support {level}")
        self.console.press("Enter")
        self.confirm(f"{level} for all areas")

    def test_from_eea_watch_through_rotating_outages_to_restoration(self):
        server = self.serve(HEAT_WAVE, "15:45")
        console = self.console = self.terminal(GRIDCON, "--socket", server.socket, width=100, height=40)
        console.expect("LAP_NORTH")
        console.press("9")
        console.expect("support EEA Watch", "needs-notice", "─ reserve")
        console.press("Down", "Down", "Down", "Down", "Enter")
        self.confirm("EEA Watch for all areas")
        console.expect("EEA Watch since 15:45")

        self.go_to("17:30")
        console.press("1", "Tab")
        self.take_draft("EEA 2")
        self.go_to("18:25")
        self.take_draft("EEA 3 ORDERED")
        console.press("2", "W", "600", "Enter")
        self.confirm("switch nothing off")
        console.expect("stand by", without="SHED NOW")
        console.press("c", "600", "Enter")
        console.expect("WARNING: Steps remain", "Type shed to confirm")
        console.type("shed\n")
        console.expect("SHED NOW", "Shed 600", "19:25", "N1 ")

        server.crash()
        console.expect("s OLD")
        server.start()
        console.expect("data current", "SHED NOW")
        self.go_to("19:25")
        console.expect("20:25", "N5 ")
        console.press("1", "BTab", "<", "Tab", "eea1", "Enter")
        console.expect("firm load is out")
        console.press("Escape")
        console.expect(without="firm load is out")

        self.go_to("19:50")
        console.press("2", "u", "300", "Enter")
        console.expect("The outlook cannot carry this", "Type restore to confirm")
        console.press("restore", "Enter")
        console.expect("Shed 300")
        self.go_to("20:50")
        console.press("u", "Enter")
        self.confirm()
        console.expect(without="SHED NOW")
        console.press("1", "d")
        self.confirm()
        console.expect("No notice │")
        console.press("A", "P", "evening", "Enter")
        console.expect("evening.html")
        self.assertIn("load restored", (self.sandbox.path / "evening.html").read_text(encoding="utf-8"))
