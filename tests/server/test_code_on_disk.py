"""The machine code on disk. A tiny function stands for the model's, which take half a minute to compile."""

import pytest

from cvdash.model import jit

pytestmark = pytest.mark.slow


def double(x):
    return 2 * x


def compiled_afresh():
    """Whether a process that started now would have to compile; its answer must be right either way."""
    function = jit.entry(double)
    assert function(21) == 42
    return not function.stats.cache_hits


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("kept", [0, 0.5], ids=["emptied", "cut short"])
def test_a_corrupt_cache_is_compiled_again_and_mended(tmp_path, monkeypatch, pattern, kept):
    monkeypatch.setenv("CVDASH_KERNEL_DIR", str(tmp_path))
    assert [compiled_afresh(), compiled_afresh()] == [True, False]
    (file,) = tmp_path.rglob(pattern)
    file.write_bytes(file.read_bytes()[: int(file.stat().st_size * kept)])
    assert [compiled_afresh(), compiled_afresh()] == [True, False]


def test_an_unwritable_cache_costs_only_the_compilation(tmp_path, monkeypatch):
    # A folder inside a file, since permissions do not bind root.
    (tmp_path / "file").touch()
    monkeypatch.setenv("CVDASH_KERNEL_DIR", str(tmp_path / "file" / "code"))
    assert [compiled_afresh(), compiled_afresh()] == [True, True]
