/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests that call the driver directly have in common. */
#ifndef SELFTESTS_RM_HARNESS_H
#define SELFTESTS_RM_HARNESS_H

#include "harness.h"

#include "buffer.h"

#define ASSERT_OK(call) ASSERT_EQ(NV_OK, call)
#define EXPECT_OK(call) EXPECT_EQ(NV_OK, call)

/* A call that must fail, and in a guest just as it does natively. */
#define EXPECT_FAILS_ALIKE(what, call) do {				\
	int __status = (call);						\
									\
	observe("%s: %s %#x", what, __status < 0 ? "errno" : "status", abs(__status)); \
	EXPECT_NE(NV_OK, __status);					\
} while (0)

#define REQUIRE_DRIVER() REQUIRE(!access("/dev/nvidiactl", F_OK), "there is no NVIDIA driver")

static inline void start_client(struct __test_metadata *_metadata, struct rm *rm)
{
	REQUIRE_DRIVER();
	ASSERT_OK(rm_open(rm));
}

static inline void start_device(struct __test_metadata *_metadata, struct rm *rm)
{
	start_client(_metadata, rm);
	REQUIRE(rm_has_gpu(), "there is no GPU");
	ASSERT_OK(rm_attach(rm));
}

/* Opens @rm, with a device if @kind needs one, and describes a cached buffer. */
static inline struct buffer start_buffer(struct __test_metadata *_metadata, struct rm *rm,
					 enum buffer_kind kind, size_t size)
{
	if (buffer_needs_gpu(kind))
		start_device(_metadata, rm);
	else
		start_client(_metadata, rm);
	return (struct buffer){ rm, kind, size, NVOS32_ATTR_COHERENCY_CACHED };
}

/*
 * Whether the broker and the simulator, as far as they can be seen, come to hold
 * nothing for the caller. The suites run no other program beside one that asks.
 */
static inline bool nothing_is_held(void)
{
	static const char * const counts[] = {
		"vm/processes", "vm/files", "vm/clients", "vm/objects", "vm/mappings", "vm/extents",
		"vm/pinned_pages", "sim/clients", "sim/objects", "sim/pinned_pages",
		"sim/system_pages", "sim/managed_pages", "sim/video_bytes",
	};

	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		if (!eventually(host_read(counts[i]) <= 0)) {
			fprintf(stderr, "# %s is still %ld\n", counts[i], host_read(counts[i]));
			return false;
		}
	}
	return true;
}

#endif
