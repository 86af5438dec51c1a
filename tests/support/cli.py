"""Runs the installed command as a user would."""

import json
import subprocess
import sys

POKERDOJO = [sys.executable, "-m", "pokerdojo.cli"]


def run(*arguments, ok=True, timeout=120, **options):
    command = [*POKERDOJO, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, check=False, **options)
    assert (done.returncode == 0) == ok, done.stderr
    return done


def run_json(*arguments, **options):
    return json.loads(run(*arguments, "--json", **options).stdout)


def refusal(*arguments, **options):
    """The message for a user's mistake."""
    message = run(*arguments, ok=False, **options).stderr
    assert "Traceback" not in message
    return message
