"""The command's tables as arrays."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
import numpy.typing as npt


def columns(text: str) -> dict[str, npt.NDArray[np.float64]]:
    """Reads a table of numbers. An empty cell is NaN."""
    header, _, body = text.partition("\n")
    names = header.split(",")
    cells = body.replace("\n", ",").split(",")[:-1]
    numbers = np.array([float(cell or "nan") for cell in cells], dtype=np.float64)
    return dict(zip(names, numbers.reshape(-1, len(names)).T.copy(), strict=True))


def records(text: str) -> np.recarray[Any, np.dtype[np.record]]:
    """Reads a table of labels or segments, which is a JSON list of columns."""
    table = json.loads(text)
    arrays = [_array(column["kind"], column["values"]) for column in table]
    return np.rec.fromarrays(arrays, names=[column["name"] for column in table])


def _array(kind: str, values: list[Any]) -> npt.NDArray[Any]:
    if kind == "text":
        return np.array(values, dtype=np.str_)
    if kind == "flag":
        return np.array(values, dtype=np.bool_)
    if kind == "count" and None not in values:
        return np.array(values, dtype=np.int64)
    return np.array(values, dtype=np.float64)  # in which None is NaN
