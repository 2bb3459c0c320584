// SPDX-License-Identifier: GPL-2.0
/* A process's pages stay pinned for just as long as the driver can reach them. */
#include "lib/rm_harness.h"

#define SIZE	(2 * MIB)
#define PAGES	((long)(SIZE / PAGE))

FIXTURE(pinned) {
	struct rm rm;
	NvHandle memory;
	char *buffer;
	long before;
};

/* By this kernel, for anyone. */
static long pinned_pages(void)
{
	/* The counters are kept for each CPU, and this folds them. */
	FILE *refresh = fopen("/proc/sys/vm/stat_refresh", "w");

	if (refresh) {
		fputs("1", refresh);
		fclose(refresh);
	}
	return read_field("/proc/vmstat", "nr_foll_pin_acquired") -
	       read_field("/proc/vmstat", "nr_foll_pin_released");
}

static void expect_pinned(struct __test_metadata *_metadata, FIXTURE_DATA(pinned) * self,
			  long pages)
{
	if (pages)
		sleep_ms(3 * QUIET_MS);
	EXPECT_TRUE(eventually(pinned_pages() - self->before == pages))
		TH_LOG("%ld pages are pinned, not %ld", pinned_pages() - self->before, pages);
	if (host_has_sim())
		EXPECT_EQ(pages, host_read("sim/pinned_pages"));
	if (host_has_vm())
		EXPECT_TRUE(eventually(host_read("vm/pinned_pages") == pages));
}

FIXTURE_SETUP(pinned)
{
	REQUIRE(!geteuid(), "needs root, to count pinned pages");
	start_device(_metadata, &self->rm);
	self->memory = rm_handle(&self->rm);
	self->buffer = anon_map(SIZE);
	ASSERT_NE(NULL, self->buffer);
	self->before = pinned_pages();
}

/* Most tests exit with pages still pinned. */
FIXTURE_TEARDOWN_PARENT(pinned)
{
	expect_pinned(_metadata, self, 0);
	EXPECT_TRUE(nothing_is_held());
}

static int pin_all(FIXTURE_DATA(pinned) * self)
{
	return rm_pin(&self->rm, self->memory, self->buffer, SIZE, 0);
}

TEST_F(pinned, until_freed_even_if_unmapped)
{
	ASSERT_OK(pin_all(self));
	ASSERT_EQ(0, munmap(self->buffer, SIZE));
	expect_pinned(_metadata, self, PAGES);
	ASSERT_OK(rm_free(&self->rm, self->memory));
	expect_pinned(_metadata, self, 0);
}

TEST_F(pinned, until_the_device_is_freed)
{
	ASSERT_OK(pin_all(self));
	ASSERT_OK(rm_free(&self->rm, self->rm.device));
	expect_pinned(_metadata, self, 0);
}

TEST_F(pinned, until_the_process_exits)
{
	ASSERT_OK(pin_all(self));
	expect_pinned(_metadata, self, PAGES);
}

TEST_F(pinned, while_a_duplicate_lives)
{
	struct rm other;

	start_device(_metadata, &other);
	ASSERT_OK(pin_all(self));
	ASSERT_OK(rm_dup(&other, other.device, self->memory, self->rm.client, self->memory));
	rm_close(&self->rm);
	expect_pinned(_metadata, self, PAGES);
	ASSERT_OK(rm_free(&other, self->memory));
	expect_pinned(_metadata, self, 0);
}

TEST_F(pinned, while_an_export_lives)
{
	int fd = rm_open_ctl();

	ASSERT_OK(pin_all(self));
	ASSERT_OK(rm_export(&self->rm, self->memory, fd));
	rm_close(&self->rm);
	expect_pinned(_metadata, self, PAGES);
	close(fd);
	expect_pinned(_metadata, self, 0);
}

TEST_F(pinned, while_uvm_maps_them)
{
	int uvm = uvm_open();
	NvProcessorUuid gpu;

	ASSERT_OK(uvm_add_gpu(uvm, &self->rm, &gpu));
	ASSERT_OK(pin_all(self));
	ASSERT_OK(uvm_map_external(uvm, &self->rm, &gpu, self->memory, UVM_TEST_BASE, SIZE));
	ASSERT_OK(rm_free(&self->rm, self->memory));
	expect_pinned(_metadata, self, PAGES);
	ASSERT_OK(uvm_free(uvm, UVM_TEST_BASE, SIZE));
	expect_pinned(_metadata, self, 0);
}

TEST_F(pinned, twice_are_released_one_by_one)
{
	ASSERT_OK(pin_all(self));
	ASSERT_OK(rm_pin(&self->rm, rm_handle(&self->rm), self->buffer, SIZE / 2, 0));
	ASSERT_OK(rm_free(&self->rm, self->memory));
	expect_pinned(_metadata, self, PAGES / 2);
}

TEST_F(pinned, through_the_heap_call)
{
	NVOS32_PARAMETERS args = {
		.hRoot = self->rm.client,
		.hObjectParent = self->rm.device,
		.function = NVOS32_FUNCTION_ALLOC_OS_DESCRIPTOR,
		.data.AllocOsDesc = {
			.hMemory = self->memory,
			.flags = NVOS32_ALLOC_FLAGS_MEMORY_HANDLE_PROVIDED,
			.attr = DRF_DEF(OS32, _ATTR, _LOCATION, _PCI) |
				DRF_DEF(OS32, _ATTR, _PHYSICALITY, _NONCONTIGUOUS) |
				DRF_DEF(OS32, _ATTR, _COHERENCY, _WRITE_BACK),
			.descriptor = self->buffer,
			.limit = SIZE - 1,
			.descriptorType = NVOS32_DESCRIPTOR_TYPE_VIRTUAL_ADDRESS,
		},
	};

	ASSERT_OK(rm_escape(self->rm.ctl, NV_ESC_RM_VID_HEAP_CONTROL, &args, sizeof(args)));
	ASSERT_OK(args.status);
	expect_pinned(_metadata, self, PAGES);

	/* The driver leaves a pointer into the host's kernel here. */
	if (in_guest())
		EXPECT_EQ(self->buffer, args.data.AllocOsDesc.descriptor);
}

TEST_F(pinned, for_reading_may_be_read_only)
{
	memset(self->buffer, 1, SIZE);
	ASSERT_EQ(0, mprotect(self->buffer, SIZE, PROT_READ));
	EXPECT_FAILS_ALIKE("for writing", pin_all(self));
	ASSERT_OK(rm_pin(&self->rm, self->memory, self->buffer, SIZE,
			 DRF_DEF(OS02, _FLAGS, _ALLOC_USER_READ_ONLY, _YES)));
	expect_pinned(_metadata, self, PAGES);
}

TEST_F(pinned, not_at_all_if_the_call_fails)
{
	struct buffer video = { &self->rm, BUFFER_VIDEO, SIZE };
	struct rm *rm = &self->rm;
	struct view view;

	ASSERT_OK(buffer_alloc(&video));
	ASSERT_OK(view_open(&video, &view));
	EXPECT_FAILS_ALIKE("a handle in use", rm_pin(rm, video.memory, self->buffer, SIZE, 0));
	EXPECT_FAILS_ALIKE("unaligned", rm_pin(rm, self->memory, self->buffer + 8, PAGE, 0));
	EXPECT_FAILS_ALIKE("no size", rm_pin(rm, self->memory, self->buffer, 0, 0));
	EXPECT_NE(NV_OK, rm_pin(rm, self->memory, self->buffer, 1UL << 46, 0));
	EXPECT_NE(NV_OK, rm_pin(rm, self->memory, view.at, SIZE, 0));
	ASSERT_EQ(0, munmap(self->buffer + SIZE - PAGE, PAGE));
	EXPECT_FAILS_ALIKE("a hole", pin_all(self));
	expect_pinned(_metadata, self, 0);
}

TEST_HARNESS_MAIN
