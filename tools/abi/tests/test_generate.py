# SPDX-License-Identifier: GPL-2.0
"""The generator, on NVIDIA's real source."""

import re
import sys

from driver import COMMON, SDK, UNIX, UVM
from generate import allowed, derive
from layout import Refusal
from overlay import read_overlay
from support import (
    OVERLAY,
    PROFILE,
    REVIEWED,
    TOP,
    VERSION,
    Case,
    check,
    decode,
    driver,
    run,
    source,
)

GENERATE = (sys.executable, "-B", TOP / "tools/abi/generate.py")
HEAD = "format 1\ncaps compute\n"
HEAP = "escape NV_ESC_RM_VID_HEAP_CONTROL nodes=ctl"


class Generate(Case):
    def derive(self, text):
        return derive(driver(), read_overlay(self.write("overlay", text)))

    def each_refused(self, table):
        for text, cause in table:
            with self.subTest(text), self.assertRaisesRegex(
                    Refusal, rf"^{re.escape(str(self.dir))}/overlay:\d+: .*{re.escape(cause)}"):
                self.derive(HEAD + text)

    def test_the_committed_profile_is_what_the_source_gives(self):
        committed = re.sub(rf"(?m)^versions {VERSION} .*", f"versions {VERSION}",
                           PROFILE.read_text())
        reviewed = self.write("reviewed", REVIEWED.read_text())
        self.assertEqual(check(*GENERATE, source(), "--reviewed", reviewed, text=True).splitlines(),
                         committed.splitlines())
        self.assertEqual(reviewed.read_text(), REVIEWED.read_text())

    def test_the_c_compiler_agrees_with_every_size_and_offset(self):
        claims = []
        for line in PROFILE.read_text().splitlines():
            options = dict(re.findall(r" (\w+)=(\w+)", line))
            if rule := re.fullmatch(r"\w+ 0x.* # (\w+)", line):
                struct = rule[1]
                claims.append(f"sizeof({struct}) == {options['size']}")
            elif line.startswith("\t") and (member := line.split()[1]) != "value":
                first = f"__builtin_offsetof({struct}, {member.replace('[]', '[0]')})"
                claims.append(f"{first} == {options['at']}")
                if "stride" in options and "[]" in member:
                    second = member.replace("[]", "[1]", 1).replace("[]", "[0]")
                    claims.append(f"__builtin_offsetof({struct}, {second}) - {first} == "
                                  f"{options['stride']}")
        self.assertGreater(len(claims), 600)
        sdk = source() / SDK
        headers = [sdk / "nvos.h", *sdk.glob("ctrl/**/*.h"), *sdk.glob("alloc/*.h"),
                   *(h for h in sdk.glob("class/*.h") if "PARAM" in h.read_text("latin-1")),
                   source() / UNIX / "include/nv-unix-nvos-params-wrappers.h",
                   *(source() / COMMON).glob("nv-ioctl*.h"), source() / UVM / "uvm_linux_ioctl.h"]
        check("gcc", "-xc", "-w", "-fsyntax-only", "-DNV_LINUX", "-I", sdk, "-I", source() / COMMON,
              "-I", source() / "src/common/inc", "-", text=True,
              input="".join(f'#include "{header}"\n' for header in headers) +
              "".join(f'_Static_assert({claim}, "{claim}");\n' for claim in claims))

    def test_every_call_in_the_driver_tables_has_a_rule(self):
        rules = decode(self.blob(PROFILE))[1]
        methods = {int(number, 16) for table in source().glob("src/nvidia/generated/*_nvoc.c")
                   for number in re.findall(r"methodId=\*/ *(0x\w+)u", table.read_text())}
        self.assertGreater(len(methods), 1000)
        self.assertEqual(methods - {rule.number for rule in rules if rule.table == 2}, set())
        resources = (source() / "src/nvidia/src/kernel/rmapi/resource_list.h").read_text()
        self.assertEqual(len({rule.number for rule in rules if rule.table == 3}),
                         resources.count("\nRS_ENTRY("))

    def test_calls_that_cross_between_tenants_are_denied(self):
        denied = {(r.table, r.number) for r in decode(self.blob(PROFILE))[1] if r.flags & 1}
        tables = [
            (0x41, 0x4D, 0xD3, 0xD9),
            (*range(56, 65), 67, 71),
            (0x110, 0x130, 0x283, 0x901, 0xB03, 0xB04, 0x20800122, 0x2080016E, 0x20800302,
             0x2080A083, 0x503C0106, 0x83DE0316, 0x83DE031A, 0x83DE031D),
            (0xF, 0x3F, 0x71, 0x78, 0x7E, 0xB1, 0xF3, 0x5080, 0x90CD, 0xB2CC, 0xC637, 0xC639)]
        self.assertEqual({(table, number) for table, numbers in enumerate(tables)
                          for number in numbers} - denied, set())

    def test_handles_become_objects_with_no_word_from_the_overlay(self):
        rules = self.derive(HEAD + "control NV00F8_CTRL_CMD_ATTACH_MEM")
        self.assertEqual(rules["control", 0xF80103][1:],
                         ["\tobject memInfos[].hMemory at=0 size=4 count=64 stride=32"])

    def test_a_member_narrower_than_a_word_is_masked(self):
        rules = self.derive(HEAD + "control NV0000_CTRL_CMD_CLIENT_SET_INHERITED_SHARE_POLICY\n"
                            "force action to=+RS_SHARE_ACTION_FLAG_REQUIRE when=type=1")
        self.assertEqual(rules["control", 0xD04][1:], [
            "\tforce sharePolicy.action at=8 size=4 mask=0x20000 value=0x20000 when=8&0xffff==0x1"])

    def test_a_member_that_is_not_classified_is_refused(self):
        self.each_refused([
            ("control NV2080_CTRL_CMD_GR_GET_INFO", "grInfoList is a pointer"),
            ("control NV83DE_CTRL_CMD_READ_SURFACE", "opsBuffer.pCpuVA is a pointer"),
            ("class NV01_DEVICE_0", "deviceId looks like a GPU"),
            ("control NV0000_CTRL_CMD_GPU_GET_ATTACHED_IDS", "gpuIds looks like a GPU"),
            ("class NV01_DEVICE_0\nplain deviceId", "hClientShare looks like a client"),
            ("escape NV_ESC_REGISTER_FD nodes=ctl", "ctl_fd looks like a descriptor"),
            ("class AMPERE_SMC_CONFIG_SESSION", "capDescriptor looks like a descriptor"),
            ("uvm UVM_MM_INITIALIZE", "uvmFd looks like a descriptor"),
            ("control NV2080_CTRL_CMD_GPU_GET_PIDS", "looks like a process id"),
            ("control NV0000_CTRL_CMD_SET_SUB_PROCESS_ID", "subProcessID looks like a process id"),
            ("class NV50_P2P", "dma_address looks like a host address"),
            ("control NV83DE_CTRL_CMD_DEBUG_READ_MEMORY", "hMemory looks like a handle"),
            ("control NV0000_CTRL_CMD_CLIENT_GET_HANDLE_INFO", "hResult is a handle in a union"),
            (f"{HEAP}\nowner hRoot", "is a handle in a union"),
            ("control NV0000_CTRL_CMD_CLIENT_GET_ACCESS_RIGHTS\nclient hClient",
             "hObject could be an object of either client"),
            ("escape NV_ESC_RM_FREE nodes=ctl", "hRoot looks like a client")])

    def test_a_pointer_cannot_be_passed_on(self):
        self.each_refused([
            ("control NV2080_CTRL_CMD_GR_GET_INFO\nplain grInfoList", "holds a pointer"),
            ("control NV83DE_CTRL_CMD_READ_SURFACE\nscrub opsBuffer", "holds a pointer"),
            ("control NV2080_CTRL_CMD_GR_GET_INFO\nvalue grInfoList", "holds a pointer"),
            ("control NV2080_CTRL_CMD_GR_GET_INFO\n"
             "buffer grInfoList of=NV0005_ALLOC_PARAMETERS max=1", "a buffer holds plain data")])

    def test_a_line_can_depend_on_what_the_driver_has(self):
        rules = allowed(self.derive(
            HEAD + "class NO_SUCH NV20_SUBDEVICE_0 ifpresent\n"
            "hide nothing ifpresent\nforce subDeviceId to=NO_SUCH ifpresent\n"
            "hide subDeviceId ifpresent\nnull subDeviceId if=NO_SUCH\n"
            "class MPS_COMPUTE unless=NV_ESC_RM_FREE\nuvm UVM_DEINITIALIZE if=NV_ESC_RM_FREE"))
        self.assertEqual(list(rules), [("class", 0x2080), ("uvm", 0x30000002)])
        self.assertEqual(rules["class", 0x2080][1:], ["\thide subDeviceId at=0 size=4"])
        self.each_refused([
            ("control NV2080_CTRL_CMD_GR_GET_INFO\n"
             "buffer grInfoList of=NvU32 max=NO_SUCH ifpresent",
             "grInfoList is a pointer"),
            ("uvm UVM_FREE\nclient base ifpresent", "not a 32-bit integer")])

    def test_a_condition_does_not_classify_a_member(self):
        self.each_refused([
            ("control NV2080_CTRL_CMD_GR_GET_INFO\nhide grInfoList when=grInfoListSize=0",
             "grInfoList is a pointer")])

    def test_a_call_that_needs_privilege_is_refused(self):
        self.each_refused([
            ("control NV2080_CTRL_CMD_GPU_SET_COMPUTE_MODE_RULES", "it is privileged"),
            ("control NV0000_CTRL_CMD_SYSTEM_SET_MEMORY_SIZE", "it is kernel-only"),
            ("control NV2080_CTRL_CMD_INTERNAL_GPU_GET_CHIP_INFO", "internal to the driver"),
            ("class NV01_MEMORY_LOCAL_PHYSICAL", "it is privileged"),
            ("class MMU_FAULT_BUFFER", "it is kernel-only"),
            ("class KERNEL_GRAPHICS_CONTEXT", "internal to the driver"),
            ("uvm UVM_TEST_RNG_SANITY", "not served"),
            ("firmware F number=0x2080c001 size=4", "privileged or not the firmware's"),
            ("firmware F number=0x20800102 size=4", "privileged or not the firmware's"),
            ("firmware F number=0x2080a083 size=4", "allow it as a control"),
            ("opaque F mask=0x8000 value=0x8000", "privileged or not the firmware's")])

    def test_a_mistake_in_the_overlay_is_named(self):
        device = "class NV20_SUBDEVICE_0"
        self.each_refused([
            ("allow everything", 'unknown keyword "allow"'),
            ("caps graphics", '"graphics" is not among the caps'),
            ("hide x", "must follow a rule"),
            ("control NV_NO_SUCH", "has no such control"),
            (f"{device}\n{device}", "allowed twice"),
            (f"{device} handler=magic", '"magic" is not among the handler'),
            (f"{device} size=4", "class takes no size="),
            (f"{device}\nhide nothing", "has no member nothing"),
            (f"{device}\nforce subDeviceId", "force needs to="),
            (f"{device}\nforce subDeviceId to=NO_SUCH", 'does not define "NO_SUCH"'),
            (f"{device}\nforce subDeviceId to=NV01_ROOT:X", "range of bits"),
            ("escape NV_ESC_SYS_PARAMS nodes=ctl", "give struct="),
            ("escape NV_ESC_SYS_PARAMS nodes=ctl struct=nothing", "no type nothing"),
            ("control NV2080_CTRL_CMD_GR_GET_INFO struct=NvU32", "the driver takes"),
            ("uvm UVM_FREE\nclient base", "not a 32-bit integer"),
            ("escape NV_ESC_RM_SHARE nodes=ctl when=type=0x10000", "does not fit"),
            ("control NV2080_CTRL_CMD_GPU_GET_PID_INFO\nplain pidInfoList", "name it on its own"),
            (f"{HEAP}\nhide address", "could be any of"),
            (f"{HEAP} arm=total", "not an arm of a union")])
        with self.assertRaisesRegex(Refusal, 'overlay:1: the first line must be "format 1"'):
            self.derive("format 2\n")

    def test_crlf_bom_and_stray_blanks_change_nothing(self):
        text = OVERLAY.read_text()
        self.assertEqual(self.derive("\ufeff" + text.replace("\n", " \t\r\n  ")), self.derive(text))

    def test_differences_compile_to_the_same_as_a_whole_profile(self):
        root = self.next_version(
            (f"{SDK}/class/cl2080.h", "NvU32 subDeviceId;", "NvU32 subDeviceId; NvHandle hMore;"),
            (f"{UNIX}/include/nv_escape.h", "#define NV_ESC_RM_CONFIG_GET ", "#define GONE "))
        base = self.write("535.profile", PROFILE.read_text())
        check(*GENERATE, root, "-o", self.dir / "whole")
        check(*GENERATE, root, "-o", self.dir / "part", "--base", base)
        self.assertEqual([line for line in (self.dir / "part").read_text().splitlines()
                          if line and line[0] != "#"], [
            "format 1", "versions 999.1", "base 535.profile", "remove escape 0x32",
            "class 0x2080 NV20_SUBDEVICE_0 size=8 nodes=ctl caps=compute,utility "
            "# NV2080_ALLOC_PARAMETERS", "\tobject hMore at=4 size=4"])
        self.assertEqual(self.blob(self.dir / "part"), self.blob(self.dir / "whole"))
        self.assertIn("999.1 differs from", run(*GENERATE, source(), root, text=True).stderr)

    def test_versions_with_one_abi_share_a_profile(self):
        self.assertIn(f"\nversions {VERSION} 999.1\n",
                      check(*GENERATE, source(), self.next_version(), text=True))

    def test_a_new_pointer_in_the_driver_stops_it_and_keeps_the_old_profile(self):
        root = self.next_version(
            (f"{SDK}/class/cl2080.h", "NvU32 subDeviceId;", "NvU32 subDeviceId; NvP64 extra;"))
        output = self.write("out", "old")
        done = run(*GENERATE, root, "-o", output, text=True)
        self.assertEqual((done.returncode, output.read_text()), (1, "old"))
        self.assertRegex(done.stderr, r"^generate.py: .*/overlay:\d+: NV20_SUBDEVICE_0: "
                         r"NV2080_ALLOC_PARAMETERS.extra is a pointer, and is not classified\n$")

    def test_a_wrong_path_is_named(self):
        for arguments, cause in [
                ([self.dir], "is not an NVIDIA driver source tree"),
                ([source(), "--overlay", self.dir / "none"], "none: No such file"),
                ([source(), "--base", self.dir / "p", "-o", self.dir / "p"], "its own base"),
                ([source(), "--base", PROFILE, "-o", self.dir / "p"], "the same directory"),
                ([source(), "-o", self.dir / "none/p"], "none/p: No such file")]:
            done = run(*GENERATE, *arguments, text=True)
            self.assertEqual(done.returncode, 1)
            self.assertRegex(done.stderr, f"^generate.py: .*{cause}.*\n$")
