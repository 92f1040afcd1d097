"""make install, and completion in the shell."""

import json
import os
import subprocess

from tests.harness import BUILD, GRIDCON, GRIDCOND, ROOT, ProgramTest


class Install(ProgramTest):
    def test_installed_it_runs_a_drill_from_any_folder_as_an_ordinary_user(self):
        subprocess.run(["make", "-s", "-C", ROOT, "-o", "all", "install", f"BUILD={BUILD}", f"DESTDIR={self.sandbox.path}", "PREFIX=/opt/g"],
                       env=self.sandbox.environment, check=True)
        prefix = self.sandbox.path / "opt/g"
        for folder in (self.sandbox.path, self.sandbox.path / "tmp"):
            folder.chmod(0o777)
        user = {"user": "nobody", "group": "nogroup"} if os.geteuid() == 0 else {}
        status = subprocess.check_output([prefix / "bin/gridcon", "--drill", "first-shift", "status", "--json"], cwd="/",
                                         env=self.sandbox.environment, **user)
        self.assertEqual(json.loads(status)[0]["clock"], "paused")
        self.assertIn("ExecStart=/opt/g/bin/gridcond serve", (prefix / "lib/systemd/system/gridcond.service").read_text())

    def test_bash_completes_commands_options_and_choices(self):
        for program, typed, expected in [(GRIDCON, "curtail re", "restore"), (GRIDCON, "--socket s notice issue eea3", "eea3 eea3-ordered"),
                                         (GRIDCON, "prices rtd --sou", "--source"), (GRIDCON, "--drill bad", "bad-bid"),
                                         (GRIDCOND, "serve --li", "--live --listen"), (GRIDCOND, "ba", "backup")]:
            script = f'. {ROOT}/packaging/completion.bash; COMP_WORDS=(g {typed}); COMP_CWORD={len(typed.split())}; _gridcon {program}; echo "${{COMPREPLY[@]}}"'
            self.assertEqual(self.sandbox.run("bash", "-c", script).stdout.strip(), expected)
