"""Runs the command of a stand-alone archive, on this machine or under an emulator."""

import contextlib
import json
import os
import platform
import shutil
import subprocess
import sys
import urllib.request
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
IS_BUILD_MACHINE = sys.platform == "linux" and platform.machine() == "x86_64"

# Only to turn a hang into a failure.
LONGEST_SECONDS = 180


def unpack(runtime, folder):
    [archive] = (ROOT / "artifacts" / "archive").glob(f"*-{runtime}.*")
    shutil.unpack_archive(archive, folder)
    [program] = folder.glob("*/fluxoid" + (".exe" if runtime.startswith("win") else ""))
    return program


@dataclass
class Command:
    words: list
    variables: dict = field(default_factory=dict)

    def start(self, *words, **options):
        return subprocess.Popen([*map(str, [*self.words, *words])], env={**os.environ, **self.variables},
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)

    def run(self, *words, status=0, cwd=None):
        """Its output and its errors, which must be UTF-8. Line ends are left as they came."""
        process = self.start(*words, cwd=cwd)
        try:
            output, errors = process.communicate(timeout=LONGEST_SECONDS)
        finally:
            process.kill()
        assert process.returncode == status, (output + errors).decode(errors="replace")
        return output.decode(), errors.decode()

    def json(self, *words, status=0):
        return json.loads(self.run(*words, status=status)[0])

    @contextlib.contextmanager
    def workbench(self, file):
        """Gives a function that sends the server a request, and returns its reply."""
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with self.start("ui", file.name, "--no-browser", cwd=file.parent) as server:
            def ask(route, method="GET", body=None):
                data = None if body is None else json.dumps(body).encode()
                request = urllib.request.Request(f"{origin}{route}?{token}", data, method=method,
                                                 headers={"Content-Type": "application/json"})
                return direct.open(request, timeout=LONGEST_SECONDS).read().decode()

            try:
                origin, token = server.stdout.readline().decode().strip().split("/?")
                yield ask
            finally:
                server.kill()
