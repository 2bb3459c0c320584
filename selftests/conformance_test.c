// SPDX-License-Identifier: GPL-2.0
/* Each kind of mapping, at each size, behaves as memory. */
#include "lib/rm_harness.h"

FIXTURE(memory) {
	struct rm rm;
	struct buffer buffer;
	struct view view;
};

FIXTURE_VARIANT(memory) {
	enum buffer_kind kind;
	size_t size;
};

/* The real driver has no contiguous memory of more than 4 MiB. */
FIXTURE_VARIANT_ADD(memory, deviceless_4k) { BUFFER_DEVICELESS, 4 * KIB };
FIXTURE_VARIANT_ADD(memory, deviceless_64k) { BUFFER_DEVICELESS, 64 * KIB };
FIXTURE_VARIANT_ADD(memory, deviceless_1m) { BUFFER_DEVICELESS, MIB };

FIXTURE_VARIANT_ADD(memory, system_4k) { BUFFER_SYSTEM, 4 * KIB };
FIXTURE_VARIANT_ADD(memory, system_64k) { BUFFER_SYSTEM, 64 * KIB };
FIXTURE_VARIANT_ADD(memory, system_1m) { BUFFER_SYSTEM, MIB };
FIXTURE_VARIANT_ADD(memory, system_16m) { BUFFER_SYSTEM, 16 * MIB };
FIXTURE_VARIANT_ADD(memory, system_64m) { BUFFER_SYSTEM, 64 * MIB };

FIXTURE_VARIANT_ADD(memory, video_4k) { BUFFER_VIDEO, 4 * KIB };
FIXTURE_VARIANT_ADD(memory, video_64k) { BUFFER_VIDEO, 64 * KIB };
FIXTURE_VARIANT_ADD(memory, video_1m) { BUFFER_VIDEO, MIB };
FIXTURE_VARIANT_ADD(memory, video_16m) { BUFFER_VIDEO, 16 * MIB };
FIXTURE_VARIANT_ADD(memory, video_64m) { BUFFER_VIDEO, 64 * MIB };

FIXTURE_VARIANT_ADD(memory, managed_4k) { BUFFER_MANAGED, 4 * KIB };
FIXTURE_VARIANT_ADD(memory, managed_64k) { BUFFER_MANAGED, 64 * KIB };
FIXTURE_VARIANT_ADD(memory, managed_1m) { BUFFER_MANAGED, MIB };
FIXTURE_VARIANT_ADD(memory, managed_16m) { BUFFER_MANAGED, 16 * MIB };
FIXTURE_VARIANT_ADD(memory, managed_64m) { BUFFER_MANAGED, 64 * MIB };

FIXTURE_VARIANT_ADD(memory, pool_4k) { BUFFER_POOL, 4 * KIB };
FIXTURE_VARIANT_ADD(memory, pool_64k) { BUFFER_POOL, 64 * KIB };
FIXTURE_VARIANT_ADD(memory, pool_1m) { BUFFER_POOL, MIB };
FIXTURE_VARIANT_ADD(memory, pool_16m) { BUFFER_POOL, 16 * MIB };
FIXTURE_VARIANT_ADD(memory, pool_64m) { BUFFER_POOL, 64 * MIB };

FIXTURE_SETUP(memory)
{
	self->buffer = start_buffer(_metadata, &self->rm, variant->kind, variant->size);

	/* Code that keeps a handle in an int trips over bit 31. */
	self->rm.next_handle = 0x80000001;
	ASSERT_OK(buffer_alloc(&self->buffer));
	ASSERT_OK(view_open(&self->buffer, &self->view));
}

FIXTURE_TEARDOWN(memory)
{
	EXPECT_OK(view_close(&self->buffer, &self->view));
	EXPECT_OK(buffer_free(&self->buffer));
	rm_close(&self->rm);
}

/* Every byte of a small buffer, and of a large one some in each page. */
static size_t byte_stride(size_t size)
{
	return size <= 64 * KIB ? 1 : 509;
}

static uint8_t byte_for(size_t offset)
{
	return offset % 251;
}

static void check_patterns(struct __test_metadata *_metadata, char *out, char *in, size_t size)
{
	size_t stride = byte_stride(size);

	for (size_t i = 0; i < size; i += stride)
		__atomic_store_n(out + i, byte_for(i), __ATOMIC_RELAXED);
	for (size_t i = 0; i < size; i += stride)
		ASSERT_EQ(byte_for(i), (uint8_t)peek(in + i));

	pattern_fill(out, size, 1);
	ASSERT_TRUE(pattern_holds(in, size, 1));
	memset(out, 0xa5, size);
	ASSERT_TRUE(all_bytes_are(in, size, 0xa5));
	memset(out, 0, size);
	ASSERT_TRUE(all_bytes_are(in, size, 0));
}

/* The two take turns word by word, around the start of each page. */
static void check_interleaving(struct __test_metadata *_metadata, char *one, char *two, size_t size)
{
	for (size_t page = 0; page < size; page += PAGE) {
		uint32_t *words[] = { (uint32_t *)(one + page), (uint32_t *)(two + page) };

		for (int i = page ? -4 : 0; i < 4; i++) {
			poke(words[i & 1] + i, page + i);
			ASSERT_EQ((uint32_t)(page + i), peek(words[~i & 1] + i));
		}
	}
}

static void check_straddling(struct __test_metadata *_metadata, char *out, char *in, size_t size)
{
	for (size_t page = PAGE; page < size; page += PAGE) {
		uint64_t sent = page * 0x0101010101010101 + 0x0807060504030201, seen;

		memcpy(out + page - 3, &sent, sizeof(sent));
		__atomic_thread_fence(__ATOMIC_SEQ_CST);
		memcpy(&seen, in + page - 3, sizeof(seen));
		ASSERT_EQ(sent, seen);
	}
}

/* One test does it all, because the first touch of each page is what takes the time. */
TEST_F(memory, holds_patterns_and_is_coherent)
{
	char *one = self->view.at;
	size_t size = variant->size;
	struct view second;

	/* UVM maps a range at one address only. */
	if (buffer_is_uvm(variant->kind)) {
		check_patterns(_metadata, one, one, size);
		check_straddling(_metadata, one, one, size);
		return;
	}

	ASSERT_OK(view_open(&self->buffer, &second));
	ASSERT_NE(one, second.at);
	check_patterns(_metadata, one, second.at, size);
	check_interleaving(_metadata, one, second.at, size);
	check_straddling(_metadata, second.at, one, size);
	EXPECT_OK(view_close(&self->buffer, &second));
}

enum step { MUNMAP, CLOSE_FD, UNMAP, FREE, FREE_CLIENT, STEPS };

static int take_step(enum step step, struct buffer *buffer, struct view *view)
{
	switch (step) {
	case MUNMAP:
		return munmap(view->at, view->size);
	case CLOSE_FD:
		return close(buffer_is_uvm(buffer->kind) ? buffer->uvm : view->fd);
	case UNMAP:
		return view_retire(buffer, view);
	case FREE:
		if (buffer_is_uvm(buffer->kind))
			return uvm_free(buffer->uvm, buffer->address, buffer->size);
		return buffer_free(buffer);
	default:
		return rm_free(buffer->rm, buffer->rm->client);
	}
}

/* Fills @order with permutation @number of @steps. Returns false after the last. */
static bool permute(enum step *order, const enum step *steps, int count, int number)
{
	for (int i = 0; i < count; i++) {
		int other = number % (i + 1);

		order[i] = steps[i];
		order[i] = order[other];
		order[other] = steps[i];
		number /= i + 1;
	}
	return !number;
}

static void tear_down(struct __test_metadata *_metadata, struct buffer like,
		      const enum step *order, int count)
{
	bool mapped = true, backed = true, has_client = true;
	char results[STEPS * 16], *result = results;
	struct rm rm;
	struct buffer buffer = start_buffer(_metadata, &rm, like.kind, like.size);
	struct view view;
	char *last;

	ASSERT_OK(buffer_alloc(&buffer));
	ASSERT_OK(view_open(&buffer, &view));
	last = view.at + view.size - 1;
	poke(view.at, 1);
	poke(last, 2);

	for (int i = 0; i < count; i++) {
		int status = take_step(order[i], &buffer, &view);

		/* Once the client is gone, a guest always gets 0x23. */
		if (has_client)
			result += sprintf(result, " %d:%#x", order[i], status);
		has_client &= order[i] != FREE_CLIENT;
		mapped &= order[i] != MUNMAP;
		backed &= order[i] == CLOSE_FD || order[i] == MUNMAP;
		if (mapped && backed)
			ASSERT_EQ(2, peek(last));

		/* Whatever this shows now, it must not stop the VM. */
		if (mapped && in_guest())
			signal_on_read(view.at);
	}
	observe("steps%s", results);
	rm_close(&rm);
}

/* In all 120 orders for the smallest, and without freeing the client for the rest. */
TEST_F(memory, comes_apart_in_every_order)
{
	static const enum step rm_steps[] = { MUNMAP, CLOSE_FD, UNMAP, FREE, FREE_CLIENT };
	static const enum step uvm_steps[] = { MUNMAP, CLOSE_FD, FREE };
	bool uvm = buffer_is_uvm(variant->kind);
	int count = uvm ? ARRAY_SIZE(uvm_steps) : variant->size == PAGE ? STEPS : STEPS - 1;
	long extents, objects;
	enum step order[STEPS];

	poke(self->view.at, 3);
	extents = host_read("vm/extents");
	objects = host_read("sim/objects");
	for (int i = 0; permute(order, uvm ? uvm_steps : rm_steps, count, i); i++)
		tear_down(_metadata, self->buffer, order, count);

	EXPECT_EQ(3, peek(self->view.at));
	EXPECT_TRUE(eventually(host_read("vm/extents") <= extents));
	EXPECT_TRUE(eventually(host_read("sim/objects") <= objects));
}

TEST_HARNESS_MAIN
