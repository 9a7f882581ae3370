"""Speech to f0 and intonation labels, with the numbers of the command ``prosody``.

Options are the command's flags, with ``_`` for ``-``: ``floor=70``, ``step_samples=256``,
``interpolate=True``, ``scheme=["intsint", "ipo"]``. The functions may be called from
several threads, and from forked processes such as a data loader's workers.
"""

from __future__ import annotations

import os
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _pipe, _tables, _wav
from ._errors import ProsodyError, ProsodyWarning, UsageError

__all__ = ["Annotation", "ProsodyError", "ProsodyWarning", "Track", "UsageError", "annotate", "f0"]

Floats = npt.NDArray[np.float64]
Table = np.recarray[Any, np.dtype[np.record]]
Sound = str | os.PathLike[str] | npt.ArrayLike


@dataclass(frozen=True)
class Track:
    """f0 at evenly spaced frames."""

    time: Floats  # s
    f0: Floats  # Hz unless scale says otherwise; 0 is unvoiced
    confidence: Floats  # 0 to 1
    voiced: Floats | None = None  # 1 or 0; with interpolate or scale
    energy: Floats | None = None  # dB relative to full scale; with energy


@dataclass(frozen=True)
class Annotation:
    """A recording's levels. Each table has the columns of its CSV file, and is None if it was not asked for."""

    f0: Track | None = None
    momel: Table | None = None
    intsint: Table | None = None
    closecopy: Table | None = None
    ipo: Table | None = None
    tobi: Table | None = None
    breaks: Table | None = None
    phones: Table | None = None
    syllables: Table | None = None
    words: Table | None = None
    tiers: dict[str, Table] = field(default_factory=dict)  # those named by measure


def f0(sound: Sound, rate: int | None = None, **options: object) -> Track:
    """Tracks f0 in a file, or in an array of samples at a rate in Hz.

    Floats have a full scale of 1, and integers that of their type. An array may have a
    second, shorter axis of channels.
    """
    return Track(**_tables.columns(_ask("f0", sound, rate, options)["f0"]))


def annotate(sound: Sound, rate: int | None = None, **options: object) -> Annotation:
    """Labels a sound, which is given as for :func:`f0`. A file's alignment is found beside it, or by ``align``."""
    texts = _ask("annotate", sound, rate, options)
    track = Track(**_tables.columns(texts.pop("f0"))) if "f0" in texts else None
    tables = {level: _tables.records(text) for level, text in texts.items()}
    levels = {level: tables.pop(level) for level in list(tables) if level in _LEVELS}
    return Annotation(f0=track, **levels, tiers=tables)


_LEVELS = Annotation.__dataclass_fields__.keys() - {"f0", "tiers"}


def _ask(command: str, sound: Sound, rate: int | None, options: dict[str, object]) -> dict[str, str]:
    flags = [flag for name, value in options.items() for flag in _flags(name, value)]
    if isinstance(sound, (str, os.PathLike)):
        if rate is not None:
            raise UsageError("a file has its own sample rate; leave out rate")
        messages, tables = _pipe.ask(command, flags, os.fspath(sound), b"")
    else:
        messages, tables = _pipe.ask(command, flags, "", _wav.encode(np.asarray(sound), rate))
    for message in messages:
        warnings.warn(message, ProsodyWarning, stacklevel=3)
    return tables


def _flags(name: str, value: object) -> list[str]:
    if value is None:
        return []
    if isinstance(value, (list, tuple)):
        return [flag for each in value for flag in _flags(name, each)]
    return [f"--{name.rstrip('_').replace('_', '-')}={value}"]
