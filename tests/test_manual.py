"""The manual's commands and examples run, and its links lead somewhere."""

import re
import runpy
import shlex
import subprocess
import sys
from importlib import import_module
from operator import attrgetter

import numpy as np
import pytest

from speller.profile.profiles import Profile
from tests.support import ROOT, speller

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)


def run(command):
    return speller(*shlex.split(command)[1:])


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [
        "profiles.md",
        "layouts.md",
        "control.md",
        pytest.param("amplifiers.md", marks=pytest.mark.live),
    ],
)
def test_the_commands_run(page, tmp_path, monkeypatch, screen):
    monkeypatch.chdir(tmp_path)
    Profile("Kim").create()
    files = {"letters.txt": "Dear Zorv,", "phrases.txt": "Yes", "vowels.txt": "aie ou"}
    for name, text in (files | {"mine.yaml": blocks("layouts.md", "yaml")[0]}).items():
        (tmp_path / name).write_text(text)
    results = [run(line) for block in blocks(page, "sh") for line in block.splitlines()]
    assert results
    assert all(result.get("completed", True) for result in results)


@pytest.mark.slow
def test_the_experimenters_guide_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(blocks("studies.md", "sh")[0])["texts"] == ["Hello world"]
    (tmp_path / "mine.yaml").write_text(blocks("studies.md", "yaml")[0])
    recording = run("speller study mine.yaml --participant P01 --simulated")["recording"]
    table = re.findall(
        r"^\| `(speller .*?)`", (ROOT / "docs" / "studies.md").read_text("utf-8"), re.M
    )
    assert len([run(re.sub(r"FILE\.*", shlex.quote(recording), command)) for command in table]) == 5


@pytest.mark.slow
def test_the_guide_to_importing_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    times, rng = np.arange(250 * 26) / 250, np.random.default_rng(0)
    keys = (times // 4 % 2).astype(int)
    for day in (1, 2):
        eeg = np.sin(2 * np.pi * (10 + 2 * keys) * times) + rng.normal(size=(2, len(times)))
        table = np.column_stack([times, *(10 * eeg), (times % 4 == 1) * (keys + 1)])
        np.savetxt(f"day{day}.csv", table, "%.3f", ",", header="time,O1,O2,marker", comments="")
    listed, made, scored = map(run, blocks("importing.md", "sh")[0].splitlines())
    assert listed["files"][0]["events"] == ["marker: 1 (4), 2 (3)"]
    assert (made["trials"], made["left_out"]) == (12, 2)
    assert scored["files"][0]["right"] == 12


@pytest.mark.slow
def test_the_python_example_gets_from_a_trial_file_to_a_figure(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study, export = blocks("python.md", "sh")[0].splitlines()
    run(export.replace("RECORDING", shlex.quote(run(study)["recording"])))
    script = [sys.executable, "-c", blocks("python.md", "python")[0]]
    example = subprocess.run(script, capture_output=True, text=True)
    assert example.stdout.strip() == "100% right after 3 s", example.stderr
    assert (tmp_path / "windows.png").stat().st_size > 5000


def test_the_way_from_a_sample_to_a_letter_names_code_that_exists():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    steps = re.findall(r"\| `(\S+)\.py` \| `(\S+)` \|$", page, re.M)
    assert len(steps) > 10
    for path, name in steps:
        assert callable(attrgetter(name)(import_module(f"speller.{path.replace('/', '.')}")))


def test_the_reference_of_settings_is_up_to_date():
    script = runpy.run_path(str(ROOT / "scripts" / "write_settings.py"))
    assert script["reference"]() == script["PATH"].read_text("utf-8")
    assert "| None |" not in script["reference"]()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    assert dead_links(page) == []


def test_a_dead_link_is_found(tmp_path):
    (tmp_path / "b.md").write_text("# Speed, voice and `flicker`\n```sh\n# Comment\n```\n")
    good = "[a](b.md#speed-voice-and-flicker) [b](#top) [c](https://example.org/#x)"
    bad = '[d](b.md#comment) [e](#end) [f](c.md) <img src="d.png">'
    (page := tmp_path / "a.md").write_text(f"# Top\n{good}\n{bad}")
    assert dead_links(page) == ["b.md#comment", "#end", "c.md", "d.png"]


def dead_links(page):
    def leads_somewhere(target):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        return path.exists() and (not anchor or anchor in anchors(path))

    found = re.findall(r'\]\(([^):]+)\)|src="([^"]+)"', page.read_text("utf-8"))
    return [target for target in map("".join, found) if not leads_somewhere(target)]


def anchors(page):
    """As GitHub makes them of a page's headings."""
    prose = re.sub("```.*?```", "", page.read_text("utf-8"), flags=re.S)
    headings = re.findall("^#+ (.*)", prose, re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
