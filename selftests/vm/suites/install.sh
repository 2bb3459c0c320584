#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: install.sh [files|completion|deb]...
#
# "make install" and "make uninstall" under a DESTDIR, what they install, and the
# packages that "make deb" builds. quickstart.sh installs them on machines, and uses them.

# shellcheck disable=SC2317
set -u
# shellcheck source=selftests/vm/lib.sh
. "$(dirname "$(realpath "$0")")/../lib.sh"
# shellcheck source=selftests/vm/suites/tap.sh
. "$RIG/suites/tap.sh"

NVBROKER=$TOP/tools/nvbroker/nvbroker

run_make() {
	make -s -C "$TOP" "$1" DESTDIR="$root" "${@:2}"
}

# refuses PATTERN TARGET [VARIABLE=VALUE]...: and changes nothing.
refuses() {
	local before output

	before=$(find "$root" | sort)
	! output=$(run_make "${@:2}" 2>&1) && grep -- "$1" <<<"$output" && is "$(find "$root" | sort)" "$before"
}

commands() {
	"$NVBROKER" help --json | jq -r '.commands[].name'
}

# page_has PAGE OPTION...: those, a name that man's index can parse, and no fault of format.
page_has() {
	local text option

	lexgrog "$1" && text=$(man --warnings=w -l "$1" 2>"$work/warnings") &&
		is "$(<"$work/warnings")" "" && grep -q EXAMPLE <<<"$text" || return
	for option in "${@:2}"; do
		grep -q -- "--${option#--}" <<<"$text" || { echo "$1 lacks $option" && return 1; }
	done
}

each_command_has_a_page() {
	local command options

	[[ $(commands) ]] && man -l "$1/nvbroker.8" | grep 'EXIT STATUS' || return
	while read -r command; do
		mapfile -t options < <("$NVBROKER" help --json |
			jq -r --arg name "$command" '.commands[] | select(.name == $name).options[].name')
		page_has "$1/nvbroker-${command// /-}.8" "${options[@]}" || return
	done < <(commands)
}

# Every path under PREFIX that these files name is one that was installed.
paths_follow() {
	local path paths

	paths=$(grep -ohE "$1/[a-z/-]+" "${@:2}") && (($(wc -l <<<"$paths") >= $# - 1)) || return
	for path in $paths; do
		[[ -x $root$path ]] || { echo "$path is not installed" && return 1; }
	done
}

all_can_read() {
	is "$(find "$root" -mindepth 1 ! -perm -444 -o -mindepth 1 -perm /022)" ""
}

has_no_build_products() {
	is "$(find "$root" -name '*.o' -o -name '*.cmd' -o -name '*.ko' -o -name __pycache__)" ""
}

install_privately() {
	(umask 077 && run_make install "$@")
}

holds_only() {
	is "$(find "$root" -mindepth 1 -printf '%P\n' | sort | xargs)" "$1"
}

part_files() {
	local root="$work/a root"

	mkdir -p "$root/usr/local/bin" && touch "$root/usr/local/bin/other"
	check a_relative_prefix_is_refused refuses 'must be absolute' install PREFIX=opt
	check a_prefix_with_a_blank_is_refused refuses 'only letters' install 'PREFIX=/my opt'
	check an_unknown_role_is_refused refuses 'choose host or guest' install ROLE=hots
	check uninstalling_nothing_says_so refuses 'nothing is installed' uninstall
	check make_install_works install_privately
	check the_command_runs "$root/usr/local/bin/nvbroker" --help
	check gpu_run_runs "$root/usr/local/bin/gpu-run" --help
	check all_may_read_it_whatever_the_umask all_can_read
	check no_build_product_is_installed has_no_build_products
	check each_command_has_a_manual_page each_command_has_a_page "$root/usr/local/share/man/man8"
	check gpu_run_has_a_manual_page page_has "$root/usr/local/share/man/man1/gpu-run.1" gpus list
	check the_paths_follow_the_default_prefix paths_follow /usr/local \
		"$root"/usr/local/lib/{modprobe.d/*,systemd/system/*,udev/rules.d/70-nvbroker.rules}
	check installing_again_works run_make install ROLE=guest
	check that_takes_away_what_is_no_longer_wanted test ! -e "$root/usr/local/lib/systemd"
	sed -i '1s/ 1$/ 2/' "$root/usr/local/share/nvbroker/installed"
	check a_later_list_is_left_alone refuses 'not from a version' uninstall
	sed -i '1s/ 2$/ 1/' "$root/usr/local/share/nvbroker/installed"
	check make_uninstall_works run_make uninstall
	check only_what_was_there_before_is_left holds_only 'usr usr/local usr/local/bin usr/local/bin/other'

	rm -r "${root:?}/usr"
	check another_prefix_works run_make install PREFIX=/opt/gpu/
	check the_paths_follow_that_prefix paths_follow /opt/gpu \
		"$root"/etc/{modprobe.d/*,systemd/system/*,udev/rules.d/70-nvbroker.rules}
	check that_is_uninstalled_too run_make uninstall PREFIX=/opt/gpu
	check the_root_works_as_a_prefix run_make install PREFIX=/ ROLE=guest
	check the_command_is_under_the_root test -x "$root/bin/nvbroker"
	check the_root_is_uninstalled_too run_make uninstall PREFIX=/
	check nothing_is_left holds_only ''
}

# completes 'LINE' 'CHOICES'
completes() {
	local COMP_WORDS COMP_CWORD COMPREPLY

	read -ra COMP_WORDS <<<"$NVBROKER $1"
	[[ $1 != *' ' ]] || COMP_WORDS+=('')
	COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
	_nvbroker "$NVBROKER" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	is "${COMPREPLY[*]}" "$2"
}

part_completion() {
	export NVBROKER_CONFIG_DIR=$work/config
	# shellcheck source=tools/install/completion.bash
	. "$TOP/tools/install/completion.bash"
	"$NVBROKER" vm define stored-vm --cid 3 >/dev/null
	check completion_knows_every_command is "$(_nvbroker_commands "$NVBROKER" | sort)" "$(commands | sort)"
	check a_first_word_is_completed completes aud audit
	check a_second_word_is_completed completes 'vm ar' args
	check an_option_is_completed completes 'vm add web1 --vs' --vsock-socket
	check a_choice_is_completed completes 'vm add web1 --handles ' 'translate identity'
	check a_choice_is_completed_after_an_equals_sign completes 'vm add a --handles = i' identity
	check a_vm_is_completed completes 'vm start stored-' stored-vm
	check a_number_is_not completes 'vm add web1 --cid ' ''
	check an_unknown_command_gets_nothing completes 'vm nonsense --' ''
}

# holds PACKAGE PATH...
holds() {
	local path contents

	contents=$(dpkg-deb --fsys-tarfile "$work/$1"_*.deb | tar -t) || return
	for path in "${@:2}"; do
		grep -q "/$path\$" <<<"$contents" || { echo "$1 lacks $path" && return 1; }
	done
}

part_deb() {
	check make_deb_works make -s -C "$TOP" deb DEBDIR="$work"
	check lintian_has_no_error_or_warning lintian --allow-root --fail-on error,warning "$work"/*.deb
	check the_tools_are_packaged holds nvbroker bin/nvbroker usr/libexec/nvbroker/nvbroker-worker \
		man8/nvbroker.8.gz completions/nvbroker abi/generate.py bin/gpu-run man1/gpu-run.1.gz \
		completions/gpu-run
	check the_hosts_part_is_packaged holds nvbroker-host-dkms dkms.conf host/main.c nvbroker.service \
		host/vfio/main.c 70-nvbroker.rules qemu.d/nvbroker
	check the_guests_part_is_packaged holds nvbroker-guest-dkms dkms.conf guest/main.c \
		70-nvidia-shim.rules
}

(($#)) || set -- files completion deb
"$RIG/provide" packages >&2 && make -s -C "$TOP" -j"$(nproc)" tools >&2 || exit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for part; do
	[[ $(type -t "part_$part") ]] || die "there is no part '$part'; choose files, completion or deb"
	"part_$part"
done
finish
