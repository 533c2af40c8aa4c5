"""Measures Foreguard on occupancy maps. See "Maps" in docs/benchmarks.md, or pass --help."""

import argparse
import csv
import json
import os
import shlex
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from PIL import Image

CHECKOUT = Path(__file__).resolve().parent.parent
COMMAND = shlex.split(os.environ.get("FOREGUARD_COMMAND", shlex.quote(str(CHECKOUT / "foreguard"))))
POINTS_PER_STEP = 4
DISC_RADIUS = 0.15
Row = dict[str, Any]


def foreguard(*words: object) -> Row:
    done = subprocess.run(
        [*COMMAND, *map(str, words), "--json"], stdout=subprocess.PIPE, text=True, check=False
    )
    if done.returncode > 1:
        raise SystemExit(done.returncode)
    return dict(json.loads(done.stdout))


def pixel_distances(map_file: Path, points: np.ndarray) -> np.ndarray:
    """Each point's distance to the nearest square that is not free, without Foreguard's code."""
    spec = yaml.safe_load(map_file.read_text())
    shade = np.asarray(Image.open(map_file.parent / spec["image"]).convert("RGB")).mean(axis=2)[
        ::-1
    ]
    free = (shade if spec["negate"] else 255 - shade) / 255 < spec["free_thresh"]
    rows, columns = np.nonzero(~free)
    x, y, yaw = spec["origin"]
    cells = (points - complex(x, y)) * np.exp(-1j * yaw) / spec["resolution"]
    distances = []
    for u, v in zip(cells.real, cells.imag, strict=True):
        across, up = (
            np.maximum(abs(columns + 0.5 - u) - 0.5, 0),
            np.maximum(abs(rows + 0.5 - v) - 0.5, 0),
        )
        edge = max(0, min(u, v, free.shape[1] - u, free.shape[0] - v))
        distances.append(np.sqrt((across**2 + up**2).min(initial=edge**2)))
    return np.asarray(np.array(distances) * spec["resolution"])


def judge(args: argparse.Namespace, scratch: Path) -> Row:
    report = foreguard("simulate", args.scenario, "-o", scratch / "run.csv")
    run = np.genfromtxt(scratch / "run.csv", delimiter=",", names=True)
    times = np.linspace(run["t"][0], run["t"][-1], POINTS_PER_STEP * (len(run) - 1) + 1)
    x, y, psi = (
        np.interp(times, run["t"], values) for values in (run["x"], run["y"], np.unwrap(run["psi"]))
    )
    centres = np.concatenate([x + 1j * y + ahead * np.exp(1j * psi) for ahead in args.discs])
    verdict = foreguard("verify", args.scenario, "--runs", args.runs, "--no-tolerances")
    row = {
        "scenario": args.scenario.stem,
        "pixel_clearance": round(pixel_distances(args.map, centres).min() - args.radius, 4),
        "min_clearance": round(report["min_clearance"], 4),
        "farthest_x": round(x.max(), 2),
        "mean_aisle_speed": "",
        "least_aisle_speed": "",
        **{key: verdict[key] for key in ("runs", "refused", "broken")},
    }
    if args.aisle:
        speeds = run["v"][(run["x"] > args.aisle[0]) & (run["x"] < args.aisle[1])]
        row.update(
            mean_aisle_speed=round(speeds.mean(), 3), least_aisle_speed=round(speeds.min(), 3)
        )
    return row


def cost(args: argparse.Namespace, scratch: Path) -> Row:
    """Times the problem on its map, and beside one disc: as a formula, and drawn as a map."""

    def user_seconds(problem: Path, *settings: str) -> float:
        before = os.times().children_user
        flags = [word for setting in settings for word in ("--set", setting)]
        foreguard("synthesize", problem, *flags, "--threads", 1, "-o", scratch / "table.npz")
        return os.times().children_user - before

    problem = yaml.safe_load(args.problem.read_text())
    (name,) = problem.pop("maps")
    formula = scratch / "formula.yaml"
    text = yaml.safe_dump(problem, sort_keys=False, width=1000)
    formula.write_text(text.replace(f"{name}(x, y)", f"(hypot(x, y) - {DISC_RADIUS})"))
    centres = 0.05 * (np.arange(400) - 199.5)
    Image.fromarray(np.hypot(*np.meshgrid(centres, centres)) > DISC_RADIUS).save(
        scratch / "disc.png"
    )
    (scratch / "disc.yaml").write_text(
        "{image: disc.png, resolution: 0.05, origin: [-10, -10, 0], negate: 0,"
        " occupied_thresh: 0.65, free_thresh: 0.2}"
    )
    start = user_seconds(formula, *(f"states.{state}.points=3" for state in problem["states"]))
    disc = user_seconds(formula) - start
    drawn = user_seconds(args.problem, f"maps.{name}={scratch / 'disc.yaml'}") - start
    mapped = user_seconds(args.problem) - start
    nodes = np.load(scratch / "table.npz")["values"].size
    times = {"disc": disc, "drawn_disc": drawn, "map": mapped}
    return {
        "problem": args.problem.stem,
        "nodes": nodes,
        **{f"{key}_us_per_node": round(1e6 * seconds / nodes, 1) for key, seconds in times.items()},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=CHECKOUT / "benchmarks/results")
    parts = parser.add_subparsers(dest="part", required=True)
    runs = parts.add_parser(
        "runs", help="judges a scenario in x, y, psi and v by a trinary map's pixels"
    )
    runs.add_argument("scenario", type=Path)
    runs.add_argument("map", type=Path)
    runs.add_argument("--radius", type=float, required=True, help="of the robot's discs")
    runs.add_argument(
        "--discs", type=float, nargs="+", default=[0.0], help="how far each is ahead of x, y"
    )
    runs.add_argument(
        "--aisle", type=float, nargs=2, help="the range of x in which to report the speed"
    )
    runs.add_argument("--runs", type=int, default=200, help="for verify")
    nodes = parts.add_parser(
        "cost", help="user CPU time a node, less the start, on a map and beside a disc"
    )
    nodes.add_argument("problem", type=Path)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        row = (judge if args.part == "runs" else cost)(args, Path(scratch))
    print(row)
    file = args.output / f"map-{args.part}.csv"
    key = next(iter(row))
    earlier = list(csv.DictReader(file.read_text().splitlines())) if file.exists() else []
    with file.open("w") as out:
        writer = csv.DictWriter(out, list(row), lineterminator="\n")
        writer.writeheader()
        writer.writerows([*(each for each in earlier if each[key] != row[key]), row])


if __name__ == "__main__":
    main()
