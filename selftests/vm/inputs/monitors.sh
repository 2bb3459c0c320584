# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Provides: monitors             bin/python with pynvml, and bin/gpustat

make_monitors() {
	/usr/bin/python3 -m venv .
	bin/pip install "$@"
}

provide_input() {
	(($# == 0)) || die "monitors takes no argument"
	cached monitors make_monitors nvidia-ml-py==12.535.161 gpustat==1.1.1
	echo "$CACHE/monitors"
}
