"""Tests of the installed package: python -m unittest discover python/tests"""

import concurrent.futures
import csv
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import time
import unittest
import wave
from pathlib import Path

import numpy as np
import prosody

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "example.wav"
with wave.open(str(EXAMPLE)) as file:
    RATE, SAMPLES = file.getframerate(), np.frombuffer(file.readframes(file.getnframes()), "<i2")


def command(*arguments):
    return subprocess.check_output([sys.executable, "-m", "prosody", *map(str, arguments), "-q"], text=True)


def heard(hertz):
    time = np.arange(RATE // 2) / RATE
    return round(float(np.median(prosody.f0(np.sin(2 * np.pi * hertz * time), RATE).f0)))


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return bool(state.strip()) and "Z" not in state


class Numbers(unittest.TestCase):
    def test_every_form_of_a_sound_gives_the_commands_track(self):
        want = np.loadtxt(command("f0", EXAMPLE).splitlines(), delimiter=",", skiprows=1).T
        floats = SAMPLES / 32768
        forms = [SAMPLES, SAMPLES.astype(">i2"), floats, floats[None], np.c_[floats, floats], list(floats)]
        for track in [prosody.f0(EXAMPLE), *(prosody.f0(form, RATE) for form in forms)]:
            np.testing.assert_array_equal([track.time, track.f0, track.confidence], want)

    def test_options_are_the_flags(self):
        track = prosody.f0(SAMPLES, RATE, step_samples=256, interpolate=True, energy=True, floor=None)
        text = command("f0", EXAMPLE, "--step-samples=256", "--interpolate", "--energy")
        want = np.loadtxt(text.splitlines(), delimiter=",", skiprows=1).T
        np.testing.assert_array_equal([track.time, track.f0, track.confidence, track.voiced, track.energy], want)

    def test_tables_have_the_commands_cells(self):
        a = prosody.annotate(EXAMPLE, scheme=["intsint", "ipo", "tobi"])
        with tempfile.TemporaryDirectory() as out:
            command("annotate", EXAMPLE, "--scheme=intsint,ipo,tobi", "--format=csv", "-o", out)
            for level in ["intsint", "ipo", "tobi", "phones", "syllables", "words"]:
                names, *rows = csv.reader(Path(out, f"example.{level}.csv").read_text("utf-8").splitlines())
                table = getattr(a, level)
                self.assertEqual((list(table.dtype.names), len(table)), (names, len(rows)))
                np.testing.assert_array_equal(table[names[0]], [float(row[0]) for row in rows])
        self.assertEqual(a.words.label[0], "Marina")
        self.assertIn("@", a.phones.sampa)
        self.assertEqual(a.phones.frames.sum(), len(a.f0.f0))

    def test_a_transcript_gives_tables_of_its_own(self):
        a = prosody.annotate(EXAMPLE, align=EXAMPLE.parent / "transcripts" / "example.cha")
        mor = a.tiers["mor"]
        self.assertEqual(list(mor.lemma[mor["class"] == "N"]), ["Marina", "lemon", "meringue"])

    def test_silence_has_empty_tables(self):
        a = prosody.annotate(np.zeros(RATE), RATE)
        self.assertEqual((len(a.intsint), a.ipo), (0, None))

    def test_faults_have_the_commands_messages(self):
        for error, message, arguments, options in [
            (prosody.ProsodyError, "missing.wav: no such file", ["missing.wav"], {}),
            (prosody.UsageError, "floor 1 Hz is out of range", [EXAMPLE], {"floor": 1}),
            (prosody.UsageError, "unknown flag: --flor", [EXAMPLE], {"flor": 70}),
            (prosody.UsageError, "needs its sample rate", [SAMPLES], {}),
            (prosody.UsageError, "no known full scale", [SAMPLES.astype(np.int64), RATE], {}),
        ]:
            with self.subTest(message), self.assertRaisesRegex(error, message):
                prosody.f0(*arguments, **options)
        self.assertEqual(heard(200), 200)


class Processes(unittest.TestCase):
    heights = list(range(150, 400, 10))

    def test_threads_get_their_own_answers(self):
        with concurrent.futures.ThreadPoolExecutor(6) as threads:
            self.assertEqual(list(threads.map(heard, self.heights)), self.heights)

    @unittest.skipUnless(hasattr(os, "fork"), "needs fork")
    def test_forked_workers_get_their_own_answers(self):
        heard(200)
        with multiprocessing.get_context("fork").Pool(3) as workers:
            theirs = workers.map_async(heard, self.heights, 1)
            self.assertEqual([heard(hertz) for hertz in self.heights], self.heights)
            self.assertEqual(theirs.get(60), self.heights)

    @unittest.skipUnless(hasattr(signal, "SIGKILL"), "needs signals")
    def test_no_process_is_left_and_a_killed_one_is_replaced(self):
        script = f"""
import os, prosody
prosody.f0({str(EXAMPLE)!r})
os.kill(prosody._pipe._pool.all[0].process.pid, 9)
prosody.f0({str(EXAMPLE)!r})
print(prosody._pipe._pool.all[0].process.pid, flush=True)
"""
        for ending in ["", "os.kill(os.getpid(), 9)"]:
            pid = int(subprocess.run([sys.executable, "-c", script + ending], stdout=subprocess.PIPE).stdout)
            for _ in range(100):
                if is_running(pid):
                    time.sleep(0.05)
            self.assertFalse(is_running(pid))
