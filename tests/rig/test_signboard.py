from speller.rig import notices
from speller.rig.events import Acknowledged, Alarm, Losses, Notice
from speller.rig.signboard import Signboard


def after(*events, shows_notices=True):
    board = Signboard(lambda signs: None, True, shows_notices)
    for event in events:
        board.dispatch(event)
    return board.signs


def test_a_call_for_help_outlasts_other_alarms_until_it_is_acknowledged():
    events = (Alarm("No EEG"), Alarm("Help", True), Alarm("No EEG"), Alarm("Covered"), Notice("Hm"))
    assert [line[7:] for line in after(*events).alarm.splitlines()] == ["Help", "Covered"]
    assert not after(*events, Acknowledged()).alarm


def test_a_lasting_notice_waits_for_an_answer_and_a_passing_one_needs_none():
    assert after(Notice("Disk full", lasting=True)).answer.key == "seen"
    assert after(Notice("Back")).answer is None
    assert not after(Notice("Disk full", lasting=True), Acknowledged()).notice


def test_late_frames_and_lost_samples_are_told_apart():
    assert "This computer" in after(Losses(0, 0.2)).notice
    assert "closer" in after(Losses(0.2, 0)).notice
    assert not after(Losses(0.01, 0.01)).notice


def test_a_participant_whom_an_experimenter_watches_sees_only_alarms():
    signs = after(Notice("Loose", lasting=True), Alarm("Help"), shows_notices=False)
    assert (signs.notice, signs.alarm[7:]) == ("", "Help")


def test_the_warning_says_where_escape_is_not_heard():
    assert "at any time" in notices.flicker_warning(True).message
    assert "only while Speller is the program in front" in notices.flicker_warning(False).message
