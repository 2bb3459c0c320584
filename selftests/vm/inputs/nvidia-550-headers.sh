# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Provides: nvidia-550-headers   headers for a simulator of 550, where its source cannot be had
#
# Debian's DKMS package of 550 has the headers of UVM and of the device files, but not
# those of controls and classes. For these, 535's are changed where the simulator and the
# tests use a structure that 550 changed. They are no input for the ABI generator.

SDK=src/common/sdk/nvidia/inc

# change PATTERN SED-SCRIPT: in the one header of the SDK that has the pattern.
change() {
	local file

	file=$(grep -rlE --include='*.h' "$1" "$SDK")
	[[ -f $file ]] || die "not exactly one header has '$1'"
	sed -Ei.old "$2" "$file"
	! cmp -s "$file" "$file.old" || die "'$2' changes nothing in $file"
}

redefine() {
	change "^#define $1 " "s/^(#define $1) .*/\1 $2/"
}

add_last_member() {
	change "^} $1;" "/^} $1;/i $2;"
}

add_control() {
	local header=$SDK/ctrl/ctrl$1/ctrl$1$2.h

	echo "#define NV$1_CTRL_CMD_$3 $4" >>"$header"
	echo "typedef struct { $5; } NV$1_CTRL_$3_PARAMS;" >>"$header"
}

change_the_sdk() {
	redefine NV0080_CTRL_GPU_CLASSLIST_MAX_SIZE 174
	redefine NV0080_CTRL_GR_INFO_MAX_SIZE 56
	redefine NV2080_CTRL_FB_INFO_MAX_LIST_SIZE 55
	redefine NV2080_CTRL_GPU_ECC_UNIT_COUNT 25
	redefine NV2080_CTRL_GPU_INFO_MAX_LIST_SIZE 65
	redefine NV2080_CTRL_MAX_PCES 64
	redefine NV2080_GPU_MAX_ENGINES_LIST_SIZE 64
	add_last_member NV0000_CTRL_SYSTEM_GET_P2P_CAPS_PARAMS 'NvP64 busEgmPeerIds'
	add_last_member NV0000_CTRL_SYSTEM_GET_P2P_CAPS_V2_PARAMS 'NvU32 busEgmPeerIds[1024]'
	add_last_member NV906F_CTRL_CMD_RESET_CHANNEL_PARAMS 'NvBool bIsRcPending'
	add_last_member NV_CONF_COMPUTE_CTRL_CMD_SYSTEM_GET_CAPABILITIES_PARAMS 'NvU8 multiGpuMode'
	add_last_member NV_MEMORY_ALLOCATION_PARAMS 'NvS32 numaNode'
	change '^} NV2080_CTRL_CE_GET_ALL_CAPS_PARAMS;' 's/NvU32 +present;/NvU64 present;/'
	change '^} NV0000_CTRL_OS_UNIX_GET_EXPORT_OBJECT_INFO_PARAMS;' \
		'/struct NV0000_CTRL_OS_UNIX_GET_EXPORT_OBJECT_INFO/,/}/s/deviceInstance/&, gpuInstanceId/'
	change '^} NVOS47_PARAMETERS;' '/dma offset from NV04_MAP_MEMORY_DMA/a NvU64 size;'
	change '^} NV00FD_ALLOCATION_PARAMETERS;' \
		'/struct NV00FD_ALLOCATION_PARAMETERS/a NvU8 expPacket[32]; NvU16 index;'
	change '^} NV2080_CTRL_PERF_GPUMON_PERFMON_UTIL_SAMPLE;' 's/ nvdec;/ nvdec, nvjpg, nvofa;/'
	add_control 0000 gpu GPU_ASYNC_ATTACH_ID 0x289 'NvU32 gpuId'
	add_control 0000 gpu GPU_WAIT_ATTACH_ID 0x290 'NvU32 gpuId'
	add_control 2080 perf PERF_GET_CURRENT_PSTATE 0x20802068 'NvU32 currPstate'
	echo '#define NV0080_CTRL_CMD_PERF_CUDA_LIMIT_SET_CONTROL 0x801909' \
		>>"$SDK/ctrl/ctrl0080/ctrl0080perf.h"
}

# The second argument is there to make the headers again when this file changes.
make_550_headers() {
	local old unix=src/nvidia/arch/nvalloc/unix/include version

	old=$("$RIG/provide" nvidia-source)
	use_own_apt
	version=$(nvidia_version show nvidia-open-kernel-dkms)
	unpack "nvidia-open-kernel-dkms=$version"
	mkdir kernel-open
	mv usr/src/nvidia-*/{common,nvidia-uvm} kernel-open/
	rm -rf usr etc
	tar -C "$old" -c "$SDK" src/common/inc "$unix" | tar -x
	cp kernel-open/common/inc/nv-ioctl*.h "$unix/"
	echo "NVIDIA_VERSION = $1" >version.mk
	sed -Ei "s/^(#define NV_VERSION_STRING) .*/\1 \"$1\"/" src/common/inc/nvUnixVersion.h
	change_the_sdk
}

provide_input() {
	(($# == 0)) || die "nvidia-550-headers takes no argument"
	choose_nvidia 550
	cached nvidia-550-headers make_550_headers "$NVIDIA_VERSION" "$(cksum <"${BASH_SOURCE[0]}")"
	echo "$CACHE/nvidia-550-headers"
}
