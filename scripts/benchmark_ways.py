"""How fast each way in writes. Every figure is simulated, and no real tracker or switch is tried.

Usage: benchmark_ways.py FOLDER [PART...], where FOLDER holds the sentence lists. The parts are
ways, hybrid, tracker, looks and declined. The ways were tuned with the seeds 0 to 2, so these take
other seeds and sentences.
"""

import sys
from pathlib import Path

from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits

from speller.sessions.simulate import IDEAL, make_participant, read_sentences, simulate
from speller.settings.presets import load_preset

SEEDS, SENTENCES_EACH = (3, 4), 10
ERRORS = (0.5, 1.5, 3, 10)
TRACKER, HYBRID, SWITCH = (f"input.kind={kind}" for kind in ("tracker", "hybrid", "switch"))


def copied(system: tuple, person: str, gaze: str, error: float, seed: int, goals: list) -> dict:
    participant = None if person == IDEAL else make_participant(person, seed, gaze)
    with threadpool_limits(1):
        preset = load_preset(system[0], system[1:])
        return simulate(preset, goals, participant, tracker_error=error, seed=seed)


def row(system: tuple, person: str = "typical", gaze: str = "natural", error: float = 0.5) -> None:
    """Print the figures of all seeds together. Each has its own share of COMM2, spread evenly."""
    lines = [line.strip(".?!") for line in sentences("english-comm2")]
    step = len(lines) // SENTENCES_EACH
    runs = Parallel(-1)(
        delayed(copied)(system, person, gaze, error, seed, lines[seed::step][:SENTENCES_EACH])
        for seed in SEEDS
    )
    characters, seconds, completed, accuracy = (
        sum(run[name] for run in runs)
        for name in ("characters", "seconds", "completed", "accuracy")
    )
    print(
        f"{' '.join(system)}, {person}, {gaze}, {error}°: {60 * characters / seconds:.1f} a minute,"
        f" {accuracy / len(runs):.1%} of keys right, {completed} sentences completed",
        flush=True,
    )


def sentences(name: str) -> list[str]:
    return read_sentences(Path(sys.argv[1]) / f"{name}.txt")


def ways() -> None:
    for system in (
        ("everyday", TRACKER),
        ("everyday", SWITCH),
        ("everyday", SWITCH, "input.switches=2"),
        ("everyday-2",),
        ("everyday-1",),
    ):
        row(system)


def hybrid() -> None:
    for preset, person in (("everyday-gentle", "weak"), ("everyday", "typical")):
        row((preset,), person)
        for error in ERRORS:
            row((preset, HYBRID), person, error=error)


def tracker() -> None:
    for error in ERRORS[1:3]:  # With more, it writes nothing, and takes long over it.
        row(("everyday", TRACKER), error=error)


def looks() -> None:
    for name in ("english-gembler2020", "english-comm2"):
        result = copied(("everyday-2",), IDEAL, "natural", 0, 0, sentences(name)[:58])
        print(f"{name}: {result['selections'] / result['characters']:.2f} looks a character")


def declined() -> None:
    row(("everyday",), gaze="slow")
    row(("everyday-4",), gaze="short")
    row(("everyday-2",), gaze="horizontal")


PARTS = {part.__name__: part for part in (ways, hybrid, tracker, looks, declined)}

if __name__ == "__main__":
    for part in sys.argv[2:] or PARTS:
        PARTS[part]()
