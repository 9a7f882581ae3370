"""Arrays as the WAV files that the command reads."""

from __future__ import annotations

import struct
from typing import Any

import numpy.typing as npt

from ._errors import UsageError

_PCM, _FLOAT = 1, 3
_MOST_CHANNELS = 256
_HIGHEST_RATE = 768_000  # Hz
_LARGEST_SIZE = 0xFFFF_FFFF  # bytes; to a reader it means "up to the end"


def encode(samples: npt.NDArray[Any], rate: int | None) -> bytes:
    """Returns a WAV file of samples at a rate in Hz."""
    if rate is None or not 0 < rate <= _HIGHEST_RATE or rate != int(rate):
        raise UsageError(f"an array needs its sample rate in whole Hz, not {rate}; give rate=16000 or the like")
    if samples.ndim == 2 and samples.shape[0] < samples.shape[1]:
        samples = samples.T
    channels = samples.shape[1] if samples.ndim == 2 else 1
    if samples.ndim not in (1, 2) or not 0 < channels <= _MOST_CHANNELS:
        raise UsageError(
            f"an array of shape {samples.shape} is not one recording; give its samples alone, or by channel"
        )
    kind = (samples.dtype.kind, samples.dtype.itemsize)
    if kind[0] == "f":
        encoding, samples = _FLOAT, samples.astype("<f4", copy=False)
    elif kind in {("u", 1), ("i", 2), ("i", 4)}:
        encoding, samples = _PCM, samples.astype(samples.dtype.newbyteorder("<"), copy=False)
    else:
        raise UsageError(f"samples of type {samples.dtype} have no known full scale; give floats or int16")
    frame = channels * samples.itemsize
    form = struct.pack("<HHIIHH", encoding, channels, int(rate), int(rate) * frame, frame, 8 * samples.itemsize)
    sizes = (min(samples.nbytes + 36, _LARGEST_SIZE), min(samples.nbytes, _LARGEST_SIZE))
    header = struct.pack("<4sI4s4sI16s4sI", b"RIFF", sizes[0], b"WAVE", b"fmt ", len(form), form, b"data", sizes[1])
    return header + samples.tobytes()
