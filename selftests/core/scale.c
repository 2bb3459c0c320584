// SPDX-License-Identifier: GPL-2.0
/*
 * With ten times the objects, a call costs the same and the core's memory grows
 * at most tenfold. The cost is the number of basic blocks that the core runs, so
 * it does not depend on the machine or its load. The calls are small.profile's.
 */
#include <linux/slab.h>

#include "dice.h"
#include "tape.h"

#define FEW		10000
#define PER_CLIENT	1000
#define ROUNDS		500
/* Trees that are ten times as large are three or four levels deeper. */
#define PERCENT_MORE	15

enum { NEW_CLIENT = 1, NEW_OBJECT, FREE, CONTROL, COPY, MAP, UNMAP, NR_CALLS };

static const char *const names[NR_CALLS] = {
	NULL, "new client", "new object", "free", "control", "copy", "map", "unmap"
};

struct bench {
	struct nvb_state state;
	struct nvb_peer peer;
	struct nvb_process process;
	struct nvb_file file;
	struct nvb_garbage garbage;
	struct nvb_journal journal;
	u32 last_real;
	u32 reply[16];
	u64 blocks[NR_CALLS];
	size_t bytes;
};

static u64 blocks;

/* The compiler calls this from each basic block of the core. */
void __sanitizer_cov_trace_pc(void)
{
	blocks++;
}

static bool discard(struct nvb_journal *journal, struct nvb_step *step, const void *payload)
{
	return true;
}

/* Makes a call that the driver carries out. @words has 16. */
static void run(struct bench *bench, u32 number, u32 params_size, const u32 *words)
{
	u32 size = nvb_rule_first(small_profile(), NVB_TABLE_ESCAPE, number)->size;
	struct nvb_mapping *mapping, *next;
	struct nvb_call call = {
		.peer = &bench->peer,
		.garbage = &bench->garbage,
		.process_id = bench->process.entry.key,
		.file_id = bench->file.entry.key,
		.number = number,
		.argument_size = size,
		.request = words,
		.size = ALIGN(size, 8) + params_size,
		.data = bench->reply,
	};

	blocks = 0;
	CHECK(nvb_prepare(&call) == NVB_FORWARD && nvb_call_ready(&call));
	call.called = true;
	if (number == NEW_CLIENT)
		bench->reply[1] = ++bench->last_real;
	nvb_complete(&call);
	bench->blocks[number] += blocks;
	CHECK(nvb_call_succeeded(&call));
	list_for_each_entry_safe(mapping, next, &bench->garbage.mappings, object_node)
		nvb_mapping_free(mapping);
}

#define CALL(bench, number, params_size, ...) \
	run(bench, number, params_size, (u32[16]) { __VA_ARGS__ })

static u32 new_client(struct bench *bench)
{
	CALL(bench, NEW_CLIENT, 0, 0);
	return bench->reply[1];
}

static void new_memory(struct bench *bench, u32 client, u32 handle)
{
	CALL(bench, NEW_OBJECT, 8, client, client, handle, 2, 1, 0, 0, 0, 4096);
}

/* Half of the objects are in the client that is then used, and half in others. */
static void measure(struct bench *bench, u32 objects, bool recorded)
{
	size_t before = slab.asked;
	u32 client, other = 0;

	*bench = (struct bench){ .journal.write = discard, .last_real = 1U << 30 };
	nvb_state_init(&bench->state);
	bench->state.profile = small_profile();
	CHECK(!recorded || !nvb_journal_start(&bench->state, &bench->journal));
	nvb_garbage_init(&bench->garbage);
	nvb_peer_init(&bench->peer, &bench->state);
	nvb_process_add(&bench->peer, &bench->process);
	nvb_file_add(&bench->peer, &bench->file, NVB_MINOR_CTL);

	client = new_client(bench);
	for (u32 i = 0; i < objects / 2; i++) {
		if (i % PER_CLIENT == 0)
			other = new_client(bench);
		new_memory(bench, client, 4 * i + 4);
		new_memory(bench, other, i + 1);
	}
	CHECK(nvb_held(&bench->state, NVB_RES_OBJECTS) == objects);
	bench->bytes = slab.asked - before;

	memset(bench->blocks, 0, sizeof(bench->blocks));
	for (u32 i = 0; i < ROUNDS; i++) {
		u32 old = 4 * (i * (objects / 2 / ROUNDS)) + 4, brief;

		new_memory(bench, client, old + 1);
		CALL(bench, COPY, 0, client, client, old + 2, client, old);
		CALL(bench, CONTROL, 8, client, old, 2, 8, 1, 0, 0, 0, other);
		CALL(bench, MAP, 0, client, client, old, -1, 0, 0, 4096);
		CALL(bench, UNMAP, 0, client, old, bench->reply[4], bench->reply[5]);
		CALL(bench, FREE, 0, client, old + 1);
		CALL(bench, FREE, 0, client, old + 2);
		brief = new_client(bench);
		CALL(bench, FREE, 0, brief, brief);
	}
	nvb_peer_close(&bench->peer, &bench->garbage);
	CHECK(!slab.live);
}

static bool compare(bool recorded)
{
	static struct bench few, many;
	bool ok = true;

	measure(&few, FEW, recorded);
	measure(&many, 10 * FEW, recorded);
	printf("%d and %d objects%s:\n", FEW, 10 * FEW, recorded ? ", while recorded" : "");
	for (unsigned int i = NEW_CLIENT; i < NR_CALLS; i++) {
		u32 calls = ROUNDS * (i == FREE ? 3 : 1);

		printf("  %-10s %5llu and %5llu blocks\n", names[i], few.blocks[i] / calls,
		       many.blocks[i] / calls);
		ok &= few.blocks[i] && 100 * many.blocks[i] <= (100 + PERCENT_MORE) * few.blocks[i];
	}
	printf("  %-10s %zu and %zu bytes\n", "memory", few.bytes, many.bytes);
	return ok && many.bytes <= 10 * few.bytes;
}

int main(void)
{
	bool plain = compare(false), recorded = compare(true);

	return !(plain && recorded);
}
