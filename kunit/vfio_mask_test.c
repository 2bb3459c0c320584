// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the mask of nvbroker-vfio-pci.ko. Each space is built twice, once with LTR and OBFF and
 * once without, and the first must look like the second through the mask.
 */
#include <kunit/test.h>
#include <linux/mman.h>
#include <linux/prandom.h>
#include <linux/uaccess.h>

#include "../host/vfio/mask.h"

#define SIZE		PCI_CFG_SPACE_EXP_SIZE
#define FIRST		PCI_CFG_SPACE_SIZE
#define EXPRESS		0x78
#define DEVCAP2		(EXPRESS + 0x24)
#define DEVCTL2		(EXPRESS + 0x28)
#define LTR		0x18
#define MAX_CHAIN	6
#define GUARD		0x5a

struct layout {
	const char *name;
	struct {
		u16 id, pos;
	} chain[MAX_CHAIN];
};

struct space {
	struct nvb_mask mask;
	u8 device[SIZE] __aligned(4);
	u8 seen[SIZE];		/* what a guest should read */
	bool fixed[SIZE];	/* no write may reach these */
	u8 expected[SIZE];	/* what the device should hold */
	u8 data[SIZE + 1];
	unsigned int writes;
	int error;
	char __user *user;
	struct rnd_state random;
	const struct layout *layout;
};

static struct space *space_of(struct nvb_mask *mask)
{
	return container_of(mask, struct space, mask);
}

static int device_read(struct nvb_mask *mask, u64 pos, char __user *buf, size_t count)
{
	struct space *space = space_of(mask);

	return space->error ?: copy_to_user(buf, space->device + pos, count) ? -EFAULT : 0;
}

static int device_write(struct nvb_mask *mask, u64 pos, const char __user *buf, size_t count)
{
	struct space *space = space_of(mask);

	space->writes++;
	return space->error ?: copy_from_user(space->device + pos, buf, count) ? -EFAULT : 0;
}

static int device_write_byte(struct nvb_mask *mask, u64 pos, u8 value)
{
	space_of(mask)->device[pos] = value;
	return space_of(mask)->error;
}

static const struct nvb_mask_ops device_ops = {
	.read = device_read,
	.write = device_write,
	.write_byte = device_write_byte,
};

static u32 below(struct space *space, u32 limit)
{
	return prandom_u32_state(&space->random) % limit;
}

static void put32(u8 *bytes, unsigned int pos, u32 value)
{
	__le32 stored = cpu_to_le32(value);

	memcpy(bytes + pos, &stored, sizeof(stored));
}

static u32 header(u16 id, u16 next)
{
	return id | 1 << 16 | (u32)next << 20;
}

static void build_chain(struct space *space, const struct layout *layout)
{
	u16 next = 0, next_seen = 0;
	int i;

	for (i = MAX_CHAIN - 1; i >= 0; i--) {
		u16 id = layout->chain[i].id, pos = layout->chain[i].pos;

		if (!id)
			continue;
		put32(space->device, pos, header(id, next));
		if (id == LTR) {
			put32(space->seen, pos, i ? 0 : (u32)next_seen << 20);
			put32(space->seen, pos + 4, 0);
			memset(space->fixed + pos, true, 8);
		} else {
			put32(space->seen, pos, header(id, next_seen));
			memset(space->fixed + pos + 2, next != next_seen, 2);
			next_seen = pos;
		}
		next = pos;
	}
}

static void build(struct space *space, const struct layout *layout, u32 devcap2)
{
	space->layout = layout;
	prandom_bytes_state(&space->random, space->device, SIZE);
	put32(space->device, EXPRESS, 0x00020010);
	memcpy(space->seen, space->device, SIZE);
	memset(space->fixed, false, SIZE);

	put32(space->device, DEVCAP2, devcap2);
	put32(space->seen, DEVCAP2, devcap2 & ~(BIT(11) | BIT(18) | BIT(19)));
	memset(space->fixed + DEVCAP2 + 1, true, 2);
	space->device[DEVCTL2 + 1] |= BIT(10 - 8);
	space->seen[DEVCTL2 + 1] &= ~BIT(10 - 8);
	build_chain(space, layout);
	memcpy(space->expected, space->device, SIZE);
	nvb_mask_init(&space->mask, &device_ops, space->device, SIZE, EXPRESS, true);
}

/* Leaves what it read in @data. */
static void get(struct kunit *test, unsigned int pos, unsigned int count)
{
	struct space *space = test->priv;

	memset(space->data, GUARD, count + 1);
	KUNIT_ASSERT_EQ(test, copy_to_user(space->user, space->data, count + 1), 0);
	KUNIT_ASSERT_EQ(test, nvb_mask_read(&space->mask, pos, space->user, count), 0);
	KUNIT_ASSERT_EQ(test, copy_from_user(space->data, space->user, count + 1), 0);
	KUNIT_ASSERT_EQ(test, space->data[count], GUARD);
}

static u32 get32(struct kunit *test, unsigned int pos)
{
	const u8 *data = ((struct space *)test->priv)->data;

	get(test, pos, 4);
	return data[0] | data[1] << 8 | data[2] << 16 | (u32)data[3] << 24;
}

static void check_read(struct kunit *test, unsigned int pos, unsigned int count)
{
	struct space *space = test->priv;

	get(test, pos, count);
	KUNIT_ASSERT_EQ_MSG(test, memcmp(space->data, space->seen + pos, count), 0,
			    "reading %u bytes at %#x", count, pos);
}

static void check_write(struct kunit *test, unsigned int pos, unsigned int count)
{
	struct space *space = test->priv;
	unsigned int at;

	prandom_bytes_state(&space->random, space->data, count);
	for (at = pos; at < pos + count; at++) {
		u8 byte = space->data[at - pos] & ~(at == DEVCTL2 + 1 ? BIT(10 - 8) : 0);

		if (!space->fixed[at]) {
			space->expected[at] = byte;
			space->seen[at] = byte;
		}
	}
	KUNIT_ASSERT_EQ(test, copy_to_user(space->user, space->data, count), 0);
	KUNIT_ASSERT_EQ(test, nvb_mask_write(&space->mask, pos, space->user, count), 0);
	KUNIT_ASSERT_EQ_MSG(test, memcmp(space->device, space->expected, SIZE), 0,
			    "writing %u bytes at %#x", count, pos);
}

/* Most of them touch a register that is masked, or a header. */
static void access_at_random(struct kunit *test, unsigned int rounds)
{
	struct space *space = test->priv;

	check_read(test, 0, SIZE);
	while (rounds--) {
		unsigned int near = space->layout->chain[below(space, MAX_CHAIN)].pos ?: DEVCTL2;
		unsigned int pos = near - 8 + below(space, 16);
		unsigned int count = 1 + below(space, below(space, 16) ? 9 : SIZE);

		if (!below(space, 8))
			pos = below(space, SIZE);
		count = min(count, SIZE - pos);
		if (below(space, 2))
			check_read(test, pos, count);
		else
			check_write(test, pos, count);
	}
}

static const struct layout layouts[] = {
	{ "first", { { LTR, FIRST }, { 0x01, 0x420 }, { 0x0b, 0x600 } } },
	{ "in the middle", { { 0x02, FIRST }, { LTR, 0x250 }, { 0x04, 0x128 }, { 0x01, 0x420 } } },
	{ "last", { { 0x01, FIRST }, { 0x03, 0x148 }, { LTR, 0x158 } } },
	{ "alone", { { LTR, FIRST } } },
	{ "at the end of the space", { { 0x01, FIRST }, { LTR, SIZE - 8 }, { 0x03, 0x200 } } },
	{ "twice", { { LTR, FIRST }, { LTR, 0x108 }, { 0x01, 0x110 } } },
	{ "absent", { { 0x01, FIRST }, { 0x0118, 0x200 } } },
};

KUNIT_ARRAY_PARAM_DESC(layout, layouts, name);

static void every_access_sees_a_device_without_ltr(struct kunit *test)
{
	build(test->priv, test->param_value, 0x70993);
	KUNIT_EXPECT_EQ(test, get32(test, DEVCAP2), 0x30193);
	access_at_random(test, 2000);
}

static void the_rest_of_the_chain_stays_reachable(struct kunit *test)
{
	const struct layout *layout = test->param_value;
	unsigned int i, pos = FIRST;

	build(test->priv, layout, 0x70993);
	if (!PCI_EXT_CAP_ID(get32(test, pos)))
		pos = PCI_EXT_CAP_NEXT(get32(test, pos));
	for (i = 0; i < MAX_CHAIN && layout->chain[i].id; i++) {
		if (layout->chain[i].id == LTR)
			continue;
		KUNIT_ASSERT_EQ(test, pos, layout->chain[i].pos);
		KUNIT_EXPECT_EQ(test, PCI_EXT_CAP_ID(get32(test, pos)), layout->chain[i].id);
		pos = PCI_EXT_CAP_NEXT(get32(test, pos));
	}
	KUNIT_EXPECT_EQ(test, pos, 0);
}

static void random_spaces_are_masked_alike(struct kunit *test)
{
	struct space *space = test->priv;
	unsigned int round, i;

	for (round = 0; round < 200; round++) {
		struct layout layout = {};

		/* Each has 512 bytes to itself, and they are not in the order of the chain. */
		for (i = 1 + below(space, MAX_CHAIN); i--;) {
			u16 pos = (i * 3 % 7 + 1) * 512 + below(space, 126) * 4;

			layout.chain[i].id = below(space, 3) ? 1 + below(space, 0x30) : LTR;
			layout.chain[i].pos = i ? pos : FIRST;
		}
		build(space, &layout, prandom_u32_state(&space->random));
		access_at_random(test, 50);
	}
}

static void a_space_without_those_registers_is_left_alone(struct kunit *test)
{
	struct space *space = test->priv;

	build(space, &layouts[0], ~0U);
	nvb_mask_init(&space->mask, &device_ops, space->device, FIRST, 0, false);
	memcpy(space->seen, space->device, SIZE);
	check_read(test, 0, FIRST);

	put32(space->device, EXPRESS, 0x00010010);
	nvb_mask_init(&space->mask, &device_ops, space->device, SIZE, EXPRESS, false);
	memcpy(space->seen, space->device, SIZE);
	check_read(test, 0, SIZE);
}

static void a_broken_chain_does_no_harm(struct kunit *test)
{
	struct space *space = test->priv;

	put32(space->device, FIRST, header(0x01, SIZE - 4));
	put32(space->device, SIZE - 4, header(LTR, FIRST));
	nvb_mask_init(&space->mask, &device_ops, space->device, SIZE, 0, true);
	KUNIT_EXPECT_EQ(test, get32(test, FIRST), header(0x01, FIRST));
	KUNIT_EXPECT_EQ(test, get32(test, SIZE - 4), 0);
	KUNIT_EXPECT_EQ(test, get32(test, 0), 0);
}

static void a_register_that_is_not_masked_is_written_whole(struct kunit *test)
{
	struct space *space = test->priv;

	build(space, &layouts[1], 0x70993);
	check_write(test, PCI_BASE_ADDRESS_0, 4);
	KUNIT_EXPECT_EQ(test, space->writes, 1);
}

static void a_bad_access_fails_and_changes_nothing(struct kunit *test)
{
	struct space *space = test->priv;
	struct nvb_mask *mask = &space->mask;

	build(space, &layouts[0], 0x70993);
	KUNIT_EXPECT_EQ(test, nvb_mask_read(mask, SIZE - 3, space->user, 4), -EFAULT);
	KUNIT_EXPECT_EQ(test, nvb_mask_write(mask, SIZE - 3, space->user, 4), -EFAULT);
	KUNIT_EXPECT_EQ(test, nvb_mask_write(mask, BIT_ULL(32), space->user, 1), -EFAULT);
	KUNIT_EXPECT_EQ(test, nvb_mask_write(mask, 8, space->user, SIZE_MAX), -EFAULT);
	KUNIT_EXPECT_EQ(test, nvb_mask_write(mask, DEVCTL2 + 1, NULL, 1), -EFAULT);
	space->error = -EIO;
	KUNIT_EXPECT_EQ(test, nvb_mask_read(mask, DEVCAP2, space->user, 4), -EIO);
	KUNIT_EXPECT_EQ(test, nvb_mask_write(mask, DEVCTL2, space->user, 2), -EIO);
	KUNIT_EXPECT_MEMEQ(test, space->device, space->expected, SIZE);
}

static int mask_test_init(struct kunit *test)
{
	struct space *space = kunit_kzalloc(test, sizeof(*space), GFP_KERNEL);
	unsigned long user = kunit_vm_mmap(test, NULL, 0, 2 * SIZE, PROT_READ | PROT_WRITE,
					   MAP_ANONYMOUS | MAP_PRIVATE, 0);

	if (!space || !user || IS_ERR_VALUE(user))
		return -ENOMEM;
	/* No access may rely on the alignment of its buffer either. */
	space->user = (char __user *)user + 1;
	prandom_seed_state(&space->random, 1);
	test->priv = space;
	return 0;
}

static struct kunit_case mask_cases[] = {
	KUNIT_CASE_PARAM(every_access_sees_a_device_without_ltr, layout_gen_params),
	KUNIT_CASE_PARAM(the_rest_of_the_chain_stays_reachable, layout_gen_params),
	KUNIT_CASE(random_spaces_are_masked_alike),
	KUNIT_CASE(a_space_without_those_registers_is_left_alone),
	KUNIT_CASE(a_broken_chain_does_no_harm),
	KUNIT_CASE(a_register_that_is_not_masked_is_written_whole),
	KUNIT_CASE(a_bad_access_fails_and_changes_nothing),
	{}
};

static struct kunit_suite mask_suite = {
	.name = "nvbroker-vfio-mask",
	.init = mask_test_init,
	.test_cases = mask_cases,
};

kunit_test_suite(mask_suite);
