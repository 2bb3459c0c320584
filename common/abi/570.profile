# SPDX-License-Identifier: GPL-2.0
# Written by tools/abi/generate.py from the driver's source and the overlay.
# Change the overlay, not this file: see Documentation/profiles.md.
format 1
versions 570.133.20 570.172.08 570.195.03 570.211.01
base 550.profile

escape 0x27 NV_ESC_RM_ALLOC_MEMORY size=56 nodes=gpu caps=compute handler=alloc when=12&0xffffffff==0x71 # nv_ioctl_nvos02_parameters_with_fd
	owner params.hRoot at=0 size=4
	object params.hObjectParent at=4 size=4 role=parent
	object params.hObjectNew at=8 size=4 role=object
	value params.hClass at=12 size=4 role=key
	pin params.pMemory at=24 size=8 stride=16 mask=0x200000 value=0x200000 link=32
	force params.flags at=16 size=4 mask=0xf000 value=0x5000
	force params.flags at=16 size=4 mask=0x8000000 value=0x0
	hide fd at=48 size=4
	status params.status at=40 size=4
escape 0x27 NV_ESC_RM_ALLOC_MEMORY size=56 nodes=gpu caps=compute handler=alloc_map when=12&0xffffffff==0x3e # nv_ioctl_nvos02_parameters_with_fd
	owner params.hRoot at=0 size=4
	object params.hObjectParent at=4 size=4 role=parent
	object params.hObjectNew at=8 size=4 role=object
	value params.hClass at=12 size=4 role=key
	null params.flags at=16 size=4 when=16&0xc0000000==0x40000000
	null params.flags at=16 size=4 when=16&0xc0000000==0x80000000
	null params.flags at=16 size=4 when=16&0xc0000000==0xc0000000
	force params.flags at=16 size=4 mask=0xf000 value=0x5000
	force params.flags at=16 size=4 mask=0x8000000 value=0x0
	value params.pMemory at=24 size=8 role=address
	value params.limit at=32 size=8 role=limit
	charge params.limit at=32 size=8 granule=4194304 memory=system flags=last
	fd fd at=48 size=4 role=file
	status params.status at=40 size=4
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
remove uvm 0x108
remove uvm 0x10a
control 0x102 NV0000_CTRL_CMD_SYSTEM_GET_CPU_INFO size=108 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_CPU_INFO_PARAMS
control 0x13e NV0000_CTRL_CMD_SYSTEM_GET_BUILD_VERSION_V2 size=1032 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_V2_PARAMS
control 0x287 NV0000_CTRL_CMD_GPU_GET_NVLINK_BW_MODE size=2 caps=utility # NV0000_CTRL_GPU_GET_NVLINK_BW_MODE_PARAMS
control 0x730107 NV0073_CTRL_CMD_SYSTEM_GET_SUPPORTED size=12 caps=utility # NV0073_CTRL_SYSTEM_GET_SUPPORTED_PARAMS
control 0x730108 NV0073_CTRL_CMD_SYSTEM_GET_CONNECT_STATE size=16 caps=utility # NV0073_CTRL_SYSTEM_GET_CONNECT_STATE_PARAMS
control 0x73010c NV0073_CTRL_CMD_SYSTEM_GET_ACTIVE size=16 caps=utility # NV0073_CTRL_SYSTEM_GET_ACTIVE_PARAMS
remove control 0x730122
remove control 0x730123
remove control 0x730124
remove control 0x730125
remove control 0x730126
remove control 0x730138
remove control 0x73015a
remove control 0x73015b
remove control 0x73015c
remove control 0x730165
remove control 0x730166
remove control 0x730168
remove control 0x73017b
remove control 0x73017d
remove control 0x73017e
remove control 0x730184
remove control 0x730185
remove control 0x730190
remove control 0x730196
remove control 0x730197
remove control 0x730198
remove control 0x73019b
remove control 0x73019c
remove control 0x73019d
remove control 0x73019e
remove control 0x73019f
remove control 0x7301a2
remove control 0x7301a3
remove control 0x730405
remove control 0x731342
remove control 0x731358
remove control 0x731382
remove control 0x800103
control 0x800289 NV0080_CTRL_CMD_GPU_GET_VIRTUALIZATION_MODE size=8 caps=compute,utility # NV0080_CTRL_GPU_GET_VIRTUALIZATION_MODE_PARAMS
control 0x800292 NV0080_CTRL_CMD_GPU_GET_CLASSLIST_V2 size=404 caps=compute,utility # NV0080_CTRL_GPU_GET_CLASSLIST_V2_PARAMS
remove control 0x801705
remove control 0x802046
remove control 0xf80106
control 0x2080012f NV2080_CTRL_CMD_GPU_QUERY_ECC_STATUS size=1464 caps=compute,utility # NV2080_CTRL_GPU_QUERY_ECC_STATUS_PARAMS
control 0x20800170 NV2080_CTRL_CMD_GPU_GET_ENGINES_V2 size=340 caps=compute,utility # NV2080_CTRL_GPU_GET_ENGINES_V2_PARAMS
remove control 0x20800a89
control 0x20801228 NV2080_CTRL_CMD_GR_GET_INFO_V2 size=488 caps=compute,utility # NV2080_CTRL_GR_GET_INFO_V2_PARAMS
control 0x20801303 NV2080_CTRL_CMD_FB_GET_INFO_V2 size=460 caps=compute,utility handler=memory_info # NV2080_CTRL_FB_GET_INFO_V2_PARAMS
	value fbInfoList[] at=4 size=456 role=data
	value fbInfoListSize at=0 size=4 role=length
remove control 0x2080130b
remove control 0x2080130f
remove control 0x20801312
remove control 0x20801316
remove control 0x20801317
remove control 0x20801318
remove control 0x20801319
control 0x20801358 NV2080_CTRL_CMD_FB_QUERY_DRAM_ENCRYPTION_INFOROM_SUPPORT size=4 caps=compute,utility # NV2080_CTRL_FB_DRAM_ENCRYPTION_INFOROM_SUPPORT_PARAMS
control 0x20801359 NV2080_CTRL_CMD_FB_QUERY_DRAM_ENCRYPTION_STATUS size=4 caps=compute,utility # NV2080_CTRL_FB_QUERY_DRAM_ENCRYPTION_STATUS_PARAMS
remove control 0x20801708
remove control 0x20801709
remove control 0x20801806
remove control 0x20801807
remove control 0x2080180e
control 0x20801829 NV2080_CTRL_CMD_BUS_GET_PCIE_REQ_ATOMICS_CAPS size=12 caps=compute,utility # NV2080_CTRL_CMD_BUS_GET_PCIE_REQ_ATOMICS_CAPS_PARAMS
	null capType at=0 size=4 when=0&0xffffffff==0x2
	hide dbdf at=4 size=4
control 0x2080182a NV2080_CTRL_CMD_BUS_GET_PCIE_SUPPORTED_GPU_ATOMICS size=112 caps=compute,utility # NV2080_CTRL_CMD_BUS_GET_PCIE_SUPPORTED_GPU_ATOMICS_PARAMS
	null capType at=0 size=4 when=0&0xffffffff==0x2
	hide dbdf at=4 size=4
control 0x20802096 NV2080_CTRL_CMD_PERF_GET_GPUMON_PERFMON_UTIL_SAMPLES_V2 size=55888 caps=utility # NV2080_CTRL_PERF_GET_GPUMON_PERFMON_UTIL_SAMPLES_V2_PARAMS
	scrub samples[].fb.procId at=32 size=4 count=72 stride=776
	scrub samples[].gr.procId at=160 size=4 count=72 stride=776
	scrub samples[].nvenc.procId at=288 size=4 count=72 stride=776
	scrub samples[].nvdec.procId at=416 size=4 count=72 stride=776
	scrub samples[].nvjpg.procId at=544 size=4 count=72 stride=776
	scrub samples[].nvofa.procId at=672 size=4 count=72 stride=776
	scrub samples[].fb.subProcessID at=36 size=4 count=72 stride=776
	scrub samples[].gr.subProcessID at=164 size=4 count=72 stride=776
	scrub samples[].nvenc.subProcessID at=292 size=4 count=72 stride=776
	scrub samples[].nvdec.subProcessID at=420 size=4 count=72 stride=776
	scrub samples[].nvjpg.subProcessID at=548 size=4 count=72 stride=776
	scrub samples[].nvofa.subProcessID at=676 size=4 count=72 stride=776
	scrub samples[].fb.subProcessName[] at=40 size=100 count=72 stride=776
	scrub samples[].gr.subProcessName[] at=168 size=100 count=72 stride=776
	scrub samples[].nvenc.subProcessName[] at=296 size=100 count=72 stride=776
	scrub samples[].nvdec.subProcessName[] at=424 size=100 count=72 stride=776
	scrub samples[].nvjpg.subProcessName[] at=552 size=100 count=72 stride=776
	scrub samples[].nvofa.subProcessName[] at=680 size=100 count=72 stride=776
	hide samples[].fb.pOsPidInfo at=144 size=8 count=72 stride=776
	hide samples[].gr.pOsPidInfo at=272 size=8 count=72 stride=776
	hide samples[].nvenc.pOsPidInfo at=400 size=8 count=72 stride=776
	hide samples[].nvdec.pOsPidInfo at=528 size=8 count=72 stride=776
	hide samples[].nvjpg.pOsPidInfo at=656 size=8 count=72 stride=776
	hide samples[].nvofa.pOsPidInfo at=784 size=8 count=72 stride=776
control 0x20803001 NV2080_CTRL_CMD_NVLINK_GET_NVLINK_CAPS size=32 caps=compute,utility # NV2080_CTRL_CMD_NVLINK_GET_NVLINK_CAPS_PARAMS
control 0x20803002 NV2080_CTRL_CMD_NVLINK_GET_NVLINK_STATUS size=13320 caps=compute,utility # NV2080_CTRL_CMD_NVLINK_GET_NVLINK_STATUS_PARAMS
	gpu linkInfo[].remoteDeviceInfo at=104 size=48 count=64 stride=208 as=peer flags=out
	scrub linkInfo[].remoteLinkSid at=72 size=8 count=64 stride=208
control 0x20803004 NV2080_CTRL_CMD_NVLINK_GET_COUNTERS size=16912 caps=utility # NV2080_CTRL_NVLINK_GET_COUNTERS_PARAMS
control 0x20803015 NV2080_CTRL_CMD_NVLINK_READ_TP_COUNTERS size=2064 caps=utility # NV2080_CTRL_NVLINK_READ_TP_COUNTERS_PARAMS
remove control 0x20803017
remove control 0x20803019
remove control 0x2080301a
remove control 0x2080301b
remove control 0x2080301c
remove control 0x2080301d
remove control 0x2080301e
remove control 0x2080301f
remove control 0x20803020
remove control 0x20803021
remove control 0x20803022
remove control 0x20803024
remove control 0x20803025
remove control 0x20803026
remove control 0x20803027
remove control 0x2080302a
remove control 0x2080302b
remove control 0x2080302c
remove control 0x2080302d
remove control 0x2080302e
remove control 0x2080302f
remove control 0x20803030
remove control 0x20803031
remove control 0x20803032
remove control 0x20803033
remove control 0x20803034
remove control 0x20803035
remove control 0x20803036
remove control 0x20803037
remove control 0x208f0402
remove control 0x50700301
remove control 0x50700302
remove control 0x50700303
remove control 0x50700304
remove control 0x50700305
remove control 0x50700420
remove control 0x50700421
remove control 0x50700430
remove control 0x50700431
remove control 0x50700901
remove control 0x50700902
remove control 0x50700903
remove control 0xa06f0101
remove control 0xa06f0102
remove control 0xa06f0107
remove control 0xa06f0302
remove control 0xa16f0101
remove control 0xa16f0102
remove control 0xa16f0103
remove control 0xa16f0104
remove control 0xa16f0107
remove control 0xa16f0205
remove control 0xa16f0206
remove control 0xa26f0101
remove control 0xa26f0102
remove control 0xa26f0103
remove control 0xa26f0104
remove control 0xa26f0107
remove control 0xa26f0205
remove control 0xa26f0206
remove control 0xb06f0101
remove control 0xb06f0102
remove control 0xb06f0103
remove control 0xb06f0104
remove control 0xb06f0107
remove control 0xb06f0205
remove control 0xc06f0101
remove control 0xc06f0102
remove control 0xc06f0103
remove control 0xc06f0104
remove control 0xc06f0107
remove control 0xc06f0205
remove control 0xc06f0206
remove control 0xc36f0101
remove control 0xc36f0102
remove control 0xc36f0103
remove control 0xc36f0104
remove control 0xc36f0107
class 0x3e NV01_MEMORY_SYSTEM size=128 nodes=ctl caps=compute flags=mappable # NV_MEMORY_ALLOCATION_PARAMS
	charge size at=64 size=8 granule=536870912 memory=system when=28&0x300000==0x200000
	charge size at=64 size=8 granule=4194304 memory=system
	force attr at=24 size=4 mask=0xe0000000 value=0xa0000000
	null attr2 at=28 size=4 when=28&0x300000==0x300000
	force attr2 at=28 size=4 mask=0x80000000 value=0x0
	force attr2 at=28 size=4 mask=0x400 value=0x0
	force attr2 at=28 size=4 mask=0x80 value=0x0
	hide address at=96 size=8
	scrub offset at=80 size=8
	object hVASpace at=108 size=4
class 0x40 NV01_MEMORY_LOCAL_USER size=128 nodes=ctl caps=compute flags=mappable # NV_MEMORY_ALLOCATION_PARAMS
	charge size at=64 size=8 granule=536870912 memory=video when=28&0x300000==0x200000
	charge size at=64 size=8 granule=2097152 memory=video
	force flags at=8 size=4 mask=0x20010 value=0x0
	null attr2 at=28 size=4 when=28&0x300000==0x300000
	force attr2 at=28 size=4 mask=0x80000000 value=0x0
	force attr2 at=28 size=4 mask=0x400 value=0x0
	force attr at=24 size=4 mask=0x4000 value=0x0
	hide address at=96 size=8
	scrub offset at=80 size=8
	object hVASpace at=108 size=4
remove class 0x9072
class 0x90ce NV01_MEMORY_DEVICELESS size=128 nodes=ctl caps=compute flags=mappable # NV_MEMORY_ALLOCATION_PARAMS
	charge size at=64 size=8 granule=536870912 memory=system when=28&0x300000==0x200000
	charge size at=64 size=8 granule=4194304 memory=system
	force attr at=24 size=4 mask=0xe0000000 value=0xa0000000
	null attr2 at=28 size=4 when=28&0x300000==0x300000
	force attr2 at=28 size=4 mask=0x80000000 value=0x0
	force attr2 at=28 size=4 mask=0x400 value=0x0
	force attr2 at=28 size=4 mask=0x80 value=0x0
	hide address at=96 size=8
	scrub offset at=80 size=8
	object hVASpace at=108 size=4
class 0xc46f TURING_CHANNEL_GPFIFO_A size=368 nodes=ctl caps=compute flags=channel # NV_CHANNEL_ALLOC_PARAMS
	hide instanceMem at=144 size=24
	hide userdMem at=168 size=24
	hide ramfcMem at=192 size=24
	hide mthdbufMem at=216 size=24
	hide errorNotifierMem at=248 size=24
	hide eccErrorNotifierMem at=272 size=24
	hide hPhysChannelGroup at=240 size=4
	hide internalFlags at=244 size=4
	hide ProcessID at=296 size=4
	hide SubProcessID at=300 size=4
	force flags at=20 size=4 mask=0x20 value=0x0
	force flags at=20 size=4 mask=0x4000000 value=0x0
	hide tpcConfigID at=360 size=4
	object hObjectError at=0 size=4
	object hObjectBuffer at=4 size=4
	object hContextShare at=24 size=4
	object hVASpace at=28 size=4
	object hUserdMemory[] at=32 size=4 count=8 stride=4
	object hObjectEccError at=140 size=4
class 0xc56f AMPERE_CHANNEL_GPFIFO_A size=368 nodes=ctl caps=compute flags=channel # NV_CHANNEL_ALLOC_PARAMS
	hide instanceMem at=144 size=24
	hide userdMem at=168 size=24
	hide ramfcMem at=192 size=24
	hide mthdbufMem at=216 size=24
	hide errorNotifierMem at=248 size=24
	hide eccErrorNotifierMem at=272 size=24
	hide hPhysChannelGroup at=240 size=4
	hide internalFlags at=244 size=4
	hide ProcessID at=296 size=4
	hide SubProcessID at=300 size=4
	force flags at=20 size=4 mask=0x20 value=0x0
	force flags at=20 size=4 mask=0x4000000 value=0x0
	hide tpcConfigID at=360 size=4
	object hObjectError at=0 size=4
	object hObjectBuffer at=4 size=4
	object hContextShare at=24 size=4
	object hVASpace at=28 size=4
	object hUserdMemory[] at=32 size=4 count=8 stride=4
	object hObjectEccError at=140 size=4
class 0xc761 BLACKWELL_USERMODE_A size=2 nodes=ctl caps=compute flags=mappable # NV_HOPPER_USERMODE_A_PARAMS
class 0xc86f HOPPER_CHANNEL_GPFIFO_A size=368 nodes=ctl caps=compute flags=channel # NV_CHANNEL_ALLOC_PARAMS
	hide instanceMem at=144 size=24
	hide userdMem at=168 size=24
	hide ramfcMem at=192 size=24
	hide mthdbufMem at=216 size=24
	hide errorNotifierMem at=248 size=24
	hide eccErrorNotifierMem at=272 size=24
	hide hPhysChannelGroup at=240 size=4
	hide internalFlags at=244 size=4
	hide ProcessID at=296 size=4
	hide SubProcessID at=300 size=4
	force flags at=20 size=4 mask=0x20 value=0x0
	force flags at=20 size=4 mask=0x4000000 value=0x0
	hide tpcConfigID at=360 size=4
	object hObjectError at=0 size=4
	object hObjectBuffer at=4 size=4
	object hContextShare at=24 size=4
	object hVASpace at=28 size=4
	object hUserdMemory[] at=32 size=4 count=8 stride=4
	object hObjectEccError at=140 size=4
class 0xc96f BLACKWELL_CHANNEL_GPFIFO_A size=368 nodes=ctl caps=compute flags=channel # NV_CHANNEL_ALLOC_PARAMS
	hide instanceMem at=144 size=24
	hide userdMem at=168 size=24
	hide ramfcMem at=192 size=24
	hide mthdbufMem at=216 size=24
	hide errorNotifierMem at=248 size=24
	hide eccErrorNotifierMem at=272 size=24
	hide hPhysChannelGroup at=240 size=4
	hide internalFlags at=244 size=4
	hide ProcessID at=296 size=4
	hide SubProcessID at=300 size=4
	force flags at=20 size=4 mask=0x20 value=0x0
	force flags at=20 size=4 mask=0x4000000 value=0x0
	hide tpcConfigID at=360 size=4
	object hObjectError at=0 size=4
	object hObjectBuffer at=4 size=4
	object hContextShare at=24 size=4
	object hVASpace at=28 size=4
	object hUserdMemory[] at=32 size=4 count=8 stride=4
	object hObjectEccError at=140 size=4
class 0xc9b5 BLACKWELL_DMA_COPY_A size=8 nodes=ctl caps=compute # NVB0B5_ALLOCATION_PARAMETERS
class 0xca6f BLACKWELL_CHANNEL_GPFIFO_B size=368 nodes=ctl caps=compute flags=channel # NV_CHANNEL_ALLOC_PARAMS
	hide instanceMem at=144 size=24
	hide userdMem at=168 size=24
	hide ramfcMem at=192 size=24
	hide mthdbufMem at=216 size=24
	hide errorNotifierMem at=248 size=24
	hide eccErrorNotifierMem at=272 size=24
	hide hPhysChannelGroup at=240 size=4
	hide internalFlags at=244 size=4
	hide ProcessID at=296 size=4
	hide SubProcessID at=300 size=4
	force flags at=20 size=4 mask=0x20 value=0x0
	force flags at=20 size=4 mask=0x4000000 value=0x0
	hide tpcConfigID at=360 size=4
	object hObjectError at=0 size=4
	object hObjectBuffer at=4 size=4
	object hContextShare at=24 size=4
	object hVASpace at=28 size=4
	object hUserdMemory[] at=32 size=4 count=8 stride=4
	object hObjectEccError at=140 size=4
class 0xcab5 BLACKWELL_DMA_COPY_B size=8 nodes=ctl caps=compute # NVB0B5_ALLOCATION_PARAMETERS
class 0xcdc0 BLACKWELL_COMPUTE_A size=16 nodes=ctl caps=compute # NV_GR_ALLOCATION_PARAMETERS
class 0xcec0 BLACKWELL_COMPUTE_B size=16 nodes=ctl caps=compute # NV_GR_ALLOCATION_PARAMETERS

deny uvm 0x40 UVM_TOOLS_GET_PROCESSOR_UUID_TABLE size=16 status=8
deny uvm 0x4c UVM_TOOLS_INIT_EVENT_TRACKER_V2
deny uvm 0x4d UVM_TOOLS_GET_PROCESSOR_UUID_TABLE_V2 size=16 status=8
deny uvm 0x4e UVM_ALLOC_DEVICE_P2P size=56 status=52
deny uvm 0x4f UVM_CLEAR_ALL_ACCESS_COUNTERS size=4 status=0
deny uvm 0x130 UVM_TEST_INJECT_TOOLS_EVENT_V2
deny uvm 0x131 UVM_TEST_SET_P2P_SUSPENDED
deny uvm 0x132 UVM_TEST_INJECT_NVLINK_ERROR
deny uvm 0x135 UVM_TEST_QUERY_ACCESS_COUNTERS
deny control 0x107 NV0000_CTRL_SYSTEM_GET_VRR_COOKIE_PRESENT
deny control 0x206 NV0000_CTRL_CMD_GPU_UPDATE_SYSFS_NODE
deny control 0x285 NV0000_CTRL_CMD_PUSH_UCODE_IMAGE
deny control 0x730101 NV0073_CTRL_CMD_SYSTEM_GET_CAPS_V2
deny control 0x730104 NV0073_CTRL_CMD_SYSTEM_GET_SCANLINE
deny control 0x730105 NV0073_CTRL_CMD_SYSTEM_GET_VBLANK_COUNTER
deny control 0x730106 NV0073_CTRL_CMD_SYSTEM_GET_VBLANK_ENABLE
deny control 0x730109 NV0073_CTRL_CMD_SYSTEM_GET_HOTPLUG_CONFIG
deny control 0x73010a NV0073_CTRL_CMD_SYSTEM_GET_HOTPLUG_STATE
deny control 0x73010b NV0073_CTRL_CMD_SYSTEM_GET_HEAD_ROUTING_MAP
deny control 0x730115 NV0073_CTRL_CMD_SYSTEM_GET_ACPI_ID_MAP
deny control 0x730116 NV0073_CTRL_CMD_SYSTEM_GET_INTERNAL_DISPLAYS
deny control 0x730117 NV0073_CTRL_CMD_SYSTEM_ACPI_SUBSYSTEM_ACTIVATED
deny control 0x73011d NV0073_CTRL_CMD_SYSTEM_GET_CONNECTOR_TABLE
deny control 0x73011e NV0073_CTRL_CMD_SYSTEM_GET_BOOT_DISPLAYS
deny control 0x730120 NV0073_CTRL_CMD_SYSTEM_EXECUTE_ACPI_METHOD
deny control 0x73012c NV0073_CTRL_CMD_SYSTEM_VRR_DISPLAY_INFO
deny control 0x73012d NV0073_CTRL_CMD_SYSTEM_GET_HOTPLUG_UNPLUG_STATE
deny control 0x73012e NV0073_CTRL_CMD_SYSTEM_CLEAR_ELV_BLOCK
deny control 0x73012f NV0073_CTRL_CMD_SYSTEM_ARM_LIGHTWEIGHT_SUPERVISOR
deny control 0x730134 NV0073_CTRL_CMD_SYSTEM_CONFIG_VRR_PSTATE_SWITCH
deny control 0x73013d NV0073_CTRL_CMD_SYSTEM_QUERY_DISPLAY_IDS_WITH_MUX
deny control 0x730143 NV0073_CTRL_CMD_SYSTEM_ALLOCATE_DISPLAY_BANDWIDTH
deny control 0x730144 NV0073_CTRL_CMD_SYSTEM_GET_HOTPLUG_EVENT_CONFIG
deny control 0x730145 NV0073_CTRL_CMD_SYSTEM_SET_HOTPLUG_EVENT_CONFIG
deny control 0x73014a NV0073_CTRL_CMD_SYSTEM_RECORD_CHANNEL_REGS
deny control 0x73014b NV0073_CTRL_CMD_SYSTEM_CHECK_SIDEBAND_I2C_SUPPORT
deny control 0x73014c NV0073_CTRL_CMD_SYSTEM_CHECK_SIDEBAND_SR_SUPPORT
deny control 0x73014d NV0073_CTRL_CMD_SYSTEM_VRR_SET_RGLINE_ACTIVE
deny control 0x730151 NV0073_CTRL_CMD_SYSTEM_MAP_SHARED_DATA
deny control 0x730154 NV0073_CTRL_CMD_SYSTEM_GET_LOADV_COUNTER_INFO
deny control 0x730155 NV0073_CTRL_CMD_DISP_LPWR_FEATURE_PARAMETER_GET
deny control 0x730156 NV0073_CTRL_CMD_DISP_LPWR_FEATURE_PARAMETER_SET
deny control 0x730157 NV0073_CTRL_CMD_SYSTEM_INTERNAL_ALLOCATE_DISPLAY_BANDWIDTH
deny control 0x730159 NV0073_CTRL_CMD_SYSTEM_NOTIFY_DRR_MSCG_WAR
deny control 0x730160 NV0073_CTRL_CMD_SYSTEM_GET_CRASH_LOCK_COUNTER_INFO
deny control 0x730187 NV0073_CTRL_CMD_SYSTEM_INLINE_DISP_INTR_SERVICE_WAR_FOR_VR
deny control 0x730406 NV0073_CTRL_CMD_INTERNAL_INLINE_DISP_INTR_SERVICE_WAR_FOR_VR
deny control 0x731174 NV0073_CTRL_CMD_DFP_ENTER_DISPLAY_POWER_GATING
deny control 0x731175 NV0073_CTRL_CMD_DFP_EXIT_DISPLAY_POWER_GATING
deny control 0x731176 NV0073_CTRL_CMD_DFP_EDP_DRIVER_UNLOAD
deny control 0x731179 NV0073_CTRL_CMD_DFP_SET_FORCE_BLACK_PIXELS
deny control 0x731383 NV0073_CTRL_CMD_DP2X_LINK_TRAINING_CTRL
deny control 0x731384 NV0073_CTRL_CMD_DP2X_GET_LANE_DATA
deny control 0x731385 NV0073_CTRL_CMD_DP2X_SET_LANE_DATA
deny control 0x731386 NV0073_CTRL_CMD_DP_AUXCH_VBL_CTRL
deny control 0x731387 NV0073_CTRL_CMD_DP_SET_LEVEL_INFO_TABLE_DATA
deny control 0x731388 NV0073_CTRL_CMD_DP_GET_LEVEL_INFO_TABLE_DATA
deny control 0x731389 NV0073_CTRL_CMD_DP2X_SET_LEVEL_INFO_TABLE_DATA
deny control 0x73138a NV0073_CTRL_CMD_DP2X_GET_LEVEL_INFO_TABLE_DATA
deny control 0x73138b NV0073_CTRL_CMD_CALCULATE_DP_IMP
deny control 0x73138c NV0073_CTRL_CMD_CALCULATE_DP_IMP
deny control 0x73138d NV0073_CTRL_CMD_STUFF_DUMMY_SYMBOL_WAR
deny control 0x760101 NV0076_CTRL_CMD_NOTIFY_CONSOLE_DISABLED
deny control 0x90010b NV0090_CTRL_CMD_SET_LG_SECTOR_PROMOTION
deny control 0x90010c NV0090_CTRL_CMD_INTERNAL_SET_LG_SECTOR_PROMOTION
deny control 0xda0006 NV_SEMAPHORE_SURFACE_CTRL_CMD_UNBIND_CHANNEL
deny control 0xfe0102 NV00FE_CTRL_CMD_RESIZE_QUEUE
deny control 0x1000000 NV0100_CTRL_CMD_NULL
deny control 0x1000101 NV0100_CTRL_CMD_RESET_LOCK_STRESS_STATE
deny control 0x1000102 NV0100_CTRL_CMD_PERFORM_LOCK_STRESS_ALL_RM_LOCKS
deny control 0x1000103 NV0100_CTRL_CMD_PERFORM_LOCK_STRESS_NO_GPUS_LOCK
deny control 0x1000104 NV0100_CTRL_CMD_PERFORM_LOCK_STRESS_API_LOCK_READ_MODE
deny control 0x1000105 NV0100_CTRL_CMD_PERFORM_LOCK_STRESS_NO_GPUS_LOCK_API_LOCK_READ_MODE
deny control 0x1000106 NV0100_CTRL_CMD_PERFORM_LOCK_STRESS_INTERNAL_ALL_RM_LOCKS
deny control 0x1000107 NV0100_CTRL_CMD_PERFORM_LOCK_STRESS_INTERNAL_NO_GPUS_LOCK
deny control 0x1000108 NV0100_CTRL_CMD_PERFORM_LOCK_STRESS_INTERNAL_API_LOCK_READ_MODE
deny control 0x1000109 NV0100_CTRL_CMD_PERFORM_LOCK_STRESS_INTERNAL_NO_GPUS_LOCK_API_LOCK_READ_MODE
deny control 0x100010a NV0100_CTRL_CMD_GET_LOCK_STRESS_COUNTERS
deny control 0x208001b1 NV2080_CTRL_CMD_GPU_GET_VF_CAPS
deny control 0x208001b2 NV2080_CTRL_CMD_GPU_GET_RECOVERY_ACTION
deny control 0x208001b3 NV2080_CTRL_GPU_GET_RAFTS_FS_MASK
deny control 0x208001e3 NV2080_CTRL_CMD_INTERNAL_CONTROL_GSP_TRACE
deny control 0x208001e5 NV2080_CTRL_CMD_GPU_GET_COMPUTE_PROFILE_CAPACITY
deny control 0x208001e6 NV2080_CTRL_CMD_GPU_GET_FIRST_ASYNC_CE_IDX
deny control 0x208001e9 NV2080_CTRL_CMD_GPU_FORCE_GSP_UNLOAD
deny control 0x20800a14 NV2080_CTRL_CMD_INTERNAL_GSYNC_GET_RASTER_SYNC_DECODE_MODE
deny control 0x20800a18 NV2080_CTRL_CMD_INTERNAL_PERF_PFM_REQ_HNDLR_PRH_DEPENDENCY_CHECK
deny control 0x20800a21 NV2080_CTRL_CMD_INTERNAL_NVLINK_ENABLE_NVLINK_PEER
deny control 0x20800a24 NV2080_CTRL_CMD_INTERNAL_NVLINK_CORE_CALLBACK
deny control 0x20800a25 NV2080_CTRL_CMD_INTERNAL_NVLINK_UPDATE_REMOTE_LOCAL_SID
deny control 0x20800a29 NV2080_CTRL_CMD_INTERNAL_NVLINK_GET_ALI_ENABLED
deny control 0x20800a42 NV2080_CTRL_CMD_INTERNAL_NVLINK_UPDATE_HSHUB_MUX
deny control 0x20800a46 NV2080_CTRL_CMD_INTERNAL_KGR_INIT_BUG4208224_WAR
deny control 0x20800a4e NV2080_CTRL_CMD_INTERNAL_NVLINK_PRE_SETUP_NVLINK_PEER
deny control 0x20800a50 NV2080_CTRL_CMD_INTERNAL_NVLINK_POST_SETUP_NVLINK_PEER
deny control 0x20800a56 NV2080_CTRL_CMD_INTERNAL_LOG_OOB_XID
deny control 0x20800a5f NV2080_CTRL_CMD_INTERNAL_NVLINK_REMOVE_NVLINK_MAPPING
deny control 0x20800a62 NV2080_CTRL_CMD_INTERNAL_NVLINK_SAVE_RESTORE_HSHUB_STATE
deny control 0x20800a64 NV2080_CTRL_CMD_INTERNAL_NVLINK_PROGRAM_BUFFERREADY
deny control 0x20800a78 NV2080_CTRL_CMD_INTERNAL_NVLINK_UPDATE_CURRENT_CONFIG
deny control 0x20800a79 NV2080_CTRL_CMD_INTERNAL_HSHUB_GET_MAX_HSHUBS_PER_SHIM
deny control 0x20800a7d NV2080_CTRL_CMD_INTERNAL_NVLINK_UPDATE_PEER_LINK_MASK
deny control 0x20800a82 NV2080_CTRL_CMD_INTERNAL_NVLINK_UPDATE_LINK_CONNECTION
deny control 0x20800a83 NV2080_CTRL_CMD_INTERNAL_NVLINK_ENABLE_LINKS_POST_TOPOLOGY
deny control 0x20800a84 NV2080_CTRL_CMD_INTERNAL_NVLINK_PRE_LINK_TRAIN_ALI
deny control 0x20800a85 NV2080_CTRL_CMD_INTERNAL_NVLINK_GET_LINK_MASK_POST_RX_DET
deny control 0x20800a86 NV2080_CTRL_CMD_INTERNAL_NVLINK_LINK_TRAIN_ALI
deny control 0x20800a87 NV2080_CTRL_CMD_INTERNAL_NVLINK_GET_NVLINK_DEVICE_INFO
deny control 0x20800a8e NV2080_CTRL_CMD_INTERNAL_NVLINK_GET_IOCTRL_DEVICE_INFO
deny control 0x20800a8f NV2080_CTRL_CMD_INTERNAL_NVLINK_PROGRAM_LINK_SPEED
deny control 0x20800a90 NV2080_CTRL_CMD_INTERNAL_NVLINK_ARE_LINKS_TRAINED
deny control 0x20800a91 NV2080_CTRL_CMD_INTERNAL_NVLINK_RESET_LINKS
deny control 0x20800a92 NV2080_CTRL_CMD_INTERNAL_NVLINK_DISABLE_DL_INTERRUPTS
deny control 0x20800a93 NV2080_CTRL_CMD_INTERNAL_NVLINK_GET_LINK_AND_CLOCK_INFO
deny control 0x20800a94 NV2080_CTRL_CMD_INTERNAL_NVLINK_SETUP_NVLINK_SYSMEM
deny control 0x20800a95 NV2080_CTRL_CMD_INTERNAL_NVLINK_PROCESS_FORCED_CONFIGS
deny control 0x20800a96 NV2080_CTRL_CMD_INTERNAL_NVLINK_SYNC_NVLINK_SHUTDOWN_PROPS
deny control 0x20800a97 NV2080_CTRL_CMD_INTERNAL_NVLINK_ENABLE_SYSMEM_NVLINK_ATS
deny control 0x20800aab NV2080_CTRL_CMD_INTERNAL_NVLINK_HSHUB_GET_SYSMEM_NVLINK_MASK
deny control 0x20800ab2 NV2080_CTRL_CMD_INTERNAL_CCU_GET_SAMPLE_INFO
deny control 0x20800ac3 NV2080_CTRL_CMD_INTERNAL_FIFO_TOGGLE_ACTIVE_CHANNEL_SCHEDULING
deny control 0x20800ada NV2080_CTRL_INTERNAL_SPDM_RETRIEVE_TRANSCRIPT
deny control 0x20800ae9 NV2080_CTRL_INTERNAL_GPU_CLIENT_LOW_POWER_MODE_ENTER
deny control 0x20800aea NV2080_CTRL_CMD_INTERNAL_NVLINK_POST_FATAL_ERROR_RECOVERY
deny control 0x20800aeb NV2080_CTRL_CMD_INTERNAL_GPU_GET_GSP_RM_FREE_HEAP
deny control 0x20800aec NV2080_CTRL_CMD_INTERNAL_GPU_SET_ILLUM
deny control 0x20800aed NV2080_CTRL_CMD_INTERNAL_GSYNC_APPLY_STEREO_PIN_ALWAYS_HI_WAR
deny control 0x20800aee NV2080_CTRL_CMD_INTERNAL_GPU_GET_PF_BAR1_SPA
deny control 0x20800aef NV2080_CTRL_CMD_INTERNAL_FIFO_GET_LOGICAL_UPROC_ID
deny control 0x20800b01 NV2080_CTRL_CMD_INTERNAL_NVLINK_REPLAY_SUPPRESSED_ERRORS
deny control 0x20801123 NV2080_CTRL_CMD_FIFO_GET_CHANNEL_GROUP_UNIQUE_ID_INFO
deny control 0x20801124 NV2080_CTRL_CMD_FIFO_QUERY_CHANNEL_UNIQUE_ID
deny control 0x20801353 NV2080_CTRL_CMD_GMMU_COMMIT_TLB_INVALIDATE
deny control 0x20801354 NV2080_CTRL_CMD_FB_GET_STATIC_BAR1_INFO
deny control 0x20801355 NV2080_CTRL_CMD_FB_QUERY_DRAM_ENCRYPTION_PENDING_CONFIGURATION
deny control 0x20801356 NV2080_CTRL_CMD_FB_SET_DRAM_ENCRYPTION_CONFIGURATION
deny control 0x20801357 NV2080_CTRL_CMD_FB_GET_STATUS
deny control 0x20801830 NV2080_CTRL_CMD_BUS_GET_PCIE_CPL_ATOMICS_CAPS
deny control 0x20802a0c NV2080_CTRL_CMD_CE_GET_LCE_SHIM_INFO
deny control 0x20802a0d NV2080_CTRL_CMD_CE_UPDATE_PCE_LCE_MAPPINGS_V2
deny control 0x20802a0e NV2080_CTRL_CMD_CE_GET_HUB_PCE_MASK_V2
deny control 0x20802a0f NV2080_CTRL_CMD_INTERNAL_CE_GET_PCE_CONFIG_FOR_LCE_TYPE
deny control 0x20802a11 NV2080_CTRL_CMD_CE_GET_DECOMP_LCE_MASK
deny control 0x20802a12 NV2080_CTRL_CMD_CE_IS_DECOMP_LCE_ENABLED
deny control 0x20803047 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PAOS
deny control 0x20803050 subdeviceCtrlCmdGetNvlinkCountersV2
deny control 0x20803051 subdeviceCtrlCmdClearNvlinkCountersV2
deny control 0x20803052 subdeviceCtrlCmdNvlinkClearLpCounters
deny control 0x20803053 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PLTC
deny control 0x20803054 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPLM
deny control 0x20803055 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPSLC
deny control 0x20803056 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MCAM
deny control 0x2080305c NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTECR
deny control 0x2080305e NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTEWE
deny control 0x2080305f NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTSDE
deny control 0x20803061 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTCAP
deny control 0x20803062 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PMTU
deny control 0x20803064 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PMLP
deny control 0x20803065 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_GHPKT
deny control 0x20803066 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PDDR
deny control 0x20803068 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPTT
deny control 0x20803069 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPCNT
deny control 0x2080306a NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MGIR
deny control 0x2080306b NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPAOS
deny control 0x2080306c NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPHCR
deny control 0x2080306d NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_SLTP
deny control 0x2080306e NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PGUID
deny control 0x2080306f NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPRT
deny control 0x20803070 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PTYS
deny control 0x20803071 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_SLRG
deny control 0x20803072 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PMAOS
deny control 0x20803073 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPLR
deny control 0x20803074 NV2080_CTRL_CMD_NVLINK_GET_SUPPORTED_COUNTERS
deny control 0x20803075 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MORD
deny control 0x20803076 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTRC_CAP
deny control 0x20803077 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTRC_CONF
deny control 0x20803078 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTRC_CTRL
deny control 0x20803079 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTEIM
deny control 0x2080307a NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTIE
deny control 0x2080307b NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTIM
deny control 0x2080307c NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MPSCR
deny control 0x2080307d NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MTSR
deny control 0x2080307e NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPSLS
deny control 0x2080307f NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_MLPC
deny control 0x20803080 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PLIB
deny control 0x20803081 NV2080_CTRL_CMD_NVLINK_SET_HW_ERROR_INJECT
deny control 0x20803082 NV2080_CTRL_CMD_NVLINK_GET_HW_ERROR_INJECT
deny control 0x20803083 NV2080_CTRL_CMD_NVLINK_GET_PLATFORM_INFO
deny control 0x20803084 NV2080_CTRL_CMD_NVLINK_READ_UPHY_CLN
deny control 0x20803085 NV2080_CTRL_CMD_NVLINK_GET_SUPPORTED_BW_MODE
deny control 0x20803086 NV2080_CTRL_CMD_NVLINK_SET_BW_MODE
deny control 0x20803087 NV2080_CTRL_CMD_NVLINK_GET_BW_MODE
deny control 0x20803088 NV2080_CTRL_CMD_NVLINK_GET_LOCAL_DEVICE_INFO
deny control 0x20803089 NV2080_CTRL_CMD_NVLINK_INJECT_SW_ERROR
deny control 0x2080308a NV2080_CTRL_CMD_NVLINK_POST_LAZY_ERROR_RECOVERY
deny control 0x2080308e NV2080_CTRL_CMD_NVLINK_CONFIGURE_L1_TOGGLE
deny control 0x2080308f NV2080_CTRL_CMD_NVLINK_GET_L1_TOGGLE
deny control 0x20803090 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS
deny control 0x20803091 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PPRM
deny control 0x20803093 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_PTASV2
deny control 0x20803094 NV2080_CTRL_CMD_NVLINK_PRM_ACCESS_SLLM_5NM
deny control 0x20803603 NV2080_CTRL_CMD_GSP_GET_VGPU_HEAP_STATS
deny control 0x20803604 NV2080_CTRL_CMD_GSP_GET_LIBOS_HEAP_STATS
deny control 0x2080400d NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_GET_FRAME_RATE_LIMITER_STATUS
deny control 0x2080400e NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_SET_VGPU_HETEROGENEOUS_MODE
deny control 0x2080a083 FIRMWARE_UTILISATION_SAMPLES
deny control 0x208f0516 NV208F_CTRL_CMD_FB_INJECT_LRC_ECC_ERROR
deny control 0x208f0517 NV208F_CTRL_CMD_FB_INJECT_SYSLTC_ECC_ERROR
deny control 0x208f0518 NV208F_CTRL_CMD_FB_GET_FBPA_PAC_MASKS
deny control 0x208f0519 NV208F_CTRL_CMD_FB_CONVERT_CHANNEL
deny control 0x208f051c NV208F_CTRL_CMD_FB_SET_ROW_REMAP_FAILURE_FLAG
deny control 0x208f0b04 NV208F_CTRL_CMD_MMU_GET_NUM_HUBMMUS
deny control 0x208f0c01 NV208F_CTRL_CMD_PMU_ECC_INJECT_ERROR
deny control 0x208f0c02 NV208F_CTRL_CMD_PMU_ECC_INJECTION_SUPPORTED
deny control 0x208f1206 NV208F_CTRL_CMD_GR_INJECT_CTXSW_UCODE_ERROR
deny control 0x208f1901 NV208F_CTRL_CMD_UCODE_COVERAGE_GET_STATE
deny control 0x208f1902 NV208F_CTRL_CMD_UCODE_COVERAGE_SET_STATE
deny control 0x208f1903 NV208F_CTRL_CMD_UCODE_COVERAGE_GET_DATA
deny control 0x50800104 NV5080_CTRL_CMD_DEFERRED_API_INTERNAL
deny control 0x83de0329 NV83DE_CTRL_CMD_DEBUG_SET_DROP_DEFERRED_RC
deny control 0x83de032a NV83DE_CTRL_CMD_DEBUG_SET_MODE_MMU_GCC_DEBUG
deny control 0x83de032b NV83DE_CTRL_CMD_DEBUG_GET_MODE_MMU_GCC_DEBUG
deny control 0x90e70000 NV90E7_CTRL_CMD_NULL
deny control 0x90e70119 NV90E7_CTRL_CMD_BBX_IS_NVM_FLUSH_ENABLED
deny control 0xa06f0113 NVA06F_CTRL_CMD_GET_CONTEXT_ID
deny control 0xa081011b NVA081_CTRL_CMD_VGPU_CONFIG_UPDATE_PLACEMENT_INFO
deny control 0xa084010d NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_BOOTLOAD_VGPU_TASK
deny control 0xa084010e NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_SET_PLACEMENT_ID
deny control 0xa16f0106 NVA16F_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0xa26f0106 NVA26F_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0xb0cc0115 NVB0CC_CTRL_CMD_GET_CHIPLET_HS_CREDIT_POOL
deny control 0xb0cc0116 NVB0CC_CTRL_CMD_GET_HS_CREDITS_MAPPING
deny control 0xb0cc0119 NVB0CC_CTRL_CMD_RESERVE_CCU_PROF
deny control 0xb0cc011a NVB0CC_CTRL_CMD_RELEASE_CCU_PROF
deny control 0xc06f0106 NVC06F_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0xc36f0301 NVC36F_CTRL_CMD_INTERNAL_GPFIFO_GET_WORK_SUBMIT_TOKEN
deny control 0xc3700401 NVC370_CTRL_CMD_SET_SOR_FLUSH_MODE
deny class 0xc3 NV01_MEMORY_SYNCPOINT
deny class 0x100 LOCK_STRESS_OBJECT
deny class 0xb1cc MAXWELL_PROFILER_CONTEXT
deny class 0xc970 NVC970_DISPLAY
deny class 0xc971 NVC971_DISP_SF_USER
deny class 0xc97a NVC97A_CURSOR_IMM_CHANNEL_PIO
deny class 0xc97b NVC97B_WINDOW_IMM_CHANNEL_DMA
deny class 0xca70 NVCA70_DISPLAY
deny class 0xca71 NVCA71_DISP_SF_USER
deny class 0xca73 NVCA73_DISP_CAPABILITIES
deny class 0xca7a NVCA7A_CURSOR_IMM_CHANNEL_PIO
deny class 0xca7b NVCA7B_WINDOW_IMM_CHANNEL_DMA
deny class 0xcd40 BLACKWELL_INLINE_TO_MEMORY_A
deny class 0xcd97 BLACKWELL_A
deny class 0xcdb0 NVCDB0_VIDEO_DECODER
deny class 0xcdd1 NVCDD1_VIDEO_NVJPG
deny class 0xcdfa NVCDFA_VIDEO_OFA
deny class 0xce97 BLACKWELL_B
deny class 0xcfb0 NVCFB0_VIDEO_DECODER
deny class 0xcfb7 NVCFB7_VIDEO_ENCODER
deny class 0xcfd1 NVCFD1_VIDEO_NVJPG
deny class 0xcffa NVCFFA_VIDEO_OFA
