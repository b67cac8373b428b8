"""Life beside Python's threads, child processes and the OpenBLAS of NumPy and of SciPy."""

import ctypes
import json
import os
import threading
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
import pytest
from matrices import assert_close, dominant

import ordlu

TWO_THREADS = os.environ | {"OMP_NUM_THREADS": "2"}


def test_gil_is_released():
    """Another thread sees the last entry between its first and its final value."""
    original = dominant(600, 600)
    a, seen = original.copy(), threading.Event()
    finished = ordlu.lu_factor(original)[0]

    def keep_factoring():
        for _ in range(500):
            a[:] = original
            ordlu.lu_factor(a, overwrite_a=True)
            if seen.is_set():
                return

    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(keep_factoring)
        while not wait([work], timeout=1e-4).done:
            if a[-1, -1] not in (original[-1, -1], finished[-1, -1]):
                seen.set()
        work.result()
    assert seen.is_set()


def test_many_threads_share_a_result_and_get_the_same_factors():
    a = dominant(300, 300)
    shared = ordlu.factor(a)

    def work(column):
        return ordlu.lu(a)[1], shared.solve(a[:, column]), a @ a[:, column]

    with ThreadPoolExecutor(4) as pool:
        for column, (upper, x, _) in enumerate(pool.map(work, range(8))):
            assert np.array_equal(upper, shared.U)
            assert_close(x, np.eye(300)[column])


def test_no_symbols_leak():
    process, extension = ctypes.CDLL(None), ctypes.CDLL(ordlu._native.__file__)
    assert hasattr(extension, "scipy_dgemm_")
    assert not hasattr(process, "scipy_dgemm_")
    assert not hasattr(extension, "ordlu_dfactor")


POOLS = """
import json, os
{imports}
import numpy, threadpoolctl
{work}
pools = threadpoolctl.threadpool_info()
blas = {{pool["filepath"]: pool["num_threads"] for pool in pools if pool["user_api"] == "blas"}}
print(json.dumps([blas, os.environ.get("OPENBLAS_NUM_THREADS")]))
"""


@pytest.mark.parametrize(
    ("imports", "setting"),
    [("ordlu, scipy.linalg", {}), ("scipy.linalg, ordlu", {"OPENBLAS_NUM_THREADS": "2"})],
)
def test_adds_no_blas_threads_and_leaves_the_others(run_python, imports, setting):
    def pools(imports, work):
        program = POOLS.format(imports=f"import {imports}", work=work)
        return json.loads(run_python(program, TWO_THREADS | setting))

    assert pools(imports, "ordlu.lu(numpy.eye(600) + 1)") == pools("scipy.linalg", "")


RAISED_LIMIT = """
import os, numpy, threadpoolctl
{imports}
with threadpoolctl.threadpool_limits(6):
    print(len(os.listdir("/proc/self/task")))
"""


def test_no_pool_starts_at_import_or_under_a_raised_limit(run_python):
    with_ordlu, without = (RAISED_LIMIT.format(imports=line) for line in ("import ordlu", ""))
    assert run_python(with_ordlu, TWO_THREADS) == run_python(without, TWO_THREADS)


MANY_THREADS = """
import os, numpy, ordlu
before = len(os.listdir("/proc/self/task"))
ordlu.lu_factor(numpy.random.default_rng(1).random((1500, 1500)) + 1500 * numpy.eye(1500))
print(1 + len(os.listdir("/proc/self/task")) - before)
"""


def test_no_more_threads_than_the_private_blas_can_serve(run_python):
    assert 2 < int(run_python(MANY_THREADS, os.environ | {"OMP_NUM_THREADS": "256"})) <= 64


LATE_IMPORT = """
import ctypes, os, signal
import numpy as np
{parent}
if os.fork() == 0:
    signal.alarm(60)
    import ordlu
    before = len(os.listdir("/proc/self/task"))
    assert abs(ordlu.lu(np.eye(800) + 1)[1][-1, -1] - 801 / 800) < 1e-12
    print(len(os.listdir("/proc/self/task")) > before, flush=True)
    os._exit(0)
assert os.wait()[1] == 0
"""
PARALLEL_REGION = 'ctypes.CDLL("libgomp.so.1").GOMP_parallel(ctypes.CDLL(None).getpid, None, 2, 0)'


@pytest.mark.parametrize(("parent", "has_threads"), [(PARALLEL_REGION, False), ("", True)])
def test_first_import_in_a_forked_child(run_python, parent, has_threads):
    assert run_python(LATE_IMPORT.format(parent=parent), TWO_THREADS) == f"{has_threads}\n"


PROCESSES = """
import multiprocessing, os
import numpy as np
import ordlu

def last_pivot(n):
    return ordlu.lu(np.eye(n) + 1)[1][-1, -1]

if __name__ == "__main__":
    threads = len(os.listdir("/proc/self/task"))
    expected = last_pivot(800)
    assert abs(expected - 801 / 800) < 1e-12
    assert len(os.listdir("/proc/self/task")) > threads, "the call must have started threads"
    with multiprocessing.get_context({method!r}).Pool(2) as pool:
        assert pool.map_async(last_pivot, [800] * 2).get(60) == [expected] * 2
        try:
            pool.apply_async(ordlu.lu, [[[0, 1], [1, 0]]]).get(60)
        except ordlu.NoLUError as error:
            print(error.witness.k)
    assert last_pivot(800) == expected
"""


@pytest.mark.parametrize("method", ["fork", "forkserver", "spawn"])
def test_process_pool_after_a_threaded_call(run_python, method):
    assert run_python(PROCESSES.format(method=method), TWO_THREADS) == "1\n"
