"""Sweeps on a real Dask scheduler and workers, each a process on loopback."""

import subprocess
import sys

import numpy as np
import pytest
from distributed import Client
from servers import free_port

from cvdash import InputError, Scenario, sweep
from cvdash.analysis import workers
from cvdash.model import engine

SCENARIO = Scenario(candidates=[{"name": "Zoë & co?", "start": -1}, {"start": 1, "opportunism": 0.1}])
VARY = {"open_mindedness": np.linspace(0.2, 0.4, 12), "loyalty": np.linspace(0.9, 1.3, 80)}


class Cluster:
    def __init__(self, folder):
        self.address, self.processes, self._folder = f"tcp://127.0.0.1:{free_port()}", [], folder

    def start(self, role, *flags):
        loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        with (self._folder / "log").open("ab") as log:
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *flags, *loopback]
            self.processes.append(subprocess.Popen(command, stdout=log, stderr=log, cwd=self._folder))
        return self.processes[-1]

    def add_workers(self, count):
        added = [self.start("worker", self.address, "--nthreads", "1", "--no-nanny") for _ in range(count)]
        with Client(self.address, timeout=60) as client:
            client.wait_for_workers(count, timeout=60)
        return added


@pytest.fixture
def cluster(tmp_path):
    # The workers then load the kernels, and do not each compile them.
    engine.warm_up()
    started = Cluster(tmp_path)
    started.start("scheduler", "--port", started.address.rpartition(":")[2])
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
    # A kernel that was just compiled can differ in the last bit from one loaded from the cache.
    there, here = ([cell.positions + cell.shares for cell in each.cells] for each in (remote, local))
    np.testing.assert_allclose(there, here, atol=1e-6)


def test_a_scheduler_that_cannot_help_is_named(cluster, monkeypatch):
    def refused(words, progress=None):
        with pytest.raises(InputError, match=words) as caught:
            sweep(SCENARIO, VARY, scheduler=cluster.address, progress=progress)
        assert (caught.value.field, cluster.address in caught.value.message) == ("scheduler", True)

    Client(cluster.address, timeout=60).close()
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 2)
    refused("has no workers")
    cluster.add_workers(1)
    refused("went away", lambda *_: cluster.processes[0].kill())
    refused("No Dask scheduler answers")
