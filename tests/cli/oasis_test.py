"""Reports of OASIS, imported, and followed from a stand-in server on loopback."""

import http.server
import threading
import time
from datetime import datetime, timedelta, timezone
from urllib.parse import parse_qsl, urlsplit

from tests.harness import GRIDCON, GRIDCOND, ProgramTest, wait_until
from tests.oasis import error_xml, hourly_csv, price_csv, price_xml, zipped

NOW = datetime(2026, 8, 14, 21, 2, tzinfo=timezone.utc)
FIRST = NOW.replace(minute=0)
REPORTS = {"PRC_LMP": ("12", "DAM", "MW", 60), "PRC_RTPD_LMP": ("3", "RTPD", "PRC", 15), "PRC_INTVL_LMP": ("3", "RTM", "VALUE", 5)}


def minutes(count):
    return timedelta(minutes=count)


class Import(ProgramTest):
    def put(self, name, content):
        (self.sandbox.path / name).write_bytes(content if isinstance(content, bytes) else content.encode())

    def test_each_layout_is_read_to_five_decimals_and_a_second_import_changes_nothing(self):
        backend = self.serve(start="14:00")
        prices = [("HUB", FIRST, 53.80046)]
        self.put("a.csv", price_csv("RTPD", "PRC", 15, prices))
        self.put("b.xml", price_xml("DAM", 60, prices))
        self.put("c.zip", zipped(*(price_csv("RTM", "MW", 5, prices, part) for part in ("MCC", "LMP", "MCL", "MCE"))))
        self.put("d.csv", hourly_csv(FIRST, "TAC_AREA_NAME", [("CA ISO-TAC", "SYS_FCST_DA_MW", "DAM", "", [40000.25, 41000])]))
        self.assertEqual(backend.column("oasis import a.csv b.xml c.zip d.csv", "rows"), [1, 1, 1, 2])
        self.assertEqual(backend.column("oasis import c.zip a.csv", "changed"), [0, 0])
        backend.crash()
        self.assertEqual(len(backend.start().rows("log")), 1)
        for market in ("dam", "fmm", "rtd"):
            row, = backend.rows(f"prices {market} --source oasis --node hub")
            self.assertEqual([row[name] for name in ("start", "lmp", "energy", "congestion", "loss", "source")],
                             ["2026-08-14T14:00:00-07:00", 53.80046, 52.30045, 1, 0.50001, "oasis"])
        self.assertEqual(backend.column("oasis series load", "mw"), [40000.25, 41000])
        self.assertEqual(backend.column("board", "source"), ["market"] * 3 + ["oasis"])

    def test_one_bad_file_refuses_them_all(self):
        backend = self.serve()
        good = price_csv("RTM", "VALUE", 5, [("HUB", FIRST, 40)])
        self.put("good.csv", good)
        for content, cause in [(good.replace(",40", ",forty"), "bad:2: "), (zipped(good)[:-30], "damaged or cut short"),
                               (zipped(error_xml(1004, "range")), "1004")]:
            self.put("bad", content)
            self.assertFails(backend.run("oasis import good.csv bad"), 1, cause)
        self.assertEqual(backend.rows("prices rtd --source oasis"), [])

    def test_gaps_are_gaps_and_the_long_day_has_25_hours(self):
        backend = self.serve()
        midnight = datetime(2026, 11, 1, 7, tzinfo=timezone.utc)
        self.put("day.csv", price_csv("DAM", "MW", 60, [("HUB", midnight + minutes(60 * hour), hour) for hour in range(25) if hour != 5]))
        self.put("none.zip", zipped(error_xml(1000, "No data")))
        self.assertEqual(backend.column("oasis import none.zip day.csv", "rows"), [0, 24])
        line = "prices dam --source oasis --from '2026-11-01 00:00' --to '2026-11-02 00:00'"
        self.assertIn("Gap: HUB has no price from 2026-11-01 04:00 to 2026-11-01 05:00", backend.run(line).stderr)
        self.assertEqual(backend.column(f"{line} --gaps", "lmp"), [None if hour == 5 else hour for hour in range(25)])
        self.assertFails(backend.run(f"{line} --node HUBB"), 1, "did you mean 'HUB'")


class StandIn(http.server.BaseHTTPRequestHandler):
    """Keeps the service's limits. A price is its interval's minute, and 13:30 has none."""

    def answer(self, query):
        version, run, column, length = REPORTS[query["queryname"]]
        nodes = query["node"].split(",")
        start, end = (datetime.strptime(query[name], "%Y%m%dT%H:%M%z") for name in ("startdatetime", "enddatetime"))
        if len(nodes) > 10 or end - start > timedelta(days=31) or (query["version"], query["market_run_id"]) != (version, run):
            self.server.breaches.append(query)
            return error_xml(1004, "over a limit")
        starts = [start + minutes(offset) for offset in range(0, (min(end, self.server.now + minutes(5)) - start) // minutes(1), length)]
        prices = [(node, each, each.minute) for node in nodes for each in starts
                  if each != FIRST - minutes(30) and not NOW - timedelta(days=62) < each < NOW - timedelta(days=2)]
        return price_csv(run, column, length, prices) if prices else error_xml(1000, "No data")

    def do_GET(self):
        self.server.times.append(time.monotonic())
        trouble = self.server.troubles.pop(0) if self.server.troubles else 200
        body = zipped(error_xml(trouble, "busy") if trouble >= 1000 else self.answer(dict(parse_qsl(urlsplit(self.path).query))))
        self.send_response(trouble if trouble < 1000 else 200)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Follow(ProgramTest):
    def setUp(self):
        super().setUp()
        self.service = http.server.HTTPServer(("127.0.0.1", 0), StandIn)
        self.service.times, self.service.troubles, self.service.breaches, self.service.now = [], [], [], NOW
        self.service.handle_error = lambda *_: None
        self.url = f"http://127.0.0.1:{self.service.server_port}"
        threading.Thread(target=self.service.serve_forever, args=(0.02,)).start()
        self.addCleanup(self.service.server_close)
        self.addCleanup(self.service.shutdown)

    def follow(self, nodes, *options):
        self.sandbox.set_wall_clock(NOW.isoformat())
        return self.backend().start(nodes, "--oasis-url", self.url, "--oasis-wait", 0.02, *options, subcommand="follow")

    def test_long_ranges_and_node_lists_are_split_and_an_empty_part_stops_nothing(self):
        backend = self.follow(",".join(f"N{number}" for number in range(12)), "--start", "2026-06-13 13:00")
        wait_until(lambda: "T14:00" in backend.run("prices fmm --node N11 --from 14:00 --csv").stdout, backend.log.read_text)
        starts = backend.column("prices fmm --node N11 --from '2026-06-01 00:00'", "start")
        self.assertEqual((starts[0], starts[-1], len(starts)), ("2026-06-13T13:00:00-07:00", "2026-08-14T14:00:00-07:00", 5 + 2 * 96 - 1))
        self.assertEqual(self.service.breaches, [])

    def test_it_backs_off_and_keeps_its_distance(self):
        self.service.troubles = [429, 502, 1015, 1003]
        backend = self.follow("HUB")
        wait_until(lambda: backend.column("board", "rtd") == [0], backend.log.read_text)
        waits = [later - earlier for earlier, later in zip(self.service.times, self.service.times[1:])]
        self.assertEqual([wait >= least for wait, least in zip(waits, (0.04, 0.08, 0.16, 0.32))], [True] * 4)
        self.assertGreaterEqual(min(waits), 0.02)

    def test_the_console_shows_the_source_the_gaps_and_each_new_price(self):
        backend = self.follow("HUB")
        console = self.terminal(GRIDCON, "--socket", backend.socket)
        self.assertRegex(console.expect("LIVE OASIS", "HUB, $/MWh, OASIS", "RTD is priced to 14:10"), r"HUB +OASIS")
        self.assertEqual(backend.column("prices rtd --from 13:25 --to 13:40 --gaps", "lmp"), [25, None, 35])
        self.service.now = NOW + minutes(15)
        self.sandbox.set_wall_clock(self.service.now.isoformat())
        console.expect("RTD is priced to 14:25", "15.00")
        self.assertFails(backend.run("note x"), 1, "only follows prices")

    def test_gridcon_starts_a_follower_of_its_own(self):
        self.service.now = datetime.now(timezone.utc) + minutes(10)
        result = self.sandbox.run(GRIDCON, "--oasis", "HUB", "--oasis-url", self.url, "prices", "rtd", "--csv")
        self.assertRegex(result.stdout, r"\n[^,]+,HUB,.*,oasis\n", result.stderr)
        self.assertFails(self.sandbox.run(GRIDCOND, "follow", "HUB", "--db", "x.db", "--oasis-url", "hub"), 2, "not an http")
