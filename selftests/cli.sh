#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Tests the nvbroker command and the module's files under "vm/run --native", and
# prints TAP. Its arguments, if any, name the parts and cases to run: a part is
# a file in cli/, and a case is a function test_CASE in one.

set -u
shopt -s nullglob
export LC_ALL=C
here=$(dirname "$(realpath "$0")")
# shellcheck source=selftests/cli/lib.sh
. "$here/cli/lib.sh"

PARTS=(usage command args files window host)

# Runs a case on a host with both modules loaded and no VM, and leaves it so.
run_case() {
	local status

	mkdir "$scratch"
	(cd "$scratch" && "test_$1") >"$records/log" 2>&1 </dev/null
	status=$?
	restore_host >>"$records/log" 2>&1 || status=1

	count=$((count + 1))
	case $status in
	0)
		echo "ok $count $1"
		;;
	"$SKIP")
		echo "ok $count $1 # SKIP $(<"$records/log")"
		;;
	*)
		sed 's/^/# /' "$records/log"
		echo "not ok $count $1"
		failed=1
		;;
	esac
}

echo "TAP version 13"
if [[ ! -v NVB_DRIVER || ! -d $BROKER || -n $(ls "$VMS") ]]; then
	echo "1..0 # SKIP this suite unloads the driver, so it needs selftests/vm/run --native"
	exit "$SKIP"
fi

records=$(mktemp -d /dev/shm/cli.XXXXXX)
trap 'rm -rf "$records"' EXIT
chmod 755 "$records"
scratch=$records/scratch count=0 failed=0

for part in "${PARTS[@]}"; do
	# shellcheck source=/dev/null
	. "$here/cli/$part.sh"
	mapfile -t cases < <(sed -n 's/^test_\(.*\)() {$/\1/p' "$here/cli/$part.sh")
	for name in "${cases[@]}"; do
		if [[ $# == 0 || " $* " == *" $part "* || " $* " == *" $name "* ]]; then
			run_case "$name"
		fi
	done
done

if ((!count)); then
	echo "Bail out! There is no part or case named $*"
	exit 1
fi
echo "1..$count"
exit "$failed"
