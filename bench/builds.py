"""Builds the benchmark, and installs the peers that come from PyPI beside it."""

import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent

# The name under which ordlu_bench loads each library, its package and its file.
PYPI_PEERS = [
    ("mkl.so", "mkl", "libmkl_rt.so*"),
    ("scipy_openblas.so", "scipy-openblas32", "libscipy_openblas*.so"),
]


def run_quietly(*command: str | Path) -> None:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}\nfailed: {' '.join(map(str, command))}")


def build(folder: Path, target: str) -> None:
    print(f"building {target} in {folder}", file=sys.stderr)
    run_quietly("cmake", "--build", folder, "--target", target)


def build_with_clang(folder: Path) -> Path:
    """Makes the default build under Clang inside `folder`, and returns its folder."""
    inner = folder / "clang"
    options = ["-DORDLU_BENCH=ON", "-DCMAKE_C_COMPILER=clang", "-DCMAKE_CXX_COMPILER=clang++"]
    run_quietly("cmake", "-S", SOURCE, "-B", inner, "-G", "Ninja", *options)
    build(inner, "ordlu_bench")
    return inner


def install_pypi_peers(folder: Path) -> None:
    peers = folder / "peers"
    for name, package, pattern in PYPI_PEERS:
        link, prefix = peers / name, peers / package
        if link.exists():
            continue
        print(f"installing {package} in {prefix}", file=sys.stderr)
        # MKL's dependencies are threading runtimes that the benchmark does not load.
        options = ["--no-deps", "--ignore-installed", "--prefix", str(prefix)]
        run_quietly(sys.executable, "-m", "pip", "install", *options, package)
        link.unlink(missing_ok=True)
        link.symlink_to(min(prefix.rglob(pattern)).relative_to(peers))
