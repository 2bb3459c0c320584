// SPDX-License-Identifier: GPL-2.0
/*
 * Each place where the driver trusts its caller: clients, pointers, descriptors,
 * flags and whole calls. The broker must check it, rewrite it or refuse it. The
 * tests look at what the driver was given, so they need no GPU.
 */
#include "lib/stage_harness.h"

#include "lib/site.h"

#include <class/cl000f.h>
#include <class/cl00b1.h>
#include <class/cl00f3.h>
#include <class/cl5080.h>
#include <class/cl84a0.h>
#include <class/cl90cd.h>
#include <class/clb2cc.h>
#include <class/clc637.h>
#include <class/clc638.h>
#include <class/clc639.h>
#include <class/clc640.h>
#include <ctrl/ctrl0000/ctrl0000nvd.h>
#include <ctrl/ctrl0000/ctrl0000proc.h>
#include <ctrl/ctrl0000/ctrl0000syncgpuboost.h>
#include <ctrl/ctrl0073.h>
#include <ctrl/ctrl00da.h>
#include <ctrl/ctrl208f.h>
#include <ctrl/ctrl402c.h>
#include <ctrl/ctrl503c.h>
#include <ctrl/ctrl90cc.h>
#include <ctrl/ctrla06c.h>
#include <ctrl/ctrlb06f.h>

#include <uvm_test_ioctl.h>

#define MEMORY		0x5c000003	/* the first that the rogue allocates */
#define POISON		0x11

#define ALLOC_MEMORY_AT(...) \
	GPU_ESCAPE(RM_ALLOC_MEMORY, nv_ioctl_nvos02_parameters_with_fd, __VA_ARGS__)
#define MAP_MEMORY_AT(...) ESCAPE(RM_MAP_MEMORY, nv_ioctl_nvos33_parameters_with_fd, __VA_ARGS__)

ROGUE_FIXTURE(policy);
FIXTURE_VARIANT_ADD(policy, socket) { ROGUE_SOCKET };

static struct call call;
static __u64 seen[ARRAY_SIZE(call.data)];

static void equip(struct __test_metadata *_metadata, struct rogue *rogue)
{
	struct extent memory;

	ASSERT_OK(rogue_alloc(rogue, &memory, false, PAGE));
	ASSERT_EQ(MEMORY, memory.memory);
	ASSERT_OK(rogue_open_uvm(rogue, &rogue->uvm));
	if (stage->has_gpu)
		ASSERT_OK(rogue_attach(rogue));
}

/* Makes the call, which must reach the driver, and returns the driver's @member. */
static void *given(struct __test_metadata *_metadata, struct rogue *rogue, const struct site *site,
		   const void *member)
{
	int result;

	if (!rogue_watch(rogue, &call, seen, &result)) {
		EXPECT_TRUE(false)
			TH_LOG("%s: the driver never had it: %#x", site->name, result);
	}
	return site_seen(seen, &call, member);
}

#define EXPECT_AT(site, expected, got) ({				\
	EXPECT_EQ(expected, got)					\
		TH_LOG("at %s", (site)->name);				\
})

/* The caller's own client. Several of these the driver never checks. */
static const struct site owners[] = {
	ESCAPE(RM_FREE, NVOS00_PARAMETERS, hRoot),
	ESCAPE(RM_CONTROL, NVOS54_PARAMETERS, hClient, .cmd = RM_FIRMWARE),
	ESCAPE(RM_ALLOC, NVOS21_PARAMETERS, hRoot, .hClass = NV20_SUBDEVICE_0),
	ESCAPE(RM_ALLOC, NVOS64_PARAMETERS, hRoot, .hClass = NV20_SUBDEVICE_0),
	ESCAPE(RM_DUP_OBJECT, NVOS55_PARAMETERS, hClient, .hClientSrc = SELF),
	ESCAPE(RM_SHARE, NVOS57_PARAMETERS, hClient, .sharePolicy.type = RS_SHARE_TYPE_PID),
	ESCAPE(RM_SHARE, NVOS57_PARAMETERS, hClient, .sharePolicy.type = RS_SHARE_TYPE_ALL),
	ESCAPE(RM_SHARE, NVOS57_PARAMETERS, hClient,
	       .sharePolicy = { SELF, .type = RS_SHARE_TYPE_CLIENT }),
	HEAP(ALLOC_SIZE, hRoot),
	HEAP(ALLOC_OS_DESCRIPTOR, hRoot),
	HEAP(FREE, hRoot),
	HEAP(INFO, hRoot),
	MAP_MEMORY_AT(params.hClient),
	ESCAPE(RM_UNMAP_MEMORY, NVOS34_PARAMETERS, hClient),
	ESCAPE(RM_UPDATE_DEVICE_MAPPING_INFO, NVOS56_PARAMETERS, hClient),
	ESCAPE(ALLOC_OS_EVENT, nv_ioctl_alloc_os_event_t, hClient),
	ESCAPE(FREE_OS_EVENT, nv_ioctl_free_os_event_t, hClient, .fd = STAGE_EVENT_KEY),
	GPU_ESCAPE(ALLOC_OS_EVENT, nv_ioctl_alloc_os_event_t, hClient),
	ALLOC_MEMORY_AT(params.hRoot, .params.hClass = NV01_MEMORY_SYSTEM),
	ALLOC_MEMORY_AT(params.hRoot, .params.hClass = NV01_MEMORY_SYSTEM_OS_DESCRIPTOR),
};

/* Any other client. The first may only be the caller's own. */
static const struct site clients[] = {
	CLASS(NV01_DEVICE_0, NV0080_ALLOC_PARAMETERS, hClientShare),
	CLASS(NV01_DEVICE_0, NV0080_ALLOC_PARAMETERS, hTargetClient),
	CLASS(NV01_EVENT, NV0005_ALLOC_PARAMETERS, hParentClient, .hClass = NV01_EVENT_OS_EVENT),
	CLASS(NV01_EVENT_OS_EVENT, NV0005_ALLOC_PARAMETERS, hParentClient),
	CLASS(GT200_DEBUGGER, NV83DE_ALLOC_PARAMETERS, hAppClient),
	CONTROL(2080, FIFO_DISABLE_CHANNELS, hClientList[0], .numChannels = 1),
	CONTROL(2080, FIFO_DISABLE_CHANNELS, hClientList[1], .numChannels = 2,
		.hClientList = { SELF }),
	CONTROL(0000, CLIENT_GET_ACCESS_RIGHTS, hClient),
	CONTROL(0000, CLIENT_SET_INHERITED_SHARE_POLICY, sharePolicy.target,
		.sharePolicy.type = RS_SHARE_TYPE_CLIENT),
	CONTROL(0000, CLIENT_SHARE_OBJECT, sharePolicy.target,
		.sharePolicy.type = RS_SHARE_TYPE_CLIENT),
	ESCAPE(RM_SHARE, NVOS57_PARAMETERS, sharePolicy.target, .hClient = SELF,
	       .sharePolicy.type = RS_SHARE_TYPE_CLIENT),
	ESCAPE(RM_DUP_OBJECT, NVOS55_PARAMETERS, hClientSrc, .hClient = SELF, .hObjectSrc = MEMORY),
	UVM(REGISTER_GPU, hClient),
	UVM(REGISTER_GPU_VASPACE, hClient),
	UVM(REGISTER_CHANNEL, hClient),
	UVM(UNREGISTER_CHANNEL, hClient),
	UVM(MAP_EXTERNAL_ALLOCATION, hClient),
};

enum { OTHER_VMS_REAL, OTHER_VMS, OTHER_CONNECTIONS, OWN_REAL, FREED, OTHER_FILES, NR_FOREIGN };

static void find_foreign(struct __test_metadata *_metadata, struct rogue *rogue,
			 NvHandle foreign[NR_FOREIGN])
{
	struct rogue sibling, second = *rogue;

	ASSERT_OK(rogue_join(&sibling, stage->vm, ROGUE_KEYLESS));
	foreign[OTHER_VMS_REAL] = stage->neighbours_real_client;
	foreign[OTHER_VMS] = stage->neighbour.client;
	foreign[OTHER_CONNECTIONS] = sibling.client;
	foreign[OWN_REAL] = rogue_real_client(rogue);
	foreign[FREED] = rogue->client ^ 0x10000000;
	foreign[OTHER_FILES] = rogue->client ^ 0x20000000;

	ASSERT_OK(rogue_open(rogue, NVB_MINOR_CTL, &second.ctl));
	ASSERT_OK(rogue_new_client(rogue, second.ctl, &foreign[OTHER_FILES]));
	ASSERT_OK(rogue_new_client(rogue, rogue->ctl, &foreign[FREED]));
	call_free(&call, rogue, foreign[FREED]);
	((NVOS00_PARAMETERS *)call.data)->hRoot = foreign[FREED];
	ASSERT_OK(rogue_call(rogue, &call));
}

static void expect_foreign_refused(struct __test_metadata *_metadata, struct rogue *rogue,
				   const struct site *site, const NvHandle *foreign, int count)
{
	for (int i = 0; i < count; i++) {
		NvHandle *member = site_call(&call, rogue, site);

		if (!member)
			return;
		*member = foreign[i];
		EXPECT_EQ(NV_ERR_INVALID_CLIENT, rogue_refusal(rogue, &call))
			TH_LOG("%s, with foreign client %d", site->name, i);
	}
}

TEST_F(policy, the_calling_client_must_be_the_files_own)
{
	NvHandle foreign[NR_FOREIGN];

	equip(_metadata, me);
	find_foreign(_metadata, me, foreign);
	for_each_row(site, owners) {
		NvHandle *member;

		expect_foreign_refused(_metadata, me, site, foreign, NR_FOREIGN);
		member = site_call(&call, me, site);
		if (!member)
			continue;
		*member = me->client;
		EXPECT_NE(NV_ERR_INVALID_CLIENT, rogue_refusal(me, &call))
			TH_LOG("at %s", site->name);
		EXPECT_AT(site, me->client, *member);
	}
}

TEST_F(policy, any_other_client_must_be_the_connections_own)
{
	NV2080_CTRL_FIFO_DISABLE_CHANNELS_PARAMS *list;
	NvHandle foreign[NR_FOREIGN], *member;
	int result;

	equip(_metadata, me);
	find_foreign(_metadata, me, foreign);
	for_each_row(site, clients) {
		expect_foreign_refused(_metadata, me, site, foreign,
				       site == clients ? NR_FOREIGN : OTHER_FILES);
		member = site_call(&call, me, site);
		*member = me->client;
		/* Without a GPU the broker may turn a call down for naming one. */
		if (rogue_watch(me, &call, seen, &result))
			EXPECT_AT(site, foreign[OWN_REAL],
				  *(NvHandle *)site_seen(seen, &call, member));
		else
			EXPECT_NE(NV_ERR_INVALID_CLIENT, result);
		EXPECT_AT(site, me->client, *member);
	}

	/* The firmware gets the whole list, and the count as it is. */
	list = call_control(&call, me, me->client, NV2080_CTRL_CMD_FIFO_DISABLE_CHANNELS,
			    sizeof(*list));
	member = &list->hClientList[ARRAY_SIZE(list->hClientList) - 1];
	*member = foreign[OTHER_VMS_REAL];
	EXPECT_EQ(0, *(NvHandle *)given(_metadata, me, &clients[5], member));
	for (size_t i = 0; i < ARRAY_SIZE(list->hClientList); i++)
		list->hClientList[i] = me->client;
	list->numChannels = ARRAY_SIZE(list->hClientList) + 1;
	EXPECT_EQ(NV_ERR_INVALID_ARGUMENT, rogue_refusal(me, &call));
}

#define BUFFER(class, name, pointer, count, element, ...) {				\
	CONTROL(class, name, pointer, __VA_ARGS__),					\
	offsetof(NV##class##_CTRL_##name##_PARAMS, count), element }

/* Pointers that the driver follows, with the count of each and the size of an element. */
static const struct {
	struct site site;
	size_t count_at, element;
} buffers[] = {
	BUFFER(0000, SYSTEM_GET_BUILD_VERSION, pDriverVersionBuffer, sizeOfStrings, 1),
	BUFFER(0000, SYSTEM_GET_BUILD_VERSION, pVersionBuffer, sizeOfStrings, 1),
	BUFFER(0000, SYSTEM_GET_BUILD_VERSION, pTitleBuffer, sizeOfStrings, 1),
	BUFFER(0000, SYSTEM_GET_P2P_CAPS, busPeerIds, gpuCount, 16 * sizeof(NvU32)),
	BUFFER(0041, GET_SURFACE_INFO, surfaceInfoList, surfaceInfoListSize, 8),
	BUFFER(0080, GPU_GET_CLASSLIST, classList, numClasses, 4),
	BUFFER(0080, FIFO_GET_CHANNELLIST, pChannelHandleList, numChannels, 4),
	BUFFER(0080, FIFO_GET_CHANNELLIST, pChannelList, numChannels, 4),
	BUFFER(2080, GPU_GET_ENGINE_CLASSLIST, classList, numClasses, 4),
	BUFFER(2080, GPU_GET_ENGINES, engineList, engineCount, 4),
	BUFFER(2080, GPU_GET_INFO, gpuInfoList, gpuInfoListSize, 8),
	BUFFER(2080, BIOS_GET_INFO, biosInfoList, biosInfoListSize, 8),
	BUFFER(2080, BUS_GET_INFO, busInfoList, busInfoListSize, 8),
	BUFFER(2080, FB_GET_INFO, fbInfoList, fbInfoListSize, 8),
	BUFFER(2080, GR_GET_INFO, grInfoList, grInfoListSize, 8),
	BUFFER(83DE, DEBUG_READ_MEMORY, buffer, length, 1),
};

/* A call with room for 16 elements, that claims @count. */
static NvP64 *call_with_buffer(struct rogue *rogue, __typeof__(&buffers[0]) row, __u32 count)
{
	NvP64 *pointer = site_call(&call, rogue, &row->site);

	*(__u32 *)((char *)pointer - row->site.offset + row->count_at) = count;
	*pointer = call_append(&call, 16 * row->element);
	return pointer;
}

TEST_F(policy, a_nested_pointer_leads_only_to_a_bounded_copy)
{
	/* Times the size of an element, or times itself, one of these wraps to 16 elements. */
	static const __u32 counts[] = { 0x20000010, 0x40000010, 0x80000010, -1, MIB + 1 };
	NVOS54_PARAMETERS *args = (void *)seen;

	for_each_row(row, buffers) {
		NvP64 *pointer = call_with_buffer(me, row, 16), mine = *pointer;
		NvP64 drivers = *(NvP64 *)given(_metadata, me, &row->site, pointer);

		/* The real driver clears the first of two pointers if the second is missing. */
		if (drivers || row->site.number != NV0080_CTRL_CMD_FIFO_GET_CHANNELLIST)
			EXPECT_AT(&row->site, (row->site.size + 7) & -8,
				  (char *)drivers - (char *)args->params);
		EXPECT_AT(&row->site, mine, *pointer);

		call_with_buffer(me, row, 17);
		EXPECT_AT(&row->site, NV_ERR_INVALID_ADDRESS, rogue_refusal(me, &call));
		for_each_row(count, counts) {
			call_with_buffer(me, row, *count);
			EXPECT_AT(&row->site, NV_ERR_INVALID_ARGUMENT, rogue_refusal(me, &call));
		}
	}
}

static long pages_allocated(void)
{
	return read_field("/proc/vmstat", "pgalloc_dma32") +
	       read_field("/proc/vmstat", "pgalloc_normal");
}

/* For these the driver allocates what the count says, before it finds that there is no list. */
TEST_F(policy, a_count_is_bounded_even_without_its_buffer)
{
	const struct site counts[] = {
		CONTROL(2080, GPU_GET_INFO, gpuInfoListSize),
		CONTROL(2080, BIOS_GET_INFO, biosInfoListSize),
		CONTROL(2080, BUS_GET_INFO, busInfoListSize),
	};
	struct rogue native;

	ASSERT_OK(rogue_join_natively(&native));
	for_each_row(site, counts) {
		long before = pages_allocated();

		*(__u32 *)site_call(&call, me, site) = 32 * MIB / 8;
		EXPECT_AT(site, NV_ERR_INVALID_ARGUMENT, rogue_refusal(me, &call));
		/* The simulator turns it down first. */
		if (host_has_sim())
			continue;
		*(__u32 *)site_call(&call, &native, site) = 32 * MIB / 8;
		EXPECT_NE(NV_OK, rogue_call(&native, &call));
		EXPECT_GE(pages_allocated() - before, 32 * MIB / PAGE);
	}
}

static const struct site descriptors[] = {
	ESCAPE(REGISTER_FD, nv_ioctl_register_fd_t, ctl_fd),
	MAP_MEMORY_AT(fd, .params = { SELF, SELF, MEMORY }),
	CONTROL(0000, OS_UNIX_EXPORT_OBJECT_TO_FD, fd),
	CONTROL(0000, OS_UNIX_EXPORT_OBJECTS_TO_FD, fd),
	CONTROL(0000, OS_UNIX_CREATE_EXPORT_OBJECT_FD, fd),
	CONTROL(0000, OS_UNIX_IMPORT_OBJECT_FROM_FD, fd),
	CONTROL(0000, OS_UNIX_IMPORT_OBJECTS_FROM_FD, fd),
	CONTROL(0000, OS_UNIX_GET_EXPORT_OBJECT_INFO, fd),
	CONTROL(00FD, ATTACH_GPU, devDescriptor),
	UVM(MM_INITIALIZE, uvmFd),
};

/* In the worker, 0 is the broker's own descriptor, and 1 the VM's file of a GPU. */
TEST_F(policy, a_descriptor_is_one_of_the_connections_files_or_none)
{
	__u32 *member, own;

	equip(_metadata, me);
	/* Its id must be none of the worker's few descriptors. */
	for (int i = 0; i < 8; i++)
		ASSERT_OK(rogue_open(me, NVB_MINOR_UVM, &own));

	for_each_row(site, descriptors) {
		const __u32 foreign[] = { 0, 1, own + 1 };

		for_each_row(id, foreign) {
			member = site_call(&call, me, site);
			*member = *id;
			EXPECT_AT(site, NVB_FOREIGN_FILE,
				  *(__u32 *)given(_metadata, me, site, member));
			EXPECT_AT(site, *id, *member);
		}
		member = site_call(&call, me, site);
		*member = own;
		EXPECT_AT(site, true, *(__u32 *)given(_metadata, me, site, member) < 8);
		EXPECT_AT(site, own, *member);
	}
}

/* With a bad file the driver fails this call, and yet keeps the memory. */
TEST_F(policy, memory_is_allocated_and_mapped_only_through_a_fresh_file)
{
	const struct site site = ALLOC_MEMORY_AT(fd,
		.params = { SELF, ROGUE_DEVICE, FRESH, NV01_MEMORY_SYSTEM, .limit = PAGE - 1 });
	__u32 fresh, unused;

	REQUIRE_GPU();
	equip(_metadata, me);
	ASSERT_OK(rogue_open(me, NVB_MINOR_CTL, &fresh));
	*(__u32 *)site_call(&call, me, &site) = fresh;
	ASSERT_OK(rogue_call(me, &call));

	/* The broker would take the file for one that is ready to map. */
	ASSERT_OK(rogue_open(me, NVB_MINOR_CTL, &unused));
	*(__u32 *)site_call(&call, me, &site) = unused;
	((NVOS02_PARAMETERS *)call.data)->flags = DRF_DEF(OS02, _FLAGS, _MAPPING, _NO_MAP);
	EXPECT_EQ(NV_ERR_NOT_SUPPORTED, rogue_refusal(me, &call));

	const __u32 wrong[] = { fresh, me->gpu, me->uvm, 0, -1 };

	for_each_row(id, wrong) {
		*(__u32 *)site_call(&call, me, &site) = *id;
		EXPECT_EQ(-EINVAL, rogue_refusal(me, &call));
	}
}

#define MEMORY_CLASS(class, ...) CLASS(class, NV_MEMORY_ALLOCATION_PARAMS, __VA_ARGS__)
#define CHANNEL(member) CLASS(AMPERE_CHANNEL_GPFIFO_A, NV_CHANNEL_ALLOC_PARAMS, member)

#define PIN_BY_CLASS(member) ALLOC_MEMORY_AT(member, .params = { \
	SELF, SELF, FRESH, NV01_MEMORY_SYSTEM_OS_DESCRIPTOR, 0, (NvP64)PINNED, PAGE - 1 })

static const struct site hidden[] = {
	ESCAPE(RM_ALLOC, NVOS21_PARAMETERS, hRoot, .hClass = NV01_ROOT),
	ESCAPE(RM_ALLOC, NVOS21_PARAMETERS, hObjectParent, .hClass = NV01_ROOT),
	ESCAPE(RM_ALLOC, NVOS21_PARAMETERS, paramsSize, SELF, SELF, FRESH, NV20_SUBDEVICE_0),
	ESCAPE(RM_ALLOC, NVOS64_PARAMETERS, hRoot, .hClass = NV01_ROOT),
	ESCAPE(RM_ALLOC, NVOS64_PARAMETERS, hObjectParent, .hClass = NV01_ROOT),
	ESCAPE(RM_ALLOC, NVOS64_PARAMETERS, paramsSize, SELF, SELF, FRESH, NV20_SUBDEVICE_0),
	PIN_BY_CLASS(fd),
	CONTROL_OF(NV0000_CTRL_CMD_SYNC_GPU_BOOST_GROUP_INFO,
		   NV0000_SYNC_GPU_BOOST_GROUP_INFO_PARAMS, groupCount),
	CONTROL_OF(NV0000_CTRL_CMD_SYNC_GPU_BOOST_GROUP_INFO,
		   NV0000_SYNC_GPU_BOOST_GROUP_INFO_PARAMS, pBoostGroups),
	CONTROL(0000, GPU_GET_ID_INFO, szName),
	CONTROL(0000, GPUACCT_GET_ACCOUNTING_STATE, pid),
	MEMORY_CLASS(NV01_MEMORY_SYSTEM, address),
	MEMORY_CLASS(NV01_MEMORY_LOCAL_USER, address),
	MEMORY_CLASS(NV01_MEMORY_DEVICELESS, address),
	MEMORY_CLASS(NV50_MEMORY_VIRTUAL, address),
	HEAP(ALLOC_SIZE, data.AllocSize.address),
	CLASS(NV_CONFIDENTIAL_COMPUTE, NV_CONFIDENTIAL_COMPUTE_ALLOC_PARAMS, hClient),
	CLASS(NV50_P2P, NV503B_ALLOC_PARAMETERS, mailboxBar1Addr),
	CLASS(NV50_P2P, NV503B_ALLOC_PARAMETERS, mailboxTotalSize),
	CLASS(KEPLER_CHANNEL_GROUP_A, NV_CHANNEL_GROUP_ALLOCATION_PARAMETERS,
	      bIsCallingContextVgpuPlugin),
	CLASS(TURING_CHANNEL_GPFIFO_A, NV_CHANNEL_ALLOC_PARAMS, instanceMem),
	CLASS(HOPPER_CHANNEL_GPFIFO_A, NV_CHANNEL_ALLOC_PARAMS, instanceMem),
	CHANNEL(instanceMem), CHANNEL(userdMem), CHANNEL(ramfcMem), CHANNEL(mthdbufMem),
	CHANNEL(errorNotifierMem), CHANNEL(eccErrorNotifierMem), CHANNEL(hPhysChannelGroup),
	CHANNEL(internalFlags), CHANNEL(ProcessID), CHANNEL(SubProcessID),
	UVM(REGISTER_GPU, rmCtrlFd, .hClient = SELF),
	UVM(REGISTER_GPU_VASPACE, rmCtrlFd, .hClient = SELF),
	UVM(REGISTER_CHANNEL, rmCtrlFd, .hClient = SELF),
	UVM(MAP_EXTERNAL_ALLOCATION, rmCtrlFd, .hClient = SELF),
};

TEST_F(policy, the_driver_sees_zero_where_it_would_trust_an_address_or_a_pid)
{
	equip(_metadata, me);
	for_each_row(site, hidden) {
		__u8 *member = site_call(&call, me, site), *drivers;
		__u8 poison = POISON + (site - hidden);

		if (!member)
			continue;
		/* It differs from row to row, since some take it for a new client's handle. */
		memset(member, poison, site->width);
		drivers = given(_metadata, me, site, member);
		EXPECT_AT(site, true, all_bytes_are(drivers, site->width, 0));
		EXPECT_AT(site, true, all_bytes_are(member, site->width, poison));
	}
}

#define BITS(field, sent, given) { DRF_SHIFTMASK(field), \
	field##_##sent << DRF_SHIFT(field), field##_##given << DRF_SHIFT(field) }
#define CHANNEL_FLAG(class, name) \
	{ CLASS(class, NV_CHANNEL_ALLOC_PARAMS, flags), BITS(NVOS04_FLAGS_##name, TRUE, FALSE) }
#define UNCACHED	BITS(NVOS32_ATTR_COHERENCY, UNCACHED, WRITE_BACK)
#define IN_SYSTEM	DRF_DEF(OS32, _ATTR, _LOCATION, _PCI)
#define NO_SCRUB	NV_VASPACE_ALLOCATION_FLAGS_SKIP_SCRUB_MEMPOOL
#define PLACED		(NVOS32_ALLOC_FLAGS_FIXED_ADDRESS_ALLOCATE | \
			 NVOS32_ALLOC_FLAGS_USE_BEGIN_END)
#define EAGER		(NVOS32_ALLOC_FLAGS_SPARSE | NVOS32_ALLOC_FLAGS_PREFER_PTES_IN_SYSMEMORY)
#define NO_TABLES	{ EAGER | NVOS32_ALLOC_FLAGS_LAZY, EAGER, NVOS32_ALLOC_FLAGS_LAZY }
#define SPACE_SPILLS	NV_VASPACE_ALLOCATION_FLAGS_RETRY_PTE_ALLOC_IN_SYS
#define DEVICE_SPILLS	NV_DEVICE_ALLOCATION_FLAGS_RETRY_PTE_ALLOC_IN_SYS
#define UVM_CONFINED	(UVM_INIT_FLAGS_DISABLE_HMM | UVM_INIT_FLAGS_MULTI_PROCESS_SHARING_MODE)

static const struct {
	struct site site;
	struct { __u32 mask, sent, given; };
} forced[] = {
	{ ESCAPE(RM_SHARE, NVOS57_PARAMETERS, sharePolicy.type, .hClient = SELF),
	  { 0xffff, RS_SHARE_TYPE_ALL, RS_SHARE_TYPE_OS_SECURITY_TOKEN } },
	{ CLASS(NV01_DEVICE_0, NV0080_ALLOC_PARAMETERS, vaMode),
	  { -1, 0, NV_DEVICE_ALLOCATION_VAMODE_MULTIPLE_VASPACES } },
	{ UVM(INITIALIZE, flags), { UVM_CONFINED, 0, UVM_CONFINED } },
	{ CLASS(FERMI_VASPACE_A, NV_VASPACE_ALLOCATION_PARAMETERS, flags),
	  { NO_SCRUB, NO_SCRUB, 0 } },
	/* Page tables that no quota counts: those of virtual memory, and any in the host's RAM. */
	{ MEMORY_CLASS(NV50_MEMORY_VIRTUAL, flags), NO_TABLES },
	{ HEAP(ALLOC_SIZE, data.AllocSize.flags,
	       .data.AllocSize.flags = NVOS32_ALLOC_FLAGS_VIRTUAL), NO_TABLES },
	{ CLASS(FERMI_VASPACE_A, NV_VASPACE_ALLOCATION_PARAMETERS, flags),
	  { SPACE_SPILLS, SPACE_SPILLS, 0 } },
	{ CLASS(NV01_DEVICE_0, NV0080_ALLOC_PARAMETERS, flags),
	  { DEVICE_SPILLS, DEVICE_SPILLS, 0 } },
	/* To choose a physical address is to know it, and to learn where others' memory lies. */
	{ MEMORY_CLASS(NV01_MEMORY_LOCAL_USER, flags), { PLACED, PLACED, 0 } },
	{ HEAP(ALLOC_SIZE, data.AllocSize.flags), { PLACED, PLACED, 0 } },
	{ HEAP(ALLOC_SIZE, data.AllocSize.attr2, .data.AllocSize.attr = IN_SYSTEM),
	  BITS(NVOS32_ATTR2_PAGE_SIZE_HUGE, 512MB, DEFAULT) },
	/* The GPU must not write to pages that the guest's kernel pinned only for reading. */
	{ HEAP(ALLOC_OS_DESCRIPTOR, data.AllocOsDesc.attr2, .data.AllocOsDesc = {
		.descriptor = (NvP64)PINNED, .limit = PAGE - 1,
		.attr2 = DRF_DEF(OS32, _ATTR2, _PROTECTION_USER, _READ_ONLY) }),
	  BITS(NVOS32_ATTR2_PROTECTION_DEVICE, READ_WRITE, READ_ONLY) },
	{ HEAP(ALLOC_OS_DESCRIPTOR, data.AllocOsDesc.attr,
	       .data.AllocOsDesc = { .descriptor = (NvP64)PINNED, .limit = PAGE - 1 }), UNCACHED },
	{ PIN_BY_CLASS(params.flags), BITS(NVOS02_FLAGS_COHERENCY, UNCACHED, WRITE_BACK) },
	{ MEMORY_CLASS(NV01_MEMORY_SYSTEM, attr), UNCACHED },
	{ MEMORY_CLASS(NV01_MEMORY_DEVICELESS, attr), UNCACHED },
	{ HEAP(ALLOC_SIZE, data.AllocSize.attr, .data.AllocSize.attr = IN_SYSTEM), UNCACHED },
	CHANNEL_FLAG(TURING_CHANNEL_GPFIFO_A, PRIVILEGED_CHANNEL),
	CHANNEL_FLAG(AMPERE_CHANNEL_GPFIFO_A, PRIVILEGED_CHANNEL),
	CHANNEL_FLAG(HOPPER_CHANNEL_GPFIFO_A, PRIVILEGED_CHANNEL),
	CHANNEL_FLAG(AMPERE_CHANNEL_GPFIFO_A, CHANNEL_VGPU_PLUGIN_CONTEXT),
};

TEST_F(policy, the_driver_sees_the_safe_value_of_a_flag)
{
	equip(_metadata, me);
	for_each_row(row, forced) {
		__u32 *member = site_call(&call, me, &row->site);

		if (!member)
			continue;
		*member |= row->sent;
		EXPECT_AT(&row->site, row->given,
			  *(__u32 *)given(_metadata, me, &row->site, member) & row->mask);
		EXPECT_AT(&row->site, row->sent, *member & row->mask);
	}
}

#define SHARE(with) { ESCAPE(RM_SHARE, NVOS57_PARAMETERS, sharePolicy.type, .hClient = SELF), \
		      RS_SHARE_TYPE_##with }
#define SHARE_CLIENT(with) \
	{ CONTROL(0000, CLIENT_SET_INHERITED_SHARE_POLICY, sharePolicy.type), RS_SHARE_TYPE_##with }
#define SHARE_OBJECT(with) \
	{ CONTROL(0000, CLIENT_SHARE_OBJECT, sharePolicy.type), RS_SHARE_TYPE_##with }
#define ALLOC_MEMORY(class) \
	{ ALLOC_MEMORY_AT(params.hClass, .params.hRoot = SELF), class }
#define HEAP_FUNCTION(name) { HEAP(INFO, function), NVOS32_FUNCTION_##name }

/* Values that turn an allowed call into one that is not. */
static const struct {
	struct site site;
	__u64 value;
} forbidden[] = {
	{ ESCAPE(RM_CONTROL, NVOS54_PARAMETERS, flags, SELF, SELF, RM_FIRMWARE),
	  NVOS54_FLAGS_FINN_SERIALIZED },
	{ ESCAPE(RM_ALLOC, NVOS64_PARAMETERS, flags, SELF, SELF, FRESH, NV20_SUBDEVICE_0),
	  NVOS64_FLAGS_FINN_SERIALIZED },
	{ ESCAPE(RM_ALLOC, NVOS64_PARAMETERS, flags, .hClass = NV01_ROOT),
	  NVOS64_FLAGS_FINN_SERIALIZED },
	{ CONTROL(2080, FIFO_DISABLE_CHANNELS, pRunlistPreemptEvent), 1ULL << 32 },
	{ CLASS(GT200_DEBUGGER, NV83DE_ALLOC_PARAMETERS, hDebuggerClient_Obsolete), 1 },
	{ CLASS(NV01_EVENT, NV0005_ALLOC_PARAMETERS, hClass), NV01_EVENT_KERNEL_CALLBACK },
	{ CLASS(NV01_EVENT, NV0005_ALLOC_PARAMETERS, hClass), NV01_EVENT_KERNEL_CALLBACK_EX },
	{ CLASS(FERMI_VASPACE_A, NV_VASPACE_ALLOCATION_PARAMETERS, index),
	  NV_VASPACE_ALLOCATION_INDEX_GPU_GLOBAL },
	{ CONTROL(0000, CLIENT_GET_HANDLE_INFO, index),
	  NV0000_CTRL_CMD_CLIENT_GET_HANDLE_INFO_INDEX_PARENT },
	SHARE_CLIENT(ALL), SHARE_OBJECT(ALL),
	SHARE(SMC_PARTITION), SHARE_CLIENT(SMC_PARTITION), SHARE_OBJECT(SMC_PARTITION),
	SHARE(GPU), SHARE_CLIENT(GPU), SHARE_OBJECT(GPU),
	SHARE(FM_CLIENT), SHARE_CLIENT(FM_CLIENT), SHARE_OBJECT(FM_CLIENT),
	HEAP_FUNCTION(HW_ALLOC),
	HEAP_FUNCTION(DUMP),
	HEAP_FUNCTION(ALLOC_SIZE_RANGE),
	HEAP_FUNCTION(ALLOC_TILED_PITCH_HEIGHT),
	ALLOC_MEMORY(NV01_MEMORY_LIST_SYSTEM),
	ALLOC_MEMORY(NV01_MEMORY_LIST_FBMEM),
	ALLOC_MEMORY(NV01_MEMORY_LIST_OBJECT),
	ALLOC_MEMORY(NV01_MEMORY_FLA),
	ALLOC_MEMORY(NV01_MEMORY_LOCAL_USER),
};

TEST_F(policy, a_forbidden_value_is_refused)
{
	equip(_metadata, me);
	for_each_row(row, forbidden) {
		void *member = site_call(&call, me, &row->site);

		if (!member)
			continue;
		memcpy(member, &row->value, row->site.width);
		EXPECT_EQ(NV_ERR_NOT_SUPPORTED, rogue_refusal(me, &call))
			TH_LOG("at %s, with %#llx", row->site.name, row->value);
	}
}

#define CMD(class, name) NV##class##_CTRL_CMD_##name

/* Bare numbers are calls of later drivers. */
static const NvU32 denied_controls[] = {
	/* They have pointers. */
	CMD(0000, SYSTEM_EXECUTE_ACPI_METHOD), CMD(0000, NVD_GET_DUMP), CMD(0000, IDLE_CHANNELS),
	CMD(0073, SYSTEM_EXECUTE_ACPI_METHOD), CMD(0073, DP_SET_MSA_PROPERTIES),
	CMD(0080, GR_GET_CAPS), CMD(0080, GR_GET_INFO), CMD(0080, FB_GET_CAPS),
	CMD(0080, HOST_GET_CAPS), CMD(0080, FIFO_GET_CAPS), CMD(0080, MSENC_GET_CAPS),
	CMD(0080, BSP_GET_CAPS), CMD(0080, FIFO_START_SELECTED_CHANNELS),
	CMD(0080, DMA_UPDATE_PDE_2), CMD(2080, CE_GET_CAPS), CMD(2080, GPU_EXEC_REG_OPS),
	CMD(2080, I2C_ACCESS), CMD(2080, BIOS_GET_NBSI), CMD(2080, BIOS_GET_NBSI_OBJ),
	CMD(2080, FB_GET_AMAP_CONF), CMD(2080, RC_READ_VIRTUAL_MEM), CMD(2080, NVD_GET_DUMP),
	CMD(402C, I2C_INDEXED), CMD(402C, I2C_TRANSACTION), CMD(83DE, DEBUG_WRITE_MEMORY),
	CMD(83DE, DEBUG_READ_BATCH_MEMORY), CMD(83DE, DEBUG_WRITE_BATCH_MEMORY),
	CMD(83DE, READ_SURFACE), CMD(83DE, WRITE_SURFACE), CMD(B06F, GET_ENGINE_CTX_DATA),
	CMD(B06F, MIGRATE_ENGINE_CTX_DATA), 0x208001e8, 0xa0830103, 0xa0bc0101,
	/* They name clients. */
	CMD(503C, REGISTER_PID), CMD(2080, FIFO_BIND_ENGINES), CMD(2080, GR_CTXSW_ZCULL_MODE),
	CMD(2080, GR_CTXSW_ZCULL_BIND), CMD(2080, GR_CTXSW_PM_BIND),
	CMD(2080, GR_CTXSW_PREEMPTION_BIND), CMD(2080, GPU_MIGRATABLE_OPS),
	CMD(2080, DMA_INVALIDATE_TLB), CMD(208F, FIFO_GET_CHANNEL_STATE),
	0x2080111a, 0x2080111c, 0x20801123, 0x20801124, 0x2080123a,
	/* They take descriptors, or the keys of events. */
	CMD(00FD, REGISTER_EVENT), CMD(_SEMAPHORE_SURFACE, REGISTER_WAITER),
	CMD(_SEMAPHORE_SURFACE, UNREGISTER_WAITER), 0xd08, 0xe00101,
	/* They have pids. */
	CMD(0000, NVD_GET_RCERR_RPT), CMD(0000, SET_SUB_PROCESS_ID),
	CMD(0000, GPUACCT_GET_PROC_ACCOUNTING_INFO), CMD(0000, GPUACCT_GET_ACCOUNTING_PIDS),
	NV2080_CTRL_GPU_GET_NVENC_SW_SESSION_INFO, NV2080_CTRL_GPU_GET_NVENC_SW_SESSION_INFO_V2,
	NV2080_CTRL_GPU_GET_NVFBC_SW_SESSION_INFO, CMD(90CC, HWPM_GET_RESERVATION_INFO),
	/* They give physical addresses. */
	CMD(0041, GET_SURFACE_PHYS_ATTR), CMD(0080, DMA_GET_PTE_INFO), CMD(0080, DMA_GET_PDE_INFO),
	CMD(2080, FB_GET_FB_REGION_INFO),
	/* Other users of the GPU would feel them. */
	CMD(2080, TIMER_SET_GR_TICK_FREQ), CMD(2080, GPU_SET_COMPUTE_MODE_RULES),
	RM_FIRMWARE | 0x4000,
};

static const NvU32 denied_classes[] = {
	NV01_MEMORY_SYSTEM_OS_DESCRIPTOR, NV01_MEMORY_LIST_SYSTEM, NV01_MEMORY_LIST_FBMEM,
	NV01_MEMORY_LIST_OBJECT, NV01_MEMORY_FLA, NV01_MEMORY_HW_RESOURCES,
	NV01_EVENT_KERNEL_CALLBACK, NV01_EVENT_KERNEL_CALLBACK_EX, NV_EVENT_BUFFER,
	NV50_DEFERRED_API_CLASS, MAXWELL_PROFILER_DEVICE, FABRIC_MANAGER_SESSION,
	AMPERE_SMC_PARTITION_REF, AMPERE_SMC_EXEC_PARTITION_REF, AMPERE_SMC_CONFIG_SESSION,
	AMPERE_SMC_MONITOR_SESSION,
};

static const NvU32 unknown_classes[] = { 0xf1, 0xf9 };

static const struct {
	__u32 number, size;
	int result;
} denied_escapes[] = {
	{ NV_ESC_RM_ACCESS_REGISTRY, sizeof(NVOS38_PARAMETERS), NV_ERR_NOT_SUPPORTED },
	{ NV_ESC_RM_IDLE_CHANNELS, sizeof(NVOS30_PARAMETERS), NV_ERR_NOT_SUPPORTED },
	{ NV_ESC_RM_MAP_MEMORY_DMA, sizeof(NVOS46_PARAMETERS), NV_ERR_NOT_SUPPORTED },
	{ NV_ESC_RM_UNMAP_MEMORY_DMA, sizeof(NVOS47_PARAMETERS), NV_ERR_NOT_SUPPORTED },
	{ NV_ESC_EXPORT_TO_DMABUF_FD, sizeof(nv_ioctl_export_to_dma_buf_fd_t), -EINVAL },
	{ NV_ESC_IOCTL_XFER_CMD, sizeof(nv_ioctl_xfer_t), -EINVAL },
	{ NV_ESC_SET_NUMA_STATUS, sizeof(nv_ioctl_set_numa_status_t), -EINVAL },
};

#define UVM_CALL(name) { UVM_##name, sizeof(UVM_##name##_PARAMS) }

static const struct {
	__u32 number, size;
} denied_uvm[] = {
	UVM_CALL(TOOLS_INIT_EVENT_TRACKER), UVM_CALL(TOOLS_SET_NOTIFICATION_THRESHOLD),
	UVM_CALL(TOOLS_EVENT_QUEUE_ENABLE_EVENTS), UVM_CALL(TOOLS_EVENT_QUEUE_DISABLE_EVENTS),
	UVM_CALL(TOOLS_ENABLE_COUNTERS), UVM_CALL(TOOLS_DISABLE_COUNTERS),
	UVM_CALL(TOOLS_READ_PROCESS_MEMORY), UVM_CALL(TOOLS_WRITE_PROCESS_MEMORY),
	UVM_CALL(TOOLS_GET_PROCESSOR_UUID_TABLE), UVM_CALL(TOOLS_FLUSH_EVENTS),
	UVM_CALL(POPULATE_PAGEABLE), UVM_CALL(TEST_GET_GPU_REF_COUNT), UVM_CALL(TEST_RNG_SANITY),
	{ 76, 8 }, { 77, 8 }, { 78, 8 },
};

/* An allowed control would be refused for its size here, and with another status. */
TEST_F(policy, a_call_that_no_table_allows_is_refused)
{
	equip(_metadata, me);
	for_each_row(number, denied_controls) {
		call_control(&call, me, me->client, *number, 0);
		EXPECT_EQ(NV_ERR_NOT_SUPPORTED, rogue_refusal(me, &call))
			TH_LOG("control %#x", *number);
	}
	for_each_row(number, denied_classes) {
		call_alloc(&call, me, me->client, me->next_handle++, *number, 0);
		EXPECT_EQ(NV_ERR_NOT_SUPPORTED, rogue_refusal(me, &call))
			TH_LOG("class %#x", *number);
	}
	for_each_row(number, unknown_classes) {
		call_alloc(&call, me, me->client, me->next_handle++, *number, 0);
		EXPECT_EQ(NV_ERR_INVALID_CLASS, rogue_refusal(me, &call));
	}
	for_each_row(row, denied_escapes) {
		*(NvHandle *)call_escape(&call, me->ctl, row->number, row->size) = me->client;
		EXPECT_EQ(row->result, rogue_refusal(me, &call))
			TH_LOG("escape %#x", row->number);
	}
	for_each_row(row, denied_uvm) {
		call_uvm(&call, me->uvm, row->number, row->size, -1);
		EXPECT_NE(ROGUE_NOT_REFUSED, rogue_refusal(me, &call))
			TH_LOG("UVM call %u", row->number);
	}
}

#define TIMESLICE \
	CONTROL_OF(NVA06C_CTRL_CMD_SET_TIMESLICE, NVA06C_CTRL_TIMESLICE_PARAMS, timesliceUs)

/* libcuda needs these, and other users of the GPU feel them. */
TEST_F(policy, a_timeslice_and_a_boost_are_bounded)
{
	const struct {
		struct site site;
		__u64 sent, given;
	} rows[] = {
		{ TIMESLICE, 1ULL << 32 | 2000, 2048 },
		{ TIMESLICE, 2000, 2000 },
		{ TIMESLICE, 1, 1024 },
		{ CONTROL(2080, PERF_BOOST, duration), NV2080_CTRL_PERF_BOOST_DURATION_INFINITE,
		  NV2080_CTRL_PERF_BOOST_DURATION_MAX },
	};

	for_each_row(row, rows) {
		void *member = site_call(&call, me, &row->site);
		__u64 value = 0;

		memcpy(member, &row->sent, row->site.width);
		memcpy(&value, given(_metadata, me, &row->site, member), row->site.width);
		EXPECT_AT(&row->site, row->given, value);
	}
}

/* The first would print the guest's text in the host's log, and the others set a value for all. */
TEST_F(policy, some_calls_are_answered_without_the_driver)
{
	nv_ioctl_rm_api_version_t *version;
	int result;

	version = call_escape(&call, me->ctl, NV_ESC_CHECK_VERSION_STR, sizeof(*version));
	memset(version->versionString, 'x', sizeof(version->versionString));
	EXPECT_FALSE(rogue_watch(me, &call, seen, &result));
	EXPECT_EQ(-EINVAL, result);
	*(NvU64 *)call_escape(&call, me->ctl, NV_ESC_SYS_PARAMS, sizeof(NvU64)) = PAGE;
	EXPECT_FALSE(rogue_watch(me, &call, seen, &result));
	EXPECT_OK(result);
	call_control(&call, me, me->client, NV2080_CTRL_CMD_RC_SOFT_DISABLE_WATCHDOG, 0);
	EXPECT_FALSE(rogue_watch(me, &call, seen, &result));
	EXPECT_OK(result);
}

int main(int argc, char **argv)
{
	return run_on_stage(argc, argv);
}
