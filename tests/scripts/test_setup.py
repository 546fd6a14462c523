"""What the scripts say before they do any work."""

import os
import subprocess

import pytest

from tests.shared import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the scripts are for bash")

# A Python whose pip has no wheel of daqp, and can compile it only if $CC works.
PYTHON = """#!/bin/sh
case $* in
  --version) echo Python 3.99.0 ;;
  *--only-binary*) echo "ERROR: No matching distribution found for daqp>=0.11"; exit 1 ;;
  *"pip install"*) $CC && echo compiled ;;
esac
"""


def install(tmp_path, compiler):
    (tmp_path / "python").write_text(PYTHON)
    (tmp_path / "python").chmod(0o755)
    script = 'source scripts/setup.sh; python=$1; apt_get() { false; }; install_batten ""'
    return subprocess.run(
        ["bash", "-euc", script, "bash", tmp_path / "python"],
        cwd=ROOT,
        env=os.environ | {"CC": compiler},
        capture_output=True,
        text=True,
    )


def test_with_no_wheel_and_no_compiler_both_are_named(tmp_path):
    child = install(tmp_path, "false")
    assert child.returncode == 1 and "daqp has no wheel for Python 3.99.0" in child.stdout
    assert "C compiler" in child.stdout and "sudo apt-get install gcc" in child.stderr


def test_with_a_compiler_what_has_no_wheel_is_compiled(tmp_path):
    child = install(tmp_path, "true")
    assert (child.returncode, child.stdout.split()[-1], child.stderr) == (0, "compiled", "")


@pytest.mark.parametrize("name", ["package", "test-windows"])
def test_help_comes_before_any_set_up(tmp_path, name):
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path)}
    command = [ROOT / "scripts" / name, "--help"]
    usage = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert usage.stdout.startswith(f"usage: scripts/{name}") and not list(tmp_path.iterdir())
