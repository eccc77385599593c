from pytest import approx

import speller


def test_itr_matches_the_dissertations_examples():
    assert speller.itr(keys=36, accuracy=0.3, seconds=1) == approx(41.9, abs=0.05)
    assert speller.itr(keys=36, accuracy=1, seconds=10) == approx(31.0, abs=0.05)
    assert speller.itr(keys=4, accuracy=0.1, seconds=1) == 0


def test_correct_letters_match_the_dissertations_examples():
    assert speller.correct_letters_per_minute(accuracy=0.3, seconds=1) == 0
    assert speller.correct_letters_per_minute(accuracy=1, seconds=10) == 6


def test_accuracy_and_confusion_match_the_dissertations_matrix():
    matrix = [
        [17, 1, 0, 1, 1],
        [2, 15, 1, 0, 2],
        [0, 1, 18, 1, 0],
        [0, 0, 0, 20, 0],
        [1, 2, 1, 1, 15],
    ]
    pairs = [(i, j) for i, row in enumerate(matrix) for j, n in enumerate(row) for _ in range(n)]
    wanted, selected = zip(*pairs, strict=True)
    assert speller.accuracy(wanted, selected) == 0.85
    assert speller.confusion_matrix(wanted, selected, 5).tolist() == matrix


def test_output_characters_count_the_whole_time():
    assert speller.characters_per_minute(43, 129) == 20
