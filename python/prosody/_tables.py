"""The command's CSV as arrays."""

from __future__ import annotations

import csv
import io
import re
from typing import Any

import numpy as np
import numpy.typing as npt

_TEXT = {"tone", "method", "type", "class", "label", "sampa", "word", "stress", "intsint", "ipo", "tobi", "break"}
_TEXT |= {"who", "gloss", "text", "kind", "tag", "lemma", "features", "relation", "code"}  # of a transcript
_GUARD = re.compile(r"^'(?=['\s]*[-=+@])")  # which keeps a spreadsheet from running a label


def columns(text: str) -> dict[str, npt.NDArray[np.float64]]:
    """Reads a table of numbers. An empty cell is NaN."""
    header, _, body = text.partition("\n")
    names = header.split(",")
    cells = body.replace("\n", ",").split(",")[:-1]
    numbers = np.array([float(cell or "nan") for cell in cells], dtype=np.float64)
    return dict(zip(names, numbers.reshape(-1, len(names)).T.copy(), strict=True))


def records(text: str) -> np.recarray[Any, np.dtype[np.record]]:
    """Reads a table of labels or segments."""
    names, *rows = csv.reader(io.StringIO(text, newline=""))
    arrays = [_column(name, [row[i] for row in rows]) for i, name in enumerate(names)]
    return np.rec.fromarrays(arrays, names=names)


def _column(name: str, cells: list[str]) -> npt.NDArray[Any]:
    if name in _TEXT:
        return np.array([_GUARD.sub("", cell) for cell in cells], dtype=np.str_)
    if name in ("estimated", "retraced"):
        return np.array([cell == "true" for cell in cells], dtype=np.bool_)
    if name == "frames" and all(cells):
        return np.array([int(cell) for cell in cells], dtype=np.int64)
    return np.array([float(cell or "nan") for cell in cells], dtype=np.float64)
