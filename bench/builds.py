"""Builds the benchmark in its variants, and installs the peers that come from PyPI beside it."""

import shutil
import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent

# The name under which ordlu_bench loads each library, its package and its file.
PYPI_PEERS = [
    ("mkl.so", "mkl", "libmkl_rt.so*"),
    ("scipy.so", "scipy-openblas32", "libscipy_openblas*.so"),
]
PYTHON_PEERS = ["scipy", "quantecon"]
CACHED = [
    f"-DCMAKE_{name}_COMPILER_LAUNCHER=ccache" for name in ("C", "CXX") if shutil.which("ccache")
]


def run_quietly(*command: str | Path) -> None:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}\nfailed: {' '.join(map(str, command))}")


def build(folder: Path, target: str) -> None:
    print(f"building {target} in {folder}", file=sys.stderr)
    run_quietly("cmake", "--build", folder, "--target", target)


def beside(folder: Path, name: str) -> Path:
    return folder.with_name(f"{folder.name}-{name}")


def build_variant(folder: Path, *options: str) -> Path:
    run_quietly(
        "cmake", "-S", SOURCE, "-B", folder, "-G", "Ninja", "-DORDLU_BENCH=ON", *CACHED, *options
    )
    build(folder, "ordlu_bench")
    return folder


def build_with_clang(folder: Path) -> Path:
    return build_variant(
        beside(folder, "clang"), "-DCMAKE_C_COMPILER=clang", "-DCMAKE_CXX_COMPILER=clang++"
    )


def build_on_mkl(folder: Path) -> Path:
    """The peer's MKL is also the BLAS. Without it, the usual build reports what is missing."""
    mkl = folder / "peers" / "mkl.so"
    if not mkl.exists():
        return folder
    variant = build_variant(beside(folder, "mkl"), f"-DBLAS_LIBRARIES={mkl.resolve()}")
    link(variant / "peers" / "mkl.so", mkl)
    return variant


def link(path: Path, target: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    path.unlink(missing_ok=True)
    path.symlink_to(target.resolve())


def use_release(folder: Path, library: Path) -> None:
    if not library.is_file():
        sys.exit(f"--release takes the libordlu.so of an earlier release, and {library} is no file")
    link(folder / "peers" / "release.so", library)


def install_pypi_peers(folder: Path) -> None:
    peers = folder / "peers"
    for name, package, pattern in PYPI_PEERS:
        if (peers / name).exists():
            continue
        prefix = peers / package
        print(f"installing {package} in {prefix}", file=sys.stderr)
        # MKL's dependencies are threading runtimes that the benchmark does not load.
        options = ["--no-deps", "--ignore-installed", "--prefix", str(prefix)]
        run_quietly(sys.executable, "-m", "pip", "install", *options, package)
        link(peers / name, min(prefix.rglob(pattern)))


def install_python_package(folder: Path) -> Path:
    """Installs ordlu and its peers as a user would, and returns their interpreter."""
    home = beside(folder, "python").resolve()
    python = home / "bin" / "python"
    print(f"installing the Python package in {home}", file=sys.stderr)
    if not python.exists():
        run_quietly(sys.executable, "-m", "venv", home)
    settings = [f"--config-settings=cmake.args={option}" for option in CACHED[:1]]
    settings.append(f"--config-settings=build-dir={beside(folder, 'wheel').resolve()}")
    run_quietly(python, "-m", "pip", "install", *PYTHON_PEERS)
    run_quietly(python, "-m", "pip", "install", *settings, SOURCE)
    return python
