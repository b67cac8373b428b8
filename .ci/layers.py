"""Check that includes name their folder, point down the layers and form no circle."""

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# Lowest first. Each may include those before it.
LAYERS = [
    "base",
    "kernels",
    "kernels/batch",
    "kernels/band",
    "kernels/band_solve",
    "kernels/solve",
    "platform",
    "arithmetic",
    "zero",
    "engine",
    "exact",
    "factors",
    "band",
    "band_solve",
    "solve",
    "minors",
    "stored",
    "entry",
    "linsolve",
    "batch",
    "markov",
    "mpi",
]
# These see the public header, and of the rest only what is listed.
FRONT_ENDS = {
    "typed": [],
    "cli/io": [],
    "cli": ["cli/io"],
    "lapack": ["typed"],
    "python": ["typed"],
}
MAY_INCLUDE = {layer: LAYERS[:place] for place, layer in enumerate(LAYERS)} | FRONT_ENDS
TEAM_STARTER = "platform/threads.c"
PUBLIC = {path.name for path in Path("include").iterdir()} | {"ordlu_config.h"}


def name_of(path: Path) -> str:
    return path.as_posix().removeprefix("src/")


def folder_of(name: str) -> str:
    return name.rpartition("/")[0]


def module_of(name: str) -> str:
    """A source and its header are one module."""
    return name.rpartition(".")[0]


def faults(includes: dict[str, list[str]]) -> list[str]:
    found = []
    for name, headers in includes.items():
        folder = folder_of(name)
        if folder not in MAY_INCLUDE:
            found.append(f"{name} is in no layer")
            continue
        for header in headers:
            if header not in includes:
                found.append(f"{name} includes {header} without naming its folder")
            elif folder_of(header) not in [folder, *MAY_INCLUDE[folder]]:
                found.append(f"{name} includes {header}, which {folder}/ may not see")

    modules: TopologicalSorter[str] = TopologicalSorter()
    for name, headers in includes.items():
        modules.add(module_of(name), *({*map(module_of, headers)} - {module_of(name)}))
    try:
        modules.prepare()
    except CycleError as error:
        found.append(f"these include each other: {' '.join(error.args[1])}")
    return found


def main() -> int:
    sources = [path for top in ("src", "kernels") for path in Path(top).rglob("*.[ch]")]
    quoted = re.compile(r'^#include "(.+)"', re.MULTILINE)
    includes = {
        name_of(path): [name for name in quoted.findall(path.read_text()) if name not in PUBLIC]
        for path in sorted(sources)
    }
    found = faults(includes)
    found += [
        f"{path} starts threads of its own, without the check for room in {TEAM_STARTER}"
        for path in sources
        if re.search(r"omp parallel|pthread_create", path.read_text())
        and name_of(path) != TEAM_STARTER
        and folder_of(name_of(path)) in LAYERS
    ]
    print(*found, sep="\n")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
