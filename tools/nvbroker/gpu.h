/* SPDX-License-Identifier: GPL-2.0 */
/* The host's physical GPUs, and the names that people give them. */
#ifndef NVBROKER_GPU_H
#define NVBROKER_GPU_H

#include "util.h"

#define PCI_DEVICES		"/sys/bus/pci/devices"
#define PCI_ADDRESS_SIZE	sizeof("00000000:00:00.0")
#define PCI_ID_SIZE		sizeof("10de:2204")
#define GPU_UUID_SIZE		sizeof("GPU-00000000-0000-0000-0000-000000000000")
#define DRIVER_NAME_SIZE	48

/* A text that is not known is empty. */
struct gpu_function {
	char address[PCI_ADDRESS_SIZE];
	char kind[64];			/* its PCI class, as "Audio device" */
	char driver[DRIVER_NAME_SIZE];
};

struct gpu {
	char address[PCI_ADDRESS_SIZE];	/* as in sysfs: "0000:01:00.0" */
	char pci_id[PCI_ID_SIZE];	/* vendor and device, which identical GPUs share */
	char model[96];
	char uuid[GPU_UUID_SIZE];
	char driver[DRIVER_NAME_SIZE];
	int minor;			/* -1 unless NVIDIA's driver offers it */
	int iommu_group;		/* -1 if it has none */
	uint64_t memory;		/* bytes for programs; 0 until gpus_measure() */
	/* A bridge in its IOMMU group, and so one that does not keep what is behind it apart. */
	char bridge[PCI_ADDRESS_SIZE];
	/* What goes wherever it goes: the rest of its slot and their IOMMU groups, but bridges. */
	struct gpu_function *functions;
	size_t nr_functions;
};

/* In the order of their addresses. */
struct gpus {
	struct gpu *gpu;
	size_t count;
};

#define for_each_gpu(g, gpus)	for_each_in(g, (gpus)->gpu, (gpus)->count)

/* Finds every NVIDIA GPU on the PCI bus, whatever its driver. It needs no root, and starts none. */
enum status gpus_scan(struct gpus *gpus);
/*
 * Asks NVML about each GPU of the driver's whose memory is not yet known. That starts the GPU,
 * which can take seconds. Returns NULL, or why one is still not known.
 */
const char *gpus_measure(struct gpus *gpus);
void gpus_free(struct gpus *gpus);

/* These give the form that struct gpu has, or false if @text is no such thing. */
bool parse_pci_address(const char *text, char *address);
bool parse_pci_id(const char *text, char *pci_id);
/* Whether @name has the form of an index, a UUID or a PCI address. */
bool is_gpu_name(const char *name);
/* Takes any such name, as the module does. Returns NULL if there is no such GPU. */
struct gpu *gpus_find(const struct gpus *gpus, const char *name);
/* The same for what a user typed, with an error if there is none. */
enum status gpus_choose(const struct gpus *gpus, const char *typed, const struct gpu **found);

/* For qsort(), of anything that starts with an address. */
int compare_pci_addresses(const void *a, const void *b);
bool in_same_slot(const char *address, const char *other);
/* Returns -1 if the function has none. */
int pci_iommu_group(const char *address);
/* Only root can read that far into the configuration space. */
bool pci_offers_ltr(const char *address);

#endif
