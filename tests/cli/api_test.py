"""The HTTP routes, as another program would call them."""

import json
import re
import struct

from tests.harness import ROOT, THREE_UNITS, Connection, ProgramTest, wait_until
from tests.oasis import error_xml, zipped


class Api(ProgramTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve()

    def call(self, route, body=None):
        posting = [] if body is None else ["--data-binary", "@-"]
        result = self.sandbox.run("curl", "-s", "--unix-socket", self.server.socket, "-w", "%{http_code}", *posting,
                                  f"http://localhost{route}", stdin=body or "")
        return int(result.stdout[-3:]), json.loads(result.stdout[:-3])

    def test_a_preview_gives_its_effects_and_a_state_that_goes_stale(self):
        bids = {"file": "b.csv", "content": "resource,mw,price\nB,300,45"}
        _, preview = self.call("/v1/bid/submit", json.dumps({**bids, "preview": True}))
        self.assertIn({"kind": "price", "name": "system", "before": 50, "after": 45, "change": -5, "detail": None}, preview["effects"]["rows"])
        self.server.rows("sim step")
        status, reply = self.call("/v1/bid/submit", json.dumps({**bids, "seen": preview["state"]}))
        self.assertEqual((status, reply["stale"]), (409, True))
        status, reply = self.call("/v1/bid/submit", json.dumps({"file": "b.csv", "content": "resource,mw,price\nB,301,45"}))
        self.assertEqual((status, reply["problems"][0][:9]), (422, "b.csv:2: "))

    def test_a_query_is_a_typed_table(self):
        status, reply = self.call("/v1/dispatch?market=rtd&offset=1&limit=1")
        self.assertEqual((status, reply["total"], reply["columns"]["mw"], reply["rows"][0]["mw"]), (200, 3, "mw", 100))

    def test_an_action_is_posted(self):
        body = json.dumps({"mw": 100, "deficiency": ["CITY=5"], "preview": False})
        self.assertEqual(self.call("/v1/curtail/order", body)[0], 422)
        self.assertEqual(self.call("/v1/notice/issue", '{"level": "eea3", "reason": "x"}')[0], 200)
        self.assertEqual(self.call("/v1/curtail/order", body)[1]["rows"][0]["shed_mw"], 100)

    def test_a_bad_request_is_named_and_changes_nothing(self):
        for route, body, status, cause in [
            ("/v1/statsu", None, 404, "did you mean '/v1/status'"),
            ("/v1/sim/step", None, 405, "takes POST"),
            ("/v1/sim/step", "{", 400, "not a JSON object"),
            ("/v1/sim/step", '{"intervals": {}}', 400, "must be text or a number"),
            ("/v1/sim/step", '{"intervals": 1e99}', 422, "whole number"),
            ("/v1/sim/step", " " * 9_000_000, 413, "at most"),
            ("/v1/prices", None, 400, "is missing"),
        ]:
            got, reply = self.call(route, body)
            self.assertEqual(got, status, reply)
            self.assertIn(cause, reply["error"])
        self.assertEqual(self.server.rows("log"), [])

    def test_the_openapi_file_is_what_the_backend_says_and_each_of_its_routes_answers(self):
        described = json.loads((ROOT / "docs/openapi.json").read_text())
        self.assertEqual(self.server.ask("/openapi.json")[1], described, "see docs/api.md for how to write it afresh")
        self.assertGreater(len(described["paths"]), 150)
        for route, methods in described["paths"].items():
            status, reply = self.server.ask(f"{route}?nonesuch=1", None if "get" in methods else b"")
            self.assertEqual(status, 400 if route.startswith("/v1/") else 200, (route, reply))
            self.assertEqual(self.server.ask(f"{route}?nonesuch=1")[0] == 405, "post" in methods, route)
        for reference in set(re.findall(r'"#/components/(\w+)/(\w+)"', json.dumps(described))):
            self.assertIn(reference[1], described["components"][reference[0]])

    def test_the_examples_in_the_manual_work(self):
        (self.sandbox.path / "prices.zip").write_bytes(zipped(error_xml(1000, "No data")))
        examples = re.findall(r"^curl --unix-socket .*", (ROOT / "docs/api.md").read_text(), re.M)
        self.assertGreater(len(examples), 4)
        for example in examples:
            result = self.sandbox.run("sh", "-c", f"S={self.server.socket}; {example} --fail-with-body")
            self.assertEqual(result.returncode, 0, (example, result.stdout))

    def test_metrics_are_in_the_format_of_prometheus(self):
        lines = self.server.ask("/metrics")[1].splitlines()
        self.assertIn("gridcon_energy_price_dollars 50", lines)
        self.assertEqual([line for line in lines if not re.fullmatch(r'# (HELP|TYPE) \w+ .+|\w+(\{\w+="[^"]+"\})? -?[\d.]+', line)], [])


class Limits(ProgramTest):
    def test_a_body_is_refused_by_its_length_before_it_is_sent_and_by_its_shape(self):
        backend = self.serve()
        self.assertEqual(backend.ask("/v1/oasis/import?file=x", b"", {"Content-Length": str(1 << 40), "Expect": "100-continue"})[0], 413)
        for body in (b"[" * 100000, b'{"mw":[' + b"1," * 100000 + b"1]}"):
            self.assertIn("at most 8 levels deep", backend.ask("/v1/curtail/order", body)[1]["error"])

    def test_a_zip_that_unpacks_to_too_much_is_refused_unread(self):
        packed = bytearray(zipped("x"))
        struct.pack_into("<I", packed, packed.index(b"PK\1\2") + 24, 600 << 20)
        self.assertIn("limit of 512 MB", self.serve().ask("/v1/oasis/import?file=x.zip", bytes(packed))[1]["error"])

    def test_too_many_connections_are_told_so_and_the_rest_carry_on(self):
        backend = self.backend().start(THREE_UNITS, "--paused", "--max-connections", 4)
        held = [Connection(backend.socket) for _ in range(4)]
        for connection in held:
            self.addCleanup(connection.close)
            wait_until(lambda: connection.ask("/health")[0] == 200, str)
        self.assertFails(backend.run("status"), 1, "its limit of 4 connections")
        self.assertEqual(held[0].ask("/v1/status")[0], 200)

    def test_too_many_requests_are_told_so(self):
        backend = self.backend().start(THREE_UNITS, "--paused", "--max-rate", 1)
        self.assertEqual({backend.ask("/v1/status")[0] for _ in range(50)}, {200, 429})
