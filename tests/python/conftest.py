import subprocess
import sys

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    for category in "RuntimeWarning", "UserWarning":
        config.addinivalue_line("filterwarnings", f"error::{category}")


@pytest.fixture(params=["float32", "float64", "complex64", "complex128"])
def dtype(request):
    return np.dtype(request.param)


@pytest.fixture(params=["C", "F"])
def order(request):
    return request.param


@pytest.fixture
def run_python(tmp_path):
    """Runs a program in a new interpreter, outside the checkout, and returns what it printed."""

    def run(program, env=None):
        script = tmp_path / "program.py"
        script.write_text(program)
        command = [sys.executable, "-W", "error::RuntimeWarning", script]
        return subprocess.check_output(command, cwd=tmp_path, env=env, text=True, timeout=120)

    return run
