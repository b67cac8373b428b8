"""The build refuses an interpreter that cannot load the extension."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / "src/python/RequireGil.cmake"


@pytest.mark.skipif(not shutil.which("cmake"), reason="needs CMake")
@pytest.mark.parametrize("gil_disabled", [None, 0, 1])
def test_free_threaded_python_is_refused_by_name(gil_disabled, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        f"import sysconfig\nsysconfig.get_config_vars()['Py_GIL_DISABLED'] = {gil_disabled}\n"
    )
    done = subprocess.run(
        ["cmake", f"-DPython_EXECUTABLE={sys.executable}", "-P", CHECK],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert (done.returncode != 0) == ("free-threaded" in done.stderr) == bool(gil_disabled)
