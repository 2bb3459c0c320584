# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Throw-away machines to install on: overlays of this one, in memory, which can be entered
# with chroot or booted under systemd. The caller is in a mount namespace of its own, and
# has set $work, an empty tmpfs, and $kernel, the directory from "provide kernel".

release=$(<"$kernel/release")
# All that a machine's udev may want to load.
MACHINE_MODULES=(kvm_amd kvm_intel vhost_vsock vmw_vsock_virtio_transport virtio_pmem virtio_pci
	configfs)

# new_machine NAME [ANCESTOR]...: mounts it on $work/NAME. Those must not change any more.
new_machine() {
	local root=$work/$1 layers='' path

	for path in "${@:2}"; do
		layers+=$work/$path.changes:
	done
	mkdir -p "$root"{,.changes,.work} &&
		mount -t overlay overlay "$root" \
			-o "lowerdir=$layers/,upperdir=$root.changes,workdir=$root.work" ||
		return
	for path in /tmp /run "$TOP" "$CACHE"; do
		mkdir -p "$root$path" && mount -t tmpfs hidden "$root$path" || return
	done
}

# on MACHINE COMMAND: runs it there as root would type it. Modules cannot be loaded.
on() {
	# shellcheck disable=SC2016
	env -i HOME=/root PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin LC_ALL=C.UTF-8 \
		DEBIAN_FRONTEND=noninteractive unshare --mount --pid --fork sh -ec '
		mount -t proc proc "$0/proc"
		mount --rbind /dev "$0/dev"
		exec setpriv --bounding-set -sys_module chroot "$0" bash -ec "cd; $1"' \
		"$work/$1" "$2" </dev/null
}

# Gives a machine the rig's kernel, and takes away what would start the real one's services.
prepare_machine() {
	local root=$work/$1 modules=$work/$1/lib/modules/$release module

	mkdir -p "$modules" "$root"/srv/{rig/bin,out}
	cp "$kernel/lib/modules/$release"/modules.{order,builtin,builtin.modinfo} "$modules/"
	modprobe -C /dev/null -d "$kernel" -S "$release" --show-depends -a "${MACHINE_MODULES[@]}" |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r module; do
			mkdir -p "$(dirname "$root${module#"$kernel"}")"
			objcopy --strip-debug -R .BTF "$module" "$root${module#"$kernel"}"
		done
	mv "$root"/usr/bin/uname{,.real}
	install /dev/stdin "$root/usr/bin/uname" <<-EOF
		#!/bin/sh
		[ "\$*" = -r ] && echo $release || exec uname.real "\$@"
	EOF
	printf '%s "true";\n' APT::Get::Assume-Yes >"$root/etc/apt/apt.conf.d/rig"
	printf '%s "false";\n' APT::Install-Recommends >>"$root/etc/apt/apt.conf.d/rig"
	rm -rf "$root"/etc/apt/sources.list.d/* "$root/var/lib/apt/lists"
	grep '^deb ' "$CACHE/apt/sources.list" | grep -v backports >"$root/etc/apt/sources.list"
	cp -a "$CACHE/apt/lists" "$root/var/lib/apt/"

	rm -rf "$root"/{etc,usr/local/lib}/systemd/system "$root"/etc/{rc?.d,fstab} \
		"$root"/lib/systemd/system/{multi-user,timers}.target.wants \
		"$root"/{.dockerenv,var/log/journal,var/lib/man-db/auto-update}
	mkdir -p "$root/etc/systemd/system"
	cat >"$root/etc/systemd/system/session.service" <<-EOF
		[Unit]
		Requires=multi-user.target
		After=multi-user.target
		[Service]
		ExecStart=/srv/rig/session
	EOF
	on "$1" "depmod $release; systemd-machine-id-setup; apt-get update; apt-get install udev
		systemctl mask ldconfig systemd-{hwdb-update,journal-catalog-update,sysusers} \
			systemd-{tmpfiles-setup,random-seed,update-utmp,binfmt,update-done}"
}

# Puts in /srv/rig what boots a machine and its guest.
equip_machine() {
	local rig=$work/$1/srv/rig

	cp "$RIG"/installed/{session,guest-init} "$OUT/supervise" "$TOP/selftests/build/cuda_roundtrip" \
		"$kernel/vmlinux" "$rig/"
	cp "$RIG/installed/qemu-system-x86_64" "$rig/bin/"
	printf '#!/bin/sh\nexec sleep infinity\n' | install /dev/stdin "$rig/idle"
	(cat "$OUT/${kernel##*-}/guest.cpio" && cd "$RIG/installed" && cpio --quiet -o -H newc <<<init) \
		>"$rig/initrd"
	echo "${KERNEL_ARGUMENTS[*]} systemd.unit=session.service systemd.default_timeout_start_sec=300" \
		>"$rig/arguments"
	if can_nest; then echo host; else echo qemu64; fi >"$rig/guest-cpu"
}

# boot MACHINE BOOT NOTES: as a test host with one simulated GPU, until its session ends.
boot() {
	local root=$work/$1 qemu=(qemu-system-x86_64 -accel kvm -cpu host)

	can_nest || qemu=("$("$RIG/provide" emulator)" -accel "tcg,thread=multi" -cpu "EPYC,+svm,+npt")
	timeout 300 "${qemu[@]}" -M q35,sata=off,smbus=off,smm=off,vmport=off \
		-m 5G -smp 3 -nodefaults -no-user-config -display none -no-reboot \
		-kernel "$root/srv/rig/vmlinux" -initrd "$root/srv/rig/initrd" \
		-append "$(<"$root/srv/rig/arguments") isolcpus=0 systemd.setenv=BOOT=$2" \
		-serial "file:$3/$2.console" \
		-virtfs "local,security_model=none,multidevs=remap,mount_tag=root,path=$root" \
		-virtfs "local,security_model=none,multidevs=remap,mount_tag=out,path=$3" \
		-object memory-backend-ram,id=gpu,size=4G,reserve=off \
		-device ivshmem-plain,memdev=gpu,addr=0x10 </dev/null
}
