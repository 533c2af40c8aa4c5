"""Builds the Python package for pip (PEP 517 and 660), from the root `pyproject.toml`.

A wheel is Python's sources beside what `./foreguard` builds with Maven. Zipping those needs only
the standard library, so pip has no build tool to download, and works offline in any environment.
"""

import base64
import hashlib
import re
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from typing import Any

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

CHECKOUT = Path(__file__).resolve().parents[2]
SOURCES = CHECKOUT / "python" / "src"
PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION = re.findall(r"<version>(.+?)</version>", (CHECKOUT / "pom.xml").read_text("utf-8"))[0]
RELEASE = f"{PROJECT['name']}-{VERSION}"
# The jars hold native code, which needs this machine's C library but no particular Python.
TAG = "py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform())
FIXED_TIME = (2026, 1, 1, 0, 0, 0)

Files = dict[str, bytes]


def build_wheel(
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    package = SOURCES / PROJECT["name"]
    build = _build_jars()
    java = [build / "bin" / "foreguard", *build.glob("lib/*.jar")]
    files = _read([*package.glob("*.py"), package / "py.typed"], SOURCES, "")
    return _write_wheel(wheel_directory, files | _read(java, build, f"{package.name}/_java/"))


def build_editable(
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    """The package then runs from the checkout, and builds the jars again when they change."""
    _build_jars()
    return _write_wheel(wheel_directory, {f"{PROJECT['name']}.pth": bytes(SOURCES) + b"\n"})


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Any = None) -> str:
    """Lets pip settle the dependencies before the long build."""
    for name, content in _dist_info().items():
        Path(metadata_directory, name).parent.mkdir(parents=True, exist_ok=True)
        Path(metadata_directory, name).write_bytes(content)
    return f"{RELEASE}.dist-info"


prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    """Packs the files that Git tracks."""
    tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=CHECKOUT, encoding="utf-8")
    with tarfile.open(Path(sdist_directory, f"{RELEASE}.tar.gz"), "w:gz") as archive:
        for name in filter(None, tracked.split("\0")):
            archive.add(CHECKOUT / name, f"{RELEASE}/{name}")
        entry = tarfile.TarInfo(f"{RELEASE}/PKG-INFO")
        entry.size = len(_metadata())
        archive.addfile(entry, BytesIO(_metadata()))
    return f"{RELEASE}.tar.gz"


def _build_jars() -> Path:
    command = ["bash", str(CHECKOUT / "foreguard"), "--build-folder"]
    built = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    if built.returncode != 0:
        raise SystemExit("The jars were not built. docs/installing.md lists what a build needs.")
    return Path(built.stdout.rstrip("\n"))


def _read(paths: Iterable[Path], root: Path, prefix: str) -> Files:
    return {prefix + path.relative_to(root).as_posix(): path.read_bytes() for path in sorted(paths)}


def _licences() -> Files:
    found = (path for pattern in PROJECT["license-files"] for path in CHECKOUT.glob(pattern))
    return _read(found, CHECKOUT, "")


def _metadata() -> bytes:
    fields = [
        "Metadata-Version: 2.4",
        f"Name: {PROJECT['name']}",
        f"Version: {VERSION}",
        f"Summary: {PROJECT['description']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        *(f"Requires-Dist: {requirement}" for requirement in PROJECT["dependencies"]),
        *(f"Classifier: {classifier}" for classifier in PROJECT["classifiers"]),
        *(f"License-File: {name}" for name in _licences()),
        "Description-Content-Type: text/markdown",
    ]
    return _lines([*fields, ""]) + (CHECKOUT / str(PROJECT["readme"])).read_bytes()


def _dist_info() -> Files:
    wheel = [
        "Wheel-Version: 1.0",
        f"Generator: {__name__}",
        "Root-Is-Purelib: false",
        f"Tag: {TAG}",
    ]
    scripts = [f"{name} = {target}" for name, target in PROJECT["scripts"].items()]
    files = {
        **{f"licenses/{name}": text for name, text in _licences().items()},
        "METADATA": _metadata(),
        "WHEEL": _lines(wheel),
        "entry_points.txt": _lines(["[console_scripts]", *scripts]),
    }
    return {f"{RELEASE}.dist-info/{name}": content for name, content in files.items()}


def _write_wheel(folder: str, payload: Files) -> str:
    files = payload | _dist_info()
    record = f"{RELEASE}.dist-info/RECORD"
    rows = [f"{name},sha256={_digest(content)},{len(content)}" for name, content in files.items()]
    files[record] = _lines([*rows, f"{record},,"])
    wheel = Path(folder, f"{RELEASE}-{TAG}.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name, FIXED_TIME)
            entry.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            method = zipfile.ZIP_STORED if name.endswith(".jar") else zipfile.ZIP_DEFLATED
            archive.writestr(entry, content, method)
    return wheel.name


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")


def _lines(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()
