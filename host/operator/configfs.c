// SPDX-License-Identifier: GPL-2.0
/* The directories of the operator's interface; see Documentation/ABI/configfs-nvbroker. */
#include "../module.h"

#include <linux/ctype.h>
#include <linux/file.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "../loader.h"
#include "../memory/window.h"
#include "configfs.h"
#include "definition.h"

DEFINE_XARRAY_ALLOC1(nvb_definitions);

static struct definition *to_definition(struct config_item *item)
{
	return container_of(item, struct definition, item);
}

ssize_t nvb_show(struct config_item *item, char *page,
		 int (*print)(const struct definition *def, char *page))
{
	struct definition *def = to_definition(item);
	int length;

	if (mutex_lock_killable(&def->lock))
		return -EINTR;
	length = print(def, page);
	mutex_unlock(&def->lock);
	return length;
}

ssize_t nvb_store(struct config_item *item, const char *page, size_t count, bool live,
		  int (*parse)(struct definition *def, const char *text))
{
	struct definition *def = to_definition(item);
	char *text = kmemdup_nul(page, count, GFP_KERNEL);
	int err;

	if (!text)
		return -ENOMEM;
	if (mutex_lock_killable(&def->lock)) {
		kfree(text);
		return -EINTR;
	}
	def->error[0] = '\0';
	if (def->vm && !live)
		err = nvb_error(def->error, -EBUSY, "the VM is enabled; write 0 to enable first");
	else
		err = parse(def, strim(text));
	if (!err)
		def->error[0] = '\0';
	else if (!def->error[0])
		nvb_error(def->error, err, "%pe", ERR_PTR(err));
	/* A path may hold anything, and this is one line. */
	strreplace(def->error, '\n', ' ');
	mutex_unlock(&def->lock);
	kfree(text);
	return err ?: count;
}

int nvb_print_line(char *page, const char *text)
{
	return text && *text ? scnprintf(page, PAGE_SIZE, "%s\n", text) : 0;
}

static void release_definition(struct config_item *item)
{
	struct definition *def = to_definition(item);

	if (def->ram)
		fput(def->ram);
	if (def->cgroup)
		fput(def->cgroup);
	kfree(def->ram_path);
	kfree(def->cgroup_path);
	kfree(def);
}

static struct configfs_item_operations vm_operations = {
	.release = release_definition,
};

static struct config_item_type vm_type = {
	.ct_owner = THIS_MODULE,
	.ct_item_ops = &vm_operations,
};

static bool name_valid(const char *name)
{
	const char *c;

	for (c = name; *c; c++)
		if (!isascii(*c) || !(isalnum(*c) || (c != name && strchr("_.-", *c))))
			return false;
	return true;
}

static struct config_item *make_vm(struct config_group *group, const char *name)
{
	struct definition *def;
	int i, err;

	if (strlen(name) >= NVB_NAME_SIZE)
		return ERR_PTR(-ENAMETOOLONG);
	if (!name_valid(name))
		return ERR_PTR(-EINVAL);
	def = kzalloc(sizeof(*def), GFP_KERNEL);
	if (!def)
		return ERR_PTR(-ENOMEM);
	err = xa_alloc(&nvb_definitions, &def->config.id, def, XA_LIMIT(1, NVB_MAX_VMS),
		       GFP_KERNEL);
	if (err) {
		kfree(def);
		return ERR_PTR(err == -EBUSY ? -ENOSPC : err);
	}
	mutex_init(&def->lock);
	def->config.uid = nvb_uid_base + def->config.id;
	def->config.caps = NVB_CAP_COMPUTE | NVB_CAP_UTILITY;
	strscpy(def->config.gpu, "all", sizeof(def->config.gpu));
	for (i = 0; i < NVB_RES_COUNT; i++)
		def->limits[i] = NVB_DEFAULT_LIMIT;
	config_item_init_type_name(&def->item, name, &vm_type);
	return &def->item;
}

/* configfs has stopped all access to its files by now. */
static void drop_vm(struct config_group *group, struct config_item *item)
{
	struct definition *def = to_definition(item);

	nvb_definition_disable(def);
	xa_erase(&nvb_definitions, def->config.id);
	config_item_put(item);
}

static struct configfs_group_operations vms_operations = {
	.make_item = make_vm,
	.drop_item = drop_vm,
};

static const struct config_item_type vms_type = {
	.ct_owner = THIS_MODULE,
	.ct_group_ops = &vms_operations,
};

static ssize_t profiles_show(struct config_item *item, char *page)
{
	int length = nvb_profiles_print(page, PAGE_SIZE - 1, "\n");

	return length + sprintf(page + length, "\n");
}
CONFIGFS_ATTR_RO(, profiles);

static ssize_t profile_origins_show(struct config_item *item, char *page)
{
	return nvb_profiles_describe(page, PAGE_SIZE);
}
CONFIGFS_ATTR_RO(, profile_origins);

static ssize_t store_word(const char *page, size_t count, int (*take)(const char *word))
{
	char *text = kmemdup_nul(page, count, GFP_KERNEL);
	int err = text ? take(strim(text)) : -ENOMEM;

	kfree(text);
	return err ?: count;
}

static ssize_t load_profile_store(struct config_item *item, const char *page, size_t count)
{
	return store_word(page, count, nvb_profile_load);
}
CONFIGFS_ATTR_WO(, load_profile);

static ssize_t unload_profile_store(struct config_item *item, const char *page, size_t count)
{
	return store_word(page, count, nvb_profile_unload);
}
CONFIGFS_ATTR_WO(, unload_profile);

static ssize_t held_show(struct config_item *item, char *page)
{
	return sprintf(page, "%ld\n", nvb_vms_held() + nvb_windows_held());
}
CONFIGFS_ATTR_RO(, held);

static struct configfs_attribute *root_attributes[] = {
	&attr_profiles, &attr_profile_origins, &attr_load_profile, &attr_unload_profile,
	&attr_held, NULL
};

static const struct config_item_type root_type = {
	.ct_owner = THIS_MODULE,
	.ct_attrs = root_attributes,
};

static struct configfs_subsystem subsystem;
static struct config_group vms_group;

/* configfs takes one list of a directory's files. */
static struct configfs_attribute **join_files(void)
{
	struct configfs_attribute **lists[] = { nvb_setting_files, nvb_limit_files,
						nvb_status_files };
	struct configfs_attribute **all, **file;
	unsigned int i, count = 0;

	for (i = 0; i < ARRAY_SIZE(lists); i++)
		for (file = lists[i]; *file; file++)
			count++;
	all = kcalloc(count + 1, sizeof(*all), GFP_KERNEL);
	for (i = 0; all && i < ARRAY_SIZE(lists); i++)
		for (file = lists[i]; *file; file++)
			all[--count] = *file;
	return all;
}

int nvb_configfs_init(void)
{
	int err;

	vm_type.ct_attrs = join_files();
	if (!vm_type.ct_attrs)
		return -ENOMEM;
	config_group_init_type_name(&subsystem.su_group, "nvbroker", &root_type);
	config_group_init_type_name(&vms_group, "vms", &vms_type);
	configfs_add_default_group(&vms_group, &subsystem.su_group);
	mutex_init(&subsystem.su_mutex);
	err = configfs_register_subsystem(&subsystem);
	if (err)
		kfree(vm_type.ct_attrs);
	return err;
}

void nvb_configfs_exit(void)
{
	configfs_unregister_subsystem(&subsystem);
	kfree(vm_type.ct_attrs);
}
