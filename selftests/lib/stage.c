// SPDX-License-Identifier: GPL-2.0
/* The two VMs of a hostile test program, and the checks that follow each of its tests. */
#include <sys/mman.h>

#include "host.h"
#include "stage.h"

#undef PATIENCE_MS
#define PATIENCE_MS peer_patience_ms()

#define step(condition) ((condition) || complain(#condition))

struct stage *stage;

static struct rogue_vm vms[2];

static struct count {
	const char *name;
	long at_start;
} counts[] = {
	{ "connections" }, { "processes" }, { "files" }, { "clients" }, { "objects" },
	{ "mappings" }, { "extents" }, { "pinned_pages" }, { "os_events" },
	{ "sim/files" }, { "sim/clients" }, { "sim/objects" }, { "sim/pinned_pages" },
	{ "sim/system_pages" }, { "sim/managed_pages" }, { "sim/video_bytes" }, { "sim/os_events" },
};

static bool complain(const char *condition)
{
	fprintf(stderr, "# not so: %s\n", condition);
	return false;
}

static long read_count(const struct count *count)
{
	return strchr(count->name, '/') ? host_read(count->name) :
					  rogue_vm_get(stage->vm, count->name);
}

static bool fill(const struct extent *extent)
{
	void *at = rogue_view(&stage->neighbour, extent);

	if (at)
		pattern_fill(at, extent->size, STAGE_SEED);
	return at && !munmap(at, extent->size);
}

static bool is_intact(const struct extent *extent)
{
	void *at = rogue_view(&stage->neighbour, extent);

	return at && pattern_holds(at, extent->size, STAGE_SEED) && !munmap(at, extent->size);
}

static bool move_in(struct rogue *neighbour)
{
	const __u64 page = 0;

	stage->vm = &vms[0];
	return step(rogue_vm_add(&vms[0], "hostile", NULL, NULL)) &&
	       step(rogue_vm_add(&vms[1], "neighbour", NULL, NULL)) &&
	       step(!rogue_join(neighbour, &vms[1], ROGUE_SOCKET)) &&
	       step(!stage->has_gpu || !rogue_attach(neighbour)) &&
	       step(!rogue_map_new(neighbour, &stage->system, false, STAGE_SIZE)) &&
	       step(!rogue_map_managed(neighbour, &stage->managed, UVM_TEST_BASE, STAGE_SIZE)) &&
	       step(fill(&stage->system)) && step(fill(&stage->managed)) &&
	       step(!rogue_pin(neighbour, &stage->pin, 1, &page, 1));
}

bool stage_set_up(void)
{
	struct rogue *neighbour;

	if (in_guest() ? !host_has_vm() || geteuid() : access(PEER_VMS, W_OK))
		return true;
	stage = mmap(NULL, sizeof(*stage), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		     0);
	neighbour = &stage->neighbour;
	stage->has_gpu = rm_has_gpu();
	if (in_guest() ? !step(!rogue_join_natively(neighbour)) : !move_in(neighbour))
		return false;
	stage->neighbours_real_client = rogue_real_client(neighbour);
	if (!step(stage->neighbours_real_client) ||
	    !step(!rogue_os_event(neighbour, NV_ESC_ALLOC_OS_EVENT, neighbour->client,
				  STAGE_EVENT_KEY)))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(counts); i++)
		counts[i].at_start = read_count(&counts[i]);
	return true;
}

void stage_tear_down(void)
{
	for (size_t i = 0; stage && stage->vm && i < ARRAY_SIZE(vms); i++)
		if (!rogue_vm_remove(&vms[i]))
			complain("the VM is removed");
}

bool stage_neighbour_is_well(void)
{
	struct rogue *neighbour = &stage->neighbour;
	NvHandle client = neighbour->client;
	struct extent memory;

	if (!step(!rogue_ping(neighbour)) || !step(!rogue_alloc(neighbour, &memory, false, PAGE)) ||
	    !step(!rogue_free(neighbour, memory.memory)) ||
	    !step(!rogue_os_event(neighbour, NV_ESC_FREE_OS_EVENT, client, STAGE_EVENT_KEY)) ||
	    !step(!rogue_os_event(neighbour, NV_ESC_ALLOC_OS_EVENT, client, STAGE_EVENT_KEY)))
		return false;
	return neighbour->native ||
	       (step(is_intact(&stage->system)) && step(is_intact(&stage->managed)) &&
		step(rogue_vm_get(neighbour->vm, "pinned_pages") == 1));
}

bool stage_is_clear(void)
{
	for (const struct count *count = counts; count < counts + ARRAY_SIZE(counts); count++) {
		if (!eventually(read_count(count) <= count->at_start)) {
			fprintf(stderr, "# %s is %ld, and was %ld\n", count->name,
				read_count(count), count->at_start);
			return false;
		}
	}
	return true;
}
