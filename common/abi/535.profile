# SPDX-License-Identifier: GPL-2.0
# Written by tools/abi/generate.py from the driver's source and the overlay.
# Change the overlay, not this file: see Documentation/profiles.md.
format 1
versions 535.261.03 535.274.02 535.288.01

escape 0x27 NV_ESC_RM_ALLOC_MEMORY size=56 nodes=gpu caps=compute handler=alloc when=12&0xffffffff==0x71 # nv_ioctl_nvos02_parameters_with_fd
	owner params.hRoot at=0 size=4
	object params.hObjectParent at=4 size=4 role=parent
	object params.hObjectNew at=8 size=4 role=object
	value params.hClass at=12 size=4 role=key
	pin params.pMemory at=24 size=8 stride=16 mask=0x200000 value=0x200000 link=32
	force params.flags at=16 size=4 mask=0xf000 value=0x5000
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
	value params.pMemory at=24 size=8 role=address
	value params.limit at=32 size=8 role=limit
	charge params.limit at=32 size=8 granule=4194304 memory=system flags=last
	fd fd at=48 size=4 role=file
	status params.status at=40 size=4
escape 0x29 NV_ESC_RM_FREE size=16 nodes=ctl caps=compute,utility handler=free # NVOS00_PARAMETERS
	owner hRoot at=0 size=4
	object hObjectOld at=8 size=4 role=object
	status status at=12 size=4
	object hObjectParent at=4 size=4
escape 0x2a NV_ESC_RM_CONTROL size=32 nodes=ctl caps=compute,utility handler=control # NVOS54_PARAMETERS
	owner hClient at=0 size=4
	object hObject at=4 size=4 role=object
	value cmd at=8 size=4 role=key
	null flags at=12 size=4
	params params at=16 size=8 table=control
	value paramsSize at=24 size=4 role=length
	status status at=28 size=4
escape 0x2b NV_ESC_RM_ALLOC size=32 nodes=ctl caps=compute,utility handler=alloc_client when=12&0xffffffff==0x0 # NVOS21_PARAMETERS
	hide hRoot at=0 size=4 role=source
	hide hObjectParent at=4 size=4
	hide paramsSize at=24 size=4
	value hObjectNew at=8 size=4 role=object
	value hClass at=12 size=4 role=key
	params pAllocParms at=16 size=8 table=class
	status status at=28 size=4
escape 0x2b NV_ESC_RM_ALLOC size=32 nodes=ctl caps=compute,utility handler=alloc_client when=12&0xffffffff==0x1 # NVOS21_PARAMETERS
	hide hRoot at=0 size=4 role=source
	hide hObjectParent at=4 size=4
	hide paramsSize at=24 size=4
	value hObjectNew at=8 size=4 role=object
	value hClass at=12 size=4 role=key
	params pAllocParms at=16 size=8 table=class
	status status at=28 size=4
escape 0x2b NV_ESC_RM_ALLOC size=32 nodes=ctl caps=compute,utility handler=alloc_client when=12&0xffffffff==0x41 # NVOS21_PARAMETERS
	hide hRoot at=0 size=4 role=source
	hide hObjectParent at=4 size=4
	hide paramsSize at=24 size=4
	value hObjectNew at=8 size=4 role=object
	value hClass at=12 size=4 role=key
	params pAllocParms at=16 size=8 table=class
	status status at=28 size=4
escape 0x2b NV_ESC_RM_ALLOC size=48 nodes=ctl caps=compute,utility handler=alloc_client when=12&0xffffffff==0x0 # NVOS64_PARAMETERS
	hide hRoot at=0 size=4 role=source
	hide hObjectParent at=4 size=4
	hide paramsSize at=32 size=4
	value hObjectNew at=8 size=4 role=object
	value hClass at=12 size=4 role=key
	params pAllocParms at=16 size=8 table=class
	buffer pRightsRequested at=24 size=4 count=1 flags=in
	null flags at=36 size=4
	status status at=40 size=4
escape 0x2b NV_ESC_RM_ALLOC size=48 nodes=ctl caps=compute,utility handler=alloc_client when=12&0xffffffff==0x1 # NVOS64_PARAMETERS
	hide hRoot at=0 size=4 role=source
	hide hObjectParent at=4 size=4
	hide paramsSize at=32 size=4
	value hObjectNew at=8 size=4 role=object
	value hClass at=12 size=4 role=key
	params pAllocParms at=16 size=8 table=class
	buffer pRightsRequested at=24 size=4 count=1 flags=in
	null flags at=36 size=4
	status status at=40 size=4
escape 0x2b NV_ESC_RM_ALLOC size=48 nodes=ctl caps=compute,utility handler=alloc_client when=12&0xffffffff==0x41 # NVOS64_PARAMETERS
	hide hRoot at=0 size=4 role=source
	hide hObjectParent at=4 size=4
	hide paramsSize at=32 size=4
	value hObjectNew at=8 size=4 role=object
	value hClass at=12 size=4 role=key
	params pAllocParms at=16 size=8 table=class
	buffer pRightsRequested at=24 size=4 count=1 flags=in
	null flags at=36 size=4
	status status at=40 size=4
escape 0x2b NV_ESC_RM_ALLOC size=32 nodes=ctl,gpu caps=compute,utility handler=alloc # NVOS21_PARAMETERS
	owner hRoot at=0 size=4
	object hObjectParent at=4 size=4 role=parent
	object hObjectNew at=8 size=4 role=object
	value hClass at=12 size=4 role=key
	params pAllocParms at=16 size=8 table=class
	hide paramsSize at=24 size=4
	status status at=28 size=4
escape 0x2b NV_ESC_RM_ALLOC size=48 nodes=ctl,gpu caps=compute,utility handler=alloc # NVOS64_PARAMETERS
	owner hRoot at=0 size=4
	object hObjectParent at=4 size=4 role=parent
	object hObjectNew at=8 size=4 role=object
	value hClass at=12 size=4 role=key
	params pAllocParms at=16 size=8 table=class
	buffer pRightsRequested at=24 size=4 count=1 flags=in
	hide paramsSize at=32 size=4
	null flags at=36 size=4
	status status at=40 size=4
escape 0x34 NV_ESC_RM_DUP_OBJECT size=28 nodes=ctl caps=compute handler=dup # NVOS55_PARAMETERS
	owner hClient at=0 size=4
	object hParent at=4 size=4 role=parent
	object hObject at=8 size=4 role=object
	client hClientSrc at=12 size=4 role=source_client
	object hObjectSrc at=16 size=4 link=12 role=source
	status status at=24 size=4
escape 0x35 NV_ESC_RM_SHARE size=24 nodes=ctl caps=compute,utility when=16&0xffff==0x4 # NVOS57_PARAMETERS
	owner hClient at=0 size=4
	status status at=20 size=4
	object hObject at=4 size=4
escape 0x35 NV_ESC_RM_SHARE size=24 nodes=ctl caps=compute,utility when=16&0xffff==0x2 # NVOS57_PARAMETERS
	owner hClient at=0 size=4
	status status at=20 size=4
	object hObject at=4 size=4
escape 0x35 NV_ESC_RM_SHARE size=24 nodes=ctl caps=compute,utility when=16&0xffff==0x1 # NVOS57_PARAMETERS
	owner hClient at=0 size=4
	force sharePolicy.type at=16 size=4 mask=0xffff value=0x2
	status status at=20 size=4
	object hObject at=4 size=4
escape 0x35 NV_ESC_RM_SHARE size=24 nodes=ctl caps=compute,utility when=16&0xffff==0x3 # NVOS57_PARAMETERS
	owner hClient at=0 size=4
	client sharePolicy.target at=8 size=4
	object hObject at=4 size=4
	status status at=20 size=4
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
	status status at=20 size=4
	object hVASpace at=12 size=4
escape 0x4e NV_ESC_RM_MAP_MEMORY size=56 nodes=ctl caps=compute,utility handler=map # nv_ioctl_nvos33_parameters_with_fd
	owner params.hClient at=0 size=4
	object params.hDevice at=4 size=4 role=parent
	object params.hMemory at=8 size=4 role=object
	value params.offset at=16 size=8 role=key
	value params.length at=24 size=8 role=length
	value params.pLinearAddress at=32 size=8 role=address
	fd fd at=48 size=4 role=file
	status params.status at=40 size=4
escape 0x4f NV_ESC_RM_UNMAP_MEMORY size=32 nodes=ctl caps=compute,utility handler=unmap # NVOS34_PARAMETERS
	owner hClient at=0 size=4
	object hMemory at=8 size=4 role=object
	value pLinearAddress at=16 size=8 role=address
	status status at=24 size=4
	object hDevice at=4 size=4
escape 0x52 NV_ESC_RM_GET_EVENT_DATA size=16 nodes=ctl,gpu caps=compute,utility handler=event_data # NVOS41_PARAMETERS
	buffer pEvent at=0 size=16 count=1 role=data
	value MoreEvents at=8 size=4 role=result
	status status at=12 size=4
escape 0x5e NV_ESC_RM_UPDATE_DEVICE_MAPPING_INFO size=40 nodes=ctl caps=compute,utility handler=update_map # NVOS56_PARAMETERS
	owner hClient at=0 size=4
	object hMemory at=8 size=4 role=object
	value pOldCpuAddress at=16 size=8 role=address
	value pNewCpuAddress at=24 size=8 role=result
	status status at=32 size=4
	object hDevice at=4 size=4
escape 0xc8 NV_ESC_CARD_INFO size=72 nodes=ctl caps=compute,utility handler=card_info flags=array # nv_ioctl_card_info_t
	value gpu_id at=16 size=4 role=key
	value minor_number at=56 size=4 role=result
	scrub reg_address at=24 size=8
	scrub fb_address at=40 size=8
escape 0xc9 NV_ESC_REGISTER_FD size=4 nodes=ctl,gpu caps=compute,utility handler=register_fd # nv_ioctl_register_fd_t
	fd ctl_fd at=0 size=4 role=file
escape 0xce NV_ESC_ALLOC_OS_EVENT size=16 nodes=ctl,gpu caps=compute,utility handler=os_event # nv_ioctl_alloc_os_event_t
	owner hClient at=0 size=4
	value fd at=8 size=4 role=key
	status Status at=12 size=4
	object hDevice at=4 size=4
escape 0xcf NV_ESC_FREE_OS_EVENT size=16 nodes=ctl,gpu caps=compute,utility handler=free_os_event # nv_ioctl_free_os_event_t
	owner hClient at=0 size=4
	value fd at=8 size=4 role=key
	status Status at=12 size=4
	object hDevice at=4 size=4
escape 0xd2 NV_ESC_CHECK_VERSION_STR size=72 nodes=ctl caps=compute,utility handler=version # nv_ioctl_rm_api_version_t
	value cmd at=0 size=4 role=key
	value reply at=4 size=4 role=result
	value versionString[] at=8 size=64 role=data
escape 0xd4 NV_ESC_ATTACH_GPUS_TO_FD size=4 nodes=ctl caps=compute,utility flags=array # NvU32
	gpu value at=0 size=4 as=id
escape 0xd6 NV_ESC_SYS_PARAMS size=8 nodes=ctl caps=compute,utility handler=ignore # nv_ioctl_sys_params_t
escape 0xd7 NV_ESC_NUMA_INFO size=560 nodes=gpu caps=compute,utility # nv_ioctl_numa_info_t
	scrub numa_mem_addr at=16 size=8
	scrub offline_addresses at=40 size=520
uvm 0x17 UVM_CREATE_RANGE_GROUP size=16 nodes=uvm caps=compute handler=uvm_make # UVM_CREATE_RANGE_GROUP_PARAMS
	value rangeGroupId at=0 size=8 role=key
	status rmStatus at=8 size=4
uvm 0x18 UVM_DESTROY_RANGE_GROUP size=16 nodes=uvm caps=compute handler=uvm_free # UVM_DESTROY_RANGE_GROUP_PARAMS
	value rangeGroupId at=0 size=8 role=key
	status rmStatus at=8 size=4
uvm 0x19 UVM_REGISTER_GPU_VASPACE size=32 nodes=uvm caps=compute # UVM_REGISTER_GPU_VASPACE_PARAMS
	hide rmCtrlFd at=16 size=4
	client hClient at=20 size=4
	object hVaSpace at=24 size=4 link=20
	status rmStatus at=28 size=4
uvm 0x1a UVM_UNREGISTER_GPU_VASPACE size=20 nodes=uvm caps=compute # UVM_UNREGISTER_GPU_VASPACE_PARAMS
	status rmStatus at=16 size=4
uvm 0x1b UVM_REGISTER_CHANNEL size=56 nodes=uvm caps=compute handler=uvm_make # UVM_REGISTER_CHANNEL_PARAMS
	hide rmCtrlFd at=16 size=4
	client hClient at=20 size=4 role=source_client
	object hChannel at=24 size=4 link=20 role=source
	status rmStatus at=48 size=4
uvm 0x1c UVM_UNREGISTER_CHANNEL size=28 nodes=uvm caps=compute handler=uvm_free # UVM_UNREGISTER_CHANNEL_PARAMS
	client hClient at=16 size=4 role=source_client
	object hChannel at=20 size=4 link=16 role=source
	status rmStatus at=24 size=4
uvm 0x1d UVM_ENABLE_PEER_ACCESS size=36 nodes=uvm caps=compute # UVM_ENABLE_PEER_ACCESS_PARAMS
	status rmStatus at=32 size=4
uvm 0x1e UVM_DISABLE_PEER_ACCESS size=36 nodes=uvm caps=compute # UVM_DISABLE_PEER_ACCESS_PARAMS
	status rmStatus at=32 size=4
uvm 0x1f UVM_SET_RANGE_GROUP size=32 nodes=uvm caps=compute # UVM_SET_RANGE_GROUP_PARAMS
	status rmStatus at=24 size=4
uvm 0x21 UVM_MAP_EXTERNAL_ALLOCATION size=1200 nodes=uvm caps=compute handler=uvm_map flags=tables # UVM_MAP_EXTERNAL_ALLOCATION_PARAMS
	value base at=0 size=8 role=address
	value length at=8 size=8 role=length
	value perGpuAttributes[].gpuUuid at=24 size=16 count=32 stride=36 role=data
	value gpuAttributesCount at=1176 size=8 role=limit
	hide rmCtrlFd at=1184 size=4
	client hClient at=1188 size=4 role=source_client
	object hMemory at=1192 size=4 link=1188 role=source
	status rmStatus at=1196 size=4
uvm 0x22 UVM_FREE size=24 nodes=uvm caps=compute handler=uvm_free # UVM_FREE_PARAMS
	value base at=0 size=8 role=address
	value length at=8 size=8 role=length
	status rmStatus at=16 size=4
uvm 0x25 UVM_REGISTER_GPU size=40 nodes=uvm caps=compute # UVM_REGISTER_GPU_PARAMS
	gpu gpu_uuid at=0 size=16 as=uuid
	hide rmCtrlFd at=24 size=4
	client hClient at=28 size=4 flags=optional
	object hSmcPartRef at=32 size=4 link=28
	status rmStatus at=36 size=4
uvm 0x26 UVM_UNREGISTER_GPU size=20 nodes=uvm caps=compute # UVM_UNREGISTER_GPU_PARAMS
	status rmStatus at=16 size=4
uvm 0x27 UVM_PAGEABLE_MEM_ACCESS size=8 nodes=uvm caps=compute # UVM_PAGEABLE_MEM_ACCESS_PARAMS
	status rmStatus at=4 size=4
uvm 0x28 UVM_PREVENT_MIGRATION_RANGE_GROUPS size=272 nodes=uvm caps=compute # UVM_PREVENT_MIGRATION_RANGE_GROUPS_PARAMS
	status rmStatus at=264 size=4
uvm 0x29 UVM_ALLOW_MIGRATION_RANGE_GROUPS size=272 nodes=uvm caps=compute # UVM_ALLOW_MIGRATION_RANGE_GROUPS_PARAMS
	status rmStatus at=264 size=4
uvm 0x2a UVM_SET_PREFERRED_LOCATION size=40 nodes=uvm caps=compute # UVM_SET_PREFERRED_LOCATION_PARAMS
	status rmStatus at=32 size=4
uvm 0x2b UVM_UNSET_PREFERRED_LOCATION size=24 nodes=uvm caps=compute # UVM_UNSET_PREFERRED_LOCATION_PARAMS
	status rmStatus at=16 size=4
uvm 0x2c UVM_ENABLE_READ_DUPLICATION size=24 nodes=uvm caps=compute # UVM_ENABLE_READ_DUPLICATION_PARAMS
	status rmStatus at=16 size=4
uvm 0x2d UVM_DISABLE_READ_DUPLICATION size=24 nodes=uvm caps=compute # UVM_DISABLE_READ_DUPLICATION_PARAMS
	status rmStatus at=16 size=4
uvm 0x2e UVM_SET_ACCESSED_BY size=40 nodes=uvm caps=compute # UVM_SET_ACCESSED_BY_PARAMS
	status rmStatus at=32 size=4
uvm 0x2f UVM_UNSET_ACCESSED_BY size=40 nodes=uvm caps=compute # UVM_UNSET_ACCESSED_BY_PARAMS
	status rmStatus at=32 size=4
uvm 0x33 UVM_MIGRATE size=80 nodes=uvm caps=compute # UVM_MIGRATE_PARAMS
	status rmStatus at=72 size=4
uvm 0x35 UVM_MIGRATE_RANGE_GROUP size=32 nodes=uvm caps=compute # UVM_MIGRATE_RANGE_GROUP_PARAMS
	status rmStatus at=24 size=4
uvm 0x36 UVM_ENABLE_SYSTEM_WIDE_ATOMICS size=20 nodes=uvm caps=compute # UVM_ENABLE_SYSTEM_WIDE_ATOMICS_PARAMS
	status rmStatus at=16 size=4
uvm 0x37 UVM_DISABLE_SYSTEM_WIDE_ATOMICS size=20 nodes=uvm caps=compute # UVM_DISABLE_SYSTEM_WIDE_ATOMICS_PARAMS
	status rmStatus at=16 size=4
uvm 0x41 UVM_MAP_DYNAMIC_PARALLELISM_REGION size=40 nodes=uvm caps=compute handler=uvm_make flags=tables # UVM_MAP_DYNAMIC_PARALLELISM_REGION_PARAMS
	value base at=0 size=8 role=address
	value length at=8 size=8 role=length
	status rmStatus at=32 size=4
uvm 0x42 UVM_UNMAP_EXTERNAL size=40 nodes=uvm caps=compute handler=uvm_unmap # UVM_UNMAP_EXTERNAL_PARAMS
	value base at=0 size=8 role=address
	value length at=8 size=8 role=length
	value gpuUuid at=16 size=16 role=data
	status rmStatus at=32 size=4
uvm 0x44 UVM_ALLOC_SEMAPHORE_POOL size=1184 nodes=uvm caps=compute handler=uvm_make flags=tables # UVM_ALLOC_SEMAPHORE_POOL_PARAMS
	value base at=0 size=8 role=address
	value length at=8 size=8 role=length
	charge length at=8 size=8 granule=4096 memory=system
	status rmStatus at=1176 size=4
uvm 0x45 UVM_CLEAN_UP_ZOMBIE_RESOURCES size=4 nodes=uvm caps=compute # UVM_CLEAN_UP_ZOMBIE_RESOURCES_PARAMS
	status rmStatus at=0 size=4
uvm 0x46 UVM_PAGEABLE_MEM_ACCESS_ON_GPU size=24 nodes=uvm caps=compute # UVM_PAGEABLE_MEM_ACCESS_ON_GPU_PARAMS
	status rmStatus at=20 size=4
uvm 0x48 UVM_VALIDATE_VA_RANGE size=24 nodes=uvm caps=compute # UVM_VALIDATE_VA_RANGE_PARAMS
	status rmStatus at=16 size=4
uvm 0x49 UVM_CREATE_EXTERNAL_RANGE size=24 nodes=uvm caps=compute handler=uvm_make # UVM_CREATE_EXTERNAL_RANGE_PARAMS
	value base at=0 size=8 role=address
	value length at=8 size=8 role=length
	status rmStatus at=16 size=4
uvm 0x4a UVM_MAP_EXTERNAL_SPARSE size=40 nodes=uvm caps=compute handler=uvm_map flags=tables # UVM_MAP_EXTERNAL_SPARSE_PARAMS
	value base at=0 size=8 role=address
	value length at=8 size=8 role=length
	value gpuUuid at=16 size=16 role=data
	status rmStatus at=32 size=4
uvm 0x4b UVM_MM_INITIALIZE size=8 nodes=uvm caps=compute,utility # UVM_MM_INITIALIZE_PARAMS
	fd uvmFd at=0 size=4
	status rmStatus at=4 size=4
uvm 0x30000001 UVM_INITIALIZE size=16 nodes=uvm caps=compute,utility # UVM_INITIALIZE_PARAMS
	force flags at=0 size=4 mask=0x3 value=0x3
	status rmStatus at=8 size=4
uvm 0x30000002 UVM_DEINITIALIZE size=0 nodes=uvm caps=compute,utility
control 0x101 NV0000_CTRL_CMD_SYSTEM_GET_BUILD_VERSION size=40 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_PARAMS
	buffer pDriverVersionBuffer at=8 size=1 count=4096 link=0 flags=optional
	buffer pVersionBuffer at=16 size=1 count=4096 link=0 flags=optional
	buffer pTitleBuffer at=24 size=1 count=4096 link=0 flags=optional
control 0x102 NV0000_CTRL_CMD_SYSTEM_GET_CPU_INFO size=104 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_CPU_INFO_PARAMS
control 0x108 NV0000_CTRL_CMD_SYSTEM_GET_CLASSLIST size=132 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_CLASSLIST_PARAMS
control 0x124 NV0000_CTRL_CMD_SYSTEM_GET_HWBC_INFO size=2048 caps=utility # NV0000_CTRL_SYSTEM_GET_HWBC_INFO_PARAMS
control 0x127 NV0000_CTRL_CMD_SYSTEM_GET_P2P_CAPS size=168 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_P2P_CAPS_PARAMS
	buffer busPeerIds at=160 size=4 count=32 link=128 flags=squared
	gpu gpuIds[] at=0 size=4 count=32 stride=4 as=id
control 0x12b NV0000_CTRL_CMD_SYSTEM_GET_P2P_CAPS_V2 size=4252 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_P2P_CAPS_V2_PARAMS
	gpu gpuIds[] at=0 size=4 count=32 stride=4 as=id
control 0x135 NV0000_CTRL_CMD_SYSTEM_GET_PRIVILEGED_STATUS size=1 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_PRIVILEGED_STATUS_PARAMS
control 0x136 NV0000_CTRL_CMD_SYSTEM_GET_FABRIC_STATUS size=4 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_FABRIC_STATUS_PARAMS
control 0x13a NV0000_CTRL_CMD_SYSTEM_GET_P2P_CAPS_MATRIX size=1352 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_P2P_CAPS_MATRIX_PARAMS
	gpu gpuIdGrpA[] at=8 size=4 count=8 stride=4 as=id
	gpu gpuIdGrpB[] at=40 size=4 count=8 stride=4 as=id
control 0x13e NV0000_CTRL_CMD_SYSTEM_GET_BUILD_VERSION_V2 size=776 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_V2_PARAMS
control 0x1f0 NV0000_CTRL_CMD_SYSTEM_GET_FEATURES size=4 caps=compute,utility # NV0000_CTRL_SYSTEM_GET_FEATURES_PARAMS
control 0x201 NV0000_CTRL_CMD_GPU_GET_ATTACHED_IDS size=128 caps=compute,utility # NV0000_CTRL_GPU_GET_ATTACHED_IDS_PARAMS
	gpu gpuIds[] at=0 size=4 count=32 stride=4 as=id flags=out
control 0x202 NV0000_CTRL_CMD_GPU_GET_ID_INFO size=40 caps=compute,utility # NV0000_CTRL_GPU_GET_ID_INFO_PARAMS
	hide szName at=16 size=8
	gpu gpuId at=0 size=4 as=id
	gpu deviceInstance at=8 size=4 as=instance flags=out
control 0x203 NV0000_CTRL_CMD_GPU_GET_INIT_STATUS size=8 caps=compute,utility # NV0000_CTRL_GPU_GET_INIT_STATUS_PARAMS
	gpu gpuId at=0 size=4 as=id
control 0x204 NV0000_CTRL_CMD_GPU_GET_DEVICE_IDS size=4 caps=compute,utility # NV0000_CTRL_GPU_GET_DEVICE_IDS_PARAMS
	gpu deviceIds at=0 size=4 as=mask flags=out
control 0x205 NV0000_CTRL_CMD_GPU_GET_ID_INFO_V2 size=32 caps=compute,utility # NV0000_CTRL_GPU_GET_ID_INFO_V2_PARAMS
	gpu gpuId at=0 size=4 as=id
	gpu deviceInstance at=8 size=4 as=instance flags=out
control 0x214 NV0000_CTRL_CMD_GPU_GET_PROBED_IDS size=256 caps=compute,utility # NV0000_CTRL_GPU_GET_PROBED_IDS_PARAMS
	gpu gpuIds[] at=0 size=4 count=32 stride=4 as=id flags=out
	gpu excludedGpuIds[] at=128 size=4 count=32 stride=4 as=id flags=out
control 0x215 NV0000_CTRL_CMD_GPU_ATTACH_IDS size=132 caps=compute,utility # NV0000_CTRL_GPU_ATTACH_IDS_PARAMS
	gpu gpuIds[] at=0 size=4 count=32 stride=4 as=id
control 0x216 NV0000_CTRL_CMD_GPU_DETACH_IDS size=128 caps=compute,utility # NV0000_CTRL_GPU_DETACH_IDS_PARAMS
	gpu gpuIds[] at=0 size=4 count=32 stride=4 as=id
control 0x21b NV0000_CTRL_CMD_GPU_GET_PCI_INFO size=12 caps=compute,utility # NV0000_CTRL_GPU_GET_PCI_INFO_PARAMS
	gpu gpuId at=0 size=4 as=id
control 0x274 NV0000_CTRL_CMD_GPU_GET_UUID_INFO size=272 caps=compute,utility # NV0000_CTRL_GPU_GET_UUID_INFO_PARAMS
	gpu gpuId at=260 size=4 as=id flags=out
	gpu deviceInstance at=264 size=4 as=instance flags=out
control 0x275 NV0000_CTRL_CMD_GPU_GET_UUID_FROM_GPU_ID size=268 caps=compute,utility # NV0000_CTRL_GPU_GET_UUID_FROM_GPU_ID_PARAMS
	gpu gpuId at=0 size=4 as=id
control 0x279 NV0000_CTRL_CMD_GPU_QUERY_DRAIN_STATE size=12 caps=compute,utility # NV0000_CTRL_GPU_QUERY_DRAIN_STATE_PARAMS
	gpu gpuId at=0 size=4 as=id
control 0x27b NV0000_CTRL_CMD_GPU_GET_MEMOP_ENABLE size=4 caps=compute,utility # NV0000_CTRL_GPU_GET_MEMOP_ENABLE_PARAMS
control 0x287 NV0000_CTRL_CMD_GPU_GET_NVLINK_BW_MODE size=1 caps=utility # NV0000_CTRL_GPU_GET_NVLINK_BW_MODE_PARAMS
control 0x501 NV0000_CTRL_CMD_EVENT_SET_NOTIFICATION size=8 caps=compute,utility # NV0000_CTRL_EVENT_SET_NOTIFICATION_PARAMS
control 0x502 NV0000_CTRL_CMD_GET_SYSTEM_EVENT_STATUS size=8 caps=compute,utility # NV0000_CTRL_GET_SYSTEM_EVENT_STATUS_PARAMS
control 0xa04 NV0000_CTRL_CMD_SYNC_GPU_BOOST_GROUP_INFO size=2244 caps=compute,utility # NV0000_SYNC_GPU_BOOST_GROUP_INFO_PARAMS
	hide groupCount at=0 size=4
	hide pBoostGroups[] at=4 size=2240
control 0xb02 NV0000_CTRL_CMD_GPUACCT_GET_ACCOUNTING_STATE size=12 caps=utility # NV0000_CTRL_GPUACCT_GET_ACCOUNTING_STATE_PARAMS
	hide pid at=4 size=4
	gpu gpuId at=0 size=4 as=id
control 0xd01 NV0000_CTRL_CMD_CLIENT_GET_ADDR_SPACE_TYPE size=12 caps=compute,utility # NV0000_CTRL_CLIENT_GET_ADDR_SPACE_TYPE_PARAMS
	object hObject at=0 size=4
control 0xd02 NV0000_CTRL_CMD_CLIENT_GET_HANDLE_INFO size=16 caps=compute,utility when=4&0xffffffff==0x2 # NV0000_CTRL_CLIENT_GET_HANDLE_INFO_PARAMS
	object hObject at=0 size=4
control 0xd03 NV0000_CTRL_CMD_CLIENT_GET_ACCESS_RIGHTS size=12 caps=compute,utility # NV0000_CTRL_CLIENT_GET_ACCESS_RIGHTS_PARAMS
	client hClient at=4 size=4
	object hObject at=0 size=4 link=4
control 0xd04 NV0000_CTRL_CMD_CLIENT_SET_INHERITED_SHARE_POLICY size=12 caps=compute,utility when=8&0xffff==0x4 # NV0000_CTRL_CLIENT_SET_INHERITED_SHARE_POLICY_PARAMS
control 0xd04 NV0000_CTRL_CMD_CLIENT_SET_INHERITED_SHARE_POLICY size=12 caps=compute,utility when=8&0xffff==0x2 # NV0000_CTRL_CLIENT_SET_INHERITED_SHARE_POLICY_PARAMS
control 0xd04 NV0000_CTRL_CMD_CLIENT_SET_INHERITED_SHARE_POLICY size=12 caps=compute,utility when=8&0xffff==0x3 # NV0000_CTRL_CLIENT_SET_INHERITED_SHARE_POLICY_PARAMS
	client sharePolicy.target at=0 size=4
control 0xd05 NV0000_CTRL_CMD_CLIENT_GET_CHILD_HANDLE size=12 caps=compute,utility # NV0000_CTRL_CMD_CLIENT_GET_CHILD_HANDLE_PARAMS
	object hParent at=0 size=4
	object hObject at=8 size=4
control 0xd06 NV0000_CTRL_CMD_CLIENT_SHARE_OBJECT size=16 caps=compute,utility when=12&0xffff==0x4 # NV0000_CTRL_CLIENT_SHARE_OBJECT_PARAMS
	object hObject at=0 size=4
control 0xd06 NV0000_CTRL_CMD_CLIENT_SHARE_OBJECT size=16 caps=compute,utility when=12&0xffff==0x2 # NV0000_CTRL_CLIENT_SHARE_OBJECT_PARAMS
	object hObject at=0 size=4
control 0xd06 NV0000_CTRL_CMD_CLIENT_SHARE_OBJECT size=16 caps=compute,utility when=12&0xffff==0x3 # NV0000_CTRL_CLIENT_SHARE_OBJECT_PARAMS
	client sharePolicy.target at=4 size=4
	object hObject at=0 size=4
control 0xd07 NV0000_CTRL_CMD_CLIENT_OBJECTS_ARE_DUPLICATES size=12 caps=compute,utility # NV0000_CTRL_CLIENT_OBJECTS_ARE_DUPLICATES_PARAMS
	object hObject1 at=0 size=4
	object hObject2 at=4 size=4
control 0x3d05 NV0000_CTRL_CMD_OS_UNIX_EXPORT_OBJECT_TO_FD size=24 caps=compute handler=export # NV0000_CTRL_OS_UNIX_EXPORT_OBJECT_TO_FD_PARAMS
	fd fd at=16 size=4 role=file
	object object.data.rmObject.hObject at=12 size=4 role=source
	object object.data.rmObject.hDevice at=4 size=4
	object object.data.rmObject.hParent at=8 size=4
control 0x3d06 NV0000_CTRL_CMD_OS_UNIX_IMPORT_OBJECT_FROM_FD size=20 caps=compute handler=import # NV0000_CTRL_OS_UNIX_IMPORT_OBJECT_FROM_FD_PARAMS
	fd fd at=0 size=4 role=file
	object object.data.rmObject.hParent at=12 size=4 role=parent
	object object.data.rmObject.hObject at=16 size=4 role=result
	object object.data.rmObject.hDevice at=8 size=4
control 0x3d08 NV0000_CTRL_CMD_OS_UNIX_GET_EXPORT_OBJECT_INFO size=76 caps=compute # NV0000_CTRL_OS_UNIX_GET_EXPORT_OBJECT_INFO_PARAMS
	fd fd at=0 size=4
	gpu deviceInstance at=4 size=4 as=instance flags=out
control 0x3d0a NV0000_CTRL_CMD_OS_UNIX_CREATE_EXPORT_OBJECT_FD size=76 caps=compute # NV0000_CTRL_OS_UNIX_CREATE_EXPORT_OBJECT_FD_PARAMS
	fd fd at=72 size=4
	object hDevice at=0 size=4
control 0x3d0b NV0000_CTRL_CMD_OS_UNIX_EXPORT_OBJECTS_TO_FD size=2128 caps=compute handler=export # NV0000_CTRL_OS_UNIX_EXPORT_OBJECTS_TO_FD_PARAMS
	fd fd at=0 size=4 role=file
	object objects[] at=76 size=4 count=512 stride=4 role=source
	object hDevice at=4 size=4
control 0x3d0c NV0000_CTRL_CMD_OS_UNIX_IMPORT_OBJECTS_FROM_FD size=652 caps=compute handler=import # NV0000_CTRL_OS_UNIX_IMPORT_OBJECTS_FROM_FD_PARAMS
	fd fd at=0 size=4 role=file
	object hParent at=4 size=4 role=parent
	object objects[] at=8 size=4 count=128 stride=4 role=result
	value numObjects at=648 size=4 role=length
	value objectTypes[] at=520 size=128 role=data
control 0x410110 NV0041_CTRL_CMD_GET_SURFACE_INFO size=16 caps=compute # NV0041_CTRL_GET_SURFACE_INFO_PARAMS
	buffer surfaceInfoList at=8 size=8 count=256 link=0
control 0x410118 NV0041_CTRL_CMD_GET_MEM_PAGE_SIZE size=8 caps=compute # NV0041_CTRL_GET_MEM_PAGE_SIZE_PARAMS
control 0x730102 NV0073_CTRL_CMD_SYSTEM_GET_NUM_HEADS size=12 caps=utility # NV0073_CTRL_SYSTEM_GET_NUM_HEADS_PARAMS
control 0x730120 NV0073_CTRL_CMD_SYSTEM_GET_SUPPORTED size=12 caps=utility # NV0073_CTRL_SYSTEM_GET_SUPPORTED_PARAMS
control 0x730122 NV0073_CTRL_CMD_SYSTEM_GET_CONNECT_STATE size=16 caps=utility # NV0073_CTRL_SYSTEM_GET_CONNECT_STATE_PARAMS
control 0x730126 NV0073_CTRL_CMD_SYSTEM_GET_ACTIVE size=16 caps=utility # NV0073_CTRL_SYSTEM_GET_ACTIVE_PARAMS
control 0x800201 NV0080_CTRL_CMD_GPU_GET_CLASSLIST size=16 caps=compute,utility # NV0080_CTRL_GPU_GET_CLASSLIST_PARAMS
	buffer classList at=8 size=4 count=1024 link=0
control 0x800280 NV0080_CTRL_CMD_GPU_GET_NUM_SUBDEVICES size=4 caps=compute,utility # NV0080_CTRL_GPU_GET_NUM_SUBDEVICES_PARAMS
control 0x800288 NV0080_CTRL_CMD_GPU_QUERY_SW_STATE_PERSISTENCE size=4 caps=compute,utility # NV0080_CTRL_GPU_QUERY_SW_STATE_PERSISTENCE_PARAMS
control 0x800289 NV0080_CTRL_CMD_GPU_GET_VIRTUALIZATION_MODE size=4 caps=compute,utility # NV0080_CTRL_GPU_GET_VIRTUALIZATION_MODE_PARAMS
control 0x80028e NV0080_CTRL_CMD_GPU_GET_VGX_CAPS size=1 caps=compute,utility # NV0080_CTRL_GPU_GET_VGX_CAPS_PARAMS
control 0x800292 NV0080_CTRL_CMD_GPU_GET_CLASSLIST_V2 size=644 caps=compute,utility # NV0080_CTRL_GPU_GET_CLASSLIST_V2_PARAMS
control 0x800293 NV0080_CTRL_CMD_GPU_FIND_SUBDEVICE_HANDLE size=8 caps=compute,utility # NV0080_CTRL_GPU_FIND_SUBDEVICE_HANDLE_PARAM
	object hSubDevice at=4 size=4
control 0x800294 NV0080_CTRL_CMD_GPU_GET_BRAND_CAPS size=4 caps=compute,utility # NV0080_CTRL_GPU_GET_BRAND_CAPS_PARAMS
control 0x801108 NV0080_CTRL_CMD_GR_SET_TPC_PARTITION_MODE size=32 caps=compute # NV0080_CTRL_GR_TPC_PARTITION_MODE_PARAMS
	object hChannelGroup at=0 size=4
control 0x801109 NV0080_CTRL_CMD_GR_GET_CAPS_V2 size=48 caps=compute,utility # NV0080_CTRL_GR_GET_CAPS_V2_PARAMS
control 0x801307 NV0080_CTRL_CMD_FB_GET_CAPS_V2 size=3 caps=compute,utility # NV0080_CTRL_FB_GET_CAPS_V2_PARAMS
control 0x801402 NV0080_CTRL_CMD_HOST_GET_CAPS_V2 size=3 caps=compute,utility # NV0080_CTRL_HOST_GET_CAPS_V2_PARAMS
control 0x80170d NV0080_CTRL_CMD_FIFO_GET_CHANNELLIST size=24 caps=compute # NV0080_CTRL_FIFO_GET_CHANNELLIST_PARAMS
	buffer pChannelHandleList at=8 size=4 count=4096 link=0 flags=in
	buffer pChannelList at=16 size=4 count=4096 link=0
control 0x801713 NV0080_CTRL_CMD_FIFO_GET_CAPS_V2 size=2 caps=compute,utility # NV0080_CTRL_FIFO_GET_CAPS_V2_PARAMS
control 0x801806 NV0080_CTRL_CMD_DMA_ADV_SCHED_GET_VA_CAPS size=192 caps=compute # NV0080_CTRL_DMA_ADV_SCHED_GET_VA_CAPS_PARAMS
	object hVASpace at=164 size=4
control 0x80180d NV0080_CTRL_CMD_DMA_GET_CAPS size=12 caps=compute # NV0080_CTRL_DMA_GET_CAPS_PARAMS
control 0x809909 FIRMWARE_CUDA_LIMIT size=1 caps=compute,utility flags=opaque
control 0xf80101 NV00F8_CTRL_CMD_GET_INFO size=32 caps=compute # NV00F8_CTRL_GET_INFO_PARAMS
control 0xf80103 NV00F8_CTRL_CMD_ATTACH_MEM size=2064 caps=compute flags=unmetered # NV00F8_CTRL_ATTACH_MEM_PARAMS
	object memInfos[].hMemory at=0 size=4 count=64 stride=32
control 0xf80104 NV00F8_CTRL_CMD_DETACH_MEM size=528 caps=compute # NV00F8_CTRL_DETACH_MEM_PARAMS
control 0xfd0101 NV00FD_CTRL_CMD_GET_INFO size=32 caps=compute # NV00FD_CTRL_GET_INFO_PARAMS
control 0xfd0102 NV00FD_CTRL_CMD_ATTACH_MEM size=40 caps=compute flags=unmetered # NV00FD_CTRL_ATTACH_MEM_PARAMS
	object hSubdevice at=0 size=4
	object hMemory at=4 size=4
control 0xfd0104 NV00FD_CTRL_CMD_ATTACH_GPU size=16 caps=compute # NV00FD_CTRL_ATTACH_GPU_PARAMS
	fd devDescriptor at=8 size=4
	object hSubdevice at=0 size=4
control 0xfd0105 NV00FD_CTRL_CMD_DETACH_MEM size=24 caps=compute # NV00FD_CTRL_DETACH_MEM_PARAMS
	object hSubdevice at=0 size=4
control 0x20800101 NV2080_CTRL_CMD_GPU_GET_INFO size=16 caps=compute,utility # NV2080_CTRL_GPU_GET_INFO_PARAMS
	buffer gpuInfoList at=8 size=8 count=256 link=0
control 0x20800102 NV2080_CTRL_CMD_GPU_GET_INFO_V2 size=516 caps=compute,utility # NV2080_CTRL_GPU_GET_INFO_V2_PARAMS
control 0x20800110 NV2080_CTRL_CMD_GPU_GET_NAME_STRING size=132 caps=compute,utility # NV2080_CTRL_GPU_GET_NAME_STRING_PARAMS
control 0x20800111 NV2080_CTRL_CMD_GPU_GET_SHORT_NAME_STRING size=64 caps=compute,utility # NV2080_CTRL_GPU_GET_SHORT_NAME_STRING_PARAMS
control 0x20800119 NV2080_CTRL_CMD_GPU_GET_SIMULATION_INFO size=4 caps=compute,utility # NV2080_CTRL_GPU_GET_SIMULATION_INFO_PARAMS
control 0x20800123 NV2080_CTRL_CMD_GPU_GET_ENGINES size=16 caps=compute,utility # NV2080_CTRL_GPU_GET_ENGINES_PARAMS
	buffer engineList at=8 size=4 count=256 link=0
control 0x20800124 NV2080_CTRL_CMD_GPU_GET_ENGINE_CLASSLIST size=16 caps=compute,utility # NV2080_CTRL_GPU_GET_ENGINE_CLASSLIST_PARAMS
	buffer classList at=8 size=4 count=1024 link=4
control 0x2080012f NV2080_CTRL_CMD_GPU_QUERY_ECC_STATUS size=984 caps=compute,utility # NV2080_CTRL_GPU_QUERY_ECC_STATUS_PARAMS
control 0x20800131 NV2080_CTRL_CMD_GPU_QUERY_COMPUTE_MODE_RULES size=4 caps=compute,utility # NV2080_CTRL_GPU_QUERY_COMPUTE_MODE_RULES_PARAMS
control 0x20800133 NV2080_CTRL_CMD_GPU_QUERY_ECC_CONFIGURATION size=8 caps=compute,utility # NV2080_CTRL_GPU_QUERY_ECC_CONFIGURATION_PARAMS
control 0x2080013f NV2080_CTRL_CMD_GPU_GET_OEM_BOARD_INFO size=136 caps=utility # NV2080_CTRL_GPU_GET_OEM_BOARD_INFO_PARAMS
control 0x20800142 NV2080_CTRL_CMD_GPU_GET_ID size=4 caps=compute,utility # NV2080_CTRL_GPU_GET_ID_PARAMS
control 0x20800145 subdeviceCtrlCmdGpuAcquireComputeModeReservation size=0 caps=compute
control 0x20800146 subdeviceCtrlCmdGpuReleaseComputeModeReservation size=0 caps=compute
control 0x2080014a NV2080_CTRL_CMD_GPU_GET_GID_INFO size=268 caps=compute,utility # NV2080_CTRL_GPU_GET_GID_INFO_PARAMS
control 0x2080014b NV2080_CTRL_CMD_GPU_GET_INFOROM_OBJECT_VERSION size=5 caps=utility # NV2080_CTRL_GPU_GET_INFOROM_OBJECT_VERSION_PARAMS
control 0x20800156 NV2080_CTRL_CMD_GPU_GET_INFOROM_IMAGE_VERSION size=16 caps=utility # NV2080_CTRL_GPU_GET_INFOROM_IMAGE_VERSION_PARAMS
control 0x20800157 NV2080_CTRL_CMD_GPU_QUERY_INFOROM_ECC_SUPPORT size=0 caps=utility
control 0x20800169 NV2080_CTRL_CMD_GPU_GET_OEM_INFO size=504 caps=utility # NV2080_CTRL_GPU_GET_OEM_INFO_PARAMS
control 0x2080016c NV2080_CTRL_CMD_GPU_GET_ENCODER_CAPACITY size=8 caps=utility # NV2080_CTRL_GPU_GET_ENCODER_CAPACITY_PARAMS
control 0x2080016d NV2080_CTRL_GPU_GET_NVENC_SW_SESSION_STATS size=12 caps=utility # NV2080_CTRL_GPU_GET_NVENC_SW_SESSION_STATS_PARAMS
control 0x20800170 NV2080_CTRL_CMD_GPU_GET_ENGINES_V2 size=252 caps=compute,utility # NV2080_CTRL_GPU_GET_ENGINES_V2_PARAMS
control 0x2080017b NV2080_CTRL_GPU_GET_NVFBC_SW_SESSION_STATS size=12 caps=utility # NV2080_CTRL_GPU_GET_NVFBC_SW_SESSION_STATS_PARAMS
control 0x20800188 NV2080_CTRL_CMD_GPU_GET_MAX_SUPPORTED_PAGE_SIZE size=8 caps=compute,utility # NV2080_CTRL_GPU_GET_MAX_SUPPORTED_PAGE_SIZE_PARAMS
control 0x2080018b NV2080_CTRL_CMD_GPU_GET_ACTIVE_PARTITION_IDS size=40 caps=compute,utility # NV2080_CTRL_GPU_GET_ACTIVE_PARTITION_IDS_PARAMS
control 0x2080018d NV2080_CTRL_CMD_GPU_GET_PIDS size=3812 caps=utility # NV2080_CTRL_GPU_GET_PIDS_PARAMS
	pid pidTbl[] at=12 size=4 count=950 stride=4 link=8 flags=out
control 0x2080018e NV2080_CTRL_CMD_GPU_GET_PID_INFO size=14408 caps=utility # NV2080_CTRL_GPU_GET_PID_INFO_PARAMS
	pid pidInfoList[].pid at=8 size=4 count=200 stride=72 link=0
control 0x20800195 NV2080_CTRL_CMD_GPU_GET_COMPUTE_POLICY_CONFIG size=260 caps=compute,utility # NV2080_CTRL_GPU_GET_COMPUTE_POLICY_CONFIG_PARAMS
control 0x208001a3 NV2080_CTRL_CMD_GET_GPU_FABRIC_PROBE_INFO size=40 caps=compute,utility # NV2080_CTRL_CMD_GET_GPU_FABRIC_PROBE_INFO_PARAMS
control 0x208001a4 NV2080_CTRL_CMD_GPU_GET_CHIP_DETAILS size=16 caps=utility # NV2080_CTRL_GPU_GET_CHIP_DETAILS_PARAMS
control 0x208001ab NV2080_CTRL_CMD_GPU_GET_RESET_STATUS size=1 caps=utility # NV2080_CTRL_GPU_GET_RESET_STATUS_PARAMS
control 0x208001ae NV2080_CTRL_CMD_GPU_GET_DRAIN_AND_RESET_STATUS size=1 caps=utility # NV2080_CTRL_GPU_GET_DRAIN_AND_RESET_STATUS_PARAMS
control 0x20800301 NV2080_CTRL_CMD_EVENT_SET_NOTIFICATION size=20 caps=compute,utility # NV2080_CTRL_EVENT_SET_NOTIFICATION_PARAMS
control 0x20800403 NV2080_CTRL_CMD_TIMER_GET_TIME size=8 caps=compute,utility # NV2080_CTRL_TIMER_GET_TIME_PARAMS
control 0x20800406 NV2080_CTRL_CMD_TIMER_GET_GPU_CPU_TIME_CORRELATION_INFO size=264 caps=compute,utility # NV2080_CTRL_TIMER_GET_GPU_CPU_TIME_CORRELATION_INFO_PARAMS
control 0x20800802 NV2080_CTRL_CMD_BIOS_GET_INFO size=16 caps=compute,utility # NV2080_CTRL_BIOS_GET_INFO_PARAMS
	buffer biosInfoList at=8 size=8 count=256 link=0
control 0x20800808 NV2080_CTRL_CMD_BIOS_GET_SKU_INFO size=32 caps=utility # NV2080_CTRL_BIOS_GET_SKU_INFO_PARAMS
control 0x20800810 NV2080_CTRL_CMD_BIOS_GET_INFO_V2 size=124 caps=compute,utility # NV2080_CTRL_BIOS_GET_INFO_V2_PARAMS
control 0x2080110b NV2080_CTRL_CMD_FIFO_DISABLE_CHANNELS size=536 caps=compute # NV2080_CTRL_FIFO_DISABLE_CHANNELS_PARAMS
	client hClientList[] at=24 size=4 count=64 stride=4 link=4
	null pRunlistPreemptEvent at=16 size=8
control 0x20801201 NV2080_CTRL_CMD_GR_GET_INFO size=32 caps=compute,utility # NV2080_CTRL_GR_GET_INFO_PARAMS
	buffer grInfoList at=8 size=8 count=256 link=0
control 0x20801210 NV2080_CTRL_CMD_GR_SET_CTXSW_PREEMPTION_MODE size=32 caps=compute # NV2080_CTRL_GR_SET_CTXSW_PREEMPTION_MODE_PARAMS
	object hChannel at=4 size=4
control 0x20801218 NV2080_CTRL_CMD_GR_GET_CTX_BUFFER_SIZE size=16 caps=compute # NV2080_CTRL_GR_GET_CTX_BUFFER_SIZE_PARAMS
	object hChannel at=0 size=4
control 0x2080121b NV2080_CTRL_CMD_GR_GET_GLOBAL_SM_ORDER size=6168 caps=compute,utility # NV2080_CTRL_GR_GET_GLOBAL_SM_ORDER_PARAMS
control 0x20801227 NV2080_CTRL_CMD_GR_GET_CAPS_V2 size=48 caps=compute,utility # NV2080_CTRL_GR_GET_CAPS_V2_PARAMS
control 0x20801228 NV2080_CTRL_CMD_GR_GET_INFO_V2 size=448 caps=compute,utility # NV2080_CTRL_GR_GET_INFO_V2_PARAMS
control 0x2080122a NV2080_CTRL_CMD_GR_GET_GPC_MASK size=24 caps=compute,utility # NV2080_CTRL_GR_GET_GPC_MASK_PARAMS
control 0x2080122b NV2080_CTRL_CMD_GR_GET_TPC_MASK size=24 caps=compute,utility # NV2080_CTRL_GR_GET_TPC_MASK_PARAMS
control 0x20801230 NV2080_CTRL_CMD_GR_GET_SM_ISSUE_RATE_MODIFIER size=32 caps=compute,utility # NV2080_CTRL_GR_GET_SM_ISSUE_RATE_MODIFIER_PARAMS
control 0x20801301 NV2080_CTRL_CMD_FB_GET_INFO size=16 caps=compute,utility handler=memory_info # NV2080_CTRL_FB_GET_INFO_PARAMS
	buffer fbInfoList at=8 size=8 count=256 link=0 role=data
	value fbInfoListSize at=0 size=4 role=length
control 0x20801303 NV2080_CTRL_CMD_FB_GET_INFO_V2 size=436 caps=compute,utility handler=memory_info # NV2080_CTRL_FB_GET_INFO_V2_PARAMS
	value fbInfoList[] at=4 size=432 role=data
	value fbInfoListSize at=0 size=4 role=length
control 0x20801322 NV2080_CTRL_CMD_FB_GET_OFFLINED_PAGES size=2056 caps=utility # NV2080_CTRL_FB_GET_OFFLINED_PAGES_PARAMS
	scrub offlined[].pageAddressWithEccOn at=0 size=8 count=64 stride=32
	scrub offlined[].pageAddressWithEccOff at=8 size=8 count=64 stride=32
	scrub offlined[].rbcAddress at=16 size=4 count=64 stride=32
control 0x20801344 NV2080_CTRL_CMD_FB_GET_REMAPPED_ROWS size=6152 caps=utility # NV2080_CTRL_FB_GET_REMAPPED_ROWS_PARAMS
	scrub entries[].remapRegVal at=8 size=4 count=512 stride=12
control 0x20801347 NV2080_CTRL_CMD_FB_GET_ROW_REMAPPER_HISTOGRAM size=20 caps=utility # NV2080_CTRL_FB_GET_ROW_REMAPPER_HISTOGRAM_PARAMS
control 0x20801701 NV2080_CTRL_CMD_MC_GET_ARCH_INFO size=16 caps=compute,utility # NV2080_CTRL_MC_GET_ARCH_INFO_PARAMS
control 0x20801702 NV2080_CTRL_CMD_MC_SERVICE_INTERRUPTS size=4 caps=compute # NV2080_CTRL_MC_SERVICE_INTERRUPTS_PARAMS
control 0x20801801 NV2080_CTRL_CMD_BUS_GET_PCI_INFO size=16 caps=compute,utility # NV2080_CTRL_BUS_GET_PCI_INFO_PARAMS
control 0x20801802 NV2080_CTRL_CMD_BUS_GET_INFO size=16 caps=compute,utility # NV2080_CTRL_BUS_GET_INFO_PARAMS
	buffer busInfoList at=8 size=8 count=256 link=0
control 0x20801803 NV2080_CTRL_CMD_BUS_GET_PCI_BAR_INFO size=200 caps=compute,utility # NV2080_CTRL_BUS_GET_PCI_BAR_INFO_PARAMS
	scrub pciBarInfo[].barOffset at=24 size=8 count=8 stride=24
control 0x20801813 NV2080_CTRL_CMD_BUS_GET_PEX_COUNTERS size=76 caps=utility # NV2080_CTRL_BUS_GET_PEX_COUNTERS_PARAMS
control 0x20801819 NV2080_CTRL_CMD_BUS_GET_PEX_UTIL_COUNTERS size=32 caps=utility # NV2080_CTRL_BUS_GET_PEX_UTIL_COUNTERS_PARAMS
control 0x20801823 NV2080_CTRL_CMD_BUS_GET_INFO_V2 size=420 caps=compute,utility # NV2080_CTRL_BUS_GET_INFO_V2_PARAMS
control 0x20801829 NV2080_CTRL_CMD_BUS_GET_PCIE_REQ_ATOMICS_CAPS size=4 caps=compute,utility # NV2080_CTRL_CMD_BUS_GET_PCIE_REQ_ATOMICS_CAPS_PARAMS
control 0x2080182a NV2080_CTRL_CMD_BUS_GET_PCIE_SUPPORTED_GPU_ATOMICS size=104 caps=compute,utility # NV2080_CTRL_CMD_BUS_GET_PCIE_SUPPORTED_GPU_ATOMICS_PARAMS
control 0x2080182b NV2080_CTRL_CMD_BUS_GET_C2C_INFO size=28 caps=compute,utility # NV2080_CTRL_CMD_BUS_GET_C2C_INFO_PARAMS
control 0x2080200a NV2080_CTRL_CMD_PERF_BOOST size=8 caps=compute # NV2080_CTRL_PERF_BOOST_PARAMS
	clamp duration at=4 size=4 min=0 max=3600
control 0x20802096 NV2080_CTRL_CMD_PERF_GET_GPUMON_PERFMON_UTIL_SAMPLES_V2 size=34000 caps=utility # NV2080_CTRL_PERF_GET_GPUMON_PERFMON_UTIL_SAMPLES_V2_PARAMS
	scrub samples[].fb.procId at=32 size=4 count=72 stride=472
	scrub samples[].gr.procId at=148 size=4 count=72 stride=472
	scrub samples[].nvenc.procId at=264 size=4 count=72 stride=472
	scrub samples[].nvdec.procId at=380 size=4 count=72 stride=472
	scrub samples[].fb.subProcessID at=36 size=4 count=72 stride=472
	scrub samples[].gr.subProcessID at=152 size=4 count=72 stride=472
	scrub samples[].nvenc.subProcessID at=268 size=4 count=72 stride=472
	scrub samples[].nvdec.subProcessID at=384 size=4 count=72 stride=472
	scrub samples[].fb.subProcessName[] at=40 size=100 count=72 stride=472
	scrub samples[].gr.subProcessName[] at=156 size=100 count=72 stride=472
	scrub samples[].nvenc.subProcessName[] at=272 size=100 count=72 stride=472
	scrub samples[].nvdec.subProcessName[] at=388 size=100 count=72 stride=472
control 0x20802209 NV2080_CTRL_CMD_RC_GET_WATCHDOG_INFO size=4 caps=compute,utility # NV2080_CTRL_RC_GET_WATCHDOG_INFO_PARAMS
control 0x2080220c NV2080_CTRL_CMD_RC_RELEASE_WATCHDOG_REQUESTS size=0 caps=compute handler=ignore
control 0x20802210 NV2080_CTRL_CMD_RC_SOFT_DISABLE_WATCHDOG size=0 caps=compute handler=ignore
control 0x20802609 NV2080_CTRL_CMD_PMGR_GET_MODULE_INFO size=8 caps=utility # NV2080_CTRL_PMGR_MODULE_INFO_PARAMS
control 0x20802a02 NV2080_CTRL_CMD_CE_GET_CE_PCE_MASK size=8 caps=compute,utility # NV2080_CTRL_CE_GET_CE_PCE_MASK_PARAMS
control 0x20802a03 NV2080_CTRL_CMD_CE_GET_CAPS_V2 size=8 caps=compute,utility # NV2080_CTRL_CE_GET_CAPS_V2_PARAMS
control 0x20802a0a NV2080_CTRL_CMD_CE_GET_ALL_CAPS size=68 caps=compute,utility # NV2080_CTRL_CE_GET_ALL_CAPS_PARAMS
control 0x20803001 NV2080_CTRL_CMD_NVLINK_GET_NVLINK_CAPS size=16 caps=compute,utility # NV2080_CTRL_CMD_NVLINK_GET_NVLINK_CAPS_PARAMS
control 0x20803002 NV2080_CTRL_CMD_NVLINK_GET_NVLINK_STATUS size=5896 caps=compute,utility # NV2080_CTRL_CMD_NVLINK_GET_NVLINK_STATUS_PARAMS
	gpu linkInfo[].remoteDeviceInfo at=96 size=48 count=32 stride=184 as=peer flags=out
	scrub linkInfo[].remoteLinkSid at=72 size=8 count=32 stride=184
control 0x20803004 NV2080_CTRL_CMD_NVLINK_GET_COUNTERS size=8464 caps=utility # NV2080_CTRL_NVLINK_GET_COUNTERS_PARAMS
control 0x20803015 NV2080_CTRL_CMD_NVLINK_READ_TP_COUNTERS size=1040 caps=utility # NV2080_CTRL_NVLINK_READ_TP_COUNTERS_PARAMS
control 0x20803125 NV2080_CTRL_CMD_FLCN_GET_CTX_BUFFER_SIZE size=16 caps=compute # NV2080_CTRL_FLCN_GET_CTX_BUFFER_SIZE_PARAMS
	object hChannel at=0 size=4
control 0x20803400 NV2080_CTRL_CMD_ECC_GET_CLIENT_EXPOSED_COUNTERS size=96 caps=utility # NV2080_CTRL_ECC_GET_CLIENT_EXPOSED_COUNTERS_PARAMS
control 0x20803401 NV2080_CTRL_CMD_ECC_GET_VOLATILE_COUNTS size=40 caps=utility # NV2080_CTRL_ECC_GET_VOLATILE_COUNTS_PARAMS
control 0x20803601 NV2080_CTRL_CMD_GSP_GET_FEATURES size=72 caps=compute,utility # NV2080_CTRL_GSP_GET_FEATURES_PARAMS
control 0x20803801 NV2080_CTRL_CMD_GRMGR_GET_GR_FS_INFO size=1928 caps=compute,utility # NV2080_CTRL_GRMGR_GET_GR_FS_INFO_PARAMS
control 0x20808159 FIRMWARE_CUDA_INIT size=332 caps=compute,utility flags=opaque
control 0x20808161 FIRMWARE_DEVICE_QUERY size=952 caps=compute,utility flags=opaque
control 0x20808513 FIRMWARE_TEMPERATURE size=1432 caps=utility flags=opaque
control 0x2080852a FIRMWARE_QUERY_852A size=1496 caps=utility flags=opaque
control 0x2080852c FIRMWARE_QUERY_852C size=1356 caps=utility flags=opaque
control 0x2080852e FIRMWARE_FAN_INFO size=528 caps=utility flags=opaque
control 0x2080852f FIRMWARE_FAN_SPEED size=776 caps=utility flags=opaque
control 0x20808536 FIRMWARE_QUERY_8536 size=104 caps=utility flags=opaque
control 0x20808545 FIRMWARE_QUERY_8545 size=12 caps=utility flags=opaque
control 0x20808546 FIRMWARE_QUERY_8546 size=24 caps=utility flags=opaque
control 0x20809004 FIRMWARE_QUERY_9004 size=1544 caps=utility flags=opaque
control 0x20809009 FIRMWARE_UTILISATION_SUPPORT size=8 caps=utility flags=opaque
control 0x20809038 FIRMWARE_QUERY_9038 size=4 caps=utility flags=opaque
control 0x20809064 FIRMWARE_UTILISATION_INFO size=520 caps=utility flags=opaque
control 0x2080a068 FIRMWARE_PSTATE size=4 caps=utility flags=opaque
control 0x2080a080 FIRMWARE_QUERY_A080 size=52 caps=utility flags=opaque
control 0x2080a084 FIRMWARE_QUERY_A084 size=4 caps=utility flags=opaque
control 0x2080a087 FIRMWARE_QUERY_A087 size=12 caps=utility flags=opaque
control 0x2080a097 FIRMWARE_UTILISATION size=1168 caps=utility flags=opaque
control 0x2080a0a7 FIRMWARE_QUERY_A0A7 size=14988 caps=utility flags=opaque
control 0x2080a612 FIRMWARE_POWER_SUPPORT size=3608 caps=utility flags=opaque
control 0x2080a613 FIRMWARE_POWER_DRAW size=3092 caps=utility flags=opaque
control 0x2080a618 FIRMWARE_POWER_CAP_INFO size=6944 caps=utility flags=opaque
control 0x2080a61a FIRMWARE_QUERY_A61A size=2380 caps=utility flags=opaque
control 0x2080a61d FIRMWARE_POWER_LIMIT size=12 caps=utility flags=opaque
control 0x2080a61f FIRMWARE_POWER_CAP size=8 caps=utility flags=opaque
control 0x2080a637 FIRMWARE_POWER_AVERAGE size=88024 caps=utility flags=opaque
control 0x2080b201 FIRMWARE_QUERY_B201 size=1676 caps=utility flags=opaque
control 0x2080b202 FIRMWARE_QUERY_B202 size=2208 caps=utility flags=opaque
control 0x208f1105 NV208F_CTRL_CMD_GPU_VERIFY_INFOROM size=8 caps=utility # NV208F_CTRL_GPU_VERIFY_INFOROM_PARAMS
control 0x503c0102 NV503C_CTRL_CMD_REGISTER_VA_SPACE size=16 caps=compute # NV503C_CTRL_REGISTER_VA_SPACE_PARAMS
	object hVASpace at=0 size=4
control 0x503c0103 NV503C_CTRL_CMD_UNREGISTER_VA_SPACE size=4 caps=compute # NV503C_CTRL_UNREGISTER_VA_SPACE_PARAMS
	object hVASpace at=0 size=4
control 0x503c0104 NV503C_CTRL_CMD_REGISTER_VIDMEM size=32 caps=compute # NV503C_CTRL_REGISTER_VIDMEM_PARAMS
	object hMemory at=0 size=4
control 0x503c0105 NV503C_CTRL_CMD_UNREGISTER_VIDMEM size=4 caps=compute # NV503C_CTRL_UNREGISTER_VIDMEM_PARAMS
	object hMemory at=0 size=4
control 0x83de0307 NV83DE_CTRL_CMD_DEBUG_SET_MODE_MMU_DEBUG size=4 caps=compute # NV83DE_CTRL_DEBUG_SET_MODE_MMU_DEBUG_PARAMS
control 0x83de0309 NV83DE_CTRL_CMD_DEBUG_SET_EXCEPTION_MASK size=4 caps=compute # NV83DE_CTRL_DEBUG_SET_EXCEPTION_MASK_PARAMS
control 0x83de030c NV83DE_CTRL_CMD_DEBUG_READ_ALL_SM_ERROR_STATES size=4824 caps=compute # NV83DE_CTRL_DEBUG_READ_ALL_SM_ERROR_STATES_PARAMS
	object hTargetChannel at=0 size=4
control 0x83de0310 NV83DE_CTRL_CMD_DEBUG_CLEAR_ALL_SM_ERROR_STATES size=8 caps=compute # NV83DE_CTRL_DEBUG_CLEAR_ALL_SM_ERROR_STATES_PARAMS
	object hTargetChannel at=0 size=4
control 0x83de0315 NV83DE_CTRL_CMD_DEBUG_READ_MEMORY size=24 caps=compute # NV83DE_CTRL_DEBUG_READ_MEMORY_PARAMS
	object hMemory at=0 size=4
	buffer buffer at=16 size=1 count=1048576 link=4
control 0x83de0317 NV83DE_CTRL_CMD_DEBUG_SUSPEND_CONTEXT size=8 caps=compute # NV83DE_CTRL_CMD_DEBUG_SUSPEND_CONTEXT_PARAMS
	object hResidentChannel at=4 size=4
control 0x83de0318 NV83DE_CTRL_CMD_DEBUG_RESUME_CONTEXT size=0 caps=compute
control 0x83de031f NV83DE_CTRL_CMD_DEBUG_SET_MODE_ERRBAR_DEBUG size=4 caps=compute # NV83DE_CTRL_DEBUG_SET_MODE_ERRBAR_DEBUG_PARAMS
control 0x906f0101 NV906F_CTRL_GET_CLASS_ENGINEID size=16 caps=compute # NV906F_CTRL_GET_CLASS_ENGINEID_PARAMS
	object hObject at=0 size=4
control 0x906f0102 NV906F_CTRL_CMD_RESET_CHANNEL size=12 caps=compute # NV906F_CTRL_CMD_RESET_CHANNEL_PARAMS
control 0x90e60101 NV90E6_CTRL_CMD_MASTER_GET_ERROR_INTR_OFFSET_MASK size=16 caps=compute,utility # NV90E6_CTRL_MASTER_GET_ERROR_INTR_OFFSET_MASK_PARAMS
control 0x90e60102 NV90E6_CTRL_CMD_MASTER_GET_VIRTUAL_FUNCTION_ERROR_CONT_INTR_MASK size=8 caps=compute,utility # NV90E6_CTRL_MASTER_GET_VIRTUAL_FUNCTION_ERROR_CONT_INTR_MASK_PARAMS
control 0x90e70113 NV90E7_CTRL_CMD_BBX_GET_LAST_FLUSH_TIME size=16 caps=utility # NV90E7_CTRL_BBX_GET_LAST_FLUSH_TIME_PARAMS
control 0xa06c0101 NVA06C_CTRL_CMD_GPFIFO_SCHEDULE size=2 caps=compute # NVA06C_CTRL_GPFIFO_SCHEDULE_PARAMS
control 0xa06c0102 NVA06C_CTRL_CMD_BIND size=4 caps=compute # NVA06C_CTRL_BIND_PARAMS
control 0xa06c0103 NVA06C_CTRL_CMD_SET_TIMESLICE size=8 caps=compute # NVA06C_CTRL_TIMESLICE_PARAMS
	clamp timesliceUs at=0 size=8 min=1024 max=2048
control 0xa06c0104 NVA06C_CTRL_CMD_GET_TIMESLICE size=8 caps=compute # NVA06C_CTRL_TIMESLICE_PARAMS
control 0xa06c0105 NVA06C_CTRL_CMD_PREEMPT size=8 caps=compute # NVA06C_CTRL_PREEMPT_PARAMS
control 0xa06c0106 NVA06C_CTRL_CMD_GET_INFO size=4 caps=compute # NVA06C_CTRL_GET_INFO_PARAMS
control 0xa06f0103 NVA06F_CTRL_CMD_GPFIFO_SCHEDULE size=2 caps=compute # NVA06F_CTRL_GPFIFO_SCHEDULE_PARAMS
control 0xa06f0104 NVA06F_CTRL_CMD_BIND size=4 caps=compute # NVA06F_CTRL_BIND_PARAMS
control 0xc36f0101 NVC36F_CTRL_GET_CLASS_ENGINEID size=16 caps=compute # NVC36F_CTRL_GET_CLASS_ENGINEID_PARAMS
	object hObject at=0 size=4
control 0xc36f0108 NVC36F_CTRL_CMD_GPFIFO_GET_WORK_SUBMIT_TOKEN size=4 caps=compute # NVC36F_CTRL_CMD_GPFIFO_GET_WORK_SUBMIT_TOKEN_PARAMS
control 0xc36f010a NVC36F_CTRL_CMD_GPFIFO_SET_WORK_SUBMIT_TOKEN_NOTIF_INDEX size=4 caps=compute # NVC36F_CTRL_GPFIFO_SET_WORK_SUBMIT_TOKEN_NOTIF_INDEX_PARAMS
control 0xcb330101 NV_CONF_COMPUTE_CTRL_CMD_SYSTEM_GET_CAPABILITIES size=5 caps=compute,utility # NV_CONF_COMPUTE_CTRL_CMD_SYSTEM_GET_CAPABILITIES_PARAMS
control 0xcb330104 NV_CONF_COMPUTE_CTRL_CMD_SYSTEM_GET_GPUS_STATE size=1 caps=compute,utility # NV_CONF_COMPUTE_CTRL_CMD_SYSTEM_GET_GPUS_STATE_PARAMS
control 0xcb33010b NV_CONF_COMPUTE_CTRL_CMD_GPU_GET_NUM_SECURE_CHANNELS size=12 caps=compute,utility # NV_CONF_COMPUTE_CTRL_CMD_GPU_GET_NUM_SECURE_CHANNELS_PARAMS
	object hSubDevice at=0 size=4
class 0x0 NV01_ROOT size=4 nodes=ctl caps=compute,utility # NvHandle
	value value at=0 size=4 role=result
class 0x1 NV01_ROOT_NON_PRIV size=4 nodes=ctl caps=compute,utility # NvHandle
	value value at=0 size=4 role=result
class 0x5 NV01_EVENT size=24 nodes=ctl,gpu caps=compute,utility when=8&0xffffffff==0x79 # NV0005_ALLOC_PARAMETERS
	client hParentClient at=0 size=4 flags=optional
	restore hSrcResource at=4 size=4
	restore data at=16 size=8
class 0x3e NV01_MEMORY_SYSTEM size=120 nodes=ctl caps=compute flags=mappable # NV_MEMORY_ALLOCATION_PARAMS
	charge size at=64 size=8 granule=536870912 memory=system when=28&0x300000==0x200000
	charge size at=64 size=8 granule=4194304 memory=system
	force attr at=24 size=4 mask=0xe0000000 value=0xa0000000
	hide address at=96 size=8
	scrub offset at=80 size=8
	object hVASpace at=108 size=4
class 0x40 NV01_MEMORY_LOCAL_USER size=120 nodes=ctl caps=compute flags=mappable # NV_MEMORY_ALLOCATION_PARAMS
	charge size at=64 size=8 granule=536870912 memory=video when=28&0x300000==0x200000
	charge size at=64 size=8 granule=2097152 memory=video
	force flags at=8 size=4 mask=0x20010 value=0x0
	hide address at=96 size=8
	scrub offset at=80 size=8
	object hVASpace at=108 size=4
class 0x41 NV01_ROOT_CLIENT size=4 nodes=ctl caps=compute,utility # NvHandle
	value value at=0 size=4 role=result
class 0x73 NV04_DISPLAY_COMMON size=0 nodes=ctl caps=utility
class 0x79 NV01_EVENT_OS_EVENT size=24 nodes=ctl,gpu caps=compute,utility # NV0005_ALLOC_PARAMETERS
	client hParentClient at=0 size=4 flags=optional
	restore hSrcResource at=4 size=4
	restore data at=16 size=8
class 0x80 NV01_DEVICE_0 size=56 nodes=ctl caps=compute,utility when=48&0x80000000==0x0 # NV0080_ALLOC_PARAMETERS
	gpu deviceId at=0 size=4 as=instance
	force flags at=16 size=4 mask=0x4 value=0x0
	client hClientShare at=4 size=4 flags=optional,self
	force vaMode at=48 size=4 mask=0xffffffff value=0x2 when=4&0xffffffff==0x0
	client hTargetClient at=8 size=4 flags=optional
	object hTargetDevice at=12 size=4 link=8
class 0xde RM_USER_SHARED_DATA size=4 nodes=ctl caps=compute,utility flags=mappable # NV00DE_ALLOC_PARAMETERS
class 0xf8 NV_MEMORY_FABRIC size=48 nodes=ctl caps=compute # NV00F8_ALLOCATION_PARAMETERS
	object map.hVidMem at=40 size=4
class 0xfd NV_MEMORY_MULTICAST_FABRIC size=40 nodes=ctl caps=compute # NV00FD_ALLOCATION_PARAMETERS
	restore pOsEvent at=32 size=8
class 0x2080 NV20_SUBDEVICE_0 size=4 nodes=ctl caps=compute,utility # NV2080_ALLOC_PARAMETERS
class 0x2081 NV2081_BINAPI size=4 nodes=ctl caps=compute,utility flags=opaque # NV2081_ALLOC_PARAMETERS
class 0x208f NV20_SUBDEVICE_DIAG size=0 nodes=ctl caps=utility
class 0x503b NV50_P2P size=72 nodes=ctl caps=compute # NV503B_ALLOC_PARAMETERS
	hide mailboxBar1Addr at=16 size=8
	hide mailboxTotalSize at=24 size=4
	scrub l2pBar1P2PDmaInfo.dma_address at=40 size=8
	scrub p2lBar1P2PDmaInfo.dma_address at=56 size=8
	object hSubDevice at=0 size=4
	object hPeerSubDevice at=4 size=4
class 0x503c NV50_THIRD_PARTY_P2P size=4 nodes=ctl caps=compute # NV503C_ALLOC_PARAMETERS
class 0x50a0 NV50_MEMORY_VIRTUAL size=120 nodes=ctl caps=compute # NV_MEMORY_ALLOCATION_PARAMS
	force flags at=8 size=4 mask=0x400 value=0x400
	force flags at=8 size=4 mask=0x24000000 value=0x0
	hide address at=96 size=8
	object hVASpace at=108 size=4
class 0x83de GT200_DEBUGGER size=12 nodes=ctl caps=compute # NV83DE_ALLOC_PARAMETERS
	null hDebuggerClient_Obsolete at=0 size=4
	client hAppClient at=4 size=4 flags=optional
	object hClass3dObject at=8 size=4 link=4
class 0x900e MPS_COMPUTE size=0 nodes=ctl caps=compute
class 0x9067 FERMI_CONTEXT_SHARE_A size=12 nodes=ctl caps=compute # NV_CTXSHARE_ALLOCATION_PARAMETERS
	object hVASpace at=0 size=4
class 0x90ce NV01_MEMORY_DEVICELESS size=120 nodes=ctl caps=compute flags=mappable # NV_MEMORY_ALLOCATION_PARAMS
	charge size at=64 size=8 granule=536870912 memory=system when=28&0x300000==0x200000
	charge size at=64 size=8 granule=4194304 memory=system
	force attr at=24 size=4 mask=0xe0000000 value=0xa0000000
	hide address at=96 size=8
	scrub offset at=80 size=8
	object hVASpace at=108 size=4
class 0x90e6 GF100_SUBDEVICE_MASTER size=0 nodes=ctl caps=compute,utility flags=mappable
class 0x90e7 GF100_SUBDEVICE_INFOROM size=0 nodes=ctl caps=utility
class 0x90f1 FERMI_VASPACE_A size=48 nodes=ctl caps=compute flags=tables when=0&0xffffffff==0x0 # NV_VASPACE_ALLOCATION_PARAMETERS
	force flags at=4 size=4 mask=0x400 value=0x0
	force flags at=4 size=4 mask=0x2 value=0x0
class 0x90f1 FERMI_VASPACE_A size=48 nodes=ctl caps=compute flags=tables when=0&0xffffffff==0x3 # NV_VASPACE_ALLOCATION_PARAMETERS
	force flags at=4 size=4 mask=0x400 value=0x0
	force flags at=4 size=4 mask=0x2 value=0x0
class 0xa06c KEPLER_CHANNEL_GROUP_A size=20 nodes=ctl caps=compute flags=group # NV_CHANNEL_GROUP_ALLOCATION_PARAMETERS
	hide bIsCallingContextVgpuPlugin at=16 size=1
	object hObjectError at=0 size=4
	object hObjectEccError at=4 size=4
	object hVASpace at=8 size=4
class 0xc361 VOLTA_USERMODE_A size=0 nodes=ctl caps=compute flags=mappable
class 0xc461 TURING_USERMODE_A size=0 nodes=ctl caps=compute flags=mappable
class 0xc46f TURING_CHANNEL_GPFIFO_A size=360 nodes=ctl caps=compute flags=channel # NV_CHANNEL_ALLOC_PARAMS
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
	object hObjectError at=0 size=4
	object hObjectBuffer at=4 size=4
	object hContextShare at=24 size=4
	object hVASpace at=28 size=4
	object hUserdMemory[] at=32 size=4 count=8 stride=4
	object hObjectEccError at=140 size=4
class 0xc561 AMPERE_USERMODE_A size=0 nodes=ctl caps=compute flags=mappable
class 0xc56f AMPERE_CHANNEL_GPFIFO_A size=360 nodes=ctl caps=compute flags=channel # NV_CHANNEL_ALLOC_PARAMS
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
	object hObjectError at=0 size=4
	object hObjectBuffer at=4 size=4
	object hContextShare at=24 size=4
	object hVASpace at=28 size=4
	object hUserdMemory[] at=32 size=4 count=8 stride=4
	object hObjectEccError at=140 size=4
class 0xc5b5 TURING_DMA_COPY_A size=8 nodes=ctl caps=compute # NVB0B5_ALLOCATION_PARAMETERS
class 0xc5c0 TURING_COMPUTE_A size=16 nodes=ctl caps=compute # NV_GR_ALLOCATION_PARAMETERS
class 0xc661 HOPPER_USERMODE_A size=2 nodes=ctl caps=compute flags=mappable # NV_HOPPER_USERMODE_A_PARAMS
class 0xc6b5 AMPERE_DMA_COPY_A size=8 nodes=ctl caps=compute # NVB0B5_ALLOCATION_PARAMETERS
class 0xc6c0 AMPERE_COMPUTE_A size=16 nodes=ctl caps=compute # NV_GR_ALLOCATION_PARAMETERS
class 0xc7b5 AMPERE_DMA_COPY_B size=8 nodes=ctl caps=compute # NVB0B5_ALLOCATION_PARAMETERS
class 0xc7c0 AMPERE_COMPUTE_B size=16 nodes=ctl caps=compute # NV_GR_ALLOCATION_PARAMETERS
class 0xc86f HOPPER_CHANNEL_GPFIFO_A size=360 nodes=ctl caps=compute flags=channel # NV_CHANNEL_ALLOC_PARAMS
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
	object hObjectError at=0 size=4
	object hObjectBuffer at=4 size=4
	object hContextShare at=24 size=4
	object hVASpace at=28 size=4
	object hUserdMemory[] at=32 size=4 count=8 stride=4
	object hObjectEccError at=140 size=4
class 0xc8b5 HOPPER_DMA_COPY_A size=8 nodes=ctl caps=compute # NVB0B5_ALLOCATION_PARAMETERS
class 0xc9c0 ADA_COMPUTE_A size=16 nodes=ctl caps=compute # NV_GR_ALLOCATION_PARAMETERS
class 0xcb33 NV_CONFIDENTIAL_COMPUTE size=4 nodes=ctl caps=compute,utility # NV_CONFIDENTIAL_COMPUTE_ALLOC_PARAMS
	hide hClient at=0 size=4
class 0xcbc0 HOPPER_COMPUTE_A size=16 nodes=ctl caps=compute # NV_GR_ALLOCATION_PARAMETERS
opaque 0x8000 FIRMWARE_LEGACY size=0 caps=compute,utility flags=opaque when=0&0xc000==0x8000
opaque 0x20810000 FIRMWARE_BINARY_API size=0 caps=compute,utility flags=opaque when=0&0xffff0000==0x20810000

deny escape 0x28 NV_ESC_RM_ALLOC_OBJECT size=20 status=16
deny escape 0x32 NV_ESC_RM_CONFIG_GET
deny escape 0x33 NV_ESC_RM_CONFIG_SET
deny escape 0x37 NV_ESC_RM_CONFIG_GET_EX
deny escape 0x38 NV_ESC_RM_CONFIG_SET_EX
deny escape 0x39 NV_ESC_RM_I2C_ACCESS size=32 status=24
deny escape 0x41 NV_ESC_RM_IDLE_CHANNELS size=56 status=48
deny escape 0x4d NV_ESC_RM_ACCESS_REGISTRY size=72 status=64
deny escape 0x54 NV_ESC_RM_ALLOC_CONTEXT_DMA2 size=56 status=48
deny escape 0x56 NV_ESC_RM_ADD_VBLANK_CALLBACK
deny escape 0x57 NV_ESC_RM_MAP_MEMORY_DMA size=56 status=48
deny escape 0x58 NV_ESC_RM_UNMAP_MEMORY_DMA size=40 status=32
deny escape 0x59 NV_ESC_RM_BIND_CONTEXT_DMA size=16 status=12
deny escape 0x5c NV_ESC_RM_EXPORT_OBJECT_TO_FD
deny escape 0x5d NV_ESC_RM_IMPORT_OBJECT_FROM_FD
deny escape 0x5f NV_ESC_RM_NVLOG_CTRL
deny escape 0xd1 NV_ESC_STATUS_CODE
deny escape 0xd3 NV_ESC_IOCTL_XFER_CMD
deny escape 0xd5 NV_ESC_QUERY_DEVICE_INTR
deny escape 0xd8 NV_ESC_SET_NUMA_STATUS
deny escape 0xd9 NV_ESC_EXPORT_TO_DMABUF_FD
deny uvm 0x1 UVM_RESERVE_VA
deny uvm 0x2 UVM_RELEASE_VA
deny uvm 0x3 UVM_REGION_COMMIT
deny uvm 0x4 UVM_REGION_DECOMMIT
deny uvm 0x5 UVM_REGION_SET_STREAM
deny uvm 0x6 UVM_SET_STREAM_RUNNING
deny uvm 0x7 UVM_SET_STREAM_STOPPED
deny uvm 0x9 UVM_RUN_TEST
deny uvm 0xa UVM_ADD_SESSION
deny uvm 0xb UVM_REMOVE_SESSION
deny uvm 0xc UVM_ENABLE_COUNTERS
deny uvm 0xd UVM_MAP_COUNTER
deny uvm 0xe UVM_CREATE_EVENT_QUEUE
deny uvm 0xf UVM_REMOVE_EVENT_QUEUE
deny uvm 0x10 UVM_MAP_EVENT_QUEUE
deny uvm 0x11 UVM_EVENT_CTRL
deny uvm 0x12 UVM_REGISTER_MPS_SERVER
deny uvm 0x13 UVM_REGISTER_MPS_CLIENT
deny uvm 0x14 UVM_GET_GPU_UUID_TABLE
deny uvm 0x23 UVM_MEM_MAP
deny uvm 0x24 UVM_DEBUG_ACCESS_MEMORY
deny uvm 0x38 UVM_TOOLS_INIT_EVENT_TRACKER
deny uvm 0x39 UVM_TOOLS_SET_NOTIFICATION_THRESHOLD
deny uvm 0x3a UVM_TOOLS_EVENT_QUEUE_ENABLE_EVENTS
deny uvm 0x3b UVM_TOOLS_EVENT_QUEUE_DISABLE_EVENTS
deny uvm 0x3c UVM_TOOLS_ENABLE_COUNTERS
deny uvm 0x3d UVM_TOOLS_DISABLE_COUNTERS
deny uvm 0x3e UVM_TOOLS_READ_PROCESS_MEMORY size=40 status=32
deny uvm 0x3f UVM_TOOLS_WRITE_PROCESS_MEMORY size=40 status=32
deny uvm 0x40 UVM_TOOLS_GET_PROCESSOR_UUID_TABLE size=16 status=12
deny uvm 0x43 UVM_TOOLS_FLUSH_EVENTS size=4 status=0
deny uvm 0x47 UVM_POPULATE_PAGEABLE size=24 status=20
deny uvm 0xc8 UVM_TEST_GET_GPU_REF_COUNT
deny uvm 0xc9 UVM_TEST_RNG_SANITY
deny uvm 0xca UVM_TEST_RANGE_TREE_DIRECTED
deny uvm 0xcb UVM_TEST_RANGE_TREE_RANDOM
deny uvm 0xcc UVM_TEST_VA_RANGE_INFO
deny uvm 0xcd UVM_TEST_RM_MEM_SANITY
deny uvm 0xce UVM_TEST_GPU_SEMAPHORE_SANITY
deny uvm 0xcf UVM_TEST_PEER_REF_COUNT
deny uvm 0xd0 UVM_TEST_VA_RANGE_SPLIT
deny uvm 0xd1 UVM_TEST_VA_RANGE_INJECT_SPLIT_ERROR
deny uvm 0xd2 UVM_TEST_PAGE_TREE
deny uvm 0xd3 UVM_TEST_CHANGE_PTE_MAPPING
deny uvm 0xd4 UVM_TEST_TRACKER_SANITY
deny uvm 0xd5 UVM_TEST_PUSH_SANITY
deny uvm 0xd6 UVM_TEST_CHANNEL_SANITY
deny uvm 0xd7 UVM_TEST_CHANNEL_STRESS
deny uvm 0xd8 UVM_TEST_CE_SANITY
deny uvm 0xd9 UVM_TEST_VA_BLOCK_INFO
deny uvm 0xda UVM_TEST_LOCK_SANITY
deny uvm 0xdb UVM_TEST_PERF_UTILS_SANITY
deny uvm 0xdc UVM_TEST_KVMALLOC
deny uvm 0xdd UVM_TEST_PMM_QUERY
deny uvm 0xde UVM_TEST_PMM_CHECK_LEAK
deny uvm 0xdf UVM_TEST_PERF_EVENTS_SANITY
deny uvm 0xe0 UVM_TEST_PERF_MODULE_SANITY
deny uvm 0xe1 UVM_TEST_RANGE_ALLOCATOR_SANITY
deny uvm 0xe2 UVM_TEST_GET_RM_PTES
deny uvm 0xe3 UVM_TEST_FAULT_BUFFER_FLUSH
deny uvm 0xe4 UVM_TEST_INJECT_TOOLS_EVENT
deny uvm 0xe5 UVM_TEST_INCREMENT_TOOLS_COUNTER
deny uvm 0xe6 UVM_TEST_MEM_SANITY
deny uvm 0xe8 UVM_TEST_MAKE_CHANNEL_STOPS_IMMEDIATE
deny uvm 0xe9 UVM_TEST_VA_BLOCK_INJECT_ERROR
deny uvm 0xea UVM_TEST_PEER_IDENTITY_MAPPINGS
deny uvm 0xeb UVM_TEST_VA_RESIDENCY_INFO
deny uvm 0xec UVM_TEST_PMM_ASYNC_ALLOC
deny uvm 0xed UVM_TEST_SET_PREFETCH_FILTERING
deny uvm 0xf0 UVM_TEST_PMM_SANITY
deny uvm 0xf1 UVM_TEST_INVALIDATE_TLB
deny uvm 0xf2 UVM_TEST_VA_BLOCK
deny uvm 0xf3 UVM_TEST_EVICT_CHUNK
deny uvm 0xf4 UVM_TEST_FLUSH_DEFERRED_WORK
deny uvm 0xf5 UVM_TEST_NV_KTHREAD_Q
deny uvm 0xf6 UVM_TEST_SET_PAGE_PREFETCH_POLICY
deny uvm 0xf7 UVM_TEST_RANGE_GROUP_TREE
deny uvm 0xf8 UVM_TEST_RANGE_GROUP_RANGE_INFO
deny uvm 0xf9 UVM_TEST_RANGE_GROUP_RANGE_COUNT
deny uvm 0xfa UVM_TEST_GET_PREFETCH_FAULTS_REENABLE_LAPSE
deny uvm 0xfb UVM_TEST_SET_PREFETCH_FAULTS_REENABLE_LAPSE
deny uvm 0xfc UVM_TEST_GET_KERNEL_VIRTUAL_ADDRESS
deny uvm 0xfd UVM_TEST_PMA_ALLOC_FREE
deny uvm 0xfe UVM_TEST_PMM_ALLOC_FREE_ROOT
deny uvm 0xff UVM_TEST_PMM_INJECT_PMA_EVICT_ERROR
deny uvm 0x100 UVM_TEST_RECONFIGURE_ACCESS_COUNTERS
deny uvm 0x101 UVM_TEST_RESET_ACCESS_COUNTERS
deny uvm 0x102 UVM_TEST_SET_IGNORE_ACCESS_COUNTERS
deny uvm 0x103 UVM_TEST_CHECK_CHANNEL_VA_SPACE
deny uvm 0x104 UVM_TEST_ENABLE_NVLINK_PEER_ACCESS
deny uvm 0x105 UVM_TEST_DISABLE_NVLINK_PEER_ACCESS
deny uvm 0x106 UVM_TEST_GET_PAGE_THRASHING_POLICY
deny uvm 0x107 UVM_TEST_SET_PAGE_THRASHING_POLICY
deny uvm 0x108 UVM_TEST_PMM_SYSMEM
deny uvm 0x109 UVM_TEST_PMM_REVERSE_MAP
deny uvm 0x10a UVM_TEST_PMM_INDIRECT_PEERS
deny uvm 0x10b UVM_TEST_VA_SPACE_MM_RETAIN
deny uvm 0x10d UVM_TEST_PMM_CHUNK_WITH_ELEVATED_PAGE
deny uvm 0x10e UVM_TEST_GET_GPU_TIME
deny uvm 0x10f UVM_TEST_ACCESS_COUNTERS_ENABLED_BY_DEFAULT
deny uvm 0x110 UVM_TEST_VA_SPACE_INJECT_ERROR
deny uvm 0x111 UVM_TEST_PMM_RELEASE_FREE_ROOT_CHUNKS
deny uvm 0x112 UVM_TEST_DRAIN_REPLAYABLE_FAULTS
deny uvm 0x113 UVM_TEST_PMA_GET_BATCH_SIZE
deny uvm 0x114 UVM_TEST_PMM_QUERY_PMA_STATS
deny uvm 0x115 UVM_TEST_NUMA_GET_CLOSEST_CPU_NODE_TO_GPU
deny uvm 0x116 UVM_TEST_NUMA_CHECK_AFFINITY
deny uvm 0x117 UVM_TEST_VA_SPACE_ADD_DUMMY_THREAD_CONTEXTS
deny uvm 0x118 UVM_TEST_VA_SPACE_REMOVE_DUMMY_THREAD_CONTEXTS
deny uvm 0x119 UVM_TEST_THREAD_CONTEXT_SANITY
deny uvm 0x11a UVM_TEST_THREAD_CONTEXT_PERF
deny uvm 0x11b UVM_TEST_GET_PAGEABLE_MEM_ACCESS_TYPE
deny uvm 0x11c UVM_TEST_TOOLS_FLUSH_REPLAY_EVENTS
deny uvm 0x11d UVM_TEST_REGISTER_UNLOAD_STATE_BUFFER
deny uvm 0x11e UVM_TEST_RB_TREE_DIRECTED
deny uvm 0x11f UVM_TEST_RB_TREE_RANDOM
deny uvm 0x120 UVM_TEST_HOST_SANITY
deny uvm 0x121 UVM_TEST_VA_SPACE_MM_OR_CURRENT_RETAIN
deny uvm 0x122 UVM_TEST_GET_USER_SPACE_END_ADDRESS
deny uvm 0x123 UVM_TEST_GET_CPU_CHUNK_ALLOC_SIZES
deny uvm 0x125 UVM_TEST_VA_RANGE_INJECT_ADD_GPU_VA_SPACE_ERROR
deny uvm 0x126 UVM_TEST_DESTROY_GPU_VA_SPACE_DELAY
deny uvm 0x127 UVM_TEST_SEC2_SANITY
deny uvm 0x128 UVM_TEST_CGROUP_ACCOUNTING_SUPPORTED
deny uvm 0x12a UVM_TEST_SPLIT_INVALIDATE_DELAY
deny uvm 0x12b UVM_TEST_SEC2_CPU_GPU_ROUNDTRIP
deny uvm 0x12c UVM_TEST_CPU_CHUNK_API
deny uvm 0x12f UVM_TEST_SKIP_MIGRATE_VMA
deny uvm 0x7ff UVM_IS_8_SUPPORTED
deny control 0x0 NV0000_CTRL_CMD_NULL
deny control 0x104 NV0000_CTRL_CMD_SYSTEM_GET_CHIPSET_INFO
deny control 0x107 NV0000_CTRL_CMD_SYSTEM_SET_MEMORY_SIZE
deny control 0x110 NV0000_CTRL_CMD_SYSTEM_NOTIFY_EVENT
deny control 0x111 NV0000_CTRL_CMD_SYSTEM_GET_PLATFORM_TYPE
deny control 0x121 NV0000_CTRL_CMD_SYSTEM_DEBUG_RMMSG_CTRL
deny control 0x122 NV0000_CTRL_CMD_SYSTEM_GPS_CONTROL
deny control 0x123 NV0000_CTRL_CMD_SYSTEM_GPS_BATCH_CONTROL
deny control 0x129 NV0000_CTRL_CMD_SYSTEM_SET_SECURITY_SETTINGS
deny control 0x12a NV0000_CTRL_CMD_SYSTEM_GPS_CTRL
deny control 0x12c NV0000_CTRL_CMD_SYSTEM_GPS_GET_PERF_SENSORS
deny control 0x12d NV0000_CTRL_CMD_SYSTEM_GPS_CALL_ACPI
deny control 0x12e NV0000_CTRL_CMD_SYSTEM_GPS_GET_EXTENDED_PERF_SENSORS
deny control 0x12f NV0000_CTRL_CMD_SYSTEM_GPS_GET_FRM_DATA
deny control 0x130 NV0000_CTRL_CMD_SYSTEM_EXECUTE_ACPI_METHOD
deny control 0x131 NV0000_CTRL_CMD_SYSTEM_ENABLE_ETW_EVENTS
deny control 0x132 NV0000_CTRL_CMD_SYSTEM_GPS_SET_FRM_DATA
deny control 0x133 NV0000_CTRL_CMD_SYSTEM_GET_VGX_SYSTEM_INFO
deny control 0x134 NV0000_CTRL_CMD_SYSTEM_GET_GPUS_POWER_STATUS
deny control 0x137 NV0000_CTRL_VGPU_GET_VGPU_VERSION
deny control 0x138 NV0000_CTRL_VGPU_SET_VGPU_VERSION
deny control 0x139 NV0000_CTRL_CMD_SYSTEM_GET_RM_INSTANCE_ID
deny control 0x13b NV0000_CTRL_CMD_SYSTEM_NVPCF_GET_POWER_MODE_INFO
deny control 0x13c NV0000_CTRL_CMD_SYSTEM_SYNC_EXTERNAL_FABRIC_MGMT
deny control 0x13d NV0000_CTRL_CMD_SYSTEM_GET_CLIENT_DATABASE_INFO
deny control 0x13f NV0000_CTRL_CMD_SYSTEM_RMCTRL_CACHE_MODE_CTRL
deny control 0x140 NV0000_CTRL_CMD_SYSTEM_PFM_REQ_HNDLR_CONTROL
deny control 0x141 NV0000_CTRL_CMD_SYSTEM_PFM_REQ_HNDLR_BATCH_CONTROL
deny control 0x142 NV0000_CTRL_CMD_SYSTEM_PFM_REQ_HNDLR_CTRL
deny control 0x143 NV0000_CTRL_CMD_SYSTEM_PFM_REQ_HNDLR_CALL_ACPI
deny control 0x144 NV0000_CTRL_CMD_SYSTEM_PFM_REQ_HNDLR_GET_FRM_DATA
deny control 0x145 NV0000_CTRL_CMD_SYSTEM_PFM_REQ_HNDLR_SET_FRM_DATA
deny control 0x146 NV0000_CTRL_CMD_SYSTEM_PFM_REQ_HNDLR_GET_PERF_SENSORS
deny control 0x147 NV0000_CTRL_CMD_SYSTEM_PFM_REQ_HNDLR_GET_EXTENDED_PERF_SENSORS
deny control 0x219 NV0000_CTRL_CMD_GPU_GET_VIDEO_LINKS
deny control 0x240 NV0000_CTRL_CMD_GPU_GET_SVM_SIZE
deny control 0x278 NV0000_CTRL_CMD_GPU_MODIFY_DRAIN_STATE
deny control 0x27a NV0000_CTRL_CMD_GPU_DISCOVER
deny control 0x281 NV0000_CTRL_CMD_GPU_DISABLE_NVLINK_INIT
deny control 0x282 NV0000_CTRL_CMD_GPU_LEGACY_CONFIG
deny control 0x283 NV0000_CTRL_CMD_IDLE_CHANNELS
deny control 0x285 NV0000_CTRL_CMD_PUSH_GSP_UCODE
deny control 0x286 NV0000_CTRL_CMD_GPU_SET_NVLINK_BW_MODE
deny control 0x301 NV0000_CTRL_CMD_GSYNC_GET_ATTACHED_IDS
deny control 0x302 NV0000_CTRL_CMD_GSYNC_GET_ID_INFO
deny control 0x480 NV0000_CTRL_CMD_DIAG_GET_LOCK_METER_STATE
deny control 0x481 NV0000_CTRL_CMD_DIAG_SET_LOCK_METER_STATE
deny control 0x485 NV0000_CTRL_CMD_DIAG_GET_LOCK_METER_ENTRIES
deny control 0x488 NV0000_CTRL_CMD_DIAG_PROFILE_RPC
deny control 0x489 NV0000_CTRL_CMD_DIAG_DUMP_RPC
deny control 0x601 NV0000_CTRL_CMD_NVD_GET_DUMP_SIZE
deny control 0x602 NV0000_CTRL_CMD_NVD_GET_DUMP
deny control 0x603 NV0000_CTRL_CMD_NVD_GET_TIMESTAMP
deny control 0x604 NV0000_CTRL_CMD_NVD_GET_NVLOG_INFO
deny control 0x605 NV0000_CTRL_CMD_NVD_GET_NVLOG_BUFFER_INFO
deny control 0x606 NV0000_CTRL_CMD_NVD_GET_NVLOG
deny control 0x607 NV0000_CTRL_CMD_NVD_GET_RCERR_RPT
deny control 0x608 NV0000_CTRL_CMD_NVD_GET_DPC_ISR_TS
deny control 0x901 NV0000_CTRL_CMD_SET_SUB_PROCESS_ID
deny control 0x902 NV0000_CTRL_CMD_DISABLE_SUB_PROCESS_USERD_ISOLATION
deny control 0xa01 NV0000_CTRL_CMD_SYNC_GPU_BOOST_INFO
deny control 0xa02 NV0000_CTRL_CMD_SYNC_GPU_BOOST_GROUP_CREATE
deny control 0xa03 NV0000_CTRL_CMD_SYNC_GPU_BOOST_GROUP_DESTROY
deny control 0xb01 NV0000_CTRL_CMD_GPUACCT_SET_ACCOUNTING_STATE
deny control 0xb03 NV0000_CTRL_CMD_GPUACCT_GET_PROC_ACCOUNTING_INFO
deny control 0xb04 NV0000_CTRL_CMD_GPUACCT_GET_ACCOUNTING_PIDS
deny control 0xb05 NV0000_CTRL_CMD_GPUACCT_CLEAR_ACCOUNTING_DATA
deny control 0xc02 NV0000_CTRL_CMD_VGPU_CREATE_DEVICE
deny control 0xc03 NV0000_CTRL_CMD_VGPU_GET_INSTANCES
deny control 0xc04 NV0000_CTRL_CMD_VGPU_DELETE_DEVICE
deny control 0xc05 NV0000_CTRL_CMD_VGPU_VFIO_NOTIFY_RM_STATUS
deny control 0x3d02 NV0000_CTRL_CMD_OS_UNIX_FLUSH_USER_CACHE
deny control 0x3d04 NV0000_CTRL_CMD_OS_UNIX_GET_CONTROL_FILE_DESCRIPTOR
deny control 0x3d07 NV0000_CTRL_CMD_OS_GET_GPU_INFO
deny control 0x3d09 NV0000_CTRL_CMD_OS_UNIX_REFRESH_RMAPI_DEVICE_LIST
deny control 0x5000 NV0050_CTRL_CMD_NULL
deny control 0x20000 NV0002_CTRL_CMD_NULL
deny control 0x20101 NV0002_CTRL_CMD_UPDATE_CONTEXTDMA
deny control 0x20102 NV0002_CTRL_CMD_BIND_CONTEXTDMA
deny control 0x20103 NV0002_CTRL_CMD_UNBIND_CONTEXTDMA
deny control 0x40000 NV0004_CTRL_CMD_NULL
deny control 0x40110 NV0004_CTRL_CMD_TMR_SET_ALARM_NOTIFY
deny control 0xf0000 NV000F_CTRL_CMD_NULL
deny control 0xf0101 NV000F_CTRL_CMD_SET_FM_STATE
deny control 0xf0102 NV000F_CTRL_CMD_CLEAR_FM_STATE
deny control 0x200000 NV0020_CTRL_CMD_NULL
deny control 0x200101 NV0020_CTRL_CMD_GPU_MGMT_SET_SHUTDOWN_STATE
deny control 0x3e0000 NV003E_CTRL_CMD_NULL
deny control 0x3e0101 NV003E_CTRL_CMD_GET_SURFACE_PHYS_ATTR
deny control 0x3e0102 NV003E_CTRL_CMD_GET_SURFACE_NUM_PHYS_PAGES
deny control 0x3e0103 NV003E_CTRL_CMD_GET_SURFACE_PHYS_PAGES
deny control 0x410000 NV0041_CTRL_CMD_NULL
deny control 0x410103 NV0041_CTRL_CMD_GET_SURFACE_PHYS_ATTR
deny control 0x410104 NV0041_CTRL_CMD_GET_SURFACE_ZCULL_ID
deny control 0x410112 NV0041_CTRL_CMD_GET_SURFACE_COMPRESSION_COVERAGE
deny control 0x410114 NV0041_CTRL_CMD_GET_FBMEM_BUS_ADDR
deny control 0x410116 NV0041_CTRL_CMD_SURFACE_FLUSH_GPU_CACHE
deny control 0x410119 NV0041_CTRL_CMD_UPDATE_SURFACE_COMPRESSION
deny control 0x410120 NV0041_CTRL_CMD_SET_TAG
deny control 0x410121 NV0041_CTRL_CMD_GET_TAG
deny control 0x410151 NV0041_CTRL_CMD_SET_LABEL
deny control 0x410152 NV0041_CTRL_CMD_GET_LABEL
deny control 0x500101 NV0050_CTRL_CMD_MEMSET
deny control 0x730000 NV0073_CTRL_CMD_NULL
deny control 0x730108 NV0073_CTRL_CMD_SYSTEM_GET_SCANLINE
deny control 0x730109 NV0073_CTRL_CMD_SYSTEM_GET_VBLANK_COUNTER
deny control 0x73010a NV0073_CTRL_CMD_SYSTEM_GET_VBLANK_ENABLE
deny control 0x730123 NV0073_CTRL_CMD_SYSTEM_GET_HOTPLUG_CONFIG
deny control 0x730124 NV0073_CTRL_CMD_SYSTEM_GET_HOTPLUG_STATE
deny control 0x730125 NV0073_CTRL_CMD_SYSTEM_GET_HEAD_ROUTING_MAP
deny control 0x730138 NV0073_CTRL_CMD_SYSTEM_GET_CAPS_V2
deny control 0x73015a NV0073_CTRL_CMD_SYSTEM_GET_ACPI_ID_MAP
deny control 0x73015b NV0073_CTRL_CMD_SYSTEM_GET_INTERNAL_DISPLAYS
deny control 0x73015c NV0073_CTRL_CMD_SYSTEM_ACPI_SUBSYSTEM_ACTIVATED
deny control 0x730165 NV0073_CTRL_CMD_SYSTEM_GET_CONNECTOR_TABLE
deny control 0x730166 NV0073_CTRL_CMD_SYSTEM_GET_BOOT_DISPLAYS
deny control 0x730168 NV0073_CTRL_CMD_SYSTEM_EXECUTE_ACPI_METHOD
deny control 0x73017b NV0073_CTRL_CMD_SYSTEM_GET_HOTPLUG_UNPLUG_STATE
deny control 0x73017d NV0073_CTRL_CMD_SYSTEM_CLEAR_ELV_BLOCK
deny control 0x73017e NV0073_CTRL_CMD_SYSTEM_ARM_LIGHTWEIGHT_SUPERVISOR
deny control 0x730184 NV0073_CTRL_CMD_SYSTEM_CONFIG_VRR_PSTATE_SWITCH
deny control 0x730185 NV0073_CTRL_CMD_SYSTEM_VRR_DISPLAY_INFO
deny control 0x730190 NV0073_CTRL_CMD_SYSTEM_QUERY_DISPLAY_IDS_WITH_MUX
deny control 0x730196 NV0073_CTRL_CMD_SYSTEM_ALLOCATE_DISPLAY_BANDWIDTH
deny control 0x730197 NV0073_CTRL_CMD_SYSTEM_GET_HOTPLUG_EVENT_CONFIG
deny control 0x730198 NV0073_CTRL_CMD_SYSTEM_SET_HOTPLUG_EVENT_CONFIG
deny control 0x73019b NV0073_CTRL_CMD_SYSTEM_RECORD_CHANNEL_REGS
deny control 0x73019c NV0073_CTRL_CMD_SYSTEM_CHECK_SIDEBAND_I2C_SUPPORT
deny control 0x73019d NV0073_CTRL_CMD_SYSTEM_CHECK_SIDEBAND_SR_SUPPORT
deny control 0x73019e NV0073_CTRL_CMD_SYSTEM_VRR_SET_RGLINE_ACTIVE
deny control 0x730211 NV0073_CTRL_CMD_SPECIFIC_GET_I2C_PORTID
deny control 0x730240 NV0073_CTRL_CMD_SPECIFIC_GET_TYPE
deny control 0x730243 NV0073_CTRL_CMD_SPECIFIC_FAKE_DEVICE
deny control 0x730245 NV0073_CTRL_CMD_SPECIFIC_GET_EDID_V2
deny control 0x730246 NV0073_CTRL_CMD_SPECIFIC_SET_EDID_V2
deny control 0x730250 NV0073_CTRL_CMD_SPECIFIC_GET_CONNECTOR_DATA
deny control 0x730273 NV0073_CTRL_CMD_SPECIFIC_SET_HDMI_ENABLE
deny control 0x730274 NV0073_CTRL_CMD_SPECIFIC_CTRL_HDMI
deny control 0x730275 NV0073_CTRL_CMD_SPECIFIC_SET_HDMI_AUDIO_MUTESTREAM
deny control 0x730284 NV0073_CTRL_CMD_SPECIFIC_SET_ACPI_ID_MAPPING
deny control 0x730285 NV0073_CTRL_CMD_SPECIFIC_GET_ACPI_DOD_DISPLAY_PORT_ATTACHMENT
deny control 0x730287 NV0073_CTRL_CMD_SPECIFIC_GET_ALL_HEAD_MASK
deny control 0x730288 NV0073_CTRL_CMD_SPECIFIC_SET_OD_PACKET
deny control 0x730289 NV0073_CTRL_CMD_SPECIFIC_SET_OD_PACKET_CTRL
deny control 0x73028a NV0073_CTRL_CMD_SPECIFIC_GET_PCLK_LIMIT
deny control 0x73028b NV0073_CTRL_CMD_SPECIFIC_OR_GET_INFO
deny control 0x730291 NV0073_CTRL_CMD_SPECIFIC_GET_BACKLIGHT_BRIGHTNESS
deny control 0x730292 NV0073_CTRL_CMD_SPECIFIC_SET_BACKLIGHT_BRIGHTNESS
deny control 0x730293 NV0073_CTRL_CMD_SPECIFIC_SET_HDMI_SINK_CAPS
deny control 0x730295 NV0073_CTRL_CMD_SPECIFIC_SET_MONITOR_POWER
deny control 0x73029a NV0073_CTRL_CMD_SPECIFIC_SET_HDMI_FRL_CONFIG
deny control 0x7302a0 NV0073_CTRL_CMD_SPECIFIC_GET_REGIONAL_CRCS
deny control 0x7302a1 NV0073_CTRL_CMD_SPECIFIC_APPLY_EDID_OVERRIDE_V2
deny control 0x7302a2 NV0073_CTRL_CMD_SPECIFIC_GET_HDMI_GPU_CAPS
deny control 0x7302a4 NV0073_CTRL_CMD_SPECIFIC_DISPLAY_CHANGE
deny control 0x7302a6 NV0073_CTRL_CMD_SPECIFIC_GET_HDMI_SCDC_DATA
deny control 0x7302a7 NV0073_CTRL_CMD_SPECIFIC_IS_DIRECTMODE_DISPLAY
deny control 0x7302a8 NV0073_CTRL_CMD_SPECIFIC_GET_HDMI_FRL_CAPACITY_COMPUTATION
deny control 0x7302a9 NV0073_CTRL_CMD_SPECIFIC_SET_SHARED_GENERIC_PACKET
deny control 0x7302aa NV0073_CTRL_CMD_SPECIFIC_ACQUIRE_SHARED_GENERIC_PACKET
deny control 0x7302ab NV0073_CTRL_CMD_SPECIFIC_RELEASE_SHARED_GENERIC_PACKET
deny control 0x7302ac NV0073_CTRL_CMD_SPECIFIC_DISP_I2C_READ_WRITE
deny control 0x7302ad NV0073_CTRL_CMD_SPECIFIC_GET_VALID_HEAD_WINDOW_ASSIGNMENT
deny control 0x7302ae NV0073_CTRL_CMD_SPECIFIC_DEFAULT_ADAPTIVESYNC_DISPLAY
deny control 0x730301 NV0073_CTRL_CMD_EVENT_SET_NOTIFICATION
deny control 0x730303 NV0073_CTRL_CMD_EVENT_SET_MEMORY_NOTIFIES
deny control 0x730401 NV0073_CTRL_CMD_INTERNAL_GET_HOTPLUG_UNPLUG_STATE
deny control 0x730402 NV0073_CTRL_CMD_INTERNAL_VRR_SET_RGLINE_ACTIVE
deny control 0x731140 NV0073_CTRL_CMD_DFP_GET_INFO
deny control 0x731142 NV0073_CTRL_CMD_DFP_GET_DISPLAYPORT_DONGLE_INFO
deny control 0x731144 NV0073_CTRL_CMD_DFP_SET_ELD_AUDIO_CAPS
deny control 0x73114c NV0073_CTRL_CMD_DFP_GET_SPREAD_SPECTRUM
deny control 0x73114e NV0073_CTRL_CMD_DFP_UPDATE_DYNAMIC_DFP_CACHE
deny control 0x731150 NV0073_CTRL_CMD_DFP_SET_AUDIO_ENABLE
deny control 0x731152 NV0073_CTRL_CMD_DFP_ASSIGN_SOR
deny control 0x731153 NV0073_CTRL_CMD_DFP_GET_PADLINK_MASK
deny control 0x731154 NV0073_CTRL_CMD_DFP_GET_LCD_GPIO_PIN_NUM
deny control 0x731156 NV0073_CTRL_CMD_DFP_CONFIG_TWO_HEAD_ONE_OR
deny control 0x731157 NV0073_CTRL_CMD_DFP_DSC_CRC_CONTROL
deny control 0x731158 NV0073_CTRL_CMD_DFP_INIT_MUX_DATA
deny control 0x731160 NV0073_CTRL_CMD_DFP_SWITCH_DISP_MUX
deny control 0x731161 NV0073_CTRL_CMD_DFP_RUN_PRE_DISP_MUX_OPERATIONS
deny control 0x731162 NV0073_CTRL_CMD_DFP_RUN_POST_DISP_MUX_OPERATIONS
deny control 0x731163 NV0073_CTRL_CMD_DFP_GET_DISP_MUX_STATUS
deny control 0x731166 NV0073_CTRL_CMD_DFP_GET_DSI_MODE_TIMING
deny control 0x731172 dispcmnCtrlCmdDfpGetFixedModeTiming
deny control 0x731341 NV0073_CTRL_CMD_DP_AUXCH_CTRL
deny control 0x731342 NV0073_CTRL_CMD_DP_AUXCH_SET_SEMA
deny control 0x731343 NV0073_CTRL_CMD_DP_CTRL
deny control 0x731345 NV0073_CTRL_CMD_DP_GET_LANE_DATA
deny control 0x731346 NV0073_CTRL_CMD_DP_SET_LANE_DATA
deny control 0x731347 NV0073_CTRL_CMD_DP_SET_TESTPATTERN
deny control 0x731348 NV0073_CTRL_CMD_DP_GET_TESTPATTERN
deny control 0x731351 NV0073_CTRL_CMD_DP_SET_PREEMPHASIS_DRIVECURRENT_POSTCURSOR2_DATA
deny control 0x731352 NV0073_CTRL_CMD_DP_GET_PREEMPHASIS_DRIVECURRENT_POSTCURSOR2_DATA
deny control 0x731356 NV0073_CTRL_CMD_DP_MAIN_LINK_CTRL
deny control 0x731358 NV0073_CTRL_CMD_DP_GET_AUDIO_MUTESTREAM
deny control 0x731359 NV0073_CTRL_CMD_DP_SET_AUDIO_MUTESTREAM
deny control 0x73135a NV0073_CTRL_CMD_DP_ASSR_CTRL
deny control 0x73135b NV0073_CTRL_CMD_DP_TOPOLOGY_ALLOCATE_DISPLAYID
deny control 0x73135c NV0073_CTRL_CMD_DP_TOPOLOGY_FREE_DISPLAYID
deny control 0x731360 NV0073_CTRL_CMD_DP_GET_LINK_CONFIG
deny control 0x731361 NV0073_CTRL_CMD_DP_GET_EDP_DATA
deny control 0x731362 NV0073_CTRL_CMD_DP_CONFIG_STREAM
deny control 0x731363 NV0073_CTRL_CMD_DP_SET_RATE_GOV
deny control 0x731365 NV0073_CTRL_CMD_DP_SET_MANUAL_DISPLAYPORT
deny control 0x731366 NV0073_CTRL_CMD_DP_SET_ECF
deny control 0x731367 NV0073_CTRL_CMD_DP_SEND_ACT
deny control 0x731369 NV0073_CTRL_CMD_DP_GET_CAPS
deny control 0x73136a NV0073_CTRL_CMD_DP_SET_MSA_PROPERTIES
deny control 0x73136b NV0073_CTRL_CMD_DP_GENERATE_FAKE_INTERRUPT
deny control 0x73136c NV0073_CTRL_CMD_DP_CONFIG_RAD_SCRATCH_REG
deny control 0x73136e NV0073_CTRL_CMD_DP_CONFIG_SINGLE_HEAD_MULTI_STREAM
deny control 0x73136f NV0073_CTRL_CMD_DP_SET_TRIGGER_SELECT
deny control 0x731370 NV0073_CTRL_CMD_DP_SET_TRIGGER_ALL
deny control 0x731373 NV0073_CTRL_CMD_DP_GET_AUXLOGGER_BUFFER_DATA
deny control 0x731377 NV0073_CTRL_CMD_DP_CONFIG_INDEXED_LINK_RATES
deny control 0x731378 NV0073_CTRL_CMD_DP_SET_STEREO_MSA_PROPERTIES
deny control 0x73137a NV0073_CTRL_CMD_DP_CONFIGURE_FEC
deny control 0x73137b NV0073_CTRL_CMD_DP_CONFIG_MACRO_PAD
deny control 0x73137c NV0073_CTRL_CMD_DP_AUXCH_I2C_TRANSFER_CTRL
deny control 0x73137d NV0073_CTRL_CMD_DP_ENABLE_VRR
deny control 0x73137e NV0073_CTRL_CMD_DP_GET_GENERIC_INFOFRAME
deny control 0x73137f NV0073_CTRL_CMD_DP_GET_MSA_ATTRIBUTES
deny control 0x731380 NV0073_CTRL_CMD_DP_AUXCH_OD_CTRL
deny control 0x731381 NV0073_CTRL_CMD_DP_SET_MSA_PROPERTIES_V2
deny control 0x731382 NV0073_CTRL_CMD_DP_EXECUTE_OVERDRIVE_POLICY
deny control 0x731602 NV0073_CTRL_CMD_PSR_GET_SR_PANEL_INFO
deny control 0x731702 NV0073_CTRL_CMD_STEREO_DONGLE_SUPPORTED
deny control 0x731703 NV0073_CTRL_CMD_STEREO_DONGLE_SET_TIMINGS
deny control 0x731704 NV0073_CTRL_CMD_STEREO_DONGLE_ACTIVATE
deny control 0x731705 NV0073_CTRL_CMD_STEREO_DONGLE_DEACTIVATE
deny control 0x800000 NV0080_CTRL_CMD_NULL
deny control 0x800102 NV0080_CTRL_CMD_BIF_RESET
deny control 0x800103 NV0080_CTRL_CMD_BIF_GET_DMA_BASE_SYSMEM_ADDR
deny control 0x800104 NV0080_CTRL_CMD_BIF_SET_ASPM_FEATURE
deny control 0x800105 NV0080_CTRL_CMD_BIF_ASPM_CYA_UPDATE
deny control 0x800106 NV0080_CTRL_CMD_BIF_GET_PCIE_POWER_CONTROL_MASK
deny control 0x800281 NV0080_CTRL_CMD_GPU_GET_VIDLINK_ORDER
deny control 0x800282 NV0080_CTRL_CMD_GPU_SET_DISPLAY_OWNER
deny control 0x800283 NV0080_CTRL_CMD_GPU_GET_DISPLAY_OWNER
deny control 0x800285 NV0080_CTRL_CMD_GPU_SET_VIDLINK
deny control 0x800287 NV0080_CTRL_CMD_GPU_MODIFY_SW_STATE_PERSISTENCE
deny control 0x80028c NV0080_CTRL_CMD_GPU_GET_SPARSE_TEXTURE_COMPUTE_MODE
deny control 0x80028d NV0080_CTRL_CMD_GPU_SET_SPARSE_TEXTURE_COMPUTE_MODE
deny control 0x800291 NV0080_CTRL_CMD_GPU_GET_SRIOV_CAPS
deny control 0x800296 NV0080_CTRL_GPU_SET_VGPU_VF_BAR1_SIZE
deny control 0x801102 NV0080_CTRL_CMD_GR_GET_CAPS
deny control 0x801104 NV0080_CTRL_CMD_GR_GET_INFO
deny control 0x801107 NV0080_CTRL_CMD_GR_GET_TPC_PARTITION_MODE
deny control 0x801110 NV0080_CTRL_CMD_GR_GET_INFO_V2
deny control 0x801301 NV0080_CTRL_CMD_FB_GET_CAPS
deny control 0x801306 NV0080_CTRL_CMD_FB_GET_COMPBIT_STORE_INFO
deny control 0x801308 NV0080_CTRL_CMD_FB_SET_DEFAULT_VIDMEM_PHYSICALITY
deny control 0x801401 NV0080_CTRL_CMD_HOST_GET_CAPS
deny control 0x801701 NV0080_CTRL_CMD_FIFO_GET_CAPS
deny control 0x801705 NV0080_CTRL_CMD_FIFO_START_SELECTED_CHANNELS
deny control 0x801707 NV0080_CTRL_CMD_FIFO_GET_ENGINE_CONTEXT_PROPERTIES
deny control 0x801709 NV0080_CTRL_CMD_FIFO_RUNLIST_GROUP_CHANNELS
deny control 0x80170b NV0080_CTRL_CMD_FIFO_RUNLIST_DIVIDE_TIMESLICE
deny control 0x80170c NV0080_CTRL_CMD_FIFO_PREEMPT_RUNLIST
deny control 0x80170e NV0080_CTRL_CMD_FIFO_GET_LATENCY_BUFFER_SIZE
deny control 0x80170f NV0080_CTRL_CMD_FIFO_SET_CHANNEL_PROPERTIES
deny control 0x801711 NV0080_CTRL_CMD_FIFO_STOP_RUNLIST
deny control 0x801712 NV0080_CTRL_CMD_FIFO_START_RUNLIST
deny control 0x801714 NV0080_CTRL_CMD_FIFO_IDLE_CHANNELS
deny control 0x801801 NV0080_CTRL_CMD_DMA_GET_PTE_INFO
deny control 0x801802 NV0080_CTRL_CMD_DMA_FILL_PTE_MEM
deny control 0x801805 NV0080_CTRL_CMD_DMA_FLUSH
deny control 0x801809 NV0080_CTRL_CMD_DMA_GET_PDE_INFO
deny control 0x80180a NV0080_CTRL_CMD_DMA_SET_PTE_INFO
deny control 0x80180c NV0080_CTRL_CMD_DMA_INVALIDATE_TLB
deny control 0x80180e NV0080_CTRL_CMD_DMA_SET_VA_SPACE_SIZE
deny control 0x80180f NV0080_CTRL_CMD_DMA_UPDATE_PDE_2
deny control 0x801810 NV0080_CTRL_DMA_ENABLE_PRIVILEGED_RANGE
deny control 0x801812 NV0080_CTRL_DMA_SET_DEFAULT_VASPACE
deny control 0x801813 NV0080_CTRL_CMD_DMA_SET_PAGE_DIRECTORY
deny control 0x801814 NV0080_CTRL_CMD_DMA_UNSET_PAGE_DIRECTORY
deny control 0x801b01 NV0080_CTRL_CMD_MSENC_GET_CAPS
deny control 0x801c01 NV0080_CTRL_CMD_BSP_GET_CAPS
deny control 0x801c02 NV0080_CTRL_CMD_BSP_GET_CAPS_V2
deny control 0x801e01 NV0080_CTRL_CMD_OS_UNIX_VT_SWITCH
deny control 0x801e02 NV0080_CTRL_CMD_OS_UNIX_VT_GET_FB_INFO
deny control 0x801f02 NV0080_CTRL_CMD_NVJPG_GET_CAPS_V2
deny control 0x802002 NV0080_CTRL_CMD_INTERNAL_GR_GET_TPC_PARTITION_MODE
deny control 0x802003 NV0080_CTRL_CMD_INTERNAL_GR_SET_TPC_PARTITION_MODE
deny control 0x802004 NV0080_CTRL_CMD_INTERNAL_PERF_CUDA_LIMIT_DISABLE
deny control 0x802006 NV0080_CTRL_CMD_INTERNAL_PERF_GET_UNDERPOWERED_GPU_COUNT
deny control 0x802007 NV0080_CTRL_CMD_INTERNAL_PERF_SLI_GPU_BOOST_SYNC_SET_CONTROL
deny control 0x802008 NV0080_CTRL_CMD_INTERNAL_FIFO_RC_AND_PERMANENTLY_DISABLE_CHANNELS
deny control 0x802009 NV0080_CTRL_CMD_INTERNAL_PERF_CUDA_LIMIT_SET_CONTROL
deny control 0x900100 NV0090_CTRL_CMD_NULL
deny control 0x900101 NV0090_CTRL_CMD_SET_TPC_PARTITION_MODE
deny control 0x900102 NV0090_CTRL_CMD_INTERNAL_SET_TPC_PARTITION_MODE
deny control 0x900103 NV0090_CTRL_CMD_GET_TPC_PARTITION_MODE
deny control 0x900104 NV0090_CTRL_CMD_INTERNAL_GET_TPC_PARTITION_MODE
deny control 0x900105 NV0090_CTRL_CMD_GET_MMU_DEBUG_MODE
deny control 0x900106 NV0090_CTRL_CMD_INTERNAL_GET_MMU_DEBUG_MODE
deny control 0x900107 NV0090_CTRL_CMD_PROGRAM_VIDMEM_PROMOTE
deny control 0x900108 NV0090_CTRL_CMD_INTERNAL_PROGRAM_VIDMEM_PROMOTE
deny control 0xda0001 NV_SEMAPHORE_SURFACE_CTRL_CMD_REF_MEMORY
deny control 0xda0002 NV_SEMAPHORE_SURFACE_CTRL_CMD_BIND_CHANNEL
deny control 0xda0003 NV_SEMAPHORE_SURFACE_CTRL_CMD_REGISTER_WAITER
deny control 0xda0004 NV_SEMAPHORE_SURFACE_CTRL_CMD_SET_VALUE
deny control 0xda0005 NV_SEMAPHORE_SURFACE_CTRL_CMD_UNREGISTER_WAITER
deny control 0xf80000 NV00F8_CTRL_CMD_NULL
deny control 0xf80102 NV00F8_CTRL_CMD_DESCRIBE
deny control 0xf80105 NV00F8_CTRL_CMD_GET_NUM_ATTACHED_MEM
deny control 0xf80106 NV00F8_CTRL_CMD_GET_ATTACHED_MEM
deny control 0xf80107 NV00F8_CTRL_CMD_GET_PAGE_LEVEL_INFO
deny control 0xfd0000 NV00FD_CTRL_CMD_NULL
deny control 0xfd0103 NV00FD_CTRL_CMD_REGISTER_EVENT
deny control 0xfe0002 NV00FE_CTRL_CMD_SUBMIT_PAGING_OPERATIONS
deny control 0x20800000 NV2080_CTRL_CMD_NULL
deny control 0x20800112 NV2080_CTRL_CMD_GPU_SET_POWER
deny control 0x20800118 NV2080_CTRL_CMD_GPU_GET_SDM
deny control 0x20800120 NV2080_CTRL_CMD_GPU_SET_SDM
deny control 0x20800122 NV2080_CTRL_CMD_GPU_EXEC_REG_OPS
deny control 0x20800125 NV2080_CTRL_CMD_GPU_GET_ENGINE_FAULT_INFO
deny control 0x20800128 NV2080_CTRL_CMD_GPU_QUERY_MODE
deny control 0x2080012b NV2080_CTRL_CMD_GPU_PROMOTE_CTX
deny control 0x2080012c NV2080_CTRL_CMD_GPU_EVICT_CTX
deny control 0x2080012d NV2080_CTRL_CMD_GPU_INITIALIZE_CTX
deny control 0x2080012e NV2080_CTRL_CMD_GPU_QUERY_ECC_INTR
deny control 0x20800130 NV2080_CTRL_CMD_GPU_SET_COMPUTE_MODE_RULES
deny control 0x20800134 NV2080_CTRL_CMD_GPU_SET_ECC_CONFIGURATION
deny control 0x20800136 NV2080_CTRL_CMD_GPU_RESET_ECC_ERROR_STATUS
deny control 0x20800137 NV2080_CTRL_CMD_GPU_GET_FERMI_GPC_INFO
deny control 0x20800138 NV2080_CTRL_CMD_GPU_GET_FERMI_TPC_INFO
deny control 0x20800139 NV2080_CTRL_CMD_GPU_GET_FERMI_ZCULL_INFO
deny control 0x20800143 NV2080_CTRL_CMD_GPU_SET_GPU_DEBUG_MODE
deny control 0x20800144 NV2080_CTRL_CMD_GPU_GET_GPU_DEBUG_MODE
deny control 0x20800147 NV2080_CTRL_CMD_GPU_GET_ENGINE_PARTNERLIST
deny control 0x2080014c NV2080_CTRL_CMD_SET_GPU_OPTIMUS_INFO
deny control 0x2080014d NV2080_CTRL_CMD_GPU_GET_IP_VERSION
deny control 0x20800153 NV2080_CTRL_CMD_GPU_QUERY_ILLUM_SUPPORT
deny control 0x20800154 NV2080_CTRL_CMD_GPU_GET_ILLUM
deny control 0x20800155 NV2080_CTRL_CMD_GPU_SET_ILLUM
deny control 0x2080015a NV2080_CTRL_CMD_GPU_GET_PHYSICAL_BRIDGE_VERSION_INFO
deny control 0x2080015b NV2080_CTRL_CMD_GPU_GET_ALL_BRIDGES_UPSTREAM_OF_GPU
deny control 0x2080015f NV2080_CTRL_CMD_GPU_QUERY_SCRUBBER_STATUS
deny control 0x20800160 NV2080_CTRL_CMD_GPU_GET_VPR_CAPS
deny control 0x20800167 NV2080_CTRL_CMD_GPU_HANDLE_GPU_SR
deny control 0x20800168 NV2080_CTRL_CMD_GPU_GET_PES_INFO
deny control 0x2080016a NV2080_CTRL_CMD_GPU_PROCESS_POST_GC6_EXIT_TASKS
deny control 0x2080016b NV2080_CTRL_CMD_GPU_GET_VPR_INFO
deny control 0x2080016e NV2080_CTRL_GPU_GET_NVENC_SW_SESSION_INFO
deny control 0x2080016f NV2080_CTRL_CMD_GPU_SET_FABRIC_BASE_ADDR
deny control 0x20800172 NV2080_CTRL_CMD_GPU_VIRTUAL_INTERRUPT
deny control 0x20800173 NV2080_CTRL_CMD_GPU_QUERY_FUNCTION_STATUS
deny control 0x20800174 NV2080_CTRL_CMD_GPU_SET_PARTITIONS
deny control 0x20800175 NV2080_CTRL_CMD_GPU_GET_PARTITIONS
deny control 0x20800176 NV2080_CTRL_CMD_GPU_CONFIGURE_PARTITION
deny control 0x20800177 NV2080_CTRL_CMD_GPU_REPORT_NON_REPLAYABLE_FAULT
deny control 0x20800178 NV2080_CTRL_CMD_GPU_EXEC_REG_OPS_VGPU
deny control 0x20800179 NV2080_CTRL_CMD_GPU_GET_ENGINE_RUNLIST_PRI_BASE
deny control 0x2080017a NV2080_CTRL_CMD_GPU_GET_HW_ENGINE_ID
deny control 0x2080017c NV2080_CTRL_GPU_GET_NVFBC_SW_SESSION_INFO
deny control 0x2080017e NV2080_CTRL_CMD_GPU_GET_VMMU_SEGMENT_SIZE
deny control 0x20800181 NV2080_CTRL_CMD_GPU_GET_PARTITION_CAPACITY
deny control 0x20800182 NV2080_CTRL_CMD_GPU_GET_CACHED_INFO
deny control 0x20800183 NV2080_CTRL_CMD_GPU_SET_PARTITIONING_MODE
deny control 0x20800185 NV2080_CTRL_CMD_GPU_DESCRIBE_PARTITIONS
deny control 0x2080018a NV2080_CTRL_CMD_GPU_GET_NUM_MMUS_PER_GPC
deny control 0x20800192 NV2080_CTRL_CMD_GPU_HANDLE_VF_PRI_FAULT
deny control 0x20800194 subdeviceCtrlCmdGpuSetComputePolicyConfig
deny control 0x20800196 NV2080_CTRL_CMD_GPU_GET_GFID
deny control 0x20800197 NV2080_CTRL_CMD_GPU_UPDATE_GFID_P2P_CAPABILITY
deny control 0x20800198 NV2080_CTRL_CMD_GPU_VALIDATE_MEM_MAP_REQUEST
deny control 0x20800199 NV2080_CTRL_CMD_GPU_SET_EGM_GPA_FABRIC_BASE_ADDR
deny control 0x2080019b NV2080_CTRL_CMD_GPU_GET_ENGINE_LOAD_TIMES
deny control 0x2080019c NV2080_CTRL_CMD_GPU_GET_ID_NAME_MAPPING
deny control 0x2080019d NV2080_CTRL_CMD_GPU_EXEC_REG_OPS_NOPTRS
deny control 0x208001a0 NV2080_CTRL_CMD_GET_P2P_CAPS
deny control 0x208001a2 NV2080_CTRL_CMD_GPU_GET_COMPUTE_PROFILES
deny control 0x208001a5 NV2080_CTRL_CMD_GPU_MOVE_RUNLISTS_ALLOCATION_TO_SUBHEAP
deny control 0x208001a6 NV2080_CTRL_CMD_GPU_MIGRATABLE_OPS
deny control 0x208001a7 NV2080_CTRL_CMD_GPU_MIGRATABLE_OPS_GSP
deny control 0x208001a8 NV2080_CTRL_CMD_GPU_MIGRATABLE_OPS_VGPU
deny control 0x208001a9 NV2080_CTRL_CMD_GPU_MARK_DEVICE_FOR_RESET
deny control 0x208001aa NV2080_CTRL_CMD_GPU_UNMARK_DEVICE_FOR_RESET
deny control 0x208001ac NV2080_CTRL_CMD_GPU_MARK_DEVICE_FOR_DRAIN_AND_RESET
deny control 0x208001ad NV2080_CTRL_CMD_GPU_UNMARK_DEVICE_FOR_DRAIN_AND_RESET
deny control 0x208001af NV2080_CTRL_GPU_GET_NVENC_SW_SESSION_INFO_V2
deny control 0x208001b2 NV2080_CTRL_CMD_INTERNAL_CONF_COMPUTE_ENCRYPTION_CONTROL
deny control 0x208001e7 NV2080_CTRL_CMD_GPU_GET_TPC_RECONFIG_MASK
deny control 0x208001f4 NV2080_CTRL_CMD_INTERNAL_GPU_GET_FABRIC_PROBE_INFO
deny control 0x208001f5 NV2080_CTRL_CMD_INTERNAL_GPU_START_FABRIC_PROBE
deny control 0x208001f6 NV2080_CTRL_CMD_INTERNAL_GPU_STOP_FABRIC_PROBE
deny control 0x208001f7 NV2080_CTRL_CMD_INTERNAL_GPU_SUSPEND_FABRIC_PROBE
deny control 0x208001f8 NV2080_CTRL_CMD_INTERNAL_GPU_RESUME_FABRIC_PROBE
deny control 0x208001f9 NV2080_CTRL_CMD_INTERNAL_GPU_INVALIDATE_FABRIC_PROBE
deny control 0x20800302 NV2080_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0x20800303 NV2080_CTRL_CMD_EVENT_SET_MEMORY_NOTIFIES
deny control 0x20800304 NV2080_CTRL_CMD_EVENT_SET_SEMAPHORE_MEMORY
deny control 0x20800305 NV2080_CTRL_CMD_EVENT_SET_GUEST_MSI
deny control 0x20800306 NV2080_CTRL_CMD_EVENT_SET_SEMA_MEM_VALIDATION
deny control 0x20800308 NV2080_CTRL_CMD_EVENT_SET_TRIGGER_FIFO
deny control 0x20800309 NV2080_CTRL_CMD_EVENT_VIDEO_BIND_EVTBUF
deny control 0x20800401 NV2080_CTRL_CMD_TIMER_SCHEDULE
deny control 0x20800402 NV2080_CTRL_CMD_TIMER_CANCEL
deny control 0x20800404 NV2080_CTRL_CMD_TIMER_GET_REGISTER_OFFSET
deny control 0x20800407 NV2080_CTRL_CMD_TIMER_SET_GR_TICK_FREQ
deny control 0x20800601 NV2080_CTRL_CMD_I2C_READ_BUFFER
deny control 0x20800602 NV2080_CTRL_CMD_I2C_WRITE_BUFFER
deny control 0x20800603 NV2080_CTRL_CMD_I2C_READ_REG
deny control 0x20800604 NV2080_CTRL_CMD_I2C_WRITE_REG
deny control 0x20800610 NV2080_CTRL_CMD_I2C_ACCESS
deny control 0x20800620 NV2080_CTRL_CMD_I2C_ENABLE_MONITOR_3D_MODE
deny control 0x20800803 NV2080_CTRL_CMD_BIOS_GET_NBSI
deny control 0x20800806 NV2080_CTRL_CMD_BIOS_GET_NBSI_OBJ
deny control 0x20800809 NV2080_CTRL_CMD_BIOS_GET_POST_TIME
deny control 0x2080080b NV2080_CTRL_CMD_BIOS_GET_UEFI_SUPPORT
deny control 0x2080080e NV2080_CTRL_CMD_BIOS_GET_NBSI_V2
deny control 0x20800a01 NV2080_CTRL_CMD_INTERNAL_DISPLAY_GET_STATIC_INFO
deny control 0x20800a1c NV2080_CTRL_CMD_INTERNAL_MEMSYS_GET_STATIC_CONFIG
deny control 0x20800a1d NV2080_CTRL_CMD_INTERNAL_UVM_REGISTER_ACCESS_CNTR_BUFFER
deny control 0x20800a1e NV2080_CTRL_CMD_INTERNAL_UVM_UNREGISTER_ACCESS_CNTR_BUFFER
deny control 0x20800a1f NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_CAPS
deny control 0x20800a22 NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_GLOBAL_SM_ORDER
deny control 0x20800a24 NV2080_CTRL_CMD_INTERNAL_BSP_GET_CAPS
deny control 0x20800a25 NV2080_CTRL_CMD_INTERNAL_MSENC_GET_CAPS
deny control 0x20800a26 NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_FLOORSWEEPING_MASKS
deny control 0x20800a28 NV2080_CTRL_CMD_KGR_GET_CTX_BUFFER_PTES
deny control 0x20800a2a NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_INFO
deny control 0x20800a2c NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_ZCULL_INFO
deny control 0x20800a2e NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_ROP_INFO
deny control 0x20800a30 NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_PPC_MASKS
deny control 0x20800a32 NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_CONTEXT_BUFFERS_INFO
deny control 0x20800a34 NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_SM_ISSUE_RATE_MODIFIER
deny control 0x20800a36 NV2080_CTRL_CMD_INTERNAL_GPU_GET_CHIP_INFO
deny control 0x20800a37 NV2080_CTRL_CMD_INTERNAL_GR_SET_FECS_TRACE_HW_ENABLE
deny control 0x20800a38 NV2080_CTRL_CMD_INTERNAL_GR_GET_FECS_TRACE_HW_ENABLE
deny control 0x20800a39 NV2080_CTRL_CMD_INTERNAL_GR_SET_FECS_TRACE_RD_OFFSET
deny control 0x20800a3a NV2080_CTRL_CMD_INTERNAL_GR_SET_FECS_TRACE_WR_OFFSET
deny control 0x20800a3b NV2080_CTRL_CMD_INTERNAL_GR_GET_FECS_TRACE_RD_OFFSET
deny control 0x20800a3d NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_FECS_RECORD_SIZE
deny control 0x20800a3f NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_FECS_TRACE_DEFINES
deny control 0x20800a40 NV2080_CTRL_CMD_INTERNAL_GET_DEVICE_INFO_TABLE
deny control 0x20800a41 NV2080_CTRL_CMD_INTERNAL_GPU_GET_USER_REGISTER_ACCESS_MAP
deny control 0x20800a42 NV2080_CTRL_CMD_INTERNAL_GET_CONSTRUCTED_FALCON_INFO
deny control 0x20800a43 NV2080_CTRL_CMD_INTERNAL_MIGMGR_PROMOTE_GPU_INSTANCE_MEM_RANGE
deny control 0x20800a44 NV2080_CTRL_CMD_INTERNAL_KMIGMGR_PROMOTE_GPU_INSTANCE_MEM_RANGE
deny control 0x20800a46 NV2080_CTRL_CMD_INTERNAL_KGR_INIT_BUG4208224_WAR
deny control 0x20800a48 NV2080_CTRL_CMD_INTERNAL_STATIC_KGR_GET_PDB_PROPERTIES
deny control 0x20800a49 NV2080_CTRL_CMD_INTERNAL_DISPLAY_WRITE_INST_MEM
deny control 0x20800a4a NV2080_CTRL_CMD_INTERNAL_RECOVER_ALL_COMPUTE_CONTEXTS
deny control 0x20800a4b NV2080_CTRL_CMD_INTERNAL_DISPLAY_GET_IP_VERSION
deny control 0x20800a4c NV2080_CTRL_CMD_INTERNAL_GPU_GET_SMC_MODE
deny control 0x20800a4d NV2080_CTRL_CMD_INTERNAL_DISPLAY_SETUP_RG_LINE_INTR
deny control 0x20800a51 NV2080_CTRL_CMD_INTERNAL_MEMSYS_SET_PARTITIONABLE_MEM
deny control 0x20800a53 NV2080_CTRL_CMD_INTERNAL_FIFO_PROMOTE_RUNLIST_BUFFERS
deny control 0x20800a54 NV2080_CTRL_CMD_INTERNAL_DISPLAY_SET_IMP_INIT_INFO
deny control 0x20800a57 NV2080_CTRL_CMD_INTERNAL_VMMU_GET_SPA_FOR_GPA_ENTRIES
deny control 0x20800a58 NV2080_CTRL_CMD_INTERNAL_DISPLAY_CHANNEL_PUSHBUFFER
deny control 0x20800a59 NV2080_CTRL_CMD_INTERNAL_GMMU_GET_STATIC_INFO
deny control 0x20800a5a NV2080_CTRL_CMD_INTERNAL_GR_GET_CTXSW_MODES
deny control 0x20800a5b NV2080_CTRL_CMD_INTERNAL_FB_GET_HEAP_RESERVATION_SIZE
deny control 0x20800a5c NV2080_CTRL_CMD_INTERNAL_INTR_GET_KERNEL_TABLE
deny control 0x20800a5d NV2080_CTRL_CMD_INTERNAL_DISPLAY_GET_ACTIVE_DISPLAY_DEVICES
deny control 0x20800a60 NV2080_CTRL_CMD_INTERNAL_STATIC_MIGMGR_GET_SWIZZ_ID_FB_MEM_PAGE_RANGES
deny control 0x20800a61 NV2080_CTRL_CMD_INTERNAL_FIFO_GET_NUM_CHANNELS
deny control 0x20800a63 NV2080_CTRL_CMD_INTERNAL_STATIC_KMIGMGR_GET_PROFILES
deny control 0x20800a64 NV2080_CTRL_CMD_INTERNAL_STATIC_KMIGMGR_GET_VALID_SWIZZID_MASK
deny control 0x20800a65 NV2080_CTRL_CMD_INTERNAL_STATIC_KMIGMGR_GET_PARTITIONABLE_ENGINES
deny control 0x20800a66 NV2080_CTRL_CMD_INTERNAL_STATIC_KMIGMGR_GET_SWIZZ_ID_FB_MEM_PAGE_RANGES
deny control 0x20800a67 NV2080_CTRL_CMD_INTERNAL_KMEMSYS_GET_MIG_MEMORY_CONFIG
deny control 0x20800a68 NV2080_CTRL_CMD_INTERNAL_MEMSYS_GET_MIG_MEMORY_CONFIG
deny control 0x20800a69 NV2080_CTRL_CMD_INTERNAL_MEMSYS_SET_ZBC_REFERENCED
deny control 0x20800a6a NV2080_CTRL_CMD_INTERNAL_RC_WATCHDOG_TIMEOUT
deny control 0x20800a6b NV2080_CTRL_CMD_INTERNAL_MEMSYS_GET_MIG_MEMORY_PARTITION_TABLE
deny control 0x20800a6c NV2080_CTRL_CMD_INTERNAL_MEMSYS_L2_INVALIDATE_EVICT
deny control 0x20800a6d NV2080_CTRL_CMD_INTERNAL_MEMSYS_FLUSH_L2_ALL_RAMS_AND_CACHES
deny control 0x20800a6e NV2080_CTRL_CMD_INTERNAL_MEMSYS_DISABLE_NVLINK_PEERS
deny control 0x20800a6f NV2080_CTRL_CMD_INTERNAL_MEMSYS_PROGRAM_RAW_COMPRESSION_MODE
deny control 0x20800a70 NV2080_CTRL_CMD_INTERNAL_BUS_FLUSH_WITH_SYSMEMBAR
deny control 0x20800a71 NV2080_CTRL_CMD_INTERNAL_BUS_SETUP_P2P_MAILBOX_LOCAL
deny control 0x20800a72 NV2080_CTRL_CMD_INTERNAL_BUS_SETUP_P2P_MAILBOX_REMOTE
deny control 0x20800a73 NV2080_CTRL_CMD_INTERNAL_BUS_DESTROY_P2P_MAILBOX
deny control 0x20800a74 NV2080_CTRL_CMD_INTERNAL_BUS_CREATE_C2C_PEER_MAPPING
deny control 0x20800a75 NV2080_CTRL_CMD_INTERNAL_BUS_REMOVE_C2C_PEER_MAPPING
deny control 0x20800a76 NV2080_CTRL_CMD_INTERNAL_DISPLAY_UNIX_CONSOLE
deny control 0x20800a77 NV2080_CTRL_CMD_INTERNAL_DISPLAY_POST_RESTORE
deny control 0x20800a7a NV2080_CTRL_CMD_INTERNAL_PERF_CUDA_LIMIT_DISABLE
deny control 0x20800a7b NV2080_CTRL_CMD_INTERNAL_PMGR_UNSET_DYNAMIC_BOOST_LIMIT
deny control 0x20800a7c NV2080_CTRL_CMD_INTERNAL_PERF_OPTP_CLI_CLEAR
deny control 0x20800a7e NV2080_CTRL_CMD_INTERNAL_PERF_GPU_BOOST_SYNC_SET_CONTROL
deny control 0x20800a7f NV2080_CTRL_CMD_INTERNAL_PERF_GPU_BOOST_SYNC_SET_LIMITS
deny control 0x20800a80 NV2080_CTRL_CMD_INTERNAL_PERF_GPU_BOOST_SYNC_GET_INFO
deny control 0x20800a81 NV2080_CTRL_CMD_INTERNAL_PERF_GET_AUX_POWER_STATE
deny control 0x20800a88 NV2080_CTRL_CMD_INTERNAL_HSHUB_PEER_CONN_CONFIG
deny control 0x20800a89 NV2080_CTRL_CMD_INTERNAL_HSHUB_FIRST_LINK_PEER_ID
deny control 0x20800a8a NV2080_CTRL_CMD_INTERNAL_HSHUB_GET_HSHUB_ID_FOR_LINKS
deny control 0x20800a8b NV2080_CTRL_CMD_INTERNAL_HSHUB_GET_NUM_UNITS
deny control 0x20800a8c NV2080_CTRL_CMD_INTERNAL_HSHUB_NEXT_HSHUB_ID
deny control 0x20800a8d NV2080_CTRL_CMD_INTERNAL_HSHUB_EGM_CONFIG
deny control 0x20800a98 NV2080_CTRL_CMD_INTERNAL_PERF_PERFMON_CLIENT_RESERVATION_CHECK
deny control 0x20800a99 NV2080_CTRL_CMD_INTERNAL_PERF_PERFMON_CLIENT_RESERVATION_SET
deny control 0x20800a9a NV2080_CTRL_CMD_INTERNAL_PERF_BOOST_SET_2X
deny control 0x20800a9b NV2080_CTRL_CMD_INTERNAL_GMMU_REGISTER_FAULT_BUFFER
deny control 0x20800a9c NV2080_CTRL_CMD_INTERNAL_GMMU_UNREGISTER_FAULT_BUFFER
deny control 0x20800a9d NV2080_CTRL_CMD_INTERNAL_GMMU_REGISTER_CLIENT_SHADOW_FAULT_BUFFER
deny control 0x20800a9e NV2080_CTRL_CMD_INTERNAL_GMMU_UNREGISTER_CLIENT_SHADOW_FAULT_BUFFER
deny control 0x20800a9f NV2080_CTRL_CMD_INTERNAL_GMMU_COPY_RESERVED_SPLIT_GVASPACE_PDES_TO_SERVER
deny control 0x20800aa0 NV2080_CTRL_CMD_INTERNAL_PERF_BOOST_SET_3X
deny control 0x20800aa1 NV2080_CTRL_CMD_INTERNAL_PERF_BOOST_CLEAR_3X
deny control 0x20800aa2 NV2080_CTRL_CMD_INTERNAL_STATIC_GRMGR_GET_SKYLINE_INFO
deny control 0x20800aa3 NV2080_CTRL_CMD_INTERNAL_MIGMGR_SET_PARTITIONING_MODE
deny control 0x20800aa4 NV2080_CTRL_CMD_INTERNAL_MIGMGR_CONFIGURE_GPU_INSTANCE
deny control 0x20800aa5 NV2080_CTRL_CMD_INTERNAL_MIGMGR_SET_GPU_INSTANCES
deny control 0x20800aa6 NV2080_CTRL_CMD_INTERNAL_MIGMGR_GET_GPU_INSTANCES
deny control 0x20800aa7 NV2080_CTRL_CMD_INTERNAL_KMIGMGR_EXPORT_GPU_INSTANCE
deny control 0x20800aa8 NV2080_CTRL_CMD_INTERNAL_MIGMGR_EXPORT_GPU_INSTANCE
deny control 0x20800aa9 NV2080_CTRL_CMD_INTERNAL_KMIGMGR_IMPORT_GPU_INSTANCE
deny control 0x20800aaa NV2080_CTRL_CMD_INTERNAL_MIGMGR_IMPORT_GPU_INSTANCE
deny control 0x20800aac NV2080_CTRL_CMD_INTERNAL_BIF_GET_STATIC_INFO
deny control 0x20800aad NV2080_CTRL_CMD_INTERNAL_NVLINK_ENABLE_COMPUTE_PEER_ADDR
deny control 0x20800aae NV2080_CTRL_CMD_INTERNAL_NVLINK_GET_SET_NVSWITCH_FABRIC_ADDR
deny control 0x20800ab0 NV2080_CTRL_CMD_INTERNAL_BIF_GET_ASPM_L1_FLAGS
deny control 0x20800ab1 NV2080_CTRL_CMD_INTERNAL_PERF_CF_CONTROLLERS_SET_MAX_VGPU_VM_COUNT
deny control 0x20800ab3 NV2080_CTRL_CMD_INTERNAL_CCU_MAP
deny control 0x20800ab4 NV2080_CTRL_CMD_INTERNAL_CCU_UNMAP
deny control 0x20800ab5 NV2080_CTRL_CMD_INTERNAL_SET_P2P_CAPS
deny control 0x20800ab6 NV2080_CTRL_CMD_INTERNAL_REMOVE_P2P_CAPS
deny control 0x20800ab8 NV2080_CTRL_CMD_INTERNAL_GET_PCIE_P2P_CAPS
deny control 0x20800ab9 NV2080_CTRL_CMD_INTERNAL_BIF_SET_PCIE_RO
deny control 0x20800aba NV2080_CTRL_CMD_INTERNAL_STATIC_KMIGMGR_GET_COMPUTE_PROFILES
deny control 0x20800abd NV2080_CTRL_CMD_INTERNAL_CCU_SET_STREAM_STATE
deny control 0x20800abe NV2080_CTRL_CMD_INTERNAL_GSYNC_ATTACH_AND_INIT
deny control 0x20800abf NV2080_CTRL_CMD_INTERNAL_GSYNC_OPTIMIZE_TIMING_PARAMETERS
deny control 0x20800ac0 NV2080_CTRL_CMD_INTERNAL_GSYNC_GET_DISPLAY_IDS
deny control 0x20800ac1 NV2080_CTRL_CMD_INTERNAL_GSYNC_SET_STREO_SYNC
deny control 0x20800ac2 NV2080_CTRL_CMD_INTERNAL_FBSR_INIT
deny control 0x20800ac3 NV2080_CTRL_CMD_INTERNAL_FBSR_SEND_REGION_INFO
deny control 0x20800ac4 NV2080_CTRL_CMD_INTERNAL_GSYNC_GET_VERTICAL_ACTIVE_LINES
deny control 0x20800ac5 NV2080_CTRL_CMD_INTERNAL_MEMMGR_GET_VGPU_CONFIG_HOST_RESERVED_FB
deny control 0x20800ac6 NV2080_CTRL_CMD_INTERNAL_INIT_BRIGHTC_STATE_LOAD
deny control 0x20800ac7 NV2080_CTRL_INTERNAL_NVLINK_GET_NUM_ACTIVE_LINK_PER_IOCTRL
deny control 0x20800ac8 NV2080_CTRL_INTERNAL_NVLINK_GET_TOTAL_NUM_LINK_PER_IOCTRL
deny control 0x20800ac9 NV2080_CTRL_CMD_INTERNAL_GSYNC_IS_DISPLAYID_VALID
deny control 0x20800aca NV2080_CTRL_CMD_INTERNAL_GSYNC_SET_OR_RESTORE_RASTER_SYNC
deny control 0x20800acb NV2080_CTRL_CMD_INTERNAL_SMBPBI_PFM_REQ_HNDLR_CAP_UPDATE
deny control 0x20800acc NV2080_CTRL_CMD_INTERNAL_PMGR_PFM_REQ_HNDLR_STATE_LOAD_SYNC
deny control 0x20800acd NV2080_CTRL_CMD_INTERNAL_THERM_PFM_REQ_HNDLR_STATE_INIT_SYNC
deny control 0x20800ace NV2080_CTRL_CMD_INTERNAL_PERF_PFM_REQ_HNDLR_GET_PM1_STATE
deny control 0x20800acf NV2080_CTRL_CMD_INTERNAL_PERF_PFM_REQ_HNDLR_SET_PM1_STATE
deny control 0x20800ad0 NV2080_CTRL_CMD_INTERNAL_PMGR_PFM_REQ_HNDLR_UPDATE_EDPP_LIMIT
deny control 0x20800ad1 NV2080_CTRL_CMD_INTERNAL_THERM_PFM_REQ_HNDLR_UPDATE_TGPU_LIMIT
deny control 0x20800ad2 NV2080_CTRL_CMD_INTERNAL_PMGR_PFM_REQ_HNDLR_CONFIGURE_TGP_MODE
deny control 0x20800ad3 NV2080_CTRL_CMD_INTERNAL_PMGR_PFM_REQ_HNDLR_CONFIGURE_TURBO_V2
deny control 0x20800ad4 NV2080_CTRL_CMD_INTERNAL_PERF_PFM_REQ_HNDLR_GET_VPSTATE_INFO
deny control 0x20800ad5 NV2080_CTRL_CMD_INTERNAL_PERF_PFM_REQ_HNDLR_GET_VPSTATE_MAPPING
deny control 0x20800ad6 NV2080_CTRL_CMD_INTERNAL_PERF_PFM_REQ_HNDLR_SET_VPSTATE
deny control 0x20800ad8 NV2080_CTRL_CMD_INTERNAL_FIFO_GET_NUM_SECURE_CHANNELS
deny control 0x20800ad9 NV2080_CTRL_INTERNAL_SPDM_PARTITION
deny control 0x20800ada NV2080_CTRL_CMD_INTERNAL_GET_COHERENT_FB_APERTURE_SIZE
deny control 0x20800adb NV2080_CTRL_CMD_INTERNAL_BIF_DISABLE_SYSTEM_MEMORY_ACCESS
deny control 0x20800adc NV2080_CTRL_CMD_INTERNAL_DISP_PINSETS_TO_LOCKPINS
deny control 0x20800add NV2080_CTRL_CMD_INTERNAL_DETECT_HS_VIDEO_BRIDGE
deny control 0x20800ade NV2080_CTRL_CMD_INTERNAL_DISP_SET_SLI_LINK_GPIO_SW_CONTROL
deny control 0x20800adf NV2080_CTRL_CMD_INTERNAL_SET_STATIC_EDID_DATA
deny control 0x20800ae1 NV2080_CTRL_CMD_INTERNAL_CONF_COMPUTE_DERIVE_SWL_KEYS
deny control 0x20800ae2 NV2080_CTRL_CMD_INTERNAL_CONF_COMPUTE_DERIVE_LCE_KEYS
deny control 0x20800af0 NV2080_CTRL_CMD_INTERNAL_DISPLAY_ACPI_SUBSYSTEM_ACTIVATED
deny control 0x20800af1 NV2080_CTRL_CMD_INTERNAL_DISPLAY_PRE_MODESET
deny control 0x20800af2 NV2080_CTRL_CMD_INTERNAL_DISPLAY_POST_MODESET
deny control 0x20800af3 NV2080_CTRL_CMD_INTERNAL_CONF_COMPUTE_GET_STATIC_INFO
deny control 0x20800afa NV2080_CTRL_CMD_INTERNAL_MEMMGR_MEMORY_TRANSFER_WITH_GSP
deny control 0x20800afb NV2080_CTRL_CMD_INTERNAL_MEMSYS_GET_LOCAL_ATS_CONFIG
deny control 0x20800afc NV2080_CTRL_CMD_INTERNAL_MEMSYS_SET_PEER_ATS_CONFIG
deny control 0x20800afd NV2080_CTRL_CMD_INTERNAL_PMGR_PFM_REQ_HNDLR_GET_EDPP_LIMIT_INFO
deny control 0x20801102 NV2080_CTRL_CMD_SET_GPFIFO
deny control 0x20801103 NV2080_CTRL_CMD_FIFO_BIND_ENGINES
deny control 0x20801104 NV2080_CTRL_CMD_SET_OPERATIONAL_PROPERTIES
deny control 0x20801108 NV2080_CTRL_CMD_FIFO_GET_PHYSICAL_CHANNEL_COUNT
deny control 0x20801109 NV2080_CTRL_CMD_FIFO_GET_INFO
deny control 0x2080110a NV2080_CTRL_CMD_FIFO_CHANNEL_PREEMPTIVE_REMOVAL
deny control 0x2080110c NV2080_CTRL_CMD_FIFO_GET_CHANNEL_MEM_INFO
deny control 0x2080110d NV2080_CTRL_CMD_FIFO_GET_USERD_LOCATION
deny control 0x20801112 NV2080_CTRL_CMD_FIFO_GET_DEVICE_INFO_TABLE
deny control 0x20801113 NV2080_CTRL_CMD_FIFO_CLEAR_FAULTED_BIT
deny control 0x20801115 NV2080_CTRL_CMD_FIFO_RUNLIST_SET_SCHED_POLICY
deny control 0x20801116 NV2080_CTRL_CMD_FIFO_UPDATE_CHANNEL_INFO
deny control 0x20801117 NV2080_CTRL_CMD_FIFO_DISABLE_USERMODE_CHANNELS
deny control 0x20801118 NV2080_CTRL_CMD_FIFO_SETUP_VF_ZOMBIE_SUBCTX_PDB
deny control 0x20801119 NV2080_CTRL_CMD_FIFO_GET_ALLOCATED_CHANNELS
deny control 0x20801205 NV2080_CTRL_CMD_GR_CTXSW_ZCULL_MODE
deny control 0x20801206 NV2080_CTRL_CMD_GR_GET_ZCULL_INFO
deny control 0x20801207 NV2080_CTRL_CMD_GR_CTXSW_PM_MODE
deny control 0x20801208 NV2080_CTRL_CMD_GR_CTXSW_ZCULL_BIND
deny control 0x20801209 NV2080_CTRL_CMD_GR_CTXSW_PM_BIND
deny control 0x2080120a NV2080_CTRL_CMD_GR_SET_GPC_TILE_MAP
deny control 0x2080120e NV2080_CTRL_CMD_GR_CTXSW_SMPC_MODE
deny control 0x2080120f NV2080_CTRL_CMD_GR_GET_SM_TO_GPC_TPC_MAPPINGS
deny control 0x20801211 NV2080_CTRL_CMD_GR_CTXSW_PREEMPTION_BIND
deny control 0x20801212 NV2080_CTRL_CMD_GR_PC_SAMPLING_MODE
deny control 0x20801213 NV2080_CTRL_CMD_GR_GET_ROP_INFO
deny control 0x20801215 NV2080_CTRL_CMD_GR_GET_CTXSW_STATS
deny control 0x20801219 NV2080_CTRL_CMD_GR_GET_CTX_BUFFER_INFO
deny control 0x2080121c NV2080_CTRL_CMD_GR_GET_CURRENT_RESIDENT_CHANNEL
deny control 0x2080121d NV2080_CTRL_CMD_GR_GET_VAT_ALARM_DATA
deny control 0x2080121e NV2080_CTRL_CMD_GR_GET_ATTRIBUTE_BUFFER_SIZE
deny control 0x2080121f NV2080_CTRL_CMD_GR_GFX_POOL_QUERY_SIZE
deny control 0x20801220 NV2080_CTRL_CMD_GR_GFX_POOL_INITIALIZE
deny control 0x20801221 NV2080_CTRL_CMD_GR_GFX_POOL_ADD_SLOTS
deny control 0x20801222 NV2080_CTRL_CMD_GR_GFX_POOL_REMOVE_SLOTS
deny control 0x2080122c NV2080_CTRL_CMD_GR_SET_TPC_PARTITION_MODE
deny control 0x2080122d NV2080_CTRL_CMD_GR_GET_ENGINE_CONTEXT_PROPERTIES
deny control 0x20801231 NV2080_CTRL_CMD_GR_FECS_BIND_EVTBUF_FOR_UID
deny control 0x20801232 NV2080_CTRL_CMD_GR_GET_PHYS_GPC_MASK
deny control 0x20801233 NV2080_CTRL_CMD_GR_GET_PPC_MASK
deny control 0x20801234 NV2080_CTRL_CMD_GR_GET_NUM_TPCS_FOR_GPC
deny control 0x20801235 NV2080_CTRL_CMD_GR_GET_CTXSW_MODES
deny control 0x20801236 NV2080_CTRL_CMD_GR_GET_GPC_TILE_MAP
deny control 0x20801237 NV2080_CTRL_CMD_GR_GET_ZCULL_MASK
deny control 0x20801238 NV2080_CTRL_CMD_GR_FECS_BIND_EVTBUF_FOR_UID_V2
deny control 0x20801239 NV2080_CTRL_CMD_GR_GET_GFX_GPC_AND_TPC_INFO
deny control 0x2080123b NV2080_CTRL_CMD_GR_GET_TPC_RECONFIG_MASK
deny control 0x2080130b NV2080_CTRL_CMD_FB_GET_CARVEOUT_ADDRESS_INFO
deny control 0x2080130c NV2080_CTRL_CMD_FB_GET_CALIBRATION_LOCK_FAILED
deny control 0x2080130e NV2080_CTRL_CMD_FB_FLUSH_GPU_CACHE
deny control 0x2080130f NV2080_CTRL_CMD_FB_SET_GPU_CACHE_ALLOC_POLICY
deny control 0x20801310 NV2080_CTRL_CMD_FB_GET_BAR1_OFFSET
deny control 0x20801312 NV2080_CTRL_CMD_FB_GET_GPU_CACHE_ALLOC_POLICY
deny control 0x20801313 NV2080_CTRL_CMD_FB_IS_KIND
deny control 0x20801315 NV2080_CTRL_CMD_FB_GET_GPU_CACHE_INFO
deny control 0x20801316 NV2080_CTRL_CMD_FB_SET_GPU_CACHE_PROMOTION_POLICY
deny control 0x20801317 NV2080_CTRL_CMD_FB_GET_GPU_CACHE_PROMOTION_POLICY
deny control 0x20801318 NV2080_CTRL_CMD_FB_SET_GPU_CACHE_ALLOC_POLICY_V2
deny control 0x20801319 NV2080_CTRL_CMD_FB_GET_GPU_CACHE_ALLOC_POLICY_V2
deny control 0x20801320 NV2080_CTRL_CMD_FB_GET_FB_REGION_INFO
deny control 0x20801321 NV2080_CTRL_CMD_FB_OFFLINE_PAGES
deny control 0x20801325 NV2080_CTRL_CMD_FB_QUERY_ACR_REGION
deny control 0x20801326 NV2080_CTRL_CMD_FB_CLEAR_OFFLINED_PAGES
deny control 0x20801327 NV2080_CTRL_CMD_FB_GET_COMPBITCOPY_INFO
deny control 0x20801328 NV2080_CTRL_CMD_FB_GET_LTC_INFO_FOR_FBP
deny control 0x20801329 NV2080_CTRL_CMD_FB_COMPBITCOPY_SET_CONTEXT
deny control 0x2080132a NV2080_CTRL_CMD_FB_COMPBITCOPY_GET_COMPBITS
deny control 0x2080132b NV2080_CTRL_CMD_FB_COMPBITCOPY_PUT_COMPBITS
deny control 0x2080132c NV2080_CTRL_CMD_FB_COMPBITCOPY_READ_COMPBITS64KB
deny control 0x2080132d NV2080_CTRL_CMD_FB_COMPBITCOPY_WRITE_COMPBITS64KB
deny control 0x20801335 NV2080_CTRL_CMD_FB_COMPBITCOPY_SET_FORCE_BAR1
deny control 0x20801336 NV2080_CTRL_CMD_FB_GET_AMAP_CONF
deny control 0x20801337 NV2080_CTRL_CMD_FB_CBC_OP
deny control 0x20801338 NV2080_CTRL_CMD_FB_GET_CTAGS_FOR_CBC_EVICTION
deny control 0x20801339 NV2080_CTRL_CMD_FB_ALLOC_COMP_RESOURCE
deny control 0x2080133a NV2080_CTRL_CMD_FB_FREE_TILE
deny control 0x2080133b NV2080_CTRL_CMD_FB_SETUP_VPR_REGION
deny control 0x2080133c NV2080_CTRL_CMD_FB_GET_CLI_MANAGED_OFFLINED_PAGES
deny control 0x2080133d NV2080_CTRL_CMD_FB_GET_COMPBITCOPY_CONSTRUCT_INFO
deny control 0x2080133e NV2080_CTRL_CMD_FB_SET_RRD
deny control 0x2080133f NV2080_CTRL_CMD_FB_SET_READ_LIMIT
deny control 0x20801340 NV2080_CTRL_CMD_FB_SET_WRITE_LIMIT
deny control 0x20801341 NV2080_CTRL_CMD_FB_PATCH_PBR_FOR_MINING
deny control 0x20801342 NV2080_CTRL_CMD_FB_GET_MEM_ALIGNMENT
deny control 0x20801343 NV2080_CTRL_CMD_FB_GET_CBC_BASE_ADDR
deny control 0x20801346 NV2080_CTRL_CMD_FB_GET_FS_INFO
deny control 0x20801348 NV2080_CTRL_CMD_FB_GET_DYNAMIC_OFFLINED_PAGES
deny control 0x20801349 NV2080_CTRL_CMD_FB_GET_CLIENT_ALLOCATION_INFO
deny control 0x20801350 NV2080_CTRL_CMD_FB_UPDATE_NUMA_STATUS
deny control 0x20801351 NV2080_CTRL_CMD_FB_GET_NUMA_INFO
deny control 0x20801352 NV2080_CTRL_CMD_FB_GET_SEMAPHORE_SURFACE_LAYOUT
deny control 0x20801703 NV2080_CTRL_CMD_MC_GET_MANUFACTURER
deny control 0x20801708 NV2080_CTRL_CMD_MC_QUERY_HOSTCLK_SLOWDOWN_STATUS
deny control 0x20801709 NV2080_CTRL_CMD_MC_SET_HOSTCLK_SLOWDOWN_STATUS
deny control 0x2080170c NV2080_CTRL_CMD_MC_CHANGE_REPLAYABLE_FAULT_OWNERSHIP
deny control 0x2080170d NV2080_CTRL_CMD_MC_GET_ENGINE_NOTIFICATION_INTR_VECTORS
deny control 0x2080170e NV2080_CTRL_CMD_MC_GET_STATIC_INTR_TABLE
deny control 0x20801804 NV2080_CTRL_CMD_BUS_SET_PCIE_LINK_WIDTH
deny control 0x20801805 NV2080_CTRL_CMD_BUS_SET_PCIE_SPEED
deny control 0x20801806 NV2080_CTRL_CMD_BUS_SET_HWBC_UPSTREAM_PCIE_SPEED
deny control 0x20801807 NV2080_CTRL_CMD_BUS_GET_HWBC_UPSTREAM_PCIE_SPEED
deny control 0x20801809 NV2080_CTRL_CMD_BUS_MAP_BAR2
deny control 0x2080180a NV2080_CTRL_CMD_BUS_UNMAP_BAR2
deny control 0x2080180b NV2080_CTRL_CMD_BUS_VERIFY_BAR2
deny control 0x2080180e NV2080_CTRL_CMD_BUS_HWBC_GET_UPSTREAM_BAR0
deny control 0x20801812 NV2080_CTRL_CMD_BUS_SERVICE_GPU_MULTIFUNC_STATE
deny control 0x20801814 NV2080_CTRL_CMD_BUS_CLEAR_PEX_COUNTERS
deny control 0x20801815 NV2080_CTRL_CMD_BUS_FREEZE_PEX_COUNTERS
deny control 0x20801816 NV2080_CTRL_CMD_BUS_GET_PEX_LANE_COUNTERS
deny control 0x20801817 NV2080_CTRL_CMD_BUS_GET_PCIE_LTR_LATENCY
deny control 0x20801818 NV2080_CTRL_CMD_BUS_SET_PCIE_LTR_LATENCY
deny control 0x20801820 NV2080_CTRL_CMD_BUS_CLEAR_PEX_UTIL_COUNTERS
deny control 0x20801821 NV2080_CTRL_CMD_BUS_GET_BFD
deny control 0x20801822 NV2080_CTRL_CMD_BUS_GET_ASPM_DISABLE_FLAGS
deny control 0x20801824 NV2080_CTRL_CMD_BUS_CONTROL_PUBLIC_ASPM_BITS
deny control 0x20801825 NV2080_CTRL_CMD_BUS_GET_NVLINK_PEER_ID_MASK
deny control 0x20801826 NV2080_CTRL_CMD_BUS_SET_EOM_PARAMETERS
deny control 0x20801827 NV2080_CTRL_CMD_BUS_GET_UPHY_DLN_CFG_SPACE
deny control 0x20801828 NV2080_CTRL_CMD_BUS_GET_EOM_STATUS
deny control 0x2080182c NV2080_CTRL_CMD_BUS_SYSMEM_ACCESS
deny control 0x2080182d NV2080_CTRL_CMD_BUS_GET_C2C_ERR_INFO
deny control 0x2080182e NV2080_CTRL_CMD_BUS_SET_P2P_MAPPING
deny control 0x2080182f NV2080_CTRL_CMD_BUS_UNSET_P2P_MAPPING
deny control 0x2080205b NV2080_CTRL_CMD_PERF_SET_POWERSTATE
deny control 0x2080206e NV2080_CTRL_CMD_PERF_RATED_TDP_GET_CONTROL
deny control 0x2080206f NV2080_CTRL_CMD_PERF_RATED_TDP_SET_CONTROL
deny control 0x20802089 NV2080_CTRL_CMD_PERF_GPU_IS_IDLE
deny control 0x2080208f NV2080_CTRL_CMD_PERF_AGGRESSIVE_PSTATE_NOTIFY
deny control 0x20802092 NV2080_CTRL_CMD_PERF_SET_AUX_POWER_STATE
deny control 0x20802093 NV2080_CTRL_CMD_PERF_RESERVE_PERFMON_HW
deny control 0x20802204 NV2080_CTRL_CMD_RC_READ_VIRTUAL_MEM
deny control 0x20802205 NV2080_CTRL_CMD_RC_GET_ERROR_COUNT
deny control 0x20802206 NV2080_CTRL_CMD_RC_GET_ERROR
deny control 0x20802207 NV2080_CTRL_CMD_RC_SET_CLEAN_ERROR_HISTORY
deny control 0x2080220a NV2080_CTRL_CMD_RC_DISABLE_WATCHDOG
deny control 0x2080220b NV2080_CTRL_CMD_RC_ENABLE_WATCHDOG
deny control 0x2080220d NV2080_CTRL_CMD_SET_RC_RECOVERY
deny control 0x2080220e NV2080_CTRL_CMD_GET_RC_RECOVERY
deny control 0x2080220f NV2080_CTRL_CMD_TDR_SET_TIMEOUT_STATE
deny control 0x20802211 NV2080_CTRL_CMD_SET_RC_INFO
deny control 0x20802212 NV2080_CTRL_CMD_GET_RC_INFO
deny control 0x20802213 NV2080_CTRL_CMD_RC_GET_ERROR_V2
deny control 0x20802300 NV2080_CTRL_CMD_INTERNAL_GPIO_PROGRAM_DIRECTION
deny control 0x20802301 NV2080_CTRL_CMD_INTERNAL_GPIO_PROGRAM_OUTPUT
deny control 0x20802302 NV2080_CTRL_CMD_INTERNAL_GPIO_READ_INPUT
deny control 0x20802303 NV2080_CTRL_CMD_INTERNAL_GPIO_ACTIVATE_HW_FUNCTION
deny control 0x20802401 NV2080_CTRL_CMD_NVD_GET_DUMP_SIZE
deny control 0x20802402 NV2080_CTRL_CMD_NVD_GET_DUMP
deny control 0x20802409 NV2080_CTRL_CMD_NVD_GET_NOCAT_JOURNAL
deny control 0x2080240b NV2080_CTRL_CMD_NVD_SET_NOCAT_JOURNAL_DATA
deny control 0x20802502 NV2080_CTRL_CMD_DMA_INVALIDATE_TLB
deny control 0x20802503 NV2080_CTRL_CMD_DMA_GET_INFO
deny control 0x2080270d NV2080_CTRL_CMD_GC6_ENTRY
deny control 0x2080270e NV2080_CTRL_CMD_GC6_EXIT
deny control 0x20802801 NV2080_CTRL_CMD_LPWR_DIFR_CTRL
deny control 0x20802802 NV2080_CTRL_CMD_LPWR_DIFR_PREFETCH_RESPONSE
deny control 0x20802a01 NV2080_CTRL_CMD_CE_GET_CAPS
deny control 0x20802a04 NV2080_CTRL_CMD_CE_SET_PCE_LCE_CONFIG
deny control 0x20802a05 NV2080_CTRL_CMD_CE_UPDATE_PCE_LCE_MAPPINGS
deny control 0x20802a06 NV2080_CTRL_CMD_CE_UPDATE_CLASS_DB
deny control 0x20802a07 NV2080_CTRL_CMD_CE_GET_PHYSICAL_CAPS
deny control 0x20802a08 NV2080_CTRL_CMD_CE_GET_FAULT_METHOD_BUFFER_SIZE
deny control 0x20802a09 NV2080_CTRL_CMD_CE_GET_HUB_PCE_MASK
deny control 0x20802a0b NV2080_CTRL_CMD_CE_GET_ALL_PHYSICAL_CAPS
deny control 0x20803003 NV2080_CTRL_CMD_NVLINK_GET_ERR_INFO
deny control 0x20803005 NV2080_CTRL_CMD_NVLINK_CLEAR_COUNTERS
deny control 0x20803006 NV2080_CTRL_CMD_NVLINK_INJECT_ERROR
deny control 0x20803007 NV2080_CTRL_CMD_NVLINK_GET_ERROR_RECOVERIES
deny control 0x20803008 NV2080_CTRL_CMD_NVLINK_GET_LINK_LAST_ERROR_REMOTE_TYPE
deny control 0x20803009 NV2080_CTRL_CMD_NVLINK_GET_LINK_FATAL_ERROR_COUNTS
deny control 0x2080300a NV2080_CTRL_CMD_NVLINK_GET_LINK_NONFATAL_ERROR_RATES
deny control 0x2080300b NV2080_CTRL_CMD_NVLINK_SET_ERROR_INJECTION_MODE
deny control 0x2080300c NV2080_CTRL_CMD_NVLINK_SETUP_EOM
deny control 0x2080300d NV2080_CTRL_CMD_NVLINK_SET_POWER_STATE
deny control 0x2080300e NV2080_CTRL_CMD_NVLINK_GET_POWER_STATE
deny control 0x2080300f NV2080_CTRL_CMD_NVLINK_INJECT_TLC_ERROR
deny control 0x20803011 NV2080_CTRL_CMD_NVLINK_GET_LINK_FOM_VALUES
deny control 0x20803012 NV2080_CTRL_CMD_NVLINK_SET_NVLINK_PEER
deny control 0x20803013 NV2080_CTRL_CMD_NVLINK_READ_UPHY_PAD_LANE_REG
deny control 0x20803014 NV2080_CTRL_CMD_NVLINK_GET_NVLINK_ECC_ERRORS
deny control 0x20803016 NV2080_CTRL_CMD_NVLINK_LOCK_LINK_POWER_STATE
deny control 0x20803017 NV2080_CTRL_CMD_NVLINK_ENABLE_NVLINK_PEER
deny control 0x20803018 NV2080_CTRL_CMD_NVLINK_GET_LP_COUNTERS
deny control 0x20803019 NV2080_CTRL_CMD_NVLINK_CORE_CALLBACK
deny control 0x2080301a NV2080_CTRL_CMD_NVLINK_GET_ALI_ENABLED
deny control 0x2080301b NV2080_CTRL_CMD_NVLINK_UPDATE_REMOTE_LOCAL_SID
deny control 0x2080301c NV2080_CTRL_CMD_NVLINK_UPDATE_HSHUB_MUX
deny control 0x2080301d NV2080_CTRL_CMD_NVLINK_PRE_SETUP_NVLINK_PEER
deny control 0x2080301e NV2080_CTRL_CMD_NVLINK_POST_SETUP_NVLINK_PEER
deny control 0x2080301f NV2080_CTRL_CMD_NVLINK_REMOVE_NVLINK_MAPPING
deny control 0x20803020 NV2080_CTRL_CMD_NVLINK_SAVE_RESTORE_HSHUB_STATE
deny control 0x20803021 NV2080_CTRL_CMD_NVLINK_PROGRAM_BUFFERREADY
deny control 0x20803022 NV2080_CTRL_CMD_NVLINK_UPDATE_CURRENT_CONFIG
deny control 0x20803023 NV2080_CTRL_CMD_NVLINK_SET_LOOPBACK_MODE
deny control 0x20803024 NV2080_CTRL_CMD_NVLINK_UPDATE_PEER_LINK_MASK
deny control 0x20803025 NV2080_CTRL_CMD_NVLINK_UPDATE_LINK_CONNECTION
deny control 0x20803026 NV2080_CTRL_CMD_NVLINK_ENABLE_LINKS_POST_TOPOLOGY
deny control 0x20803027 NV2080_CTRL_CMD_NVLINK_PRE_LINK_TRAIN_ALI
deny control 0x20803028 NV2080_CTRL_CMD_NVLINK_GET_REFRESH_COUNTERS
deny control 0x20803029 NV2080_CTRL_CMD_NVLINK_CLEAR_REFRESH_COUNTERS
deny control 0x2080302a NV2080_CTRL_CMD_NVLINK_GET_LINK_MASK_POST_RX_DET
deny control 0x2080302b NV2080_CTRL_CMD_NVLINK_LINK_TRAIN_ALI
deny control 0x2080302c NV2080_CTRL_CMD_NVLINK_GET_NVLINK_DEVICE_INFO
deny control 0x2080302d NV2080_CTRL_CMD_NVLINK_GET_IOCTRL_DEVICE_INFO
deny control 0x2080302e NV2080_CTRL_CMD_NVLINK_PROGRAM_LINK_SPEED
deny control 0x2080302f NV2080_CTRL_CMD_NVLINK_ARE_LINKS_TRAINED
deny control 0x20803030 NV2080_CTRL_CMD_NVLINK_RESET_LINKS
deny control 0x20803031 NV2080_CTRL_CMD_NVLINK_DISABLE_DL_INTERRUPTS
deny control 0x20803032 NV2080_CTRL_CMD_NVLINK_GET_LINK_AND_CLOCK_INFO
deny control 0x20803033 NV2080_CTRL_CMD_NVLINK_SETUP_NVLINK_SYSMEM
deny control 0x20803034 NV2080_CTRL_CMD_NVLINK_PROCESS_FORCED_CONFIGS
deny control 0x20803035 NV2080_CTRL_CMD_NVLINK_SYNC_NVLINK_SHUTDOWN_PROPS
deny control 0x20803036 NV2080_CTRL_CMD_NVLINK_ENABLE_SYSMEM_NVLINK_ATS
deny control 0x20803037 NV2080_CTRL_CMD_NVLINK_HSHUB_GET_SYSMEM_NVLINK_MASK
deny control 0x20803038 NV2080_CTRL_CMD_NVLINK_GET_SET_NVSWITCH_FLA_ADDR
deny control 0x20803039 NV2080_CTRL_CMD_NVLINK_SYNC_LINK_MASKS_AND_VBIOS_INFO
deny control 0x2080303a NV2080_CTRL_CMD_NVLINK_ENABLE_LINKS
deny control 0x2080303b NV2080_CTRL_CMD_NVLINK_PROCESS_INIT_DISABLED_LINKS
deny control 0x2080303c NV2080_CTRL_CMD_NVLINK_EOM_CONTROL
deny control 0x2080303e NV2080_CTRL_CMD_NVLINK_SET_L1_THRESHOLD
deny control 0x2080303f NV2080_CTRL_CMD_NVLINK_GET_L1_THRESHOLD
deny control 0x20803040 NV2080_CTRL_CMD_NVLINK_INBAND_SEND_DATA
deny control 0x20803041 NV2080_CTRL_CMD_NVLINK_IS_GPU_DEGRADED
deny control 0x20803042 NV2080_CTRL_CMD_NVLINK_DIRECT_CONNECT_CHECK
deny control 0x20803043 NV2080_CTRL_CMD_NVLINK_POST_FAULT_UP
deny control 0x20803044 NV2080_CTRL_CMD_NVLINK_GET_PORT_EVENTS
deny control 0x20803045 NV2080_CTRL_CMD_NVLINK_CYCLE_LINK
deny control 0x20803046 NV2080_CTRL_CMD_NVLINK_IS_REDUCED_CONFIG
deny control 0x20803101 NV2080_CTRL_CMD_FLCN_GET_DMEM_USAGE
deny control 0x20803118 NV2080_CTRL_CMD_FLCN_GET_ENGINE_ARCH
deny control 0x20803120 NV2080_CTRL_CMD_FLCN_USTREAMER_QUEUE_INFO
deny control 0x20803122 NV2080_CTRL_CMD_FLCN_USTREAMER_CONTROL_GET
deny control 0x20803123 NV2080_CTRL_CMD_FLCN_USTREAMER_CONTROL_SET
deny control 0x20803124 NV2080_CTRL_CMD_FLCN_GET_CTX_BUFFER_INFO
deny control 0x20803501 NV2080_CTRL_CMD_FLA_RANGE
deny control 0x20803502 NV2080_CTRL_CMD_FLA_SETUP_INSTANCE_MEM_BLOCK
deny control 0x20803503 NV2080_CTRL_CMD_FLA_GET_RANGE
deny control 0x20803504 NV2080_CTRL_CMD_FLA_GET_FABRIC_MEM_STATS
deny control 0x20803602 NV2080_CTRL_CMD_GSP_GET_RM_HEAP_STATS
deny control 0x20803a01 NV2080_CTRL_CMD_DMABUF_EXPORT_OBJECTS_TO_FD
deny control 0x20803d01 NV2080_CTRL_CMD_OS_UNIX_GC6_BLOCKER_REFCNT
deny control 0x20803d02 NV2080_CTRL_CMD_OS_UNIX_ALLOW_DISALLOW_GCOFF
deny control 0x20803d03 NV2080_CTRL_CMD_OS_UNIX_AUDIO_DYNAMIC_POWER
deny control 0x20803d04 NV2080_CTRL_CMD_OS_UNIX_INSTALL_PROFILER_HOOKS
deny control 0x20803d05 NV2080_CTRL_CMD_OS_UNIX_FLUSH_SNAPSHOT_BUFFER
deny control 0x20803d06 NV2080_CTRL_CMD_OS_UNIX_STOP_PROFILER
deny control 0x20803d07 NV2080_CTRL_CMD_OS_UNIX_VIDMEM_PERSISTENCE_STATUS
deny control 0x20803d08 NV2080_CTRL_CMD_OS_UNIX_UPDATE_TGP_STATUS
deny control 0x20804001 NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_BOOTLOAD_GSP_VGPU_PLUGIN_TASK
deny control 0x20804002 NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_SHUTDOWN_GSP_VGPU_PLUGIN_TASK
deny control 0x20804003 NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_PGPU_ADD_VGPU_TYPE
deny control 0x20804004 NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_ENUMERATE_VGPU_PER_PGPU
deny control 0x20804005 NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_CLEAR_GUEST_VM_INFO
deny control 0x20804006 NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_GET_VGPU_FB_USAGE
deny control 0x20804007 NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_SET_VGPU_ENCODER_CAPACITY
deny control 0x20804008 NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_VGPU_PLUGIN_CLEANUP
deny control 0x20804009 NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_GET_PGPU_FS_ENCODING
deny control 0x2080400a NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_GET_PGPU_MIGRATION_SUPPORT
deny control 0x2080400b NV2080_CTRL_CMD_VGPU_MGR_INTERNAL_SET_VGPU_MGR_CONFIG
deny control 0x20804101 NV2080_CTRL_CMD_HSHUB_GET_AVAILABLE_MASK
deny control 0x2080a083 subdeviceCtrlCmdPerfGetGpumonPerfmonUtilSamples
deny control 0x2080a7d7 NV2080_CTRL_CMD_INTERNAL_GC6_ENTRY_PREREQUISITE
deny control 0x208f0000 NV208F_CTRL_CMD_NULL
deny control 0x208f0401 NV208F_CTRL_CMD_FIFO_CHECK_ENGINE_CONTEXT
deny control 0x208f0402 NV208F_CTRL_CMD_FIFO_ENABLE_VIRTUAL_CONTEXT
deny control 0x208f0403 NV208F_CTRL_CMD_FIFO_GET_CHANNEL_STATE
deny control 0x208f0404 NV208F_CTRL_CMD_FIFO_GET_CONTIG_RUNLIST_POOL
deny control 0x208f0501 NV208F_CTRL_CMD_FB_GET_INFO
deny control 0x208f0505 NV208F_CTRL_CMD_FB_GET_ZBC_REFCOUNT
deny control 0x208f0506 NV208F_CTRL_CMD_FB_CTRL_GPU_CACHE
deny control 0x208f0508 NV208F_CTRL_CMD_FB_SET_STATE
deny control 0x208f0509 NV208F_CTRL_CMD_FB_ECC_SCRUB_DIAG
deny control 0x208f050a NV208F_CTRL_CMD_FB_ECC_ASYNC_SCRUB_REGION
deny control 0x208f050c NV208F_CTRL_CMD_FB_ECC_GET_FORWARD_MAP_ADDRESS
deny control 0x208f050e NV208F_CTRL_CMD_FB_ECC_SET_KILL_PTR
deny control 0x208f050f NV208F_CTRL_CMD_FB_INJECT_LTC_ECC_ERROR
deny control 0x208f0510 NV208F_CTRL_CMD_FB_ECC_INJECTION_SUPPORTED
deny control 0x208f0511 NV208F_CTRL_CMD_FB_ECC_SET_WRITE_KILL
deny control 0x208f0512 NV208F_CTRL_CMD_FB_REMAP_ROW
deny control 0x208f0513 NV208F_CTRL_CMD_FB_REVERSE_MAP_RBC_ADDR_TO_PA
deny control 0x208f0514 NV208F_CTRL_CMD_FB_TOGGLE_PHYSICAL_ADDRESS_ECC_ON_OFF
deny control 0x208f0515 NV208F_CTRL_CMD_FB_CLEAR_REMAPPED_ROWS
deny control 0x208f0516 NV208F_CTRL_CMD_FB_GET_FLOORSWEPT_FBPA_MASK
deny control 0x208f0701 NV208F_CTRL_CMD_BIF_PBI_WRITE_COMMAND
deny control 0x208f0702 NV208F_CTRL_CMD_BIF_CONFIG_REG_READ
deny control 0x208f0703 NV208F_CTRL_CMD_BIF_CONFIG_REG_WRITE
deny control 0x208f0704 NV208F_CTRL_CMD_BIF_INFO
deny control 0x208f0705 NV208F_CTRL_CMD_BIF_ECC_INJECT_ERROR
deny control 0x208f0706 NV208F_CTRL_CMD_BIF_ECC_INJECTION_SUPPORTED
deny control 0x208f0a03 NV208F_CTRL_CMD_FBIO_SETUP_TRAINING_EXP
deny control 0x208f0a04 NV208F_CTRL_CMD_FBIO_RUN_TRAINING_EXP
deny control 0x208f0a05 NV208F_CTRL_CMD_FBIO_GET_TRAINING_CAPS
deny control 0x208f0b01 NV208F_CTRL_CMD_MMU_ECC_INJECT_ERROR
deny control 0x208f0b02 NV208F_CTRL_CMD_MMU_ECC_INJECTION_SUPPORTED
deny control 0x208f0b03 NV208F_CTRL_CMD_MMU_GET_NUM_HSHUBMMUS
deny control 0x208f1001 NV208F_CTRL_CMD_EVENT_SET_NOTIFICATION
deny control 0x208f1002 NV208F_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0x208f1101 NV208F_CTRL_CMD_GPU_GET_RAM_SVOP_VALUES
deny control 0x208f1102 NV208F_CTRL_CMD_GPU_SET_RAM_SVOP_VALUES
deny control 0x208f1107 NV208F_CTRL_CMD_GPU_DISABLE_ECC_INFOROM_REPORTING
deny control 0x208f1203 NV208F_CTRL_CMD_GR_ECC_INJECT_ERROR
deny control 0x208f1204 NV208F_CTRL_CMD_GR_ECC_INJECTION_SUPPORTED
deny control 0x208f1205 NV208F_CTRL_CMD_GR_ECC_SET_TRANSIENT_CLEARING_POLICY
deny control 0x208f1401 NV208F_CTRL_CMD_DMA_IS_SUPPORTED_SPARSE_VIRTUAL
deny control 0x208f1402 NV208F_CTRL_CMD_DMA_GET_VAS_BLOCK_DETAILS
deny control 0x208f1801 NV208F_CTRL_CMD_BUS_IS_BAR1_VIRTUAL
deny control 0x208f1802 NV208F_CTRL_CMD_BUS_ECC_INJECT_ERROR
deny control 0x208f1803 NV208F_CTRL_CMD_BUS_ECC_INJECTION_SUPPORTED
deny control 0x30f10000 NV30F1_CTRL_CMD_NULL
deny control 0x30f10101 NV30F1_CTRL_CMD_GSYNC_GET_VERSION
deny control 0x30f10102 NV30F1_CTRL_CMD_GSYNC_GET_STATUS_SIGNALS
deny control 0x30f10103 NV30F1_CTRL_CMD_GSYNC_GET_CONTROL_PARAMS
deny control 0x30f10104 NV30F1_CTRL_CMD_GSYNC_SET_CONTROL_PARAMS
deny control 0x30f10105 NV30F1_CTRL_CMD_GSYNC_GET_CAPS
deny control 0x30f10106 NV30F1_CTRL_CMD_GET_GSYNC_GPU_TOPOLOGY
deny control 0x30f10110 NV30F1_CTRL_CMD_GSYNC_GET_CONTROL_SYNC
deny control 0x30f10111 NV30F1_CTRL_CMD_GSYNC_SET_CONTROL_SYNC
deny control 0x30f10112 NV30F1_CTRL_CMD_GSYNC_SET_CONTROL_UNSYNC
deny control 0x30f10113 NV30F1_CTRL_CMD_GSYNC_GET_STATUS_SYNC
deny control 0x30f10114 NV30F1_CTRL_CMD_GSYNC_GET_STATUS
deny control 0x30f10120 NV30F1_CTRL_CMD_GSYNC_GET_CONTROL_TESTING
deny control 0x30f10121 NV30F1_CTRL_CMD_GSYNC_SET_CONTROL_TESTING
deny control 0x30f10130 NV30F1_CTRL_CMD_GSYNC_SET_CONTROL_WATCHDOG
deny control 0x30f10140 NV30F1_CTRL_CMD_GSYNC_GET_CONTROL_INTERLACE_MODE
deny control 0x30f10141 NV30F1_CTRL_CMD_GSYNC_SET_CONTROL_INTERLACE_MODE
deny control 0x30f10150 NV30F1_CTRL_CMD_GSYNC_GET_CONTROL_SWAP_BARRIER
deny control 0x30f10151 NV30F1_CTRL_CMD_GSYNC_SET_CONTROL_SWAP_BARRIER
deny control 0x30f10153 NV30F1_CTRL_CMD_GSYNC_GET_CONTROL_SWAP_LOCK_WINDOW
deny control 0x30f10160 NV30F1_CTRL_CMD_GSYNC_GET_OPTIMIZED_TIMING
deny control 0x30f10170 NV30F1_CTRL_CMD_GSYNC_SET_EVENT_NOTIFICATION
deny control 0x30f10172 NV30F1_CTRL_CMD_GSYNC_SET_CONTROL_STEREO_LOCK_MODE
deny control 0x30f10173 NV30F1_CTRL_CMD_GSYNC_GET_CONTROL_STEREO_LOCK_MODE
deny control 0x30f10180 NV30F1_CTRL_CMD_GSYNC_READ_REGISTER
deny control 0x30f10181 NV30F1_CTRL_CMD_GSYNC_WRITE_REGISTER
deny control 0x30f10185 NV30F1_CTRL_CMD_GSYNC_SET_LOCAL_SYNC
deny control 0x30f10186 NV30F1_CTRL_CMD_GSYNC_CONFIG_FLASH
deny control 0x30f10187 NV30F1_CTRL_CMD_GSYNC_GET_HOUSE_SYNC_MODE
deny control 0x30f10188 NV30F1_CTRL_CMD_GSYNC_SET_HOUSE_SYNC_MODE
deny control 0x402c0000 NV402C_CTRL_CMD_NULL
deny control 0x402c0101 NV402C_CTRL_CMD_I2C_GET_PORT_INFO
deny control 0x402c0102 NV402C_CTRL_CMD_I2C_INDEXED
deny control 0x402c0103 NV402C_CTRL_CMD_I2C_GET_PORT_SPEED
deny control 0x402c0104 NV402C_CTRL_CMD_I2C_TABLE_GET_DEV_INFO
deny control 0x402c0105 NV402C_CTRL_CMD_I2C_TRANSACTION
deny control 0x503c0000 NV503C_CTRL_CMD_NULL
deny control 0x503c0106 NV503C_CTRL_CMD_REGISTER_PID
deny control 0x506f0000 NV506F_CTRL_CMD_NULL
deny control 0x506f0105 NV506F_CTRL_CMD_RESET_ISOLATED_CHANNEL
deny control 0x50700000 NV5070_CTRL_CMD_NULL
deny control 0x50700102 NV5070_CTRL_CMD_STOP_OVERLAY
deny control 0x50700109 NV5070_CTRL_CMD_IS_MODE_POSSIBLE
deny control 0x5070010b NV5070_CTRL_CMD_GET_CHANNEL_INFO
deny control 0x5070010c NV5070_CTRL_CMD_SET_ACCL
deny control 0x5070010d NV5070_CTRL_CMD_GET_ACCL
deny control 0x5070010e NV5070_CTRL_CMD_STOP_BASE
deny control 0x50700115 NV5070_CTRL_CMD_GET_PINSET_COUNT
deny control 0x50700116 NV5070_CTRL_CMD_GET_PINSET_PEER
deny control 0x50700117 NV5070_CTRL_CMD_SET_RMFREE_FLAGS
deny control 0x50700118 NV5070_CTRL_CMD_IMP_SET_GET_PARAMETER
deny control 0x50700119 NV5070_CTRL_CMD_SET_MEMPOOL_WAR_FOR_BLIT_TEARING
deny control 0x50700120 NV5070_CTRL_CMD_GET_ACTIVE_VIEWPORT_BASE
deny control 0x50700202 NV5070_CTRL_CMD_GET_RG_STATUS
deny control 0x50700203 NV5070_CTRL_CMD_GET_RG_UNDERFLOW_PROP
deny control 0x50700204 NV5070_CTRL_CMD_SET_RG_UNDERFLOW_PROP
deny control 0x50700205 NV5070_CTRL_CMD_GET_RG_FLIPLOCK_PROP
deny control 0x50700206 NV5070_CTRL_CMD_SET_RG_FLIPLOCK_PROP
deny control 0x50700209 NV5070_CTRL_CMD_SET_VIDEO_STATUS
deny control 0x5070020a NV5070_CTRL_CMD_GET_RG_CONNECTED_LOCKPIN_STATELESS
deny control 0x5070020b NV5070_CTRL_CMD_GET_PINSET_LOCKPINS
deny control 0x5070020c NV5070_CTRL_CMD_GET_RG_SCAN_LINE
deny control 0x5070020d NV5070_CTRL_CMD_GET_FRAMELOCK_HEADER_LOCKPINS
deny control 0x50700301 NV5070_CTRL_CMD_GET_SOR_SEQ_CTL
deny control 0x50700302 NV5070_CTRL_CMD_SET_SOR_SEQ_CTL
deny control 0x50700303 NV5070_CTRL_CMD_GET_PIOR_SEQ_CTL
deny control 0x50700304 NV5070_CTRL_CMD_SET_PIOR_SEQ_CTL
deny control 0x50700305 NV5070_CTRL_CMD_CTRL_SEQ_PROG_SPEED
deny control 0x50700404 NV5070_CTRL_CMD_SET_DAC_PWR
deny control 0x50700420 NV5070_CTRL_CMD_GET_SOR_PWM
deny control 0x50700421 NV5070_CTRL_CMD_SET_SOR_PWM
deny control 0x50700422 NV5070_CTRL_CMD_GET_SOR_OP_MODE
deny control 0x50700423 NV5070_CTRL_CMD_SET_SOR_OP_MODE
deny control 0x50700430 NV5070_CTRL_CMD_GET_PIOR_OP_MODE
deny control 0x50700431 NV5070_CTRL_CMD_SET_PIOR_OP_MODE
deny control 0x50700457 NV5070_CTRL_CMD_SET_SOR_FLUSH_MODE
deny control 0x50700709 NV5070_CTRL_CMD_SYSTEM_GET_CAPS_V2
deny control 0x50700901 NV5070_CTRL_CMD_EVENT_SET_NOTIFICATION
deny control 0x50700902 NV5070_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0x50700903 NV5070_CTRL_CMD_EVENT_SET_MEMORY_NOTIFIES
deny control 0x50800000 NV5080_CTRL_CMD_NULL
deny control 0x50800101 NV5080_CTRL_CMD_DEFERRED_API
deny control 0x50800102 NV5080_CTRL_CMD_REMOVE_API
deny control 0x50800103 NV5080_CTRL_CMD_DEFERRED_API_V2
deny control 0x83de0000 NV83DE_CTRL_CMD_NULL
deny control 0x83de0301 NV83DE_CTRL_CMD_SM_DEBUG_MODE_ENABLE
deny control 0x83de0302 NV83DE_CTRL_CMD_SM_DEBUG_MODE_DISABLE
deny control 0x83de0308 NV83DE_CTRL_CMD_DEBUG_GET_MODE_MMU_DEBUG
deny control 0x83de030b NV83DE_CTRL_CMD_DEBUG_READ_SINGLE_SM_ERROR_STATE
deny control 0x83de030f NV83DE_CTRL_CMD_DEBUG_CLEAR_SINGLE_SM_ERROR_STATE
deny control 0x83de0313 NV83DE_CTRL_CMD_DEBUG_SET_NEXT_STOP_TRIGGER_TYPE
deny control 0x83de0314 NV83DE_CTRL_CMD_DEBUG_SET_SINGLE_STEP_INTERRUPT_HANDLING
deny control 0x83de0316 NV83DE_CTRL_CMD_DEBUG_WRITE_MEMORY
deny control 0x83de0319 NV83DE_CTRL_CMD_DEBUG_GET_HANDLES
deny control 0x83de031a NV83DE_CTRL_CMD_READ_SURFACE
deny control 0x83de031b NV83DE_CTRL_CMD_WRITE_SURFACE
deny control 0x83de031c NV83DE_CTRL_CMD_GET_MAPPINGS
deny control 0x83de031d NV83DE_CTRL_CMD_DEBUG_EXEC_REG_OPS
deny control 0x83de0320 NV83DE_CTRL_CMD_DEBUG_GET_MODE_ERRBAR_DEBUG
deny control 0x83de0321 NV83DE_CTRL_CMD_DEBUG_SET_SINGLE_SM_SINGLE_STEP
deny control 0x83de0322 NV83DE_CTRL_CMD_DEBUG_SET_SINGLE_SM_STOP_TRIGGER
deny control 0x83de0323 NV83DE_CTRL_CMD_DEBUG_SET_SINGLE_SM_RUN_TRIGGER
deny control 0x83de0324 NV83DE_CTRL_CMD_DEBUG_SET_SINGLE_SM_SKIP_IDLE_WARP_DETECT
deny control 0x83de0325 NV83DE_CTRL_CMD_DEBUG_GET_SINGLE_SM_DEBUGGER_STATUS
deny control 0x83de0326 NV83DE_CTRL_CMD_DEBUG_READ_BATCH_MEMORY
deny control 0x83de0327 NV83DE_CTRL_CMD_DEBUG_WRITE_BATCH_MEMORY
deny control 0x83de0328 NV83DE_CTRL_CMD_DEBUG_READ_MMU_FAULT_INFO
deny control 0x90100000 NV9010_CTRL_CMD_NULL
deny control 0x90100101 NV9010_CTRL_CMD_SET_VBLANK_NOTIFICATION
deny control 0x90670000 NV9067_CTRL_CMD_NULL
deny control 0x90670101 NV9067_CTRL_CMD_GET_TPC_PARTITION_TABLE
deny control 0x90670102 NV9067_CTRL_CMD_SET_TPC_PARTITION_TABLE
deny control 0x90670201 NV9067_CTRL_CMD_GET_CWD_WATERMARK
deny control 0x90670202 NV9067_CTRL_CMD_SET_CWD_WATERMARK
deny control 0x906f0000 NV906F_CTRL_CMD_NULL
deny control 0x906f0105 NV906F_CTRL_CMD_GET_DEFER_RC_STATE
deny control 0x906f0106 NV906F_CTRL_CMD_GET_MMU_FAULT_INFO
deny control 0x906f0203 NV906F_CTRL_CMD_EVENT_SET_NOTIFICATION
deny control 0x90720000 NV9072_CTRL_CMD_NULL
deny control 0x90720101 NV9072_CTRL_CMD_NOTIFY_ON_VBLANK
deny control 0x90740000 NV9074_CTRL_CMD_NULL
deny control 0x90740101 NV9074_CTRL_CMD_FLUSH
deny control 0x90740102 NV9074_CTRL_CMD_GET_TIME
deny control 0x90740103 NV9074_CTRL_CMD_RELEASE
deny control 0x90960000 NV9096_CTRL_CMD_NULL
deny control 0x90960101 NV9096_CTRL_CMD_SET_ZBC_COLOR_CLEAR
deny control 0x90960102 NV9096_CTRL_CMD_SET_ZBC_DEPTH_CLEAR
deny control 0x90960103 NV9096_CTRL_CMD_GET_ZBC_CLEAR_TABLE
deny control 0x90960104 NV9096_CTRL_CMD_SET_ZBC_CLEAR_TABLE
deny control 0x90960105 NV9096_CTRL_CMD_SET_ZBC_STENCIL_CLEAR
deny control 0x90960106 NV9096_CTRL_CMD_GET_ZBC_CLEAR_TABLE_SIZE
deny control 0x90960107 NV9096_CTRL_CMD_GET_ZBC_CLEAR_TABLE_ENTRY
deny control 0x90cc0000 NV90CC_CTRL_CMD_NULL
deny control 0x90cc0101 NV90CC_CTRL_CMD_HWPM_RESERVE
deny control 0x90cc0102 NV90CC_CTRL_CMD_HWPM_RELEASE
deny control 0x90cc0103 NV90CC_CTRL_CMD_HWPM_GET_RESERVATION_INFO
deny control 0x90cc0301 NV90CC_CTRL_CMD_POWER_REQUEST_FEATURES
deny control 0x90cc0302 NV90CC_CTRL_CMD_POWER_RELEASE_FEATURES
deny control 0x90cd0000 NV_EVENT_BUFFER_CTRL_CMD_NULL
deny control 0x90cd0101 NV_EVENT_BUFFER_CTRL_CMD_ENABLE_EVENTS
deny control 0x90cd0102 NV_EVENT_BUFFER_CTRL_CMD_UPDATE_GET
deny control 0x90cd0103 NV_EVENT_BUFFER_CTRL_CMD_VERIF_NOTIFY
deny control 0x90cd0104 NV_EVENT_BUFFER_CTRL_CMD_FLUSH
deny control 0x90cd0105 NV_EVENT_BUFFER_CTRL_CMD_POST_TELEMETRY_EVENT
deny control 0x90e60000 NV90E6_CTRL_CMD_NULL
deny control 0x90ec0000 NV90EC_CTRL_CMD_NULL
deny control 0x90ec0101 NV90EC_CTRL_CMD_HDACODEC_SET_CP_READY_ENABLE
deny control 0x90ec0102 NV90EC_CTRL_CMD_HDACODEC_NOTIFY_AUDIO_EVENT
deny control 0x90f10000 NV90F1_CTRL_CMD_NULL
deny control 0x90f10101 NV90F1_CTRL_CMD_VASPACE_GET_GMMU_FORMAT
deny control 0x90f10102 NV90F1_CTRL_CMD_VASPACE_GET_PAGE_LEVEL_INFO
deny control 0x90f10103 NV90F1_CTRL_CMD_VASPACE_RESERVE_ENTRIES
deny control 0x90f10104 NV90F1_CTRL_CMD_VASPACE_RELEASE_ENTRIES
deny control 0x90f10105 NV90F1_CTRL_CMD_VASPACE_GET_PAGE_LEVEL_INFO_VERIF
deny control 0x90f10106 NV90F1_CTRL_CMD_VASPACE_COPY_SERVER_RESERVED_PDES
deny control 0xa06c0000 NVA06C_CTRL_CMD_NULL
deny control 0xa06c0107 NVA06C_CTRL_CMD_SET_INTERLEAVE_LEVEL
deny control 0xa06c0108 NVA06C_CTRL_CMD_GET_INTERLEAVE_LEVEL
deny control 0xa06c0109 NVA06C_CTRL_CMD_PROGRAM_VIDMEM_PROMOTE
deny control 0xa06c010a kchangrpapiCtrlCmdInternalPromoteFaultMethodBuffers
deny control 0xa06c0110 NVA06C_CTRL_CMD_MAKE_REALTIME
deny control 0xa06c0201 NVA06C_CTRL_CMD_INTERNAL_GPFIFO_SCHEDULE
deny control 0xa06c0202 NVA06C_CTRL_CMD_INTERNAL_SET_TIMESLICE
deny control 0xa06f0000 NVA06F_CTRL_CMD_NULL
deny control 0xa06f0101 NVA06F_CTRL_GET_CLASS_ENGINEID
deny control 0xa06f0102 NVA06F_CTRL_CMD_RESET_CHANNEL
deny control 0xa06f0107 NVA06F_CTRL_CMD_GET_MMU_FAULT_INFO
deny control 0xa06f0108 NVA06F_CTRL_CMD_SET_ERROR_NOTIFIER
deny control 0xa06f0109 NVA06F_CTRL_CMD_SET_INTERLEAVE_LEVEL
deny control 0xa06f0110 NVA06F_CTRL_CMD_GET_INTERLEAVE_LEVEL
deny control 0xa06f0111 NVA06F_CTRL_CMD_RESTART_RUNLIST
deny control 0xa06f0112 NVA06F_CTRL_CMD_STOP_CHANNEL
deny control 0xa06f0205 NVA06F_CTRL_CMD_EVENT_SET_NOTIFICATION
deny control 0xa06f0206 NVA06F_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0xa06f0301 NVA06F_CTRL_CMD_INTERNAL_STOP_CHANNEL
deny control 0xa06f0302 NVA06F_CTRL_CMD_INTERNAL_RESET_CHANNEL
deny control 0xa06f0303 NVA06F_CTRL_CMD_INTERNAL_GPFIFO_SCHEDULE
deny control 0xa0800103 NVA080_CTRL_CMD_VGPU_DISPLAY_SET_SURFACE_PROPERTIES
deny control 0xa0800104 NVA080_CTRL_CMD_VGPU_DISPLAY_CLEANUP_SURFACE
deny control 0xa0800105 NVA080_CTRL_CMD_VGPU_DISPLAY_GET_POINTER_ADDRESS
deny control 0xa0800201 NVA080_CTRL_CMD_GET_MAPPABLE_VIDEO_SIZE
deny control 0xa0800202 NVA080_CTRL_CMD_MAP_SEMA_MEM
deny control 0xa0800203 NVA080_CTRL_CMD_UNMAP_SEMA_MEM
deny control 0xa0800204 NVA080_CTRL_CMD_SET_FB_USAGE
deny control 0xa0800205 NVA080_CTRL_CMD_MAP_PER_ENGINE_SEMA_MEM
deny control 0xa0800206 NVA080_CTRL_CMD_UNMAP_PER_ENGINE_SEMA_MEM
deny control 0xa0800207 NVA080_CTRL_CMD_UPDATE_SYSMEM_BITMAP
deny control 0xa0800301 NVA080_CTRL_CMD_VGPU_GET_CONFIG
deny control 0xa0810101 NVA081_CTRL_CMD_VGPU_CONFIG_SET_INFO
deny control 0xa0810102 NVA081_CTRL_CMD_VGPU_CONFIG_ENUMERATE_VGPU_PER_PGPU
deny control 0xa0810103 NVA081_CTRL_CMD_VGPU_CONFIG_GET_VGPU_TYPE_INFO
deny control 0xa0810104 NVA081_CTRL_CMD_VGPU_CONFIG_GET_SUPPORTED_VGPU_TYPES
deny control 0xa0810105 NVA081_CTRL_CMD_VGPU_CONFIG_GET_CREATABLE_VGPU_TYPES
deny control 0xa0810106 NVA081_CTRL_CMD_VGPU_CONFIG_EVENT_SET_NOTIFICATION
deny control 0xa0810109 NVA081_CTRL_CMD_VGPU_CONFIG_MDEV_REGISTER
deny control 0xa0810110 NVA081_CTRL_CMD_VGPU_CONFIG_SET_VGPU_INSTANCE_ENCODER_CAPACITY
deny control 0xa0810111 NVA081_CTRL_CMD_VGPU_CONFIG_GET_VGPU_FB_USAGE
deny control 0xa0810112 NVA081_CTRL_CMD_VGPU_CONFIG_GET_MIGRATION_CAP
deny control 0xa0810113 NVA081_CTRL_CMD_VGPU_CONFIG_GET_HOST_FB_RESERVATION
deny control 0xa0810114 NVA081_CTRL_CMD_VGPU_CONFIG_GET_PGPU_METADATA_STRING
deny control 0xa0810115 NVA081_CTRL_CMD_VGPU_CONFIG_GET_DOORBELL_EMULATION_SUPPORT
deny control 0xa0810116 NVA081_CTRL_CMD_VGPU_CONFIG_GET_FREE_SWIZZID
deny control 0xa0810117 NVA081_CTRL_CMD_PGPU_GET_MULTI_VGPU_SUPPORT_INFO
deny control 0xa0810118 NVA081_CTRL_CMD_GET_VGPU_DRIVER_CAPS
deny control 0xa0810119 NVA081_CTRL_CMD_VGPU_CONFIG_SET_PGPU_INFO
deny control 0xa081011a NVA081_CTRL_CMD_VGPU_CONFIG_VALIDATE_SWIZZID
deny control 0xa0810120 NVA081_CTRL_CMD_VGPU_SET_VM_NAME
deny control 0xa0810121 NVA081_CTRL_CMD_VGPU_GET_BAR_INFO
deny control 0xa0840101 NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_SET_VGPU_DEVICE_INFO
deny control 0xa0840102 NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_SET_VGPU_GUEST_LIFE_CYCLE_STATE
deny control 0xa0840103 NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_SET_OFFLINED_PAGE_PATCHINFO
deny control 0xa0840104 NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_VF_CONFIG_SPACE_ACCESS
deny control 0xa0840105 NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_BIND_FECS_EVTBUF
deny control 0xa0840106 NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_TRIGGER_PRIV_DOORBELL
deny control 0xa0840107 NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_EVENT_SET_NOTIFICATION
deny control 0xa084010a NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_GET_BAR_MAPPING_RANGES
deny control 0xa084010b NVA084_CTRL_CMD_KERNEL_HOST_VGPU_DEVICE_RESTORE_DEFAULT_EXEC_PARTITION
deny control 0xa16f0000 NVA16F_CTRL_CMD_NULL
deny control 0xa16f0101 NVA16F_CTRL_GET_CLASS_ENGINEID
deny control 0xa16f0102 NVA16F_CTRL_CMD_RESET_CHANNEL
deny control 0xa16f0103 NVA16F_CTRL_CMD_GPFIFO_SCHEDULE
deny control 0xa16f0104 NVA16F_CTRL_CMD_BIND
deny control 0xa16f0107 NVA16F_CTRL_CMD_GET_MMU_FAULT_INFO
deny control 0xa16f0205 NVA16F_CTRL_CMD_EVENT_SET_NOTIFICATION
deny control 0xa16f0206 NVA16F_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0xa26f0000 NVA26F_CTRL_CMD_NULL
deny control 0xa26f0101 NVA26F_CTRL_GET_CLASS_ENGINEID
deny control 0xa26f0102 NVA26F_CTRL_CMD_RESET_CHANNEL
deny control 0xa26f0103 NVA26F_CTRL_CMD_GPFIFO_SCHEDULE
deny control 0xa26f0104 NVA26F_CTRL_CMD_BIND
deny control 0xa26f0107 NVA26F_CTRL_CMD_GET_MMU_FAULT_INFO
deny control 0xa26f0205 NVA26F_CTRL_CMD_EVENT_SET_NOTIFICATION
deny control 0xa26f0206 NVA26F_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0xb0690000 NVB069_CTRL_CMD_NULL
deny control 0xb0690101 NVB069_CTRL_CMD_FAULTBUFFER_READ_GET
deny control 0xb0690102 NVB069_CTRL_CMD_FAULTBUFFER_WRITE_GET
deny control 0xb0690103 NVB069_CTRL_CMD_FAULTBUFFER_READ_PUT
deny control 0xb0690104 NVB069_CTRL_CMD_FAULTBUFFER_ENABLE_NOTIFICATION
deny control 0xb0690105 NVB069_CTRL_CMD_FAULTBUFFER_GET_SIZE
deny control 0xb0690106 NVB069_CTRL_CMD_FAULTBUFFER_GET_REGISTER_MAPPINGS
deny control 0xb06f0000 NVB06F_CTRL_CMD_NULL
deny control 0xb06f0101 NVB06F_CTRL_GET_CLASS_ENGINEID
deny control 0xb06f0102 NVB06F_CTRL_CMD_RESET_CHANNEL
deny control 0xb06f0103 NVB06F_CTRL_CMD_GPFIFO_SCHEDULE
deny control 0xb06f0104 NVB06F_CTRL_CMD_BIND
deny control 0xb06f0107 NVB06F_CTRL_CMD_GET_MMU_FAULT_INFO
deny control 0xb06f010b NVB06F_CTRL_CMD_GET_ENGINE_CTX_SIZE
deny control 0xb06f010c NVB06F_CTRL_CMD_GET_ENGINE_CTX_DATA
deny control 0xb06f010d NVB06F_CTRL_CMD_MIGRATE_ENGINE_CTX_DATA
deny control 0xb06f010e NVB06F_CTRL_CMD_GET_ENGINE_CTX_STATE
deny control 0xb06f010f NVB06F_CTRL_CMD_GET_CHANNEL_HW_STATE
deny control 0xb06f0110 NVB06F_CTRL_CMD_SET_CHANNEL_HW_STATE
deny control 0xb06f0111 NVB06F_CTRL_CMD_SAVE_ENGINE_CTX_DATA
deny control 0xb06f0112 NVB06F_CTRL_CMD_RESTORE_ENGINE_CTX_DATA
deny control 0xb06f0205 NVB06F_CTRL_CMD_EVENT_SET_NOTIFICATION
deny control 0xb06f0206 NVB06F_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0xb0cc0000 NVB0CC_CTRL_CMD_NULL
deny control 0xb0cc0101 NVB0CC_CTRL_CMD_RESERVE_HWPM_LEGACY
deny control 0xb0cc0102 NVB0CC_CTRL_CMD_RELEASE_HWPM_LEGACY
deny control 0xb0cc0103 NVB0CC_CTRL_CMD_RESERVE_PM_AREA_SMPC
deny control 0xb0cc0104 NVB0CC_CTRL_CMD_RELEASE_PM_AREA_SMPC
deny control 0xb0cc0105 NVB0CC_CTRL_CMD_ALLOC_PMA_STREAM
deny control 0xb0cc0106 NVB0CC_CTRL_CMD_FREE_PMA_STREAM
deny control 0xb0cc0107 NVB0CC_CTRL_CMD_BIND_PM_RESOURCES
deny control 0xb0cc0108 NVB0CC_CTRL_CMD_UNBIND_PM_RESOURCES
deny control 0xb0cc0109 NVB0CC_CTRL_CMD_PMA_STREAM_UPDATE_GET_PUT
deny control 0xb0cc010a NVB0CC_CTRL_CMD_EXEC_REG_OPS
deny control 0xb0cc010b NVB0CC_CTRL_CMD_RESERVE_PM_AREA_PC_SAMPLER
deny control 0xb0cc010c NVB0CC_CTRL_CMD_RELEASE_PM_AREA_PC_SAMPLER
deny control 0xb0cc010d NVB0CC_CTRL_CMD_GET_TOTAL_HS_CREDITS
deny control 0xb0cc010e NVB0CC_CTRL_CMD_SET_HS_CREDITS
deny control 0xb0cc010f NVB0CC_CTRL_CMD_GET_HS_CREDITS
deny control 0xb0cc0113 NVB0CC_CTRL_CMD_RESERVE_HES
deny control 0xb0cc0114 NVB0CC_CTRL_CMD_RELEASE_HES
deny control 0xb0cc0117 NVB0CC_CTRL_CMD_DISABLE_DYNAMIC_MMA_BOOST
deny control 0xb0cc0118 NVB0CC_CTRL_CMD_GET_DYNAMIC_MMA_BOOST_STATUS
deny control 0xb0cc0203 NVB0CC_CTRL_CMD_INTERNAL_PERMISSIONS_INIT
deny control 0xb0cc0204 NVB0CC_CTRL_CMD_INTERNAL_ALLOC_PMA_STREAM
deny control 0xb0cc0206 NVB0CC_CTRL_CMD_INTERNAL_FREE_PMA_STREAM
deny control 0xb0cc0207 NVB0CC_CTRL_CMD_INTERNAL_GET_MAX_PMAS
deny control 0xb0cc0208 NVB0CC_CTRL_CMD_INTERNAL_BIND_PM_RESOURCES
deny control 0xb0cc0209 NVB0CC_CTRL_CMD_INTERNAL_UNBIND_PM_RESOURCES
deny control 0xb0cc020a NVB0CC_CTRL_CMD_INTERNAL_RESERVE_HWPM_LEGACY
deny control 0xb0cc0301 NVB0CC_CTRL_CMD_POWER_REQUEST_FEATURES
deny control 0xb0cc0302 NVB0CC_CTRL_CMD_POWER_RELEASE_FEATURES
deny control 0xc06f0000 NVC06F_CTRL_CMD_NULL
deny control 0xc06f0101 NVC06F_CTRL_GET_CLASS_ENGINEID
deny control 0xc06f0102 NVC06F_CTRL_CMD_RESET_CHANNEL
deny control 0xc06f0103 NVC06F_CTRL_CMD_GPFIFO_SCHEDULE
deny control 0xc06f0104 NVC06F_CTRL_CMD_BIND
deny control 0xc06f0107 NVC06F_CTRL_CMD_GET_MMU_FAULT_INFO
deny control 0xc06f0205 NVC06F_CTRL_CMD_EVENT_SET_NOTIFICATION
deny control 0xc06f0206 NVC06F_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0xc3650000 NVC365_CTRL_CMD_NULL
deny control 0xc3650101 NVC365_CTRL_CMD_ACCESS_CNTR_BUFFER_READ_GET
deny control 0xc3650102 NVC365_CTRL_CMD_ACCESS_CNTR_BUFFER_WRITE_GET
deny control 0xc3650103 NVC365_CTRL_CMD_ACCESS_CNTR_BUFFER_READ_PUT
deny control 0xc3650104 NVC365_CTRL_CMD_ACCESS_CNTR_BUFFER_ENABLE
deny control 0xc3650105 NVC365_CTRL_CMD_ACCESS_CNTR_BUFFER_GET_SIZE
deny control 0xc3650106 NVC365_CTRL_CMD_ACCESS_CNTR_BUFFER_GET_REGISTER_MAPPINGS
deny control 0xc3650107 NVC365_CTRL_CMD_ACCESS_CNTR_BUFFER_GET_FULL_INFO
deny control 0xc3650108 NVC365_CTRL_CMD_ACCESS_CNTR_BUFFER_RESET_COUNTERS
deny control 0xc3650109 NVC365_CTRL_CMD_ACCESS_CNTR_SET_CONFIG
deny control 0xc365010b NVC365_CTRL_CMD_ACCESS_CNTR_BUFFER_ENABLE_INTR
deny control 0xc3690000 NVC369_CTRL_CMD_NULL
deny control 0xc3690101 NVC369_CTRL_CMD_MMU_FAULT_BUFFER_REGISTER_NON_REPLAY_BUF
deny control 0xc3690102 NVC369_CTRL_CMD_MMU_FAULT_BUFFER_UNREGISTER_NON_REPLAY_BUF
deny control 0xc3690103 NVC369_CTRL_CMD_MMU_FAULT_BUFFER_REGISTER_REPLAY_BUF
deny control 0xc3690104 NVC369_CTRL_CMD_MMU_FAULT_BUFFER_UNREGISTER_REPLAY_BUF
deny control 0xc36f0000 NVC36F_CTRL_CMD_NULL
deny control 0xc36f0102 NVC36F_CTRL_CMD_RESET_CHANNEL
deny control 0xc36f0103 NVC36F_CTRL_CMD_GPFIFO_SCHEDULE
deny control 0xc36f0104 NVC36F_CTRL_CMD_BIND
deny control 0xc36f0107 NVC36F_CTRL_CMD_GET_MMU_FAULT_INFO
deny control 0xc36f0109 NVC36F_CTRL_CMD_GPFIFO_UPDATE_FAULT_METHOD_BUFFER
deny control 0xc36f0205 NVC36F_CTRL_CMD_EVENT_SET_NOTIFICATION
deny control 0xc36f0206 NVC36F_CTRL_CMD_EVENT_SET_TRIGGER
deny control 0xc3700000 NVC370_CTRL_CMD_NULL
deny control 0xc3700101 NVC370_CTRL_CMD_IDLE_CHANNEL
deny control 0xc3700102 NVC370_CTRL_CMD_SET_ACCL
deny control 0xc3700103 NVC370_CTRL_CMD_GET_ACCL
deny control 0xc3700104 NVC370_CTRL_CMD_GET_CHANNEL_INFO
deny control 0xc3700201 NVC370_CTRL_CMD_GET_LOCKPINS_CAPS
deny control 0xc3700202 NVC370_CTRL_CMD_SET_SWAPRDY_GPIO_WAR
deny control 0xc3700601 NVC370_CTRL_CMD_GET_FORCE_MODESWITCH_FLAGS_OVERRIDES
deny control 0xc3700602 NVC370_CTRL_CMD_SET_FORCE_MODESWITCH_FLAGS_OVERRIDES
deny control 0xc3720000 NVC372_CTRL_CMD_NULL
deny control 0xc3720101 NVC372_CTRL_CMD_IS_MODE_POSSIBLE
deny control 0xc3720102 NVC372_CTRL_CMD_IS_MODE_POSSIBLE_OR_SETTINGS
deny control 0xc3720103 NVC372_CTRL_CMD_VIDEO_ADAPTIVE_REFRESH_RATE
deny control 0xc3720104 NVC372_CTRL_CMD_GET_ACTIVE_VIEWPORT_POINT_IN
deny control 0xc56f010b NVC56F_CTRL_CMD_GET_KMB
deny control 0xc56f010c NVC56F_CTRL_ROTATE_SECURE_CHANNEL_IV
deny control 0xc6370000 NVC637_CTRL_CMD_NULL
deny control 0xc6370101 NVC637_CTRL_CMD_EXEC_PARTITIONS_CREATE
deny control 0xc6370102 NVC637_CTRL_CMD_EXEC_PARTITIONS_DELETE
deny control 0xc6370103 NVC637_CTRL_CMD_EXEC_PARTITIONS_GET
deny control 0xc6370104 NVC637_CTRL_EXEC_PARTITIONS_GET_ACTIVE_IDS
deny control 0xc6370105 NVC637_CTRL_CMD_EXEC_PARTITIONS_EXPORT
deny control 0xc6370106 NVC637_CTRL_CMD_EXEC_PARTITIONS_IMPORT
deny control 0xc63701a9 NVC637_CTRL_CMD_EXEC_PARTITIONS_GET_PROFILE_CAPACITY
deny control 0xc6380000 NVC638_CTRL_CMD_NULL
deny control 0xc6380101 NVC638_CTRL_CMD_GET_UUID
deny control 0xc7630000 NVC763_CTRL_CMD_NULL
deny control 0xc7630101 NVC763_CTRL_CMD_VIDMEM_ACCESS_BIT_ENABLE_LOGGING
deny control 0xc7630102 NVC763_CTRL_CMD_VIDMEM_ACCESS_BIT_DISABLE_LOGGING
deny control 0xc7630103 NVC763_CTRL_CMD_VIDMEM_ACCESS_BIT_DUMP
deny control 0xc7630104 NVC763_CTRL_CMD_VIDMEM_ACCESS_BIT_PUT_OFFSET
deny control 0xcb330000 NV_CONF_COMPUTE_CTRL_CMD_NULL
deny control 0xcb330105 NV_CONF_COMPUTE_CTRL_CMD_SYSTEM_SET_GPUS_STATE
deny control 0xcb330106 NV_CONF_COMPUTE_CTRL_CMD_GPU_GET_VIDMEM_SIZE
deny control 0xcb330107 NV_CONF_COMPUTE_CTRL_CMD_GPU_SET_VIDMEM_SIZE
deny control 0xcb330108 NV_CONF_COMPUTE_CTRL_CMD_GET_NUM_SUPPORTED_CC_SECURE_CHANNELS
deny control 0xcb330109 NV_CONF_COMPUTE_CTRL_CMD_GET_GPU_CERTIFICATE
deny control 0xcb33010a NV_CONF_COMPUTE_CTRL_CMD_GET_GPU_ATTESTATION_REPORT
deny control 0xcbca0000 NV_COUNTER_COLLECTION_UNIT_CTRL_CMD_NULL
deny control 0xcbca0101 NV_COUNTER_COLLECTION_UNIT_CTRL_CMD_SUBSCRIBE
deny control 0xcbca0102 NV_COUNTER_COLLECTION_UNIT_CTRL_CMD_UNSUBSCRIBE
deny control 0xcbca0103 NV_COUNTER_COLLECTION_UNIT_CTRL_CMD_SET_STREAM_STATE
deny control 0xcbca0104 NV_COUNTER_COLLECTION_UNIT_CTRL_CMD_GET_STREAM_STATE
deny class 0x2 NV01_CONTEXT_DMA
deny class 0x4 NV01_TIMER
deny class 0xf FABRIC_MANAGER_SESSION
deny class 0x20 NV0020_GPU_MANAGEMENT
deny class 0x3f NV01_MEMORY_LOCAL_PRIVILEGED
deny class 0x42 NV_MEMORY_EXTENDED_USER
deny class 0x50 NV_CE_UTILS
deny class 0x60 NV0060_SYNC_GPU_BOOST
deny class 0x70 NV01_MEMORY_VIRTUAL
deny class 0x71 NV01_MEMORY_SYSTEM_OS_DESCRIPTOR
deny class 0x76 NV01_MEMORY_FRAMEBUFFER_CONSOLE
deny class 0x78 NV01_EVENT_KERNEL_CALLBACK
deny class 0x7d NV04_SOFTWARE_TEST
deny class 0x7e NV01_EVENT_KERNEL_CALLBACK_EX
deny class 0x81 NV01_MEMORY_LIST_SYSTEM
deny class 0x82 NV01_MEMORY_LIST_FBMEM
deny class 0x83 NV01_MEMORY_LIST_OBJECT
deny class 0x90 KERNEL_GRAPHICS_CONTEXT
deny class 0x92 NV0092_RG_LINE_CALLBACK
deny class 0xb1 NV01_MEMORY_HW_RESOURCES
deny class 0xc2 NV01_MEMORY_LOCAL_PHYSICAL
deny class 0xda NV_SEMAPHORE_SURFACE
deny class 0xdb NV40_DEBUG_BUFFER
deny class 0xf3 NV01_MEMORY_FLA
deny class 0xfe NV_MEMORY_MAPPER
deny class 0x2082 NV2082_BINAPI_PRIVILEGED
deny class 0x30f1 NV30_GSYNC
deny class 0x402c NV40_I2C
deny class 0x5080 NV50_DEFERRED_API_CLASS
deny class 0x844c G84_PERFBUFFER
deny class 0x9010 NV9010_VBLANK_CALLBACK
deny class 0x902d FERMI_TWOD_A
deny class 0x906f GF100_CHANNEL_GPFIFO
deny class 0x9072 GF100_DISP_SW
deny class 0x9074 GF100_TIMED_SEMAPHORE_SW
deny class 0x9096 GF100_ZBC_CLEAR
deny class 0x90cc GF100_PROFILER
deny class 0x90cd NV_EVENT_BUFFER
deny class 0x90ec GF100_HDACODEC
deny class 0xa06f KEPLER_CHANNEL_GPFIFO_A
deny class 0xa081 NVA081_VGPU_CONFIG
deny class 0xa084 NVA084_KERNEL_HOST_VGPU_DEVICE
deny class 0xa140 KEPLER_INLINE_TO_MEMORY_B
deny class 0xa16f KEPLER_CHANNEL_GPFIFO_B
deny class 0xb06f MAXWELL_CHANNEL_GPFIFO_A
deny class 0xb0b5 MAXWELL_DMA_COPY_A
deny class 0xb2cc MAXWELL_PROFILER_DEVICE
deny class 0xb4b7 NVB4B7_VIDEO_ENCODER
deny class 0xb8b0 NVB8B0_VIDEO_DECODER
deny class 0xb8d1 NVB8D1_VIDEO_NVJPG
deny class 0xb8fa NVB8FA_VIDEO_OFA
deny class 0xc06f PASCAL_CHANNEL_GPFIFO_A
deny class 0xc076 GP100_UVM_SW
deny class 0xc0b5 PASCAL_DMA_COPY_A
deny class 0xc365 ACCESS_COUNTER_NOTIFY_BUFFER
deny class 0xc369 MMU_FAULT_BUFFER
deny class 0xc36f VOLTA_CHANNEL_GPFIFO_A
deny class 0xc371 NVC371_DISP_SF_USER
deny class 0xc372 NVC372_DISPLAY_SW
deny class 0xc4b0 NVC4B0_VIDEO_DECODER
deny class 0xc4b7 NVC4B7_VIDEO_ENCODER
deny class 0xc4d1 NVC4D1_VIDEO_NVJPG
deny class 0xc570 NVC570_DISPLAY
deny class 0xc573 NVC573_DISP_CAPABILITIES
deny class 0xc574 UVM_CHANNEL_RETAINER
deny class 0xc57a NVC57A_CURSOR_IMM_CHANNEL_PIO
deny class 0xc57b NVC57B_WINDOW_IMM_CHANNEL_DMA
deny class 0xc57d NVC57D_CORE_CHANNEL_DMA
deny class 0xc57e NVC57E_WINDOW_CHANNEL_DMA
deny class 0xc597 TURING_A
deny class 0xc637 AMPERE_SMC_PARTITION_REF
deny class 0xc638 AMPERE_SMC_EXEC_PARTITION_REF
deny class 0xc639 AMPERE_SMC_CONFIG_SESSION
deny class 0xc640 AMPERE_SMC_MONITOR_SESSION
deny class 0xc670 NVC670_DISPLAY
deny class 0xc671 NVC671_DISP_SF_USER
deny class 0xc673 NVC673_DISP_CAPABILITIES
deny class 0xc67a NVC67A_CURSOR_IMM_CHANNEL_PIO
deny class 0xc67b NVC67B_WINDOW_IMM_CHANNEL_DMA
deny class 0xc67d NVC67D_CORE_CHANNEL_DMA
deny class 0xc67e NVC67E_WINDOW_CHANNEL_DMA
deny class 0xc697 AMPERE_A
deny class 0xc6b0 NVC6B0_VIDEO_DECODER
deny class 0xc6fa NVC6FA_VIDEO_OFA
deny class 0xc763 MMU_VIDMEM_ACCESS_BIT_BUFFER
deny class 0xc770 NVC770_DISPLAY
deny class 0xc771 NVC771_DISP_SF_USER
deny class 0xc773 NVC773_DISP_CAPABILITIES
deny class 0xc77d NVC77D_CORE_CHANNEL_DMA
deny class 0xc77f NVC77F_ANY_CHANNEL_DMA
deny class 0xc797 AMPERE_B
deny class 0xc7b0 NVC7B0_VIDEO_DECODER
deny class 0xc7b7 NVC7B7_VIDEO_ENCODER
deny class 0xc7fa NVC7FA_VIDEO_OFA
deny class 0xc997 ADA_A
deny class 0xc9b0 NVC9B0_VIDEO_DECODER
deny class 0xc9b7 NVC9B7_VIDEO_ENCODER
deny class 0xc9d1 NVC9D1_VIDEO_NVJPG
deny class 0xc9fa NVC9FA_VIDEO_OFA
deny class 0xcb97 HOPPER_A
deny class 0xcba2 HOPPER_SEC2_WORK_LAUNCH_A
deny class 0xcbca NV_COUNTER_COLLECTION_UNIT
