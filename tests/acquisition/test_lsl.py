"""How far streams reach. No stream is opened with these settings."""

import pytest

from speller.acquisition.lsl import configuration
from speller.errors import InputError

LOCAL = "ResolveScope = machine"


@pytest.fixture
def lab(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "lsl_api.cfg"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_labs_session_is_joined_and_streams_stay_on_this_machine(lab, encoding):
    lab.write_bytes("; Ours\r\n[lab]\r\n  SessionID = Ward 5%\r\n".encode(encoding))
    assert "SessionID = Ward 5%" in configuration("machine")
    assert LOCAL in configuration("machine")
    assert LOCAL not in configuration("network")
    assert "Ward" not in configuration("loopback")


def test_a_lab_that_says_how_far_streams_reach_is_obeyed(lab):
    lab.write_text("[multicast]\nResolveScope = link\n")
    assert "ResolveScope = link" in configuration("machine")
    assert "127.0.0.1" not in configuration("machine")
    assert LOCAL in configuration("loopback")


def test_a_named_file_that_is_missing_does_not_open_the_network(lab, monkeypatch):
    monkeypatch.setenv("LSLAPICFG", str(lab))
    assert LOCAL in configuration("machine")


def test_a_file_that_cannot_be_read_is_named(lab):
    lab.write_text("SessionID")
    with pytest.raises(InputError, match=r"lsl_api\.cfg cannot be read"):
        configuration("machine")
