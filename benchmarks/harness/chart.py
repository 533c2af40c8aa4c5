"""Draws peers.csv: a bar for each solver's time a node, with its accuracy beside it."""

import csv

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from harness.settings import Settings

OURS, THEIRS = "#0072B2", "#E69F00"


def draw(settings: Settings) -> None:
    problems: dict[str, list[dict[str, str]]] = {}
    with (settings.output / "peers.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            problems.setdefault(row["problem"], []).append(row)
    times = [float(row["ms_per_node"]) for rows in problems.values() for row in rows]

    figure = Figure(figsize=(9, 0.7 + 2.1 * len(problems)), layout="constrained")
    panels = figure.subplots(len(problems), sharex=True, squeeze=False)[:, 0]
    for panel, (name, rows) in zip(panels, problems.items(), strict=True):
        draw_problem(panel, name, rows)
    panels[-1].set_xlim(min(times) / 2, max(times) * 12)
    panels[-1].set_xlabel(
        "milliseconds a node on one core, logarithmic\n"
        "(in brackets: nodes more than 0.01 below the best value that any solver found)"
    )
    figure.savefig(settings.output / "peers.png", dpi=110)


def draw_problem(panel: Axes, name: str, rows: list[dict[str, str]]) -> None:
    rows = sorted(rows, key=lambda row: -float(row["ms_per_node"]))
    bars = panel.barh(
        [row["solver"] for row in rows],
        [float(row["ms_per_node"]) for row in rows],
        color=[OURS if row["solver"].startswith("Foreguard") else THEIRS for row in rows],
        log=True,
    )
    labels = [
        f"{float(row['ms_per_node']):.3g} ms ({float(row['percent_below_0.01']):.1f} %)"
        for row in rows
    ]
    panel.bar_label(bars, labels, padding=4, fontsize=9)
    panel.set_title(name, loc="left", fontweight="bold")
    panel.spines[["top", "right"]].set_visible(False)
