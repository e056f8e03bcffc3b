"""`make demo`, and its WAV reader on files as recorders and converters write them."""

import ctypes
import os
import re
import struct
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from support import native, tool

RECORDING = Path("/usr/share/sounds/alsa/Front_Center.wav")
LEVELS = np.array([0, 0.5, -0.5, -1, 0.25, 0.125])
PCM, FLOAT, A_LAW, MU_LAW = 1, 3, 6, 7


def chunk(tag, body, order="<", length=None, pad=True):
    length = len(body) if length is None else length
    return tag + struct.pack(order + "I", length) + body + b"\0" * (pad and len(body) % 2)


def fmt(encoding=PCM, width=2, channels=1, rate=8000, order="<", extensible=False):
    body = struct.pack(order + "HHIIHH", 0xFFFE if extensible else encoding, channels, rate,
                       rate * channels * width, channels * width, 8 * width)
    if extensible:
        body += struct.pack("<HHII", 22, 8 * width, 0, encoding) + bytes(12)
    return chunk(b"fmt ", body, order)


def wav(*chunks, tag=b"RIFF"):
    return chunk(tag, b"WAVE" + b"".join(chunks), ">" if tag == b"RIFX" else "<", pad=False)


def integers(levels, width=2, order="little"):
    return b"".join(int(level * 2 ** (8 * width - 1)).to_bytes(width, order, signed=True)
                    for level in levels)


def saved(content, name="sound.wav"):
    path = tool.scratch() / name
    path.write_bytes(content)
    return path


DATA = chunk(b"data", integers(LEVELS))


class Sound(ctypes.Structure):
    _fields_ = [("samples", ctypes.POINTER(ctypes.c_double)), ("count", ctypes.c_size_t),
                ("rate", ctypes.c_double)]


class Reader(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tool.ROOT / "docs/examples/common"
        path = native.compile_c((folder / "wav.c").read_text(), ["-shared", "-fPIC", "-I", folder],
                                libraries="-lm")
        cls.wav_read = ctypes.CDLL(str(path)).wav_read
        cls.wav_read.restype = ctypes.c_char_p

    def read(self, content):
        """The samples, or the message."""
        sound, path = Sound(), content if isinstance(content, Path) else saved(content)
        problem = self.wav_read(bytes(path), ctypes.byref(sound))
        return problem.decode() if problem else sound.samples[:sound.count]

    def test_every_size_of_sample(self):
        bodies = {(PCM, width): integers(LEVELS, width) for width in (2, 3, 4)}
        bodies[PCM, 1] = (LEVELS * 128 + 128).astype("u1").tobytes()
        bodies.update({(FLOAT, width): LEVELS.astype(f"<f{width}").tobytes() for width in (4, 8)})
        for (encoding, width), body in bodies.items():
            for extensible in (False, True):
                content = wav(fmt(encoding, width, extensible=extensible), chunk(b"data", body))
                assert_array_equal(self.read(content), LEVELS, f"{encoding}, {width} bytes")

    def test_telephone_codes(self):
        for encoding, codes, levels in ((MU_LAW, "ff800070cf", [0, 32124, -32124, -120, 924]),
                                        (A_LAW, "d555aa2ac5", [8, -8, 32256, -32256, 264])):
            samples = self.read(wav(fmt(encoding, 1), chunk(b"data", bytes.fromhex(codes))))
            assert_array_equal(np.array(samples) * 32768, levels)

    def test_channels_are_averaged(self):
        assert_allclose(self.read(wav(fmt(channels=3), DATA)), [0, -0.625 / 3], atol=1e-15)

    def test_unusual_containers(self):
        body, note = integers(LEVELS), chunk(b"LIST", b"odd")
        files = {
            "other chunks": wav(chunk(b"JUNK", b""), note, fmt(), note, DATA, note),
            "a missing pad byte": wav(fmt(), chunk(b"LIST", b"odd", pad=False), DATA),
            "data first": wav(DATA, fmt()),
            "streamed": wav(fmt(), chunk(b"data", body, length=0xFFFFFFFF)),
            "never closed": wav(fmt(), chunk(b"data", body, length=0)),
            "cut within a sample": wav(fmt(), chunk(b"data", body + b"1", length=999, pad=False)),
            "big-endian": wav(fmt(order=">"), chunk(b"data", integers(LEVELS, 2, "big"), ">"),
                              tag=b"RIFX"),
            "RF64": wav(chunk(b"ds64", struct.pack("<QQQI", 0, len(body), 0, 0)), fmt(),
                        chunk(b"data", body, length=0xFFFFFFFF), note, tag=b"RF64"),
        }
        for name, content in files.items():
            assert_array_equal(self.read(content), LEVELS, name)

    def test_each_problem_is_named(self):
        for content, words in (
                (b"", "not a WAV"), (b"ID3" + bytes(99), "not a WAV"), (wav(DATA), "format"),
                (wav(fmt()), "no samples"), (wav(fmt(channels=0), DATA), "no channels"),
                (wav(fmt(rate=0), DATA), "sample rate"), (wav(fmt(0x11), DATA), "compressed"),
                (wav(fmt(FLOAT, 4), chunk(b"data", struct.pack("<f", np.nan))), "not a number"),
                (tool.scratch() / "absent.wav", "No such file"), (tool.scratch(), "directory")):
            self.assertIn(words, self.read(content))

    def test_a_file_cut_anywhere_gives_a_message_or_its_first_samples(self):
        content = wav(fmt(extensible=True), DATA)
        for length in range(len(content)):
            result = self.read(content[:length])
            if not isinstance(result, str):
                assert_array_equal(result, LEVELS[:(length - len(content) + 12) // 2])


class Demo(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = tool.scratch()

    def make(self, *arguments, check=True):
        """Takes the generator as it is, and builds the rest in a scratch folder."""
        environment = {name: value for name, value in os.environ.items() if "MAKE" not in name}
        return tool.execute(["make", "-s", "-C", tool.ROOT, "-o", tool.GENERATOR, "demo",
                             f"GENERATOR={tool.GENERATOR}", f"DEMO={self.folder}", *arguments],
                            check=check, env=environment)

    def agreeing_run(self, *arguments):
        output = self.make(*arguments).stdout
        errors = [float(error) for error in re.findall(r"(\S+) agrees +\d+ ns", output)]
        self.assertEqual(len(errors), 2, output)
        self.assertLess(max(errors), 2e-15)
        return output

    def test_the_built_in_signal(self):
        self.assertIn("peak is at 3000 Hz, -1.9 dB", self.agreeing_run())

    def test_a_real_recording_runs_on_the_vectors_that_it_names(self):
        if not RECORDING.exists():
            self.skipTest("alsa-utils is not installed (make setup-all)")
        output = self.agreeing_run("N=480", f"WAV={RECORDING}")
        self.assertIn("285 frames of 480 points. The peak is at 200 Hz", output)
        self.assertIn("68545 samples at 48000 Hz", output)
        tool.require_cpu("sse2")
        register = {"128": "xmm", "256": "ymm", "512": "zmm"}[re.search(r"(\d+) bits", output)[1]]
        code = tool.execute(["objdump", "-d", self.folder / "demo"]).stdout
        self.assertGreater(len(re.findall(rf"(?:add|sub)pd .*%{register}", code)), 50)

    def test_a_short_tone_under_an_awkward_name(self):
        tone = integers(0.5 * np.sin(2 * np.pi * np.arange(200) / 8))
        path = saved(wav(fmt(), chunk(b"data", tone)), "it's $5 (take 2) é.wav")
        self.assertIn("peak is at 1000 Hz", self.agreeing_run(f"WAV={path}"))

    def test_any_size(self):
        for size, peak in (1, 0), (47, 3064), (20000, 3000):
            self.assertIn(f"{size} points. The peak is at {peak} Hz", self.agreeing_run(f"N={size}"))
        for size in "8,16", "4x4", "", "it's":
            self.assertIn("N is one whole number", self.make(f"N={size}", check=False).stderr)

    def test_each_file_gets_a_short_line(self):
        lines = self.make("--no-silent", "--no-print-directory", "N=2").stdout.split("\n\n")[0]
        self.assertCountEqual([line.split() for line in lines.splitlines()],
                              [[verb, str(self.folder / name)] for verb, name in
                               [("GEN", "fft_size.c"), ("GEN", "fft_speed.c"), ("CC", "demo")]])
        self.assertIn("-N 4 -O speed", self.make("--no-silent", "V=1", "N=4").stdout)

    def test_silence(self):
        path = saved(wav(fmt(), chunk(b"data", bytes(2000))))
        self.assertIn("silent", self.agreeing_run(f"WAV={path}"))

    def test_a_bad_file_fails(self):
        result = self.make(f"WAV={saved(b'text')}", check=False)
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("sound.wav: it is not a WAV file", result.stderr)
