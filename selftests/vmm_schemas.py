#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Holds what "nvbroker vm args" prints against the API schemas of two VMMs, and prints TAP.

Neither VMM is packaged, so the schemas come from the caller's copies of their sources.
It needs python3-jsonschema and python3-yaml, and neither root nor the module.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import jsonschema
import yaml

NVBROKER = Path(__file__).resolve().parent.parent / "tools/nvbroker/nvbroker"
ODD = "it's a,b[\"c\"] é"

# The VMM, then the options of vm define and those of vm args.
CASES = [
    ("cloud-hypervisor", [], []),
    ("cloud-hypervisor", [], ["--memory", "8G"]),
    ("cloud-hypervisor", ["--ram", ODD], []),
    ("cloud-hypervisor", ["--ram", ODD], ["--window-device", "none"]),
    ("firecracker", [], []),
    ("firecracker", [], ["--memory", "8G", "--cpus", "32"]),
    ("firecracker", [], ["--window-device", "none"]),
]

# Each VMM's schema of a whole VM, and what that requires of the user.
WHOLE = {
    "cloud-hypervisor": ("#/components/schemas/VmConfig", {"payload": {"kernel": "vmlinux"}}),
    "firecracker": ("#/definitions/FullVmConfiguration", {}),
}


def close_objects(schema):
    """Both schemas let any unknown key pass, and so would let a misspelt one."""
    if isinstance(schema, dict):
        for value in schema.values():
            close_objects(value)
        if schema.get("type") == "object" and "properties" in schema:
            schema["additionalProperties"] = False


def validator(path, vmm):
    try:
        schema = yaml.safe_load(path.read_bytes())
        whole = jsonschema.RefResolver.from_schema(schema).resolve(WHOLE[vmm][0])[1]
    except (OSError, AttributeError, yaml.YAMLError, jsonschema.RefResolutionError) as error:
        sys.exit(f"{path} is not the API schema of {vmm}: {error}")
    close_objects(schema)
    print(f"# {schema['info']['title']} {schema['info']['version']}")
    return jsonschema.Draft4Validator({**schema, **whole})


def nvbroker(*words):
    command = [NVBROKER, *words, "--config-dir", "."]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cloud_hypervisor", type=Path,
                        help="its vmm/src/api/openapi/cloud-hypervisor.yaml")
    parser.add_argument("firecracker", type=Path,
                        help="its src/firecracker/swagger/firecracker.yaml")
    paths = vars(parser.parse_args())
    if not NVBROKER.exists():
        sys.exit(f"there is no {NVBROKER}; run 'make tools'")
    validators = {vmm: validator(paths[vmm.replace("-", "_")], vmm) for vmm in WHOLE}

    failed = False
    print(f"1..{len(CASES)}")
    with tempfile.TemporaryDirectory() as directory:
        os.chdir(directory)
        with open(ODD, "wb") as ram:
            ram.truncate(8 << 30)
        for number, (vmm, settings, options) in enumerate(CASES, 1):
            nvbroker("vm", "define", "schemas", "--vsock-socket", f"/run/{ODD}", *settings)
            part = json.loads(nvbroker("vm", "args", "schemas", "--for", vmm, "--json", *options))
            errors = list(validators[vmm].iter_errors({**WHOLE[vmm][1], **part}))
            for error in errors:
                print(f"# {error.json_path}: {error.message}")
            print("not ok" if errors else "ok", number, vmm, *settings, *options)
            failed |= bool(errors)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
