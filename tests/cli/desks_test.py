"""Several users on one backend: roles, tokens, TLS, repeats, conflicts and approval."""

import grp
import json
import os
import pwd
import shlex
import subprocess
import unittest

from tests.harness import GRIDCON, GRIDCOND, THREE_UNITS, ProgramTest, free_port

INSTRUCTION = "ed issue C --min 150 --type as-test --reason x --to 15:00"


class Desks(ProgramTest):
    def open(self, *options, case=THREE_UNITS, scheme="http", **users):
        address = f"127.0.0.1:{free_port()}"
        self.url = f"{scheme}://{address}"
        self.server = self.backend().start(case, "--start", "13:00", "--paused", "--listen", address, *options)
        for user, role in users.items():
            self.server.rows(f"user grant {user} {role}")
            (self.sandbox.path / user).write_text(self.server.column(f"token issue {user}", "token")[0] + "\n")
        return self.server

    def run_as(self, user, line):
        return self.sandbox.run(GRIDCON, "--url", self.url, "--token-file", user, *shlex.split(line), "--yes")

    def test_removing_a_user_revokes_that_users_tokens_and_no_others(self):
        backend = self.open(north="operator", south="operator")
        backend.rows("user remove north")
        self.assertEqual([(row["user"], row["revoked"] is not None) for row in backend.rows("token list")], [("north", True), ("south", False)])
        self.assertEqual([self.run_as(user, "status").returncode for user in ("north", "south")], [1, 0])

    def test_each_role_can_do_its_own_work_and_the_log_names_the_user(self):
        backend = self.open(v="viewer", d="dispatcher", o="operator", t="trainee", i="instructor")
        for line, allowed in [("status", "vdoti"), ("note hello", "doti"), ("sim step", "oti"), ("sim load 1", "i"), ("users", ""),
                              ("notice issue rmo --reason x --preview", "vdoti"), ("forecast adjust 1 --reason x --to +1h", "oti")]:
            self.assertEqual("".join(user for user in "vdoti" if self.run_as(user, line).returncode == 0), allowed, line)
        self.assertEqual(backend.column("log --filter hello", "user"), list("doti"))
        self.assertFails(self.run_as("d", "--role operator status"), 1, "cannot act as operator")

    def test_a_token_is_needed_is_stored_hashed_and_can_be_revoked(self):
        backend = self.open(north="operator")
        self.assertFails(self.sandbox.run(GRIDCON, "--url", self.url, "status"), 1, "needs a token")
        self.assertEqual(json.loads(self.sandbox.run("curl", "-s", "--noproxy", "*", f"{self.url}/health").stdout), {"status": "ok"})
        token = (self.sandbox.path / "north").read_bytes().strip()
        self.assertFalse([file for file in self.sandbox.path.glob("backend.db*") if token in file.read_bytes()])
        backend.crash()
        backend.start("--listen", self.url.removeprefix("http://"))
        self.assertEqual(self.run_as("north", "status").returncode, 0)
        backend.rows("token revoke 1")
        self.assertFails(self.run_as("north", "status"), 1, "revoked")

    def test_tls_is_checked_and_is_needed_beyond_loopback(self):
        self.assertFails(self.sandbox.run(GRIDCOND, "serve", THREE_UNITS, "--db", "x.db", "--listen", f"0.0.0.0:{free_port()}"), 1, "need TLS")
        self.assertFalse((self.sandbox.path / "x.db").exists())
        cert, key = self.sandbox.path / "cert.pem", self.sandbox.path / "key.pem"
        self.sandbox.run("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test", "-addext",
                         "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", cert)
        self.open("--tls-cert", cert, "--tls-key", key, scheme="https", north="viewer")
        self.assertFails(self.run_as("north", "status"), 1, "is not trusted")
        self.assertIn("north", self.run_as("north", "--ca cert.pem status").stdout)

    @unittest.skipUnless(os.geteuid() == 0, "only root can act as another login")
    def test_on_the_socket_the_user_is_the_login_and_a_viewer_until_granted_more(self):
        nobody = pwd.getpwnam("nobody")
        self.sandbox.path.chmod(0o711)
        backend = self.open("--group", grp.getgrgid(nobody.pw_gid).gr_name)
        note = ["curl", "-s", "--unix-socket", backend.socket, "http://localhost/v1/note", "-d", '{"text": "x"}']
        self.assertIn(b"nobody is here as viewer", subprocess.check_output(note, user=nobody.pw_uid, group=nobody.pw_gid))
        backend.rows("user grant nobody dispatcher")
        subprocess.check_output(note, user=nobody.pw_uid, group=nobody.pw_gid)
        self.assertEqual(backend.column("log", "user"), ["root", "nobody"])

    def test_a_request_that_comes_again_acts_once_even_after_a_crash(self):
        backend = self.serve()
        first = backend.rows(f"{INSTRUCTION} --key k1")
        backend.crash()
        self.assertEqual(backend.start().rows(f"{INSTRUCTION} --key k1"), first)
        self.assertFails(backend.run("note other --key k1"), 1, "used for another command")
        self.assertEqual(len(backend.rows("log")), 1)

    def test_the_second_of_two_conflicting_actions_is_told_of_the_first(self):
        self.open(north="operator", south="operator")
        self.run_as("north", INSTRUCTION)
        self.assertFails(self.run_as("south", "ed issue C --max 20 --type as-test --reason y --to 15:00"), 1, "north gave: ed issue C --min 150")
        self.run_as("north", "forecast adjust 50 --reason x --to 15:00")
        self.assertIn("north gave: forecast adjust 50", self.run_as("south", "forecast adjust 50 --reason x --to 15:00").stderr)

    def test_load_is_shed_only_once_a_second_operator_agrees(self):
        case = self.sandbox.case()
        (case / "case.ini").write_text((THREE_UNITS / "case.ini").read_text().replace("days = 1", "shed_approval = yes"))
        backend = self.open(case=case, north="operator", south="operator", d="dispatcher")
        backend.rows("notice issue eea3-ordered --reason x")
        self.assertIn("NOTHING IS SHED YET", self.run_as("north", "curtail order 100").stderr)
        self.assertEqual((backend.status()["shed_mw"], backend.column("alarms", "kind")), (0, ["approval"]))
        self.assertFails(self.run_as("north", "approve 1"), 1, "another operator must approve")
        self.assertFails(self.run_as("d", "approve 1"), 1, "is here as dispatcher")
        self.assertEqual(self.run_as("south", "approve 1").returncode, 0)
        self.assertFails(backend.run("approve 1 --yes"), 1, "already approved")
        for line in ("curtail order 10", "decline 2", "curtail order 20", "sim step 3"):
            self.run_as("north", line)
        backend.crash()
        self.assertEqual((backend.start().status()["shed_mw"], backend.column("approvals", "state")), (100, ["approved", "declined", "lapsed"]))
