"""ordlu as a part of another CMake project."""

import shutil

from installed_copy import LAPACK, SOURCE, first_example, run, write_source

CONSUMER = """
cmake_minimum_required(VERSION 3.22)
project(consumer C Fortran)
set(CMAKE_MODULE_PATH ${{PROJECT_SOURCE_DIR}})
set(ORDLU_FORTRAN ON)
set(ORDLU_X86_KERNELS OFF) # slow to compile
set(ORDLU_TEST_SKIPS_SCALARS s c z)
{inclusion}
add_executable(with_shared main.c)
add_executable(with_static main.f90)
target_link_libraries(with_shared PRIVATE ordlu::ordlu lapacke {lapack})
target_link_libraries(with_static PRIVATE ordlu::ordlu_static {lapack})
install(TARGETS with_static)
"""
FETCH = """
include(FetchContent)
FetchContent_Declare(ordlu GIT_REPOSITORY {url} GIT_TAG main)
FetchContent_MakeAvailable(ordlu)
"""


def publish(folder):
    """A git repository of the sources as they are now, committed or not."""
    for name in ("cmake", "include", "kernels", "src"):
        shutil.copytree(SOURCE / name, folder / name)
    shutil.copy(SOURCE / "CMakeLists.txt", folder)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run("git", "init", "--initial-branch=main", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run("git", *identity, "commit", "--no-gpg-sign", "--message=Snapshot", cwd=folder)
    return folder.as_uri()


def test_fetch_content_then_add_subdirectory(tmp_path):
    """The second reuses the first one's folders, so that the library compiles only once."""
    for language in ("c", "fortran"):
        write_source(tmp_path, language, first_example(language))
    for name in (SOURCE / "cmake").glob("*.cmake"):
        (tmp_path / name.name).write_text('message(FATAL_ERROR "included a file of the parent")')
    build = tmp_path / "build"
    fetch = FETCH.format(url=publish(tmp_path / "repository"))
    for inclusion in (fetch, "add_subdirectory(build/_deps/ordlu-src _deps/ordlu-build)"):
        project = CONSUMER.format(inclusion=inclusion, lapack=" ".join(LAPACK))
        (tmp_path / "CMakeLists.txt").write_text(project)
        run("cmake", "-S", tmp_path, "-B", build, "-G", "Ninja")
        run("cmake", "--build", build)
        for program in (build / "with_shared", build / "with_static"):
            run(program)
            program.unlink()

    run("cmake", "--build", build)
    run("cmake", "--install", build, "--prefix", tmp_path / "prefix")
    assert [path.name for path in (tmp_path / "prefix").rglob("*")] == ["bin", "with_static"]
    assert "CMAKE_BUILD_TYPE:STRING=\n" in (build / "CMakeCache.txt").read_text()
