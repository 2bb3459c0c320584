// SPDX-License-Identifier: GPL-2.0
/*
 * nvbroker libvirt-hook: starts a domain's VM before QEMU, names QEMU's RAM to the
 * broker, and afterwards leaves the VM as it found it.
 *
 * libvirt reports "release" even for a start that was refused, and a cloned domain
 * names the same VM as its original. So a domain first claims its VM, in a file,
 * and undoes only what that file says that it did.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "domain.h"
#include "output.h"
#include "size.h"
#include "start.h"
#include "vm.h"

#define RUN_DIR		"/run/nvbroker"
#define CLAIM_DIR	RUN_DIR "/libvirt"
#define CLAIM_VERSION	1
#define STATUS_DIR	"/run/libvirt/qemu"
#define QEMU_MEMFD	"/memfd:memory-backend-memfd"

struct hook {
	xmlNode *domain;
	char *domain_name, *uuid;
	char *name;		/* the VM's */
	char *claim_file;
	/*
	 * NULL if there is none. Else "version", "domain" and "uuid"; "started", if
	 * the domain started the VM; and "ram", what the VM had before QEMU's memfd.
	 */
	struct json_object *claim;
};

static enum status out_of_date(const struct hook *hook, const char *what)
{
	return fail(STATUS_FAILED,
		    "%s: %s; put domain %s through 'nvbroker vm args %s --for libvirt --domain -' again",
		    hook->name, what, hook->domain_name, hook->name);
}

static bool has_windows(const struct hook *hook)
{
	return xml_find(hook->domain, DOMAIN_WINDOWS);
}

/* Takes the domain's size for the windows if the VM has none of its own. */
static enum status check_window(const struct hook *hook, struct vmm_plan *plan, const char *path)
{
	xmlNode *element = xml_find(hook->domain, "devices/memory[source/path = '%s']/target/size",
				    path);
	__autofree char *what = NULL;
	enum status status;
	uint64_t size;

	if (!element) {
		what = format("the domain lacks the window %s", path);
		return out_of_date(hook, what);
	}
	status = xml_size(element, ".", &size);
	if (status)
		return status;
	if (plan->window_size_is_open)
		plan->window_size = size;
	plan->window_size_is_open = false;
	if (size == plan->window_size)
		return STATUS_OK;
	what = format("the VM's windows have %s and the domain's %s",
		      size_format(plan->window_size).text, size_format(size).text);
	return out_of_date(hook, what);
}

/* Either may have been changed since the domain was amended. QEMU would start all the same. */
static enum status check_domain(const struct hook *hook, struct vmm_plan *plan)
{
	__autofree char *what = format("the domain's vsock lacks the VM's CID, %u", plan->cid);

	if (plan->functions)
		return out_of_date(hook, "the VM's GPUs are passed through");
	if (!xml_find(hook->domain, "devices/vsock/cid[not(@auto = 'yes')][@address = %" PRIu32 "]",
		      plan->cid))
		return out_of_date(hook, plan->cid ? what : "the VM has no CID; give it one");
	if (!has_windows(hook))
		return STATUS_OK;
	if (!xml_find(hook->domain, "memoryBacking/source[@type = 'memfd']") ||
	    !xml_find(hook->domain, "memoryBacking/access[@mode = 'shared']") ||
	    xml_find(hook->domain, "cpu/numa/cell[@memAccess = 'private']"))
		return out_of_date(hook, "the domain's RAM is not a shared memfd");
	return domain_check_ram(hook->domain, hook->name) ?:
	       check_window(hook, plan, plan->windows[0].path) ?:
	       check_window(hook, plan, plan->windows[1].path);
}

static bool holds_claim(const struct hook *hook)
{
	return !strcmp(vm_text(hook->claim, "uuid") ?: "", hook->uuid);
}

static bool started_vm(const struct hook *hook)
{
	return json_object_get_boolean(json_object_object_get(hook->claim, "started"));
}

static enum status write_claim(const struct hook *hook)
{
	if (json_object_to_file(hook->claim_file, hook->claim))
		return fail(STATUS_FAILED, "%s: cannot write %s: %s", hook->name, hook->claim_file,
			    explain(errno));
	return STATUS_OK;
}

static enum status on_prepare(struct hook *hook)
{
	__cleanup(vmm_plan_free) struct vmm_plan plan = { };
	enum status status = vmm_plan_read(&plan, hook->name) ?: check_domain(hook, &plan);
	__autofree char *window = format("%" PRIu64, plan.window_size);

	if (status || (plan.running && holds_claim(hook)))
		return status;
	/* A claim on a VM that has been stopped means nothing. */
	if (plan.running && hook->claim)
		return fail(STATUS_IN_USE,
			    "%s: domain %s is using this VM; stop that, or give domain %s a VM of its own",
			    hook->name, vm_text(hook->claim, "domain") ?: "?", hook->domain_name);

	json_object_put(hook->claim);
	hook->claim = must(json_object_new_object());
	json_set_number(hook->claim, "version", CLAIM_VERSION);
	json_set_text(hook->claim, "domain", hook->domain_name);
	json_set_text(hook->claim, "uuid", hook->uuid);
	json_set_flag(hook->claim, "started", !plan.running);
	status = write_claim(hook);
	if (status || plan.running)
		return status;

	status = stored_start(hook->name, has_windows(hook) ? window : NULL);
	if (status)
		unlink(hook->claim_file);
	return status;
}

/* libvirt does not tell a hook QEMU's pid, and a hook must not call libvirt. */
static enum status find_memfd(const struct hook *hook, char **path)
{
	__autodomain xmlNode *root = NULL;
	__autofree char *status_file = format(STATUS_DIR "/%s.xml", hook->domain_name);
	__autofree char *pattern = NULL;
	__autofree char *pid = NULL;
	glob_t files = { };

	if (xml_read(status_file, &root))
		return STATUS_FAILED;
	pid = xml_text(root, "/domstatus/@pid");
	if (!is_digits(pid))
		return fail(STATUS_FAILED, "%s: %s does not give QEMU's pid", hook->name,
			    status_file);

	pattern = format("/proc/%s/fd/*", pid);
	glob(pattern, 0, NULL, &files);
	for_each_in(file, files.gl_pathv, files.gl_pathc) {
		char target[sizeof(QEMU_MEMFD)] = "";

		if (!*path && readlink(*file, target, sizeof(target) - 1) > 0 &&
		    !strcmp(target, QEMU_MEMFD))
			*path = must(strdup(*file));
	}
	globfree(&files);
	if (!*path)
		return fail(STATUS_FAILED, "%s: QEMU, process %s, has no memfd for its RAM",
			    hook->name, pid);
	return STATUS_OK;
}

static enum status on_started(struct hook *hook)
{
	__cleanup(vmm_plan_free) struct vmm_plan plan = { };
	__autofree char *memfd = NULL;
	enum status status;

	if (!holds_claim(hook) || !has_windows(hook))
		return STATUS_OK;
	status = vmm_plan_read(&plan, hook->name) ?: find_memfd(hook, &memfd);
	if (status)
		return status;
	json_set_text(hook->claim, "ram", plan.ram_file);
	return write_claim(hook) ?: vm_write(hook->name, "ram", memfd);
}

/* A VM that stays would keep all of the dead guest's RAM. Its old file may have gone. */
static enum status restore_ram(const struct hook *hook)
{
	const char *ram = vm_text(hook->claim, "ram");

	if (!json_object_object_get_ex(hook->claim, "ram", NULL))
		return STATUS_OK;
	return vm_write(hook->name, "ram", "") ?:
	       ram ? vm_write(hook->name, "ram", ram) : STATUS_OK;
}

static enum status on_release(struct hook *hook)
{
	enum status status = STATUS_OK;

	if (!holds_claim(hook))
		return STATUS_OK;
	if (!vm_is_gone(hook->name))
		status = started_vm(hook) ? stored_stop(hook->name) : restore_ram(hook);
	if (unlink(hook->claim_file))
		return fail(STATUS_FAILED, "%s: cannot remove %s: %s", hook->name, hook->claim_file,
			    explain(errno));
	return status;
}

static enum status on_incoming(struct hook *hook)
{
	return fail(STATUS_FAILED,
		    "%s: what a guest holds on a GPU cannot be saved or moved; boot it anew, as with 'virsh start --force-boot %s'",
		    hook->name, hook->domain_name);
}

static const struct operation {
	const char *name;
	enum status (*run)(struct hook *hook);
} operations[] = {
	{ "prepare", on_prepare },
	{ "started", on_started },
	{ "release", on_release },
	{ "restore", on_incoming },
	{ "migrate", on_incoming },
};

static enum status read_mark(struct hook *hook, xmlNode *mark)
{
	__autofree char *directory = xml_text(mark, "@config-dir");
	__autofree char *version = xml_text(mark, "@version");

	hook->domain_name = xml_text(hook->domain, "name");
	hook->uuid = xml_text(hook->domain, "uuid");
	hook->name = xml_text(mark, "@name");
	hook->claim_file = format(CLAIM_DIR "/%s", hook->name);
	if (strcmp(version, MARK_VERSION))
		return fail(STATUS_FAILED,
			    "domain %s: its <nvbroker:vm> has version '%s', and this nvbroker knows only "
			    MARK_VERSION, hook->domain_name, version);
	if (!*hook->uuid)
		return fail(STATUS_FAILED, "domain %s has no <uuid>; give what libvirt prints",
			    hook->domain_name);
	return vm_check_name(hook->name) ?: *directory ? config_dir_set(directory) : STATUS_OK;
}

/* The lock lasts until the program ends. */
static enum status lock_and_read_claim(struct hook *hook)
{
	int fd = -1;

	if ((!mkdir(RUN_DIR, 0755) || errno == EEXIST) &&
	    (!mkdir(CLAIM_DIR, 0700) || errno == EEXIST))
		fd = open(CLAIM_DIR, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0 || flock(fd, LOCK_EX))
		return fail(STATUS_FAILED, "cannot lock %s: %s", CLAIM_DIR, explain(errno));

	hook->claim = json_object_from_file(hook->claim_file);
	if (hook->claim && vm_number(hook->claim, "version") != CLAIM_VERSION)
		return fail(STATUS_FAILED,
			    "%s: %s is from another release; remove it once no domain uses the VM",
			    hook->name, hook->claim_file);
	return STATUS_OK;
}

static void hook_free(struct hook *hook)
{
	domain_free(&hook->domain);
	free(hook->domain_name);
	free(hook->uuid);
	free(hook->name);
	free(hook->claim_file);
	json_object_put(hook->claim);
}

static enum status libvirt_hook(const struct arguments *args)
{
	__cleanup(hook_free) struct hook hook = { };
	enum status status = domain_read("-", &hook.domain);
	xmlNode *mark = status ? NULL : xml_find(hook.domain, DOMAIN_MARK);

	/* libvirt has other operations, and may add more. */
	for_each_in(operation, operations, ARRAY_SIZE(operations))
		if (mark && !strcmp(operation->name, args->operand))
			return read_mark(&hook, mark) ?:
			       lock_and_read_claim(&hook) ?:
			       operation->run(&hook);
	return status;
}

static const struct command libvirt_hook_command = {
	.name = "libvirt-hook",
	.operand = "OPERATION",
	.summary = "Start and stop a libvirt domain's VM; libvirt runs this",
	.details = "It reads the domain's XML from standard input, and acts only on one that\n"
		   "'vm args --for libvirt' has amended. 'prepare' starts the VM, 'started' names\n"
		   "QEMU's RAM to the broker, and 'release' stops the VM if 'prepare' started it.\n",
	.example = "virsh dumpxml web1 | nvbroker libvirt-hook release",
	.run = libvirt_hook,
};
ADD_COMMAND(libvirt_hook_command);
