#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Tests the nvbroker command and the module's files under "vm/run --native", and
# prints TAP. Its arguments, if any, name the parts and cases to run: a part is
# a file in cli/, and a case is a function test_CASE in one.

shopt -s nullglob
export LC_ALL=C
# shellcheck source=selftests/suites/tap.sh
. "$(dirname "$0")/suites/tap.sh"
# shellcheck source=selftests/cli/lib.sh
. "$SELFTESTS/cli/lib.sh"

PARTS=(usage command start args files window host profile)

if [[ ! -v NVB_DRIVER || ! -d $BROKER || -n $(ls "$VMS") ]]; then
	echo "1..0 # SKIP this suite unloads the driver, so it needs selftests/vm/run --native"
	exit "$SKIP"
fi

# Each case starts on a host with both modules loaded and no VM, and leaves it so.
run_cases restore_host "$@"
