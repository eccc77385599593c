from dataclasses import replace

import numpy as np

from speller import Codebook, TrialFile, m_sequence, shifted
from speller.rig.simulated import SimulatedRig
from speller.selection.trials import record
from speller.simulation.people import PEOPLE, simulate
from speller.simulation.recorded import RecordedParticipant
from speller.stimulus.scene import Scene


def numbered_trials():
    """Each trial is its key's light, plus ten times its own number."""
    codebook, labels = Codebook(shifted(m_sequence(), 8, 4), 60), np.arange(8)
    eeg = np.tile(codebook.light.repeat(4, axis=1), 2)[:, None] + 10 * labels[:, None, None]
    return TrialFile(eeg, labels, 0 * labels, 240, ("Oz",), codebook)


def test_a_recorded_trial_is_rotated_to_the_cue_and_followed_by_another():
    file = numbered_trials()
    rig = SimulatedRig(RecordedParticipant(file, 3))
    eeg = record(rig, Scene(), file.codebook, 6, 4.2).block.split(0)[1].eeg[:, 0]
    np.testing.assert_array_equal(eeg % 10, np.tile(file.codebook.light[6].repeat(4), 4))
    assert len(set(eeg // 10)) == 2


def test_a_recording_calibrates_and_spells_from_different_trials():
    file = numbered_trials()
    rig = SimulatedRig(participant := RecordedParticipant(file, 3))

    def heard():
        blocks = [record(rig, Scene(), file.codebook, key, 2).block for key in range(8)]
        return {int(block.eeg[-1, 0] // 10) for block in blocks}

    assert heard() == {0, 1, 2}
    participant.spell()
    assert heard() == {3, 4, 5, 6, 7}


def test_the_gaze_needs_time_to_reach_the_next_key():
    codebook = Codebook(np.stack([np.zeros(63), np.zeros(63), m_sequence(), np.zeros(63)]), 60)

    def early_response(pause):
        rig = SimulatedRig(simulate(replace(PEOPLE["strong"], response=1000)))
        record(rig, Scene(), codebook, 0, 1)
        rig.show(Scene())
        rig.wait(pause)
        eeg = record(rig, Scene(), codebook, 2, 0.25).block.split(0.05)[1].eeg[:, 0]
        return np.diff(eeg, 2).std()

    assert early_response(2) > 2 * early_response(0)
