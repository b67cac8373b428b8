"""The manual's examples print what it shows, on an installed copy, and its links lead somewhere.

tests/python runs the Python blocks, and tests/mpi the example that needs mpirun.
tests/install/CMakeLists.txt registers this with CTest.
"""

import os
import re
import shutil

import pytest
from installed_copy import COMPILERS, SOURCE, SUFFIXES, is_on, run
from manual import pages, portable, programs, sessions

PAGES = pages(SOURCE)
FOLDER = SOURCE / "docs/examples"
FILES = sorted(path for path in FOLDER.iterdir() if path.suffix in SUFFIXES.values())
KERNELS = ["", "portable"]  # the processor's best, and those that any processor runs


def name(page):
    return str(page.relative_to(SOURCE))


def numbered(read):
    return {f"{name(page)}-{k}": item for page in PAGES for k, item in enumerate(read(page), 1)}


PROGRAMS = numbered(programs)
COMPILED = [key for key in PROGRAMS if PROGRAMS[key].language in COMPILERS and "mpi.md" not in key]
SESSIONS = numbered(sessions)


def test_no_example_escapes():
    assert {program.language for program in PROGRAMS.values()} == {*COMPILERS, "python"}
    assert all(program.shown for program in PROGRAMS.values() if program.language == "python")
    commands = [command for session in SESSIONS.values() for command, _ in session]
    assert len(commands) == sum(page.read_text().count("\n$ ") for page in PAGES)
    assert FILES
    assert {path.name for path in FILES} <= set(" ".join(commands).split())


@pytest.mark.parametrize("key", COMPILED)
def test_program_prints_what_is_shown(installed, tmp_path, key):
    language, text, shown = PROGRAMS[key]
    assert installed.build_and_run(tmp_path, language, text) == shown
    assert run(tmp_path / "main", LD_LIBRARY_PATH=installed.lib, ORDLU_KERNELS="portable") == shown


@pytest.mark.parametrize("kernels", KERNELS)
@pytest.mark.parametrize("key", SESSIONS)
def test_commands_print_what_is_shown(installed, tmp_path, key, kernels):
    shutil.copytree(FOLDER, tmp_path, dirs_exist_ok=True)
    environment = {
        "PATH": f"{installed.prefix / 'bin'}:{os.environ['PATH']}",
        "PKG_CONFIG_PATH": installed.lib / "pkgconfig",
        "LD_LIBRARY_PATH": installed.lib,
        "ORDLU_KERNELS": kernels,
    }
    for command, shown in SESSIONS[key]:
        program, *arguments = command.split()
        if program == "ordlu" and not is_on("ORDLU_CLI"):
            pytest.skip("built without the command")
        if program == "cat" and not (tmp_path / arguments[0]).exists():
            (tmp_path / arguments[0]).write_text(shown)
        else:
            printed = run("sh", "-c", command, cwd=tmp_path, **environment)
            assert portable(printed) == portable(shown), printed


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_example_file_has_no_warnings(installed, tmp_path, path):
    (language,) = [language for language, suffix in SUFFIXES.items() if suffix == path.suffix]
    run(
        *COMPILERS[language], "-fsyntax-only", path, *installed.pkg_config("--cflags"), cwd=tmp_path
    )


def prose(page):
    return re.sub(r"^```.*?^```$", "", page.read_text(), flags=re.M | re.S)


def links(page):
    """The (file, heading) pairs that a page points to."""
    targets = re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", prose(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in targets]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target), target


def test_the_readme_lists_every_page():
    readme, *others = PAGES
    assert set(others) - {target for target, _ in links(readme)} == set()
