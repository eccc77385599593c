"""Several files at once, here and on a Dask cluster."""

import shutil
from pathlib import Path

import pytest
from distributed import LocalCluster

from speller import InputError
from speller.analysis import cluster
from speller.analysis.evaluate import Evaluation
from speller.settings.presets import load_preset
from tests.support import speller

# Dask leaves sockets and loops for the garbage collector.
pytestmark = pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")


@pytest.mark.slow
def test_two_workers_give_one_machines_figures_and_a_bad_file_loses_no_others(data, tmp_path):
    names = ["ssvep-kalunga-01.npz", "bad.npz", "ssvep-kalunga-07.npz"]
    (tmp_path / names[1]).write_text("no arrays")
    for name in names[::2]:
        shutil.copy(data / "eeg" / name, tmp_path)
    command = ("evaluate", *names, "--decoder", "cca", "--window", 1)
    alone = speller(*command, code=2, cwd=tmp_path)
    assert [row["file"] for row in alone["files"]] == names[::2]
    options = {"threads_per_worker": 1, "dashboard_address": None, "memory_limit": None}
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(
        n_workers=2, host="127.0.0.1", scheduler_kwargs=scheduler, **options
    ) as workers:
        shared = speller(*command, "--scheduler", workers.scheduler_address, code=2, cwd=tmp_path)
        computed = workers.scheduler.task_prefixes["attempt"].state_counts["memory"]
    assert shared["files"] == alone["files"]
    assert "bad.npz cannot be read" in shared["error"]
    assert computed == 3


def test_an_address_that_is_none_is_refused():
    evaluation = Evaluation(load_preset().settings)
    with pytest.raises(InputError, match="No Dask scheduler answers"):
        list(cluster.on_cluster(evaluation, [Path("a.npz")], "nonsense://127.0.0.1", pytest.fail))
