# SPDX-License-Identifier: GPL-2.0
"""What the tests share: scratch files, the compiler, and a reader of its output."""

import atexit
import functools
import shutil
import struct
import subprocess
import tempfile
import unittest
from collections import namedtuple
from pathlib import Path

from driver import Driver

TOP = Path(__file__).resolve().parents[3]
PROFILE = TOP / "common/abi/535.profile"
OVERLAY = TOP / "common/abi/overlay"
REVIEWED = TOP / "common/abi/reviewed"
VERSION = "535.261.03"

Rule = namedtuple("Rule", "number size name table handler caps flags nodes when fields")
Field = namedtuple("Field", "type role flags offset size count stride link mask value when")


def run(*command, **options):
    return subprocess.run(list(map(str, command)), capture_output=True, check=False, **options)


def check(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@functools.cache
def compiler():
    """Built with the sanitizers, which abort so that no error passes for a refusal."""
    directory = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, directory)
    check("gcc", "-O1", "-Wall", "-Wextra", "-Werror", "-fsanitize=address,undefined",
          "-fno-sanitize-recover=all", "-o", directory / "compile",
          *sorted(TOP.glob("tools/abi/*.c")))
    return ("env", "ASAN_OPTIONS=abort_on_error=1", "UBSAN_OPTIONS=abort_on_error=1",
            directory / "compile")


@functools.cache
def source():
    return Path(check(TOP / "selftests/vm/provide", "nvidia-source", text=True).strip())


@functools.cache
def driver():
    return Driver(source())


def decode(blob):
    """The versions and the rules of a binary profile."""
    magic, form, nr_versions, nr_rules, nr_fields, names_size = struct.unpack_from("<4s5I", blob)
    rules_at = 32 + 32 * nr_versions
    fields_at = rules_at + 36 * nr_rules
    names_at = fields_at + 44 * nr_fields
    assert (magic, form, len(blob)) == (b"NVBP", 1, names_at + names_size)

    versions = [text.rstrip(b"\0").decode()
                for text, in struct.iter_unpack("32s", blob[32:rules_at])]
    fields = [Field(*raw[:10], raw[10:])
              for raw in struct.iter_unpack("<BBH10I", blob[fields_at:names_at])]
    rules = []
    for raw in struct.iter_unpack("<4I4BHBx3I", blob[rules_at:fields_at]):
        number, size, name, first, count = raw[:5]
        name = blob[names_at + name:blob.index(0, names_at + name)].decode()
        rules.append(Rule(number, size, name, *raw[5:10], raw[10:], fields[first:first + count]))
    return versions, rules


class Case(unittest.TestCase):
    def setUp(self):
        self.dir = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, text):
        path = self.dir / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def next_version(self, *edits):
        """A source tree like the real one, as version 999.1 and with each (file, old, new)."""
        root = self.dir / "source"
        check("cp", "-rs", f"{source()}/.", root)
        for name, old, new in (("version.mk", VERSION, "999.1"), *edits):
            text = (root / name).read_text()
            self.assertIn(old, text)
            (root / name).unlink()
            (root / name).write_text(text.replace(old, new, 1))
        return root

    def blob(self, path):
        return check(*compiler(), "-b", path)
