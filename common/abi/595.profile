# SPDX-License-Identifier: GPL-2.0
# Written by tools/abi/generate.py from the driver's source and the overlay.
# Change the overlay, not this file: see Documentation/profiles.md.
format 1
versions 595.45.04
base 590.profile

remove escape 0x32
remove escape 0x33
remove escape 0x37
remove escape 0x38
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
remove uvm 0x36
remove uvm 0x37
remove control 0x282
control 0x20800110 NV2080_CTRL_CMD_GPU_GET_NAME_STRING size=68 caps=compute,utility # NV2080_CTRL_GPU_GET_NAME_STRING_PARAMS
remove control 0x208f1001
remove control 0x208f1002
remove control 0x50700120
remove control 0x50700404
remove control 0xc3700202
remove class 0x42
class 0xf8 NV_MEMORY_FABRIC size=48 nodes=ctl caps=compute # NV00F8_ALLOCATION_PARAMETERS
	force allocFlags at=24 size=4 mask=0x10 value=0x0
	object map.hVidMem at=40 size=4

deny uvm 0x139 UVM_TEST_DEAD_CHANNEL
deny uvm 0x13a UVM_TEST_SET_NON_REPLAYABLE_DELAY
deny control 0x291 NV0000_CTRL_CMD_GPU_PCI_READ_WRITE
deny control 0x730161 NV0073_CTRL_CMD_SYSTEM_QUERY_UEFI_DISPLAY_BANDWIDTH
deny control 0x7301a4 NV0073_CTRL_CMD_SYSTEM_GSYNC_SET_EXACT_REFRESH_RATE
deny control 0x7301a5 NV0073_CTRL_CMD_SYSTEM_GET_RASTER_FRAME_LINE_PIXEL
deny control 0x7301a6 NV0073_CTRL_CMD_SYSTEM_GSYNC_GET_EXACT_PIXEL_CLOCK
deny control 0x73138f NV0073_CTRL_CMD_DP_NOTIFY_LT
deny control 0x731390 NV0073_CTRL_CMD_GET_USB_DPIN_ADAPTER_INFO
deny control 0x100010b NV0100_CTRL_CMD_RECURSIVE_GPU_LOCK_TEST_NO_LOCK
deny control 0x100010c NV0100_CTRL_CMD_RECURSIVE_GPU_LOCK_TEST_ALL_LOCK
deny control 0x100010d NV0100_CTRL_CMD_RECURSIVE_GPU_LOCK_TEST_DEVICE_LOCK
deny control 0x208001ed NV2080_CTRL_CMD_GPU_VGA_SR_READ_WRITE
deny control 0x208001ef NV2080_CTRL_CMD_GPU_ERROR_INJECTION_CONTROL
deny control 0x208001f0 NV2080_CTRL_CMD_GPU_CHECK_MEM_SUBSYS_ERROR
deny control 0x208001f1 NV2080_CTRL_CMD_GPU_GET_DEFAULT_TIMEOUT
deny control 0x20800a00 subdeviceCtrlCmdInternalBifGetData
deny control 0x20800b06 NV2080_CTRL_CMD_INTERNAL_GSYNC_GET_POSSIBLE_REFRESH_RATES
deny control 0x20800b07 NV2080_CTRL_CMD_INTERNAL_CONF_COMPUTE_ROTATE_PER_CHANNEL_KEYS
deny control 0x20800b08 NV2080_CTRL_CMD_INTERNAL_NVLINK_RC_USER_MODE_CHANNELS
deny control 0x2080111c NV2080_CTRL_CMD_FIFO_ROTATE_KEYS
deny control 0x2080123e NV2080_CTRL_CMD_GR_TEST_CTXSW_ERROR_LOGS
deny control 0x20801363 NV2080_CTRL_CMD_FB_GET_CPU_COHERENT_RANGE
deny control 0x20801364 NV2080_CTRL_CMD_FB_GET_WPR_REGION_INFO
deny control 0x20801837 NV2080_CTRL_CMD_BUS_GET_C2C_PACKET_COUNTERS
deny control 0x20802214 NV2080_CTRL_CMD_SET_RC_WATCHDOG_INFO
deny control 0x20802215 NV2080_CTRL_CMD_GET_RC_WATCHDOG_INFO
deny control 0x2080309c NV2080_CTRL_CMD_NVLINK_UPDATE_CLID
deny control 0x2080309d NV2080_CTRL_CMD_NVLINK_LOCK_REMAP_TABLE_AND_MSE
deny control 0x2080309e NV2080_CTRL_CMD_NVLINK_GET_REMAP_TABLE_INFO
deny control 0x20803605 NV2080_CTRL_CMD_GSP_GDMA_FUZZ_TEST
deny control 0x20803b01 NV2080_CTRL_CMD_BIF_GET_DATA
deny control 0x208f0b06 NV208F_CTRL_CMD_MMU_GET_NUM_L2TLBS
deny control 0x30f10189 NV30F1_CTRL_CMD_GSYNC_GET_POSSIBLE_REFRESH_RATES
deny control 0x90e70102 NV90E7_CTRL_CMD_BBX_GET_TIME_DATA
deny control 0xa0830000 NVA083_CTRL_CMD_NULL
deny control 0xa0830101 NVA083_CTRL_CMD_VIRTUAL_DISPLAY_GET_NUM_HEADS
deny control 0xa0830102 NVA083_CTRL_CMD_VIRTUAL_DISPLAY_GET_MAX_RESOLUTION
deny control 0xa0830103 NVA083_CTRL_CMD_VIRTUAL_DISPLAY_GET_DEFAULT_EDID
deny control 0xa0830104 NVA083_CTRL_CMD_VIRTUAL_DISPLAY_IS_ACTIVE
deny control 0xa0830105 NVA083_CTRL_CMD_VIRTUAL_DISPLAY_IS_CONNECTED
deny control 0xa0830106 NVA083_CTRL_CMD_VIRTUAL_DISPLAY_GET_MAX_PIXELS
deny class 0xa083 NVA083_GRID_DISPLAYLESS
