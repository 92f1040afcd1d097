"""What the console shows. SAVE_SCREENS=1 writes saved/ afresh; read the diff before you keep it."""

import os
import re
import signal

from tests.harness import GRIDCON, HEAT_WAVE, ROOT, THREE_UNITS, ProgramTest, wait_until

LIMITED = "branch,from,to,x,limit_mw\nLINE1,NORTH,SOUTH,0.1,450\n"
RISING = "time,series,value\n00:00,load:CITY,300\n13:30,load:CITY,420\n14:00,load:CITY,500\n15:00,load:CITY,950\n"


def without_user(screen):
    return re.sub(r"(Three units) +\S+ +(data)", r"\1 USER \2", re.sub(r" {3,}(Three units)", r"   \1", screen, count=1))


class SavedScreens(ProgramTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve(self.sandbox.case(branches=LIMITED, series=RISING), "12:00")
        self.server.rows("sim until 14:10")

    def assertShows(self, console, name, *landmarks):
        path = ROOT / "tests/screen/saved" / name
        console.expect(*landmarks)
        if os.environ.get("SAVE_SCREENS"):
            path.write_text(without_user(console.screen()))
        wait_until(lambda: without_user(console.screen()) == path.read_text(), lambda: f"not {name}:\n{console.screen()}")

    def test_the_overview(self):
        self.server.rows("notice issue eea2 --reason 'Rising load' --to 18:00")
        self.server.rows("curtail order 25")
        self.server.rows("bid remove B --market rtm --product spin --ground invalid --reason x --from 15:00 --to 16:00")
        self.server.rows("ed issue C --min 100 --type system-emergency --reason y --from 14:30 --to 16:00")
        console = self.terminal(GRIDCON, "--socket", self.server.socket, width=120, height=32)
        self.assertShows(console, "overview.txt", "EEA 2  ", "25.0", "spin", "min 100", "LAP_CITY", "Get the read-back", "is cut off", "Steps left")

    def test_prices_in_ascii_at_80_by_24(self):
        console = self.terminal("env", "LC_ALL=C", GRIDCON, "--socket", self.server.socket, width=80, height=24)
        console.expect("To do")
        console.press("5")
        console.expect("NORTH")
        console.press("Down")
        self.assertShows(console, "prices-ascii.txt", "NORTH, $/MWh")
        self.assertTrue(console.screen().isascii())


class Display(ProgramTest):
    def open(self, *prefix, case=HEAT_WAVE, options=(), **size):
        self.server = self.serve(case, "17:00")
        console = self.terminal(*prefix, GRIDCON, "--socket", self.server.socket, *options, **size)
        console.expect("To do", "RTD $")
        return console

    def test_prices_are_filtered_sorted_and_charted(self):
        console = self.open()
        console.type("5/lap\r")
        console.expect("LAP_LAKEVIEW", without="SUMMIT")
        console.type(":sort -node\r")
        screen = console.expect("LAP_SOUTH, $/MWh", "Node↓")
        self.assertEqual(re.findall(r"│ LAP_(\w+)", screen), ["SOUTH", "NORTH", "LAKEVIEW", "BORDER"])
        console.press("Escape")
        console.expect("1 of 64")

    def test_the_markets_pane_shows_the_runs_and_sends_a_reviewed_dispatch(self):
        console = self.open(width=160, height=48)
        self.server.rows("sim step 2")
        console.press("6")
        console.expect("IFM", "RUC", "HASP", "STUC", "By the hour", "non-spin", "The markets run as usual")
        console.type("M200\r")
        console.expect("raises supply by 200 MW", "takes over again")
        console.press("Enter")
        console.expect("manual", without="The markets run as usual")
        self.assertEqual(self.server.column("orders", "mw"), [200])

    def test_a_long_table_is_fetched_as_it_scrolls(self):
        buses = "".join(f"B{n},CITY,0\n" for n in range(1000))
        console = self.open(case=self.sandbox.case(buses=f"bus,area,load_mw\nNORTH,CITY,0\nSOUTH,CITY,500\n{buses}"))
        console.press("5", "End")
        console.expect("1,003 of 1,003", "B999, $/MWh")

    def test_resizing_keeps_the_banner(self):
        console = self.open()
        console.resize(80, 24)
        console.expect("SIMULATION", "Reserve", "4 RMR", without="No bid is removed")
        for size in ((31, 8), (12, 3), (200, 60)):
            console.resize(*size)
            console.expect("SIMULATION")
        console.expect("No bid is removed")

    def test_the_mouse_opens_panes_and_picks_rows(self):
        console = self.open("env", "TERM=xterm-256color", width=80, height=24)
        console.type("\033[<0;59;22M\033[<0;59;22m")  # the name Prices in the overview's bottom border
        console.expect("LAP_NORTH, $/MWh")
        console.type("\033[<0;5;6M\033[<0;5;6m")
        console.expect("LAP_SOUTH, $/MWh")
        console.type("\033[<65;5;6M")
        console.expect("5 of 64")
        console.type("\033[<0;18;3M\033[<0;18;3m")
        console.expect("As RTD last ran")

    def colours(self, *prefix):
        console = self.open(*prefix, case=THREE_UNITS)
        console.press("Space")
        console.expect("SIMULATION x1")
        quiet = console.screen("-e")
        self.server.rows("notice issue eea3 --reason x")
        console.expect("EEA 3 preparing since")
        return [bool(re.search(r"\033\[3[0-7]m", screen)) for screen in (quiet, console.screen("-e"))]

    def test_colour_marks_only_what_is_abnormal(self):
        self.assertEqual(self.colours(), [False, True])

    def test_no_color_is_obeyed(self):
        self.assertEqual(self.colours("env", "NO_COLOR=1"), [False, False])

    def test_old_data_is_marked_until_the_backend_is_back(self):
        console = self.open()
        self.server.crash()
        console.expect("not answering", "s OLD", "To do")
        self.server.start().rows("notice issue rmo --reason back")
        console.expect("data current", "202600001", without="OLD")

    def test_a_backend_that_hangs_does_not_hang_the_console(self):
        console = self.open()
        self.server.process.send_signal(signal.SIGSTOP)
        self.addCleanup(self.server.process.send_signal, signal.SIGCONT)
        console.expect("s OLD")
        console.press("?")
        console.expect("default keymap")

    def test_help_follows_the_keymap_and_the_users_file(self):
        folder = self.sandbox.path / ".config/gridcon"
        folder.mkdir(parents=True)
        (folder / "keymap").write_text("unbind global n\nbind global N notice issue\n")
        console = self.open(options=("--keymap", "vi"), height=90)
        console.expect("N notice")
        console.press("5")
        console.expect("1 of 64")
        console.press("G")
        console.expect("64 of 64")
        console.press("g", "g", "j")
        console.expect("2 of 64")
        console.press("?")
        screen = console.expect("vi keymap")
        self.assertRegex(screen, r" N +Issue a notice")
        self.assertRegex(screen, r" Down, j +Down a row")

    def test_emacs_keys(self):
        console = self.open(options=("--keymap", "emacs"))
        console.press("5")
        console.expect("1 of 64")
        console.press("M->", "C-p")
        console.expect("63 of 64")
        console.press("C-x", "C-c")
        console.expect("exit status 0")

    def test_a_broken_keymap_stops_the_console_with_its_line(self):
        (self.sandbox.path / "keys").write_text("\nbind global x qiut\n")
        self.terminal(GRIDCON, "--keymap", "keys", "--case", THREE_UNITS).expect("keys:2: unknown command 'qiut'", "exit status 1")

    def test_warnings_about_the_case_are_shown_in_the_console(self):
        case = self.sandbox.case(branches="branch,from,to,x,rating\nLINE1,NORTH,SOUTH,0.1,9\n", serie="",
                                 resources="resource,bus,sc,type,pmin,pmax\nA,NORTH,S,gas,600,600\n", bids="resource,mw,price\n")
        console = self.terminal(GRIDCON, "--case", case, width=250)
        console.expect("SURPLUS 100", "RTD -$150.00", "'rating' is ignored", "did you mean series.csv")
        console.press("r")
        console.expect("There are no units under an RMR contract")

    def test_history_outlasts_the_console(self):
        twice = f"for n in 1 2; do {GRIDCON} --case {THREE_UNITS} --paused --start $n:00; done"
        console = self.terminal("sh", "-c", twice)
        console.expect("01:00 PDT")
        console.type(":sim step 3\r")
        console.expect("01:15 PDT")
        console.press("q")
        console.expect("02:00 PDT")
        console.press(":", "Up", "Enter")
        console.expect("02:15 PDT")

    def test_the_bundled_case_opens_with_a_hint_and_stops_its_backend(self):
        console = self.terminal(GRIDCON, "--case", HEAT_WAVE, "--start", "17:00", "--warm-up", 30, width=80, height=24)
        console.expect("SIMULATION x30", "Press 9 for the outlook")
        self.assertEqual(len(list(self.sandbox.path.glob("tmp/*/socket"))), 1)
        console.press("q")
        console.expect("exit status 0")
        self.assertEqual(list(self.sandbox.path.glob("tmp/gridcon*")), [])
