"""Times prosody.f0 on 3 s of speech beside pyworld's DIO: python python/bench/dio.py SPEECH.wav"""

import statistics
import sys
import timeit
import wave
from collections.abc import Callable

import numpy as np
import prosody
import pyworld  # type: ignore[import-not-found]


def milliseconds(call: Callable[[], object]) -> float:
    call()
    return 1000 * statistics.median(timeit.repeat(call, number=1, repeat=200))


def main(path: str) -> None:
    with wave.open(path) as file:
        rate = file.getframerate()
        samples = np.frombuffer(file.readframes(3 * rate), "<i2") / 32768
    single = samples.astype(np.float32)
    ours = milliseconds(lambda: prosody.f0(single, rate))
    theirs = milliseconds(lambda: pyworld.dio(samples, rate, f0_floor=50.0, f0_ceil=800.0, frame_period=10.0))
    print(f"prosody.f0 {ours:.2f} ms, DIO {theirs:.2f} ms, ratio {theirs / ours:.1f}")


if __name__ == "__main__":
    main(sys.argv[1])
