# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2016,SC2034
# What both suites of gpu-run share: an ordinary user, a test image, and a registry on
# loopback. $TOOLS is the rig's input "containers".

REGISTRY=127.0.0.1:5000
IMAGE=$REGISTRY/test:1
USER_ID=65534
AS_USER=(setpriv --reuid "$USER_ID" --regid "$USER_ID" --clear-groups)
LIB=/usr/lib/x86_64-linux-gnu

PATH=$WORK/bin:$TOOLS/bin:$PATH
export LD_LIBRARY_PATH=${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}$TOOLS/lib
unset "${!XDG_@}" "${!GPU_RUN_@}" {http,https,all}_proxy {HTTP,HTTPS,ALL}_PROXY
umask 022

# make_home DIRECTORY: the policy is the one that Debian's skopeo brings.
make_home() {
	mkdir -p "$1/.config/containers" &&
		echo '{"default": [{"type": "insecureAcceptAnything"}]}' \
			>"$1/.config/containers/policy.json" &&
		chown -R "$USER_ID:$USER_ID" "$1"
}

# Copies, which the user can run wherever the checkout is.
install_programs() {
	chmod 755 "$WORK" &&
		install -D -t "$WORK/bin" "$SELFTESTS"/../tools/{gpu-run/gpu-run,nvbroker/nvbroker}
}

# lay_out_root DIRECTORY: BusyBox and the C library, with the links that real images have.
lay_out_root() {
	mkdir -p "$1"/{usr/{bin,lib64,local/cuda-12/lib64/stubs},etc/alternatives,var,work} "$1$LIB" &&
		cp /bin/busybox "$1/usr/bin/" && /bin/busybox --install -s "$1/usr/bin" &&
		cp "$LIB"/lib{c.so.6,m.so.6,dl.so.2,pthread.so.0,rt.so.1} "$1$LIB/" &&
		cp /lib64/ld-linux-x86-64.so.2 "$1/usr/lib64/" &&
		ln -s usr/{bin,lib,lib64} "$1/" &&
		ln -s /usr/local/cuda-12 "$1/etc/alternatives/cuda" &&
		ln -s /etc/alternatives/cuda "$1/usr/local/cuda" &&
		ln -s /run/resolver/resolv.conf "$1/etc/resolv.conf" &&
		ln -s /run "$1/var/run"
}

# add_layer LAYOUT:TAG DIRECTORY [OPTION]...: with "--tag NEW", TAG stays as it was.
add_layer() {
	tar -C "$2" -cf "$WORK/layer.tar" . && umoci raw add-layer --image "$1" "${@:3}" "$WORK/layer.tar"
}

# make_image LAYOUT DIRECTORY [OPTION]...: its tag is 1. The options are umoci config's.
make_image() {
	umoci init --layout "$1" && umoci new --image "$1:1" && add_layer "$1:1" "$2" &&
		umoci config --image "$1:1" "${@:3}" && chmod -R a+rX "$1"
}

# start_registry [COMMAND]...: COMMAND runs its arguments where the registry is wanted. It keeps
# its files in $WORK/registry, and lasts as long as its VM or its pid namespace.
start_registry() {
	cat >"$WORK/registry.yml" <<-EOF
		version: 0.1
		log: {level: error}
		storage: {filesystem: {rootdirectory: $WORK/registry}}
		http: {addr: "$REGISTRY"}
	EOF
	"$@" bash -ec '/bin/busybox ip link set lo up
		setsid -f docker-registry serve "$0.yml" >>"$0.log" 2>&1 </dev/null
		until : 2>/dev/null <>"/dev/tcp/$1"; do
			((SECONDS < 60)) || { cat "$0.log"; exit 1; }
			sleep 0.2
		done' "$WORK/registry" "${REGISTRY/://}"
}

# podman_in DIRECTORY: sets PODMAN to a command that keeps all there, and needs no installation.
podman_in() {
	# Podman gives its runtime none of our variables.
	printf '#!/bin/sh\nLD_LIBRARY_PATH=%s exec %s "$@"\n' "$TOOLS/lib" "$TOOLS/bin/crun" |
		install /dev/stdin "$WORK/bin/crun"
	PODMAN=(env TMPDIR="$1" podman --root "$1/root" --runroot "$1/run" --tmpdir "$1/tmp"
		--network-config-dir "$1/net" --storage-driver vfs --cgroup-manager cgroupfs
		--events-backend none --conmon "$TOOLS/bin/conmon" --runtime "$WORK/bin/crun"
		run --rm --quiet --tls-verify=false --network host --cgroups disabled)
}

# push SOURCE NAME [OPTION]...
push() {
	skopeo --insecure-policy copy --quiet --dest-tls-verify=false "${@:3}" "$1" "docker://$2"
}
