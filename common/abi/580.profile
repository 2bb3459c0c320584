# SPDX-License-Identifier: GPL-2.0
# Written by tools/abi/generate.py from the driver's source and the overlay.
# Change the overlay, not this file: see Documentation/profiles.md.
format 1
versions 580.65.06 580.82.07 580.95.05 580.105.08 580.126.09 580.126.20 580.142
base 570.profile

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
	null data.AllocSize.attr2 at=144 size=4 when=144&0x300000==0x300000
	force data.AllocSize.attr2 at=144 size=4 mask=0x80000000 value=0x0
	force data.AllocSize.attr2 at=144 size=4 mask=0x400 value=0x0
	force data.AllocSize.attr2 at=144 size=4 mask=0x80 value=0x0
	force data.AllocSize.attr at=56 size=4 mask=0x4000 value=0x0
	force data.AllocSize.attr2 at=144 size=4 mask=0x60000000 value=0x0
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
	null data.AllocOsDesc.type at=44 size=4 when=44&0xffffffff==0x11
	status status at=20 size=4
	object hVASpace at=12 size=4
remove uvm 0x24
remove control 0x129
control 0x214 NV0000_CTRL_CMD_GPU_GET_PROBED_IDS size=384 caps=compute,utility # NV0000_CTRL_GPU_GET_PROBED_IDS_PARAMS
	gpu gpuIds[] at=0 size=4 count=32 stride=4 as=id flags=out
	gpu excludedGpuIds[] at=128 size=4 count=32 stride=4 as=id flags=out
	hide gpuFlags[] at=256 size=128
remove control 0x3e0101
remove control 0x730187
remove control 0x730303
remove control 0x730406
control 0x800292 NV0080_CTRL_CMD_GPU_GET_CLASSLIST_V2 size=804 caps=compute,utility # NV0080_CTRL_GPU_GET_CLASSLIST_V2_PARAMS
remove control 0x801709
remove control 0x80170b
remove control 0x80170c
control 0x20800102 NV2080_CTRL_CMD_GPU_GET_INFO_V2 size=564 caps=compute,utility # NV2080_CTRL_GPU_GET_INFO_V2_PARAMS
remove control 0x20800199
control 0x208001a3 NV2080_CTRL_CMD_GET_GPU_FABRIC_PROBE_INFO size=56 caps=compute,utility # NV2080_CTRL_CMD_GET_GPU_FABRIC_PROBE_INFO_PARAMS
control 0x20800513 NV2080_CTRL_CMD_THERMAL_SYSTEM_EXECUTE_V2 size=1432 caps=utility # NV2080_CTRL_THERMAL_SYSTEM_EXECUTE_V2_PARAMS
remove control 0x20800a18
control 0x2080121b NV2080_CTRL_CMD_GR_GET_GLOBAL_SM_ORDER size=9240 caps=compute,utility # NV2080_CTRL_GR_GET_GLOBAL_SM_ORDER_PARAMS
control 0x2080123c NV2080_CTRL_CMD_GR_GET_SM_ISSUE_RATE_MODIFIER_V2 size=2044 caps=compute,utility # NV2080_CTRL_GR_GET_SM_ISSUE_RATE_MODIFIER_V2_PARAMS
control 0x20801303 NV2080_CTRL_CMD_FB_GET_INFO_V2 size=1028 caps=compute,utility handler=memory_info # NV2080_CTRL_FB_GET_INFO_V2_PARAMS
	value fbInfoList[] at=4 size=1024 role=data
	value fbInfoListSize at=0 size=4 role=length
control 0x20801357 NV2080_CTRL_CMD_FB_QUERY_DRAM_ENCRYPTION_INFOROM_SUPPORT size=4 caps=compute,utility # NV2080_CTRL_FB_DRAM_ENCRYPTION_INFOROM_SUPPORT_PARAMS
control 0x20801358 NV2080_CTRL_CMD_FB_QUERY_DRAM_ENCRYPTION_STATUS size=4 caps=compute,utility # NV2080_CTRL_FB_QUERY_DRAM_ENCRYPTION_STATUS_PARAMS
remove control 0x2080270c
control 0x20803001 NV2080_CTRL_CMD_NVLINK_GET_NVLINK_CAPS size=48 caps=compute,utility # NV2080_CTRL_CMD_NVLINK_GET_NVLINK_CAPS_PARAMS
control 0x20803002 NV2080_CTRL_CMD_NVLINK_GET_NVLINK_STATUS size=13344 caps=compute,utility # NV2080_CTRL_CMD_NVLINK_GET_NVLINK_STATUS_PARAMS
	gpu linkInfo[].remoteDeviceInfo at=128 size=48 count=64 stride=208 as=peer flags=out
	scrub linkInfo[].remoteLinkSid at=96 size=8 count=64 stride=208
control 0x20803004 NV2080_CTRL_CMD_NVLINK_GET_COUNTERS size=16928 caps=utility # NV2080_CTRL_NVLINK_GET_COUNTERS_PARAMS
control 0x20803015 NV2080_CTRL_CMD_NVLINK_READ_TP_COUNTERS size=2080 caps=utility # NV2080_CTRL_NVLINK_READ_TP_COUNTERS_PARAMS
remove control 0x20803048
remove control 0x208f051c
remove control 0x50700209
remove control 0x906f0203
control 0xa06c0101 NVA06C_CTRL_CMD_GPFIFO_SCHEDULE size=3 caps=compute # NVA06C_CTRL_GPFIFO_SCHEDULE_PARAMS
control 0xa06f0103 NVA06F_CTRL_CMD_GPFIFO_SCHEDULE size=3 caps=compute # NVA06F_CTRL_GPFIFO_SCHEDULE_PARAMS
remove control 0xa06f0205
remove control 0xa06f0206
remove control 0xa16f0000
remove control 0xa16f0106
remove control 0xa26f0000
remove control 0xa26f0106
remove control 0xb06f0206
remove control 0xc06f0000
remove control 0xc06f0106
remove control 0xc36f0205
remove control 0xc36f0206
class 0x40 NV01_MEMORY_LOCAL_USER size=128 nodes=ctl caps=compute flags=mappable # NV_MEMORY_ALLOCATION_PARAMS
	charge size at=64 size=8 granule=536870912 memory=video when=28&0x300000==0x200000
	charge size at=64 size=8 granule=2097152 memory=video
	force flags at=8 size=4 mask=0x20010 value=0x0
	null attr2 at=28 size=4 when=28&0x300000==0x300000
	force attr2 at=28 size=4 mask=0x80000000 value=0x0
	force attr2 at=28 size=4 mask=0x400 value=0x0
	force attr at=24 size=4 mask=0x4000 value=0x0
	force attr2 at=28 size=4 mask=0x60000000 value=0x0
	hide address at=96 size=8
	scrub offset at=80 size=8
	object hVASpace at=108 size=4
class 0x90f1 FERMI_VASPACE_A size=56 nodes=ctl caps=compute flags=tables when=0&0xffffffff==0x0 # NV_VASPACE_ALLOCATION_PARAMETERS
	force flags at=4 size=4 mask=0x400 value=0x0
	force flags at=4 size=4 mask=0x2 value=0x0
	force flags at=4 size=4 mask=0x4000 value=0x0
	hide pasid at=48 size=4
class 0x90f1 FERMI_VASPACE_A size=56 nodes=ctl caps=compute flags=tables when=0&0xffffffff==0x3 # NV_VASPACE_ALLOCATION_PARAMETERS
	force flags at=4 size=4 mask=0x400 value=0x0
	force flags at=4 size=4 mask=0x2 value=0x0
	force flags at=4 size=4 mask=0x4000 value=0x0
	hide pasid at=48 size=4

deny escape 0x57 NV_ESC_RM_MAP_MEMORY_DMA size=64 status=56
deny uvm 0x50 UVM_DISCARD size=32 status=24
deny uvm 0x133 UVM_TEST_FILE_INITIALIZE
deny uvm 0x134 UVM_TEST_FILE_UNMAP
deny uvm 0x136 UVM_TEST_VA_BLOCK_DISCARD_STATUS
deny uvm 0x137 UVM_TEST_VA_BLOCK_DISCARD_CHECK_PMM_STATE
deny control 0x502 NV0000_CTRL_CMD_GET_SYSTEM_EVENT_DATA
deny control 0x410122 NV0041_CTRL_CMD_MAP_MEMORY_FOR_GPU_ACCESS
deny control 0x410153 NV0041_CTRL_CMD_UNMAP_MEMORY_FOR_GPU_ACCESS
deny control 0x73015a NV0073_CTRL_CMD_SYSTEM_SET_DISPLAY_PERF_LIMIT
deny control 0x73029b NV0073_CTRL_CMD_SPECIFIC_SET_HDMI_FRL_FLUSH_MODE
deny control 0x7302b1 NV0073_CTRL_CMD_GET_REGISTER_OFFSET_FOR_ULMB_TIMESTAMP
deny control 0x731177 NV0073_CTRL_CMD_SYSTEM_SET_REGION_RAM_RECTANGLES
deny control 0x731178 NV0073_CTRL_CMD_SYSTEM_CONFIGURE_SAFETY_INTERRUPTS
deny control 0x731180 NV0073_CTRL_CMD_DFP_GET_DISP_PHY_INFO
deny control 0x731371 NV0073_CTRL_CMD_DP_RETRIEVE_DP_RING_BUFFER
deny control 0x73138b NV0073_CTRL_CMD_DP_SET_PROP_FORCE_PCLK_FACTOR
deny control 0x73138d NV0073_CTRL_CMD_DP_GET_CABLEID_INFO_FROM_MACRO
deny control 0x73138e NV0073_CTRL_CMD_STUFF_DUMMY_SYMBOL_WAR
deny control 0x80200a NV0080_CTRL_CMD_INTERNAL_MEMSYS_SET_ZBC_REFERENCED
deny control 0x802046 NV0080_CTRL_CMD_INTERNAL_KGR_INIT_BUG4208224_WAR
deny control 0x2080019f NV2080_CTRL_CMD_GPU_GET_SKYLINE_INFO
deny control 0x208001e8 NV2080_CTRL_CMD_GPU_RPC_GSP_TEST
deny control 0x208001e9 NV2080_CTRL_CMD_GPU_RPC_GSP_QUERY_SIZES
deny control 0x208001eb NV2080_CTRL_CMD_GPU_FORCE_GSP_UNLOAD
deny control 0x20800a45 NV2080_CTRL_CMD_INTERNAL_PERF_PFM_REQ_HNDLR_DEPENDENCY_CHECK
deny control 0x20800a46 NV2080_CTRL_CMD_INTERNAL_GPU_CHECK_CTS_ID_VALID
deny control 0x20800a7a NV2080_CTRL_CMD_INTERNAL_GPU_GET_HFRP_INFO
deny control 0x20800a7c NV2080_CTRL_CMD_INTERNAL_SEND_CMC_UMD_API_OP
deny control 0x20800a89 NV2080_CTRL_CMD_INTERNAL_SEND_CMC_LIBOS_BUFFER_INFO
deny control 0x20800b03 NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_SM_ISSUE_RATE_MODIFIER_V2
deny control 0x20800b05 NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_SM_ISSUE_THROTTLE_CTRL
deny control 0x20800b08 NV2080_CTRL_CMD_INTERNAL_NVLINK_RC_USER_MODE_CHANNELS
deny control 0x20801110 NV2080_CTRL_CMD_FIFO_CONFIG_CTXSW_TIMEOUT
deny control 0x2080123d NV2080_CTRL_CMD_GR_GET_SM_ISSUE_THROTTLE_CTRL
deny control 0x20801359 NV2080_CTRL_CMD_FB_GET_MEMORY_BOOT_TRAINING_FLAGS
deny control 0x20801360 NV2080_CTRL_CMD_FB_GET_CARVEOUT_REGION_INFO
deny control 0x20801361 NV2080_CTRL_CMD_FB_GET_CPU_COHERENT_RANGE
deny control 0x20801362 NV2080_CTRL_CMD_FB_GET_WPR_REGION_INFO
deny control 0x2080170f NV2080_CTRL_CMD_MC_GET_INTR_CATEGORY_SUBTREE_MAP
deny control 0x2080182d NV2080_CTRL_CMD_BUS_GET_C2C_ERR_INFO
deny control 0x20801831 NV2080_CTRL_CMD_BUS_GET_C2C_LPWR_STATS
deny control 0x20801832 NV2080_CTRL_CMD_BUS_SET_C2C_LPWR_STATE_VOTE
deny control 0x20802069 NV2080_CTRL_CMD_PERF_GET_TEGRA_PERFMON_SAMPLE
deny control 0x2080308b NV2080_CTRL_CMD_NVLINK_GET_NVLE_ENCRYPT_EN_INFO
deny control 0x2080308c NV2080_CTRL_NVLINK_UPDATE_NVLE_TOPOLOGY
deny control 0x2080308d NV2080_CTRL_NVLINK_GET_NVLE_LIDS
deny control 0x20803090 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MCSR
deny control 0x20803091 NV2080_CTRL_NVLINK_GET_FIRMWARE_VERSION_INFO
deny control 0x20803092 NV2080_CTRL_CMD_NVLINK_SET_NVLE_ENABLED_STATE
deny control 0x20803095 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS
deny control 0x20803096 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPRM
deny control 0x2080309a NV2080_CTRL_CMD_NVLINK_SAVE_NODE_HOSTNAME
deny control 0x2080309b NV2080_CTRL_CMD_NVLINK_GET_SAVED_NODE_HOSTNAME
deny control 0x20803402 NV2080_CTRL_CMD_ECC_GET_SRAM_UNIQUE_UNCORR_COUNTS
deny control 0x20803403 NV2080_CTRL_CMD_ECC_INJECT_ERROR
deny control 0x20803404 NV2080_CTRL_CMD_ECC_GET_REPAIR_STATUS
deny control 0x2080400f NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_SET_VGPU_MIG_TIMESLICE_MODE
deny control 0x20804010 NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_SET_POWER_STATE
deny control 0x208081ea NV2080_CTRL_CMD_RUSD_GET_SUPPORTED_FEATURES
deny control 0x20808513 NV2080_CTRL_CMD_THERMAL_SYSTEM_EXECUTE_V2_PHYSICAL
deny control 0x208f0519 NV208F_CTRL_CMD_FB_CONVERT_SUBLOCATION
deny control 0x208f1a01 NV208F_CTRL_CMD_NVLINK_ECC_INJECT_ERROR
deny control 0x208f1a02 NV208F_CTRL_CMD_NVLINK_ECC_INJECTION_SUPPORTED
deny control 0xa0810124 NVA081_CTRL_CMD_VGPU_CONFIG_ENUMERATE_VGPU_PER_GPU_INSTANCE
deny control 0xa0810125 NVA081_CTRL_CMD_VGPU_CONFIG_CLEAR_SWIZZID_MASK
deny control 0xc3700105 NVC370_CTRL_CMD_CHANNEL_CANCEL_FLIP
deny class 0x101 LOCK_TEST_RELAXED_DUP_OBJECT
deny class 0xc863 HOPPER_MMU_VIDMEM_ACCESS_BIT_BUFFER
deny class 0xcb70 NVCB70_DISPLAY
deny class 0xcb71 NVCB71_DISP_SF_USER
deny class 0xcb7a NVCB7A_CURSOR_IMM_CHANNEL_PIO
deny class 0xcb7b NVCB7B_WINDOW_IMM_CHANNEL_DMA
deny class 0xcc70 NVCC70_DISPLAY
deny class 0xcc71 NVCC71_DISP_SF_USER
deny class 0xcc7a NVCC7A_CURSOR_IMM_CHANNEL_PIO
deny class 0xcc7b NVCC7B_WINDOW_IMM_CHANNEL_DMA
deny class 0xceb0 NVCEB0_VIDEO_DECODER
deny class 0xceb7 NVCEB7_VIDEO_ENCODER
deny class 0xced0 NVCED0_VIDEO_NVJPG
deny class 0xcefa NVCEFA_VIDEO_OFA
deny class 0xd1b0 NVD1B0_VIDEO_DECODER
deny class 0xd1b7 NVD1B7_VIDEO_ENCODER
deny class 0xd1fa NVD1FA_VIDEO_OFA
