"""How far a long call has come, and the line that shows it."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

QUIET_SECONDS = 0.5


@dataclass(frozen=True)
class Progress:
    """How far a synthesis or a verification has come."""

    done: int
    """What is finished, with any that was resumed from a checkpoint."""
    total: int
    unit: str
    """`nodes` or `runs`."""
    remaining: float | None
    """The seconds left at this pace, once that is known."""


Listener: TypeAlias = Callable[[Progress], object]
ProgressOption: TypeAlias = bool | Listener | None


@contextmanager
def listener(option: ProgressOption) -> Iterator[Listener]:
    """Gives a call's listener. By default, a line is shown in terminals and notebooks."""
    if callable(option):
        yield option
    elif option or (option is None and _is_watched()):
        line = _Line(0 if option else QUIET_SECONDS)
        try:
            yield line.show
        finally:
            line.end()
    else:
        yield lambda progress: None


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class _Line:
    def __init__(self, delay: float) -> None:
        self._from = time.monotonic() + delay
        self._width = 0

    def show(self, progress: Progress) -> None:
        if time.monotonic() < self._from:
            return
        share = 100 * progress.done // max(progress.total, 1)
        text = f"{share:3d} %  {progress.done:,} of {progress.total:,} {progress.unit}"
        if progress.remaining and progress.remaining >= 1:
            text += f", {progress.remaining:.0f} s left"
        print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
        self._width = len(text)

    def end(self) -> None:
        if self._width:
            print(file=sys.stderr)
