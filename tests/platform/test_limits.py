"""ordlu under a limit on memory."""

import re
import resource

import pytest
from programs import BUILD, SOURCE, openblas, probe, start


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


@pytest.mark.parametrize(
    "stack", [{"OMP_STACKSIZE": "1G"}, {"OMP_STACKSIZE": " 1024 m"}, {"GOMP_STACKSIZE": 1048576}]
)
def test_stacks_count_against_the_limit(stack):
    settings = {"OMP_NUM_THREADS": 4, **stack, **openblas("serial")}
    assert probe(500, 1, 96, limit=(resource.RLIMIT_AS, 2_000_000), **settings)[1] == 1


def test_callers_do_not_count_on_the_same_room():
    settings = {"OMP_NUM_THREADS": 4, "OMP_STACKSIZE": "1G", **openblas("serial")}
    assert probe(500, 4, 96, limit=(resource.RLIMIT_AS, 3_000_000), **settings)[1] >= 4


HEADER = (SOURCE / "include/ordlu.h").read_text()
ENTRY_POINTS = re.findall(r"ORDLU_API \w+ ordlu_z(\w+)\(", HEADER)


@pytest.mark.parametrize("name", [*ENTRY_POINTS, "factor_exactly", "factor_two_sided"])
def test_every_entry_point_keeps_to_the_threads_that_fit(name):
    """The program knows every name in the header, and prints a hash of all that the call wrote."""
    settings = {"program": BUILD / "bin/entry_points", "ORDLU_KERNELS": "", **openblas("serial")}
    alone = probe(name, OMP_NUM_THREADS=1, **settings)
    limit = (resource.RLIMIT_AS, 2_000_000)
    assert probe(name, OMP_NUM_THREADS=4, OMP_STACKSIZE="1G", limit=limit, **settings) == alone
