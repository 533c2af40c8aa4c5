"""The `foreguard` command. It becomes the launcher that the command-line archive has."""

import os
import signal
import sys

from ._errors import SetupError
from ._installation import distribution, java_home

CANNOT_START = 70


def main() -> int:
    """Replaces this process with the command, or returns the status for one that cannot start."""
    try:
        environment = {**os.environ, "JAVA_HOME": str(java_home())}
        launcher = distribution() / "bin" / "foreguard"
        for ignored_by_python in signal.SIGPIPE, signal.SIGXFSZ:
            signal.signal(ignored_by_python, signal.SIG_DFL)
        os.execvpe("bash", ["bash", str(launcher), *sys.argv[1:]], environment)
    except SetupError as failure:
        print(f"foreguard: {failure}", file=sys.stderr)
    except OSError as failure:
        print(f"foreguard: cannot run bash ({failure.strerror}). Install it.", file=sys.stderr)
    return CANNOT_START


if __name__ == "__main__":
    sys.exit(main())
