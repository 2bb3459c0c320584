// SPDX-License-Identifier: GPL-2.0
/*
 * What a guest can learn from the host: no reply and no page of a window may
 * hold a host pointer, a physical address, a pid or a byte that nobody set.
 */
#include <sys/socket.h>

#include "lib/stage_harness.h"

#include "../common/profile_format.h"
#include "lib/site.h"

#define POISON	0xa5
#define SIZE	(64 * KIB)

ROGUE_FIXTURE(reply);
FIXTURE_VARIANT_ADD(reply, socket) { ROGUE_SOCKET };
FIXTURE_VARIANT_ADD(reply, ring) { ROGUE_RING };

ROGUE_FIXTURE(fresh);
FIXTURE_VARIANT_ADD(fresh, socket) { ROGUE_SOCKET };

static struct call call;
static __u64 seen[ARRAY_SIZE(call.data)];

static bool is_kernel_pointer(__u64 word)
{
	/* Above this lie the negative numbers and masks that replies do hold. */
	return word >> 47 == 0x1ffff && word < 0xffffffff00000000 && (__u32)word != ~0U;
}

static bool is_workers_pointer(__u64 word)
{
	return word >= 48 * TIB && word < 48 * TIB + GIB;
}

#define MEMORY_CLASS(class, member) CLASS(class, NV_MEMORY_ALLOCATION_PARAMS, member)
#define SAMPLES(member) CONTROL(2080, PERF_GET_GPUMON_PERFMON_UTIL_SAMPLES_V2, member)

static const struct site scrubbed[] = {
	MEMORY_CLASS(NV01_MEMORY_SYSTEM, offset),
	MEMORY_CLASS(NV01_MEMORY_LOCAL_USER, offset),
	MEMORY_CLASS(NV01_MEMORY_DEVICELESS, offset),
	HEAP(ALLOC_SIZE, data.AllocSize.offset),
	HEAP(INFO, data.Info.offset),
	HEAP(INFO, data.Info.base),
	CLASS(NV50_P2P, NV503B_ALLOC_PARAMETERS, l2pBar1P2PDmaInfo.dma_address),
	CLASS(NV50_P2P, NV503B_ALLOC_PARAMETERS, p2lBar1P2PDmaInfo.dma_address),
	CONTROL(2080, BUS_GET_PCI_BAR_INFO, pciBarInfo[0].barOffset),
	CONTROL(2080, BUS_GET_PCI_BAR_INFO, pciBarInfo[7].barOffset),
	CONTROL(2080, FB_GET_OFFLINED_PAGES, offlined[63].pageAddressWithEccOn),
	CONTROL(2080, FB_GET_OFFLINED_PAGES, offlined[63].pageAddressWithEccOff),
	CONTROL(2080, FB_GET_OFFLINED_PAGES, offlined[63].rbcAddress),
	CONTROL(2080, FB_GET_REMAPPED_ROWS, entries[511].remapRegVal),
	SAMPLES(samples[0].fb.procId),
	SAMPLES(samples[71].fb.procId), SAMPLES(samples[71].fb.subProcessID),
	SAMPLES(samples[71].fb.subProcessName),
	SAMPLES(samples[71].gr.procId), SAMPLES(samples[71].gr.subProcessID),
	SAMPLES(samples[71].gr.subProcessName),
	SAMPLES(samples[71].nvenc.procId), SAMPLES(samples[71].nvenc.subProcessID),
	SAMPLES(samples[71].nvenc.subProcessName),
	SAMPLES(samples[71].nvdec.procId), SAMPLES(samples[71].nvdec.subProcessID),
	SAMPLES(samples[71].nvdec.subProcessName),
	GPU_ESCAPE(NUMA_INFO, nv_ioctl_numa_info_t, numa_mem_addr),
	GPU_ESCAPE(NUMA_INFO, nv_ioctl_numa_info_t, offline_addresses),
};

/* The driver leaves most of these as they come, so the poison stands for its answer. */
TEST_F(reply, has_zero_where_the_driver_puts_an_address_or_a_pid)
{
	if (stage->has_gpu)
		ASSERT_OK(rogue_attach(me));
	for_each_row(site, scrubbed) {
		void *member = site_call(&call, me, site);

		if (!member)
			continue;
		memset(member, POISON, site->width);
		EXPECT_EQ(ROGUE_NOT_REFUSED, rogue_refusal(me, &call));
		EXPECT_TRUE(all_bytes_are(member, site->width, 0))
			TH_LOG("at %s", site->name);
	}
}

/* Makes the call, and returns what the driver wrote in @member. */
static __u64 drivers(struct __test_metadata *_metadata, struct rogue *rogue, const void *member)
{
	int result;

	ASSERT_TRUE(rogue_watch(rogue, &call, seen, &result));
	ASSERT_OK(result);
	return *(__u64 *)site_seen(seen, &call, member);
}

TEST_F(reply, lacks_the_kernel_pointer_that_the_driver_leaves_in_an_event)
{
	static const NvU32 classes[] = { NV01_EVENT_OS_EVENT, NV01_EVENT };

	ASSERT_OK(rogue_os_event(me, NV_ESC_ALLOC_OS_EVENT, me->client, 5));
	for_each_row(class, classes) {
		NV0005_ALLOC_PARAMETERS *event;

		event = call_alloc(&call, me, me->client, me->next_handle++, *class,
				   sizeof(*event));
		event->hParentClient = me->client;
		event->hClass = NV01_EVENT_OS_EVENT;
		event->data = (NvP64)5;
		EXPECT_TRUE(is_kernel_pointer(drivers(_metadata, me, &event->data)));
		EXPECT_EQ((NvP64)5, event->data);
		EXPECT_EQ(me->client, event->hParentClient);
		EXPECT_EQ(0, event->hSrcResource);
	}
}

TEST_F(reply, lacks_the_kernel_pointer_that_the_driver_leaves_for_pinned_pages)
{
	NVOS32_PARAMETERS *args, *theirs = (void *)seen;
	const __u64 page = 1;
	int result;
	__u32 pin;

	ASSERT_EQ(0, rogue_pin(me, &pin, 1, &page, 1));
	args = call_pinned(&call, me, pin, PAGE);
	ASSERT_TRUE(rogue_watch(me, &call, seen, &result));
	EXPECT_TRUE(is_kernel_pointer((__u64)theirs->data.AllocOsDesc.descriptor));
	EXPECT_EQ(pin, (__u64)args->data.AllocOsDesc.descriptor);
	EXPECT_EQ(0, args->data.AllocOsDesc.descriptorType);
}

static void expect_token(struct __test_metadata *_metadata, struct rogue *rogue, NvP64 *member)
{
	__u64 physical = drivers(_metadata, rogue, member);

	EXPECT_NE(0, physical);
	EXPECT_LT(physical, 1ULL << 52);
	EXPECT_GE((__u64)*member, 1ULL << 52);
	EXPECT_NE(physical, (__u64)*member & ((1ULL << 52) - 1));
}

TEST_F(reply, has_a_token_for_the_physical_address_of_a_mapping)
{
	NVOS33_PARAMETERS *map = (void *)call.data;
	nv_ioctl_nvos02_parameters_with_fd *both;
	NVOS34_PARAMETERS *unmap;
	struct extent extent;
	__u32 file;

	ASSERT_OK(rogue_alloc(me, &extent, false, PAGE));
	ASSERT_OK(call_map(&call, me, &extent));
	expect_token(_metadata, me, &map->pLinearAddress);
	extent.token = map->pLinearAddress;

	unmap = call_escape(&call, me->ctl, NV_ESC_RM_UNMAP_MEMORY, sizeof(*unmap));
	*unmap = (NVOS34_PARAMETERS){ me->client, extent.device, extent.memory, extent.token };
	EXPECT_NE((__u64)extent.token, drivers(_metadata, me, &unmap->pLinearAddress));
	EXPECT_EQ(extent.token, unmap->pLinearAddress);
	if (!stage->has_gpu)
		return;

	ASSERT_OK(rogue_attach(me));
	ASSERT_OK(rogue_open(me, NVB_MINOR_CTL, &file));
	both = call_escape(&call, me->gpu, NV_ESC_RM_ALLOC_MEMORY, sizeof(*both));
	both->params = (NVOS02_PARAMETERS) {
		me->client, ROGUE_DEVICE, me->next_handle++, NV01_MEMORY_SYSTEM, .limit = PAGE - 1
	};
	both->fd = file;
	expect_token(_metadata, me, &both->params.pMemory);
}

TEST_F(reply, lacks_the_physical_addresses_of_gpus_and_memory)
{
	NV2080_CTRL_FB_GET_INFO_V2_PARAMS *info;
	NV_MEMORY_ALLOCATION_PARAMS *memory;
	nv_ioctl_card_info_t *cards;
	struct extent first;

	REQUIRE_GPU();
	ASSERT_OK(rogue_attach(me));
	cards = call_escape(&call, me->ctl, NV_ESC_CARD_INFO, RM_MAX_GPUS * sizeof(*cards));
	ASSERT_OK(rogue_call(me, &call));
	for (int i = 0; i < RM_MAX_GPUS; i++)
		EXPECT_EQ(0, cards[i].reg_address | cards[i].fb_address);

	/* The first video memory may truly be at 0. */
	ASSERT_OK(rogue_alloc(me, &first, true, PAGE));
	for (int video = 0; video < 2; video++) {
		memory = call_alloc(&call, me, ROGUE_DEVICE, me->next_handle++,
				    video ? NV01_MEMORY_LOCAL_USER : NV01_MEMORY_SYSTEM,
				    sizeof(*memory));
		memory->owner = 1;
		memory->size = PAGE;
		EXPECT_NE(0, drivers(_metadata, me, &memory->offset));
		EXPECT_EQ(0, memory->offset);
	}

	info = call_control(&call, me, ROGUE_SUBDEVICE, NV2080_CTRL_CMD_FB_GET_INFO_V2,
			    sizeof(*info));
	info->fbInfoListSize = 1;
	info->fbInfoList[0].index = NV2080_CTRL_FB_INFO_INDEX_LARGEST_FREE_REGION_BASE_KB;
	info->fbInfoList[0].data = POISON;
	if (rogue_call(me, &call) == NV_OK)
		EXPECT_EQ(0, info->fbInfoList[0].data);
}

TEST_F(reply, names_only_the_guests_processes_and_by_their_own_pids)
{
	NV2080_CTRL_GPU_GET_PIDS_PARAMS *list, *full;
	NV2080_CTRL_GPU_GET_PID_INFO_PARAMS *info, *asked;
	int result;

	REQUIRE_GPU();
	ASSERT_OK(rogue_attach(me));
	list = call_control(&call, me, ROGUE_SUBDEVICE, NV2080_CTRL_CMD_GPU_GET_PIDS,
			    sizeof(*list));
	list->id = NV20_SUBDEVICE_0;
	ASSERT_TRUE(rogue_watch(me, &call, seen, &result));
	ASSERT_OK(result);
	full = site_seen(seen, &call, list);
	EXPECT_GE(full->pidTblCount, 2);
	EXPECT_EQ(1, list->pidTblCount);
	EXPECT_EQ(getpid(), list->pidTbl[0]);
	EXPECT_TRUE(all_bytes_are(&list->pidTbl[1], sizeof(list->pidTbl) - sizeof(NvU32), 0));

	info = call_control(&call, me, ROGUE_SUBDEVICE, NV2080_CTRL_CMD_GPU_GET_PID_INFO,
			    sizeof(*info));
	info->pidInfoListCount = 2;
	info->pidInfoList[0].pid = getpid();
	info->pidInfoList[1].pid = stage->neighbour.worker;
	ASSERT_TRUE(rogue_watch(me, &call, seen, &result));
	asked = site_seen(seen, &call, info);
	EXPECT_EQ(me->worker, asked->pidInfoList[0].pid);
	EXPECT_NE(stage->neighbour.worker, asked->pidInfoList[1].pid);
	EXPECT_EQ(getpid(), info->pidInfoList[0].pid);
}

static const struct nvb_profile_header *greet(struct __test_metadata *_metadata,
					      struct peer *peer)
{
	const struct nvb_welcome *welcome;
	struct nvb_hello hello = peer_hello();

	ASSERT_EQ(0, peer_connect(peer, &stage->vm->vm));
	ASSERT_EQ(0, peer_greet(peer, &hello));
	welcome = (void *)peer->payload;
	return (void *)(peer->payload + welcome->size + welcome->nr_gpus * welcome->gpu_size);
}

static void expect_no_secret(struct __test_metadata *_metadata, NvHandle real, __u32 number)
{
	for (size_t i = 0; i < call.total / 8; i++) {
		__u64 word = call.data[i];

		EXPECT_FALSE(is_kernel_pointer(word) || is_workers_pointer(word) ||
			     (__u32)word == real || word >> 32 == real)
			TH_LOG("%#x has %#llx at %zu", number, word, i * 8);
	}
}

/* The profile serves here only as the list of what is allowed. */
TEST_F(fresh, replies_to_every_allowed_control_and_class_have_no_pointer_or_real_handle)
{
	const struct nvb_profile_header *profile;
	NvHandle real = rogue_real_client(me);
	const struct nvb_rule *rules;
	int answered = 0;
	struct peer peer;

	if (stage->has_gpu)
		ASSERT_OK(rogue_attach(me));
	profile = greet(_metadata, &peer);
	rules = (void *)((struct nvb_version *)(profile + 1) + profile->nr_versions);
	for (const struct nvb_rule *rule = rules; rule < rules + profile->nr_rules; rule++) {
		NvHandle object = me->client;

		if (rule->flags & NVB_RULE_DENIED)
			continue;
		if (stage->has_gpu && rule->number >> 16)
			object = rule->number >> 16 == NV01_DEVICE_0 ? ROGUE_DEVICE :
								       ROGUE_SUBDEVICE;
		if (rule->table == NVB_TABLE_CONTROL)
			call_control(&call, me, object, rule->number, rule->size);
		else if (rule->table == NVB_TABLE_CLASS && rule->number > NV01_ROOT_NON_PRIV &&
			 rule->number != NV01_ROOT_CLIENT)
			call_alloc(&call, me, object, me->next_handle++, rule->number, rule->size);
		else
			continue;
		answered += rogue_call(me, &call) == NV_OK;
		expect_no_secret(_metadata, real, rule->number);
	}
	EXPECT_GE(answered, 10);
}

/* Leaves the kernel's free memory full of @POISON, as far as a process can. */
static void soil_free_memory(void)
{
	static char text[32 * KIB];
	char *pages = anon_map(4 * MIB);
	int pair[2];

	memset(pages, POISON, 4 * MIB);
	munmap(pages, 4 * MIB);
	memset(text, POISON, sizeof(text));
	socketpair(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK, 0, pair);
	for (size_t size = 64; size <= sizeof(text); size *= 2)
		for (int i = 0; i < 4; i++)
			send(pair[0], text, size, 0);
	close(pair[0]);
	close(pair[1]);
}

TEST_F(reply, to_a_refused_call_is_the_request_and_a_status)
{
	static char sent[4 * KIB];
	NVOS54_PARAMETERS *args = (void *)call.data;

	soil_free_memory();
	for (size_t size = 4; size < sizeof(sent) / 2; size = size * 2 + 1) {
		call_control(&call, me, me->client, RM_FIRMWARE, size);
		pattern_fill(args + 1, call.total - sizeof(*args), size);
		args->flags = NVOS54_FLAGS_FINN_SERIALIZED;
		memcpy(sent, call.data, call.total);
		EXPECT_EQ(NV_ERR_NOT_SUPPORTED, rogue_refusal(me, &call));
		EXPECT_EQ(call.total, me->peer.reply.size);
		args->status = 0;
		EXPECT_EQ(0, memcmp(sent, call.data, call.total));
	}
}

TEST_F(reply, has_the_guests_own_bytes_wherever_the_driver_wrote_none)
{
	NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_PARAMS *params;
	char *strings;

	/* An earlier and larger call leaves its bytes in the worker. */
	memset(call_control(&call, me, me->client, RM_FIRMWARE, PAGE), POISON, PAGE);
	rogue_call(me, &call);
	soil_free_memory();

	params = call_control(&call, me, me->client, NV0000_CTRL_CMD_SYSTEM_GET_BUILD_VERSION,
			      sizeof(*params));
	params->sizeOfStrings = 251;
	strings = memset(call_append(&call, 3 * 256), 0x11, 3 * 256);
	params->pDriverVersionBuffer = strings;
	params->pVersionBuffer = strings + 256;
	params->pTitleBuffer = strings + 512;
	ASSERT_OK(rogue_call(me, &call));
	for (char *text = strings; text < strings + 3 * 256; text += 256)
		EXPECT_TRUE(all_bytes_are(text + strlen(text) + 1, 255 - strlen(text), 0x11));
}

TEST_F(reply, to_a_request_that_failed_is_its_header_alone)
{
	static const struct nvb_header requests[] = {
		{ NVB_MSG_OPEN, .arg = 200 },
		{ NVB_MSG_CLOSE, .target = 99 },
		{ NVB_MSG_MMAP, .target = 99, .size = sizeof(struct nvb_mmap) },
		{ NVB_MSG_MUNMAP, .target = 99, .arg = 7, .size = sizeof(struct nvb_range) },
		{ NVB_MSG_PIN, .arg = -1 },
		{ NVB_MSG_PIN_PAGES, .target = 99, .size = 64 },
		{ NVB_MSG_IOCTL, .target = 99, .arg = -1, .size = 64 },
	};
	static const char payload[64];

	soil_free_memory();
	for_each_row(request, requests) {
		struct nvb_header expected = *request;

		expected.process = me->peer.process;
		ASSERT_EQ(0, peer_send(&me->peer, &expected, payload));
		expected.result = peer_receive(&me->peer);
		expected.flags = NVB_FLAG_REPLY;
		expected.size = 0;
		EXPECT_LT(expected.result, 0);
		EXPECT_EQ(0, memcmp(&expected, &me->peer.reply, sizeof(expected)))
			TH_LOG("type %u", request->type);
	}
}

#define is_padded(text) \
	(strnlen(text, sizeof(text)) < sizeof(text) && \
	 all_bytes_are((text) + strlen(text), sizeof(text) - strlen(text), 0))

TEST_F(fresh, welcome_has_no_stray_byte)
{
	const struct nvb_profile_header *profile, *again;
	const struct nvb_welcome *welcome;
	const struct nvb_gpu *gpus;
	struct peer peer, second;

	soil_free_memory();
	profile = greet(_metadata, &peer);
	welcome = (void *)peer.payload;
	gpus = (void *)(peer.payload + welcome->size);
	EXPECT_EQ(0, welcome->reserved);
	EXPECT_TRUE(is_padded(welcome->driver_version));
	for (const struct nvb_gpu *gpu = gpus; gpu < gpus + welcome->nr_gpus; gpu++)
		EXPECT_TRUE(is_padded(gpu->address) && is_padded(gpu->information));
	EXPECT_EQ(peer.payload + peer.reply.size, (char *)profile + welcome->profile_size);

	again = greet(_metadata, &second);
	EXPECT_EQ(0, memcmp(profile, again, welcome->profile_size));
	for (size_t i = 0; i < peer.reply.size / 8; i++)
		ASSERT_FALSE(is_kernel_pointer(((__u64 *)peer.payload)[i]));
}

TEST_F(fresh, refusal_of_a_hello_is_text_alone)
{
	struct nvb_hello hello = peer_hello();
	struct peer peer;

	hello.magic++;
	ASSERT_EQ(0, peer_connect(&peer, &stage->vm->vm));
	ASSERT_EQ(-EPROTO, peer_greet(&peer, &hello));
	EXPECT_GT(peer.reply.size, 0);
	EXPECT_EQ(strlen(peer.payload), peer.reply.size);
}

static bool is_blank(const struct rogue_vm *vm, int window, __u64 offset, size_t size, size_t from)
{
	const char *at = rogue_vm_map(vm, window, offset, size);

	return at && all_bytes_are(at + from, size - from, 0);
}

TEST_F(fresh, pages_of_a_window_are_zero)
{
	struct extent system, managed;
	struct rogue_vm vm;
	struct rogue rogue;

	soil_free_memory();
	ASSERT_TRUE(rogue_vm_add(&vm, "fresh", NULL, NULL));
	for (int window = 0; window < NVB_WINDOW_COUNT; window++) {
		EXPECT_TRUE(is_blank(&vm, window, 0, SIZE, sizeof(struct nvb_window_header)));
		EXPECT_TRUE(is_blank(&vm, window, PEER_POOL_START, SIZE, 0));
		EXPECT_TRUE(is_blank(&vm, window, ROGUE_WINDOW_SIZE - PAGE, PAGE, 0));
	}

	EXPECT_OK(rogue_join(&rogue, &vm, ROGUE_SOCKET));
	soil_free_memory();
	EXPECT_OK(rogue_map_new(&rogue, &system, false, SIZE));
	EXPECT_OK(rogue_map_managed(&rogue, &managed, UVM_TEST_BASE, SIZE));
	EXPECT_TRUE(is_blank(&vm, system.window, system.offset, SIZE, 0));
	EXPECT_TRUE(is_blank(&vm, managed.window, managed.offset, SIZE, 0));

	/* What is left of a revoked extent is a page of its own. */
	EXPECT_OK(rogue_free(&rogue, system.memory));
	soil_free_memory();
	EXPECT_TRUE(is_blank(&vm, system.window, system.offset, SIZE, 0));
	EXPECT_TRUE(rogue_vm_remove(&vm));
}

int main(int argc, char **argv)
{
	return run_on_stage(argc, argv);
}
