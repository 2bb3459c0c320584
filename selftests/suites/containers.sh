#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: containers.sh [native|limits|guest|podman|systemd]...
#
# NVIDIA's programs in containers: under gpu-run as an ordinary user, and under Podman with
# the file from "nvbroker cdi". Outside the rig, it fetches its inputs and starts the rig
# itself. Two parts run only if named: "podman" is slow, and "systemd" needs systemd and
# dbus-user-session on the machine.
# shellcheck disable=SC2016,SC2119

provide=$(dirname "$(realpath "$0")")/../vm/provide
TOOLS=$("$provide" containers) || exit 1
[[ ${NVB_DRIVER-} ]] || exec "${provide%/*}/run" --native -- "$0" "$@"

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/containers/lib.sh
. "$SELFTESTS/containers/lib.sh"

CGROUPS=/sys/fs/cgroup
export HOME=$WORK/home GPU_RUN_CACHE=/dev/shm/gpu-run

# Its stubs are first on its search path, and cannot be loaded.
serve_image() {
	local root=$WORK/root stubs=/usr/local/cuda-12/lib64/stubs

	[[ ! -d $root ]] || return 0
	install_programs && make_home "$HOME" && lay_out_root "$root" &&
		cp "$SELFTESTS/build/cuda_roundtrip" "$root/usr/bin/" &&
		echo stub | tee "$root$stubs"/lib{cuda,nvidia-ml}.so.1 &&
		make_image "$WORK/layout" "$root" --config.env LD_LIBRARY_PATH=$stubs &&
		podman_in /dev/shm/podman && start_registry && push "oci:$WORK/layout:1" "$IMAGE"
}

# A guest has no network, so it serves the same files on its own loopback.
serve_in_guest() {
	need_image && need_guest one || return
	[[ ${guest_serves-} ]] || check "the guest serves it too" start_registry at one || return
	guest_serves=1
}

need_image() {
	[[ -d $WORK/registry ]] || check "the image is built, and served on loopback" serve_image
}

# contained PLACE ARGUMENT...
contained() {
	at "$1" "${AS_USER[@]}" gpu-run "${@:2}" "$IMAGE"
}

# gives TEXT COMMAND...
gives() {
	local output

	output=$("${@:2}") && same "$1" "$output" || ! echo "$output"
}

# says PATTERN COMMAND...
says() {
	local output

	output=$("${@:2}") && [[ $output =~ $1 ]] || ! echo "wanted '$1' in: $output"
}

# It sets all, which is what "nvidia-smi -L" prints there, and second, for the second GPU alone.
list_gpus() {
	all=$(nvidia-smi -L)
	second=$(sed -n 's/^GPU 1:/GPU 0:/p' <<<"$all")
	[[ $second == *UUID* ]] || fail "nvidia-smi lists two GPUs"
}

gpu_run_works() {
	check "$1: nvidia-smi lists both GPUs" gives "$all" contained "$1" nvidia-smi -L
	check "$1: --gpus hides the other GPU" gives "$second" contained "$1" --gpus device=1 nvidia-smi -L
	check "$1: CUDA copies to the chosen GPU and back" says 'every byte matches' \
		contained "$1" --gpus device=1 cuda_roundtrip
}

part_native() {
	local by_uuid

	need_image && list_gpus || return
	gpu_run_works native
	by_uuid=(-e "CUDA_VISIBLE_DEVICES=$(grep -o 'GPU-[^)]*' <<<"$second")" cuda_roundtrip)
	check "CUDA finds the second GPU by its UUID" says 'every byte' contained native "${by_uuid[@]}"
	check "CUDA does not find it once it is hidden" fails_saying 'cuInit failed with CUDA error 100' \
		contained native --gpus device=0 "${by_uuid[@]}"
}

part_guest() {
	serve_in_guest && list_gpus || return
	gpu_run_works one
	check "no call was refused" same 0 "$(vm one refusals)"
}

part_podman() {
	serve_in_guest && list_gpus || return
	check "the guest has a CDI file" at one sh -c "mkdir /dev/shm/podman &&
		mount -t tmpfs none /var/lib && mount -t cgroup2 none $CGROUPS &&
		nvbroker cdi --output /run/cdi/nvidia.json" || return
	check "Podman runs nvidia-smi on the GPU that it names" gives "$second" \
		at one "${PODMAN[@]}" --device nvidia.com/gpu=1 "$IMAGE" nvidia-smi -L
}

# delegate NAME: a cgroup of the user's, with the leaf "shell".
delegate() {
	[[ -f $CGROUPS/cgroup.procs ]] || mount -t cgroup2 none "$CGROUPS" || return
	mkdir -p "$CGROUPS/$1/shell" && chown -R "$USER_ID" "$CGROUPS/$1" &&
		echo '+cpu +memory' | tee "$CGROUPS"/{,"$1"/}cgroup.subtree_control
}

# within CGROUP COMMAND...
within() (
	echo "$BASHPID" >"$CGROUPS/$1/cgroup.procs" && "${@:2}"
)

# dd takes as much memory as its block is large.
limits_hold() {
	check "$1: --memory and --cpus hold, and the container can read them" \
		gives '67108864 25000 100000 fits 137 throttled' within "$2" contained native \
		--gpus none -q --memory 64m --cpus 0.25 sh -c 'cd /sys/fs/cgroup
			dd if=/dev/zero of=/dev/null bs=32M count=1 2>/dev/null && small=fits
			dd if=/dev/zero of=/dev/null bs=96M count=1; large=$?
			echo $(cat memory.max cpu.max) $small $large \
				$(grep -q "nr_throttled [1-9]" cpu.stat && echo throttled)'
}

part_limits() {
	need_image && check "a cgroup is delegated" delegate user || return
	limits_hold cgroup user/shell
	check "its cgroup is gone" same "$CGROUPS/user/shell/" "$(echo "$CGROUPS"/user/*/)"
	check "with no cgroup of the user's, a limit is refused" fails_saying 'that you may write' \
		contained native --gpus none --memory 64m true
}

start_user_manager() {
	delegate manager && mkdir -p /run/systemd/system && rmdir "$CGROUPS/manager/shell" &&
		echo '-cpu -memory' >"$CGROUPS/manager/cgroup.subtree_control" &&
		install -d -m 700 -o "$USER_ID" "$XDG_RUNTIME_DIR" &&
		within manager "${AS_USER[@]}" setsid -f /lib/systemd/systemd --user >/dev/null 2>&1 &&
		eventually "${AS_USER[@]}" busctl --user status org.freedesktop.systemd1
}

part_systemd() {
	local -x XDG_RUNTIME_DIR=/run/user/$USER_ID

	need_image && check "the user's systemd starts" start_user_manager || return
	limits_hold systemd manager/init.scope
	"${AS_USER[@]}" systemctl --user exit
	rm -r /run/systemd
}

run_parts 'native limits guest' "$@"
