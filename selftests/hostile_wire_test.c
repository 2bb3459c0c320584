// SPDX-License-Identifier: GPL-2.0
/* A guest's kernel that lies about the form of its messages, on the socket and on the ring. */
#include <pthread.h>
#include <sys/socket.h>

#include "lib/stage_harness.h"

/* As in Documentation/parameters.md. */
#define BUDGET_REQUESTS	512
#define BUDGET_BYTES	(64 * MIB)

#define ANY_PROCESS	0x7fffffff	/* stands for the rogue's */

ROGUE_FIXTURE(message);
FIXTURE_VARIANT_ADD(message, socket) { ROGUE_KEYLESS };
FIXTURE_VARIANT_ADD(message, ring) { ROGUE_RING };

ROGUE_FIXTURE(stream);
FIXTURE_VARIANT_ADD(stream, socket) { ROGUE_KEYLESS };

ROGUE_FIXTURE(ring);
FIXTURE_VARIANT_ADD(ring, ring) { ROGUE_RING };

static struct call call;
static char zeroes[NVB_MAX_PAYLOAD + 8];

/* For when nothing is in flight: whether the broker hangs up, and sends no reply first. */
static bool is_hung_up_on(struct rogue *rogue)
{
	struct peer *peer = &rogue->peer;

	/* A reply can say ECONNRESET too. */
	peer->reply.result = 0;
	return peer_receive(peer) == -ECONNRESET && !peer->reply.result;
}

static void rejoin(struct __test_metadata *_metadata, struct rogue *rogue, enum rogue_way way)
{
	rogue_leave(rogue);
	ASSERT_OK(rogue_join(rogue, stage->vm, way));
}

/* Sends @header as it is, by the ring if there is one, with as much payload as it claims. */
static void send_raw(struct rogue *rogue, struct nvb_header header)
{
	const void *payload = header.size <= sizeof(zeroes) ? zeroes : NULL;
	struct peer *peer = &rogue->peer;

	if (header.process == ANY_PROCESS)
		header.process = peer->process;
	if (peer->ring)
		peer_push(peer, peer_place(peer, &header, payload));
	else
		peer_send(peer, &header, payload);
}

static void expect_hang_ups(struct __test_metadata *_metadata, struct rogue *rogue,
			    enum rogue_way way, const struct nvb_header *headers, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		if (i)
			rejoin(_metadata, rogue, way);
		send_raw(rogue, headers[i]);
		ASSERT_TRUE(is_hung_up_on(rogue))
			TH_LOG("header %zu", i);
	}
}

TEST_F(message, of_a_size_that_its_type_cannot_have_ends_the_connection)
{
	static const struct nvb_header headers[] = {
		{ NVB_MSG_IOCTL, .process = ANY_PROCESS, .size = NVB_MAX_PAYLOAD + 8 },
		{ NVB_MSG_IOCTL, .process = ANY_PROCESS, .size = 20 },
		{ NVB_MSG_MMAP, .process = ANY_PROCESS, .size = 0 },
		{ NVB_MSG_CLOSE, .process = ANY_PROCESS, .size = 8 },
		/* These wrap when the header is added, and when they are doubled. */
		{ NVB_MSG_IOCTL, .process = ANY_PROCESS, .size = -8 },
		{ NVB_MSG_IOCTL, .process = ANY_PROCESS, .size = 0x80000000 },
	};

	expect_hang_ups(_metadata, me, variant->way, headers, ARRAY_SIZE(headers));
}

TEST_F(message, that_only_the_host_may_send_ends_the_connection)
{
	static const struct nvb_header headers[] = {
		{ NVB_MSG_CLOSE, .process = ANY_PROCESS, .flags = NVB_FLAG_TOOK_EVENT },
		{ NVB_MSG_CLOSE, .process = ANY_PROCESS, .result = -1 },
		{ NVB_MSG_GONE, .process = ANY_PROCESS },
		{ NVB_MSG_REQUEST_END, .process = ANY_PROCESS },
	};

	expect_hang_ups(_metadata, me, variant->way, headers, ARRAY_SIZE(headers));
}

TEST_F(message, with_a_member_that_it_may_not_have_ends_the_connection)
{
	static const struct nvb_header headers[] = {
		{ NVB_MSG_OPEN, .process = ANY_PROCESS, .target = 1 },
		{ NVB_MSG_CLOSE, .process = ANY_PROCESS, .arg = 1ULL << 32 },
		{ NVB_MSG_END, .process = ANY_PROCESS },
		{ NVB_MSG_OPEN, .arg = NVB_MINOR_CTL },
	};

	expect_hang_ups(_metadata, me, variant->way, headers, ARRAY_SIZE(headers));
}

static NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_PARAMS *call_version(struct rogue *rogue)
{
	NV0000_CTRL_SYSTEM_GET_BUILD_VERSION_PARAMS *params;

	params = call_control(&call, rogue, rogue->client, NV0000_CTRL_CMD_SYSTEM_GET_BUILD_VERSION,
			      sizeof(*params));
	params->sizeOfStrings = 256;
	params->pDriverVersionBuffer = call_append(&call, 256);
	params->pVersionBuffer = call_append(&call, 256);
	params->pTitleBuffer = call_append(&call, 256);
	return params;
}

TEST_F(message, with_more_or_less_payload_than_its_call_is_refused)
{
	static const int changes[] = { -840, -816, -808, -776, -768, -256, -8, 8, 4096 };

	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		/* With too little to hold a status, the errno says it. */
		bool fails = changes[i] < -808 || changes[i] > 0;

		call_version(me);
		call.total += changes[i];
		EXPECT_EQ(fails ? -EINVAL : NV_ERR_INVALID_ADDRESS, rogue_refusal(me, &call))
			TH_LOG("%d bytes more", changes[i]);
	}
	call_version(me);
	EXPECT_OK(rogue_call(me, &call));
}

TEST_F(message, whose_call_lies_about_a_size_is_refused)
{
	static const __u32 counts[] = { 264, 4097, 0x80000100, -1 };
	NVOS54_PARAMETERS *args = (void *)call.data;

	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		call_version(me)->sizeOfStrings = counts[i];
		EXPECT_EQ(i ? NV_ERR_INVALID_ARGUMENT : NV_ERR_INVALID_ADDRESS,
			  rogue_refusal(me, &call));
	}

	/* The driver reads all 40 bytes of this control, whatever the caller says. */
	call_control(&call, me, me->client, NV0000_CTRL_CMD_SYSTEM_GET_BUILD_VERSION, 8);
	EXPECT_EQ(NV_ERR_INVALID_ARGUMENT, rogue_refusal(me, &call));
	call_version(me);
	args->params = NULL;
	EXPECT_EQ(NV_ERR_INVALID_ARGUMENT, rogue_refusal(me, &call));

	/* Neither the driver nor the profile knows the size of a firmware control. */
	call_control(&call, me, me->client, RM_FIRMWARE, 8);
	args->paramsSize = MIB + 8;
	EXPECT_EQ(NV_ERR_INVALID_ARGUMENT, rogue_refusal(me, &call));

	call_escape(&call, me->ctl, NV_ESC_RM_FREE, sizeof(NVOS00_PARAMETERS) + 8);
	EXPECT_EQ(-EINVAL, rogue_refusal(me, &call));
	call_escape(&call, me->ctl, NV_ESC_CARD_INFO,
		    RM_MAX_GPUS * sizeof(nv_ioctl_card_info_t) + 8);
	EXPECT_EQ(-EINVAL, rogue_refusal(me, &call));
}

/* An ioctl's number has 8 bits for the escape and 14 for its size; the rest must not be lost. */
TEST_F(message, whose_numbers_do_not_fit_an_ioctl_is_refused)
{
	size_t card = sizeof(nv_ioctl_card_info_t);

	call_free(&call, me, me->client);
	call.number |= 0x100;
	EXPECT_EQ(-EINVAL, rogue_refusal(me, &call));

	/* Cut to 14 bits, this size is one that the driver accepts. */
	call_escape(&call, me->ctl, NV_ESC_CARD_INFO, 16 * KIB * 9 + RM_MAX_GPUS * card);
	EXPECT_EQ(-EINVAL, rogue_call(me, &call));
	EXPECT_EQ(0, me->peer.reply.size);
	EXPECT_OK(rogue_ping(me));
}

TEST_F(message, for_a_node_or_a_flag_that_does_not_exist_is_refused)
{
	static const __u64 nodes[] = { 200, NVB_MINOR_UVM + 1, 1ULL << 32 | NVB_MINOR_CTL, -1 };
	struct nvb_start start = { .flags = NVB_START_RING << 1 };

	for (size_t i = 0; i < ARRAY_SIZE(nodes); i++)
		EXPECT_EQ(-ENODEV, rogue_ask(me, NVB_MSG_OPEN, 0, nodes[i], NULL, 0));
	EXPECT_EQ(-EINVAL, rogue_ask(me, NVB_MSG_START, 0, 0, &start, sizeof(start)));
}

/* UVM's numbers overlap the escapes', so a call on the wrong node would be another call. */
TEST_F(message, on_the_wrong_node_is_refused)
{
	ASSERT_OK(rogue_open_uvm(me, &me->uvm));
	call_free(&call, me, me->client);
	call.file = me->uvm;
	EXPECT_NE(ROGUE_NOT_REFUSED, rogue_refusal(me, &call));
	call_escape(&call, me->ctl, NV_ESC_RM_ALLOC_MEMORY,
		    sizeof(nv_ioctl_nvos02_parameters_with_fd));
	((NVOS02_PARAMETERS *)call.data)->hClass = 0x71;
	EXPECT_EQ(-EINVAL, rogue_refusal(me, &call));
	EXPECT_OK(rogue_ping(me));
}

TEST_F(message, may_use_the_id_of_another)
{
	for (int i = 0; i < 16; i++) {
		call_os_event(&call, me, NV_ESC_ALLOC_OS_EVENT, me->client, i);
		me->peer.next_id = 1000;
		ASSERT_EQ(0, rogue_send(me, &call));
	}
	EXPECT_TRUE(eventually(rogue_vm_get(stage->vm, "os_events") >= 16 + !stage->vm));
}

static int greet_with_size(struct peer *peer, __u32 size)
{
	static struct nvb_hello hello[256];

	hello[0] = peer_hello();
	return peer_connect(peer, stage->vm ? &stage->vm->vm : NULL) ?:
	       peer_call(peer, (struct nvb_header){ NVB_MSG_HELLO, .size = size }, hello);
}

TEST_F(stream, starts_with_one_hello_of_a_possible_size)
{
	struct nvb_start start = { NVB_PROTOCOL_MAGIC, NVB_PROTOCOL_VERSION * 0x10001 };
	struct nvb_hello hello = peer_hello();
	struct peer peer;

	EXPECT_EQ(-ECONNRESET, greet_with_size(&peer, sizeof(hello) - 1));
	EXPECT_EQ(-ECONNRESET, greet_with_size(&peer, 4097));
	EXPECT_EQ(0, greet_with_size(&peer, 4096));
	EXPECT_EQ(-ECONNRESET, peer_greet(&peer, &hello));

	/* Its payload would pass for a hello. */
	ASSERT_EQ(0, peer_connect(&peer, stage->vm ? &stage->vm->vm : NULL));
	EXPECT_EQ(-ECONNRESET,
		  peer_call(&peer, (struct nvb_header){ NVB_MSG_START, .size = sizeof(start) },
			    &start));
}

TEST_F(stream, may_bring_a_request_a_byte_at_a_time)
{
	struct nvb_header header;

	call_os_event(&call, me, NV_ESC_ALLOC_OS_EVENT, me->client, 1);
	header = call_header(&call, me);
	call.id = 0;
	for (size_t i = 0; i < sizeof(header); i++)
		ASSERT_EQ(0, peer_write(&me->peer, (char *)&header + i, 1));
	for (size_t i = 0; i < call.total; i++) {
		ASSERT_EQ(0, peer_write(&me->peer, (char *)call.data + i, 1));
		sleep_ms(1);
	}
	EXPECT_OK(rogue_take(me, &call, peer_receive(&me->peer)));
}

TEST_F(stream, that_stops_inside_a_request_holds_up_nobody_and_runs_nothing)
{
	struct nvb_header header;
	struct rogue other;

	call_os_event(&call, me, NV_ESC_ALLOC_OS_EVENT, me->client, 1);
	header = call_header(&call, me);
	ASSERT_EQ(0, peer_write(&me->peer, &header, sizeof(header)));
	ASSERT_EQ(0, peer_write(&me->peer, call.data, call.total - 1));
	EXPECT_OK(rogue_join(&other, stage->vm, ROGUE_KEYLESS));

	/* A guest that only stops sending would still get the reply. */
	ASSERT_EQ(0, shutdown(me->peer.fd, SHUT_WR));
	EXPECT_TRUE(is_hung_up_on(me));
}

TEST_F(stream, passes_over_a_doorbell_for_no_process)
{
	struct nvb_header doorbell = { NVB_MSG_DOORBELL, .process = -1 };

	ASSERT_EQ(0, peer_write(&me->peer, &doorbell, sizeof(doorbell)));
	EXPECT_OK(rogue_ping(me));
	doorbell.id = 1;
	ASSERT_EQ(0, peer_write(&me->peer, &doorbell, sizeof(doorbell)));
	EXPECT_EQ(-ECONNRESET, rogue_ping(me));
}

struct flood {
	struct rogue *rogue;
	size_t size, count;
};

/* A refused call comes back whole, so each of these has a reply of its own size. */
static void *send_flood(void *argument)
{
	const struct flood *flood = argument;
	struct nvb_header header = { NVB_MSG_IOCTL, .size = flood->size };

	header.process = flood->rogue->peer.process;
	for (size_t i = 0; i < flood->count; i++)
		if (peer_send(&flood->rogue->peer, &header, zeroes))
			break;
	return NULL;
}

/* @slack is how many replies the sockets' own buffers can take. */
static void expect_held_back(struct __test_metadata *_metadata, struct rogue *rogue, size_t size,
			     long budget, long slack)
{
	struct flood flood = { rogue, size, budget + 2 * slack };
	long before = rogue_vm_get(stage->vm, "requests"), taken = 0, last;
	struct rogue owner;
	pthread_t thread;

	ASSERT_EQ(0, pthread_create(&thread, NULL, send_flood, &flood));
	ASSERT_TRUE(eventually(rogue_vm_get(stage->vm, "requests") - before >= budget));
	do {
		last = taken;
		sleep_ms(QUIET_MS);
		taken = rogue_vm_get(stage->vm, "requests") - before;
	} while (taken != last);
	ASSERT_LE(taken, budget + slack);

	/* The connection that has the windows has a budget of its own. */
	EXPECT_TRUE(stage_neighbour_is_well());
	if (stage->vm)
		EXPECT_OK(rogue_join(&owner, stage->vm, ROGUE_SOCKET));

	for (size_t i = 0; i < flood.count; i++)
		ASSERT_EQ(-EBADF, peer_receive(&rogue->peer));
	pthread_join(thread, NULL);
}

TEST_F(stream, that_is_not_read_is_held_back_at_its_budget_of_requests)
{
	expect_held_back(_metadata, me, PAGE, BUDGET_REQUESTS, 100);
}

TEST_F(stream, that_is_not_read_is_held_back_at_its_budget_of_bytes)
{
	REQUIRE_HOST();
	expect_held_back(_metadata, me, MIB, BUDGET_BYTES / MIB, 2);
}

static __u32 place_os_event(struct rogue *rogue, __u32 key)
{
	struct nvb_header header;
	__u32 offset;

	call_os_event(&call, rogue, NV_ESC_ALLOC_OS_EVENT, rogue->client, key);
	header = call_header(&call, rogue);
	offset = peer_place(&rogue->peer, &header, call.data);
	call.id = header.id;
	return offset;
}

TEST_F(ring, with_an_impossible_head_ends_the_connection)
{
	static const __u32 steps[] = { NVB_MAX_IN_FLIGHT + 1, 0x80000000, -1 };

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		struct peer_queue *queue;
		__u32 offset;

		if (i)
			rejoin(_metadata, me, ROGUE_RING);
		/* Every entry is good, so that only the index is at fault. */
		queue = &me->peer.ring->requests;
		offset = place_os_event(me, 1);
		for (int entry = 0; entry < NVB_MAX_IN_FLIGHT; entry++)
			queue->entries[entry] = offset;
		poke(&queue->head, me->peer.pushed + steps[i]);
		peer_doorbell(&me->peer);
		ASSERT_TRUE(is_hung_up_on(me));
		ASSERT_EQ(me->peer.pushed, peek(&queue->tail));
	}
}

TEST_F(ring, with_an_impossible_tail_ends_the_connection)
{
	poke(&me->peer.ring->replies.tail, me->peer.popped + 1);
	EXPECT_EQ(-ECONNRESET, rogue_ping(me));
}

TEST_F(ring, whose_replies_are_not_taken_ends_the_connection)
{
	struct peer_queue *replies = &me->peer.ring->replies;

	poke(&replies->tail, me->peer.popped - (NVB_MAX_IN_FLIGHT - 1));
	peer_push(&me->peer, place_os_event(me, 1));
	ASSERT_TRUE(eventually(peek(&replies->head) == me->peer.popped + 1));
	me->peer.popped++;
	EXPECT_EQ(-ECONNRESET, rogue_ping(me));
}

TEST_F(ring, is_served_by_the_hosts_own_indices)
{
	struct peer_ring *ring = me->peer.ring;

	poke(&ring->requests.tail, 0x12345678);
	poke(&ring->replies.head, 0x12345678);
	ASSERT_EQ(0, peer_push(&me->peer, place_os_event(me, 1)));
	ASSERT_TRUE(eventually(peek(&ring->replies.head) == me->peer.popped + 1));
	EXPECT_EQ(me->peer.pushed, peek(&ring->requests.tail));
	EXPECT_OK(rogue_take(me, &call, peer_receive(&me->peer)));
}

TEST_F(ring, that_points_outside_the_pool_ends_the_connection)
{
	const size_t header = sizeof(struct nvb_header);
	const __u32 offsets[] = {
		PEER_POOL_START - 8, PEER_POOL_END - header - 8, PEER_POOL_END - 8, -header,
	};

	for (size_t i = 0; i < ARRAY_SIZE(offsets); i++) {
		const char *message;
		size_t size;

		if (i)
			rejoin(_metadata, me, ROGUE_RING);
		/* As much of a good message as fits. */
		me->peer.next_place = PEER_POOL_START + MIB;
		message = me->peer.window + place_os_event(me, 1);
		size = header + call.total;
		for (size_t at = 0; at < size && offsets[i] + at < PEER_POOL_END; at++)
			me->peer.window[offsets[i] + at] = message[at];
		me->peer.places[call.id % NVB_MAX_IN_FLIGHT] = PEER_POOL_START + MIB;
		peer_push(&me->peer, offsets[i]);
		ASSERT_TRUE(is_hung_up_on(me))
			TH_LOG("offset %#x", offsets[i]);
		ASSERT_EQ(me->peer.pushed - 1, peek(&me->peer.ring->replies.head));
	}
}

TEST_F(ring, carries_only_requests_of_its_own_process)
{
	struct nvb_header header = { NVB_MSG_OPEN, .arg = NVB_MINOR_CTL };
	struct nvb_start start = {};
	struct nvb_header *placed;

	ASSERT_EQ(0, rogue_ask(me, NVB_MSG_START, 0, 0, &start, sizeof(start)));
	header.process = me->peer.reply.target;
	send_raw(me, header);
	ASSERT_TRUE(is_hung_up_on(me));

	rejoin(_metadata, me, ROGUE_RING);
	header = (struct nvb_header){ NVB_MSG_DOORBELL, .process = me->peer.process };
	placed = (void *)(me->peer.window + peer_place(&me->peer, &header, NULL));
	placed->id = 0;
	peer_push(&me->peer, (char *)placed - me->peer.window);
	EXPECT_TRUE(is_hung_up_on(me));
}

TEST_F(ring, that_has_too_much_in_flight_ends_the_connection)
{
	NVOS54_PARAMETERS *args = (void *)zeroes;
	struct nvb_header header;
	__u32 offset;
	int fit;

	REQUIRE_SIM();
	call_control(&call, me, me->client, RM_FIRMWARE, 8);
	memcpy(args, call.data, sizeof(*args));
	args->paramsSize = MIB;
	header = call_header(&call, me);
	header.size = sizeof(*args) + MIB;
	fit = BUDGET_BYTES / header.size;

	/* One message in the pool is enough, since the host copies it each time. */
	offset = peer_place(&me->peer, &header, args);
	ASSERT_TRUE(host_write("sim/hold_control", "%u", RM_FIRMWARE));
	for (int i = 0; i < fit; i++)
		ASSERT_EQ(0, peer_push(&me->peer, offset));
	for (int i = 1; i <= fit; i++)
		ASSERT_TRUE(eventually(host_read("sim/held") >= i));
	EXPECT_TRUE(stage_neighbour_is_well());
	peer_push(&me->peer, offset);
	me->peer.ring = NULL;
	EXPECT_EQ(-ECONNRESET, peer_receive(&me->peer));
}

TEST_F(ring, request_that_is_rewritten_in_the_driver_stays_as_it_was)
{
	NV0000_CTRL_GPU_GET_PROBED_IDS_PARAMS *ids;
	NVOS54_PARAMETERS *args = (void *)call.data;

	REQUIRE_SIM();
	ids = call_control(&call, me, me->client, RM_SLOW, sizeof(*ids));
	ASSERT_TRUE(host_write("sim/hold_control", "%u", RM_SLOW));
	ASSERT_EQ(0, rogue_send(me, &call));
	ASSERT_TRUE(eventually(host_read("sim/held") == 1));
	memset(me->peer.window + me->peer.places[call.id % NVB_MAX_IN_FLIGHT], 0xa5, PAGE);
	ASSERT_TRUE(host_write("sim/hold_control", "0"));

	EXPECT_OK(rogue_take(me, &call, peer_receive(&me->peer)));
	EXPECT_EQ(me->client, args->hClient);
	EXPECT_EQ(RM_SLOW, args->cmd);
	EXPECT_EQ(ids, args->params);
}

/* Changes a word between two values, for as long as the process lives. */
struct flipper {
	__u32 *word;
	__u32 values[2];
};

static void *flip(void *argument)
{
	const struct flipper *flipper = argument;

	for (unsigned int i = 0;; i++)
		poke(flipper->word, flipper->values[i / 64 % 2]);
	return NULL;
}

/*
 * Asks again and again for an OS event, while the word at @at in the message
 * flips to @lie and back. Each call must be taken for the one or for the other,
 * and both must happen.
 */
static void race(struct __test_metadata *_metadata, struct rogue *rogue, size_t at, __u32 lie,
		 int refused)
{
	static struct flipper flipper;
	long deadline = now_ms() + PATIENCE_MS;
	int honest = 0, lying = 0;
	pthread_t thread;

	flipper.word = (__u32 *)(rogue->peer.window + PEER_POOL_START + at);
	flipper.values[1] = lie;
	for (int i = 0; i < 60 || !honest || !lying; i++) {
		int result;

		ASSERT_LT(now_ms(), deadline)
			TH_LOG("%d honest and %d lying", honest, lying);
		call_os_event(&call, rogue, NV_ESC_ALLOC_OS_EVENT, rogue->client, STAGE_EVENT_KEY);
		rogue->peer.next_place = PEER_POOL_START;
		ASSERT_EQ(0, rogue_send(rogue, &call));
		result = peer_receive(&rogue->peer) ?:
			 ((nv_ioctl_alloc_os_event_t *)rogue->peer.payload)->Status;
		if (!i) {
			flipper.values[0] = *flipper.word;
			ASSERT_EQ(0, pthread_create(&thread, NULL, flip, &flipper));
		}
		if (result == refused) {
			lying++;
			continue;
		}
		honest++;
		ASSERT_OK(result);
		ASSERT_OK(rogue_os_event(rogue, NV_ESC_FREE_OS_EVENT, rogue->client,
					 STAGE_EVENT_KEY));
	}
}

/* If the driver ever saw the neighbour's client, it would say that the key is taken. */
TEST_F(ring, request_whose_client_flips_never_reaches_the_other)
{
	race(_metadata, me, sizeof(struct nvb_header), stage->neighbours_real_client,
	     NV_ERR_INVALID_CLIENT);
}

TEST_F(ring, request_whose_size_flips_is_read_at_one_size)
{
	race(_metadata, me, offsetof(struct nvb_header, size), 16 * PAGE, -EINVAL);
}

int main(int argc, char **argv)
{
	return run_on_stage(argc, argv);
}
