"""What was measured for one case, and the CSV file that holds all such rows."""

import csv
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any, TextIO

# These peers do another job than ordlu's call: they are measures, not rivals.
YARDSTICKS = ("dgemm", "memory", "emulation", "release", "one_thread", "no_", "ordlu_")
# These sections differ from the default build or environment.
SETUPS = ("clang", "avx2", "on_mkl")


@dataclass
class Row:
    section: str
    call: str
    peer: str
    family: str
    n: int
    shape: str  # the other fields of the case's name, such as "m:200/layout:row"
    threads: int
    ratio: float  # the peer's time over ordlu's
    target: float = 0
    ratio_q1: float = 0
    ratio_q3: float = 0
    pairs: int = 0
    seconds: float = 0
    peer_seconds: float = 0
    gflops: float = 0
    peer_variant: str = ""  # the fastest of the ways to call it
    peer_version: str = ""
    date: str = ""
    processor: str = ""
    build: str = ""

    @property
    def problem(self) -> str:
        """What the rows of rival peers have in common."""
        setup = self.section if self.section in SETUPS else ""
        parts = [
            setup,
            self.call,
            self.family,
            f"n:{self.n}",
            self.shape,
            f"threads:{self.threads}",
        ]
        return "/".join(filter(None, parts))

    @property
    def case(self) -> str:
        """Its name in ordlu_bench."""
        start = [self.section, self.call, self.peer, self.family, f"n:{self.n}", self.shape]
        return "/".join([*filter(None, start), f"threads:{self.threads}"])

    @property
    def is_rival(self) -> bool:
        return not self.peer.startswith(YARDSTICKS)

    @property
    def missed(self) -> bool:
        return not self.ratio >= self.target


def parse(source: TextIO) -> list[Row]:
    types: dict[str, Any] = {field.name: field.type for field in fields(Row)}
    return [
        Row(
            **{name: types[name](text) for name, text in line.items() if text or types[name] is str}
        )
        for line in csv.DictReader(source)
    ]


def dump(rows: list[Row], output: TextIO) -> None:
    """A figure that does not apply is left empty."""
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(field.name for field in fields(Row))
    for row in rows:
        values = (value or "" for value in asdict(row).values())
        writer.writerow(f"{value:.4g}" if isinstance(value, float) else value for value in values)


def read(path: Path) -> list[Row]:
    if not path.exists():
        return []
    with path.open(newline="") as source:
        return parse(source)


def merge(path: Path, new: list[Row], catalogue: list[str]) -> None:
    """Replaces the rows of the same cases, and keeps the catalogue's order.

    A name in the catalogue is a case, or a section that is measured whole. Rows that it does not
    name go, and so do those of another processor, which no table should mix with the new ones.
    """
    places = {name: place for place, name in enumerate(catalogue)}

    def name(row: Row) -> str:
        return row.section if row.section in places else row.case

    replaced = set(map(name, new))
    kept = [
        row
        for row in read(path)
        if name(row) in places and name(row) not in replaced and row.processor == new[0].processor
    ]
    with path.open("w", newline="") as output:
        dump(sorted(kept + new, key=lambda row: places[name(row)]), output)
