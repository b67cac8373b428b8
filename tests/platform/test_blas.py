"""ordlu on each kind of BLAS, under the settings that clusters have."""

import os
import subprocess
from pathlib import Path

import pytest
from programs import BUILD, SOURCE, SYSTEM, installed, openblas, probe

BUILDS = ["serial", "pthread", "openmp"]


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
@pytest.mark.parametrize("width", ["LP64", "ILP64"])
def test_mkl(layer, width):
    settings = {"MKL_NUM_THREADS": 4, "MKL_DYNAMIC": "FALSE", "OMP_MAX_ACTIVE_LEVELS": 2}
    layers = {"MKL_THREADING_LAYER": layer, "MKL_INTERFACE_LAYER": width}
    assert_stays_serial(settings, LD_PRELOAD=os.environ["MKL_LIBRARY"], **layers)


def test_the_program_brings_a_blas_with_wider_integers():
    wide = installed(SYSTEM / "openblas64-openmp/libopenblas64.so.0")
    assert_stays_serial({"OPENBLAS_NUM_THREADS": 2}, LD_PRELOAD=wide)


def test_the_program_brings_a_blas_with_narrower_integers(tmp_path):
    config = (BUILD / "include/ordlu_config.h").read_text()
    (tmp_path / "ordlu_config.h").write_text(config.replace("32", "64"))
    sources = [SOURCE / "tests/platform/huge_strides.c", SOURCE / "src/platform/blas.c"]
    headers = [f"-I{folder}" for folder in (tmp_path, SOURCE / "include", SOURCE / "src")]
    libraries = [BUILD / "lib/libordlu.a", "-lopenblas", "-fopenmp", "-lm", "-ldl"]
    command = [os.environ["CC"], "-DORDLU_SCALAR_S", *headers, *sources, *libraries]
    subprocess.run([*command, "-o", tmp_path / "main"], check=True)
    subprocess.run([tmp_path / "main"], check=True)


def through_flexiblas(back_end):
    stand_in = BUILD / "lib/libflexiblas_stand_in.so"
    return {"LD_PRELOAD": stand_in, "BACK_END": installed(SYSTEM / back_end), **openblas("serial")}


@pytest.mark.parametrize(
    "back_end", ["openblas-openmp/libopenblas.so.0", "openblas-pthread/libopenblas.so.0"]
)
def test_flexiblas_is_never_set_under_another_threads_call(back_end):
    settings = {"OMP_NUM_THREADS": 2, **through_flexiblas(back_end)}
    assert probe(program=BUILD / "bin/beside", **settings) == ("0", 0, 0)


@pytest.mark.parametrize("build", ["pthread", "openmp"])
def test_openblas_serves_another_thread_meanwhile(build):
    assert probe(program=BUILD / "bin/beside", OMP_NUM_THREADS=2, **openblas(build)) == ("0", 0)


@pytest.mark.parametrize("build", ["pthread", "openmp"])
def test_the_back_end_of_flexiblas_stays_serial(build):
    settings = {"BLIS_NUM_THREADS": 4, **through_flexiblas(f"blis-{build}/libblis.so.4")}
    assert probe(600, 1, 192, OMP_NUM_THREADS=1, **settings)[1:] == (0, 0)


def on_mock(kind, order, callers, threads, **settings):
    """The most callers inside it, the most threads of a call, and the setting that is left."""
    mock = BUILD / f"lib/libmock_{kind}.so"
    return probe(order, callers, 32, LD_PRELOAD=mock, OMP_NUM_THREADS=threads, **settings)[2:]


def test_an_unknown_blas_has_one_caller_unless_more_are_promised():
    assert on_mock("unknown", 200, 2, 4)[0] == 1
    assert on_mock("unknown", 200, 2, 4, ORDLU_BLAS_CALLERS=3)[0] in (2, 3)


def test_flexiblas_has_as_many_callers_as_it_had_threads():
    assert on_mock("flexiblas", 200, 2, 8) in ((2, 3, 3), (3, 3, 3))


@pytest.mark.parametrize("callers", [1, 4])
def test_blis_with_a_count_for_each_thread(callers):
    assert on_mock("blis", 200, callers, 3)[1:] == (1, 3)


def test_blis_that_shares_its_count_without_saying_so_gets_it_back():
    assert on_mock("early_aocl", 200, 4, 3)[2] == 3


@pytest.mark.parametrize(("core", "calls"), [("Haswell", 1), ("Prescott", 0), ("Katmai", 0)])
def test_old_kernels_of_openblas_are_passed_over(core, calls):
    if "avx2" not in Path("/proc/cpuinfo").read_text():
        pytest.skip("ordlu has no better kernels here")
    settings = {"MOCK_CONFIG": f"OpenBLAS 0.3.30 {core} MAX_THREADS=64", "ORDLU_KERNELS": "avx2"}
    mock = BUILD / "lib/libmock_openblas.so"
    assert probe(900, 1, LD_PRELOAD=mock, OMP_NUM_THREADS=1, **settings)[2] == calls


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
