// SPDX-License-Identifier: GPL-2.0
/*
 * Gives a container a cgroup of its own. Where systemd runs, the tree is systemd's, and it
 * is asked for a scope. Elsewhere the cgroup is made under one that the user may write.
 */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cgroup.h"
#include "files.h"
#include "process.h"

#define PREFIX		"gpu-run-"
/* The kernel's default period, which systemd keeps too. */
#define PERIOD_USEC	100000
#define PATIENCE_MS	5000
#define POLL_MS		5

/* The cgroup that we made, if we did. */
static char *own;

char *cgroup_of(pid_t pid)
{
	__autofree char *path = format("/proc/%d/cgroup", pid);
	__autofree char *text = read_text(path);
	char *rest = text, *line;

	if (access(CGROUP_ROOT "/cgroup.controllers", F_OK))
		return NULL;
	while ((line = strsep(&rest, "\n"))) {
		__autofree char *directory = NULL;

		if (!starts_with(line, "0::") || starts_with(line, "0::/.."))
			continue;
		directory = format(CGROUP_ROOT "%s", line + strlen("0::"));
		return realpath(directory, NULL);
	}
	return NULL;
}

static char *get(const char *cgroup, const char *file)
{
	__autofree char *path = format("%s/%s", cgroup, file);

	return read_text(path) ?: must(strdup(""));
}

static enum status put(const char *cgroup, const char *file, uint64_t value)
{
	__autofree char *path = format("%s/%s", cgroup, file);
	__autofree char *text = format("%" PRIu64, value);

	return write_file(path, 0, text) ? failed_to("write", path) : STATUS_OK;
}

static bool is_limited(const char *cgroup, const char *file)
{
	__autofree char *text = get(cgroup, file);

	return *text && !starts_with(text, "max");
}

static bool are_in_force(const char *cgroup, const struct limits *limits)
{
	return (!limits->memory || is_limited(cgroup, "memory.max")) &&
	       (!limits->cpu_usec || is_limited(cgroup, "cpu.max"));
}

static void add_property(struct words *properties, const char *name, uint64_t value)
{
	__autofree char *text = format("%" PRIu64, value);

	words_add(properties, name, "t", text);
}

static enum status ask_for_scope(const char *unit, pid_t pid, const struct limits *limits)
{
	__autowords struct words argv = { }, properties = { };
	__autofree char *number = format("%d", pid);
	__autofree char *count = NULL;

	words_add(&properties, "CollectMode", "s", "inactive-or-failed");
	/* Otherwise systemd ends the whole scope when one process is killed for want of memory. */
	words_add(&properties, "Delegate", "b", "true");
	if (limits->memory) {
		add_property(&properties, "MemoryMax", limits->memory);
		add_property(&properties, "MemorySwapMax", 0);
	}
	if (limits->cpu_usec)
		add_property(&properties, "CPUQuotaPerSecUSec", limits->cpu_usec);
	count = format("%zu", properties.count / 3 + 1);

	words_add(&argv, "busctl", geteuid() ? "--user" : "--system", "--quiet", "call",
		  "org.freedesktop.systemd1", "/org/freedesktop/systemd1",
		  "org.freedesktop.systemd1.Manager", "StartTransientUnit", "ssa(sv)a(sa(sv))",
		  unit, "fail", count, "PIDs", "au", "1", number);
	words_add_all(&argv, (const char *const *)properties.word);
	words_add(&argv, "0");
	return run_tool(&(struct tool){ .argv = (const char *const *)argv.word },
			"ask systemd for", "--memory or --cpus");
}

/* systemd answers before it acts, and passes over a limit whose controller it was not given. */
static enum status limit_by_systemd(pid_t pid, const struct limits *limits)
{
	__autofree char *unit = format(PREFIX "%d.scope", pid);

	if (ask_for_scope(unit, pid, limits))
		return STATUS_FAILED;
	for (int waited = 0; waited < PATIENCE_MS; waited += POLL_MS) {
		__autofree char *cgroup = cgroup_of(pid);

		if (cgroup && !strcmp(basename(cgroup), unit) && are_in_force(cgroup, limits))
			return STATUS_OK;
		usleep(POLL_MS * 1000);
	}
	return fail(STATUS_FAILED,
		    "systemd did not apply --memory or --cpus; user@.service needs 'Delegate=cpu memory'");
}

static bool can_serve(const char *cgroup, const struct limits *limits)
{
	__autofree char *text = get(cgroup, "cgroup.subtree_control");
	__autofree char *processes = format("%s/cgroup.procs", cgroup);
	__autowords struct words controllers = { };

	words_split(&controllers, text, " ");
	return !access(cgroup, W_OK) && !access(processes, W_OK) &&
	       (!limits->memory || words_have(&controllers, "memory")) &&
	       (!limits->cpu_usec || words_have(&controllers, "cpu"));
}

/* A run that was killed leaves its cgroup. One that has processes cannot be removed. */
static void sweep(const char *parent)
{
	__autofree char *pattern = format("%s/" PREFIX "*[0-9]", parent);
	__autowords struct words cgroups = { };

	words_glob(&cgroups, pattern);
	for_each_word(cgroup, &cgroups)
		rmdir(*cgroup);
}

static enum status make_cgroup(const char *parent, pid_t pid, const struct limits *limits)
{
	__autofree char *path = format("%s/" PREFIX "%d", parent, pid);
	__autofree char *swap = NULL;

	sweep(parent);
	if (mkdir(path, 0755))
		return failed_to("create", path);
	own = must(strdup(path));
	swap = get(own, "memory.swap.max");
	if (limits->memory &&
	    (put(own, "memory.max", limits->memory) || (*swap && put(own, "memory.swap.max", 0))))
		return STATUS_FAILED;
	if (limits->cpu_usec && put(own, "cpu.max", limits->cpu_usec / (1000000 / PERIOD_USEC)))
		return STATUS_FAILED;
	return put(own, "cgroup.procs", pid);
}

/* A cgroup that has processes can give its children no controller, so ours is a sibling. */
static enum status limit_directly(char *parent, pid_t pid, const struct limits *limits)
{
	enum status status;
	int lock;

	while (!can_serve(parent, limits)) {
		if (!strcmp(parent, CGROUP_ROOT))
			return fail(STATUS_FAILED,
				    "--memory and --cpus need systemd, or a cgroup above yours that you may write and that has their controllers in cgroup.subtree_control");
		*strrchr(parent, '/') = '\0';
	}
	/* It keeps another run's sweep from our cgroup while that is empty. */
	lock = open(parent, O_RDONLY | O_CLOEXEC);
	if (lock < 0 || flock(lock, LOCK_EX))
		return failed_to("lock", parent);
	status = make_cgroup(parent, pid, limits);
	close(lock);
	return status;
}

enum status cgroup_limit(pid_t pid, const struct limits *limits)
{
	__autofree char *cgroup = NULL;

	if (!limits->memory && !limits->cpu_usec)
		return STATUS_OK;
	cgroup = cgroup_of(pid);
	if (!cgroup || !path_below(cgroup, CGROUP_ROOT))
		return fail(STATUS_FAILED, "--memory and --cpus need cgroup v2 on " CGROUP_ROOT);
	if (!access("/run/systemd/system", F_OK))
		return limit_by_systemd(pid, limits);
	return limit_directly(cgroup, pid, limits);
}

void cgroup_release(void)
{
	if (own)
		rmdir(own);
}
