"""ordlu on each kind of BLAS, under the settings and limits that clusters have."""

import os
import resource
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ["ORDLU_BUILD"])
SYSTEM = Path(os.environ["SYSTEM_LIBRARIES"])
PROBE = BUILD / "bin/probe"
BUILDS = ["serial", "pthread", "openmp"]
# The portable kernels leave every update to the BLAS.
CLEAN = {"OMP_WAIT_POLICY": "passive", "ORDLU_KERNELS": "portable"}


def installed(path):
    if not path.exists():
        pytest.skip(f"{path} is not installed")
    return path


def openblas(build):
    return {"LD_LIBRARY_PATH": installed(SYSTEM / f"openblas-{build}/libopenblas.so.0").parent}


def start(*arguments, program=PROBE, limit=None, **environment):
    def set_limit():
        resource.setrlimit(limit[0], (limit[1] * 1024,) * 2)

    return subprocess.run(
        [program, *map(str, arguments)],
        env={name: str(value) for name, value in (CLEAN | environment).items()},
        preexec_fn=set_limit if limit else None,
        capture_output=True,
        text=True,
        timeout=60,
    )


def probe(*arguments, **settings):
    """The hash of the factors, the threads started, and what a mock reports."""
    done = start(*arguments, **settings)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    bits, *numbers = done.stdout.split()
    return bits, *map(int, numbers)


def assert_stays_serial(settings, **common):
    """Whatever the BLAS is set to, only ordlu starts threads, and the bits are the same."""
    bits, started = probe(600, 1, 192, OMP_NUM_THREADS=1, **common)
    assert started == 0
    assert probe(600, 1, 192, OMP_NUM_THREADS=1, **common, **settings) == (bits, 0)
    assert probe(600, 1, 192, OMP_NUM_THREADS=4, **common, **settings) == (bits, 3)
    assert probe(600, 3, 192, OMP_NUM_THREADS=2, **common, **settings) == (bits, 5)


@pytest.mark.parametrize("build", BUILDS)
def test_shared_openblas(build):
    assert_stays_serial({"OPENBLAS_NUM_THREADS": 2}, **openblas(build))


@pytest.mark.parametrize("build", BUILDS)
def test_static_openblas(build, tmp_path):
    archives = [BUILD / "lib/libordlu.a", installed(SYSTEM / f"openblas-{build}/libopenblas.a")]
    program = tmp_path / "probe"
    link = [os.environ["CC"], os.environ["PROBE_OBJECT"], *archives, "-fopenmp", "-lm", "-ldl"]
    subprocess.run([*link, "-o", program], check=True)
    assert_stays_serial({"OPENBLAS_NUM_THREADS": 2}, program=program)
    # These kernels use the buffer even for small tiles, where two callers most often collide.
    has_avx2 = "avx2" in Path("/proc/cpuinfo").read_text()
    kernels = {"OPENBLAS_CORETYPE": "Haswell"} if has_avx2 else {}
    probe(400, 8, 16, program=program, OMP_NUM_THREADS=2, **kernels)


@pytest.mark.parametrize("build", BUILDS)
@pytest.mark.parametrize("setting", ["BLIS_NUM_THREADS", "BLIS_JC_NT"])
def test_blis(build, setting):
    assert_stays_serial({setting: 4}, LD_PRELOAD=installed(SYSTEM / f"blis-{build}/libblis.so.4"))


@pytest.mark.skipif("MKL_LIBRARY" not in os.environ, reason="./dev test-mkl runs this")
@pytest.mark.parametrize("layer", ["GNU", "INTEL", "SEQUENTIAL"])
def test_mkl(layer):
    settings = {"MKL_NUM_THREADS": 4, "MKL_DYNAMIC": "FALSE", "OMP_MAX_ACTIVE_LEVELS": 2}
    assert_stays_serial(settings, LD_PRELOAD=os.environ["MKL_LIBRARY"], MKL_THREADING_LAYER=layer)


def on_mock(kind, order, callers, threads, **settings):
    """The most callers inside it, the most threads of a call, and the setting that is left."""
    mock = BUILD / f"lib/libmock_{kind}.so"
    return probe(order, callers, 32, LD_PRELOAD=mock, OMP_NUM_THREADS=threads, **settings)[2:]


def test_an_unknown_blas_has_one_caller_unless_more_are_promised():
    assert on_mock("unknown", 200, 2, 4)[0] == 1
    assert on_mock("unknown", 200, 2, 4, ORDLU_BLAS_CALLERS=3)[0] in (2, 3)


def test_flexiblas_has_as_many_callers_as_it_had_threads():
    assert on_mock("flexiblas", 200, 2, 8) in ((2, 1, 3), (3, 1, 3))


def test_all_calls_together_stay_within_the_buffers_of_openblas():
    callers, *threads = on_mock("openblas", 400, 4, 40)
    assert 4 < callers <= 28
    assert threads == [1, 3]


@pytest.mark.parametrize("build", ["pthread", "openmp"])
def test_more_threads_than_openblas_was_built_for(build):
    bits, started = probe(600, 1, 32, OMP_NUM_THREADS=256, **openblas(build))
    assert 24 <= started < 255
    assert bits == probe(600, 1, 32, OMP_NUM_THREADS=1, **openblas(build))[0]


@pytest.mark.parametrize(
    "setting", [{}, {"OMP_DYNAMIC": "true"}, {"OMP_THREAD_LIMIT": 1}, {"OMP_MAX_ACTIVE_LEVELS": 0}]
)
def test_a_list_of_thread_counts(setting):
    assert probe(600, 1, 192, OMP_NUM_THREADS="2,2", **setting, **openblas("openmp"))[1] <= 1


@pytest.mark.parametrize(("kind", "flag"), [(resource.RLIMIT_AS, "v"), (resource.RLIMIT_DATA, "d")])
@pytest.mark.parametrize("callers", [1, 3])
def test_a_limit_on_memory_costs_threads_or_is_named(kind, flag, callers):
    # Without a pool, which OpenBLAS would size by the cores, and map before main.
    settings = {"OMP_NUM_THREADS": 8, "OPENBLAS_NUM_THREADS": 1, **openblas("pthread")}
    bits, all_threads = probe(500, callers, 96, **settings)
    refusal = start(500, callers, 96, limit=(kind, 120_000), **settings)
    assert refusal.returncode == 2
    assert f"ulimit -{flag} 120000" in refusal.stdout
    for kilobytes in (400_000, 600_000, 1_000_000):
        limited, started = probe(500, callers, 96, limit=(kind, kilobytes), **settings)
        assert limited == bits
        assert started < all_threads
    assert probe(500, callers, 96, limit=(kind, 16_000_000), **settings) == (bits, all_threads)


def test_stacks_count_against_the_limit():
    settings = {"OMP_NUM_THREADS": 4, "OMP_STACKSIZE": "1G", **openblas("serial")}
    assert probe(500, 1, 96, limit=(resource.RLIMIT_AS, 2_000_000), **settings)[1] == 1
