# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
# What the cases of cli.sh share. A check that does not hold ends its case.

BROKER=/sys/kernel/config/nvbroker
VMS=$BROKER/vms
SIM=/sys/kernel/debug/nvsim
MIB=$((1 << 20))
GIB=$((1 << 30))
SKIP=4
AS_NOBODY=(setpriv --reuid 65534 --regid 65534 --clear-groups)

# Each case starts in this folder, where it can keep RAM files.
scratch=/dev/shm/cli-$$
CONFIG=$WORK/config
export NVBROKER_CONFIG_DIR=$CONFIG

# run_case CLEAN_UP NAME
run_case() {
	local status

	mkdir -m 755 "$scratch"
	(cd "$scratch" && "test_$2") >"$WORK/log" 2>&1 </dev/null
	status=$?
	"$1" >>"$WORK/log" 2>&1 || status=1
	rm -rf "$scratch" "$CONFIG"

	case $status in
	0) pass "$2" ;;
	"$SKIP") skip "$2" "$(<"$WORK/log")" ;;
	*) fail "$2" "$WORK/log" ;;
	esac
}

# run_cases CLEAN_UP [PART|CASE]...: those of $PARTS, or all, and then the verdict.
run_cases() {
	local part cases name start before chosen=" ${*:2} "

	# Other users look for stored VMs too.
	chmod 711 "$WORK"
	for part in "${PARTS[@]}"; do
		# shellcheck source=/dev/null
		. "$SELFTESTS/cli/$part.sh"
		mapfile -t cases < <(sed -n 's/^test_\(.*\)() {$/\1/p' "$SELFTESTS/cli/$part.sh")
		start=$SECONDS before=$count
		for name in "${cases[@]}"; do
			if [[ $# == 1 || $chosen == *" $part "* || $chosen == *" $name "* ]]; then
				run_case "$1" "$name"
			fi
		done
		((count == before)) || echo "# $part took $((SECONDS - start)) s"
	done
	((count)) || fail "there is a part or case named$chosen"
	finish
}

die() {
	local i

	for ((i = 1; i < ${#FUNCNAME[@]}; i++)); do
		[[ ${FUNCNAME[i]} != test_* ]] ||
			echo -n "${BASH_SOURCE[i]##*/}:${BASH_LINENO[i - 1]}: "
	done
	echo "$*"
	exit 1
}

needs_simulator() {
	[[ $NVB_DRIVER == sim ]] && return
	echo "it needs the simulated driver"
	exit "$SKIP"
}

# exits STATUS COMMAND...: leaves what it printed in $out and $err.
exits() {
	local status

	"${@:2}" >"$WORK/out" 2>"$WORK/err"
	status=$?
	out=$(<"$WORK/out") err=$(<"$WORK/err")
	((status == $1)) || die "'${*:2}' gave status $status, not $1: $err"
}

ok() {
	exits 0 "$@"
	[[ -z $err ]] || die "'$*' complained: $err"
}

# refused STATUS TEXT COMMAND...: it prints only one line, an error that has TEXT in it.
refused() {
	exits "$1" "${@:3}"
	[[ -z $out && $err == "nvbroker: "*"$2"* && $err != *$'\n'* ]] ||
		die "'${*:3}' should say '$2' on one line, but printed: $out$err"
}

# notes TEXT COMMAND...: it succeeds, and says TEXT on standard error.
notes() {
	exits 0 "${@:2}"
	contains "$err" "$1"
}

# json FILTER: of what the last command printed.
json() {
	jq -cr "$1" <<<"$out"
}

# interrupted SIGNAL SYSCALL PATH COMMAND...: the signal comes during that call on that path.
interrupted() {
	env --default-signal strace -o /dev/null -P "$3" -e "inject=$2:signal=$1" "${@:4}"
}

equal() {
	[[ $1 == "$2" ]] || die "got '$1', expected '$2'"
}

contains() {
	[[ $1 == *"$2"* ]] || die "'$2' is not in: $1"
}

lacks() {
	[[ $1 != *"$2"* ]] || die "'$2' should not be in: $1"
}

holds() {
	"$@" || die "not true: $*"
}

has_text() {
	[[ $(<"$1") == "$2" ]]
}

# shows VM/FILE TEXT
shows() {
	has_text "$VMS/$1" "$2" || die "$1 shows '$(<"$VMS/$1")', not '$2'"
}

# put VM/FILE TEXT
put() {
	echo "$2" >"$VMS/$1" || die "$1 refused '$2': $(<"$VMS/${1%/*}/error")"
}

# rejects VM/FILE TEXT [STRERROR]: nothing changes, and one line, left in $why, says why.
rejects() {
	local before

	before=$(<"$VMS/$1")
	{ echo "$2" >"$VMS/$1"; } 2>"$WORK/err" && die "$1 took '$2'"
	contains "$(<"$WORK/err")" "write error: ${3-}"
	why=$(<"$VMS/${1%/*}/error")
	[[ -n $why && $why != *$'\n'* ]] || die "after '$2' in $1, the error file has: $why"
	shows "$1" "$before"
}

# define VM [FILE TEXT]...
define() {
	local vm=$1

	holds mkdir "$VMS/$vm"
	while (($# > 1)); do
		put "$vm/$2" "$3"
		shift 2
	done
}

no_vms() {
	local vms=("$VMS"/*)

	equal "${vms[*]}" ""
}

# mounted ARGUMENT... DIRECTORY: a mount that ends with the case.
mounted() {
	holds mount "$@"
	realpath "${!#}" >>"$WORK/mounts"
}

# One line for each of the driver's GPUs, as in a VM's gpus file.
driver_gpus() {
	local gpu

	for gpu in /proc/driver/nvidia/gpus/*; do
		echo "$(sed -n 's/^Device Minor:\s*//p' "$gpu/information") ${gpu##*/}" \
			"$(sed -n 's/^GPU UUID:\s*//p' "$gpu/information") 0 0"
	done
}

driver_version() {
	grep -om1 '[0-9]\{3\}\.[0-9.]*' /proc/driver/nvidia/version
}

unload() {
	holds eventually has_text "/sys/module/$1/refcnt" 0
	holds rmmod "$1"
}

# Every case is also a check that removing its VMs frees all that they held.
restore_host() (
	local vms path

	if [[ -f $WORK/mounts ]]; then
		tac "$WORK/mounts" | while read -r path; do umount --lazy "$path"; done
	fi
	[[ -d /sys/module/nvbroker ]] || holds modprobe nvbroker
	[[ -d $BROKER ]] || holds mount -t configfs none /sys/kernel/config
	vms=("$VMS"/*)
	((!${#vms[@]})) || holds rmdir "${vms[@]}"
	rm -f "$WORK/mounts"
	if [[ -f $WORK/disturbed ]]; then
		rm -rf "$WORK/disturbed" /etc/modprobe.d/cli.conf /dev/nvidia*
		[[ $NVB_DRIVER != sim ]] || ok modprobe -r nvsim
		ok nvbroker vm add nodes --cid 3
		ok nvbroker vm rm nodes
	fi
	holds eventually has_text "$BROKER/held" 0
)

# For a case that changes the driver or its device nodes.
disturbs_driver() {
	: >"$WORK/disturbed"
}
