"""Sweeps on a real Dask scheduler and workers, each a process on loopback."""

import subprocess
import sys

import numpy as np
import pytest
from distributed import Client
from servers import HANG_SECONDS, free_port

from cvdash import InputError, Scenario, engine, simulate_many, sweep
from cvdash.analysis import workers
from cvdash.cli import main

pytestmark = pytest.mark.slow

SCENARIO = Scenario(candidates=[{"name": "Zoë & co?", "start": -1}, {"start": 1, "opportunism": 0.1}])
VARY = {"open_mindedness": np.linspace(0.2, 0.4, 12), "loyalty": np.linspace(0.9, 1.3, 80)}


class Cluster:
    def __init__(self, folder):
        self.address, self.processes, self._folder = f"tcp://127.0.0.1:{free_port()}", [], folder

    def start(self, role, *flags, has_cvdash=True):
        loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        with (self._folder / "log").open("ab") as log:
            hide = "" if has_cvdash else "import sys; sys.modules['cvdash'] = None; "
            command = [sys.executable, "-c", f"{hide}from distributed.cli.dask_{role} import main; main()"]
            command += [*flags, *loopback]
            self.processes.append(subprocess.Popen(command, stdout=log, stderr=log, cwd=self._folder))
        return self.processes[-1]

    def add_workers(self, count, **how):
        added = [self.start("worker", self.address, "--nthreads", "1", "--no-nanny", **how) for _ in range(count)]
        with Client(self.address, timeout=HANG_SECONDS) as client:
            client.wait_for_workers(count, timeout=HANG_SECONDS)
        return added


@pytest.fixture
def cluster(tmp_path, request, monkeypatch):
    # The workers then load the compiled model, and do not each compile it.
    engine.wait_for_compiler()
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", HANG_SECONDS)
    started = Cluster(tmp_path)
    started.start("scheduler", "--port", started.address.rpartition(":")[2], has_cvdash=getattr(request, "param", True))
    yield started
    for process in started.processes:
        process.kill()
        process.wait()


def test_the_cells_are_the_same_though_a_worker_is_killed_midway(cluster):
    doomed, _ = cluster.add_workers(2)
    done = []

    def kill(cells, _total):
        done.append(cells)
        doomed.kill()

    remote, local = sweep(SCENARIO, VARY, scheduler=cluster.address, progress=kill), sweep(SCENARIO, VARY)
    assert done[0] < len(local.cells) / 2
    assert [cell.groups for cell in remote.cells] == [cell.groups for cell in local.cells]
    # Code that was just compiled can differ in the last bit from code loaded from the cache.
    there, here = ([cell.positions + cell.shares for cell in each.cells] for each in (remote, local))
    np.testing.assert_allclose(there, here, atol=1e-6)

    plane, starts = Scenario(dimensions=2, particles=400, duration=20), {"candidates.0.start.1": [-0.3, 0.2]}
    there, here = (
        [cell.positions for cell in sweep(plane, starts, scheduler=on).cells] for on in (cluster.address, None)
    )
    np.testing.assert_allclose(there, here, atol=1e-4)


def test_a_scheduler_that_cannot_help_is_named(cluster, monkeypatch):
    def refused(words, progress=None):
        with pytest.raises(InputError, match=words) as caught:
            sweep(SCENARIO, VARY, scheduler=cluster.address, progress=progress)
        assert (caught.value.field, cluster.address in caught.value.message) == ("scheduler", True)

    Client(cluster.address, timeout=HANG_SECONDS).close()
    monkeypatch.setattr(workers, "_FIRST_WORKER_SECONDS", 0.1)
    refused("has no workers")
    cluster.add_workers(1)
    monkeypatch.setattr(workers, "_FIRST_WORKER_SECONDS", HANG_SECONDS)
    refused("went away", lambda *_: cluster.processes[0].kill())
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.1)
    refused("No Dask scheduler answers")


@pytest.mark.parametrize(
    ("cluster", "part"), [(False, "The Dask scheduler"), (True, "A worker")], indirect=["cluster"], ids=str
)
def test_a_cluster_without_cvdash_is_refused_before_any_cell(cluster, part, capsys):
    cluster.add_workers(1, has_cvdash=False)
    assert main(["sweep", "--vary", "loyalty=1:2:3", "--format", "csv", "--scheduler", cluster.address]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert f"cvdash: {part}" in printed.err
    assert "No module named 'cvdash" in printed.err


def test_a_batch_runs_there_with_a_users_strategy(cluster):
    cluster.add_workers(1)
    scenarios = [Scenario(particles=40, duration=2), "loyalty=0", Scenario(particles=40, duration=4)]
    first, invalid, last = simulate_many(scenarios, strategies={0: lambda *_: 0.25}, scheduler=cluster.address)
    assert [first.positions[0], last.positions[0]] == pytest.approx([-0.5, 0])
    assert "loyalty is 0" in invalid.error
