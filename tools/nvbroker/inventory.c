// SPDX-License-Identifier: GPL-2.0
/* Keeps gpus.conf. It also spares each command the seconds that measuring a cold GPU takes. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "conf.h"
#include "inventory.h"
#include "size.h"
#include "value.h"

#define FILE_NAME	"gpus.conf"
#define HEADING		"gpu "

static const struct cli_option gpu_settings[] = {
	{ .name = "pci-id" },
	{ .name = "model" },
	{ .name = "uuid" },
	{ .name = "memory", .parse = value_memory },
	{ }
};

static enum status read_gpu(const struct conf *conf, const struct conf_line *heading,
			    struct gpu *gpu)
{
	__cleanup(arguments_free) struct arguments settings = { };
	static const struct cli_option *const keys[] = { gpu_settings, NULL };

	if (!starts_with(heading->section, HEADING) ||
	    !parse_pci_address(heading->section + strlen(HEADING), gpu->address))
		return conf_fail(conf, heading->number,
				 "[%s] is not a heading like [gpu 0000:01:00.0]", heading->section);
	if (conf_settings(conf, heading->section, keys, &settings))
		return STATUS_FAILED;
	if (!parse_pci_id(argument(&settings, "pci-id") ?: "", gpu->pci_id))
		return conf_fail(conf, heading->number, "[%s] needs a pci-id like 10de:2204",
				 heading->section);

	SET_TEXT(gpu->model, argument(&settings, "model") ?: "");
	SET_TEXT(gpu->uuid, argument(&settings, "uuid") ?: "");
	gpu->memory = strtoull(argument(&settings, "memory") ?: "0", NULL, 10);
	gpu->minor = -1;
	gpu->iommu_group = -1;
	return STATUS_OK;
}

enum status inventory_read(struct gpus *gpus)
{
	__cleanup(conf_free) struct conf conf = { };

	if (conf_read(&conf, FILE_NAME) || conf_only_sections(&conf))
		return STATUS_FAILED;
	for_each_conf_line(line, &conf)
		if (line->heading &&
		    read_gpu(&conf, line, grow(&gpus->gpu, &gpus->count, sizeof(*gpus->gpu))))
			return STATUS_FAILED;
	return STATUS_OK;
}

enum status inventory_save(const struct gpus *gpus)
{
	__cleanup(conf_free) struct conf conf = { };

	conf_create(&conf, FILE_NAME, "# Written by 'nvbroker gpu rescan'. It is safe to delete.");
	for_each_gpu(gpu, gpus) {
		__autofree char *section = format(HEADING "%s", gpu->address);

		conf_set(&conf, section, "pci-id", gpu->pci_id, NULL);
		conf_set(&conf, section, "model", gpu->model, NULL);
		conf_set(&conf, section, "uuid", *gpu->uuid ? gpu->uuid : NULL, NULL);
		conf_set(&conf, section, "memory",
			 gpu->memory ? size_format(gpu->memory).text : NULL, NULL);
	}
	return conf_save(&conf);
}

static bool differ(const char *a, const char *b)
{
	return *a && *b && strcasecmp(a, b);
}

struct gpu *inventory_match(const struct gpus *gpus, const struct gpu *gpu)
{
	for_each_gpu(other, gpus)
		if (!strcmp(other->address, gpu->address) && !differ(other->pci_id, gpu->pci_id) &&
		    !differ(other->uuid, gpu->uuid))
			return other;
	return NULL;
}

bool inventory_fill(struct gpus *to, const struct gpus *from)
{
	bool filled = false;

	for_each_gpu(gpu, to) {
		const struct gpu *known = inventory_match(from, gpu);

		if (!known)
			continue;
		filled |= (!gpu->memory && known->memory) || (!*gpu->uuid && *known->uuid);
		gpu->memory = gpu->memory ?: known->memory;
		if (!*gpu->uuid)
			SET_TEXT(gpu->uuid, known->uuid);
		/* The driver's name, so that a group keeps its own while the driver is away. */
		if (gpu->minor < 0 && *known->model)
			SET_TEXT(gpu->model, known->model);
	}
	return filled;
}
