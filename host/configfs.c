// SPDX-License-Identifier: GPL-2.0
/* The operator's interface; see Documentation/ABI/configfs-nvbroker. */
#include "module.h"

#include <linux/configfs.h>
#include <linux/ctype.h>
#include <linux/file.h>
#include <linux/magic.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "configfs.h"
#include "memory/window.h"
#include "vm.h"

/* Room for "_" and a port after the socket's path. */
#define MAX_SOCKET_PATH		(UNIX_PATH_MAX - 12)

/* A VM's directory. */
struct definition {
	struct config_item item;
	struct mutex lock;		/* guards the rest */
	struct nvb_vm_config config;
	struct file *ram;
	char *ram_path;
	struct nvb_vm *vm;		/* while it is enabled */
	char error[NVB_ERROR_SIZE];
};

/* By id. Its lock also guards each one's @ram, for claim_ram(). */
static DEFINE_XARRAY_ALLOC1(definitions);

static struct definition *to_definition(struct config_item *item)
{
	return container_of(item, struct definition, item);
}

static ssize_t show(struct config_item *item, char *page,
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

static ssize_t store(struct config_item *item, const char *page, size_t count, bool live,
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

#define STATUS(name)								\
	static ssize_t name##_show(struct config_item *item, char *page)	\
	{ return show(item, page, print_##name); }				\
	CONFIGFS_ATTR_RO(, name)

#define SETTING(name, live)							\
	static ssize_t name##_show(struct config_item *item, char *page)	\
	{ return show(item, page, print_##name); }				\
	static ssize_t name##_store(struct config_item *item, const char *page,	\
				    size_t count)				\
	{ return store(item, page, count, live, parse_##name); }		\
	CONFIGFS_ATTR(, name)

#define COUNTER(name, value)							\
	static int print_##name(const struct definition *def, char *page)	\
	{ return sprintf(page, "%lld\n", def->vm ? (s64)(value) : 0); }		\
	STATUS(name)

#define HELD(name, resource)	COUNTER(name, nvb_held(&def->vm->state, resource))

static int print_line(char *page, const char *text)
{
	return text && *text ? scnprintf(page, PAGE_SIZE, "%s\n", text) : 0;
}

static int print_cid(const struct definition *def, char *page)
{
	return sprintf(page, "%u\n", def->config.cid);
}

static int parse_cid(struct definition *def, const char *text)
{
	u32 cid;

	if (kstrtou32(text, 10, &cid) || cid == 1 || cid == 2 || cid == U32_MAX)
		return nvb_error(def->error, -EINVAL, "a CID is a number from 3 to %u",
				 U32_MAX - 1);
	def->config.cid = cid;
	return 0;
}
SETTING(cid, false);

static int print_vsock_socket(const struct definition *def, char *page)
{
	return print_line(page, def->config.socket);
}

static int parse_vsock_socket(struct definition *def, const char *text)
{
	if (*text && (*text != '/' || strchr(text, '\n')))
		return nvb_error(def->error, -EINVAL,
				 "the socket's path must be absolute, and one line");
	if (strlen(text) > MAX_SOCKET_PATH)
		return nvb_error(def->error, -ENAMETOOLONG,
				 "the socket's path is longer than %d bytes", MAX_SOCKET_PATH);
	strscpy(def->config.socket, text, sizeof(def->config.socket));
	return 0;
}
SETTING(vsock_socket, false);

static int print_uid(const struct definition *def, char *page)
{
	return sprintf(page, "%u\n", def->config.uid);
}

static int parse_uid(struct definition *def, const char *text)
{
	u32 uid;

	if (kstrtou32(text, 10, &uid) || !uid || uid == U32_MAX)
		return nvb_error(def->error, -EINVAL, "a uid is a number from 1 to %u",
				 U32_MAX - 1);
	def->config.uid = uid;
	return 0;
}
SETTING(uid, false);

static int parse_choice(struct definition *def, const char *text, const char *const names[2],
			bool *choice)
{
	int index = match_string(names, 2, text);

	if (index < 0)
		return nvb_error(def->error, -EINVAL, "the choices are %s and %s", names[0],
				 names[1]);
	*choice = index;
	return 0;
}

static const char *const handles_names[] = { "translate", "identity" };

static int print_handles(const struct definition *def, char *page)
{
	return print_line(page, handles_names[def->config.identity]);
}

static int parse_handles(struct definition *def, const char *text)
{
	return parse_choice(def, text, handles_names, &def->config.identity);
}
SETTING(handles, false);

static const char *const opaque_names[] = { "all", "listed" };

static int print_opaque(const struct definition *def, char *page)
{
	return print_line(page, opaque_names[def->config.listed_only]);
}

static int parse_opaque(struct definition *def, const char *text)
{
	return parse_choice(def, text, opaque_names, &def->config.listed_only);
}
SETTING(opaque, false);

static int print_window_size(const struct definition *def, char *page)
{
	return sprintf(page, "%llu\n", (def->vm ? &def->vm->config : &def->config)->window_size);
}

/* memparse() wraps around. */
static bool parse_size(const char *text, u64 *size)
{
	static const char suffixes[] = "KMGT";
	size_t digits = strspn(text, "0123456789");
	const char *suffix = strnchr(suffixes, strlen(suffixes), toupper(text[digits]));
	char number[21];

	if (digits >= sizeof(number) || text[digits + !!suffix])
		return false;
	strscpy(number, text, digits + 1);
	return !kstrtou64(number, 10, size) &&
	       !check_shl_overflow(*size, suffix ? 10 * (suffix - suffixes + 1) : 0, size);
}

static int parse_window_size(struct definition *def, const char *text)
{
	u64 size;

	if (!parse_size(text, &size) || (size && (!is_power_of_2(size) ||
						  size < NVB_MIN_WINDOW_SIZE ||
						  size > NVB_MAX_WINDOW_SIZE)))
		return nvb_error(def->error, -EINVAL,
				 "a window's size is a power of two from %llu MiB to %llu TiB",
				 NVB_MIN_WINDOW_SIZE >> 20, NVB_MAX_WINDOW_SIZE >> 40);
	def->config.window_size = size;
	return 0;
}
SETTING(window_size, false);

static int print_ram(const struct definition *def, char *page)
{
	return print_line(page, def->ram_path);
}

static struct file *open_ram(struct definition *def, const char *path)
{
	struct file *file;
	unsigned long magic;

	if (*path != '/' || strchr(path, '\n'))
		return ERR_PTR(nvb_error(def->error, -EINVAL,
					 "the RAM file's path must be absolute, and one line"));
	file = filp_open(path, O_RDWR | O_LARGEFILE, 0);
	if (IS_ERR(file)) {
		nvb_error(def->error, 0, "cannot open the RAM file %s: %pe", path, file);
		return file;
	}
	magic = file_inode(file)->i_sb->s_magic;
	if (S_ISREG(file_inode(file)->i_mode) && (magic == TMPFS_MAGIC || magic == HUGETLBFS_MAGIC))
		return file;
	fput(file);
	return ERR_PTR(nvb_error(def->error, -EINVAL,
				 "%s is not a file on tmpfs or hugetlbfs, nor a memfd", path));
}

/* Exchanges @ram for the VM's, unless the file is another VM's RAM. */
static int claim_ram(struct definition *def, struct file **ram)
{
	const struct definition *other;
	unsigned long id;
	int err = 0;

	xa_lock(&definitions);
	xa_for_each(&definitions, id, other)
		if (*ram && other != def && other->ram &&
		    file_inode(other->ram) == file_inode(*ram))
			err = nvb_error(def->error, -EADDRINUSE, "that file is the RAM of VM %s",
					other->item.ci_name);
	if (!err)
		swap(def->ram, *ram);
	xa_unlock(&definitions);
	return err;
}

static int parse_ram(struct definition *def, const char *text)
{
	char *path = kstrdup(text, GFP_KERNEL);
	struct file *ram;
	int err;

	if (!path)
		return -ENOMEM;
	ram = *path ? open_ram(def, path) : NULL;
	if (IS_ERR(ram)) {
		kfree(path);
		return PTR_ERR(ram);
	}
	err = claim_ram(def, &ram);
	if (!err)
		swap(def->ram_path, path);
	if (!err && def->vm)
		nvb_vm_set_ram(def->vm, def->ram);
	if (ram)
		fput(ram);
	kfree(path);
	return err;
}
SETTING(ram, true);

static void disable(struct definition *def)
{
	if (def->vm)
		nvb_vm_disable(def->vm);
	def->vm = NULL;
}

static int print_enable(const struct definition *def, char *page)
{
	return sprintf(page, "%d\n", !!def->vm);
}

static int parse_enable(struct definition *def, const char *text)
{
	const char *name = config_item_name(&def->item);
	struct nvb_vm *vm;
	bool enable;

	if (kstrtobool(text, &enable))
		return nvb_error(def->error, -EINVAL, "write 1 or 0");
	if (!enable)
		disable(def);
	if (!enable || def->vm)
		return 0;
	if (!def->config.cid == !def->config.socket[0])
		return nvb_error(def->error, -EINVAL, "set either cid or vsock_socket%s",
				 def->config.cid ? ", not both" : "");

	vm = nvb_vm_enable(name, &def->config, def->ram, def->error);
	if (IS_ERR(vm)) {
		if (def->error[0])
			pr_err("%s: %s\n", name, def->error);
		return PTR_ERR(vm);
	}
	def->vm = vm;
	return 0;
}
SETTING(enable, true);

static int print_error(const struct definition *def, char *page)
{
	return print_line(page, def->error);
}
STATUS(error);

static int print_id(const struct definition *def, char *page)
{
	return sprintf(page, "%u\n", def->config.id);
}
STATUS(id);

static int print_window(const struct definition *def, char *page, enum nvb_window_kind kind)
{
	return def->vm ? sprintf(page, "/dev/nvbroker/%s\n",
				 dev_name(&def->vm->windows[kind]->device)) : 0;
}

static int print_memory_window(const struct definition *def, char *page)
{
	return print_window(def, page, NVB_WINDOW_MEMORY);
}
STATUS(memory_window);

static int print_io_window(const struct definition *def, char *page)
{
	return print_window(def, page, NVB_WINDOW_IO);
}
STATUS(io_window);

static int print_driver_version(const struct definition *def, char *page)
{
	return def->vm ? print_line(page, def->vm->driver.version) : 0;
}
STATUS(driver_version);

static int print_gpus(const struct definition *def, char *page)
{
	unsigned int i;
	int length = 0;

	for (i = 0; def->vm && i < def->vm->driver.nr_gpus; i++)
		length += sprintf(page + length, "%u %s\n", def->vm->driver.gpus[i].minor,
				  def->vm->driver.gpus[i].address);
	return length;
}
STATUS(gpus);

HELD(connections, NVB_RES_CONNECTIONS);
HELD(processes, NVB_RES_PROCESSES);
HELD(files, NVB_RES_FILES);
HELD(clients, NVB_RES_CLIENTS);
HELD(objects, NVB_RES_OBJECTS);
HELD(mappings, NVB_RES_MAPPINGS);
HELD(extents, NVB_RES_EXTENTS);
HELD(pinned_pages, NVB_RES_PINNED_PAGES);
HELD(os_events, NVB_RES_OS_EVENTS);
COUNTER(requests, atomic64_read(&def->vm->requests));
COUNTER(refusals, atomic64_read(&def->vm->refusals));

static struct configfs_attribute *vm_attributes[] = {
	&attr_cid, &attr_vsock_socket, &attr_uid, &attr_handles, &attr_opaque, &attr_window_size,
	&attr_ram, &attr_enable, &attr_error, &attr_id, &attr_memory_window, &attr_io_window,
	&attr_driver_version, &attr_gpus, &attr_connections, &attr_processes, &attr_files,
	&attr_clients, &attr_objects, &attr_mappings, &attr_extents, &attr_pinned_pages,
	&attr_os_events, &attr_requests, &attr_refusals, NULL
};

static void release_definition(struct config_item *item)
{
	struct definition *def = to_definition(item);

	if (def->ram)
		fput(def->ram);
	kfree(def->ram_path);
	kfree(def);
}

static struct configfs_item_operations vm_operations = {
	.release = release_definition,
};

static const struct config_item_type vm_type = {
	.ct_owner = THIS_MODULE,
	.ct_item_ops = &vm_operations,
	.ct_attrs = vm_attributes,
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
	int err;

	if (strlen(name) >= NVB_NAME_SIZE)
		return ERR_PTR(-ENAMETOOLONG);
	if (!name_valid(name))
		return ERR_PTR(-EINVAL);
	def = kzalloc(sizeof(*def), GFP_KERNEL);
	if (!def)
		return ERR_PTR(-ENOMEM);
	err = xa_alloc(&definitions, &def->config.id, def, XA_LIMIT(1, NVB_MAX_VMS), GFP_KERNEL);
	if (err) {
		kfree(def);
		return ERR_PTR(err == -EBUSY ? -ENOSPC : err);
	}
	mutex_init(&def->lock);
	def->config.uid = nvb_uid_base + def->config.id;
	config_item_init_type_name(&def->item, name, &vm_type);
	return &def->item;
}

/* configfs has stopped all access to its files by now. */
static void drop_vm(struct config_group *group, struct config_item *item)
{
	struct definition *def = to_definition(item);

	disable(def);
	xa_erase(&definitions, def->config.id);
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

static ssize_t held_show(struct config_item *item, char *page)
{
	return sprintf(page, "%ld\n", nvb_vms_held() + nvb_windows_held());
}
CONFIGFS_ATTR_RO(, held);

static struct configfs_attribute *root_attributes[] = { &attr_profiles, &attr_held, NULL };

static const struct config_item_type root_type = {
	.ct_owner = THIS_MODULE,
	.ct_attrs = root_attributes,
};

static struct configfs_subsystem subsystem;
static struct config_group vms_group;

int nvb_configfs_init(void)
{
	config_group_init_type_name(&subsystem.su_group, "nvbroker", &root_type);
	config_group_init_type_name(&vms_group, "vms", &vms_type);
	configfs_add_default_group(&vms_group, &subsystem.su_group);
	mutex_init(&subsystem.su_mutex);
	return configfs_register_subsystem(&subsystem);
}

void nvb_configfs_exit(void)
{
	configfs_unregister_subsystem(&subsystem);
}
