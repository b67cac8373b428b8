"""Runs ordlu_bench or the Python benchmark, and reads what it measured."""

import io
import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import rows
from rows import Row

NAME_SUFFIX = "/iterations:1/manual_time"
COUNTERS = ["ratio", "target", "ratio_q1", "ratio_q3", "peer_seconds", "gflops"]


@dataclass
class Run:
    rows: list[Row]
    skipped: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def describe_build(context: dict[str, Any]) -> str:
    blas = re.sub(r" (NO_|USE_|DYNAMIC_|MAX_)\S+", "", context["BLAS"])
    settings = [f"{name}={context[name]}" for name in context if re.match("--|[A-Z]+_", name)]
    return ", ".join([context["compiler"], f"{context['ordlu kernels']} kernels", blas, *settings])


def read_row(name: str, entry: dict[str, Any], context: dict[str, Any]) -> Row:
    section, call, peer, family, size, *shape, threads = name.split("/")
    version, _, variant = entry.get("label", "").partition(";")
    return Row(
        section,
        call,
        peer,
        family,
        n=int(size.removeprefix("n:")),
        shape="/".join(shape),
        threads=int(threads.removeprefix("threads:")),
        pairs=int(entry.get("pairs", 0)),
        seconds=entry["real_time"] / 1e6,
        peer_variant=variant,
        peer_version=version,
        date=context["date"][:10],
        processor=context["processor"],
        build=describe_build(context),
        **{counter: entry[counter] for counter in COUNTERS if counter in entry},
    )


def program(build: Path) -> Path:
    return build / "bin" / "ordlu_bench"


def list_cases(build: Path, *options: str) -> list[str]:
    command = [str(program(build)), "--benchmark_list_tests", *options]
    listed = subprocess.check_output(command, text=True)
    return [name.removesuffix(NAME_SUFFIX) for name in listed.split()]


def run_program(build: Path, arguments: list[str], settings: dict[str, str]) -> dict[str, Any]:
    with tempfile.NamedTemporaryFile("r") as output:
        command = [str(program(build)), f"--benchmark_out={output.name}", *arguments]
        done = subprocess.run(command, capture_output=True, text=True, env=os.environ | settings)
        # 1 means that a case failed, which its entry explains.
        if done.returncode not in (0, 1):
            sys.exit(f"{done.stdout}{done.stderr}ordlu_bench ended with status {done.returncode}")
        return dict(json.load(output))


def machine(build: Path) -> dict[str, Any]:
    trial = ["dgetrfnp/dgetrf/general/n:8", "--milliseconds=1"]
    return dict(run_program(build, trial, {})["context"])


def run_cases(build: Path, names: list[str], options: list[str], settings: dict[str, str]) -> Run:
    chosen = "|".join(re.escape(name) for name in names)
    report = run_program(build, [f"--benchmark_filter=^({chosen})/", *options], settings)
    run = Run([])
    for entry in report["benchmarks"]:
        name = entry["name"].removesuffix(NAME_SUFFIX)
        if error := entry.get("error_message"):
            problems = run.skipped if error.startswith("not installed") else run.failures
            problems.append(f"{name}: {error}")
        else:
            run.rows.append(read_row(name, entry, report["context"]))
    return run


def run_python(interpreter: Path, options: list[str], processor: str) -> Run:
    script = Path(__file__).with_name("python_speed.py")
    shared = [option for option in options if option.startswith(("--pairs=", "--largest="))]
    done = subprocess.run([interpreter, script, *shared], capture_output=True, text=True)
    if done.returncode:
        return Run([], failures=[f"python: {done.stderr}"])
    measured = rows.parse(io.StringIO(done.stdout))
    for row in measured:
        row.processor = processor
    return Run(measured)
