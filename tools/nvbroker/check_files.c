// SPDX-License-Identifier: GPL-2.0
/*
 * Follows a workload's processes and open files for the policy core.
 *
 * The driver ties clients to open files, which are duplicated, inherited, passed
 * over sockets and kept by mappings. Holding one here would keep its GPU memory in
 * use. So each is marked, with an advisory lock on a far-off byte of its own: that
 * shows under any descriptor of the file, and goes when the file does.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "../../common/nvidia.h"
#include "../../common/protocol.h"
#include "../../host/core/object.h"
#include "check_files.h"
#include "host.h"

#define MODESET_MINOR	254
#define FIRST_SWEEP	64

/* A device node, which we keep open to ask for its locks. */
struct node {
	struct list_head link;
	dev_t filesystem;
	ino_t inode;
	int fd;
};

struct open_file {
	struct nvb_file core;
	struct list_head link;
	const struct node *node;
	off_t mark;
};

struct process {
	struct nvb_process core;
	struct list_head link;
};

void workload_init(struct workload *workload)
{
	*workload = (struct workload){ .sweep_at = FIRST_SWEEP, .uvm_major = -1 };
	nvb_state_init(&workload->state);
	/* The workload sees the driver's own handles. */
	workload->state.identity = true;
	nvb_peer_init(&workload->peer, &workload->state);
	nvb_garbage_init(&workload->garbage);
	INIT_LIST_HEAD(&workload->processes);
	INIT_LIST_HEAD(&workload->files);
	INIT_LIST_HEAD(&workload->nodes);
	/* Apart from those of any other check that runs now. */
	workload->next_mark = (off_t)getpid() << 40;
}

void workload_dispose(struct workload *workload)
{
	struct nvb_garbage *garbage = &workload->garbage;
	struct nvb_mapping *mapping, *next_mapping;
	struct process *process, *next_process;
	struct open_file *file, *next_file;
	struct nvb_pin *pin, *next_pin;

	list_for_each_entry_safe(mapping, next_mapping, &garbage->mappings, object_node)
		nvb_mapping_free(mapping);
	list_for_each_entry_safe(file, next_file, &garbage->files, core.garbage) {
		nvb_file_destroy(&file->core);
		free(file);
	}
	list_for_each_entry_safe(pin, next_pin, &garbage->pins, garbage)
		free(pin);
	list_for_each_entry_safe(process, next_process, &garbage->processes, core.garbage)
		free(process);
	nvb_garbage_init(garbage);
}

void workload_destroy(struct workload *workload)
{
	struct node *node, *next;

	nvb_peer_close(&workload->peer, &workload->garbage);
	workload_dispose(workload);
	list_for_each_entry_safe(node, next, &workload->nodes, link) {
		close(node->fd);
		free(node);
	}
}

static struct process *find_process(struct workload *workload, pid_t pid)
{
	struct process *process;

	list_for_each_entry(process, &workload->processes, link)
		if (process->core.guest_pid == (u32)pid)
			return process;
	return NULL;
}

static pid_t process_of(pid_t thread)
{
	__autofree char *path = format("/proc/%d/status", thread);

	return labelled_number(path, "Tgid:", 0);
}

struct nvb_process *workload_process(struct workload *workload, pid_t thread)
{
	struct process *process = find_process(workload, thread);
	pid_t pid = process ? thread : process_of(thread);

	if (!pid)
		return NULL;
	process = find_process(workload, pid);
	if (!process) {
		process = must(calloc(1, sizeof(*process)));
		process->core.guest_pid = pid;
		process->core.host_pid = pid;
		nvb_process_add(&workload->peer, &process->core);
		list_add(&process->link, &workload->processes);
	}
	return &process->core;
}

void workload_end_process(struct workload *workload, pid_t pid)
{
	struct process *process = find_process(workload, pid);

	if (!process)
		return;
	list_del(&process->link);
	nvb_process_remove(&workload->peer, process->core.entry.key, &workload->garbage);
	workload_dispose(workload);
}

static struct flock lock_at(off_t mark, short type)
{
	return (struct flock){ .l_type = type, .l_whence = SEEK_SET, .l_start = mark, .l_len = 1 };
}

void workload_sweep(struct workload *workload)
{
	struct open_file *file, *next;

	list_for_each_entry_safe(file, next, &workload->files, link) {
		struct flock lock = lock_at(file->mark, F_WRLCK);

		if (fcntl(file->node->fd, F_OFD_GETLK, &lock) || lock.l_type != F_UNLCK)
			continue;
		list_del(&file->link);
		workload->nr_files--;
		nvb_file_remove(&workload->peer, file->core.entry.key, &workload->garbage);
	}
	workload->sweep_at = 2 * workload->nr_files + FIRST_SWEEP;
	workload_dispose(workload);
}

/* The protocol's number for the node, or -1. */
static int minor_of(struct workload *workload, const struct stat *st)
{
	if (!S_ISCHR(st->st_mode))
		return -1;
	if (major(st->st_rdev) == NV_MAJOR)
		return minor(st->st_rdev) == MODESET_MINOR ? -1 : (int)minor(st->st_rdev);
	/* The workload itself may load that module. */
	if (workload->uvm_major < 0)
		workload->uvm_major = char_major("nvidia-uvm");
	if (major(st->st_rdev) != workload->uvm_major || minor(st->st_rdev))
		return -1;
	return NVB_MINOR_UVM;
}

/* A lock's line ends with its first and its last byte. */
static struct open_file *find_marked(struct workload *workload, char *fdinfo)
{
	struct open_file *file;
	char *line;

	while ((line = strsep(&fdinfo, "\n"))) {
		off_t mark;

		if (!starts_with(line, "lock:") || !strstr(line, " OFDLCK "))
			continue;
		mark = strtoll(strrchr(line, ' '), NULL, 10);
		list_for_each_entry(file, &workload->files, link)
			if (file->mark == mark)
				return file;
	}
	return NULL;
}

static const struct node *open_node(struct workload *workload, const char *path,
				    const struct stat *st)
{
	struct node *node;
	int fd;

	list_for_each_entry(node, &workload->nodes, link)
		if (node->filesystem == st->st_dev && node->inode == st->st_ino)
			return node;
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return NULL;
	node = must(malloc(sizeof(*node)));
	*node = (struct node){ .filesystem = st->st_dev, .inode = st->st_ino, .fd = fd };
	list_add(&node->link, &workload->nodes);
	return node;
}

static bool set_mark(pid_t pid, int fd, off_t mark)
{
	int process = syscall(SYS_pidfd_open, pid, 0), ours, error;
	struct flock lock;

	if (process < 0)
		return false;
	ours = syscall(SYS_pidfd_getfd, process, fd, 0);
	error = ours < 0 ? errno : 0;
	close(process);
	if (!error) {
		bool readable = (fcntl(ours, F_GETFL) & O_ACCMODE) != O_WRONLY;

		lock = lock_at(mark, readable ? F_RDLCK : F_WRLCK);
		error = fcntl(ours, F_OFD_SETLK, &lock) ? errno : 0;
		close(ours);
	}
	errno = error;
	return !error;
}

struct nvb_file *workload_file(struct workload *workload, pid_t thread, int fd)
{
	__autofree char *info_path = format("/proc/%d/fdinfo/%d", thread, fd);
	__autofree char *path = format("/proc/%d/fd/%d", thread, fd);
	__autofree char *info = NULL;
	const struct node *node;
	struct open_file *file;
	struct stat st;
	int number;

	if (stat(path, &st))
		return NULL;
	number = minor_of(workload, &st);
	if (number < 0) {
		errno = ENOTTY;
		return NULL;
	}
	info = read_text(info_path);
	if (!info)
		return NULL;
	file = find_marked(workload, info);
	if (file)
		return &file->core;

	node = open_node(workload, path, &st);
	if (!node || !set_mark(process_of(thread), fd, workload->next_mark)) {
		int error = errno;

		/* A process whose first thread has exited lends no descriptor, open or not. */
		errno = stat(path, &st) ? ENOENT : error;
		return NULL;
	}
	file = must(malloc(sizeof(*file)));
	file->node = node;
	file->mark = workload->next_mark++;
	nvb_file_add(&workload->peer, &file->core, number);
	list_add(&file->link, &workload->files);
	workload->nr_files++;
	return &file->core;
}
