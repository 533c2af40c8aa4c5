"""Long calls. Each has a thread of its own, since Python hears no Ctrl-C while it is in Java."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any

from ._arrays import count
from ._calls import calls_java
from ._errors import warn
from ._jvm import java_class, require_live_jvm
from ._progress import Listener, Progress, ProgressOption, listener

POLL_SECONDS = 0.1


class Job:
    """One long call. Its progress and warnings reach the user on the thread that waits for it."""

    def __init__(self, threads: int | None = None, progress: ProgressOption = False) -> None:
        self._threads = None if threads is None else count("threads", threads)
        self._progress = progress
        self._monitors: dict[str, Any] = {}
        self._heard: dict[str, Any] = {}
        self._java_thread: Any = None

    def threaded(self, task: Any) -> Any:
        """Returns a Java task that runs on this job's number of threads."""
        return task if self._threads is None else task.threads(self._threads)

    def stoppable(self, task: Any, unit: str = "nodes") -> Any:
        """Returns a Java task that warns this job, and stops with it."""
        monitor = self._monitor(unit)
        return task.onWarning(monitor.onWarning()).cancelWhen(monitor)

    def watched(self, task: Any, unit: str = "nodes") -> Any:
        """Returns a `Synthesis` or a `Verification` with all of this job's settings."""
        return self.threaded(self.stoppable(task, unit)).progress(self._monitor(unit).onProgress())

    def synthesizing(self, task: Any) -> Any:
        """Returns a Java task whose synthesis, if it needs one, shows its progress."""
        listen = self._monitor("nodes").onProgress()
        return task.synthesis(lambda synthesis: self.threaded(synthesis).progress(listen))

    def _monitor(self, unit: str) -> Any:
        if unit not in self._monitors:
            self._monitors[unit] = java_class("foreguard.cli.python.JobMonitor")()
        return self._monitors[unit]

    def run(self, call: Callable[[], Any]) -> Any:
        """Returns the call's result. Any exception while waiting, as from Ctrl-C, stops it."""
        outcome: Future[Any] = Future()
        worker = threading.Thread(
            target=self._work, args=(call, outcome), name="foreguard", daemon=True
        )
        with listener(self._progress) as listen:
            try:
                worker.start()
                while not wait([outcome], POLL_SECONDS).done:
                    require_live_jvm()
                    self._report(listen)
            finally:
                # A second Ctrl-C leaves this wait, and the work then ends by itself.
                while worker.ident and not outcome.done():
                    self._stop()
                    wait([outcome], POLL_SECONDS)
            self._report(listen)
        return outcome.result()

    def _work(self, call: Callable[[], Any], outcome: Future[Any]) -> None:
        try:
            self._java_thread = java_class("java.lang.Thread").currentThread()
            result = calls_java(call)()
        except BaseException as failure:
            outcome.set_exception(failure)
        else:
            outcome.set_result(result)

    def _stop(self) -> None:
        """An interrupt would close a checkpoint, so only a task with no monitor gets one."""
        for monitor in self._monitors.values():
            monitor.stop()
        if self._java_thread is not None and not self._monitors:
            self._java_thread.interrupt()

    def _report(self, listen: Listener) -> None:
        for unit, monitor in self._monitors.items():
            while (warning := monitor.nextWarning()) is not None:
                warn(warning)
            latest = monitor.latest()
            if latest is not None and latest != self._heard.get(unit):
                self._heard[unit] = latest
                left = latest.remaining().orElse(None)
                seconds = None if left is None else left.toMillis() / 1000
                listen(Progress(int(latest.done()), int(latest.total()), unit, seconds))
