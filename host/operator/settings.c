// SPDX-License-Identifier: GPL-2.0
/* The files that say what a VM is, and enable it. */
#include "../module.h"

#include <linux/ctype.h>
#include <linux/file.h>
#include <linux/magic.h>
#include <linux/slab.h>

#include "../memory/window.h"
#include "definition.h"

/* Room for "_" and a port after the socket's path. */
#define MAX_SOCKET_PATH		(UNIX_PATH_MAX - 12)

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
	return nvb_print_line(page, def->config.socket);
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
	return nvb_print_line(page, handles_names[def->config.identity]);
}

static int parse_handles(struct definition *def, const char *text)
{
	return parse_choice(def, text, handles_names, &def->config.identity);
}
SETTING(handles, false);

static const char *const opaque_names[] = { "all", "listed" };

static int print_opaque(const struct definition *def, char *page)
{
	return nvb_print_line(page, opaque_names[def->config.listed_only]);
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
bool nvb_parse_size(const char *text, u64 *size)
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

	if (!nvb_parse_size(text, &size) || (size && (!is_power_of_2(size) ||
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
	return nvb_print_line(page, def->ram_path);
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

	xa_lock(&nvb_definitions);
	xa_for_each(&nvb_definitions, id, other)
		if (*ram && other != def && other->ram &&
		    file_inode(other->ram) == file_inode(*ram))
			err = nvb_error(def->error, -EADDRINUSE, "that file is the RAM of VM %s",
					other->item.ci_name);
	if (!err)
		swap(def->ram, *ram);
	xa_unlock(&nvb_definitions);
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

static int print_gpu(const struct definition *def, char *page)
{
	return nvb_print_line(page, def->config.gpu);
}

static int parse_gpu(struct definition *def, const char *text)
{
	int err = nvb_gpus_check_choice(text, def->error);

	if (err)
		return err;
	if (strlen(text) >= sizeof(def->config.gpu))
		return nvb_error(def->error, -E2BIG, "the list of GPUs is longer than %zu bytes",
				 sizeof(def->config.gpu) - 1);
	strscpy(def->config.gpu, text, sizeof(def->config.gpu));
	strreplace(def->config.gpu, '\n', ' ');
	return 0;
}
SETTING(gpu, false);

/* By their bits. */
static const char *const caps_names[] = { "", "compute", "utility", "compute,utility" };

static int print_caps(const struct definition *def, char *page)
{
	return nvb_print_line(page, caps_names[def->config.caps]);
}

static int parse_caps(struct definition *def, const char *text)
{
	u8 caps = 0;
	int length;

	for (; *(text += strspn(text, ", \t")); text += length) {
		length = strcspn(text, ", \t");
		if (length == 7 && !strncasecmp(text, "compute", length))
			caps |= NVB_CAP_COMPUTE;
		else if (length == 7 && !strncasecmp(text, "utility", length))
			caps |= NVB_CAP_UTILITY;
		else if (length == 3 && !strncasecmp(text, "all", length))
			caps |= NVB_CAP_COMPUTE | NVB_CAP_UTILITY;
		else
			return nvb_error(def->error, -EINVAL,
					 "there is no capability '%.*s'; choose from compute and utility",
					 min(length, 64), text);
	}
	if (!caps)
		return nvb_error(def->error, -EINVAL, "name compute, utility or both");
	def->config.caps = caps;
	return 0;
}
SETTING(caps, false);

static int print_cgroup(const struct definition *def, char *page)
{
	return nvb_print_line(page, def->cgroup_path);
}

static struct file *open_cgroup(struct definition *def, const char *path)
{
	char *procs = kasprintf(GFP_KERNEL, "%s/cgroup.procs", path);
	struct file *file = ERR_PTR(-EINVAL);

	if (!procs)
		return ERR_PTR(-ENOMEM);
	if (*path == '/' && !strchr(path, '\n'))
		file = filp_open(procs, O_WRONLY | O_NONBLOCK, 0);
	kfree(procs);
	if (!IS_ERR(file) && file_inode(file)->i_sb->s_magic != CGROUP2_SUPER_MAGIC) {
		fput(file);
		file = ERR_PTR(-EINVAL);
	}
	if (IS_ERR(file))
		nvb_error(def->error, 0,
			  "cannot use the cgroup %.200s (%pe); name a directory of cgroup v2, such as /sys/fs/cgroup/web1",
			  path, file);
	return file;
}

static int parse_cgroup(struct definition *def, const char *text)
{
	char *path = kstrdup(text, GFP_KERNEL);
	struct file *cgroup;

	if (!path)
		return -ENOMEM;
	cgroup = *path ? open_cgroup(def, path) : NULL;
	if (!IS_ERR(cgroup)) {
		swap(def->cgroup, cgroup);
		swap(def->cgroup_path, path);
	}
	if (!IS_ERR_OR_NULL(cgroup))
		fput(cgroup);
	kfree(path);
	return PTR_ERR_OR_ZERO(cgroup);
}
SETTING(cgroup, false);

void nvb_definition_disable(struct definition *def)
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
		nvb_definition_disable(def);
	if (!enable || def->vm)
		return 0;
	if (!def->config.cid == !def->config.socket[0])
		return nvb_error(def->error, -EINVAL, "set either cid or vsock_socket%s",
				 def->config.cid ? ", not both" : "");

	vm = nvb_vm_enable(name, &def->config, def->limits, def->ram, def->cgroup, def->error);
	if (IS_ERR(vm)) {
		if (def->error[0])
			pr_err("%s: %s\n", name, def->error);
		return PTR_ERR(vm);
	}
	def->vm = vm;
	return 0;
}
SETTING(enable, true);

struct configfs_attribute *nvb_setting_files[] = {
	&attr_cid, &attr_vsock_socket, &attr_uid, &attr_handles, &attr_opaque, &attr_window_size,
	&attr_ram, &attr_gpu, &attr_caps, &attr_cgroup, &attr_enable, NULL
};
