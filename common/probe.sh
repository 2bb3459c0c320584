#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: probe.sh PROBES.C COMPILER [FLAG]...
# Prints a header that says which blocks of PROBES.C the kernel accepts.
set -eu

probes=$1
shift

builds() {
	name=$1
	shift
	"$@" -fsyntax-only -Werror=implicit-function-declaration \
		-Werror=incompatible-pointer-types "-DPROBE_$name" "$probes"
}

builds BASELINE "$@"
sed -n 's/^#elif defined(PROBE_\(.*\))$/\1/p' "$probes" | while read -r feature; do
	if builds "$feature" "$@" 2>/dev/null; then
		echo "#define NVB_HAVE_$feature"
	fi
done
