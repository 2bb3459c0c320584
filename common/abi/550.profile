# SPDX-License-Identifier: GPL-2.0
# Written by tools/abi/generate.py from the driver's source and the overlay.
# Change the overlay, not this file: see Documentation/profiles.md.
format 1
versions 550.163.01
base 535.profile

escape 0x4a NV_ESC_RM_VID_HEAP_CONTROL size=184 nodes=ctl caps=compute handler=alloc when=8&0xffffffff==0x2 # NVOS32_PARAMETERS
	owner hRoot at=0 size=4
	object hObjectParent at=4 size=4 role=parent
	object data.AllocSize.hMemory at=44 size=4 role=object
	charge data.AllocSize.size at=88 size=8 granule=1 memory=virtual when=52&0x80000==0x80000
	charge data.AllocSize.size at=88 size=8 granule=4194304 memory=system when=56&0x6000000==0x2000000
	charge data.AllocSize.size at=88 size=8 granule=4194304 memory=system when=56&0x6000000==0x4000000
	charge data.AllocSize.size at=88 size=8 granule=4194304 memory=system when=56&0x6000000==0x6000000
	charge data.AllocSize.size at=88 size=8 granule=536870912 memory=video when=144&0x300000==0x200000
	charge data.AllocSize.size at=88 size=8 granule=2097152 memory=video
	force data.AllocSize.attr2 at=144 size=4 mask=0x300000 value=0x0 when=56&0x6000000==0x2000000
	force data.AllocSize.attr2 at=144 size=4 mask=0x300000 value=0x0 when=56&0x6000000==0x4000000
	force data.AllocSize.attr2 at=144 size=4 mask=0x300000 value=0x0 when=56&0x6000000==0x6000000
	force data.AllocSize.flags at=52 size=4 mask=0x20010 value=0x0 when=52&0x80000==0x0
	force data.AllocSize.flags at=52 size=4 mask=0x400 value=0x400 when=52&0x80000==0x80000
	force data.AllocSize.flags at=52 size=4 mask=0x24000000 value=0x0 when=52&0x80000==0x80000
	force data.AllocSize.attr at=56 size=4 mask=0xe0000000 value=0xa0000000 when=56&0x6000000==0x2000000
	force data.AllocSize.attr at=56 size=4 mask=0xe0000000 value=0xa0000000 when=56&0x6000000==0x4000000
	force data.AllocSize.attr at=56 size=4 mask=0xe0000000 value=0xa0000000 when=56&0x6000000==0x6000000
	force data.AllocSize.attr2 at=144 size=4 mask=0x80000000 value=0x0
	force data.AllocSize.attr2 at=144 size=4 mask=0x80 value=0x0
	force data.AllocSize.attr at=56 size=4 mask=0x4000 value=0x0
	force data.AllocSize.attr2 at=144 size=4 mask=0x1000000 value=0x0
	hide data.AllocSize.address at=120 size=8
	scrub data.AllocSize.offset at=104 size=8 when=52&0x80000==0x0
	status status at=20 size=4
	object hVASpace at=12 size=4
escape 0x4a NV_ESC_RM_VID_HEAP_CONTROL size=184 nodes=ctl caps=compute handler=free_object when=8&0xffffffff==0x3 # NVOS32_PARAMETERS
	owner hRoot at=0 size=4
	object data.Free.hMemory at=44 size=4 role=object
	status status at=20 size=4
	object hObjectParent at=4 size=4
	object hVASpace at=12 size=4
escape 0x4a NV_ESC_RM_VID_HEAP_CONTROL size=184 nodes=ctl caps=compute handler=heap_info when=8&0xffffffff==0x5 # NVOS32_PARAMETERS
	owner hRoot at=0 size=4
	object hObjectParent at=4 size=4 role=parent
	value total at=24 size=8 role=limit
	value free at=32 size=8 role=result
	value data.Info.size at=56 size=8 role=length
	scrub data.Info.offset at=48 size=8
	scrub data.Info.base at=64 size=8
	status status at=20 size=4
	object hVASpace at=12 size=4
escape 0x4a NV_ESC_RM_VID_HEAP_CONTROL size=184 nodes=ctl caps=compute handler=alloc when=8&0xffffffff==0x1b # NVOS32_PARAMETERS
	owner hRoot at=0 size=4
	object hObjectParent at=4 size=4 role=parent
	object data.AllocOsDesc.hMemory at=40 size=4 role=object
	pin data.AllocOsDesc.descriptor at=64 size=8 stride=56 mask=0x400000 value=0x400000 link=72
	restore data.AllocOsDesc.descriptorType at=80 size=4
	force data.AllocOsDesc.attr at=52 size=4 mask=0xe0000000 value=0xa0000000
	force data.AllocOsDesc.attr2 at=56 size=4 mask=0x800000 value=0x800000 when=56&0x400000==0x400000
	force data.AllocOsDesc.attr2 at=56 size=4 mask=0x80000000 value=0x0
	status status at=20 size=4
	object hVASpace at=12 size=4
escape 0xda NV_ESC_WAIT_OPEN_COMPLETE size=8 nodes=gpu caps=compute,utility # nv_ioctl_wait_open_complete_t
uvm 0x21 UVM_MAP_EXTERNAL_ALLOCATION size=9264 nodes=uvm caps=compute handler=uvm_map flags=tables # UVM_MAP_EXTERNAL_ALLOCATION_PARAMS
	value base at=0 size=8 role=address
	value length at=8 size=8 role=length
	value perGpuAttributes[].gpuUuid at=24 size=16 count=256 stride=36 role=data
	value gpuAttributesCount at=9240 size=8 role=limit
	hide rmCtrlFd at=9248 size=4
	client hClient at=9252 size=4 role=source_client
	object hMemory at=9256 size=4 link=9252 role=source
	status rmStatus at=9260 size=4
uvm 0x2a UVM_SET_PREFERRED_LOCATION size=40 nodes=uvm caps=compute # UVM_SET_PREFERRED_LOCATION_PARAMS
	status rmStatus at=36 size=4
uvm 0x44 UVM_ALLOC_SEMAPHORE_POOL size=9248 nodes=uvm caps=compute handler=uvm_make flags=tables # UVM_ALLOC_SEMAPHORE_POOL_PARAMS
	value base at=0 size=8 role=address
	value length at=8 size=8 role=length
	charge length at=8 size=8 granule=4096 memory=system
	status rmStatus at=9240 size=4
remove uvm 0x115
remove control 0x107
control 0x127 NV0000_CTRL_CMD_SYSTEM_GET_P2P_CAPS size=176 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_P2P_CAPS_PARAMS
	buffer busPeerIds at=160 size=4 count=32 link=128 flags=squared
	buffer busEgmPeerIds at=168 size=4 count=32 link=128 flags=squared
	gpu gpuIds[] at=0 size=4 count=32 stride=4 as=id
control 0x12b NV0000_CTRL_CMD_SYSTEM_GET_P2P_CAPS_V2 size=8348 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_P2P_CAPS_V2_PARAMS
	gpu gpuIds[] at=0 size=4 count=32 stride=4 as=id
control 0x289 NV0000_CTRL_CMD_GPU_ASYNC_ATTACH_ID size=4 caps=compute,utility # NV0000_CTRL_GPU_ASYNC_ATTACH_ID_PARAMS
	gpu gpuId at=0 size=4 as=id
control 0x290 NV0000_CTRL_CMD_GPU_WAIT_ATTACH_ID size=4 caps=compute,utility # NV0000_CTRL_GPU_WAIT_ATTACH_ID_PARAMS
	gpu gpuId at=0 size=4 as=id
control 0x3d08 NV0000_CTRL_CMD_OS_UNIX_GET_EXPORT_OBJECT_INFO size=80 caps=compute # NV0000_CTRL_OS_UNIX_GET_EXPORT_OBJECT_INFO_PARAMS
	fd fd at=0 size=4
	gpu deviceInstance at=4 size=4 as=instance flags=out
control 0x800292 NV0080_CTRL_CMD_GPU_GET_CLASSLIST_V2 size=700 caps=compute,utility # NV0080_CTRL_GPU_GET_CLASSLIST_V2_PARAMS
control 0x801909 NV0080_CTRL_CMD_PERF_CUDA_LIMIT_SET_CONTROL size=1 caps=compute # NV0080_CTRL_PERF_CUDA_LIMIT_CONTROL_PARAMS
remove control 0x802006
remove control 0x809909
control 0xde0001 NV00DE_CTRL_CMD_REQUEST_DATA_POLL size=8 caps=compute,utility # NV00DE_CTRL_REQUEST_DATA_POLL_PARAMS
remove control 0xfe0002
control 0x20800102 NV2080_CTRL_CMD_GPU_GET_INFO_V2 size=524 caps=compute,utility # NV2080_CTRL_GPU_GET_INFO_V2_PARAMS
control 0x2080012f NV2080_CTRL_CMD_GPU_QUERY_ECC_STATUS size=1024 caps=compute,utility # NV2080_CTRL_GPU_QUERY_ECC_STATUS_PARAMS
remove control 0x2080016a
control 0x20800170 NV2080_CTRL_CMD_GPU_GET_ENGINES_V2 size=260 caps=compute,utility # NV2080_CTRL_GPU_GET_ENGINES_V2_PARAMS
control 0x208001a3 NV2080_CTRL_CMD_GET_GPU_FABRIC_PROBE_INFO size=48 caps=compute,utility # NV2080_CTRL_CMD_GET_GPU_FABRIC_PROBE_INFO_PARAMS
remove control 0x208001b2
control 0x20800808 NV2080_CTRL_CMD_BIOS_GET_SKU_INFO size=48 caps=utility # NV2080_CTRL_BIOS_GET_SKU_INFO_PARAMS
remove control 0x20800a42
remove control 0x20800a46
remove control 0x20800a64
control 0x20801228 NV2080_CTRL_CMD_GR_GET_INFO_V2 size=472 caps=compute,utility # NV2080_CTRL_GR_GET_INFO_V2_PARAMS
control 0x20801303 NV2080_CTRL_CMD_FB_GET_INFO_V2 size=444 caps=compute,utility handler=memory_info # NV2080_CTRL_FB_GET_INFO_V2_PARAMS
	value fbInfoList[] at=4 size=440 role=data
	value fbInfoListSize at=0 size=4 role=length
remove control 0x2080182d
control 0x20802068 NV2080_CTRL_CMD_PERF_GET_CURRENT_PSTATE size=4 caps=compute,utility # NV2080_CTRL_PERF_GET_CURRENT_PSTATE_PARAMS
control 0x20802096 NV2080_CTRL_CMD_PERF_GET_GPUMON_PERFMON_UTIL_SAMPLES_V2 size=50704 caps=utility # NV2080_CTRL_PERF_GET_GPUMON_PERFMON_UTIL_SAMPLES_V2_PARAMS
	scrub samples[].fb.procId at=32 size=4 count=72 stride=704
	scrub samples[].gr.procId at=148 size=4 count=72 stride=704
	scrub samples[].nvenc.procId at=264 size=4 count=72 stride=704
	scrub samples[].nvdec.procId at=380 size=4 count=72 stride=704
	scrub samples[].nvjpg.procId at=496 size=4 count=72 stride=704
	scrub samples[].nvofa.procId at=612 size=4 count=72 stride=704
	scrub samples[].fb.subProcessID at=36 size=4 count=72 stride=704
	scrub samples[].gr.subProcessID at=152 size=4 count=72 stride=704
	scrub samples[].nvenc.subProcessID at=268 size=4 count=72 stride=704
	scrub samples[].nvdec.subProcessID at=384 size=4 count=72 stride=704
	scrub samples[].nvjpg.subProcessID at=500 size=4 count=72 stride=704
	scrub samples[].nvofa.subProcessID at=616 size=4 count=72 stride=704
	scrub samples[].fb.subProcessName[] at=40 size=100 count=72 stride=704
	scrub samples[].gr.subProcessName[] at=156 size=100 count=72 stride=704
	scrub samples[].nvenc.subProcessName[] at=272 size=100 count=72 stride=704
	scrub samples[].nvdec.subProcessName[] at=388 size=100 count=72 stride=704
	scrub samples[].nvjpg.subProcessName[] at=504 size=100 count=72 stride=704
	scrub samples[].nvofa.subProcessName[] at=620 size=100 count=72 stride=704
control 0x20802a0a NV2080_CTRL_CMD_CE_GET_ALL_CAPS size=136 caps=compute,utility # NV2080_CTRL_CE_GET_ALL_CAPS_PARAMS
control 0x2080a613 FIRMWARE_POWER_DRAW size=15124 caps=utility flags=opaque
control 0x2080a618 FIRMWARE_POWER_CAP_INFO size=6952 caps=utility flags=opaque
control 0x20810108 FIRMWARE_BINARY_QUERY size=992 caps=compute,utility flags=opaque
control 0x906f0102 NV906F_CTRL_CMD_RESET_CHANNEL size=16 caps=compute # NV906F_CTRL_CMD_RESET_CHANNEL_PARAMS
remove control 0xa0800105
remove control 0xa0800201
remove control 0xa0800202
remove control 0xa0800203
remove control 0xa0800205
remove control 0xa0800206
remove control 0xa0800207
control 0xcb330101 NV_CONF_COMPUTE_CTRL_CMD_SYSTEM_GET_CAPABILITIES size=6 caps=compute,utility # NV_CONF_COMPUTE_CTRL_CMD_SYSTEM_GET_CAPABILITIES_PARAMS
control 0xcb33010c NV_CONF_COMPUTE_CTRL_CMD_GPU_GET_KEY_ROTATION_STATE size=8 caps=compute,utility # NV_CONF_COMPUTE_CTRL_CMD_GPU_GET_KEY_ROTATION_STATE_PARAMS
	object hSubDevice at=0 size=4
class 0x3e NV01_MEMORY_SYSTEM size=128 nodes=ctl caps=compute flags=mappable # NV_MEMORY_ALLOCATION_PARAMS
	charge size at=64 size=8 granule=536870912 memory=system when=28&0x300000==0x200000
	charge size at=64 size=8 granule=4194304 memory=system
	force attr at=24 size=4 mask=0xe0000000 value=0xa0000000
	force attr2 at=28 size=4 mask=0x80000000 value=0x0
	force attr2 at=28 size=4 mask=0x80 value=0x0
	hide address at=96 size=8
	scrub offset at=80 size=8
	object hVASpace at=108 size=4
class 0x40 NV01_MEMORY_LOCAL_USER size=128 nodes=ctl caps=compute flags=mappable # NV_MEMORY_ALLOCATION_PARAMS
	charge size at=64 size=8 granule=536870912 memory=video when=28&0x300000==0x200000
	charge size at=64 size=8 granule=2097152 memory=video
	force flags at=8 size=4 mask=0x20010 value=0x0
	force attr2 at=28 size=4 mask=0x80000000 value=0x0
	force attr at=24 size=4 mask=0x4000 value=0x0
	hide address at=96 size=8
	scrub offset at=80 size=8
	object hVASpace at=108 size=4
class 0xde RM_USER_SHARED_DATA size=8 nodes=ctl caps=compute,utility flags=mappable,unmetered # NV00DE_ALLOC_PARAMETERS
class 0xfd NV_MEMORY_MULTICAST_FABRIC size=80 nodes=ctl caps=compute # NV00FD_ALLOCATION_PARAMETERS
	restore pOsEvent at=72 size=8
	null allocFlags at=60 size=4 when=60&0x1==0x1
	hide expPacket at=0 size=32
	hide index at=32 size=2
class 0x50a0 NV50_MEMORY_VIRTUAL size=128 nodes=ctl caps=compute # NV_MEMORY_ALLOCATION_PARAMS
	force flags at=8 size=4 mask=0x400 value=0x400
	force flags at=8 size=4 mask=0x24000000 value=0x0
	force attr2 at=28 size=4 mask=0x80000000 value=0x0
	hide address at=96 size=8
	object hVASpace at=108 size=4
class 0x90ce NV01_MEMORY_DEVICELESS size=128 nodes=ctl caps=compute flags=mappable # NV_MEMORY_ALLOCATION_PARAMS
	charge size at=64 size=8 granule=536870912 memory=system when=28&0x300000==0x200000
	charge size at=64 size=8 granule=4194304 memory=system
	force attr at=24 size=4 mask=0xe0000000 value=0xa0000000
	force attr2 at=28 size=4 mask=0x80000000 value=0x0
	force attr2 at=28 size=4 mask=0x80 value=0x0
	hide address at=96 size=8
	scrub offset at=80 size=8
	object hVASpace at=108 size=4

deny escape 0x58 NV_ESC_RM_UNMAP_MEMORY_DMA size=48 status=40
deny escape 0x5f NV_ESC_RM_LOCKLESS_DIAGNOSTIC
deny uvm 0x40 UVM_TOOLS_GET_PROCESSOR_UUID_TABLE size=24 status=12
deny uvm 0x12d UVM_TEST_FORCE_CPU_TO_CPU_COPY_WITH_CE
deny uvm 0x12e UVM_TEST_VA_SPACE_ALLOW_MOVABLE_ALLOCATIONS
deny control 0x109 NV0000_CTRL_CMD_SYSTEM_GET_LOCK_TIMES
deny control 0x288 NV0000_CTRL_CMD_GPU_GET_ACTIVE_DEVICE_IDS
deny control 0xd08 NV0000_CTRL_CMD_CLIENT_SUBSCRIBE_TO_IMEX_CHANNEL
deny control 0x500102 ceutilsapiCtrlCmdMemcopy
deny control 0x500103 ceutilsapiCtrlCmdCheckProgress
deny control 0x73019f NV0073_CTRL_CMD_SYSTEM_VBLANK_SEM_CONTROL
deny control 0x7301a2 NV0073_CTRL_CMD_SYSTEM_ACCEL_VBLANK_SEM_CONTROLS
deny control 0x7301a3 NV0073_CTRL_CMD_SYSTEM_MAP_SHARED_DATA
deny control 0x7302af NV0073_CTRL_CMD_SPECIFIC_GET_DISPLAY_BRIGHTNESS_LTM
deny control 0x7302b0 NV0073_CTRL_CMD_SPECIFIC_SET_DISPLAY_BRIGHTNESS_LTM
deny control 0x730404 NV0073_CTRL_CMD_INTERNAL_DFP_GET_DISP_MUX_STATUS
deny control 0x730405 NV0073_CTRL_CMD_INTERNAL_VBLANK_SEM_CONTROL
deny control 0x730460 NV0073_CTRL_CMD_INTERNAL_DFP_SWITCH_DISP_MUX
deny control 0x730502 NV0073_CTRL_CMD_FRL_CONFIG_MACRO_PAD
deny control 0x731174 NV0073_CTRL_CMD_DFP_EDP_DRIVER_UNLOAD
deny control 0x800290 deviceCtrlCmdGpuVirtualizationSwitchToVga
deny control 0x800297 NV0080_CTRL_CMD_GPU_SET_VGPU_HETEROGENEOUS_MODE
deny control 0x800298 NV0080_CTRL_CMD_GPU_GET_VGPU_HETEROGENEOUS_MODE
deny control 0x801b02 NV0080_CTRL_CMD_MSENC_GET_CAPS_V2
deny control 0x802046 NV0080_CTRL_CMD_INTERNAL_KGR_INIT_BUG4208224_WAR
deny control 0xe00000 NV00E0_CTRL_CMD_NULL
deny control 0xe00101 NV00E0_CTRL_CMD_EXPORT_MEM
deny control 0xe00102 NV00E0_CTRL_CMD_IMPORT_MEM
deny control 0xe00103 NV00E0_CTRL_CMD_GET_INFO
deny control 0xf10001 NV00F1_CTRL_CMD_GET_FABRIC_EVENTS
deny control 0xf10002 NV00F1_CTRL_CMD_FINISH_MEM_UNIMPORT
deny control 0xf10003 NV00F1_CTRL_CMD_DISABLE_IMPORTERS
deny control 0xf90000 NV00F9_CTRL_CMD_NULL
deny control 0xf90101 NV00F9_CTRL_CMD_GET_INFO
deny control 0xfb0000 NV00FB_CTRL_CMD_NULL
deny control 0xfb0101 NV00FB_CTRL_CMD_VALIDATE
deny control 0xfd0106 NV00FD_CTRL_CMD_ATTACH_REMOTE_GPU
deny control 0xfd0107 NV00FD_CTRL_CMD_SET_FAILURE
deny control 0xfe0101 NV00FE_CTRL_CMD_SUBMIT_OPERATIONS
deny control 0x208001b0 NV2080_CTRL_CMD_GPU_GET_CONSTRUCTED_FALCON_INFO
deny control 0x208001e3 NV2080_CTRL_CMD_INTERNAL_GSP_START_TRACE
deny control 0x208001e4 NV2080_CTRL_GPU_GET_FIPS_STATUS
deny control 0x2080030a NV2080_CTRL_CMD_EVENT_RATS_GSP_TRACE_BIND_EVTBUF
deny control 0x20800a21 NV2080_CTRL_CMD_INTERNAL_FLCN_SET_VIDEO_EVENT_BUFFER_FLAGS
deny control 0x20800a29 NV2080_CTRL_CMD_INTERNAL_FLCN_SET_VIDEO_EVENT_BUFFER_MEMORY
deny control 0x20800a3e subdeviceCtrlCmdGrStaticGetFecsTraceDefines
deny control 0x20800a55 NV2080_CTRL_CMD_INTERNAL_GET_EGPU_BRIDGE_INFO
deny control 0x20800a76 NV2080_CTRL_CMD_INTERNAL_DISPLAY_PRE_UNIX_CONSOLE
deny control 0x20800a77 NV2080_CTRL_CMD_INTERNAL_DISPLAY_POST_UNIX_CONSOLE
deny control 0x20800aaf NV2080_CTRL_CMD_INTERNAL_GET_ENABLED_SEC2_CLASSES
deny control 0x20800ae4 NV2080_CTRL_CMD_INTERNAL_GR_CTXSW_SETUP_BIND
deny control 0x20800ae5 NV2080_CTRL_CMD_INTERNAL_CONF_COMPUTE_ROTATE_KEYS
deny control 0x20800ae6 NV2080_CTRL_CMD_INTERNAL_CONF_COMPUTE_RC_CHANNELS_FOR_KEY_ROTATION
deny control 0x20800ae7 NV2080_CTRL_CMD_INTERNAL_CONF_COMPUTE_SET_GPU_STATE
deny control 0x20800ae8 NV2080_CTRL_CMD_INTERNAL_CONF_COMPUTE_SET_SECURITY_POLICY
deny control 0x20800afe NV2080_CTRL_CMD_INTERNAL_INIT_USER_SHARED_DATA
deny control 0x20800aff NV2080_CTRL_CMD_INTERNAL_USER_SHARED_DATA_SET_DATA_POLL
deny control 0x2080110e NV2080_CTRL_CMD_FIFO_OBJSCHED_SW_GET_LOG
deny control 0x2080111a NV2080_CTRL_CMD_FIFO_DISABLE_CHANNELS_FOR_KEY_ROTATION
deny control 0x2080111b NV2080_CTRL_CMD_FIFO_DISABLE_CHANNELS_FOR_KEY_ROTATION_V2
deny control 0x20801120 NV2080_CTRL_CMD_FIFO_OBJSCHED_GET_STATE
deny control 0x20801121 NV2080_CTRL_CMD_FIFO_OBJSCHED_SET_STATE
deny control 0x20801122 NV2080_CTRL_CMD_FIFO_OBJSCHED_GET_CAPS
deny control 0x2080123a NV2080_CTRL_CMD_GR_CTXSW_SETUP_BIND
deny control 0x2080130d NV2080_CTRL_CMD_FB_FLUSH_GPU_CACHE_IRQL
deny control 0x20802002 NV2080_CTRL_CMD_PERF_GET_LEVEL_INFO
deny control 0x2080200b NV2080_CTRL_CMD_PERF_GET_LEVEL_INFO_V2
deny control 0x2080205a NV2080_CTRL_CMD_PERF_GET_POWERSTATE
deny control 0x2080205d NV2080_CTRL_CMD_PERF_NOTIFY_VIDEOEVENT
deny control 0x20802087 NV2080_CTRL_CMD_PERF_GET_VID_ENG_PERFMON_SAMPLE
deny control 0x2080240c NV2080_CTRL_CMD_NVD_INSERT_NOCAT_JOURNAL_RECORD
deny control 0x2080270c subdeviceCtrlCmdGpuProcessPostGc6ExitTasks
deny control 0x2080303d NV2080_CTRL_CMD_READ_NVLINK_INBAND_RESPONSE
deny control 0x20803048 NV2080_CTRL_CMD_NVLINK_FATAL_ERROR_RECOVERY
deny control 0x2080400c NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_FREE_STATES
deny control 0x20804102 NV2080_CTRL_CMD_HSHUB_SET_EC_THROTTLE_MODE
deny control 0x2080a7d7 NV2080_CTRL_CMD_INTERNAL_GCX_ENTRY_PREREQUISITE
deny control 0x506f0106 NV506F_CTRL_CMD_INTERNAL_RESET_ISOLATED_CHANNEL
deny control 0x90f10107 NV90F1_CTRL_CMD_VASPACE_GET_HOST_RM_MANAGED_SIZE
deny control 0x90f10108 NV90F1_CTRL_CMD_VASPACE_GET_VAS_HEAP_INFO
deny control 0xa0800000 NVA080_CTRL_CMD_NULL
deny control 0xa0810109 NVA081_CTRL_CMD_VGPU_CONFIG_UPDATE_PGPU_INFO
deny control 0xa081011b NVA081_CTRL_CMD_VGPU_CONFIG_UPDATE_HETEROGENEOUS_INFO
deny control 0xa081011c NVA081_CTRL_CMD_VGPU_CONFIG_GET_CREATABLE_PLACEMENTS
deny control 0xa081011d NVA081_CTRL_CMD_PGPU_GET_VGPU_STREAMING_CAPABILITY
deny control 0xa081011e NVA081_CTRL_CMD_VGPU_SET_CAPABILITY
deny control 0xa081011f NVA081_CTRL_CMD_VGPU_GET_CAPABILITY
deny control 0xa0810122 NVA081_CTRL_CMD_VGPU_CONFIG_GET_MIGRATION_BANDWIDTH
deny control 0xa084010c NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_FREE_STATES
deny control 0xa0bc0101 NVA0BC_CTRL_CMD_NVENC_SW_SESSION_UPDATE_INFO
deny control 0xa0bc0102 NVA0BC_CTRL_CMD_NVENC_SW_SESSION_UPDATE_INFO_V2
deny control 0xa0bd0101 NVA0BD_CTRL_CMD_NVFBC_SW_SESSION_UPDATE_INFO
deny control 0xb0cc0201 NVB0CC_CTRL_CMD_INTERNAL_QUIESCE_PMA_CHANNEL
deny control 0xb0cc0202 NVB0CC_CTRL_CMD_INTERNAL_SRIOV_PROMOTE_PMA_STREAM
deny control 0xc56f010d NV_CONF_COMPUTE_CTRL_SET_SECURITY_POLICY
deny control 0xc56f010e NV_CONF_COMPUTE_CTRL_GET_SECURITY_POLICY
deny control 0xc63701aa NVC637_CTRL_CMD_GET_UUID
deny class 0xe0 NV_MEMORY_EXPORT
deny class 0xf1 NV_IMEX_SESSION
deny class 0xf9 NV_MEMORY_FABRIC_IMPORT_V2
deny class 0xfb NV_MEMORY_FABRIC_IMPORTED_REF
deny class 0xa080 KEPLER_DEVICE_VGPU
deny class 0xa0bc NVENC_SW_SESSION
deny class 0xa0bd NVFBC_SW_SESSION
