import shutil
import subprocess
import sys

import numpy as np
from pytest import approx

from speller.language.dictionary import load_dictionary
from speller.language.prediction import Predictor
from tests.support import ROOT, SAMPLES


def suggest(text, language="en"):
    return list(Predictor(load_dictionary(language), language).forecast(text, 3, str.isalpha).words)


def test_a_trigram_has_the_probability_that_pocketsphinx_gives_it():
    dictionary = load_dictionary("en")
    probability = dictionary.after(["would", "like"])
    assert probability[dictionary.number("to")] == approx(0.684, rel=0.06)
    assert np.sum(probability) == approx(1, abs=0.05)


def test_suggestions_follow_the_context_and_the_letters_so_far():
    assert suggest("THANK ")[0] == "you"
    assert suggest("A CUP OF CO")[0] == "coffee"
    assert suggest("XQZ") == []


def test_the_script_builds_a_dictionary_from_plain_text(tmp_path):
    corpus = "Le chat dort. Le chat mange à Paris. Je vois le chat.\r\n" * 3
    (path := tmp_path / "fr.txt").write_bytes(corpus.encode("cp1252"))
    subprocess.run(
        [sys.executable, ROOT / "scripts" / "build_dictionary.py", "fr", path], check=True
    )
    assert suggest("Il mange à ", "fr")[0] == "Paris"
    assert load_dictionary("fr").after(["le", "chat"]).sum() == approx(1, abs=0.05)


def test_german_has_its_capitals_and_its_sharp_s():
    assert suggest("auf der STRASS", "de")[0] == "Straße"


def test_a_stored_dictionary_opens(home):
    shutil.copytree(SAMPLES / "home-v1" / "dictionaries", home / "dictionaries")
    assert suggest("Il mange à ", "fr")[0] == "Paris"
