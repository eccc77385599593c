"""An icon on the desktop that opens the home window."""

import re
import shlex
import sys
from pathlib import Path

import platformdirs

from speller.files import write_text
from speller.folders import shipped


def make_launcher() -> Path:
    desktop = Path(platformdirs.user_desktop_dir())
    if sys.platform == "win32":
        program = str(Path(sys.executable).with_name("pythonw.exe")).replace("%", "%%")
        path, text = (
            desktop / "Speller.bat",
            f'@chcp 65001 >nul\r\n@start "" "{program}" -m speller\r\n',
        )
    elif sys.platform == "darwin":
        path, text = (
            desktop / "Speller.command",
            f"#!/bin/sh\nexec {shlex.quote(sys.executable)} -m speller\n",
        )
    else:
        # The Desktop Entry Specification undoes its escapes twice.
        program = (
            re.sub(r'["`$\\]', r"\\\g<0>", sys.executable).replace("\\", "\\\\").replace("%", "%%")
        )
        path = desktop / "speller.desktop"
        text = (
            f'[Desktop Entry]\nType=Application\nName=Speller\nExec="{program}" -m speller\n'
            f"Icon={shipped('assets') / 'icon.svg'}\nTerminal=false\n"
        )
    write_text(path, text)
    path.chmod(0o755)
    return path
