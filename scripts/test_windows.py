"""Run Speller as a Windows program, under Wine on Debian. It is for developers, and not for CI.

test_windows.py                 the tests, and then the demo
test_windows.py test ARGS...    pytest
test_windows.py speller ARGS... any of Speller's commands
test_windows.py wine ARGS...    any Windows program, such as notepad or cmd

The first run builds the environment in .wine, which takes a few minutes and 3 GB, and needs
micromamba. Without a DISPLAY it uses a virtual screen with a window manager. Wine is not Windows:
it has no compositor, no voices and no Bluetooth.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from start import FOR_TESTS, ROOT, install_packages, installer, missing_packages, run, works

FOLDER = Path(os.environ.get("SPELLER_WINE") or ROOT / ".wine")
PYTHON, PREFIX = FOLDER / "python", FOLDER / "prefix"
SITE = PYTHON / "Lib" / "site-packages"
WINE_PACKAGES = ("wine", "wine64", "fonts-wine", "binutils-mingw-w64-x86-64")
DEMO = ("demo", "--text", "HI", "--unattended", "--set", "display.width=480")


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


def set_environment() -> None:
    os.environ.update(
        WINEPREFIX=str(PREFIX),
        WINEDEBUG="-all",
        WINEPATH=";".join(map(windows_path, (PYTHON, PYTHON / "Library" / "bin"))),
        # NumPy needs more of the C runtime than Wine's own has, so it gets the one from conda.
        WINEDLLOVERRIDES="ucrtbase=n,b;mscoree=;mshtml=",
        PYTHONPATH=windows_path(ROOT),
    )
    for name in ("PYTHONDONTWRITEBYTECODE", "QT_QPA_PLATFORM"):
        os.environ.pop(name, None)


def build_python() -> None:
    if not shutil.which("micromamba"):
        sys.exit("This needs micromamba, to fetch a Python for Windows. Install it first.")
    create = ("micromamba", "create", "--yes", "--quiet", "--platform", "win-64")
    run(*create, "--prefix", PYTHON, "--channel", "conda-forge", "python=3.11")
    shutil.rmtree(PYTHON / "lib", ignore_errors=True)  # To Wine, it is the same folder as Lib.


def install_libraries() -> None:
    target = ("--python-platform", "x86_64-pc-windows-msvc", "--python-version", "3.11")
    options = ("--quiet", "--python", sys.executable, "--target", SITE)
    run(installer(), "pip", "install", *options, *target, ".[test]", cwd=ROOT)
    shutil.rmtree(SITE / "speller")  # The checkout is run, and only the metadata are kept.
    # pyserial binds a function that Wine 8 lacks, and that it only needs for an error's number.
    patch(
        "serial/tools/list_ports_windows.py",
        "cfgmgr32.CM_MapCrToWin32Err",
        "cfgmgr32.CM_Get_Parent",
    )
    # Wine 8 shows nothing of what Mesa's software renderer draws into a child window.
    patch("pyglet/window/win32/__init__.py", "GetDC(self._view_hwnd)", "GetDC(self._hwnd)")


def patch(module: str, old: str, new: str) -> None:
    text = (path := SITE / module).read_text("utf-8")
    path.unlink()  # It may be a link into uv's cache.
    path.write_text(text.replace(old, new), "utf-8")


def build_prefix() -> None:
    wine("wineboot", "--init")
    wine("winecfg", "-v", "win10")
    # pydantic needs ProcessPrng, which Wine 8 lacks. An older function does the same.
    exports, library = FOLDER / "prng.def", PREFIX / "drive_c/windows/system32/bcryptprimitives.dll"
    exports.write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
    run("x86_64-w64-mingw32-ld", "--shared", "--entry", "0", "-o", library, exports)


def build() -> None:
    stamp, wanted = FOLDER / "built", hashlib.sha256((ROOT / "pyproject.toml").read_bytes())
    if not (PYTHON / "python.exe").exists():
        build_python()
    if not stamp.exists():
        build_prefix()
    if not stamp.exists() or stamp.read_text() != wanted.hexdigest():
        install_libraries()
        stamp.write_text(wanted.hexdigest())


def wine(*command: object) -> int:
    """Through pipes, since Python for Windows cannot use a file or a terminal of Linux's."""
    pipe, words = subprocess.PIPE, ["wine", *map(str, command)]
    with subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT) as process:
        # Wine's services inherit the pipe, so its end says nothing of the program's.
        copier = subprocess.Popen(["cat"], stdin=process.stdout)
        code = process.wait()
        time.sleep(0.2)
        copier.kill()
    return code


@contextmanager
def screen() -> Iterator[None]:
    if os.environ.get("DISPLAY"):
        yield
        return
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        os.environ["DISPLAY"] = f":{int(server.stdout.readline())}"
        subprocess.Popen(["openbox"], stderr=subprocess.DEVNULL)
        try:
            yield
        finally:
            subprocess.call(["wineserver", "--kill"])
            server.terminate()


def main(arguments: list[str]) -> int:
    lacking = [package for package in WINE_PACKAGES if not works("dpkg", "-s", package)]
    install_packages(lacking + missing_packages(FOR_TESTS))
    set_environment()
    PREFIX.mkdir(parents=True, exist_ok=True)
    python = PYTHON / "python.exe"
    commands = {
        "test": (python, "-m", "pytest", "-p", "no:cacheprovider"),
        "speller": (python, "-m", "speller"),
        "wine": (),
    }
    if arguments and arguments[0] not in commands:
        sys.exit(__doc__)
    with screen():
        subprocess.call(["wineserver", "--persistent=60"], stdout=subprocess.DEVNULL)
        build()
        os.chdir(ROOT)
        if arguments:
            return wine(*commands[arguments[0]], *arguments[1:])
        return max(wine(*commands["test"]), wine(*commands["speller"], *DEMO))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
