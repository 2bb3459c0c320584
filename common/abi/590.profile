# SPDX-License-Identifier: GPL-2.0
# Written by tools/abi/generate.py from the driver's source and the overlay.
# Change the overlay, not this file: see Documentation/profiles.md.
format 1
versions 590.44.01 590.48.01
base 580.profile

remove uvm 0x9
remove uvm 0xb
remove uvm 0x12
remove uvm 0x13
uvm 0x1c UVM_UNREGISTER_CHANNEL size=12 nodes=uvm caps=compute handler=uvm_free # UVM_UNREGISTER_CHANNEL_PARAMS
	client hClient at=0 size=4 role=source_client
	object hChannel at=4 size=4 link=0 role=source
	status rmStatus at=8 size=4
uvm 0x22 UVM_FREE size=16 nodes=uvm caps=compute handler=uvm_free # UVM_FREE_PARAMS
	value base at=0 size=8 role=address
	status rmStatus at=8 size=4
remove uvm 0x109
remove control 0x124
remove control 0x240
remove control 0x800104
remove control 0x801810
remove control 0x20800128
control 0x2080012f NV2080_CTRL_CMD_GPU_QUERY_ECC_STATUS size=1664 caps=compute,utility # NV2080_CTRL_GPU_QUERY_ECC_STATUS_PARAMS
remove control 0x20800ab0
remove control 0x20800b08
remove control 0x20801103
remove control 0x20801104
remove control 0x2080121d
control 0x20801228 NV2080_CTRL_CMD_GR_GET_INFO_V2 size=496 caps=compute,utility # NV2080_CTRL_GR_GET_INFO_V2_PARAMS
remove control 0x20801821
remove control 0x20801822
control 0x20803002 NV2080_CTRL_CMD_NVLINK_GET_NVLINK_STATUS size=13864 caps=compute,utility # NV2080_CTRL_CMD_NVLINK_GET_NVLINK_STATUS_PARAMS
	gpu linkInfo[].remoteDeviceInfo at=128 size=48 count=64 stride=216 as=peer flags=out
	scrub linkInfo[].remoteLinkSid at=96 size=8 count=64 stride=216
remove control 0x20803047
remove control 0x20803053
remove control 0x20803054
remove control 0x20803055
remove control 0x20803056
remove control 0x2080305c
remove control 0x2080305e
remove control 0x2080305f
remove control 0x20803061
remove control 0x20803062
remove control 0x20803064
remove control 0x20803065
remove control 0x20803066
remove control 0x20803068
remove control 0x20803069
remove control 0x2080306a
remove control 0x2080306b
remove control 0x2080306c
remove control 0x2080306d
remove control 0x2080306e
remove control 0x2080306f
remove control 0x20803070
remove control 0x20803071
remove control 0x20803072
remove control 0x20803073
remove control 0x20803075
remove control 0x20803076
remove control 0x20803077
remove control 0x20803078
remove control 0x20803079
remove control 0x2080307a
remove control 0x2080307b
remove control 0x2080307c
remove control 0x2080307d
remove control 0x2080307e
remove control 0x2080307f
remove control 0x20803080
remove control 0x20803090
remove control 0x20803093
remove control 0x20803094
remove control 0x20803096
remove control 0x208081ea
remove control 0x50700102
remove control 0x5070010e
remove class 0xf3
class 0xfd NV_MEMORY_MULTICAST_FABRIC size=80 nodes=ctl caps=compute # NV00FD_ALLOCATION_PARAMETERS
	restore pOsEvent at=72 size=8
	null allocFlags at=64 size=4 when=64&0x1==0x1
	hide expPacket at=0 size=32
	hide index at=32 size=2
class 0x503b NV50_P2P size=88 nodes=ctl caps=compute # NV503B_ALLOC_PARAMETERS
	hide mailboxBar1Addr at=16 size=8
	hide mailboxTotalSize at=24 size=4
	scrub l2pBar1P2PDmaInfo.dma_address at=40 size=8
	scrub p2lBar1P2PDmaInfo.dma_address at=56 size=8
	object hSubDevice at=0 size=4
	object hPeerSubDevice at=4 size=4

deny uvm 0x104 UVM_TEST_ENABLE_STATIC_PEER_ACCESS
deny uvm 0x105 UVM_TEST_DISABLE_STATIC_PEER_ACCESS
deny uvm 0x137 UVM_TEST_PMM_GET_ALLOC_LIST
deny uvm 0x138 UVM_TEST_DUMP_ACCESS_BITS
deny control 0x730118 NV0073_CTRL_CMD_SYSTEM_VALIDATE_SRM
deny control 0x730119 NV0073_CTRL_CMD_SYSTEM_GET_SRM_STATUS
deny control 0x73011b NV0073_CTRL_CMD_SYSTEM_HDCP_REVOCATION_CHECK
deny control 0x73011c NV0073_CTRL_CMD_SYSTEM_UPDATE_SRM
deny control 0x730260 NV0073_CTRL_CMD_SPECIFIC_GET_HDCP_REPEATER_INFO
deny control 0x730280 NV0073_CTRL_CMD_SPECIFIC_GET_HDCP_STATE
deny control 0x730281 NV0073_CTRL_CMD_SPECIFIC_GET_HDCP_DIAGNOSTICS
deny control 0x730282 NV0073_CTRL_CMD_SPECIFIC_HDCP_CTRL
deny control 0x73028d NV0073_CTRL_CMD_SPECIFIC_HDCP_KSVLIST_VALIDATE
deny control 0x73028e NV0073_CTRL_CMD_SPECIFIC_HDCP_UPDATE
deny control 0x73138f NV0073_CTRL_CMD_GET_USB_DPIN_ADAPTER_INFO
deny control 0xde0001 NV00DE_CTRL_CMD_REQUEST_DATA_POLL
deny control 0xde0002 NV00DE_CTRL_CMD_REQUEST_POLL_INTERVAL
deny control 0x208001ea NV2080_CTRL_CMD_RUSD_GET_SUPPORTED_FEATURES
deny control 0x208001eb NV2080_CTRL_CMD_GPU_RUSD_SET_FEATURES
deny control 0x208001ec NV2080_CTRL_CMD_GPU_FORCE_GSP_UNLOAD
deny control 0x20800b06 NV2080_CTRL_CMD_INTERNAL_NVLINK_LOCK_REMAP_TABLE_AND_MSE
deny control 0x20800b11 NV2080_CTRL_CMD_INTERNAL_FLCN_SET_VIDEO_EVENT_BUFFER_MEMORY
deny control 0x20801361 NV2080_CTRL_CMD_FB_GET_REMAPPED_BANKS
deny control 0x20801362 NV2080_CTRL_CMD_FB_GET_UGPU_MEMORY_INFO
deny control 0x20801836 NV2080_CTRL_CMD_BUS_SET_C2C_LPWR_IDLE_THRESHOLD
deny control 0x20802a13 NV2080_CTRL_CMD_INTERNAL_CE_GET_PCE_CONFIG_FOR_LCE_MIG_GPU_INSTANCE
deny control 0x20802a14 NV2080_CTRL_CE_UPDATE_PCE_LCE_MIG_MAPPINGS
deny control 0x2080308d NV2080_CTRL_NVLINK_GET_UPDATE_NVLE_LIDS
deny control 0x20803097 NV2080_CTRL_CMD_NVLINK_GET_LINK_ACCUMULATIVE_METRIC_DATA
deny control 0x20803098 NV2080_CTRL_CMD_NVLINK_GET_LINK_RECORD_METRIC_DATA
deny control 0x20803099 NV2080_CTRL_CMD_NVLINK_GET_DEVICE_RECORD_METRIC_DATA
deny control 0x20803405 NV2080_CTRL_CMD_ECC_INJECTION_SUPPORTED
deny control 0x20803406 NV2080_CTRL_CMD_ECC_GET_UNREPAIRABLE_MEMORY_FLAG
deny control 0x208f051a NV208F_CTRL_CMD_FB_REMAP_BANK
deny control 0x208f051b NV208F_CTRL_CMD_FB_CLEAR_REMAPPED_BANKS
deny control 0x208f051c NV208F_CTRL_CMD_FB_SET_ROW_REMAP_FAILURE_FLAG
deny control 0x208f1901 NV208F_CTRL_CMD_UCODE_INSTRUMENTATION_GET_STATE
deny control 0x208f1902 NV208F_CTRL_CMD_UCODE_INSTRUMENTATION_SET_STATE
deny control 0x208f1903 NV208F_CTRL_CMD_UCODE_INSTRUMENTATION_GET_DATA
deny class 0x8f KERNEL_WATCHDOG
deny class 0xde RM_USER_SHARED_DATA
