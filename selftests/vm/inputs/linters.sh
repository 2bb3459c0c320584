# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Provides: linters              bin/ruff and bin/mypy

make_linters() {
	/usr/bin/python3 -m venv .
	bin/pip install "$@"
}

provide_input() {
	(($# == 0)) || die "linters takes no argument"
	cached linters make_linters ruff==0.12.0 mypy==1.16.1
	echo "$CACHE/linters"
}
