// SPDX-License-Identifier: GPL-2.0
/* Finds the host's GPUs on the PCI bus, and adds what NVIDIA's driver says of them. */
#include <ctype.h>
#include <fnmatch.h>
#include <limits.h>
#include <pci/pci.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "gpu.h"
#include "suggest.h"

#define VENDOR_NVIDIA	0x10de
#define VENDOR_NOBODY	0xffff

#define HEX4		"[[:xdigit:]][[:xdigit:]][[:xdigit:]][[:xdigit:]]"
#define UUID_PATTERN	HEX4 HEX4 "-" HEX4 "-" HEX4 "-" HEX4 "-" HEX4 HEX4 HEX4

static void format_address(char *address, unsigned int domain, uint8_t bus, uint8_t slot,
			   uint8_t function)
{
	snprintf(address, PCI_ADDRESS_SIZE, "%04x:%02x:%02x.%x", domain, bus, slot, function & 0xf);
}

bool parse_pci_address(const char *name, char *address)
{
	unsigned int domain = 0, bus, slot, function;
	char more;

	if (name[strspn(name, "0123456789abcdefABCDEF:.")])
		return false;
	if (strchr(name, ':') == strrchr(name, ':') ?
	    sscanf(name, "%2x:%2x.%1x%c", &bus, &slot, &function, &more) != 3 :
	    sscanf(name, "%8x:%2x:%2x.%1x%c", &domain, &bus, &slot, &function, &more) != 4)
		return false;
	format_address(address, domain, bus, slot, function);
	return true;
}

bool parse_pci_id(const char *text, char *pci_id)
{
	if (fnmatch(HEX4 ":" HEX4, text, 0))
		return false;
	for (size_t i = 0; i < PCI_ID_SIZE; i++)
		pci_id[i] = tolower(text[i]);
	return true;
}

/* The UUID without its "GPU-", or NULL if @name is none. */
static const char *bare_uuid(const char *name)
{
	if (!strncasecmp(name, "GPU-", strlen("GPU-")))
		name += strlen("GPU-");
	return fnmatch(UUID_PATTERN, name, 0) ? NULL : name;
}

bool is_gpu_name(const char *name)
{
	char address[PCI_ADDRESS_SIZE];

	return is_digits(name) || bare_uuid(name) || parse_pci_address(name, address);
}

struct gpu *gpus_find(const struct gpus *gpus, const char *name)
{
	const char *uuid = bare_uuid(name);
	char address[PCI_ADDRESS_SIZE] = "";
	unsigned long index = 0;

	parse_pci_address(name, address);
	for_each_gpu(gpu, gpus) {
		if (!strcmp(gpu->address, address))
			return gpu;
		if (uuid && !strcasecmp(bare_uuid(gpu->uuid) ?: "", uuid))
			return gpu;
		/* As nvidia-smi counts: only the driver's. */
		if (is_digits(name) && gpu->minor >= 0 && strtoul(name, NULL, 10) == index++)
			return gpu;
	}
	return NULL;
}

enum status gpus_choose(const struct gpus *gpus, const char *typed, const struct gpu **found)
{
	__autofree char *name = trimmed(typed);
	struct suggestion guess = { .typed = name };

	*found = gpus_find(gpus, name);
	if (*found)
		return STATUS_OK;
	for_each_gpu(gpu, gpus) {
		suggest(&guess, gpu->address);
		suggest(&guess, gpu->uuid);
	}
	if (!is_gpu_name(name))
		return fail(STATUS_USAGE, "'%s' is not a GPU's index, UUID or PCI address%s", typed,
			    guess.text);
	return fail(STATUS_NOT_FOUND, "there is no GPU %s%s", name,
		    suggestion_or(&guess, "; see 'nvbroker gpu list'"));
}

static __printf(1, 2) __noreturn void pci_failed(char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	exit(fail(STATUS_FAILED, "cannot read the PCI bus: %s", vformat(fmt, ap)));
}

/* A device that goes while we look is no cause for alarm. */
static void pci_warned(char *fmt, ...)
{
	(void)fmt;
}

static const char *property(struct pci_dev *dev, uint32_t which)
{
	return pci_get_string_property(dev, which) ?: "";
}

static struct pci_access *open_bus(void)
{
	struct pci_access *pci = must(pci_alloc());

	pci->method = PCI_ACCESS_SYS_BUS_PCI;
	pci->error = pci_failed;
	pci->warning = pci_warned;
	pci_init(pci);
	return pci;
}

bool pci_offers_ltr(const char *address)
{
	unsigned int domain, bus, slot, function;
	struct pci_access *pci;
	struct pci_cap *express;
	struct pci_dev *dev;
	bool offers;

	if (sscanf(address, "%x:%x:%x.%x", &domain, &bus, &slot, &function) != 4)
		return false;
	pci = open_bus();
	dev = pci_get_dev(pci, domain, bus, slot, function);
	express = pci_find_cap(dev, PCI_CAP_ID_EXP, PCI_CAP_NORMAL);
	offers = express &&
		 (((pci_read_word(dev, express->addr + PCI_EXP_FLAGS) & PCI_EXP_FLAGS_VERS) > 1 &&
		   (pci_read_long(dev, express->addr + PCI_EXP_DEVCAP2) & PCI_EXP_DEVCAP2_LTR)) ||
		  pci_find_cap(dev, PCI_EXT_CAP_ID_LTR, PCI_CAP_EXTENDED));
	pci_free_dev(dev);
	pci_cleanup(pci);
	return offers;
}

int pci_iommu_group(const char *address)
{
	__autofree char *link = format(PCI_DEVICES "/%s/iommu_group", address);
	char target[PATH_MAX] = "";

	return readlink(link, target, sizeof(target) - 1) < 0 ? -1 : atoi(basename(target));
}

bool in_same_slot(const char *address, const char *other)
{
	return !strncmp(address, other, strcspn(address, ".") + 1);
}

static bool share_slot(struct pci_dev *a, struct pci_dev *b)
{
	return a->domain == b->domain && a->bus == b->bus && a->dev == b->dev;
}

static bool share_group(struct pci_dev *a, struct pci_dev *b)
{
	const char *group = property(a, PCI_FILL_IOMMU_GROUP);

	return *group && !strcmp(group, property(b, PCI_FILL_IOMMU_GROUP));
}

static bool goes_with(struct pci_dev *dev, struct pci_dev *gpu)
{
	for (struct pci_dev *part = gpu->access->devices; part; part = part->next)
		if (share_slot(part, gpu) && (dev == part || share_group(dev, part)))
			return dev != gpu;
	return false;
}

int compare_pci_addresses(const void *a, const void *b)
{
	return (int)strlen(a) - (int)strlen(b) ?: strcmp(a, b);
}

static void find_functions(struct gpu *gpu, struct pci_dev *own)
{
	for (struct pci_dev *dev = own->access->devices; dev; dev = dev->next) {
		struct gpu_function *function;
		char buffer[256];

		if (!goes_with(dev, own))
			continue;
		if (dev->device_class >> 8 == PCI_BASE_CLASS_BRIDGE) {
			format_address(gpu->bridge, dev->domain, dev->bus, dev->dev, dev->func);
			continue;
		}
		function = grow(&gpu->functions, &gpu->nr_functions, sizeof(*function));
		format_address(function->address, dev->domain, dev->bus, dev->dev, dev->func);
		SET_TEXT(function->kind, pci_lookup_name(own->access, buffer, sizeof(buffer),
							 PCI_LOOKUP_CLASS, dev->device_class));
		SET_TEXT(function->driver, property(dev, PCI_FILL_DRIVER));
	}
	if (gpu->functions)
		qsort(gpu->functions, gpu->nr_functions, sizeof(*gpu->functions),
		      compare_pci_addresses);
}

/* The database has "GA102 [GeForce RTX 3090]" where the driver has "NVIDIA GeForce RTX 3090". */
static void look_up_model(struct gpu *gpu, struct pci_dev *dev)
{
	char buffer[256];
	const char *name = pci_lookup_name(dev->access, buffer, sizeof(buffer), PCI_LOOKUP_DEVICE,
					   dev->vendor_id, dev->device_id);
	const char *start = strchr(name, '[') ? strchr(name, '[') + 1 : name;

	snprintf(gpu->model, sizeof(gpu->model), "NVIDIA %.*s", (int)strcspn(start, "]"), start);
}

static void read_information(struct gpu *gpu, char *text)
{
	bool excluded = false;
	char *line;

	while ((line = strsep(&text, "\n"))) {
		__autofree char *value = NULL;
		const char *label = strsep(&line, ":");

		value = trimmed(line ?: "");
		/* The driver prints question marks for a UUID that it does not know. */
		if (!strcmp(label, "GPU UUID") && bare_uuid(value))
			SET_TEXT(gpu->uuid, value);
		else if (!strcmp(label, "Model") && strcmp(value, "Unknown"))
			SET_TEXT(gpu->model, value);
		else if (!strcmp(label, "Device Minor") && is_digits(value))
			gpu->minor = atoi(value);
		else if (!strcmp(label, "GPU Excluded"))
			excluded = !strcmp(value, "Yes");
	}
	if (excluded)
		gpu->minor = -1;
}

static void consider(struct gpus *gpus, struct pci_dev *dev)
{
	const char *group = property(dev, PCI_FILL_IOMMU_GROUP);
	__autofree char *information = NULL;
	__autofree char *path = NULL;
	char address[PCI_ADDRESS_SIZE];
	struct gpu *gpu;

	format_address(address, dev->domain, dev->bus, dev->dev, dev->func);
	path = format("/proc/driver/nvidia/gpus/%s/information", address);
	information = read_text(path);
	if (!information &&
	    (dev->vendor_id != VENDOR_NVIDIA || dev->device_class >> 8 != PCI_BASE_CLASS_DISPLAY))
		return;
	/* Sysfs still lists a GPU that has fallen off the bus. */
	if (pci_read_word(dev, PCI_VENDOR_ID) == VENDOR_NOBODY)
		return;

	gpu = grow(&gpus->gpu, &gpus->count, sizeof(*gpu));
	SET_TEXT(gpu->address, address);
	SET_TEXT(gpu->driver, property(dev, PCI_FILL_DRIVER));
	snprintf(gpu->pci_id, sizeof(gpu->pci_id), "%04x:%04x", dev->vendor_id, dev->device_id);
	gpu->iommu_group = *group ? atoi(group) : -1;
	gpu->minor = -1;
	read_information(gpu, information);
	if (!*gpu->model)
		look_up_model(gpu, dev);
	find_functions(gpu, dev);
}

enum status gpus_scan(struct gpus *gpus)
{
	struct pci_access *pci;
	struct pci_dev *dev;

	*gpus = (struct gpus){ };
	if (access("/sys/bus", F_OK))
		return fail(STATUS_FAILED, "cannot look for GPUs: sysfs is not mounted on /sys");
	if (access(PCI_DEVICES, F_OK))
		return STATUS_OK;

	pci = open_bus();
	pci_scan_bus(pci);
	for (dev = pci->devices; dev; dev = dev->next)
		pci_fill_info(dev, PCI_FILL_IDENT | PCI_FILL_CLASS | PCI_FILL_IOMMU_GROUP |
				   PCI_FILL_DRIVER);
	for (dev = pci->devices; dev; dev = dev->next)
		consider(gpus, dev);
	pci_cleanup(pci);

	if (gpus->gpu)
		qsort(gpus->gpu, gpus->count, sizeof(*gpus->gpu), compare_pci_addresses);
	return STATUS_OK;
}

void gpus_free(struct gpus *gpus)
{
	for_each_gpu(gpu, gpus)
		free(gpu->functions);
	free(gpus->gpu);
	*gpus = (struct gpus){ };
}
