"""The backend with which pip builds the package from source. The release program, in Go, does the work."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    """Builds the wheel for this machine, and returns its name."""
    if shutil.which("go") is None:
        raise SystemExit("building prosody needs Go (https://go.dev/dl/); install that, or a released wheel")
    command = ["go", "run", "./internal/cmd/release", "-wheel", "-o", os.path.abspath(wheel_directory)]
    return subprocess.check_output(command, cwd=Path(__file__).resolve().parent.parent, text=True).strip()
