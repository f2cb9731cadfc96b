import os
import subprocess
import sys


def test_a_command_escapes_what_its_output_cannot_encode():
    command = [sys.executable, "-m", "staircode_proofs", "check", "--list"]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0, done.stderr
    assert rb"Z\xb2" in done.stdout
