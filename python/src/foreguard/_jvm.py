"""Starts or joins the process's JVM, at the first call that needs it."""

import atexit
import gc
import os
import sys
import threading
import time
from functools import cache
from typing import Any

from ._errors import SetupError, StateError
from ._installation import distribution, java_home, require_version
from ._startup import start
from ._threads import Detacher

EXIT_GRACE_SECONDS = 5

calls_under_way: list[None] = []
"""An entry for each. Appending and popping need no lock."""

_starting = threading.Lock()
_loader: Any = None
_detacher: Detacher | None = None
_forked = False
_exiting = False


def java_class(name: str) -> Any:
    """Returns a class of Foreguard or of the JDK."""
    require_live_jvm()
    return _load(name)


def is_running() -> bool:
    """Returns whether this process already uses Java."""
    return _loader is not None and not _forked


def is_forked() -> bool:
    """Returns whether this process was forked from one that runs Java."""
    return _forked


def require_live_jvm() -> None:
    """Refuses to call a JVM that is about to end, or whose threads stayed in a parent process."""
    if _exiting and threading.current_thread() is not threading.main_thread():
        raise SystemExit  # This ends a daemon thread quietly.
    if _forked:
        raise StateError(
            "this process was forked from one that runs Java, which does not survive that. Start"
            " workers with multiprocessing.get_context('spawn'), or use threads."
        )
    if _detacher:
        _detacher.mark()


@cache
def _load(name: str) -> Any:
    global _loader
    with _starting:
        if _loader is None:
            _loader = _connect()
    return sys.modules["jpype"].JClass(name, loader=_loader)


def _connect() -> Any:
    """Returns a class loader of our own, so that a host's jars and ours never meet."""
    global _detacher
    try:
        import jpype
    except ImportError as failure:
        raise SetupError(
            f"Foreguard needs JPype ({failure}). Install it with `pip install jpype1` or"
            " `conda install -c conda-forge jpype1`."
        ) from None
    home = None if jpype.isJVMStarted() else java_home()
    jars = sorted((distribution() / "lib").glob("*.jar"))
    if home:
        start(jpype, home)
    _detacher = _detacher or Detacher()
    _detacher.mark()
    atexit.register(_let_calls_end)  # It runs before JPype's own, which was registered earlier.
    version = jpype.JClass("java.lang.System").getProperty("java.version")
    require_version(str(version), "The JVM that this process has started")
    addresses = [jpype.JClass("java.net.URI")(jar.as_uri()).toURL() for jar in jars]
    platform = jpype.JClass("java.lang.ClassLoader").getPlatformClassLoader()
    return jpype.JClass("java.net.URLClassLoader")(addresses, platform)


def _let_calls_end() -> None:
    """JPype aborts the process if a daemon thread is in Java as Python exits."""
    global _exiting
    _exiting = True
    deadline = time.monotonic() + EXIT_GRACE_SECONDS
    while calls_under_way and not _forked and time.monotonic() < deadline:
        time.sleep(0.01)
    if _detacher:
        _detacher.close()


def _leave_jvm_behind() -> None:
    """Lets a forked child do other work: JPype would call Java to collect garbage, and at exit."""
    global _forked
    if "jpype" in sys.modules and sys.modules["jpype"].isJVMStarted():
        import jpype.config

        _forked = True
        if _detacher:
            _detacher.close()
        jpype.config.onexit = False
        gc.callbacks[:] = [c for c in gc.callbacks if getattr(c, "__module__", "") != "_jpype"]


os.register_at_fork(after_in_child=_leave_jvm_behind)
