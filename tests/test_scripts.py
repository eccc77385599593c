"""The benchmarks are too slow to run here, but they must not be left behind by a rename."""

import ast
import importlib

import pytest

from tests.support import ROOT


@pytest.mark.parametrize(
    "path", sorted((ROOT / "scripts").glob("*.py")), ids=lambda path: path.name
)
def test_a_script_imports_only_what_the_project_has(path):
    missing = []
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith(("speller", "tests")):
            names = [alias.name for alias in node.names]
            module = importlib.__import__(node.module, fromlist=names)
            missing += [f"{node.module}.{name}" for name in names if not hasattr(module, name)]
    assert not missing
