# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# The choice of GPUs, nodes and libraries, by gpu-run and by "nvbroker cdi".

# gets 'WORDS' [OPTION]...: its GPUs' nodes and descriptions, and NVIDIA_VISIBLE_DEVICES.
gets() {
	prints "$1" inside "${@:2}" 'cd /dev && test -c nvidiactl -a -c nvidia-uvm -a -w nvidia-uvm &&
		echo nvidia[0-9]* $(ls dri) $(ls /proc/driver/nvidia/gpus) $NVIDIA_VISIBLE_DEVICES'
}

test_gpus_are_chosen_as_docker_spells_it() {
	local all="nvidia2 nvidia5 card0 card1 renderD128 renderD129 0000:01:00.0 0000:0a:00.0 all" value
	local second="nvidia2 card1 renderD129 0000:0a:00.0 ${UUIDS[1]}"

	gets "$all"
	for value in all 2 count=all device=all '"device=0,1"' 'device=1, 0,1' driver=nvidia; do
		gets "$all" --gpus "$value"
	done
	for value in 1 count=1 device=0; do
		gets "nvidia5 card0 renderD128 0000:01:00.0 ${UUIDS[0]}" --gpus "$value"
	done
	for value in 1 "${UUIDS[1]}" "${UUIDS[1]^^}" 0a:00.0 00000000:0A:00.0; do
		gets "$second" --gpus "device=$value"
	done
	gets "$second" -e NVIDIA_VISIBLE_DEVICES=1
	prints compute,video inside --gpus '"capabilities=compute,video",1' 'echo $NVIDIA_DRIVER_CAPABILITIES'
	prints $'ModifyDeviceFiles: 0\nDeviceFileUID: 0' inside 'cat /proc/driver/nvidia/params'
}

test_a_wrong_choice_of_gpus_is_refused() {
	local value

	for value in "" 0 0,1 -1 device= 'device=0,' 1,device=0 colour=red driver=amd; do
		declined "'$value' is not all, none, a count" inside --gpus "$value" true
	done
	declined "given twice" inside --gpus device=0 --gpus device=1 true
	declined "3 are wanted, but this machine has 2" inside --gpus 3 true
	for value in 2 GPU-a 02:00.0; do
		declined "--gpus: there is no GPU '$value'" inside --gpus "device=$value" true
	done
	declined "NVIDIA_VISIBLE_DEVICES: there is no GPU '2'" \
		inside -e NVIDIA_VISIBLE_DEVICES=2 true
	declined "NVIDIA_VISIBLE_DEVICES: '0,' is not" inside -e NVIDIA_VISIBLE_DEVICES=0, true
	holds test ! -e "$CACHE"
}

test_an_excluded_gpu_and_another_vendors_nodes_are_left_out() {
	sed -i '/Excluded/s/No/Yes/' /proc/driver/nvidia/gpus/0000:01:00.0/information
	sed -i '/UUID/s/[b0-3]/?/g' /proc/driver/nvidia/gpus/0000:0a:00.0/information
	echo 0x1234 >/sys/bus/pci/devices/0000:0a:00.0/vendor
	ok nvbroker cdi
	equal "$(json '.devices | map([.name, .containerEdits.deviceNodes[].path])')" \
		'[["0","/dev/nvidia2"],["all","/dev/nvidia2"]]'
}

test_the_running_drivers_libraries_win_every_search() {
	prints image inside --gpus none 'probe load libcuda.so.1'
	prints stub inside --gpus none 'probe load libcuda.so'
	prints "11 host" inside -e LD_LIBRARY_PATH=/opt/compat 'echo $({
		probe load libcuda.so.1 libcuda.so libnvidia-ml.so.1 libnvidia-nvvm.so.4
		probe load /usr/local/cuda/lib64/stubs/libcuda.so
		probe-rpath load libcuda.so.1
		LD_LIBRARY_PATH=/opt/compat probe load libcuda.so.1
		env -i /usr/bin/probe load libcuda.so.1
		nvidia-smi; /opt/compat/nvidia-smi; PATH=/usr/bin nvidia-smi; } 2>&1 | uniq -c)'
	sed -i "s/$VERSION/900.1/" /proc/driver/nvidia/version
	prints $'stale\nstale' inside 'probe load libcuda.so.1; nvidia-smi'
}

test_a_copy_in_an_unreadable_directory_loses_too() {
	local script='echo $(probe load /a/b/libcuda.so.1; stat -c %a /a /a/b)'

	variant sealed "mkdir -p a/b && cp $WORK/stale/libcuda.so.1 a/b/ &&
		chmod 0 a/b && chmod 111 a"
	IMAGE=oci:$LAYOUT:sealed
	prints "host 111 0" inside "$script"
	GPU_RUN_ROOTFS=$HOME/root prints "host 111 0" inside "$script"
}

test_a_link_in_a_drivers_name_leads_to_the_driver_and_its_target_stays() {
	variant named "mkdir -p usr/bin .$LIB && ln -s busybox usr/bin/nvidia-smi &&
		cp $WORK/stale/libcuda.so.1 .$LIB/libshim.so &&
		ln -s libshim.so .$LIB/libcuda.so.1 && ln -s gone .$LIB/libnvidia-ml.so.1"
	IMAGE=oci:$LAYOUT:named
	prints "host host host stale" inside 'echo $(/usr/bin/nvidia-smi
		env -i /usr/bin/probe load libcuda.so.1 libnvidia-ml.so.1 libshim.so)'
}

test_a_library_of_the_right_name_must_also_be_one() {
	mkdir narrow broken
	cp "$WORK/stale/libcuda.so.1" "narrow/libcuda.so.$VERSION"
	printf '\1' | dd of="narrow/libcuda.so.$VERSION" bs=1 seek=4 conv=notrunc status=none
	head -c 100 "$WORK/stale/libcuda.so.1" >"broken/libcuda.so.$VERSION"
	LD_LIBRARY_PATH=$PWD/narrow:$PWD/broken:$LD_LIBRARY_PATH prints host inside 'probe load libcuda.so.1'
}

test_libraries_are_found_through_the_loaders_cache() {
	holds ldconfig -X -C cache "$WORK/driver"
	ok unshare --mount sh -c 'mount --bind cache /etc/ld.so.cache && LD_LIBRARY_PATH= nvbroker cdi'
	contains "$out" "$WORK/driver/libnvidia-nvvm.so.$VERSION"
}

test_what_is_missing_is_named_with_its_remedy() {
	rm /dev/nvidia-uvm
	notes "/dev/nvidia-uvm is missing, so CUDA will not start; on a host run 'nvidia-modprobe -u -c 0'" \
		inside nvidia-smi
	equal "$out" host
	rm /dev/nvidia2
	declined "/dev/nvidia2 is missing" inside true
	exits 0 inside --gpus device=0 true
	mkdir half
	cp "$WORK/driver/libnvidia-ml.so.$VERSION" half/
	LD_LIBRARY_PATH=$PWD/half notes "no libcuda.so.$VERSION" inside --gpus 1 true
	sed -i "s/$VERSION/901.23/" /proc/driver/nvidia/version
	declined "the driver is 901.23, but this machine has no libraries of that version, only of 900.1, $VERSION" \
		inside true
	rm /dev/nvidiactl
	declined "/dev/nvidiactl is missing" inside true
	rm -r /proc/driver/nvidia/gpus
	declined "has no GPU" inside true
	rm -r /proc/driver/nvidia
	declined "no NVIDIA driver is running" inside true
	refused 1 "no NVIDIA driver is running" nvbroker cdi
	prints "void" inside --gpus none 'test ! -e /dev/nvidia5 -a ! -e /dev/dri && echo $NVIDIA_VISIBLE_DEVICES'
}

test_cdi_describes_the_same_gpus_and_libraries() {
	ok "${AS_USER[@]}" nvbroker cdi
	equal "$(json '[.cdiVersion, .kind, .devices[].name] | join(" ")')" \
		"0.5.0 nvidia.com/gpu 0 ${UUIDS[0]} 1 ${UUIDS[1]} all"
	equal "$(json '[.devices[2], .] | map(.containerEdits.deviceNodes[].path[5:]) | join(" ")')" \
		"nvidia2 dri/card1 dri/renderD129 nvidiactl nvidia-uvm"
	equal "$(json '.devices[-1].containerEdits.deviceNodes | length')" 6
	equal "$(json '.containerEdits.mounts | map(.hostPath) | unique[]')" \
		"$(printf '%s\n' "$WORK"/driver/{*."$VERSION",nvidia-smi})"
	equal "$(json '[.containerEdits.mounts[].containerPath | select(startswith("/usr/lib64/"))[11:]] |
		join(" ")')" "libcuda.so.1 libcuda.so libnvidia-ml.so.1 libnvidia-ml.so libnvidia-nvvm.so.4"
}

test_cdi_replaces_a_file_whole_or_not_at_all() {
	ok nvbroker cdi --output cdi/nvidia.json
	ok nvbroker cdi
	equal "$(jq -c . cdi/nvidia.json) $(stat -c %a cdi cdi/nvidia.json | xargs)" "$(json .) 755 644"
	cp cdi/nvidia.json before
	rm /dev/nvidia5
	refused 1 "/dev/nvidia5 is missing" nvbroker cdi --output cdi/nvidia.json
	holds cmp before cdi/nvidia.json
}

test_podman_takes_the_cdi_file() {
	podman_in "$PWD"
	mkdir -p /sys/fs/cgroup
	ok nvbroker cdi --output cdi/nvidia.json
	exits 0 unshare --mount sh -c 'mount -t tmpfs none /run && cp -r cdi /run/ && exec "$@"' sh \
		"${PODMAN[@]}" --device "nvidia.com/gpu=${UUIDS[1]}" \
		--entrypoint sh "$IMAGE" -c 'echo /dev/nvidia[0-9]* $(/usr/bin/nvidia-smi) \
			$(env -i /usr/bin/probe load libcuda.so.1 libnvidia-nvvm.so.4)'
	equal "$out" "/dev/nvidia2 host host host"
}
