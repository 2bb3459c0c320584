#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Runs every test program against the driver of this machine, be it a host or a
# guest. What a test needs and does not find, it skips. It loads no module.

# shellcheck source=selftests/suites/tap.sh
. "$(dirname "$0")/tap.sh"

for source in "$SELFTESTS"/*_test.c; do
	name=$(basename "$source" .c)
	relay "$name" '.*' "$name"
done
finish
