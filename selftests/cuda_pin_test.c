// SPDX-License-Identifier: GPL-2.0
/* The GPU reads and writes registered pages in place, wherever in RAM they lie. */
#include <fcntl.h>

#include "lib/cuda_harness.h"

#define CHUNK		(16 * MIB)
#define HOLE_END	(4 * GIB / PAGE)

FIXTURE(registered) {
	void *ctx;
	uint64_t memory;
	char *staging;
};

FIXTURE_SETUP(registered)
{
	start_context(_metadata, &self->ctx, 0);
	ASSERT_CUDA(cu.mem_alloc(&self->memory, CHUNK));
	ASSERT_CUDA(cu.host_alloc((void **)&self->staging, CHUNK, 0));
}

FIXTURE_TEARDOWN(registered)
{
	EXPECT_EQ(CUDA_SUCCESS, cu.ctx_destroy(self->ctx));
}

/* The data is written after the pages were registered, so no copy made then would do. */
static void check_in_place(struct __test_metadata *_metadata, FIXTURE_DATA(registered) * self,
			   char *buffer, size_t size)
{
	ASSERT_CUDA(cu.host_register(buffer, size, 0));
	for (size_t done = 0; done < size; done += CHUNK) {
		size_t part = size - done < CHUNK ? size - done : CHUNK;

		ASSERT_TRUE(round_trip(self->memory, buffer + done, self->staging, part, done + 1));
		ASSERT_TRUE(round_trip(self->memory, self->staging, buffer + done, part, done + 2));
	}
	ASSERT_CUDA(cu.host_unregister(buffer));
}

/* The physical page numbers behind @buffer. */
static uint64_t *frames_of(struct __test_metadata *_metadata, char *buffer, size_t size)
{
	size_t bytes = size / PAGE * sizeof(uint64_t);
	int pagemap = open("/proc/self/pagemap", O_RDONLY);
	uint64_t *frames = malloc(bytes);

	ASSERT_EQ(bytes, pread(pagemap, frames, bytes, (uintptr_t)buffer / PAGE * sizeof(*frames)));
	close(pagemap);
	for (size_t i = 0; i < size / PAGE; i++)
		frames[i] &= (1ULL << 55) - 1;
	return frames;
}

static char *map_a_gib(struct __test_metadata *_metadata)
{
	REQUIRE(!geteuid(), "needs root, to see physical addresses");
	REQUIRE(read_field("/proc/meminfo", "MemAvailable:") > (GIB + 64 * MIB) / KIB,
		"needs 1 GiB of free memory");
	REQUIRE(read_field("/proc/meminfo", "MemTotal:") > 7 * GIB / 4 / KIB,
		"libcuda pins 1 GiB only on a machine with more RAM");
	return anon_map(GIB);
}

TEST_F_TIMEOUT(registered, pages_may_be_a_gib_of_scattered_ones, 600)
{
	const size_t pages = GIB / PAGE;
	char *buffer = map_a_gib(_metadata);
	uint64_t *frames;
	size_t runs = 1;

	/* Neighbours in RAM land far apart in the buffer. */
	for (size_t i = 0; i < pages; i++)
		poke(buffer + i * 4099 % pages * PAGE, 1);
	frames = frames_of(_metadata, buffer, GIB);
	for (size_t i = 1; i < pages; i++)
		runs += frames[i] != frames[i - 1] + 1;
	ASSERT_GT(runs, pages * 9 / 10);
	check_in_place(_metadata, self, buffer, GIB);
}

TEST_F(registered, pages_may_lie_on_both_sides_of_the_hole)
{
	char *buffer = map_a_gib(_metadata);
	bool low = false, high = false;
	size_t end;

	/* The kernel takes from below the hole once it runs short above. */
	for (end = CHUNK; end <= GIB; end += CHUNK) {
		char *chunk = buffer + end - CHUNK;
		uint64_t *frames;

		ASSERT_EQ(0, madvise(chunk, CHUNK, MADV_POPULATE_WRITE));
		frames = frames_of(_metadata, chunk, CHUNK);
		for (size_t i = 0; i < CHUNK / PAGE; i++) {
			low |= frames[i] < HOLE_END;
			high |= frames[i] >= HOLE_END;
		}
		free(frames);
		if (low && high)
			break;
	}
	REQUIRE(low && high, "needs a machine with little RAM above the 4 GiB hole");
	if (end == CHUNK)
		check_in_place(_metadata, self, buffer, CHUNK);
	else
		check_in_place(_metadata, self, buffer + end - 2 * CHUNK, 2 * CHUNK);
}

TEST_F(registered, pages_may_be_huge)
{
	const size_t size = 8 * MIB;
	char *buffer = mmap(NULL, size, PROT_READ | PROT_WRITE,
			    MAP_PRIVATE | MAP_ANONYMOUS | MAP_HUGETLB, -1, 0);

	REQUIRE(buffer != MAP_FAILED, "needs 4 free huge pages");
	check_in_place(_metadata, self, buffer, size);
	check_in_place(_metadata, self, buffer + MIB + PAGE, 3 * MIB);
}

TEST_F(registered, pages_may_span_shared_and_private_mappings)
{
	int file = memfd_create("registered", 0);
	char *buffer = anon_map(3 * MIB);

	ASSERT_EQ(0, ftruncate(file, MIB));
	ASSERT_NE(MAP_FAILED, mmap(buffer + MIB, MIB, PROT_READ | PROT_WRITE,
				   MAP_SHARED | MAP_FIXED, file, 0));
	check_in_place(_metadata, self, buffer, 3 * MIB);
}

TEST_HARNESS_MAIN
