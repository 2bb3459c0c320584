// SPDX-License-Identifier: GPL-2.0
/* Hands a VM's windows, socket and RAM file to the user that runs its VMM. */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output.h"
#include "owner.h"
#include "vm.h"
#include "vmm.h"

#define OWNER_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-@$"

struct owner {
	uid_t uid;
	gid_t gid;
	mode_t mode;
};

static bool is_owner(const char *text)
{
	size_t len = strspn(text, OWNER_CHARACTERS);

	if (len && text[len] == ':') {
		text += len + 1;
		len = strspn(text, OWNER_CHARACTERS);
	}
	return len && !text[len];
}

enum status value_owner(const struct cli_option *option, const char *text, char **value)
{
	*value = trimmed(text);
	if (is_owner(*value))
		return STATUS_OK;
	return fail(STATUS_USAGE, "--%s: '%s' is not a user, or a user and a group like vmm:kvm",
		    option->name, text);
}

/* The last number means "leave it" to chown(). */
static bool parse_id(const char *text, unsigned int *id)
{
	unsigned long long number = strtoull(text, NULL, 10);

	*id = number;
	return !text[strspn(text, "0123456789")] && number < UINT32_MAX;
}

static enum status look_up(const char *name, const char *text, struct owner *owner)
{
	__autofree char *copy = must(strdup(text));
	char *group = copy, *user = strsep(&group, ":");
	const struct passwd *passwd = getpwnam(user);
	const struct group *entry;

	*owner = (struct owner){ .mode = group ? 0660 : 0600 };
	if (passwd)
		owner->uid = passwd->pw_uid;
	else if (!parse_id(user, &owner->uid))
		return fail(STATUS_FAILED, "%s: --owner: there is no user '%s'", name, user);
	if (!group)
		return STATUS_OK;

	entry = getgrnam(group);
	if (entry)
		owner->gid = entry->gr_gid;
	else if (!parse_id(group, &owner->gid))
		return fail(STATUS_FAILED, "%s: --owner: there is no group '%s'", name, group);
	return STATUS_OK;
}

/*
 * The socket and the RAM file lie where the VMM's user can write, and that user
 * must not gain another file by putting a link in their place.
 */
static enum status give(const char *name, const char *path, mode_t type, const struct owner *owner)
{
	int fd = open(path, O_PATH | O_NOFOLLOW | O_CLOEXEC);
	__autofree char *opened = format("/proc/self/fd/%d", fd);
	const char *why = NULL;
	struct stat st;

	if (fd < 0 || fstat(fd, &st))
		why = explain(errno);
	else if ((st.st_mode & S_IFMT) != type || st.st_nlink != 1)
		why = "it is a link, or has one; use a file with a single name";
	else if (chown(opened, owner->uid, owner->gid) || chmod(opened, owner->mode))
		why = explain(errno);
	if (fd >= 0)
		close(fd);
	if (why)
		return fail(STATUS_FAILED, "%s: cannot change the owner of %s: %s", name, path,
			    why);
	return STATUS_OK;
}

static enum status give_socket(const char *name, const char *base, const struct owner *owner)
{
	__autofree char *port = read_text(BROKER_MODULE "/parameters/port");
	__autofree char *path = NULL;

	if (!port)
		return fail(STATUS_FAILED, "%s: cannot read the module's port: %s", name,
			    explain(errno));
	path = format("%s_%s", base, port);
	return give(name, path, S_IFSOCK, owner);
}

enum status owner_apply(const char *name, const char *text)
{
	__autoput struct json_object *vm = NULL;
	const char *socket, *ram;
	struct owner owner;
	enum status status;

	if (!text)
		return STATUS_OK;
	status = look_up(name, text, &owner) ?: vm_read(name, &vm);
	if (status)
		return status;
	if (!vm_text(vm, "memory_window") || !vm_text(vm, "io_window"))
		return fail(STATUS_FAILED, "%s: the VM was disabled meanwhile", name);

	/* The RAM file comes last, since it alone outlives a VM that is taken back. */
	socket = vm_text(vm, "vsock_socket");
	ram = vm_text(vm, "ram");
	return give(name, vm_text(vm, "memory_window"), S_IFCHR, &owner) ?:
	       give(name, vm_text(vm, "io_window"), S_IFCHR, &owner) ?:
	       (socket ? give_socket(name, socket, &owner) : STATUS_OK) ?:
	       (ram && !is_descriptor(ram) ? give(name, ram, S_IFREG, &owner) : STATUS_OK);
}

enum status owner_give_node(const char *name, const char *path, const char *text)
{
	struct owner owner;

	if (!text)
		return STATUS_OK;
	return look_up(name, text, &owner) ?: give(name, path, S_IFCHR, &owner);
}
