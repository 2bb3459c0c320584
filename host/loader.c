// SPDX-License-Identifier: GPL-2.0
/*
 * The ABI profiles that the module knows. For each driver version, a loaded one
 * comes before a built-in one. A VM keeps the one that it was enabled with.
 */
#include "module.h"

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/slab.h>

#include "core/call.h"
#include "loader.h"
#include "profiles.h"

/* So that all can be listed in a page. */
#define MAX_LOADED	32

struct holder {
	struct kref kref;	/* one for each entry, and one for each VM */
	struct nvb_profile profile;
	void *loaded;		/* the blob; NULL if it is built in */
};

/* One version of one profile. */
struct entry {
	struct list_head node;
	const char *version;	/* in the blob */
	struct holder *holder;
};

/* The built-in ones, then the loaded. The last for a version counts. */
static LIST_HEAD(entries);
static DEFINE_MUTEX(entries_lock);

static void release_holder(struct kref *kref)
{
	struct holder *holder = container_of(kref, struct holder, kref);

	kvfree(holder->loaded);
	kfree(holder);
}

static void remove_entry(struct entry *entry)
{
	list_del(&entry->node);
	kref_put(&entry->holder->kref, release_holder);
	kfree(entry);
}

static void remove_entries(struct list_head *list)
{
	struct entry *entry, *next;

	list_for_each_entry_safe(entry, next, list, node)
		remove_entry(entry);
}

static struct entry *find(struct list_head *list, const char *version)
{
	struct entry *entry;

	list_for_each_entry_reverse(entry, list, node)
		if (!strcmp(entry->version, version))
			return entry;
	return NULL;
}

/* Adds an entry to @list for each version of an open profile. */
static int make_entries(struct holder *holder, struct list_head *list)
{
	u32 i, count = holder->profile.header->nr_versions;

	if (holder->loaded && count > MAX_LOADED)
		return -ENOSPC;
	for (i = 0; i < count; i++) {
		const char *version = holder->profile.versions[i].text;
		struct entry *entry;

		/* It goes into the log, and into lists of words. */
		if (!*version || version[strspn(version, "0123456789.")] || find(list, version))
			return -EBADMSG;
		entry = kmalloc(sizeof(*entry), GFP_KERNEL);
		if (!entry)
			return -ENOMEM;
		entry->version = version;
		entry->holder = holder;
		kref_get(&holder->kref);
		list_add_tail(&entry->node, list);
	}
	return count ? 0 : -EBADMSG;
}

/* All of @added take the place of loaded entries for the same versions, or none does. */
static int publish(struct list_head *added, unsigned int nr_loaded)
{
	struct entry *entry, *next;

	mutex_lock(&entries_lock);
	list_for_each_entry(entry, &entries, node)
		nr_loaded += entry->holder->loaded && !find(added, entry->version);
	if (nr_loaded <= MAX_LOADED) {
		list_for_each_entry_safe(entry, next, &entries, node)
			if (entry->holder->loaded && find(added, entry->version))
				remove_entry(entry);
		list_splice_tail_init(added, &entries);
	}
	mutex_unlock(&entries_lock);
	return nr_loaded <= MAX_LOADED ? 0 : -ENOSPC;
}

/* @loaded is @blob or NULL, and is ours to free whether this fails or not. */
static int add_profile(const void *blob, size_t size, void *loaded)
{
	struct holder *holder = kzalloc(sizeof(*holder), GFP_KERNEL);
	LIST_HEAD(added);
	int err;

	if (!holder) {
		kvfree(loaded);
		return -ENOMEM;
	}
	kref_init(&holder->kref);
	holder->loaded = loaded;

	err = nvb_profile_open(&holder->profile, blob, size);
	if (err == -EINVAL)
		err = -EBADMSG;
	else if (!err && !nvb_core_accepts(&holder->profile))
		err = -EOPNOTSUPP;
	if (!err)
		err = make_entries(holder, &added) ?:
		      publish(&added, loaded ? holder->profile.header->nr_versions : 0);
	remove_entries(&added);
	kref_put(&holder->kref, release_holder);
	return err;
}

int nvb_profiles_init(void)
{
	unsigned int i;
	int err;

	for (i = 0; i < nvb_nr_builtin_profiles; i++) {
		err = add_profile(nvb_builtin_profiles[i].data, nvb_builtin_profiles[i].size, NULL);
		if (err) {
			pr_err("cannot use built-in ABI profile %u (%pe)\n", i, ERR_PTR(err));
			nvb_profiles_exit();
			return err;
		}
	}
	return 0;
}

void nvb_profiles_exit(void)
{
	remove_entries(&entries);
}

/* Returns NULL if that driver version has no profile. */
const struct nvb_profile *nvb_profile_get(const char *version)
{
	const struct nvb_profile *profile = NULL;
	struct entry *entry;

	mutex_lock(&entries_lock);
	entry = find(&entries, version);
	if (entry) {
		kref_get(&entry->holder->kref);
		profile = &entry->holder->profile;
	}
	mutex_unlock(&entries_lock);
	return profile;
}

void nvb_profile_put(const struct nvb_profile *profile)
{
	if (profile)
		kref_put(&container_of(profile, struct holder, profile)->kref, release_holder);
}

/* Only our own copy is checked and used, so the file may change meanwhile. */
static int load_file(struct file *file)
{
	loff_t size = i_size_read(file_inode(file)), position = 0;
	ssize_t length;
	void *blob;

	if (!S_ISREG(file_inode(file)->i_mode) || !size)
		return -EBADMSG;
	if (size > NVB_PROFILE_MAX_SIZE)
		return -EFBIG;
	blob = kvmalloc(size, GFP_KERNEL);
	if (!blob)
		return -ENOMEM;
	length = kernel_read(file, blob, size, &position);
	if (length < 0) {
		kvfree(blob);
		return length;
	}
	return add_profile(blob, length, blob);
}

/* Documentation/ABI/configfs-nvbroker says what each errno means. */
int nvb_profile_load(const char *path)
{
	struct file *file = filp_open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY, 0);
	int err;

	if (IS_ERR(file))
		return PTR_ERR(file);
	err = load_file(file);
	fput(file);
	return err;
}

int nvb_profile_unload(const char *version)
{
	struct entry *entry;
	int err = -ENOENT;

	mutex_lock(&entries_lock);
	entry = find(&entries, version);
	if (entry && entry->holder->loaded) {
		remove_entry(entry);
		err = 0;
	}
	mutex_unlock(&entries_lock);
	return err;
}

static bool counts(const struct entry *entry)
{
	return find(&entries, entry->version) == entry;
}

/* Lists the driver versions that have a profile, and returns the length. */
int nvb_profiles_print(char *text, size_t size, const char *separator)
{
	struct entry *entry;
	int length = 0;

	mutex_lock(&entries_lock);
	list_for_each_entry(entry, &entries, node)
		if (counts(entry))
			length += scnprintf(text + length, size - length, "%s%s",
					    length ? separator : "", entry->version);
	mutex_unlock(&entries_lock);
	return length;
}

/* A line for each version: it, and where its profile is from. */
int nvb_profiles_describe(char *text, size_t size)
{
	struct entry *entry;
	int length = 0;

	mutex_lock(&entries_lock);
	list_for_each_entry(entry, &entries, node)
		if (counts(entry))
			length += scnprintf(text + length, size - length, "%s %s\n", entry->version,
					    entry->holder->loaded ? "loaded" : "built-in");
	mutex_unlock(&entries_lock);
	return length;
}
