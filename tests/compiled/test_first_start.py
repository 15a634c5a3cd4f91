"""Starting with nothing compiled, in real processes."""

import json
import os
import shutil
import signal
import subprocess
import sys

import psutil
import pytest
import requests
from servers import Dashboard, has_ended, once

from cvdash import InputError, Scenario, simulate
from cvdash.compiled import code_cache

pytestmark = pytest.mark.slow

SWEEP = "import cvdash; print(cvdash.sweep(cvdash.Scenario(duration=1), {'loyalty': [1, 2]}).cells[1].engine)"
MANY_RUNS = "import cvdash\nwhile True: cvdash.simulate(cvdash.Scenario(duration=1))"


def environment(folder, **more):
    return {name: value for name, value in os.environ.items() if name != "CVDASH_ENGINE"} | {
        "CVDASH_KERNEL_DIR": str(folder),
        **more,
    }


def python(folder, *arguments, **more):
    return subprocess.run(
        [sys.executable, *arguments], env=environment(folder, **more), capture_output=True, text=True, check=False
    )


def engine_of_a_run(folder):
    return json.loads(python(folder, "-m", "cvdash", "run", "--format", "json").stdout)["engine"]


def compilers(*parents):
    found = []
    for parent in parents:
        for child in psutil.Process(parent).children(recursive=True):
            try:
                # When the compiler starts a program, the new process has the compiler's command line for a moment.
                if "cvdash.compiled" in child.cmdline() and "cvdash.compiled" not in child.parent().cmdline():
                    found.append(child)
            except psutil.Error:
                continue
    return found


def ending(server, loyalty):
    answer = requests.post(f"{server.url}/api/v1/run", json={"loyalty": loyalty}).json()
    return answer["engine"], len(answer["final"]["groups"])


def ask_for_map(server):
    return requests.post(f"{server.url}/ui/map", json={"link": "duration=1", "axes": ["loyalty=1:2:2"], "part": 0})


def test_two_servers_answer_at_once_compile_once_and_switch_over(tmp_path, monkeypatch):
    monkeypatch.setattr("servers.HANG_SECONDS", 600)
    with Dashboard(workers=2, kernel_dir=tmp_path) as one, Dashboard(kernel_dir=tmp_path) as other:
        (first,) = once(lambda: compilers(one.process.pid, other.process.pid))
        first.suspend()
        assert [ending(one, 1.1), ending(one, 1.11), ending(other, 1.1)] == [("plain", 2), ("plain", 1), ("plain", 2)]
        assert requests.get(f"{one.url}/health").json()["compiling"]
        # A map and the plane wait, and so does a page that has had a compiled run from another replica.
        views = ({"link": "dimensions=2"}, {"link": "", "engine": "compiled"})
        for waiting in (ask_for_map(one), *(requests.post(f"{one.url}/ui/view", json=body) for body in views)):
            assert (waiting.status_code, waiting.headers["X-Waiting-For"]) == (503, "compiler")
        assert compilers(one.process.pid, other.process.pid) == [first]

        first.kill()
        (second,) = once(
            lambda: [each for each in compilers(one.process.pid, other.process.pid) if each.pid != first.pid]
        )
        once(lambda: second.nice() >= 10)
        once(
            lambda: next(tmp_path.glob("*/paper/sha256"), None) and requests.get(f"{one.url}/health").json()["compiled"]
        )
        # These were cached as the plain engine's.
        assert [ending(server, loyalty) for server in (one, one, other) for loyalty in (1.1, 1.11)] == [
            ("compiled", 2),
            ("compiled", 1),
        ] * 3
        assert ask_for_map(other).status_code == 200
    once(lambda: has_ended(second))


def test_damaged_machine_code_is_not_loaded(tmp_path):
    copied = shutil.copytree(code_cache.folder(), tmp_path / code_cache.folder().name)
    assert engine_of_a_run(tmp_path) == "compiled"
    with max((copied / "paper").glob("*.nbc"), key=os.path.getsize).open("r+b") as file:
        file.seek(20_000)
        file.write(bytes(4096))
    assert engine_of_a_run(tmp_path) == "plain"


@pytest.mark.parametrize(
    ("code", "ending"),
    [(SWEEP, signal.SIGKILL), (SWEEP, signal.SIGINT), (MANY_RUNS, signal.SIGTERM)],
    ids=["killed", "Ctrl-C", "many runs"],
)
def test_a_program_that_wants_many_runs_compiles_says_so_and_leaves_no_process(tmp_path, code, ending):
    # A folder inside a file, since permissions do not bind root.
    (tmp_path / "file").touch()
    variables = environment(tmp_path / "file" / "code", TMPDIR=str(tmp_path))
    restore = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    with subprocess.Popen(
        [sys.executable, "-c", restore + code], env=variables, stderr=subprocess.PIPE, text=True
    ) as program:
        try:
            assert "Compiling the model" in program.stderr.readline()
            (compiler,) = once(lambda: compilers(program.pid))
            program.send_signal(ending)
            once(lambda: program.poll() is not None and has_ended(compiler))
        finally:
            program.kill()


@pytest.mark.parametrize("fault", ["switched off", "broken"])
def test_without_a_working_numba_everything_runs_on_the_plain_model(tmp_path, fault):
    (tmp_path / "numba.py").write_text("raise ImportError('no wheel for this processor')")
    more = {"NUMBA_DISABLE_JIT": "1"} if fault == "switched off" else {"PYTHONPATH": str(tmp_path)}
    assert python(tmp_path, "-c", SWEEP, **more).stdout == "plain\n"
    refusal = python(tmp_path, "-m", "cvdash", "compile", **more)
    assert (refusal.returncode, "Traceback" in refusal.stderr) == (2, False)
    assert ("NUMBA_DISABLE_JIT" if fault == "switched off" else "no wheel") in refusal.stderr

    server = Dashboard(kernel_dir=tmp_path)
    server.environment |= more
    with server:
        once(lambda: not requests.get(f"{server.url}/health").json()["compiling"])
        assert ending(server, 1.11) == ("plain", 1)
        assert ask_for_map(server).status_code == 200
        too_much = requests.post(f"{server.url}/api/v1/run", json={"dimensions": 2, "particles": 6400})
        assert (too_much.status_code, "CVDASH_MAX_WORK" in too_much.text) == (400, True)


def test_the_engine_can_be_named(monkeypatch):
    short = Scenario(duration=1)
    monkeypatch.setenv("CVDASH_ENGINE", "plain")
    assert (simulate(short).engine, simulate(short, engine="compiled").to_dict()["engine"]) == ("plain", "compiled")
    with pytest.raises(InputError, match="engine is 'fast', but must be plain or compiled"):
        simulate(short, engine="fast")
