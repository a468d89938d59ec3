"""The Makefile's editable install. Its libraries are borrowed from this environment."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from support import ROOT

pytestmark = pytest.mark.skipif(
    not os.environ.get("CI"), reason="builds with pip, which needs a package index; set CI=1"
)


def test_empty_folders_beside_a_script_do_not_hide_the_packages(tmp_path):
    source, work = tmp_path / "source", tmp_path / "work"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "site", "*.egg-info", "__pycache__"))
    builder = venv.EnvBuilder()
    builder.create(tmp_path / "env")
    python = builder.ensure_directories(tmp_path / "env").env_exe
    install = re.search(r"^INSTALL = -m pip (.*)", (ROOT / "Makefile").read_text(), re.MULTILINE)[1].split()
    subprocess.run([sys.executable, "-m", "pip", "--python", python, *install, "--no-deps", "-e", source], check=True)
    packages = sysconfig.get_path("purelib", "venv", {"base": tmp_path / "env"})
    Path(packages, "libraries.pth").write_text(sysconfig.get_path("purelib"))

    for name in ("fem", "meshes", "comparisons"):
        (work / name).mkdir(parents=True)
    (work / "script.py").write_text("import comparisons, fem, meshes; print(fem.__file__)")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run([python, work / "script.py"], env=environment, capture_output=True, text=True)
    assert done.stdout.strip() == str(source / "fem" / "__init__.py"), done.stderr
