# SPDX-License-Identifier: GPL-2.0
"""The command "nvbroker profile generate", as it is installed, on changed copies of the source."""

import json
import os
import shutil
import signal
import subprocess

from driver import COMMON, SDK, UVM
from generate import write
from layout import Refusal
from support import OVERLAY, PROFILE, TOP, Case, check, decode, run, source

SUBDEVICE = (f"{SDK}/class/cl2080.h", "NvU32 subDeviceId;")
NEW_MEMBER = (*SUBDEVICE, "NvU32 subDeviceId; NvU32 innocent;")
NEW_POINTER = (f"{SDK}/class/cl0080.h", "NvU32    deviceId;", "NvU32 deviceId; NvP64 extra;")
NEW_FLAG = (f"{UVM}/uvm_types.h", "#define UVM_INIT_FLAGS_MASK",
            "#define UVM_INIT_FLAGS_ALL_ACCESS 4\n#define UVM_INIT_FLAGS_MASK")


class Adopt(Case):
    def setUp(self):
        super().setUp()
        check("make", "-C", TOP / "tools/nvbroker")
        self.share = self.dir / "usr/share/nvbroker/abi"
        shutil.copytree(TOP / "common/abi", self.share)
        for path in (*TOP.glob("tools/abi/*.py"), TOP / "common/profile_format.h"):
            shutil.copy(path, self.share)
        (self.dir / "usr/bin").mkdir()
        self.program = shutil.copy(TOP / "tools/nvbroker/nvbroker", self.dir / "usr/bin")

    def generate(self, *arguments):
        return run(self.program, "profile", "generate", *arguments, cwd=self.dir, text=True)

    def report(self, *arguments):
        done = self.generate(*arguments, "--json")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return json.loads(done.stdout)

    def allowed(self, name):
        return {rule.name for rule in decode(self.blob(self.dir / name))[1] if not rule.flags & 1}

    def test_a_known_driver_gets_the_built_in_rules(self):
        done = self.generate(source())
        self.assertRegex(done.stdout, r"^Driver 535.261.03, compared with 535.261.03\n\n"
                         r"Wrote 535.261.03.profile. Calls allowed: 3\d\d; waiting for a review: 0")
        self.assertEqual(decode(self.blob(self.dir / "535.261.03.profile")),
                         (["535.261.03"], decode(self.blob(PROFILE))[1]))

    def test_what_nobody_has_read_is_reported_and_denied(self):
        root = self.next_version(
            ("version.mk", "999.1", "535.999"), NEW_MEMBER, NEW_POINTER, NEW_FLAG,
            (f"{SDK}/ctrl/ctrl2080/ctrl2080gpu.h", "LIST_SIZE   0x3E",
             "LIST_SIZE   0x40"),
            (f"{UVM}/uvm_ioctl.h", "#define UVM_SET_RANGE_GROUP ", "#define UVM_NOVELTY "))
        report = self.report(root)
        held = {item["call"]: item["detail"] for item in report["needs_review"]}
        self.assertEqual(list(held), ["NV01_DEVICE_0", "NV20_SUBDEVICE_0", "UVM_INITIALIZE"])
        self.assertIn("NV0080_ALLOC_PARAMETERS.extra is a pointer", held["NV01_DEVICE_0"])
        self.assertEqual(held["NV20_SUBDEVICE_0"], "new: NV2080_ALLOC_PARAMETERS.innocent")
        self.assertEqual(held["UVM_INITIALIZE"], "new: UVM_INIT_FLAGS_ALL_ACCESS")
        self.assertEqual(report["changed"], [{"call": "NV2080_CTRL_CMD_GPU_GET_ENGINES_V2",
                                              "detail": "252 bytes, now 260"}])
        self.assertEqual((report["compared_with"], report["added"], report["removed"]),
                         ("535.288.01", ["UVM_NOVELTY"], ["UVM_SET_RANGE_GROUP"]))
        self.assertEqual(self.allowed("535.999.profile"),
                         self.allowed(PROFILE) - {*held, "UVM_SET_RANGE_GROUP"})

    def test_a_review_allows_only_the_calls_that_it_names(self):
        root = self.next_version(NEW_MEMBER, NEW_POINTER, NEW_FLAG)
        overlay = self.write("mine", "\ufeff" + OVERLAY.read_text().replace(
            "\tgpu deviceId as=instance\n", "\tgpu deviceId as=instance\r\n\tnull extra\r\n"))
        done = self.generate(root, "--overlay", overlay, "-o", "-odd name",
                             "--reviewed", "NV20_SUBDEVICE_0, NV01_DEVICE_0")
        self.assertRegex(done.stdout,
                         r"Allowed on your review:\n  NV01_DEVICE_0: .*\n  NV20_SUB.*\n"
                         r"\nDenied until a person has reviewed them:\n  UVM_INITIALIZE: .*\n\n")
        self.assertEqual(self.allowed("-odd name"), self.allowed(PROFILE) - {"UVM_INITIALIZE"})

    def refused(self, cause, *arguments):
        output = self.write("kept", "old")
        done = self.generate("-o", output, *arguments)
        self.assertEqual((done.returncode, done.stdout, output.read_text()), (1, "", "old"))
        self.assertRegex(done.stderr, f"^nvbroker: .*{cause}.*\n$")

    def test_a_review_cannot_pass_a_pointer_or_name_a_stranger(self):
        root = self.next_version(NEW_POINTER)
        self.refused("needs a change in the overlay", root, "--reviewed", "NV01_DEVICE_0")
        self.refused("NV01_DEVICE is not among .*; did you mean 'NV01_DEVICE_0'", root,
                     "--reviewed", "NV01_DEVICE")

    def test_a_driver_that_breaks_what_the_modules_assume_gets_no_profile(self):
        self.refused(r"sizeof\(nv_ioctl_card_info_t\) is 0x50, and the modules are built for 0x48",
                     self.next_version((f"{COMMON}/nv-ioctl.h", "dev_name[10]", "dev_name[20]")))

    def test_bad_input_is_named_and_changes_nothing(self):
        self.refused("is not an NVIDIA driver source tree: version.mk", self.dir / "none")
        self.write("version.mk", "NVIDIA_VERSION = ../1\n")
        self.refused("'../1' is not a driver version", self.dir)
        self.refused("bad:2: unknown keyword", source(), "--overlay",
                     self.write("bad", "format 1\nallow all\n"))
        (self.share / "adopt.py").unlink()
        self.refused("adopt.py is missing from this installation", source())

    def test_an_odd_path_gets_one_line_of_text(self):
        self.refused(r"a\\nb\\x1b is not an NVIDIA", "a\nb\x1b")
        (self.dir / "loop").symlink_to("loop")
        self.refused("Too many levels of symbolic links", "loop")

    def test_an_interrupt_ends_it_quietly(self):
        os.mkfifo(self.dir / "overlay")
        with (subprocess.Popen(["env", "--default-signal", self.program, "profile", "generate", ".",
                                "--overlay", "overlay"], cwd=self.dir,
                               stderr=subprocess.PIPE) as process,
              (self.dir / "overlay").open("w")):
            process.send_signal(signal.SIGINT)
            self.assertEqual((process.stderr.read(), process.wait()), (b"", 130))


class Output(Case):
    def test_a_pipe_or_a_device_is_written_to_and_stays(self):
        pipe = self.dir / "pipe"
        os.mkfifo(pipe)
        reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        write(pipe, "new")
        self.assertEqual((pipe.is_fifo(), os.read(reader, 9)), (True, b"new"))

    def test_a_link_a_mode_and_a_neighbour_stay(self):
        real, neighbour = self.write("real", "old"), self.write("link.new", "mine")
        real.chmod(0o640)
        (self.dir / "link").symlink_to("real")
        write(self.dir / "link", "new")
        self.assertEqual((real.read_text(), real.stat().st_mode & 0o777, neighbour.read_text()),
                         ("new", 0o640, "mine"))
        self.assertEqual(sorted(os.listdir(self.dir)), ["link", "link.new", "real"])

    def test_a_directory_is_refused(self):
        for path in self.dir, self.dir.parents[-1]:
            with self.assertRaisesRegex(Refusal, "Is a directory"):
                write(path, "new")
