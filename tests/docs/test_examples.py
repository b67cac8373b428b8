"""Every C, C++ and Fortran block of the manual, built with pkg-config on an installed copy.

tests/install/CMakeLists.txt registers this with CTest.
"""

import pytest
from installed_copy import SOURCE, examples

# tests/mpi runs the example that needs mpirun.
PAGES = [p for p in [*SOURCE.glob("README.md"), *SOURCE.glob("docs/*.md")] if p.name != "mpi.md"]
EXAMPLES = [
    pytest.param(language, text, id=f"{page.name}-{number}-{language}")
    for page in sorted(PAGES)
    for number, (language, text) in enumerate(examples(page), 1)
]


def test_each_language_has_an_example():
    assert {example.values[0] for example in EXAMPLES} == {"c", "cpp", "fortran"}


@pytest.mark.parametrize(("language", "text"), EXAMPLES)
def test_example_builds_and_succeeds(installed, tmp_path, language, text):
    installed.build_and_run(tmp_path, language, text)
