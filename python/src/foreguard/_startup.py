"""Starts a JVM that leaves Python's signals, stack and exit as they were."""

import faulthandler
import locale
import mmap
import os
import re
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ._errors import SetupError
from ._installation import INSTALL_JAVA, try_java


def start(jpype: Any, home: Path) -> None:
    """Starts the Java in `home`."""
    library = next(home.glob("lib/*/libjvm.so"), None)
    if not library:
        raise SetupError(f"{home} has no lib/server/libjvm.so. {INSTALL_JAVA}")
    own = f"{os.getenv('JAVA_OPTS', '')} {os.getenv('FOREGUARD_OPTS', '')}".split()
    options = _options(own)
    _require_executable_memory()
    if own:
        # A JVM that refuses an option may end the process that it is in.
        try_java(home / "bin" / "java", options)
    # The JVM traps SIGSEGV in normal work. If disabled later, as by pytest, this undoes the trap.
    faulthandler.disable()
    try:
        with _environment(_unicode_file_names() | _own_suspend_signal()):
            jpype.startJVM(*options, jvmpath=str(library), interrupt=False)
    except (OSError, RuntimeError) as failure:
        raise SetupError(f"{library} cannot be started in this process: {failure}") from None
    if threading.current_thread() is not threading.main_thread():
        # Python's exit would wait for ever for the thread that started the JVM.
        jpype.JClass("java.lang.Thread").detach()
        jpype.JClass("java.lang.Thread").attachAsDaemon()


def _require_executable_memory() -> None:
    """A JVM that is refused it ends the process that it is in."""
    try:
        mmap.mmap(-1, 1, mmap.MAP_PRIVATE, mmap.PROT_WRITE | mmap.PROT_EXEC).close()
    except PermissionError:
        raise SetupError(
            "this process is refused writable and executable memory, without which Java does not"
            " start. Allow it, as with MemoryDenyWriteExecute=no under systemd."
        ) from None


@contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(before)


def _unicode_file_names() -> dict[str, str]:
    """In the C locale Python takes file names as UTF-8, but a JVM would start with only ASCII."""
    is_c = "LC_ALL" in os.environ and locale.nl_langinfo(locale.CODESET) == "ANSI_X3.4-1968"
    return {"LC_ALL": "C.UTF-8"} if is_c else {}


def _own_suspend_signal() -> dict[str, str]:
    """The JVM suspends threads by SIGUSR2, which job schedulers send, unless it is given another.

    The JDK and its tools may take the last three real-time signals, and programs the first ones.
    """
    spare = range(signal.SIGRTMAX - 3, signal.SIGRTMIN, -1)
    free = next((number for number in spare if signal.getsignal(number) == signal.SIG_DFL), None)
    name = "_JAVA_SR_SIGNUM"
    return {} if free is None or name in os.environ else {name: str(free)}


def _options(own: list[str]) -> list[str]:
    """Returns the options of `bin/foreguard` that suit a library, and then the user's own."""
    options = [
        "--enable-native-access=ALL-UNNAMED",
        "-Dfile.encoding=UTF-8",
        "-Djava.awt.headless=true",
        "-Djava.util.logging.SimpleFormatter.format=%5$s%6$s%n",
        "-Dsun.misc.unsafe.memory.access=allow",
        "-XX:-UsePerfData",
        "-XX:MaxRAMPercentage=80",
        "-XX:InlineSmallCode=800",  # With less inlining a filter's step is as fast, and is
        "-XX:FreqInlineSize=150",  # compiled in half the time.
        "-Xlog:disable",
        "-Xlog:all=error,cds*=off:stderr",
        "-Xrs",  # Ctrl-C and SIGTERM stay Python's.
        "-Xss8m",  # The JVM cuts the stack of Python's main thread to this, by default 1 MB.
    ]
    implicit = (os.getenv(name, "") for name in ("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"))
    if not re.search(r"\+Use\w+GC", " ".join([*own, *implicit])):
        options += ["-XX:+UseSerialGC", "-XX:InitialRAMPercentage=0", "-Xmn32m"]
    huge_pages = Path("/sys/kernel/mm/transparent_hugepage/enabled")
    if os.access(huge_pages, os.R_OK) and "[madvise]" in huge_pages.read_text():
        options.append("-XX:+UseTransparentHugePages")
    return options + own
