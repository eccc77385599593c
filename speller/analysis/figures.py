"""A report's figures, each as SVG."""

import io
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from speller.acquisition.channels import position
from speller.analysis import metrics
from speller.analysis.curves import Curves
from speller.settings.protocol import Item
from speller.signals import Array
from speller.stimulus.scene import Scene

BLUE = "#2b66b5"
# Users' text is no formula, and stays text in the file.
STYLE: Any = {
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "speller",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "font.size": 9,
}


def styled() -> Any:
    """A context in which Matplotlib draws in the report's style."""
    return matplotlib.rc_context(STYLE)


def as_svg(figure: Figure) -> str:
    """A figure as an `<svg>` element, to put into HTML."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # The reader's own fonts draw the text.
        figure.savefig(
            text := io.StringIO(),
            format="svg",
            metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")),
        )
    return text.getvalue()[text.getvalue().index("<svg") :]


PageErrors = tuple[Sequence[int], Sequence[int], Scene]
"""The keys that were wanted on a page, those that were selected, and the page."""
_PAGES_IN_A_ROW = 2


def errors(pages: Mapping[str, PageErrors]) -> str:
    """Draw the first page's confusion matrix, and on every page, each key's errors in its place."""
    rows = 1 + -(-(len(pages) - 1) // _PAGES_IN_A_ROW)
    figure = Figure((9.5, 3.4 + 2.4 * (rows - 1)), layout="constrained")
    parts = figure.subfigures(rows, squeeze=False, height_ratios=[3.4] + [2.4] * (rows - 1))[:, 0]
    matrix, *boards = parts[0].subplots(1, 2, width_ratios=(1, 1.7))
    boards += [board for part in parts[1:] for board in part.subplots(1, _PAGES_IN_A_ROW)]
    for board in boards:
        board.axis("off")
    for board, (name, (wanted, selected, scene)) in zip(boards, pages.items(), strict=False):
        counts = metrics.confusion_matrix(
            wanted, selected, max(*wanted, *selected, *scene.keys) + 1
        )
        _error_map(board, counts, scene)
        board.set(ylim=(1, 0), title=f"Errors / times wanted, on the page {name}")
        if board is boards[0]:
            image = matrix.imshow(counts, cmap="Blues", interpolation="none")
            parts[0].colorbar(image, label="Selections")
            matrix.set(xlabel=f"Selected key on {name}", ylabel="Wanted key")
            matrix.locator_params(integer=True)
    return as_svg(figure)


def _error_map(board: Any, counts: Array, scene: Scene) -> None:
    for patch in (patch for patch in scene.patches if patch.code is not None and patch.selectable):
        rect, total = patch.rect.scaled(0.94), counts[patch.code].sum()
        wrong = total - counts[patch.code, patch.code]
        shade = matplotlib.colormaps["Reds"](min(0.6, 1.5 * wrong / total)) if total else "#eee"
        board.add_patch(Rectangle((rect.x, rect.y), rect.width, rect.height, fc=shade, ec="#999"))
        lines = textwrap.wrap(patch.label, max(2, int(60 * rect.width)))
        shown = 1 if total else 2
        label = "\n".join(lines[:shown])
        if len(lines) > shown:
            label += "…"
        if total:
            label += f"\n{wrong}/{total}"
        middle = rect.x + rect.width / 2, rect.y + rect.height / 2
        board.text(*middle, label, ha="center", va="center", size=7)


def accuracy_curves(people: Sequence[Curves], pause: float) -> str:
    """Draw the mean curves of accuracy and ITR, over each participant's faint line."""
    figure = Figure((9.5, 4.4), layout="constrained")
    grid, keys, window = (
        figure.subplots(2, 3, sharey="row", sharex="col"),
        people[0].keys,
        people[0].window,
    )
    captions = {
        "windows": "Window, s",
        "channels": f"Channels, at {window:g} s",
        "calibration": f"Seconds of calibration, at {window:g} s",
    }
    for (above, below), (name, caption) in zip(grid.T, captions.items(), strict=True):
        lines = [getattr(person, name) for person in people]
        rates = [
            {
                x: metrics.itr(keys, y, pause + (x if name == "windows" else window))
                for x, y in line.items()
            }
            for line in lines
        ]
        for axes, found, scale in ((above, lines, 100), (below, rates, 1)):
            for line in found if len(found) > 1 else ():
                axes.plot(list(line), scale * np.array(list(line.values())), color="#bbb", lw=0.7)
            places = sorted({x for line in found for x in line})
            means = [scale * np.mean([line[x] for line in found if x in line]) for x in places]
            axes.plot(places, means, "o-", color=BLUE, ms=4)
        below.set_xlabel(caption)
    grid[0, 0].set(ylabel="Accuracy, %", ylim=(0, 104))
    grid[1, 0].set(ylabel="ITR, bit/min", ylim=0)
    return as_svg(figure)


def scalp_map(axes: Any, values: Array, channels: Sequence[str], colours: str = "Blues") -> Any:
    """Draw a head from above, and return its coloured field, if any channel has a place."""
    known = {n: place for n, name in enumerate(channels) if (place := position(name))}
    axes.add_patch(Circle((0, 0), 1, fill=False, lw=0.7))
    axes.plot([-0.1, 0, 0.1], [1, 1.1, 1], color="black", lw=0.7)
    axes.set(aspect="equal", xlim=(-1.1, 1.1), ylim=(-1.1, 1.15))
    axes.axis("off")
    if not known:
        axes.text(0, 0, "The channels\nhave no places", ha="center", va="center")
        return None
    places, axis = np.array(list(known.values())), np.linspace(-1, 1, 61)
    across, up = np.meshgrid(axis, axis)
    distances = np.hypot(across[..., None] - places[:, 0], up[..., None] - places[:, 1])
    weights = 1 / (distances + 0.03) ** 4
    unseen = (distances.min(axis=2) > 0.3) | (np.hypot(across, up) > 1)
    field = np.ma.masked_where(unseen, weights @ values[list(known)] / weights.sum(axis=2))
    axes.plot(*places.T, "k.", ms=2)
    return axes.contourf(across, up, field, 8, cmap=colours)


def response(x: Array, waves: Array, sizes: Array, channels: Sequence[str], caption: str) -> str:
    """Draw every channel's wave with the clearest in front, and a scalp map.

    The map shows `sizes`, each channel's response against noise.
    """
    figure = Figure((9.5, 3), layout="constrained")
    plot, scalp = figure.subplots(1, 2, width_ratios=(2, 1))
    plot.plot(x, waves, color="#ccc", lw=0.7)
    plot.plot(x, waves[:, sizes.argmax()], color=BLUE, label=channels[int(sizes.argmax())])
    plot.set(xlabel=caption, ylabel="Amplitude, in the stream's unit")
    plot.legend(frameon=False)
    if field := scalp_map(scalp, sizes, channels):
        figure.colorbar(field, label="Response against noise", shrink=0.8)
    return as_svg(figure)


def boxes(panels: Mapping[str, Mapping[str, Sequence[float]]]) -> str:
    """Draw box plots side by side: a panel for each caption, with a box for each group."""
    figure = Figure((9.5, 1.2 + 0.4 * len(next(iter(panels.values())))), layout="constrained")
    for axes, (caption, groups) in zip(
        figure.subplots(1, len(panels), sharey=True), panels.items(), strict=True
    ):
        axes.boxplot(
            list(groups.values()),
            orientation="horizontal",
            widths=0.55,
            medianprops={"color": BLUE},
        )
        for row, values in enumerate(groups.values(), 1):
            axes.plot(values, [row] * len(values), ".", color="#555", ms=3)
            beside = {"xycoords": ("axes fraction", "data"), "va": "center", "size": "small"}
            axes.annotate(f"n = {len(values)}", (1.02, row), **beside)
        axes.set_yticks(range(1, len(groups) + 1), list(groups))
        axes.set(xlabel=caption, ylim=(len(groups) + 0.6, 0.4))
    return as_svg(figure)


def likert(bars: Sequence[tuple[str, Item, Sequence[int]]]) -> str:
    """Draw a stacked bar for each caption, with how many gave each answer."""
    figure = Figure((9.5, 0.8 + 0.3 * len(bars)), layout="constrained")
    axes = figure.subplots()
    for row, (_, item, answers) in enumerate(bars):
        counts = np.bincount(answers, minlength=item.points + 1)[1:]
        colours = matplotlib.colormaps["RdYlBu_r"](np.linspace(0.15, 0.85, item.points))
        drawn = axes.barh(
            [row] * item.points, counts, 0.75, counts.cumsum() - counts, color=colours, ec="white"
        )
        axes.bar_label(
            drawn,
            [f"{n + 1}: {c}" if c else "" for n, c in enumerate(counts)],
            label_type="center",
            size=7,
        )
    axes.set_yticks(range(len(bars)), [caption for caption, _, _ in bars])
    axes.set(xlabel="Participants (answer: count)", ylim=(len(bars) - 0.5, -0.5))
    axes.locator_params("x", integer=True)
    return as_svg(figure)


def chirp(frequencies: Array, response: Array, chosen: Sequence[float]) -> str:
    """Draw the response to a chirp against frequency, and mark the `chosen` frequencies."""
    figure = Figure((6.5, 3), layout="constrained")
    axes = figure.subplots()
    axes.plot(frequencies, response, color=BLUE)
    axes.plot(chosen, np.interp(chosen, frequencies, response), "o", color="#d9730d")
    axes.set(xlabel="Frequency, Hz; the chosen ones are marked", ylabel="Correlation", ylim=0)
    return as_svg(figure)


def noise_and_jitter(snr_db: Array, channels: Sequence[str], jitter_ms: Array) -> str:
    """Draw each channel's signal to noise ratio, and a histogram of the flips' jitter."""
    figure = Figure((9.5, 2.6), layout="constrained")
    noise, jitter = figure.subplots(1, 2, width_ratios=(1.5, 1))
    noise.plot(snr_db, "o", color=BLUE)
    noise.set_xticks(range(len(channels)), channels, rotation=90 if len(channels) > 12 else 0)
    noise.set(ylabel="Signal to noise above 5 Hz, dB")
    jitter.hist(jitter_ms.clip(-4, 4), np.linspace(-4.1, 4.1, 42), color=BLUE)
    jitter.set(xlabel="Flip against an even clock, ms", ylabel="Flips")
    return as_svg(figure)
