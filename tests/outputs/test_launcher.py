import os
import sys

from tests.support import linux, speller, with_listed_fields


@linux
def test_the_launcher_starts_this_python(tmp_path):
    result = speller("launcher", env={**os.environ, "XDG_DESKTOP_DIR": str(tmp_path)})
    path = with_listed_fields("launcher", result)["launcher"]
    assert f'Exec="{sys.executable}" -m speller' in (tmp_path / "speller.desktop").read_text()
    assert os.access(path, os.X_OK)
