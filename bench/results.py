"""Runs ordlu_bench, and reads what it measured."""

import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

NAME_SUFFIX = "/iterations:1/manual_time"


@dataclass
class Result:
    call: str
    peer: str
    family: str
    fields: dict[str, str]  # n, threads and the others of the case's name
    counters: dict[str, float]
    peer_version: str
    error: str

    @property
    def skipped(self) -> bool:
        return self.error.startswith("not installed")

    @property
    def failed(self) -> bool:
        return bool(self.error) and not self.skipped


@dataclass
class Run:
    context: dict[str, Any]
    results: list[Result]


def read_result(entry: dict[str, Any]) -> Result:
    _, call, peer, family, *fields = entry["name"].removesuffix(NAME_SUFFIX).split("/")
    return Result(
        call,
        peer,
        family,
        fields=dict(field.split(":") for field in fields),
        counters={name: value for name, value in entry.items() if isinstance(value, float)},
        peer_version=entry.get("label", ""),
        error=entry.get("error_message", ""),
    )


def program(build: Path) -> Path:
    return build / "bin" / "ordlu_bench"


def list_cases(build: Path) -> list[str]:
    listed = subprocess.check_output([program(build), "--benchmark_list_tests"], text=True)
    return [name.removesuffix(NAME_SUFFIX) for name in listed.split()]


def run_cases(build: Path, names: list[str], options: list[str]) -> Run:
    chosen = "|".join(re.escape(name) for name in names)
    with tempfile.NamedTemporaryFile("r") as output:
        arguments = [f"--benchmark_filter=^({chosen})/", f"--benchmark_out={output.name}", *options]
        done = subprocess.run([program(build), *arguments], capture_output=True, text=True)
        # 1 means that a case failed, which its entry explains.
        if done.returncode not in (0, 1):
            sys.exit(f"{done.stdout}{done.stderr}ordlu_bench ended with status {done.returncode}")
        report = json.load(output)
    return Run(report["context"], [read_result(entry) for entry in report["benchmarks"]])
