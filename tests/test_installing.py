"""What a family installs: wheels alone, no test tools, and a file to double-click."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, linux

PUBLISHED_BY = "2026-12-23"
"""So that a new release of some library cannot fail this. Move it on with the dependencies."""


def resolved(platform, *options):
    uv = shutil.which("uv", path=Path(sys.executable).parent)
    command = [uv, "pip", "compile", "--quiet", "--no-header", "--no-annotate", "pyproject.toml"]
    command += ["--extra", "desktop", "--python-version", "3.11", "--python-platform", platform]
    oldest = {**os.environ, "MACOSX_DEPLOYMENT_TARGET": "13.0"}
    command += ["--exclude-newer", PUBLISHED_BY, *options]
    return subprocess.check_output(command, cwd=ROOT, env=oldest, text=True).split()


@pytest.mark.slow
@linux
@pytest.mark.parametrize("platform", ["aarch64-apple-darwin", "x86_64-apple-darwin"])
def test_both_kinds_of_mac_get_wheels_alone_from_macos_13_on(platform):
    chosen = resolved(platform)
    # Offline, it sees the same index: a release may appear between one request and the next.
    assert chosen == resolved(platform, "--only-binary", ":all:", "--offline")
    names = {requirement.partition("==")[0] for requirement in chosen}
    assert {"psychopy-lib", "pyqt5", "brainflow", "pynput", "mne"} <= names
    assert not names & {"pytest", "mypy", "ruff", "hypothesis", "psychtoolbox", "pyqt6"}


@linux
def test_without_python_the_macs_file_says_where_to_get_it(tmp_path):
    script = (ROOT / "Install Speller.command").read_text().replace("/bin/python3", "/bin/absent")
    (tmp_path / "dirname").symlink_to(shutil.which("dirname"))
    done = subprocess.run(
        ["/bin/sh", "-c", script], env={"PATH": str(tmp_path)}, capture_output=True
    )
    assert done.returncode == 1
    assert b"python.org" in done.stdout


@linux
def test_a_step_that_fails_is_named_with_the_log(tmp_path):
    (uv := tmp_path / "tools" / "bin" / "uv").parent.mkdir(parents=True)
    uv.write_text('#!/bin/sh\n[ "$1" = --version ] || { echo No space left; exit 1; }\n')
    uv.chmod(0o755)
    own = {"PATH": f"{Path(sys.executable).parent}:{os.defpath}", "SPELLER_PROGRAM": str(tmp_path)}
    done = subprocess.run(
        [ROOT / "Install Speller.command"], env=own, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "setting up Python failed" in done.stdout
    assert "No space left" in (tmp_path / "install.log").read_text()
