# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the suites that run on the test host have in common. A PLACE is "native"
# or the name of a guest.

# shellcheck source=selftests/suites/tap.sh
. "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/tap.sh"

BROKER=/sys/kernel/config/nvbroker
SIM=/sys/kernel/debug/nvsim
FAILALLOC=/sys/kernel/debug/failalloc

# Set when the guests' calls go over vsock and not the ring, for the tests' names.
over=
declare -A started=() tenant_in=() tenant_out=() tenant_job=()

# at PLACE COMMAND...
at() {
	if [[ $1 == native ]]; then
		"${@:2}"
	else
		guest run "$1" -- "${@:2}"
	fi
}

# A guest that misses its windows falls back to vsock, and most tests would not notice.
uses_the_ring() {
	at "$1" dmesg | grep 'nvidia-shim: connected' | tail -n 1 | grep 'over the ring'
}

# need_guest NAME [OPTION]...: starts it, unless an earlier part has.
need_guest() {
	[[ ! ${started[$1]-} ]] || return 0
	check "guest $* starts" guest start "$@" && started[$1]=1
}

stop_guest() {
	unset "started[$1]"
	check "guest $1 stops" guest stop "$1"
}

# reload_shim GUEST [PARAMETER]...
reload_shim() {
	at "$1" sh -c '[ ! -d /sys/module/nvidia_shim ] || rmmod nvidia_shim &&
		modprobe nvidia-shim "$@"' sh "${@:2}"
}

# vm NAME FILE
vm() {
	echo "$(<"$BROKER/vms/$1/$2")"
}

# holds FILE VALUE
holds() {
	same "$2" "$(<"$1")" || ! echo "in $1"
}

# program PLACE PROGRAM [ARG]...
program() {
	local allowed=none

	[[ $1 != native ]] || allowed+='|only a guest behaves so|needs a guest, .*'
	[[ $NVB_DRIVER != real ]] || allowed+="|there is no GPU|needs the simulated driver's controls"
	relay "$1$over $2" "$allowed" at "$@"
}

observations() {
	grep '^# = ' "$WORK/output"
}

# alike GUEST PROGRAM [ARG]...: it passes in both places, and observes the same.
alike() {
	local native="$WORK/native ${*:2}"

	if [[ ! -f $native ]]; then
		over='' program native "${@:2}"
		observations >"$native"
	fi
	program "$@"
	observations >"$WORK/guest"
	if [[ -s $native || -s $WORK/guest ]]; then
		check "$1$over $2 observes what it does natively" diff "$native" "$WORK/guest"
	fi
}

# logged and new_log look at what a kernel has logged since its last mark_log.
mark_log() {
	at "$1" sh -c 'echo "<7>selftests: mark" >/dev/kmsg'
}

new_log() {
	at "$1" dmesg -t | tac | sed -n '0,/^selftests: mark$/p' | tac
}

log_has() {
	new_log "$1" | grep -E -- "$2"
}

# logged PLACE PATTERN
logged() {
	eventually log_has "$@" || ! echo "no line matches '$2' in:"$'\n'"$(new_log "$1")"
}

# start_tenant NAME PLACE [COMMAND]...: the default is tenant.c, which answers lines with lines.
start_tenant() {
	local fd

	(($# > 2)) || set -- "$@" tenant
	mkfifo "$WORK/$1".{in,out}
	(
		# A tenant ends when its input does, so it must not hold another's open.
		for fd in "${tenant_in[@]}"; do
			exec {fd}>&-
		done
		at "${@:2}" <"$WORK/$1.in" >"$WORK/$1.out"
	) &
	tenant_job[$1]=$!
	exec {fd}>"$WORK/$1.in"
	tenant_in[$1]=$fd
	exec {fd}<"$WORK/$1.out"
	tenant_out[$1]=$fd
	rm "$WORK/$1".{in,out}
}

stop_tenant() {
	local in=${tenant_in[$1]} out=${tenant_out[$1]}

	exec {in}>&- {out}<&-
	unset "tenant_in[$1]" "tenant_out[$1]"
	wait "${tenant_job[$1]}"
}

# ask TENANT COMMAND: prints the answer.
ask() {
	local answer='no answer'

	(echo "$2" >&"${tenant_in[$1]}") && read -r -t 90 answer <&"${tenant_out[$1]}"
	echo "$answer"
}

# answers TENANT COMMAND ANSWER
answers() {
	same "$3" "$(ask "$1" "$2")" || ! echo "from '$2'"
}

# does TENANT COMMAND...
does() {
	local command

	for command in "${@:2}"; do
		answers "$1" "$command" ok || return
	done
}

workers_of_uid() {
	grep -ls "^Uid:.$1\b" /proc/[0-9]*/status
}

no_workers() {
	! workers_of_uid "$1"
}

real_client() {
	awk -v uid="$(vm "$1" uid)" '$3 == uid { print $1 }' "$SIM/client_list"
}

# Prints the pids of the workers that have a client of the simulator's.
workers_with_clients() {
	awk -v uid="$1" '$3 == uid && !seen[$2]++ { print $2 }' "$SIM/client_list"
}

# Loads in the broker's place a copy that allocates through vm/failalloc. Its code is the same.
watch_allocations() {
	local copy=$WORK/nvbroker.ko

	nm --defined-only -j "$NVB_MODULES/failalloc.ko" |
		sed -n 's/^failing_\([a-z_]*\)$/\1 &/p' >"$WORK/symbols"
	# The new names have no versions, and Debian's kernel wants all or none.
	objcopy -R __versions --redefine-syms "$WORK/symbols" "$NVB_MODULES/nvbroker.ko" "$copy" ||
		return
	if nm -uj "$copy" | grep -E 'alloc|dup' |
		grep -vxE 'failing_.*|kmalloc_caches|alloc_chrdev_region|perf_trace_buf_alloc'; then
		echo "failalloc.c needs a wrapper for each of those"
		return 1
	fi
	rmmod nvbroker && modprobe failalloc && insmod "$copy" || return
	allocations_at_load=$(<"$FAILALLOC/live")
}

# allocations_are COUNT
allocations_are() {
	eventually holds "$FAILALLOC/live" "$1" || ! sort "$FAILALLOC/live_list" | uniq -c
}

# The test host's memory in KiB that is neither free nor a cache. MemFree leaves out the
# free pages that each CPU keeps.
memory_in_use() {
	awk '$1 == "MemTotal:" { used += $2 }
		$1 ~ /^(MemFree|KReclaimable|(Ina|A)ctive\(file\)):$/ { used -= $2 }
		$1 == "count:" { used -= 4 * $2 }
		END { print used }' /proc/meminfo /proc/zoneinfo
}

vm_holds_nothing() {
	local file

	for file in processes files clients objects mappings extents pinned_pages os_events; do
		eventually holds "$BROKER/vms/$1/$file" 0 || return
	done
}

nothing_is_held() {
	local file

	[[ ! -d $BROKER ]] || eventually holds "$BROKER/held" 0 || return
	[[ ! ${allocations_at_load-} ]] || allocations_are "$allocations_at_load" || return
	[[ -d $SIM ]] || return 0
	for file in files clients objects pinned_pages system_pages managed_pages video_bytes; do
		eventually holds "$SIM/$file" 0 || return
	done
}

# run_parts 'DEFAULT...' [PART]...: calls part_PART for each, and gives the verdict.
run_parts() {
	local part agent start parts=("${@:2}")

	if [[ ! ${NVB_DRIVER-} ]] || [[ ! -d $BROKER ]]; then
		skip "${0##*/}" "runs only under selftests/vm/run --native"
		finish
		return
	fi
	((${#parts[@]})) || read -ra parts <<<"$1"
	for part in "${parts[@]}"; do
		if ! declare -F "part_$part" >/dev/null; then
			echo "Bail out! ${0##*/} has no part '$part'; its parts are: $1"
			exit 2
		fi
	done

	agent=$(host_agent) || exit 1
	export NVB_HOST_AGENT=1
	for part in "${parts[@]}"; do
		start=$SECONDS
		"part_$part"
		echo "# $part took $((SECONDS - start)) s"
	done
	for part in "${!started[@]}"; do
		stop_guest "$part"
	done
	kill "$agent"
	check "in the end nothing is held" nothing_is_held
	finish
}
