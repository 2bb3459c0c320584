/* SPDX-License-Identifier: GPL-2.0 */
/* A VM's directory in configfs, and how its files are declared. */
#ifndef NVB_DEFINITION_H
#define NVB_DEFINITION_H

#include <linux/configfs.h>

#include "../vm.h"

struct definition {
	struct config_item item;
	struct mutex lock;		/* guards the rest */
	struct nvb_vm_config config;
	struct file *ram, *cgroup;
	char *ram_path, *cgroup_path;
	long limits[NVB_RES_COUNT];	/* or NVB_DEFAULT_LIMIT */
	struct nvb_vm *vm;		/* while it is enabled */
	char error[NVB_ERROR_SIZE];
};

/* By id. Its lock also guards each one's @ram, so that no two can have the same. */
extern struct xarray nvb_definitions;

/* Each ends with NULL. */
extern struct configfs_attribute *nvb_setting_files[], *nvb_limit_files[], *nvb_status_files[];

ssize_t nvb_show(struct config_item *item, char *page,
		 int (*print)(const struct definition *def, char *page));
ssize_t nvb_store(struct config_item *item, const char *page, size_t count, bool live,
		  int (*parse)(struct definition *def, const char *text));
int nvb_print_line(char *page, const char *text);
bool nvb_parse_size(const char *text, u64 *size);
void nvb_definition_disable(struct definition *def);

#define STATUS(name)								\
	static ssize_t name##_show(struct config_item *item, char *page)	\
	{ return nvb_show(item, page, print_##name); }				\
	CONFIGFS_ATTR_RO(, name)

/* Only a @live one can change while the VM is enabled. */
#define SETTING(name, live)							\
	static ssize_t name##_show(struct config_item *item, char *page)	\
	{ return nvb_show(item, page, print_##name); }				\
	static ssize_t name##_store(struct config_item *item, const char *page,	\
				    size_t count)				\
	{ return nvb_store(item, page, count, live, parse_##name); }		\
	CONFIGFS_ATTR(, name)

#endif /* NVB_DEFINITION_H */
