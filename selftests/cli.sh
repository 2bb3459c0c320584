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

PARTS=(usage command args files window host)

# Runs a case on a host with both modules loaded and no VM, and leaves it so.
run_case() {
	local status

	mkdir -m 755 "$scratch"
	(cd "$scratch" && "test_$1") >"$WORK/log" 2>&1 </dev/null
	status=$?
	restore_host >>"$WORK/log" 2>&1 || status=1

	case $status in
	0) pass "$1" ;;
	"$SKIP") skip "$1" "$(<"$WORK/log")" ;;
	*) fail "$1" "$WORK/log" ;;
	esac
}

if [[ ! -v NVB_DRIVER || ! -d $BROKER || -n $(ls "$VMS") ]]; then
	echo "1..0 # SKIP this suite unloads the driver, so it needs selftests/vm/run --native"
	exit "$SKIP"
fi

# Each case starts in this folder, where it can keep RAM files.
scratch=/dev/shm/cli-$$

for part in "${PARTS[@]}"; do
	# shellcheck source=/dev/null
	. "$SELFTESTS/cli/$part.sh"
	mapfile -t cases < <(sed -n 's/^test_\(.*\)() {$/\1/p' "$SELFTESTS/cli/$part.sh")
	start=$SECONDS before=$count
	for name in "${cases[@]}"; do
		if [[ $# == 0 || " $* " == *" $part "* || " $* " == *" $name "* ]]; then
			run_case "$name"
		fi
	done
	((count == before)) || echo "# $part took $((SECONDS - start)) s"
done

((count)) || fail "there is a part or case named $*"
finish
