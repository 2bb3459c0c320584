// SPDX-License-Identifier: GPL-2.0
/* /sys/kernel/debug/nvsim: lets a test see what the driver holds, and provoke rare events. */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/uaccess.h>

#include "debugfs.h"
#include "event.h"
#include "gpu.h"
#include "mapping.h"
#include "object.h"
#include "space.h"

#include <nvUnixVersion.h>

/* So that a failed test leaves no task stuck. The kernel calls one hung after 120 s. */
#define LONGEST_HANG	(100 * HZ)

atomic_long_t nvsim_counters[NVSIM_COUNTERS];
bool nvsim_tracing;
bool nvsim_paused;

static const char *const counter_names[NVSIM_COUNTERS] = {
	[NVSIM_FILES]		= "files",
	[NVSIM_CLIENTS]		= "clients",
	[NVSIM_OBJECTS]		= "objects",
	[NVSIM_PINNED_PAGES]	= "pinned_pages",
	[NVSIM_SYSTEM_PAGES]	= "system_pages",
	[NVSIM_MANAGED_PAGES]	= "managed_pages",
	[NVSIM_VIDEO_BYTES]	= "video_bytes",
	[NVSIM_GPUS_RUNNING]	= "gpus_running",
	[NVSIM_OS_EVENTS]	= "os_events",
	[NVSIM_QUEUED_EVENTS]	= "queued_events",
	[NVSIM_HELD]		= "held",
	[NVSIM_IOCTLS]		= "ioctls",
	[NVSIM_GPU_STARTS]	= "gpu_starts",
	[NVSIM_LAUNCHES]	= "launches",
	[NVSIM_MIGRATIONS]	= "migrations",
	[NVSIM_GPU_FAULTS]	= "gpu_faults",
	[NVSIM_HELD_TOTAL]	= "held_total",
	[NVSIM_WATCHDOG_DISABLES] = "watchdog_disables",
	[NVSIM_TIMESLICE_US]	= "timeslice_us",
	[NVSIM_BOOST_SECONDS]	= "boost_seconds",
};

static const char *const hold_names[NVSIM_HOLDS] = {
	[NVSIM_HOLD_CONTROL]	= "hold_control",
	[NVSIM_HANG_CONTROL]	= "hang_control",
	[NVSIM_HANG_PIN]	= "hang_pin",
	[NVSIM_HANG_FAULT]	= "hang_fault",
};

static const char *const presence_names[] = {
	[NVSIM_PRESENT]		= "present",
	[NVSIM_LOST]		= "lost",
	[NVSIM_UNPLUGGED]	= "unplugged",
};

static struct dentry *directory;

static DEFINE_SPINLOCK(version_lock);
static char reported_version[NV_RM_API_VERSION_STRING_LENGTH] = NV_VERSION_STRING;

static DECLARE_WAIT_QUEUE_HEAD(hold_wait);
static u64 held_keys[NVSIM_HOLDS];

void nvsim_check_leaks(void)
{
	int i;

	for (i = 0; i < NVSIM_FIRST_TOTAL; i++) {
		long count = atomic_long_read(&nvsim_counters[i]);

		WARN(count, "nvsim: leak: %s is %ld at unload\n", counter_names[i], count);
	}
}

static int counter_get(void *counter, u64 *value)
{
	*value = atomic_long_read(counter);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(counter_fops, counter_get, NULL, "%lld\n");

/* Copies what was written to @line, as a string. */
static int read_line(char *line, size_t size, const char __user *from, size_t count)
{
	if (count >= size)
		return -EINVAL;
	if (copy_from_user(line, from, count))
		return -EFAULT;
	line[count] = '\0';
	return 0;
}

void nvsim_version(char version[NV_RM_API_VERSION_STRING_LENGTH])
{
	spin_lock(&version_lock);
	memcpy(version, reported_version, sizeof(reported_version));
	spin_unlock(&version_lock);
}

static int version_set(const char *text, const struct kernel_param *param)
{
	char copy[sizeof(reported_version)];
	const char *version;

	if (strscpy(copy, text, sizeof(copy)) < 0)
		return -EINVAL;
	version = strim(copy);

	spin_lock(&version_lock);
	strscpy_pad(reported_version, *version ? version : NV_VERSION_STRING,
		    sizeof(reported_version));
	spin_unlock(&version_lock);
	return 0;
}

static const struct kernel_param_ops version_ops = { .set = version_set };
module_param_cb(version, &version_ops, NULL, 0);
MODULE_PARM_DESC(version, "The driver version to report (default " NV_VERSION_STRING ")");

static ssize_t version_read(struct file *file, char __user *to, size_t count, loff_t *position)
{
	char line[sizeof(reported_version) + 1];
	size_t length;

	nvsim_version(line);
	length = strlen(line);
	line[length++] = '\n';
	return simple_read_from_buffer(to, count, position, line, length);
}

static ssize_t version_write(struct file *file, const char __user *from, size_t count,
			     loff_t *position)
{
	char line[sizeof(reported_version)];

	return read_line(line, sizeof(line), from, count) ?: version_set(line, NULL) ?: count;
}

static const struct file_operations version_fops = {
	.owner = THIS_MODULE,
	.read = version_read,
	.write = version_write,
};

/*
 * Stands for a wait on the GPU or its firmware. No signal ends one in the real driver, nor does it
 * end a hang here.
 */
void nvsim_hold(enum nvsim_hold hold, u64 key)
{
	if (!key || READ_ONCE(held_keys[hold]) != key)
		return;
	nvsim_count(NVSIM_HELD_TOTAL, 1);
	nvsim_count(NVSIM_HELD, 1);
	if (hold == NVSIM_HOLD_CONTROL)
		wait_event_killable(hold_wait, READ_ONCE(held_keys[hold]) != key);
	else
		wait_event_timeout(hold_wait, READ_ONCE(held_keys[hold]) != key, LONGEST_HANG);
	nvsim_count(NVSIM_HELD, -1);
}

static int hold_get(void *key, u64 *value)
{
	*value = READ_ONCE(*(u64 *)key);
	return 0;
}

static int hold_set(void *key, u64 value)
{
	WRITE_ONCE(*(u64 *)key, value);
	wake_up_all(&hold_wait);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(hold_fops, hold_get, hold_set, "%#llx\n");

static int revoke_set(void *unused, u64 value)
{
	if (value != 1)
		return -EINVAL;
	nvsim_revoke_mappings();
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(revoke_fops, NULL, revoke_set, "%llu\n");

static int migrate_set(void *unused, u64 value)
{
	return value == 1 ? nvsim_spaces_evict() : -EINVAL;
}
DEFINE_DEBUGFS_ATTRIBUTE(migrate_fops, NULL, migrate_set, "%llu\n");

static ssize_t notify_write(struct file *file, const char __user *from, size_t count,
			    loff_t *position)
{
	u32 minor, index, times, i;
	struct nvsim_gpu *gpu;
	char line[48];
	int err;

	err = read_line(line, sizeof(line), from, count);
	if (err)
		return err;
	if (sscanf(line, "%u %u %u", &minor, &index, &times) != 3 ||
	    index >= NV2080_NOTIFIERS_MAXCOUNT)
		return -EINVAL;
	gpu = nvsim_gpu_by_minor(minor);
	if (!gpu)
		return -ENODEV;

	for (i = 0; i < times; i++) {
		if (fatal_signal_pending(current))
			return -EINTR;
		nvsim_notify(gpu, index, i);
		cond_resched();
	}
	return count;
}

static const struct file_operations notify_fops = {
	.owner = THIS_MODULE,
	.write = notify_write,
};

static ssize_t presence_write(struct file *file, const char __user *from, size_t count,
			      loff_t *position)
{
	char line[32], word[sizeof(line)];
	struct nvsim_gpu *gpu;
	int err, presence;
	u32 minor;

	err = read_line(line, sizeof(line), from, count);
	if (err)
		return err;
	if (sscanf(line, "%u %s", &minor, word) != 2)
		return -EINVAL;
	presence = sysfs_match_string(presence_names, word);
	if (presence < 0)
		return presence;
	gpu = nvsim_gpu_by_minor(minor);
	if (!gpu)
		return -ENODEV;
	nvsim_gpu_set_presence(gpu, presence);
	return count;
}

static const struct file_operations presence_fops = {
	.owner = THIS_MODULE,
	.write = presence_write,
};

static int client_list_show(struct seq_file *seq, void *unused)
{
	struct nvsim_client *client;
	unsigned long handle;

	mutex_lock(&nvsim_lock);
	xa_for_each(&nvsim_clients, handle, client)
		seq_printf(seq, "%#lx %d %u\n", handle, client->owner.tgid,
			   from_kuid_munged(&init_user_ns, client->owner.euid));
	mutex_unlock(&nvsim_lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(client_list);

void nvsim_debugfs_init(void)
{
	int i;

	directory = debugfs_create_dir(KBUILD_MODNAME, NULL);
	for (i = 0; i < NVSIM_COUNTERS; i++)
		debugfs_create_file_unsafe(counter_names[i], 0400, directory, &nvsim_counters[i],
					   &counter_fops);
	debugfs_create_file("client_list", 0400, directory, NULL, &client_list_fops);
	debugfs_create_file("version", 0600, directory, NULL, &version_fops);
	debugfs_create_file("notify", 0200, directory, NULL, &notify_fops);
	debugfs_create_file("presence", 0200, directory, NULL, &presence_fops);
	for (i = 0; i < NVSIM_HOLDS; i++)
		debugfs_create_file_unsafe(hold_names[i], 0600, directory, &held_keys[i],
					   &hold_fops);
	debugfs_create_file_unsafe("revoke", 0200, directory, NULL, &revoke_fops);
	debugfs_create_file_unsafe("migrate", 0200, directory, NULL, &migrate_fops);
	debugfs_create_bool("pause", 0600, directory, &nvsim_paused);
	debugfs_create_bool("trace", 0600, directory, &nvsim_tracing);
}

void nvsim_debugfs_exit(void)
{
	debugfs_remove(directory);
}
