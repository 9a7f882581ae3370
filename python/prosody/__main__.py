"""Runs the command that is inside the package."""

import os
import subprocess
import sys

from ._pipe import program


def main() -> None:
    """Hands the process over to the command."""
    command = [program(), *sys.argv[1:]]
    if sys.platform == "win32":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
