// SPDX-License-Identifier: GPL-2.0
/* Tells bubblewrap what container to make: its namespaces, privileges and mounts. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "cgroup.h"
#include "container.h"
#include "process.h"

#define I386_IOCTL	54
#define X32_IOCTL	(0x40000000 | 514)
#define LOAD(field)	BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define IF(value, yes, no)	BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, yes, no)

/* The container shares the caller's terminal. It must not type into the shell that waits there. */
static const struct sock_filter no_typing[] = {
	LOAD(arch),
	IF(AUDIT_ARCH_I386, 0, 2),
	LOAD(nr),
	IF(I386_IOCTL, 3, 7),
	LOAD(nr),
	IF(SYS_ioctl, 1, 0),
	IF(X32_IOCTL, 0, 4),
	LOAD(args[1]),
	IF(TIOCSTI, 1, 0),
	IF(TIOCLINUX, 0, 1),
	BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
	BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
};

/* Adds the number of a descriptor that holds @data. */
static enum status add_file(struct words *arguments, const void *data, size_t size)
{
	int fd = memory_file(data, size);
	char number[16];

	snprintf(number, sizeof(number), "%d", fd);
	words_add(arguments, number);
	return fd < 0 ? STATUS_FAILED : STATUS_OK;
}

static enum status add_confinement(struct words *arguments, const struct options *options)
{
	words_add(arguments, "--unshare-user", "--unshare-pid", "--unshare-uts", "--unshare-ipc",
		  "--unshare-cgroup", "--as-pid-1", "--die-with-parent");
	if (options->no_network)
		words_add(arguments, "--unshare-net");
	/* Enough to be root over the user's own files, and too little to change a mount. */
	words_add(arguments, "--cap-drop", "ALL", "--cap-add", "CAP_CHOWN", "--cap-add",
		  "CAP_DAC_OVERRIDE", "--cap-add", "CAP_FOWNER", "--cap-add", "CAP_FSETID");
	words_add(arguments, "--seccomp");
	return add_file(arguments, no_typing, sizeof(no_typing));
}

static void add_shared_tmpfs(struct layout *layout, const char *path)
{
	words_add(&layout->arguments, "--perms", "1777");
	layout_new(layout, "--tmpfs", path);
}

static void add_system(struct layout *layout, const struct options *options)
{
	__autofree char *cgroup = cgroup_of(getpid());
	__autofree char *hosts = NULL;
	char name[HOST_NAME_MAX + 1] = "";

	words_add(&layout->arguments, "--bind", layout->root, "/");
	layout_new(layout, "--proc", "/proc");
	layout_new(layout, "--dev", "/dev");
	add_shared_tmpfs(layout, "/dev/shm");
	/* Either may be a link into the other. */
	layout_new(layout, "--tmpfs", "/run");
	add_shared_tmpfs(layout, "/tmp");
	layout_directory(layout, "/run");
	layout_bind(layout, "--ro-bind", "/sys", "/sys");
	/* Programs size their heaps and thread pools by what they read there. */
	if (cgroup)
		layout_bind(layout, "--ro-bind", cgroup, CGROUP_ROOT);

	layout_make_way(layout, "/etc/resolv.conf");
	layout_make_way(layout, "/etc/hosts");
	if (!access("/etc/resolv.conf", R_OK))
		layout_bind(layout, "--ro-bind", "/etc/resolv.conf", "/etc/resolv.conf");
	if (!options->no_network && !access("/etc/hosts", R_OK)) {
		layout_bind(layout, "--ro-bind", "/etc/hosts", "/etc/hosts");
		return;
	}
	gethostname(name, sizeof(name));
	hosts = format("127.0.0.1 localhost %s\n::1 localhost\n", name);
	layout_text(layout, hosts, "/etc/hosts");
}

/* A path sorts after those that it lies under, so no volume hides another. */
static int compare_volumes(const void *a, const void *b)
{
	return strcmp(((const struct volume *)a)->target, ((const struct volume *)b)->target);
}

/* bubblewrap's other binds let no device be opened, and it has none that is also read-only. */
static const char *bind_option(const struct volume *volume)
{
	struct stat st;

	if (!stat(volume->source, &st) && S_ISCHR(st.st_mode))
		return "--dev-bind";
	if (volume->read_only)
		return "--ro-bind";
	return path_below(volume->source, "/dev") ? "--dev-bind" : "--bind";
}

static void add_volumes(struct layout *layout, const struct container *container)
{
	const struct options *options = &container->options;

	if (!options->volumes)
		return;
	qsort(options->volumes, options->nr_volumes, sizeof(struct volume), compare_volumes);
	for_each_in(volume, options->volumes, options->nr_volumes) {
		layout_bind(layout, bind_option(volume), volume->source, volume->target);
		if (container->grant.visible && layout_last_covers(layout, DRIVER_LIBRARIES))
			layout->status = fail(STATUS_USAGE,
					      "--volume: %s would hide the driver in %s; bind only what you need below it",
					      volume->target, DRIVER_LIBRARIES);
	}
}

/* Adds the number of a descriptor that holds @words, each with its NUL. */
static enum status add_list(struct words *argv, const struct words *words)
{
	__autofree char *data = NULL;
	size_t size = 0;
	FILE *stream = must(open_memstream(&data, &size));

	for_each_word(word, words)
		fwrite(*word, 1, strlen(*word) + 1, stream);
	must(fclose(stream) ? NULL : data);
	return add_file(argv, data, size);
}

static enum status add_init(struct words *argv, int socket, const char *mode)
{
	int image = memory_file(init_image, init_image_end - init_image);
	__autofree char *program = format("/proc/self/fd/%d", image);
	__autofree char *number = format("%d", socket);

	words_add(argv, "--", program, number, basename(program), mode);
	return image < 0 || fcntl(socket, F_SETFD, 0) ? STATUS_FAILED : STATUS_OK;
}

void container_start(const struct container *container, int socket, const char *mode)
{
	const struct options *options = &container->options;
	struct layout layout = { };
	struct words argv = { };

	layout.root = enter_namespaces() ? NULL : root_mount(&container->root);
	if (!layout.root || add_confinement(&layout.arguments, options))
		return;
	add_system(&layout, options);
	add_driver(&layout, container);
	add_volumes(&layout, container);
	layout_start_in(&layout, options->directory ?: container->root.image.directory ?: "/");
	add_environment(&layout.arguments, container);

	/* Anyone can read a command line, and a variable may be a secret. */
	words_add(&argv, "bwrap", "--args");
	if (layout.status || add_list(&argv, &layout.arguments) || add_init(&argv, socket, mode) ||
	    add_list(&argv, &options->operands))
		return;
	become_tool((const char *const *)argv.word);
}
