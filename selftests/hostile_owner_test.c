// SPDX-License-Identifier: GPL-2.0
/* A guest's kernel that names what is not its own, or frees what it is still using. */
#include "lib/stage_harness.h"

#include "lib/site.h"

#include <class/cl2081.h>

#define RACES 25

ROGUE_FIXTURE(stranger);
FIXTURE_VARIANT_ADD(stranger, socket) { ROGUE_KEYLESS };
FIXTURE_VARIANT_ADD(stranger, ring) { ROGUE_RING };

ROGUE_FIXTURE(race);
FIXTURE_VARIANT_ADD(race, socket) { ROGUE_KEYLESS };
FIXTURE_VARIANT_ADD(race, ring) { ROGUE_RING };

static struct call call, second;

/* Calls by which @rogue reaches into @victim's client, since the driver does not ask. */
static void adds_an_os_event(struct rogue *rogue, const struct rogue *victim)
{
	call_os_event(&call, rogue, NV_ESC_ALLOC_OS_EVENT, victim->client, 2);
}

static void frees_an_os_event(struct rogue *rogue, const struct rogue *victim)
{
	call_os_event(&call, rogue, NV_ESC_FREE_OS_EVENT, victim->client, 1);
}

static void sends_a_cached_control(struct rogue *rogue, const struct rogue *victim)
{
	call_control(&call, victim, victim->client, NV0000_CTRL_CMD_GPU_GET_MEMOP_ENABLE,
		     sizeof(NV0000_CTRL_GPU_GET_MEMOP_ENABLE_PARAMS));
	call.file = rogue->ctl;
}

static void listens_to_its_events(struct rogue *rogue, const struct rogue *victim)
{
	NV0005_ALLOC_PARAMETERS *params;

	params = call_alloc(&call, rogue, victim->client, rogue->next_handle++, NV01_EVENT_OS_EVENT,
			    sizeof(*params));
	params->hParentClient = victim->client;
	params->hClass = NV01_EVENT_OS_EVENT;
	params->data = (NvP64)1;
}

static void shares_with_it(struct rogue *rogue, const struct rogue *victim)
{
	NVOS57_PARAMETERS *args = call_escape(&call, rogue->ctl, NV_ESC_RM_SHARE, sizeof(*args));

	args->hClient = rogue->client;
	args->hObject = rogue->client;
	args->sharePolicy.type = RS_SHARE_TYPE_CLIENT;
	args->sharePolicy.target = victim->client;
}

static void sends_a_firmware_control(struct rogue *rogue, const struct rogue *victim)
{
	call_control(&call, victim, ROGUE_SUBDEVICE, RM_FIRMWARE, RM_FIRMWARE_SIZE);
	call.file = rogue->ctl;
}

static void takes_its_address_space(struct rogue *rogue, const struct rogue *victim)
{
	NV0080_ALLOC_PARAMETERS *params;

	params = call_alloc(&call, rogue, rogue->client, rogue->next_handle++, NV01_DEVICE_0,
			    sizeof(*params));
	params->hClientShare = victim->client;
}

static struct extent victims_memory;

static void changes_a_mappings_key(struct rogue *rogue, const struct rogue *victim)
{
	NVOS56_PARAMETERS *args = call_escape(&call, rogue->ctl,
					      NV_ESC_RM_UPDATE_DEVICE_MAPPING_INFO, sizeof(*args));

	args->hClient = victim->client;
	args->hDevice = victims_memory.device;
	args->hMemory = victims_memory.memory;
	args->pOldCpuAddress = victims_memory.token;
	args->pNewCpuAddress = victims_memory.token;
}

#define HOLE(function, needs_gpu) { #function, function, needs_gpu }

static const struct {
	const char *name;
	void (*build)(struct rogue *rogue, const struct rogue *victim);
	bool needs_gpu;
} holes[] = {
	HOLE(adds_an_os_event, false),
	HOLE(frees_an_os_event, false),
	HOLE(sends_a_cached_control, false),
	HOLE(listens_to_its_events, false),
	HOLE(shares_with_it, false),
	HOLE(sends_a_firmware_control, true),
	HOLE(takes_its_address_space, true),
	HOLE(changes_a_mappings_key, true),
};

TEST_F(stranger, is_refused_what_the_driver_lets_a_native_process_do)
{
	struct rogue native, victim;

	REQUIRE_HOST();
	ASSERT_OK(rogue_join_natively(&native));
	ASSERT_OK(rogue_join_natively(&victim));
	ASSERT_OK(rogue_os_event(&victim, NV_ESC_ALLOC_OS_EVENT, victim.client, 1));
	ASSERT_OK(rogue_os_event(&native, NV_ESC_ALLOC_OS_EVENT, native.client, 1));
	ASSERT_OK(rogue_os_event(me, NV_ESC_ALLOC_OS_EVENT, me->client, 1));
	sends_a_cached_control(&victim, &victim);
	ASSERT_OK(rogue_call(&victim, &call));
	if (stage->has_gpu) {
		ASSERT_OK(rogue_attach(&victim));
		ASSERT_OK(rogue_map_new(&victim, &victims_memory, true, PAGE));
		ASSERT_OK(rogue_attach(me));
	}

	for_each_row(hole, holes) {
		if (hole->needs_gpu && !stage->has_gpu)
			continue;
		hole->build(me, &victim);
		EXPECT_EQ(NV_ERR_INVALID_CLIENT, rogue_refusal(me, &call))
			TH_LOG("a guest %s", hole->name);
		hole->build(&native, &victim);
		EXPECT_OK(rogue_call(&native, &call))
			TH_LOG("a native process %s", hole->name);
	}
}

/* A VM that keeps the driver's numbers has only the check of the owner to rely on. */
TEST_F(stranger, is_refused_as_well_with_the_drivers_own_handles)
{
	NvHandle theirs = stage->neighbours_real_client;
	struct rogue_vm vm;
	struct rogue rogue;

	REQUIRE_HOST();
	ASSERT_TRUE(rogue_vm_add(&vm, "identity", "handles", "identity"));
	EXPECT_OK(rogue_join(&rogue, &vm, variant->way));
	EXPECT_EQ(rogue.client, rogue_real_client(&rogue));
	call_os_event(&call, &rogue, NV_ESC_FREE_OS_EVENT, theirs, STAGE_EVENT_KEY);
	EXPECT_EQ(NV_ERR_INVALID_CLIENT, rogue_refusal(&rogue, &call));
	EXPECT_TRUE(rogue_vm_remove(&vm));
}

TEST_F(stranger, gets_a_client_of_its_own_when_it_asks_for_anothers_number)
{
	NvHandle twin = stage->neighbours_real_client, taken = me->client;

	REQUIRE_HOST();
	EXPECT_EQ(NV_ERR_INSERT_DUPLICATE_NAME, rogue_new_client(me, me->ctl, &taken));
	ASSERT_OK(rogue_new_client(me, me->ctl, &twin));
	ASSERT_EQ(stage->neighbours_real_client, twin);
	EXPECT_OK(rogue_os_event(me, NV_ESC_ALLOC_OS_EVENT, twin, STAGE_EVENT_KEY));
	me->client = twin;
	EXPECT_NE(twin, rogue_real_client(me));
	EXPECT_OK(rogue_free(me, twin));
}

/* To the driver, an object with a client's number is that client. */
TEST_F(stranger, cannot_free_its_client_behind_the_brokers_back)
{
	NVOS32_PARAMETERS *heap;

	REQUIRE_HOST();
	EXPECT_OK(rogue_free(me, rogue_real_client(me)));
	heap = call_escape(&call, me->ctl, NV_ESC_RM_VID_HEAP_CONTROL, sizeof(*heap));
	heap->hRoot = me->client;
	heap->function = NVOS32_FUNCTION_FREE;
	heap->data.Free.hMemory = me->client;
	heap->data.Free.flags = NVOS32_FREE_FLAGS_MEMORY_HANDLE_PROVIDED;
	EXPECT_EQ(NV_ERR_NOT_SUPPORTED, rogue_refusal(me, &call));
	EXPECT_OK(rogue_ping(me));
}

TEST_F(stranger, cannot_name_the_files_processes_or_pins_of_other_connections)
{
	struct nvb_mmap map = { .range.size = PAGE };
	__u32 process = me->peer.process, file;
	struct rogue sibling;
	__u64 page = 0;

	/* Ids count up from 1, so these cover all that the sibling and the neighbour have. */
	ASSERT_OK(rogue_join(&sibling, stage->vm, ROGUE_KEYLESS));
	ASSERT_OK(rogue_open_uvm(&sibling, &file));
	ASSERT_EQ(0, peer_start(&sibling.peer));
	for (__u32 id = 0; id < 10; id++) {
		if (id != me->ctl) {
			call_free(&call, &sibling, sibling.client);
			call.file = id;
			EXPECT_EQ(-EBADF, rogue_refusal(me, &call));
			EXPECT_EQ(-EBADF, rogue_ask(me, NVB_MSG_MMAP, id, 0, &map, sizeof(map)));
			EXPECT_EQ(-EBADF, rogue_ask(me, NVB_MSG_RELEASE, id, 0, NULL, 0));
			EXPECT_EQ(-EBADF, rogue_close(me, id));
		}
		if (id != process)
			EXPECT_EQ(-EBADF, rogue_ask(me, NVB_MSG_END, id, 0, NULL, 0));
		EXPECT_EQ(-EBADF, rogue_ask(me, NVB_MSG_PIN_PAGES, id, 0, &page, sizeof(page)));
		EXPECT_EQ(-EBADF, rogue_ask(me, NVB_MSG_UNPIN, id, 0, NULL, 0));
	}

	me->peer.ring = NULL;
	me->peer.process = sibling.peer.process;
	EXPECT_EQ(-ECONNRESET, rogue_open(me, NVB_MINOR_CTL, &file));
	me->peer.process = process;
	EXPECT_OK(rogue_ping(me));
	EXPECT_OK(rogue_ping(&sibling));
}

/* The driver would send any control on such an object to the firmware, unread. */
TEST_F(stranger, cannot_slip_a_control_past_the_driver_through_an_opaque_object)
{
	NvHandle object = me->next_handle++;

	REQUIRE_GPU();
	ASSERT_OK(rogue_attach(me));
	call_alloc(&call, me, ROGUE_SUBDEVICE, object, NV2081_BINAPI,
		   sizeof(NV2081_ALLOC_PARAMETERS));
	ASSERT_OK(rogue_call(me, &call));
	call_control(&call, me, object, NV2080_CTRL_CMD_GPU_GET_ID,
		     sizeof(NV2080_CTRL_GPU_GET_ID_PARAMS));
	EXPECT_EQ(NV_ERR_NOT_SUPPORTED, rogue_refusal(me, &call));
	call_control(&call, me, object, NV2081_BINAPI << 16 | 0x101, 8);
	EXPECT_EQ(ROGUE_NOT_REFUSED, rogue_refusal(me, &call));
}

/* Leaves a control of the rogue's asleep in the driver. */
static void block(struct __test_metadata *_metadata, struct rogue *rogue)
{
	REQUIRE_SIM();
	call_control(&call, rogue, rogue->client, RM_SLOW,
		     sizeof(NV0000_CTRL_GPU_GET_PROBED_IDS_PARAMS));
	ASSERT_TRUE(host_write("sim/hold_control", "%u", RM_SLOW));
	ASSERT_EQ(0, rogue_send(rogue, &call));
	ASSERT_TRUE(eventually(host_read("sim/held") == 1));
}

/* Takes the replies to @call and @second, which come in any order. */
static void take_both(struct rogue *rogue, int results[2])
{
	results[0] = results[1] = -ETIMEDOUT;
	for (int i = 0; i < 2; i++) {
		int result = peer_receive(&rogue->peer);
		bool later = rogue->peer.reply.id == second.id;

		results[later] = rogue_take(rogue, later ? &second : &call, result);
	}
}

/* Once freed, the handle could be another VM's by the time that the driver looks it up. */
TEST_F(race, a_clients_free_waits_for_the_call_that_uses_it)
{
	long clients = host_read("sim/clients");
	int results[2];

	block(_metadata, me);
	call_free(&second, me, me->client);
	ASSERT_EQ(0, rogue_send(me, &second));
	ASSERT_TRUE(eventually(rogue_ping(me) != NV_OK));
	ASSERT_EQ(NV_ERR_INVALID_CLIENT, rogue_ping(me));
	sleep_ms(QUIET_MS);
	ASSERT_EQ(clients, host_read("sim/clients"));

	ASSERT_TRUE(host_write("sim/hold_control", "0"));
	take_both(me, results);
	EXPECT_OK(results[0]);
	EXPECT_OK(results[1]);
	EXPECT_EQ(clients - 1, host_read("sim/clients"));
}

TEST_F(race, a_file_and_a_process_outlast_the_call_that_uses_them)
{
	long clients = host_read("sim/clients");

	block(_metadata, me);
	ASSERT_EQ(0, rogue_close(me, me->ctl));
	EXPECT_EQ(-EBADF, rogue_ping(me));
	ASSERT_EQ(0, rogue_ask(me, NVB_MSG_END, me->peer.process, 0, NULL, 0));
	EXPECT_EQ(-ESRCH, rogue_ping(me));
	ASSERT_EQ(clients, host_read("sim/clients"));

	ASSERT_TRUE(host_write("sim/hold_control", "0"));
	EXPECT_TRUE(eventually(host_read("sim/clients") == clients - 1));
}

TEST_F(race, a_connection_may_go_while_its_free_waits)
{
	block(_metadata, me);
	call_free(&second, me, me->client);
	ASSERT_EQ(0, rogue_send(me, &second));
	ASSERT_TRUE(eventually(rogue_ping(me) == NV_ERR_INVALID_CLIENT));
	rogue_leave(me);
	EXPECT_TRUE(stage_is_clear());
}

/* The driver would keep the event under a handle that it then gives to someone else. */
TEST_F(race, an_os_event_never_outlives_a_client_that_is_freed_at_once)
{
	long events = rogue_vm_get(stage->vm, "os_events"), drivers = host_read("sim/os_events");

	for (int i = 0; i < RACES; i++) {
		struct call *order[] = { &call, &second, &call };
		int results[2];

		call_os_event(&call, me, NV_ESC_ALLOC_OS_EVENT, me->client, 1);
		call_free(&second, me, me->client);
		ASSERT_EQ(0, rogue_send(me, order[i % 2]));
		ASSERT_EQ(0, rogue_send(me, order[i % 2 + 1]));
		take_both(me, results);
		if (results[0])
			ASSERT_EQ(NV_ERR_INVALID_CLIENT, results[0]);
		ASSERT_OK(results[1]);
		ASSERT_OK(rogue_new_client(me, me->ctl, &me->client));
	}
	EXPECT_EQ(events, rogue_vm_get(stage->vm, "os_events"));
	EXPECT_EQ(drivers, host_read("sim/os_events"));
}

/* The driver's note of a mapping holds no reference on the memory. */
TEST_F(race, memory_that_is_freed_while_it_is_mapped_is_never_reached)
{
	REQUIRE_HOST();
	if (variant->way == ROGUE_KEYLESS)
		ASSERT_OK(rogue_join(me, stage->vm, ROGUE_SOCKET));

	for (int i = 0; i < RACES; i++) {
		struct call *order[] = { &call, &second, &call };
		struct extent extent;
		int results[2];

		ASSERT_OK(rogue_alloc(me, &extent, false, PAGE));
		ASSERT_OK(call_map(&call, me, &extent));
		call_free(&second, me, extent.memory);
		ASSERT_EQ(0, rogue_send(me, order[i % 2]));
		ASSERT_EQ(0, rogue_send(me, order[i % 2 + 1]));
		take_both(me, results);
		if (results[0])
			ASSERT_EQ(NV_ERR_OBJECT_NOT_FOUND, results[0]);
		ASSERT_OK(results[1]);
		ASSERT_EQ(-EINVAL, rogue_mmap(me, &extent, 0));
		ASSERT_EQ(0, rogue_close(me, extent.file));
	}
	EXPECT_EQ(0, rogue_vm_get(stage->vm, "mappings"));
	EXPECT_EQ(0, rogue_vm_get(stage->vm, "extents"));
}

int main(int argc, char **argv)
{
	return run_on_stage(argc, argv);
}
