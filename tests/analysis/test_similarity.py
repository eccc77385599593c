import numpy as np
import pytest

from speller.analysis.similarity import similarity_by_channels, similarity_index
from tests.support import calibration


def test_the_index_is_the_power_along_the_template_over_the_rest():
    turns = np.linspace(0, 2 * np.pi, 100, endpoint=False)
    assert similarity_index(np.sin(turns), 10 * np.sin(turns) + np.cos(turns)) == pytest.approx(20)


@pytest.mark.slow
def test_it_is_higher_for_a_stronger_person_and_with_more_channels():
    strong, weak = (
        similarity_by_channels(calibration("cvep-8", person=p)) for p in ("strong", "weak")
    )
    assert strong[8] > strong[1]
    assert strong[8] > weak[8] + 3
