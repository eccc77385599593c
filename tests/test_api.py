"""Each exported name is documented, and its example runs."""

import doctest
import inspect

import numpy as np
import pytest

import speller


@pytest.mark.parametrize("name", speller.__all__)
def test_the_docstring_names_every_argument_and_its_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(thing := getattr(speller, name))
    arguments = inspect.signature(thing.__init__ if inspect.isclass(thing) else thing).parameters
    assert [a for a in arguments if a != "self" and f"\n{a} : " not in text] == []
    example = doctest.DocTestParser().get_doctest(text, {"speller": speller, "np": np}, name, "", 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert (failed, tried > 0) == (0, True)
