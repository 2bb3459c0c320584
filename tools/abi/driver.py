# SPDX-License-Identifier: GPL-2.0
"""Lists the calls in an NVIDIA driver source tree, with their numbers, types and privilege."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from layout import Absent, Headers, Refusal
from overlay import Line

SDK = "src/common/sdk/nvidia/inc"
RM = "src/nvidia"
UNIX = f"{RM}/arch/nvalloc/unix"
UVM = "kernel-open/nvidia-uvm"
COMMON = "kernel-open/common/inc"
CALL_KINDS = ("escape", "uvm", "control", "class")

METHOD = re.compile(r"/\*flags=\*/\s*(0x\w+)u,\s*/\*accessRight=\*/\s*(0x\w+)u,\s*"
                    r"/\*methodId=\*/\s*(0x\w+)u,\s*"
                    r"/\*paramSize=\*/\s*(?:sizeof\((\w+)\)|0\b).*?/\*func=\*/\s*\"(\w+)\"",
                    re.DOTALL)
COMMAND = re.compile(r"^#define\s+(\w+)\s+\(?(0x[0-9a-fA-F]+)U?\)?\s*/\* finn: Evaluated from "
                     r"\"\(+FINN_\w+ << 8\) \| (?:(\w+)_MESSAGE_ID)?", re.MULTILINE)
RESOURCE = re.compile(r"^RS_ENTRY\(\s*/\* External Class\s*\*/\s*(\w+),.*?"
                      r"/\* Alloc Param Info\s*\*/\s*RS_\w+(?:\((\w+)\))?,.*?"
                      r"/\* Flags\s*\*/([^,]*),\s*/\* Required Access Rights\s*\*/\s*(\w+)",
                      re.DOTALL | re.MULTILINE)


@dataclass
class Call:
    """What the source says of one escape, UVM call, control or class."""

    table: str
    number: int
    name: str
    struct: str | None = None
    barred: str = ""  # why an ordinary user cannot make it


def strip_comments(text: str) -> str:
    return re.sub(r"/\*.*?\*/|//[^\n]*", "", text, flags=re.DOTALL)


class Driver:
    """One version of the driver, read from its source."""

    def __init__(self, root: Path) -> None:
        self._root = Path(os.path.realpath(root))
        version = re.search(r"^NVIDIA_VERSION = (\S+)", self._read("version.mk"), re.MULTILINE)
        if not version:
            raise Refusal(f"{root}/version.mk has no NVIDIA_VERSION")
        self.version = version[1]
        if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,9}){1,2}", self.version):
            raise Refusal(f"{root}/version.mk: {self.version!r} is not a driver version")

        sdk = self._root / SDK
        resources = RESOURCE.findall(self._read(f"{RM}/src/kernel/rmapi/resource_list.h"))
        self.headers = Headers(
            [sdk, self._root / COMMON, self._root / "src/common/inc"],
            [sdk / "nvtypes.h", sdk / "nvos.h", *sorted(sdk.glob("alloc/*.h")),
             *sorted(sdk.glob("ctrl/**/*.h")), *self._class_headers({r[1] for r in resources}),
             *(self._root / name for name in (
                 f"{UNIX}/include/nv_escape.h", f"{UNIX}/include/nv-unix-nvos-params-wrappers.h",
                 f"{COMMON}/nv-ioctl.h", f"{COMMON}/nv-ioctl-numa.h",
                 f"{UVM}/uvm_linux_ioctl.h", f"{UVM}/uvm_test_ioctl.h"))])
        self._constants = self._defines(
            *self._glob(f"{SDK}/class/*.h"), f"{RM}/generated/g_allclasses.h",
            f"{RM}/inc/kernel/rmapi/control.h", f"{RM}/interface/deprecated/rmapi_deprecated.h")

        # The controls that the driver follows a pointer in, whatever type the member has.
        self.nested = set(re.findall(r"case (NV\w+):", strip_comments(
            self._read(f"{RM}/src/kernel/rmapi/embedded_param_copy.c"))))

        self.calls: dict[tuple[str, str], Call] = {}
        for call in (*self._escapes(), *self._uvm(), *self._controls(),
                     *self._classes(resources)):
            self.calls[call.table, call.name] = call

    def select(self, lines: list[Line]) -> list[Line]:
        """The overlay's lines, fields and calls that apply to this driver."""
        def has(name: str) -> bool:
            return name in self.headers.macros or ("control", name) in self.calls

        def names(line: Line) -> list[str]:
            if line.if_present and line.kind in CALL_KINDS:
                return [name for name in line.names if (line.kind, name) in self.calls]
            return line.names

        return [replace(line, names=names(line), fields=self.select(line.fields)) for line in lines
                if ("if" not in line.options or has(line.options["if"])) and
                not has(line.options.get("unless", ""))]

    def constant(self, name: str) -> int:
        """The value of a number, or of one of the driver's macros."""
        if re.fullmatch(r"0x[0-9a-fA-F]{1,8}|0|[1-9][0-9]{0,8}", name):
            return int(name, 0)
        if name not in self._constants:
            if name not in self.headers.macros:
                raise Absent(f'the source does not define "{name}"')
            # Compiling is slow, and most macros are bare numbers.
            bare = re.fullmatch(r"\(?(0x[0-9a-fA-F]{1,8}|0|[1-9][0-9]*)U?\)?",
                                self.headers.macros[name])
            self._constants |= {name: int(bare[1], 0)} if bare else self.headers.evaluate([name])
        return self._constants[name]

    def bit_range(self, name: str) -> tuple[int, int]:
        """The highest and lowest bit of a macro such as 31:29."""
        bits = re.fullmatch(r"(\d+):(\d+)", self.headers.macros.get(name, ""))
        if not bits:
            raise Absent(f'the source does not define "{name}" as a range of bits')
        return int(bits[1]), int(bits[2])

    def goes_to_firmware(self, mask: int, value: int) -> bool:
        """Whether all controls that match are handed on unread, for any user."""
        legacy = self.constant("RM_GSS_LEGACY_MASK_PRIVILEGED")
        if mask & legacy == legacy and value & legacy == self.constant("RM_GSS_LEGACY_MASK"):
            return True
        return mask >> 16 == 0xFFFF and value >> 16 == self.constant("NV2081_BINAPI")

    def _read(self, name: str) -> str:
        try:
            return (self._root / name).read_text(encoding="utf-8", errors="replace")
        except OSError as error:
            raise Refusal(f"{self._root} is not an NVIDIA driver source tree: "
                          f"{name}: {error.strerror}") from error

    def _glob(self, pattern: str) -> list[str]:
        return sorted(str(path.relative_to(self._root)) for path in self._root.glob(pattern))

    def _defines(self, *names: str) -> dict[str, int]:
        """The macros that are plain hexadecimal numbers, in headers that are not compiled."""
        pattern = re.compile(r"^#define\s+(\w+)\s+\(?(0x[0-9a-fA-F]+)U?\)?\s*(?:/[/*].*)?$",
                             re.MULTILINE)
        return {macro: int(value, 16) for name in names
                for macro, value in pattern.findall(self._read(name))}

    def _class_headers(self, types: set[str]) -> Iterator[Path]:
        """Those that define @types. The rest describe pushbuffers, and are large."""
        for name in self._glob(f"{SDK}/class/*.h"):
            if types.intersection(re.findall(r"\}\s*(\w+)", self._read(name))):
                yield self._root / name

    def _escapes(self) -> Iterator[Call]:
        code = strip_comments(self._read(f"{UNIX}/src/escape.c"))
        types = dict(re.findall(r"case (NV_ESC_\w+):\s*\{\s*(\w+) \*\w+ = data;", code))
        names = [name for name in self.headers.macros if name.startswith("NV_ESC_")]
        for name, number in self.headers.evaluate(names).items():
            struct = types.get(name, "")
            yield Call("escape", number, name, struct if self.headers.has_type(struct) else None)

    def _uvm(self) -> Iterator[Call]:
        names = [name for name, text in self.headers.macros.items()
                 if re.match(r"UVM_(TEST_)?IOCTL_BASE\(", text)]
        names += ["UVM_INITIALIZE", "UVM_DEINITIALIZE"]
        routed = re.findall(r"(?:UVM_ROUTE_CMD\w+\(|case )(UVM_\w+)",
                            strip_comments(self._read(f"{UVM}/uvm.c")))
        for name, number in self.headers.evaluate(names).items():
            struct = f"{name}_PARAMS"
            yield Call("uvm", number, name, struct if self.headers.has_type(struct) else None,
                       "" if name in routed else "not served by /dev/nvidia-uvm")

    def _method_bar(self, flags: int, rights: int) -> str:
        if flags & self.constant("RMCTRL_FLAGS_INTERNAL"):
            return "internal to the driver"
        if flags & self.constant("RMCTRL_FLAGS_PRIVILEGED") or rights:
            return "privileged"
        if flags & self.constant("RMCTRL_FLAGS_PRIVILEGED_IF_RS_ACCESS_DISABLED"):
            return "privileged"
        return "" if flags & self.constant("RMCTRL_FLAGS_NON_PRIVILEGED") else "kernel-only"

    def _controls(self) -> Iterator[Call]:
        calls: dict[int, Call] = {}
        for header in self._glob(f"{SDK}/ctrl/**/*.h"):
            for name, number, struct in COMMAND.findall(self._read(header)):
                calls.setdefault(int(number, 16), Call(
                    "control", int(number, 16), name, struct or None, "not implemented"))

        served: set[int] = set()
        for table in self._glob(f"{RM}/generated/g_*_nvoc.c"):
            for flags, rights, method, struct, function in METHOD.findall(self._read(table)):
                number = int(method, 16)
                call = calls.setdefault(number, Call("control", number, function))
                # Several classes may export one number; any of them can bar it.
                barred = call.barred if number in served else ""
                call.barred = barred or self._method_bar(int(flags, 16), int(rights, 16))
                call.struct = struct or None
                served.add(number)
        if not served:
            raise Refusal(f"{self._root}/{RM}/generated has no method tables")

        # These are rewritten into newer controls, whose privilege then applies.
        converted = re.findall(r"\{\s*(NV\w+),\s*V\d_CONVERTER", self._read(
            f"{RM}/interface/deprecated/rmapi_deprecated_control.c"))
        by_name = {call.name: call for call in calls.values()}
        for name in converted:
            if name in by_name and f"{name}_V2" in by_name:
                by_name[name].barred = by_name[f"{name}_V2"].barred
        yield from calls.values()

    def _classes(self, resources: list[tuple[str, str, str, str]]) -> Iterator[Call]:
        for name, struct, flags, rights in resources:
            if "RS_FLAGS_INTERNAL_ONLY" in flags:
                barred = "internal to the driver"
            elif "RS_FLAGS_ALLOC_KERNEL_PRIVILEGED" in flags:
                barred = "kernel-only"
            elif "RS_FLAGS_ALLOC_PRIVILEGED" in flags or rights != "RS_ACCESS_NONE":
                barred = "privileged"
            else:
                barred = ""
            if name in self._constants:
                yield Call("class", self._constants[name], name, struct or None, barred)
