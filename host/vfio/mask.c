// SPDX-License-Identifier: GPL-2.0
/*
 * Hides Latency Tolerance Reporting and Optimized Buffer Flush/Fill. It works on single
 * bytes, so that neither the width nor the alignment of an access matters.
 */
#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "mask.h"

#define NEXT_CAPABILITY		GENMASK(31, 20)
#define MOST_CAPABILITIES	((PCI_CFG_SPACE_EXP_SIZE - PCI_CFG_SPACE_SIZE) / sizeof(u32))

static void replace(struct nvb_mask *mask, unsigned int pos, u32 bits, u32 value)
{
	for (; bits && pos < mask->size; pos++, bits >>= 8, value >>= 8) {
		mask->hidden[pos] |= bits;
		mask->shown[pos] = (mask->shown[pos] & ~bits) | (value & bits);
	}
}

static u32 dword_at(const u8 *config, unsigned int pos)
{
	return le32_to_cpup((const __le32 *)(config + pos));
}

static void hide_bits(struct nvb_mask *mask, const u8 *config, unsigned int express)
{
	/* Version 1 ends before these registers, and another capability may lie there. */
	if ((config[express + PCI_EXP_FLAGS] & PCI_EXP_FLAGS_VERS) < 2)
		return;
	replace(mask, express + PCI_EXP_DEVCAP2, PCI_EXP_DEVCAP2_LTR | PCI_EXP_DEVCAP2_OBFF_MASK,
		0);
	replace(mask, express + PCI_EXP_DEVCTL2, PCI_EXP_DEVCTL2_LTR_EN, 0);
	mask->control = express + PCI_EXP_DEVCTL2 + 1;
}

/* The chain must start at its fixed place, so an LTR there stays, as a null capability. */
static void hide_capability(struct nvb_mask *mask, const u8 *config)
{
	unsigned int pos = PCI_CFG_SPACE_SIZE, previous = pos, left = MOST_CAPABILITIES;

	while (left-- && pos >= PCI_CFG_SPACE_SIZE && pos < mask->size) {
		u32 header = dword_at(config, pos);
		unsigned int next = PCI_EXT_CAP_NEXT(header);

		if (PCI_EXT_CAP_ID(header) == PCI_EXT_CAP_ID_LTR) {
			replace(mask, pos, ~0U, 0);
			replace(mask, pos + PCI_LTR_MAX_SNOOP_LAT, ~0U, 0);
			replace(mask, previous, NEXT_CAPABILITY, FIELD_PREP(NEXT_CAPABILITY, next));
		} else {
			previous = pos;
		}
		pos = next;
	}
}

void nvb_mask_init(struct nvb_mask *mask, const struct nvb_mask_ops *ops, const u8 *config,
		   unsigned int size, unsigned int express, bool extended)
{
	memset(mask, 0, sizeof(*mask));
	mask->ops = ops;
	mask->size = size;
	if (express)
		hide_bits(mask, config, express);
	if (extended)
		hide_capability(mask, config);
}

static bool fits(const struct nvb_mask *mask, u64 pos, size_t count)
{
	return pos <= mask->size && count <= mask->size - pos;
}

int nvb_mask_read(struct nvb_mask *mask, u64 pos, char __user *buf, size_t count)
{
	int err = fits(mask, pos, count) ? mask->ops->read(mask, pos, buf, count) : -EFAULT;

	for (; !err && count; pos++, buf++, count--) {
		char byte;

		if (mask->hidden[pos])
			err = get_user(byte, buf) ?:
			      put_user((byte & ~mask->hidden[pos]) | mask->shown[pos], buf);
	}
	return err;
}

/* Of the bytes that have hidden bits, all but one are read-only or belong to LTR. */
static int write_hidden(struct nvb_mask *mask, u64 pos, const char __user *buf)
{
	char byte;

	if (get_user(byte, buf))
		return -EFAULT;
	if (pos != mask->control)
		return 0;
	return mask->ops->write_byte(mask, pos, byte & ~mask->hidden[pos]);
}

/* What lies between hidden bytes goes in one piece, so that a register keeps its width. */
int nvb_mask_write(struct nvb_mask *mask, u64 pos, const char __user *buf, size_t count)
{
	int err = fits(mask, pos, count) ? 0 : -EFAULT;
	size_t done, plain;

	for (done = 0; !err && done < count; done += plain ?: 1) {
		plain = 0;
		while (done + plain < count && !mask->hidden[pos + done + plain])
			plain++;
		if (plain)
			err = mask->ops->write(mask, pos + done, buf + done, plain);
		else
			err = write_hidden(mask, pos + done, buf + done);
	}
	return err;
}
