"""The command as a process: Ctrl-C before it has started, and streams that are closed."""

import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

# It stands in for NumPy, so the signal always arrives in the middle of the imports.
PRESSES_CTRL_C = "import signal\nsignal.raise_signal(signal.SIGINT)\n"


def python(*words, **options):
    return subprocess.run([sys.executable, *words], stderr=subprocess.PIPE, text=True, timeout=120, **options)


def test_ctrl_c_during_import_is_quiet_for_the_command_alone(tmp_path):
    (tmp_path / "numpy.py").write_text(PRESSES_CTRL_C)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "cvdash").write_text("from cvdash.cli import main\nmain()\n")
    options = {
        "env": os.environ | {"PYTHONPATH": str(tmp_path)},
        # A shell starts background jobs deaf to Ctrl-C, and their children inherit that.
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    }
    for command in (["-m", "cvdash"], [tmp_path / "bin" / "cvdash"]):
        done = python(*command, "survey", "pew", **options)
        assert (done.returncode, done.stderr) == (130, "cvdash: stopped.\n")
    assert "KeyboardInterrupt" in python("-c", "import cvdash", "cvdash", **options).stderr


def test_a_closed_output_is_named():
    done = python("-m", "cvdash", "survey", "pew", preexec_fn=lambda: os.close(1))
    assert (done.returncode, done.stderr.count("\n"), "output is closed" in done.stderr) == (1, 1, True)


def test_closed_input_and_errors_leave_the_output_clean():
    done = python("-m", "cvdash", "survey", "-", stdout=subprocess.PIPE, preexec_fn=lambda: (os.close(0), os.close(2)))
    assert (done.returncode, done.stdout) == (2, "")


def test_help_for_a_reader_that_has_gone():
    reading, writing = os.pipe()
    os.close(reading)
    done = python("-m", "cvdash", "--help", stdout=writing, env=os.environ | {"PYTHONUNBUFFERED": ""})
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")
