"""Runs the fluxoid command that the wheel holds. It stands outside the package, so that it need not import NumPy."""

import os
import signal
import sys

PORTABLE = os.path.join(os.path.dirname(os.path.abspath(__file__)), "fluxoid", "_portable")
COMMAND = os.path.join(PORTABLE, "fluxoid.exe" if sys.platform == "win32" else "fluxoid")


def main() -> int:
    words = [COMMAND, *sys.argv[1:]]
    try:
        if sys.platform != "win32":
            os.execv(COMMAND, words)
        import subprocess

        # Windows cannot replace a process. Ctrl-C reaches both, and is the command's to answer.
        signal.signal(signal.SIGINT, lambda *_: None)
        return subprocess.call(words)
    except OSError as error:
        print(f"error: cannot run '{COMMAND}': {error.strerror}; install a wheel built for this system",
              file=sys.stderr)
        return 1
