import numpy as np
from pytest import approx

from speller.language.dictionary import load_dictionary
from speller.language.prediction import Predictor


def suggest(text):
    return Predictor(load_dictionary("en")).suggest(text, 3, str.isalpha)


def test_a_trigram_has_the_probability_that_pocketsphinx_gives_it():
    dictionary = load_dictionary("en")
    probability = dictionary.after(["would", "like"])
    assert probability[dictionary.number("to")] == approx(0.684, rel=0.06)
    assert np.sum(probability) == approx(1, abs=0.05)


def test_suggestions_follow_the_context_and_the_letters_so_far():
    assert suggest("THANK ")[0] == "you"
    assert suggest("A CUP OF CO")[0] == "coffee"
    assert suggest("XQZ") == []
