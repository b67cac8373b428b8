"""CPack's tarball and Debian package."""

import shutil

import pytest
from installed_copy import BUILD, Installed, first_example, run


def pack(generator, folder, pattern):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", folder, cwd=folder)
    (package,) = folder.glob(pattern)
    return package


def check_contents(prefix, installed, folder):
    def files(root):
        return {path.relative_to(root) for path in root.rglob("*")}

    assert files(prefix) == files(installed.prefix)
    Installed(prefix).build_and_run(folder, "c", first_example("c"))


def test_tarball(installed, tmp_path):
    run("tar", "-xf", pack("TGZ", tmp_path, "*.tar.gz"), cwd=tmp_path)
    (prefix,) = (path for path in tmp_path.glob("ordlu-*") if path.is_dir())
    check_contents(prefix, installed, tmp_path)


@pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="not a Debian system")
def test_debian_package(installed, tmp_path):
    package = pack("DEB", tmp_path, "*.deb")
    assert run("dpkg-deb", "--field", package, "Package").strip() == "ordlu"
    assert "blas" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    check_contents(tmp_path / "root/usr", installed, tmp_path)
