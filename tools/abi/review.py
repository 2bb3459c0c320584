# SPDX-License-Identifier: GPL-2.0
"""What has been read in a driver's source, and what the modules take for granted in any."""

import textwrap
from fnmatch import filter as matching
from pathlib import Path

from driver import Driver
from fields import Structure
from layout import Member, Refusal
from overlay import FORMAT, Line, logical_lines, read_text

# A call and its structure, a structure and a member, or a pattern and a macro that it matches.
Fact = tuple[str, str]

HEADING = """\
# SPDX-License-Identifier: GPL-2.0
# The structures, members and flags that the overlay was written against. In a new
# driver, "nvbroker profile generate" denies a call that has any other. A member
# is a pointer (p), a handle (h) or an integer of so many bytes.
# tools/abi/generate.py --reviewed adds to it: see Documentation/profiles.md.
"""

# common/nvidia.h, host/ and guest/ have these built in.
ASSUMED = {
    "NV_ESC_RM_FREE": 0x29, "NV_ESC_RM_CONTROL": 0x2A, "NV_ESC_RM_ALLOC": 0x2B,
    "NV_ESC_CARD_INFO": 0xC8, "NV_ESC_REGISTER_FD": 0xC9,
    "NV_ESC_CHECK_VERSION_STR": 0xD2, "NV_ESC_IOCTL_XFER_CMD": 0xD3,
    "UVM_DEINITIALIZE": 0x30000002, "NV0000_CTRL_CMD_GPU_GET_ID_INFO_V2": 0x205,
    "NV_RM_API_VERSION_CMD_RELAXED": ord("1"), "NV_RM_API_VERSION_REPLY_RECOGNIZED": 1,
    "NV0000_CTRL_GPU_ATTACH_ALL_PROBED_IDS": 0xFFFF, "NV0000_CTRL_GPU_INVALID_ID": 0xFFFFFFFF,
    "NV_MAX_DEVICES": 32, "NV_ERR_NOT_SUPPORTED": 0x56, "NV_ERR_OBJECT_NOT_FOUND": 0x57,
    "sizeof(nv_ioctl_rm_api_version_t)": 72, "sizeof(nv_ioctl_xfer_t)": 16,
    "sizeof(nv_ioctl_card_info_t)": 72, "sizeof(nv_ioctl_register_fd_t)": 4,
    "sizeof(NvUnixEvent)": 16,
    "sizeof(NVOS00_PARAMETERS)": 16, "sizeof(NVOS21_PARAMETERS)": 32,
    "sizeof(NVOS54_PARAMETERS)": 32, "sizeof(NV2080_CTRL_FB_INFO)": 8,
    **{f"__builtin_offsetof({member})": offset for member, offset in {
        "nv_ioctl_card_info_t, pci_info": 4, "nv_ioctl_card_info_t, gpu_id": 16,
        "nv_ioctl_card_info_t, reg_size": 32, "nv_ioctl_card_info_t, fb_size": 48,
        "nv_ioctl_card_info_t, minor_number": 56, "NVOS21_PARAMETERS, status": 28,
        "NVOS54_PARAMETERS, params": 16, "NVOS54_PARAMETERS, status": 28,
        "NV2080_CTRL_NVLINK_DEVICE_INFO, domain": 4, "NV2080_CTRL_NVLINK_DEVICE_INFO, bus": 8,
        "NV2080_CTRL_NVLINK_DEVICE_INFO, deviceUUID": 32,
        "NV0000_CTRL_GPU_GET_ID_INFO_V2_PARAMS, deviceInstance": 8}.items()},
    **{f"NV2080_CTRL_FB_INFO_INDEX_{name}": index for name, index in {
        "RAM_SIZE": 0x07, "TOTAL_RAM_SIZE": 0x08, "HEAP_SIZE": 0x09, "MAPPABLE_HEAP_SIZE": 0x0A,
        "LARGEST_FREE_REGION_SIZE_KB": 0x12, "LARGEST_FREE_REGION_BASE_KB": 0x13,
        "HEAP_FREE": 0x16, "USABLE_RAM_SIZE": 0x20}.items()},
}


def check_assumptions(driver: Driver) -> None:
    found = driver.headers.evaluate(ASSUMED)
    for what, value in ASSUMED.items():
        if found[what] != value:
            raise Refusal(f"no profile can describe driver {driver.version}: its {what} is "
                          f"{found[what]:#x}, and the modules are built for {value:#x}")


def describe(member: Member) -> str:
    if member.kind == "pointer":
        return f"{member.label}:p"
    return f"{member.label}:{'h' if 'NvHandle' in member.typedefs else member.size}"


def facts_of(driver: Driver, line: Line, name: str) -> set[Fact]:
    """All that someone must have read to allow a call. Offsets and lengths are not among it."""
    call = driver.calls.get((line.kind, name))
    if not call:
        return set()
    struct = line.options.get("struct", call.struct)
    facts = {(name, struct or "void")}
    shapes = [(struct, arm) for arm in line.options.get("arm", "").split("|")]
    shapes += [(field.options["of"], "") for field in line.fields if "of" in field.options]
    for field in line.fields:
        for pattern in field.names if field.kind == "watch" else ():
            if driver.headers.has_type(pattern):
                shapes.append((pattern, ""))
            elif macros := matching(driver.headers.macros, pattern):
                facts |= {(pattern, macro) for macro in macros}
            elif not field.if_present:
                raise Refusal(f"watch {pattern}: the source has no such macro or type")
    for shape, arm in shapes:
        if shape:
            facts |= {(shape, describe(member)) for member in Structure(driver, shape, arm).members
                      if member.kind != "aggregate"}
    return facts


def read_facts(path: Path) -> set[Fact]:
    lines = [words for _, words in logical_lines(read_text(path))]
    if lines[:1] != [["format", FORMAT]]:
        raise Refusal(f'{path}: the first line must be "format {FORMAT}"')
    return {(subject, word) for subject, *words in lines[1:] for word in words}


def render_facts(facts: set[Fact]) -> str:
    words: dict[str, list[str]] = {}
    for subject, word in sorted(facts):
        words.setdefault(subject, [subject]).append(word)
    return f"{HEADING}format {FORMAT}\n\n" + "".join(
        " \\\n\t".join(textwrap.wrap(" ".join(line), 90, break_long_words=False)) + "\n"
        for line in words.values())
