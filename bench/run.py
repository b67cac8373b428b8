"""Runs the benchmark and prints its rows. With --publish, regenerates docs/performance.*."""

import argparse
import platform
import re
import sys
import time
from pathlib import Path

import builds
import page
import results
import rows
import tables

PAGE = builds.SOURCE / "docs/performance.md"
PYTHON = "python"
QUICK_SECTIONS = ["floors", "small", "shapes", "types"]
SECTIONS_WITH_MODULES = {"exact", "peers"}
BUILDERS = {
    "clang": builds.build_with_clang,
    "on_mkl": builds.build_on_mkl,
    PYTHON: builds.install_python_package,
}
SETTINGS = {
    "avx2": {
        "ORDLU_KERNELS": "avx2",
        "MKL_ENABLE_INSTRUCTIONS": "AVX2",
        "OPENBLAS_CORETYPE": "Haswell",
    },
    "on_mkl": {"MKL_THREADING_LAYER": "GNU"},
    "emulation": {"OMP_WAIT_POLICY": "passive"},
}


def parse_arguments() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="Other options, written as --name=value, go to ordlu_bench.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("sections", nargs="*", help=f"as in the CSV file, or all (default {QUICK_SECTIONS})")
    add("--build", type=Path, required=True, help="a build folder with -DORDLU_BENCH=ON")
    add("--filter", type=re.compile, help="run only the cases whose names match this expression")
    add("--floors", action="store_true", help="run only the cases that have a target")
    add("--without", nargs="+", default=[], metavar="SECTION", help="leave out these sections")
    add("--release", type=Path, help="an earlier libordlu.so to compare with; it is remembered")
    add("--prepare", action="store_true", help="build and install what is needed; time nothing")
    add("--install-peers", action="store_true", help="install MKL and a current OpenBLAS from PyPI")
    add("--publish", action="store_true", help="merge what is measured into the manual")
    add("--redraw", action="store_true", help="only regenerate the manual from the CSV file")
    add("--page", type=Path, default=PAGE, help="another page, with its CSV file beside it")
    arguments, options = parser.parse_known_args()
    capped = any(option.startswith("--largest") for option in options)
    if arguments.publish and capped and arguments.page.resolve() == PAGE:
        parser.error("capped cases do not belong in the manual: give another --page")
    if not arguments.sections:
        wide = ("publish", "prepare", "filter", "floors", "without")
        everything = any(getattr(arguments, name) for name in wide)
        arguments.sections = ["all"] if everything else QUICK_SECTIONS
    # The manual compares with MKL, which exists only for this processor family.
    if platform.machine() == "x86_64":
        arguments.install_peers |= arguments.publish or arguments.prepare
    return arguments, options


def section_of(name: str) -> str:
    return name.partition("/")[0]


def choose(catalogue: list[str], arguments: argparse.Namespace) -> dict[str, list[str]]:
    """The names of the cases to run, by section."""
    sections = list(dict.fromkeys(map(section_of, catalogue)))
    wanted = sections if arguments.sections == ["all"] else arguments.sections
    for section in [*wanted, *arguments.without]:
        if section not in sections:
            sys.exit(f"no section '{section}'; there are: {' '.join(sections)}")
    if arguments.floors:
        catalogue = results.list_cases(arguments.build, "--with_target=1")
    matches = list(filter(re.compile(arguments.filter or "").search, catalogue))
    chosen = {
        section: names
        for section in wanted
        if section not in arguments.without
        and (names := [name for name in matches if section_of(name) == section])
    }
    if not chosen:
        sys.exit("no case matches")
    return chosen


def blas_settings(machine: dict[str, str]) -> dict[str, str]:
    """Where OpenBLAS does not know the processor, this names its best kernels for both sides."""
    name, _, value = machine.get("slow BLAS; set", "").partition("=")
    return {name: value} if name else {}


def measure(arguments: argparse.Namespace, options: list[str]) -> None:
    build = arguments.build
    builds.build(build, "ordlu_bench")
    catalogue = [*results.list_cases(build), PYTHON]
    chosen = choose(catalogue, arguments)
    machine = results.machine(build)
    if machine["ordlu kernels"] != "avx512" and arguments.sections == ["all"]:
        chosen.pop("avx2", None)  # it would repeat other sections
    if arguments.publish and machine.get("OpenBLAS threading") != "OpenMP":
        sys.exit("the page compares with OpenBLAS's OpenMP build: put it on LD_LIBRARY_PATH")
    # Nothing is built or installed once the timing has begun.
    if arguments.install_peers:
        builds.install_pypi_peers(build)
    if arguments.release:
        builds.use_release(build, arguments.release)
    if SECTIONS_WITH_MODULES & chosen.keys():
        builds.build(build, "ordlu_bench_peers")
    places = {name: BUILDERS[name](build) if name in BUILDERS else build for name in chosen}
    if arguments.prepare:
        return

    missed, failures = [], []
    for section, names in chosen.items():
        print(f"running {section}", file=sys.stderr)
        start = time.monotonic()
        if section == PYTHON:
            run = results.run_python(places[section], options, machine["processor"])
        else:
            settings = blas_settings(machine) | SETTINGS.get(section, {})
            run = results.run_cases(places[section], names, options, settings)
        print(f"\n## {section} ({time.monotonic() - start:.0f} s)\n\n{tables.in_full(run.rows)}\n")
        print(*{row.build for row in run.rows}, *run.skipped, *run.failures, sep="\n", flush=True)
        missed += [row for row in run.rows if row.missed]
        failures += run.failures
        if arguments.publish and run.rows:
            rows.merge(arguments.page.with_suffix(".csv"), run.rows, catalogue)
    if arguments.publish:
        page.redraw(arguments.page)
    print(f"\n## Missed targets\n\n{tables.in_full(missed) if missed else 'None.'}")
    if failures:
        sys.exit("\n".join(["These failed, and were not published:", *failures]))


def main() -> None:
    arguments, options = parse_arguments()
    if arguments.redraw:
        page.redraw(arguments.page)
    else:
        measure(arguments, options)


if __name__ == "__main__":
    main()
