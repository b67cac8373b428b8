"""Runs the benchmark and prints its tables. With --publish, regenerates docs/performance.md."""

import argparse
import re
import sys
import time
from pathlib import Path

import builds
import page
import plot
import tables
from results import Run, list_cases, run_cases

CLANG_SECTION, CLANG_CASES = "clang", "floors"
QUICK_SECTIONS = ["floors", "shapes", "types", "rank"]
QUICK_FILTER = r"^(?!.*dgetc2/general/n:2000)"
SECTIONS_WITH_MODULES = {"exact", "peers"}


def parse_arguments() -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="Other options, written as --name=value, go to ordlu_bench.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("sections", nargs="*", help=f"as in docs/performance.md, or all (default {QUICK_SECTIONS})")
    add("--build", type=Path, required=True, help="a build folder with -DORDLU_BENCH=ON")
    add("--filter", type=re.compile, help="run only the cases whose names match this expression")
    add("--install-peers", action="store_true", help="install MKL and a current OpenBLAS from PyPI")
    add("--publish", action="store_true", help="write the sections (default: all) into the page")
    add("--page", type=Path, default=builds.SOURCE / "docs/performance.md", help="for --publish")
    arguments, options = parser.parse_known_args()
    if arguments.publish and arguments.filter:
        parser.error("--publish writes whole sections, so it takes no --filter")
    if not (arguments.sections or arguments.publish or arguments.filter):
        arguments.sections, arguments.filter = QUICK_SECTIONS, re.compile(QUICK_FILTER)
    return arguments, options


def cases_by_section(build: Path) -> dict[str, list[str]]:
    sections: dict[str, list[str]] = {}
    for name in list_cases(build):
        sections.setdefault(name.partition("/")[0], []).append(name)
    floors = sections[CLANG_CASES]
    return {CLANG_CASES: floors, CLANG_SECTION: floors} | sections


def choose(sections: dict[str, list[str]], arguments: argparse.Namespace) -> dict[str, list[str]]:
    wanted = arguments.sections
    if wanted == ["all"] or (not wanted and arguments.publish):
        wanted = list(sections)
    chosen = {}
    for section in wanted or [name for name in sections if name != CLANG_SECTION]:
        if section not in sections:
            sys.exit(f"no section '{section}'; there are: {' '.join(sections)}")
        if names := list(filter(re.compile(arguments.filter or "").search, sections[section])):
            chosen[section] = names
    if not chosen:
        sys.exit("no case matches the filter")
    return chosen


def publish(path: Path, section: str, run: Run, sections: list[str]) -> None:
    if run.context["OpenBLAS threading"] != "OpenMP":
        sys.exit("the page compares with OpenBLAS's OpenMP build: put it on LD_LIBRARY_PATH")
    text = tables.section_table(section, run)
    if section == "sweep":
        picture = path.with_suffix(".svg")
        plot.draw(run, picture)
        text = f"![GFLOP/s against n, on one thread and on two]({picture.name})\n\n{text}"
    page.write_block(path, section, text)
    if section != CLANG_SECTION:
        page.write_block(path, "machine", tables.machine_table(run))
    published = {name: text for name in sections if (text := page.read_block(path, name))}
    page.write_block(path, "summary", tables.summary_table(published))


def main() -> None:
    arguments, options = parse_arguments()
    build = arguments.build
    builds.build(build, "ordlu_bench")
    sections = cases_by_section(build)
    chosen = choose(sections, arguments)
    # Nothing is built or installed once the timing has begun.
    if arguments.install_peers:
        builds.install_pypi_peers(build)
    if SECTIONS_WITH_MODULES & chosen.keys():
        builds.build(build, "ordlu_bench_peers")
    clang_build = builds.build_with_clang(build) if CLANG_SECTION in chosen else build

    failed = []
    for index, (section, names) in enumerate(chosen.items()):
        print(f"running {section}: {len(names)} cases", file=sys.stderr)
        start = time.monotonic()
        run = run_cases(clang_build if section == CLANG_SECTION else build, names, options)
        if index == 0:
            print(f"\n{tables.machine_table(run)}")
        seconds = time.monotonic() - start
        print(
            f"\n## {section} ({seconds:.0f} s)\n\n{tables.section_table(section, run)}\n",
            flush=True,
        )
        if any(result.failed for result in run.results):
            failed.append(section)
        elif arguments.publish:
            publish(arguments.page, section, run, list(sections))
    if failed:
        sys.exit(f"cases failed in: {' '.join(failed)}. Such sections are never published")


if __name__ == "__main__":
    main()
