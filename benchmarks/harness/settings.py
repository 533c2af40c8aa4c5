"""What a run measures, and where it writes."""

import csv
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "foreguard"

Row = dict[str, str | int | float]


@dataclass(frozen=True)
class Settings:
    """`chosen` are the problem files that the user named, if any. The rest are its flags."""

    chosen: list[Path]
    output: Path
    quick: bool
    earlier: str
    sample: float

    def problems(self, *examples: str) -> list[Path]:
        return self.chosen or [CHECKOUT / "examples" / f"{name}.yaml" for name in examples]

    @property
    def problem(self) -> Path:
        """For the parts that take only one."""
        return self.problems("bicycle-20")[0]

    @property
    def repeats(self) -> int:
        return 1 if self.quick else 3

    def write(self, name: str, rows: Iterable[Row]) -> None:
        """Saves the rows as NAME.csv and prints them as a table."""
        cells = [
            {key: f"{v:.5g}" if isinstance(v, float) else str(v) for key, v in row.items()}
            for row in rows
        ]
        columns = list(cells[0])
        self.output.mkdir(parents=True, exist_ok=True)
        with (self.output / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, columns, lineterminator="\n")
            writer.writeheader()
            writer.writerows(cells)
        lines = [columns, *(list(row.values()) for row in cells)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        print(f"\n{name}.csv")
        for line in lines:
            print("  ".join(map(str.ljust, line, widths)).rstrip(), flush=True)


def say(text: str) -> None:
    print(f"... {text}", file=sys.stderr, flush=True)


@contextmanager
def cores(count: int, first: int = 0) -> Iterator[None]:
    """Keeps this thread and its children, a JVM's compiler and collector too, on some cores."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[first : first + count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)
