# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Provides: promtool             the checker of Prometheus, without its daemon

make_promtool() {
	use_own_apt
	unpack prometheus
	mv usr/bin/promtool .
	rm -rf etc lib usr var
}

provide_input() {
	(($# == 0)) || die "promtool takes no argument"
	cached promtool make_promtool
	echo "$CACHE/promtool/promtool"
}
