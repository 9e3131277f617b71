import shutil
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import pytest

import solver
from solver.jit import cache


@pytest.fixture
def package(tmp_path, monkeypatch):
    copy = shutil.copytree(Path(solver.__file__).parent, tmp_path / "solver")
    monkeypatch.setattr(cache, "_PACKAGE", copy)
    monkeypatch.setattr(cache, "folder", cache.folder.__wrapped__)
    monkeypatch.setenv("VOLTPLAN_CACHE_DIR", str(tmp_path / "cache"))
    return copy


@pytest.mark.parametrize(
    ("name", "recompiles"), [("deliveries/labels.py", True), ("deliveries/state.py", True), ("cli/summary.py", False)]
)
def test_only_an_edit_to_compiled_code_gives_a_new_folder(package, name, recompiles):
    before = cache.folder()
    with (package / name).open("a") as source:
        source.write("# edited\n")
    assert (cache.folder() != before) == recompiles


def test_kernels_with_bounds_checks_have_a_folder_of_their_own(package, monkeypatch):
    monkeypatch.delenv("NUMBA_BOUNDSCHECK", raising=False)
    before = cache.folder()
    monkeypatch.setenv("NUMBA_BOUNDSCHECK", "1")
    assert cache.folder() != before


def test_a_cache_that_cannot_be_written_gives_way_to_a_private_one(package, monkeypatch):
    monkeypatch.setenv("VOLTPLAN_CACHE_DIR", str(package / "problem.py" / "cache"))
    assert cache.folder().stat().st_mode & 0o777 == 0o700


def test_the_folder_counts_as_filled_only_once_compiling_has_succeeded(package):
    with pytest.raises(KeyboardInterrupt), cache.filling("rides"):
        raise KeyboardInterrupt
    assert not cache.is_filled("rides")
    with cache.filling("rides"):
        pass
    assert cache.is_filled("rides")
    assert not cache.is_filled("deliveries")


def test_waiting_for_one_part_ends_with_it_and_not_with_the_next(package):
    def load():
        with cache.filling("deliveries"):
            return "loaded"

    with ThreadPoolExecutor(1) as pool, cache.filling("rides"):
        waiting = pool.submit(load)
        assert not wait([waiting], 0.5).done
        (cache.folder() / "deliveries-complete").touch()
        assert waiting.result(60) == "loaded"
