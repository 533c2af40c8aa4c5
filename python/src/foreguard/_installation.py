"""Finds Foreguard's jars and a Java to run them, without starting it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from ._errors import SetupError

LEAST_JAVA = 17
INSTALL_JAVA = (
    f"Install Java {LEAST_JAVA} or later, as with `conda install -c conda-forge openjdk` or"
    " `sudo apt install default-jre`, or set JAVA_HOME to one."
)


def distribution() -> Path:
    """Returns the folder with `bin/foreguard` and `lib`: the wheel's, or a checkout's build."""
    package = Path(__file__).resolve().parent
    if (package / "_java").is_dir():
        return package / "_java"
    launcher = package.parent.parent.parent / "foreguard"
    if not launcher.is_file():
        raise SetupError(f"{package} lacks Foreguard's jars. Install the package again.")
    built = subprocess.run([launcher, "--build-folder"], stdout=subprocess.PIPE, check=False)
    if built.returncode != 0:
        raise SetupError(f"{launcher} could not build the jars; its messages are above.")
    return Path(os.fsdecode(built.stdout.rstrip(b"\n")))


def java_home() -> Path:
    """Returns the Java in JAVA_HOME, or else on the PATH, or else in Python's conda environment."""
    named = os.environ.get("JAVA_HOME")
    if named:
        java = shutil.which("java", path=Path(named, "bin"))
        if not java:
            raise SetupError(f"JAVA_HOME is {named}, which has no bin/java. {INSTALL_JAVA}")
    else:
        java = shutil.which("java") or shutil.which("java", path=Path(sys.base_prefix, "bin"))
        if not java:
            raise SetupError(f"Foreguard needs Java, and none is on the PATH. {INSTALL_JAVA}")
    home, version = _describe(Path(java).resolve())
    require_version(version, java)
    return home


def require_version(version: str, name: str) -> None:
    """Refuses a Java whose version, such as `1.8.0_392` or `21.0.1`, is too old."""
    major = re.match(r"(?:1\.)?(\d+)", version)
    if major and int(major[1]) < LEAST_JAVA:
        raise SetupError(f"{name} is Java {major[1]}, which is too old. {INSTALL_JAVA}")


def _describe(java: Path) -> tuple[Path, str]:
    """Returns a Java's home and version. A version manager's shim has to be asked."""
    home = java.parent.parent
    if (home / "release").is_file():
        stated = re.search(r'JAVA_VERSION="(.+)"', (home / "release").read_text(errors="replace"))
        if stated:
            return home, stated[1]
    answer = try_java(java, ["-XshowSettings:properties"])
    settings = dict(re.findall(r"^ +(java\.home|java\.version) = (.*)$", answer, re.MULTILINE))
    if len(settings) < 2:
        raise SetupError(f"{java} does not answer as Java does. {INSTALL_JAVA}")
    return Path(settings["java.home"]), settings["java.version"]


def try_java(java: Path, options: list[str]) -> str:
    """Starts and ends a JVM in a process of its own, and returns what it printed."""
    command = [str(java), *options, "-version"]
    try:
        tried = subprocess.run(command, capture_output=True, check=False)
    except OSError as failure:
        raise SetupError(f"{java} cannot be run ({failure.strerror}). {INSTALL_JAVA}") from None
    printed = os.fsdecode(tried.stdout + tried.stderr)
    if tried.returncode != 0:
        raise SetupError(
            f"{java} does not start. Check JAVA_OPTS, FOREGUARD_OPTS and the installation."
            f" It says:\n{printed.strip()}"
        )
    return printed
