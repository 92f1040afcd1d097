"""The overview, read and played as an operator would: with nothing but the arrows, Enter and the clock's step."""

import re

from tests.harness import GRIDCON, ProgramTest, wait_until

# What a player takes up from the to-do list, once it is due.
ORDERS = re.compile(r"(NOW|LATE|by) +(\d\d:\d\d) +(Declare|Start|Call on|Give the|Confirm|Repeat|Relieve .* MW)")


class Overview(ProgramTest):
    def open(self, drill, width, height):
        self.server = self.drill(drill)
        self.console = self.terminal(GRIDCON, "--socket", self.server.socket, width=width, height=height)
        self.console.expect("Esc close")
        self.console.press("Escape")
        return self.console.expect("To do", "If we lose", "Alarms", "Outlook", " Hz", "ACE", "Import", "RTD $", without="Esc close")

    def tasks_on_screen(self):
        """Waits until the screen has the backend's list, and returns the rows that are in sight."""
        tasks = self.server.rows("todo")
        starts = [task["what"][:36] for task in tasks[:4]]
        self.console.expect(*starts or ["Nothing is due."], self.server.status()["time"][11:16] + " PDT")
        lines = self.console.screen().splitlines()
        top = next(number for number, line in enumerate(lines) if "├ To do" in line)
        column = lines[top].index("├ To do")
        return [line[column:] for line in lines[top + 1:top + 1 + min(4, len(tasks))]]

    def give_what_is_due(self):
        while True:
            rows = self.tasks_on_screen()
            due = [place for place, row in enumerate(rows)
                   if (task := ORDERS.search(row)) and (task[1] != "by" or task[3].startswith(("Relieve", "Confirm", "Repeat")))]
            if not due:
                return
            entries = len(self.server.rows("log --people"))
            self.console.press("Home", *["Down"] * due[0], "Enter")
            if "Repeat" not in rows[due[0]]:
                wait_until(lambda: "go back" in self.console.screen() or len(self.server.rows("log --people")) > entries,
                           self.console.screen)
                if "go back" in self.console.screen():
                    self.console.press("y")
            wait_until(lambda: len(self.server.rows("log --people")) > entries, self.console.screen)

    def play(self, drill, width, height, steps):
        self.open(drill, width, height)
        for _ in range(steps):
            self.give_what_is_due()
            before = self.server.status()["time"]
            self.console.press(".")
            wait_until(lambda: (now := self.server.status())["time"] != before and now["clock"] == "paused", self.console.screen)
        screen = self.console.screen()
        self.server.rows(f"sim until {self.server.status()['ends']}")
        debrief = self.server.rows("debrief")
        self.assertEqual([row["detail"] for row in debrief if row["kind"] == "missed"], [])
        self.assertGreaterEqual(debrief[0]["points"], 90)
        return screen

    def test_a_trip_shows_what_is_wrong_what_is_next_and_what_is_due_at_80_by_24(self):
        self.open("transmission", 80, 24)
        self.server.rows("sim until 13:20")
        screen = self.console.expect("HIGH  13:20  MISSION-NAVY is at", "MISSION-NAVY  ", "NAVY is cut off", "1 Notices", "5 Prices")
        self.assertRegex(screen, r"by +13:55 +Relieve MISSION-NAVY, at \d+%, or it trips")

    def test_the_transmission_drill_is_played_from_it_at_80_by_24(self):
        self.play("transmission", 80, 24, steps=11)

    def test_the_transmission_drill_is_played_from_it_at_160_by_48(self):
        self.assertRegex(self.play("transmission", 160, 48, steps=11), r"RMR +NAVY_ST1")

    def test_the_heat_wave_is_played_from_it_at_80_by_24(self):
        self.play("heat-wave", 80, 24, steps=6)

    def test_the_heat_wave_is_played_from_it_at_160_by_48(self):
        self.assertRegex(self.play("heat-wave", 160, 48, steps=6), r"EEA 2 +17:")
