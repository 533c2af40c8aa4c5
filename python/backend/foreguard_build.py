"""Builds the Python package for pip (PEP 517 and 660), from the root `pyproject.toml`.

A wheel is Python's sources beside what `./foreguard` builds with Maven. Zipping those needs only
the standard library, so pip has no build tool to download, and works offline in any environment.
"""

import base64
import hashlib
import platform
import re
import subprocess
import sys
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
# The bundle's manifest says what its libraries need, as in "GLIBC_2.34 and GLIBCXX_3.4.29".
MANIFEST = "foreguard/internal/nativelib/linux-x86_64/manifest.txt"
# The first manylinux whose systems all have the libstdc++ that IPOPT needs, and that version.
LEAST_GLIBC, ITS_GLIBCXX = 34, 29
FIXED_TIME = (2026, 1, 1, 0, 0, 0)

Files = dict[str, bytes]


def build_wheel(
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    package = SOURCES / PROJECT["name"]
    build = _build_jars()
    java = [build / "bin" / "foreguard", *build.glob("lib/*.jar")]
    files = _read([*package.glob("*.py"), package / "py.typed"], SOURCES, "")
    files |= _read(java, build, f"{package.name}/_java/")
    return _write_wheel(wheel_directory, files, _tag(build))


def build_editable(
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    """The package then runs from the checkout, and builds the jars again when they change."""
    files = {f"{PROJECT['name']}.pth": bytes(SOURCES) + b"\n"}
    return _write_wheel(wheel_directory, files, _tag(_build_jars()))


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


def _tag(build: Path) -> str:
    """The jars hold native code, which needs a recent glibc but no particular Python."""
    with zipfile.ZipFile(next(build.glob("lib/foreguard-synthesis*.jar"))) as jar:
        return f"py3-none-{manylinux(jar.read(MANIFEST).decode(), platform.libc_ver()[1])}"


def manylinux(manifest: str, own_glibc: str) -> str:
    """Returns the oldest platform of PEP 600 on which a bundle is known to load."""
    glibc = int(re.findall(r"GLIBC_2\.(\d+)", manifest)[0])
    if int(re.findall(r"GLIBCXX_3\.4\.(\d+)", manifest)[0]) > ITS_GLIBCXX:
        # A tag names only glibc, and the building system is one that has this libstdc++.
        glibc = max(glibc, int(own_glibc.split(".")[1]))
    return f"manylinux_2_{max(glibc, LEAST_GLIBC)}_x86_64"


def _read(paths: Iterable[Path], root: Path, prefix: str) -> Files:
    return {prefix + path.relative_to(root).as_posix(): path.read_bytes() for path in sorted(paths)}


def _licences() -> Files:
    found = (path for pattern in PROJECT["license-files"] for path in CHECKOUT.glob(pattern))
    return _read(found, CHECKOUT, "")


def _metadata() -> bytes:
    extras = PROJECT["optional-dependencies"]
    fields = [
        "Metadata-Version: 2.4",
        f"Name: {PROJECT['name']}",
        f"Version: {VERSION}",
        f"Summary: {PROJECT['description']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        *(f"Requires-Dist: {requirement}" for requirement in PROJECT["dependencies"]),
        *(f"Provides-Extra: {extra}" for extra in extras),
        *(f'Requires-Dist: {need}; extra == "{name}"' for name in extras for need in extras[name]),
        *(f"Classifier: {classifier}" for classifier in PROJECT["classifiers"]),
        *(f"License-File: {name}" for name in _licences()),
        "Description-Content-Type: text/markdown",
    ]
    return _lines([*fields, ""]) + (CHECKOUT / str(PROJECT["readme"])).read_bytes()


def _dist_info() -> Files:
    scripts = [f"{name} = {target}" for name, target in PROJECT["scripts"].items()]
    files = {
        **{f"licenses/{name}": text for name, text in _licences().items()},
        "METADATA": _metadata(),
        "entry_points.txt": _lines(["[console_scripts]", *scripts]),
    }
    return {f"{RELEASE}.dist-info/{name}": content for name, content in files.items()}


def _write_wheel(folder: str, payload: Files, tag: str) -> str:
    about = ["Wheel-Version: 1.0", f"Generator: {__name__}", "Root-Is-Purelib: false"]
    files = payload | _dist_info()
    files[f"{RELEASE}.dist-info/WHEEL"] = _lines([*about, f"Tag: {tag}"])
    record = f"{RELEASE}.dist-info/RECORD"
    rows = [f"{name},sha256={_digest(content)},{len(content)}" for name, content in files.items()]
    files[record] = _lines([*rows, f"{record},,"])
    wheel = Path(folder, f"{RELEASE}-{tag}.whl")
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
