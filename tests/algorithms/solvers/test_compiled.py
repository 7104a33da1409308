"""What compilation promises: one signature a kernel, no GIL, and no need to write anywhere."""

import multiprocessing
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from distributed import Client
from numba.core import caching, config
from numba.core.dispatcher import Dispatcher

from algorithms import fit
from algorithms.result import KINDS
from algorithms.solvers.compiling import kernel
from tests.oracles import STYLES, random_signal

X = np.arange(500)
SIGNALS = [np.random.default_rng(seed).standard_normal(500).cumsum() for seed in range(6)]
FIT = partial(fit, X, delta=1.0)


def tripled(value):
    return 3 * value


def test_kernels_release_the_gil_and_compile_once():
    for style in STYLES:
        x, y, w = random_signal(0, 30, style)
        for kind in KINDS:
            for question in ({}, {"delta": 9}, {"delta": np.float32(9.5)}, {"segments": 3}):
                fit(x, y, weights=w, kind=kind, **question)
                fit(x[::2], y[::2].astype(np.float32), kind=kind, **question)
    kernels = {
        each
        for name, module in list(sys.modules.items())
        if name.startswith("algorithms.solvers")
        for each in vars(module).values()
        if isinstance(each, Dispatcher)
    }
    assert len(kernels) > 5
    assert [each for each in kernels if not each.targetoptions["nogil"]] == []
    assert [each for each in kernels if len(each.signatures) > 1] == []


def test_a_kernel_runs_with_nowhere_to_cache(monkeypatch):
    def refuse(self):
        raise PermissionError

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    double = kernel(lambda value: 2 * value)
    assert double(21) == 42 and double.stats.cache_path is None


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", ["empty", "cut short", "a folder"])
def test_a_damaged_cache_is_compiled_again(damage, suffix, tmp_path, monkeypatch):
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path))
    assert kernel(tripled)(1) == 3
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[: 40 * (damage == "cut short")])
    if damage == "a folder":  # which even root can neither read nor replace
        file.unlink()
        file.mkdir()
    again, once_more = kernel(tripled), kernel(tripled)
    assert again(2) == once_more(2) == 6
    assert bool(once_more.stats.cache_hits) == (damage != "a folder")


@pytest.mark.parametrize(
    "pool",
    [
        ThreadPoolExecutor,
        partial(ProcessPoolExecutor, mp_context=multiprocessing.get_context("spawn")),
    ],
    ids=["threads", "processes"],
)
def test_signals_spread_over_a_pool(pool):
    expected = [FIT(y) for y in SIGNALS]
    with pool(2) as workers:
        assert list(workers.map(FIT, SIGNALS)) == expected


def test_signals_spread_over_a_dask_cluster():
    expected = [FIT(y) for y in SIGNALS]
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with Client(n_workers=2, threads_per_worker=1, **options) as client:
        assert client.gather(client.map(FIT, SIGNALS)) == expected


def test_the_library_imports_nothing_of_the_dashboard():
    code = "import sys, algorithms; print({'panel', 'bokeh', 'explorer'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
