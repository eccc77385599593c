import os
import sys

from tests.outputs.test_typist import linux
from tests.support import speller


@linux
def test_the_launcher_starts_this_python(tmp_path):
    path = speller("launcher", env={**os.environ, "XDG_DESKTOP_DIR": str(tmp_path)})["launcher"]
    assert f'Exec="{sys.executable}" -m speller' in (tmp_path / "speller.desktop").read_text()
    assert os.access(path, os.X_OK)
