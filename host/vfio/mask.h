/* SPDX-License-Identifier: GPL-2.0 */
/* A PCI function's configuration space, less its LTR and OBFF. */
#ifndef NVB_VFIO_MASK_H
#define NVB_VFIO_MASK_H

#include <linux/types.h>
#include <uapi/linux/pci_regs.h>

struct nvb_mask;

/* The space as it is. Each makes the whole access, and returns 0 or a negative errno. */
struct nvb_mask_ops {
	int (*read)(struct nvb_mask *mask, u64 pos, char __user *buf, size_t count);
	int (*write)(struct nvb_mask *mask, u64 pos, const char __user *buf, size_t count);
	/* For a byte that differs from the user's. */
	int (*write_byte)(struct nvb_mask *mask, u64 pos, u8 value);
};

/* Nothing changes after nvb_mask_init(), so accesses take no lock. */
struct nvb_mask {
	const struct nvb_mask_ops *ops;
	unsigned int size;
	unsigned int control;	/* the byte that has "LTR enable"; 0 if there is none */
	/* For each byte: the bits that are not the device's, and what they read as. */
	u8 hidden[PCI_CFG_SPACE_EXP_SIZE];
	u8 shown[PCI_CFG_SPACE_EXP_SIZE];
};

/*
 * @express is where the PCI Express capability lies, or 0. @config is a copy of the space's
 * @size bytes, of which only the capabilities are read. @extended says whether it has any
 * extended ones.
 */
void nvb_mask_init(struct nvb_mask *mask, const struct nvb_mask_ops *ops, const u8 *config,
		   unsigned int size, unsigned int express, bool extended);

/* These return 0 or a negative errno. */
int nvb_mask_read(struct nvb_mask *mask, u64 pos, char __user *buf, size_t count);
int nvb_mask_write(struct nvb_mask *mask, u64 pos, const char __user *buf, size_t count);

#endif /* NVB_VFIO_MASK_H */
