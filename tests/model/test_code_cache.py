"""Code that differs from the files is never stored as theirs. A tiny model stands in, in real processes."""

import os
import subprocess
import sys

import pytest

from cvdash.model import code_cache, engine, time_loop

HELPERS = """


FACTOR = 2

@compiled
def scaled(x):
    return FACTOR * x
"""
MODEL = """
import helpers


@entry
def answer(x):
    return helpers.scaled(x) + 2
"""
# Each fork is a process that has compiled nothing, and is spared the second that importing numba takes.
FORKS = """
import os, sys, numba
from cvdash.model import jit

def triple(x):
    return 3 * x

numba.njit(triple)(1)
for patch in sys.argv[1:]:
    if os.fork() == 0:
        import helpers, model
        exec(patch)
        print(model.answer(20), "loaded" if model.answer.stats.cache_hits else "compiled", flush=True)
        os._exit(0)
    os.wait()
"""
PATCHES = {
    "helpers.FACTOR = 3": 62,
    "helpers.scaled = jit.compiled(triple)": 62,
    "helpers.scaled = numba.njit(triple)": 62,
    "helpers.scaled.py_func.__code__ = triple.__code__": 62,
    "model.answer.py_func.__code__ = triple.__code__": 60,
    "code = model.answer.py_func.__code__; model.answer.py_func.__code__ = code.replace(co_consts=(None, 5))": 45,
    # The patch is undone, but numba keeps the callee that it compiled meanwhile.
    "helpers.FACTOR = 3; helpers.scaled.compile((numba.int64,)); helpers.FACTOR = 2": 62,
    # The file is put right after this process has imported another version of it.
    "text = open('helpers.py').read(); open('helpers.py', 'w').write(text.replace('= 2', '= 4')); "
    "__import__('importlib').reload(helpers); open('helpers.py', 'w').write(text)": 82,
}


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_patched_process_neither_poisons_the_cache_nor_is_served_from_it(tmp_path):
    (tmp_path / "helpers.py").write_text(HELPERS)
    (tmp_path / "model.py").write_text(MODEL)
    environment = {**os.environ, "CVDASH_KERNEL_DIR": str(tmp_path / "cache"), "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-B", "-c", FORKS, *PATCHES, "", *PATCHES, ""]
    lines = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).splitlines()
    assert [int(line.split()[0]) for line in lines] == [*PATCHES.values(), 42] * 2
    assert (lines[len(PATCHES)], lines[-1]) == ("42 compiled", "42 loaded")


@pytest.mark.parametrize("loop", [time_loop.run_controlled, time_loop.run_fixed])
@pytest.mark.parametrize("space", range(2))
def test_the_real_time_loops_can_be_fingerprinted_and_their_deepest_constant_counts(monkeypatch, loop, space):
    engine.wait_for_compiler()
    # One signature for each space: a third would be a compilation that a server had not done before it forked.
    assert len(loop.signatures) == 2
    signature = loop.signatures[space]
    stock = code_cache._fingerprint(loop, signature, "")
    monkeypatch.setattr("cvdash.model.special._LN_2", 0.5)
    try:
        patched = code_cache._fingerprint(loop, signature, "")
    except code_cache._UnidentifiableError:
        patched = None  # This process compiled the stock code itself, so it now vouches for nothing.
    assert patched != stock
