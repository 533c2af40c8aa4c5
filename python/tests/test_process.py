"""The package in its process: finding Java, sharing a JVM, signals, forks and the exit."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import jpype
import pytest

import foreguard as fg
from conftest import EXAMPLES, cart, command, script

SOLVE = f"import foreguard as fg; print(round(fg.solve({cart()!r}, [3, -1]).value, 1))\n"


def assert_prints(program: str, expected: str, **environment: str) -> None:
    done = script(program, **environment)
    assert (done.stderr, done.returncode, done.stdout.split()) == ("", 0, expected.split())


def test_the_command_has_the_launchers_statuses() -> None:
    assert command("--version").stdout == f"foreguard {fg.__version__}\n"
    refused = command("query", "absent.npz", "--at", "x=0")
    assert refused.returncode == 2
    assert refused.stderr.startswith("error: absent.npz: no such file")


@pytest.mark.parametrize(
    ("version", "message"),
    [(None, "has no bin/java"), ("1.8.0_392", "is Java 8"), ("11", "Java 11")],
)
def test_a_missing_or_old_java_is_explained(
    tmp_path: Path, version: str | None, message: str
) -> None:
    if version:
        (tmp_path / "bin").mkdir()
        (tmp_path / "bin" / "java").touch(mode=0o755)
        (tmp_path / "release").write_text(f'JAVA_VERSION="{version}"\n')
    library, tool = script(SOLVE, JAVA_HOME=str(tmp_path)), command(JAVA_HOME=str(tmp_path))
    assert (library.returncode, tool.returncode) == (1, 70)
    assert "foreguard.SetupError" in library.stderr
    for printed in library.stderr, tool.stderr:
        assert message in printed
        assert "Install Java 17 or later" in printed


def test_no_java_on_the_path_is_explained(tmp_path: Path) -> None:
    elsewhere = f"import sys; sys.base_prefix = {str(tmp_path)!r}\n"
    assert "none is on the PATH" in script(elsewhere + SOLVE, JAVA_HOME="", PATH="").stderr


def test_a_bad_option_raises_and_does_not_end_python() -> None:
    printed = script(SOLVE, FOREGUARD_OPTS="-Xmx1k").stderr
    assert "foreguard.SetupError" in printed
    assert "Check JAVA_OPTS, FOREGUARD_OPTS" in printed


def test_it_joins_a_running_jvm() -> None:
    start = (
        "import jpype; jpype.startJVM('--enable-native-access=ALL-UNNAMED', convertStrings=True)"
    )
    assert_prints(f"{start}\n{SOLVE}", "2.5")


def test_it_shares_a_process_with_another_ipopt_and_blas() -> None:
    theirs = """
import casadi, scipy.linalg
x = casadi.SX.sym("x")
quiet = {"ipopt": {"print_level": 0, "sb": "yes"}, "print_time": False}
print(round(float(casadi.nlpsol("s", "ipopt", {"x": x, "f": (x - 3) ** 2}, quiet)()["x"])))
print(round(scipy.linalg.det([[1, 2], [3, 10]])))
"""
    ours = f"""
import foreguard as fg
table = fg.synthesize({cart()!r}, set={{"linear_solver": "mumps"}})
print(table.summary.solves > 0, round(table.value([3, -1]), 1))
"""
    assert_prints(theirs + ours + theirs, "3 4 True 2.5 3 4")
    assert_prints(ours + theirs + ours, "True 2.5 3 4 True 2.5")


def test_python_exits_after_a_thread_started_java() -> None:
    on_thread = f"import threading; threading.Thread(target=exec, args=({SOLVE!r}, {{}})).start()"
    assert_prints(on_thread, "2.5")


def test_python_exits_while_daemon_threads_are_in_java(table: fg.Table, table_file: Path) -> None:
    program = f"""
import threading, foreguard as fg
table, working = fg.load({str(table_file)!r}), threading.Event()
guard = fg.SafetyFilter(table)
guard.add(table)
def control():
    while True:
        guard.step(0, [0, 0, 0], [2, 0])
def make():
    fg.synthesize({str(EXAMPLES / "tug.yaml")!r}, threads=1, progress=lambda _: working.set())
for work in control, make:
    threading.Thread(target=work, daemon=True).start()
print(working.wait())
"""
    assert_prints(program, "True")


def test_file_names_are_unicode_in_the_c_locale(
    table: fg.Table, table_file: Path, tmp_path: Path
) -> None:
    copy = str(tmp_path / "wägen.npz")
    program = f"import foreguard as fg, os; fg.load({str(table_file)!r}).save({copy!a})"
    assert_prints(f"{program}; print(os.environ['LC_ALL'])", "C", LC_ALL="C")
    assert Path(copy).read_bytes() == table_file.read_bytes()


def test_python_keeps_its_stack_and_its_signals() -> None:
    program = """
import ctypes, signal, sys
sys.setrecursionlimit(10**6)
def down(levels):
    "Each level goes through C, and takes over 4 kB of the stack."
    return levels and ctypes.CFUNCTYPE(ctypes.c_int, *[ctypes.c_int] * 500)(
        lambda *n: down(n[0] - 1) + 1)(*[levels] * 500)
print(down(200))
try:
    signal.raise_signal(signal.SIGTERM)
except SystemExit:
    print("terminated")
"""
    handler = "import signal, sys; signal.signal(signal.SIGTERM, lambda *_: sys.exit())\n"
    assert_prints(handler + SOLVE + program, "2.5 200 terminated")


@pytest.mark.parametrize("order", ["{handler}{solve}", "{solve}{handler}"])
def test_python_keeps_the_signal_of_job_schedulers(order: str) -> None:
    handler = "import signal; signal.signal(signal.SIGUSR2, lambda *_: heard.append(1))\n"
    program = f"heard = []\n{order.format(handler=handler, solve=SOLVE)}"
    program += "signal.raise_signal(signal.SIGUSR2)\n" + SOLVE
    program += "import os; print(heard, '_JAVA_SR_SIGNUM' in os.environ)"
    assert_prints(program, "2.5 2.5 [1] False")


def test_a_process_without_executable_memory_is_told_so() -> None:
    program = f"""
import ctypes, foreguard as fg
SET_MDWE, REFUSE_EXEC_GAIN = 65, 1
if ctypes.CDLL(None).prctl(SET_MDWE, *map(ctypes.c_ulong, (REFUSE_EXEC_GAIN, 0, 0, 0))) == 0:
    try:
        fg.Problem({cart()!r})
    except fg.SetupError as failure:
        print(failure)
else:
    print("unsupported")
"""
    printed = script(program).stdout
    if printed == "unsupported\n":
        pytest.skip("this kernel lacks PR_SET_MDWE")
    assert "MemoryDenyWriteExecute=no" in printed


def test_threads_that_have_ended_leave_nothing_in_java(table: fg.Table) -> None:
    guard, own = fg.SafetyFilter(table), threading.local()

    def work() -> None:
        own.guard = guard.copy()
        table.value([-9, 0, 0])

    def count() -> int:
        return len(jpype.JClass("java.lang.Thread").getAllStackTraces())

    def direct_bytes() -> int:
        beans = jpype.JPackage("java").lang.management
        pools = beans.ManagementFactory.getPlatformMXBeans(beans.BufferPoolMXBean)
        return sum(int(pool.getMemoryUsed()) for pool in pools)

    before, buffers = count(), direct_bytes()
    for _ in range(100):
        thread = threading.Thread(target=work)
        thread.start()
        thread.join()
    assert count() < before + 10  # The last ones may still be ending.
    assert direct_bytes() < buffers + 1_000_000


def test_a_forked_child_is_refused_java_but_can_work_and_exit() -> None:
    program = f"""
import gc, os, sys, warnings
warnings.simplefilter("ignore", DeprecationWarning)
sys.stdout.flush()
if os.fork() == 0:
    try:
        fg.Problem({cart()!r})
    except fg.StateError as failure:
        print("spawn" in str(failure))
    ballast = [bytes(1000) + b"x" * size for size in range(20_000)]
    gc.collect()
    sys.exit(3)
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert_prints(SOLVE + program, "2.5 True 3")


@pytest.mark.parametrize("call", ["synthesize(problem, set={'effort': 100})", "check(problem)"])
def test_ctrl_c_from_the_terminal_stops_the_work(call: str) -> None:
    program = f"""
import signal, threading, time, foreguard as fg
signal.signal(signal.SIGINT, signal.default_int_handler)
problem = fg.Problem({str(EXAMPLES / "tug.yaml")!r})
def announce():
    while not any(thread.name == "foreguard" for thread in threading.enumerate()):
        time.sleep(0.01)
    print("working", flush=True)
threading.Timer(0.5, announce).start()
try:
    fg.{call}
except KeyboardInterrupt:
    print("stopped")
{SOLVE}"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as child:
        assert child.stdout
        try:
            assert child.stdout.readline() == b"working\n"
            os.kill(child.pid, signal.SIGINT)
            assert child.communicate(timeout=120)[0].split() == [b"stopped", b"2.5"]
            assert child.returncode == 0
        finally:
            child.kill()
