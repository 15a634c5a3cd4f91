import csv
import io
import json
import os
import pty
import signal
import subprocess
import sys
import termios

import pytest

from cvdash import Scenario, sweep, thresholds
from cvdash.cli import main

GRID = ["--vary", "loyalty=1:1.2:3", "--vary", "open_mindedness=0.2:0.3:2"]
MILLION = ["--vary", "open_mindedness=0.1:0.5:1000", "--vary", "loyalty=0.5:2:1000"]


def output(capsys, *words):
    assert main(words) == 0
    return capsys.readouterr().out


def test_json_and_csv_hold_the_librarys_sweep(capsys):
    expected = sweep(Scenario(), {"loyalty": [1, 1.1, 1.2], "open_mindedness": [0.2, 0.3]})
    assert json.loads(output(capsys, "sweep", *GRID, "--format", "json")) == expected.to_dict()
    rows = list(csv.DictReader(io.StringIO(output(capsys, "sweep", *GRID, "--format", "csv"))))
    rows.sort(key=lambda row: int(row["cell"]))
    assert [(row["loyalty"], row["open_mindedness"]) for row in rows[:2]] == [("1.0", "0.2"), ("1.0", "0.3")]
    for row, cell in zip(rows, expected.cells, strict=True):
        assert (float(row["position_1"]), float(row["share_0"])) == (cell.positions[1], cell.shares[0])


def test_a_failed_cell_has_a_whole_row_with_its_reason(capsys):
    text = output(capsys, "sweep", "--vary", "time_step=0.1:5:2", "--format", "csv")
    good, bad = csv.DictReader(io.StringIO(text))
    assert (good["outcome"], good["error"], bad["position_0"], bad["cell"]) == ("met, then split", "", "", "1")
    assert "overtake" in bad["error"]


def test_the_summary_counts_the_outcomes(capsys):
    lines = output(capsys, "sweep", "--vary", "loyalty=1.2:1.3:150").splitlines()
    assert lines[1].split() == ["1.2", "together", "0.5038", "0.5038"]
    assert (len(lines), lines[-1]) == (104, "150 cells: 150 together")


def test_a_threshold_in_each_format(capsys):
    words = ("threshold", "--vary", "loyalty=1:1.2", "--scan", "5", "--format")
    expected = thresholds(Scenario(), "loyalty", 1, 1.2, scan=5)
    assert json.loads(output(capsys, *words, "json")) == expected.to_dict()
    (row,) = csv.DictReader(io.StringIO(output(capsys, *words, "csv")))
    assert (float(row["loyalty"]), row["above"]) == (expected.thresholds[0].value, "together")
    assert "they end together above γ = 1.102\n  With twice the particles" in output(capsys, *words, "summary")
    assert output(capsys, "threshold", "--vary", "loyalty=1.2:1.3", "--scan", "5").startswith("No jump found")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("sweep --vary loyality=1:2:3", "'loyality' is not a field. Did you mean loyalty?"),
        ("sweep --vary loyalty=1:2", "PATH=FROM:TO:COUNT"),
        ("sweep --vary loyalty=2:1:3", "The range of loyalty, 2 to 1, is empty"),
        ("sweep --vary loyalty=1:2:0", "loyalty has a count that is 0"),
        ("sweep --vary loyalty=0:2:3", "loyalty is 0, but must be a number from 0.01 to 100"),
        ("sweep --vary loyalty=1:2:3 --vary loyalty=1:2:3", "loyalty is varied twice"),
        ("sweep --vary loyalty=1:2:1e6 --vary duration=1:2:1e6", "1,000,000,000,000 cells; the limit is 10,000,000"),
        ("sweep --vary loyalty=1:2:3 --workers 0", "workers is 0"),
        ("threshold --vary loyalty=1:2:3", "must be PATH=FROM:TO."),
        ("threshold --vary collision=1:2", "collision cannot be varied"),
    ],
)
def test_a_refusal_exits_2_with_one_line_and_no_output(words, expected, capsys):
    assert main([*words.split(), "--format", "csv"]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert expected in err


def test_ctrl_c_stops_a_million_cells_and_keeps_the_rows_that_were_finished():
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    with subprocess.Popen(
        [sys.executable, "-m", "cvdash", "sweep", *MILLION, "--format", "csv"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        text=True,
        # A shell starts background jobs deaf to Ctrl-C, and their children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            lines = [process.stdout.readline() for _ in range(300)]
            process.send_signal(signal.SIGINT)
            lines += [line for line, _ in zip(process.stdout, range(5000), strict=False)]
            assert process.wait(30) == 130
        finally:
            process.kill()
    rows = list(csv.DictReader(lines))
    assert [int(row["cell"]) for row in rows] == list(range(len(rows)))
    assert lines[-1].endswith(",True,True\n")
    shown = os.read(screen, 100_000).decode()
    os.close(screen)
    os.close(terminal)
    assert "/1000000" in shown
    assert shown.endswith("cvdash: stopped.\r\n")
