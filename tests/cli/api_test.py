"""The HTTP routes, as another program would call them."""

import json

from tests.harness import ProgramTest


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
