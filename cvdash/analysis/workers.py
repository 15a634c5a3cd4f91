"""Where chunks run: on this machine's cores, or on a Dask cluster."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple

from cvdash import engine
from cvdash.analysis.cells import Cell, Changes, Failure, run_chunk
from cvdash.model.effort import Effort
from cvdash.model.own_functions import OwnFunctions
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show

_CONNECT_SECONDS = _FIRST_WORKER_SECONDS = 10


class Workers(NamedTuple):
    size: int
    start: Callable[[Scenario, Changes], Callable[[], list[Cell]]]
    """Starts a chunk, and returns the call that waits for it."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _effort_for_many(scenario: Scenario, own: OwnFunctions) -> Effort:
    """One engine for every run, which may mean waiting for the compiler."""
    return Effort(engine=engine.choose(scenario, own=own, many=True))


@contextmanager
def threads(count: int | None, scenario: Scenario, own: OwnFunctions) -> Iterator[Workers]:
    """Compiled functions release the interpreter's lock, so threads use every core. A user's functions hold it."""
    if count is not None and count < 1:
        raise InputError("workers", f"workers is {count}, but must be 1 or more.")
    effort, count = _effort_for_many(scenario, own), count or (1 if own else cores())
    with ThreadPoolExecutor(count) as pool:
        try:
            yield Workers(
                count, lambda scenario, changes: pool.submit(run_chunk, scenario, changes, effort, own).result
            )
        finally:
            effort.cancel()
            pool.shutdown(cancel_futures=True)


def _run_remotely(scenario: dict[str, Any], changes: Changes, own: OwnFunctions = engine.NO_FUNCTIONS) -> list[Cell]:
    base = Scenario.from_dict(scenario)
    return run_chunk(base, changes, _effort_for_many(base, own), own) if changes else []


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("scheduler", "A scheduler needs Dask: install cvdash with its extra, as '.[dask]'.") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise InputError("scheduler", f"No Dask scheduler answers at {show(address)}.") from None
    try:
        client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
    except TimeoutError:
        client.close()
        raise InputError("scheduler", f"The Dask scheduler at {show(address)} has no workers.") from None
    return client


def _unfit(part: str, address: str, error: BaseException) -> InputError:
    # Dask wraps the name and text of a worker's exception in a plain one.
    cause = error if type(error) is Exception else repr(error)
    return InputError(
        "scheduler",
        f"{part} at {show(address)} cannot run this sweep: {cause}. "
        "Install this version of cvdash on the scheduler and on every worker.",
    )


def _check(client: Any, address: str, scenario: Scenario) -> None:
    """Runs a chunk of no cells everywhere. The scheduler needs cvdash too, since it unpickles each task."""
    for part, run_there in (("The Dask scheduler", client.run_on_scheduler), ("A worker of the cluster", client.run)):
        try:
            run_there(_run_remotely, scenario.to_dict(), [])
        except OSError:
            # A worker that is lost meanwhile does no harm, and a lost scheduler is reported with the first chunk.
            continue
        except Exception as error:
            raise _unfit(part, address, error) from None


@contextmanager
def cluster(address: str, scenario: Scenario, own: OwnFunctions) -> Iterator[Workers]:
    """For chunks of this scenario. The scheduler gives a lost worker's chunks to the others."""
    with _connect(address) as client:
        _check(client, address, scenario)
        gone = InputError("scheduler", f"The Dask scheduler at {show(address)} went away.")

        def start(scenario: Scenario, changes: Changes) -> Callable[[], list[Cell]]:
            if client.status != "running":
                raise gone
            future = client.submit(_run_remotely, scenario.to_dict(), changes, own, pure=False)

            def wait() -> list[Cell]:
                try:
                    return list(future.result())
                except Exception as error:
                    if client.status != "running" or future.cancelled():
                        raise gone from None
                    # A worker that joined after the check.
                    if isinstance(cause := error.__cause__ or error, ImportError):
                        raise _unfit("A worker of the cluster", address, cause) from None
                    return [Failure(f"The cluster could not run this cell: {error}")] * len(changes)

            return wait

        yield Workers(max(sum(client.nthreads().values()), 1), start)


def anywhere(
    scenario: Scenario, own: OwnFunctions, count: int | None, scheduler: str | None
) -> AbstractContextManager[Workers]:
    """The cluster at `scheduler`, if there is one, and otherwise `count` threads."""
    return cluster(scheduler, scenario, own) if scheduler else threads(count, scenario, own)
