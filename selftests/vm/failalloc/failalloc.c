// SPDX-License-Identifier: GPL-2.0
/*
 * Fails one allocation of another module, and lists those that it has not freed.
 * Distributions' kernels can do neither. For each function NAME that allocates
 * there is a failing_NAME here, and objcopy makes a copy of the module import
 * that in its place.
 *
 * In debugfs, under failalloc/:
 *
 *   countdown   write N to fail the Nth allocation from now; it reads 0 once that has failed
 *   failed_at   the caller of the last one that failed
 *   spare_uid   this user's allocations are neither counted nor listed
 *   live, live_bytes, live_list   what came from kmalloc() and its kin, and is not yet freed
 */
#include <linux/anon_inodes.h>
#include <linux/cdev.h>
#include <linux/cred.h>
#include <linux/debugfs.h>
#include <linux/file.h>
#include <linux/hashtable.h>
#include <linux/idr.h>
#include <linux/maple_tree.h>
#include <linux/mm.h>
#include <linux/mmu_notifier.h>
#include <linux/module.h>
#include <linux/net.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/umh.h>
#include <linux/vmalloc.h>

struct block {
	struct hlist_node node;
	const void *address;
	size_t size;
	unsigned long caller;
};

static struct dentry *directory;
static atomic_t countdown;
static unsigned long failed_at;
static u32 spare_uid = U32_MAX;

static DEFINE_SPINLOCK(lock);	/* guards the next three */
static DEFINE_HASHTABLE(blocks, 12);
static size_t live, live_bytes;

static bool is_spared(void)
{
	return from_kuid(&init_user_ns, current_uid()) == READ_ONCE(spare_uid);
}

static bool must_fail(gfp_t gfp, unsigned long caller)
{
	if ((gfp & __GFP_NOFAIL) || is_spared() || atomic_dec_if_positive(&countdown))
		return false;
	WRITE_ONCE(failed_at, caller);
	return true;
}

static void *remember(void *address, size_t size, unsigned long caller)
{
	struct block *block;
	unsigned long flags;

	if (ZERO_OR_NULL_PTR(address) || is_spared())
		return address;
	block = kmalloc(sizeof(*block), GFP_ATOMIC);
	if (!block)
		return address;
	*block = (struct block){ .address = address, .size = size, .caller = caller };
	spin_lock_irqsave(&lock, flags);
	hash_add(blocks, &block->node, (unsigned long)address);
	live++;
	live_bytes += size;
	spin_unlock_irqrestore(&lock, flags);
	return address;
}

static void forget(const void *address)
{
	struct block *block;
	unsigned long flags;

	spin_lock_irqsave(&lock, flags);
	hash_for_each_possible(blocks, block, node, (unsigned long)address) {
		if (block->address == address) {
			hash_del(&block->node);
			live--;
			live_bytes -= block->size;
			kfree(block);
			break;
		}
	}
	spin_unlock_irqrestore(&lock, flags);
}

#define WRAP(type, name, result, parameters...)					\
	type failing_##name(parameters);					\
	static void __maybe_unused check_##name(void)				\
	{ BUILD_BUG_ON(!__same_type(name, failing_##name)); }			\
	type failing_##name(parameters) { return result; }			\
	EXPORT_SYMBOL_GPL(failing_##name)

#define FAILING(type, name, failure, gfp, arguments, parameters...) \
	WRAP(type, name, must_fail(gfp, _RET_IP_) ? failure : name arguments, parameters)

#define TRACKED(type, name, gfp, size, arguments, parameters...)		\
	WRAP(type, name, must_fail(gfp, _RET_IP_) ? NULL :			\
			 remember(name arguments, size, _RET_IP_), parameters)

#define FREES(name) WRAP(void, name, (forget(address), name(address)), const void *address)

/* Allocation profiling renamed these. */
#ifdef alloc_hooks
TRACKED(void *, __kmalloc_noprof, gfp, size, (size, gfp), size_t size, gfp_t gfp);
TRACKED(void *, __kmalloc_large_noprof, gfp, size, (size, gfp), size_t size, gfp_t gfp);
TRACKED(void *, __kmalloc_cache_noprof, gfp, size, (cache, gfp, size),
	struct kmem_cache *cache, gfp_t gfp, size_t size);
TRACKED(void *, __kvmalloc_node_noprof, gfp, size, (PASS_BUCKET_PARAMS(size, buckets), gfp, node),
	DECL_BUCKET_PARAMS(size, buckets), gfp_t gfp, int node);
TRACKED(void *, __vmalloc_noprof, gfp, size, (size, gfp), unsigned long size, gfp_t gfp);
FAILING(struct page *, __alloc_pages_noprof, NULL, gfp, (gfp, order, node, nodes),
	gfp_t gfp, unsigned int order, int node, nodemask_t *nodes);
FAILING(struct page *, alloc_pages_noprof, NULL, gfp, (gfp, order),
	gfp_t gfp, unsigned int order);
#else
TRACKED(void *, __kmalloc, gfp, size, (size, gfp), size_t size, gfp_t gfp);
TRACKED(void *, kmalloc_large, gfp, size, (size, gfp), size_t size, gfp_t gfp);
TRACKED(void *, kmalloc_trace, gfp, size, (cache, gfp, size),
	struct kmem_cache *cache, gfp_t gfp, size_t size);
TRACKED(void *, kvmalloc_node, gfp, size, (size, gfp, node), size_t size, gfp_t gfp, int node);
TRACKED(void *, __vmalloc, gfp, size, (size, gfp), unsigned long size, gfp_t gfp);
FAILING(struct page *, alloc_pages, NULL, gfp, (gfp, order), gfp_t gfp, unsigned int order);
#endif

TRACKED(char *, kstrdup, gfp, 0, (text, gfp), const char *text, gfp_t gfp);
TRACKED(char *, kmemdup_nul, gfp, size, (text, size, gfp),
	const char *text, size_t size, gfp_t gfp);
FREES(kfree);
FREES(kvfree);
FREES(vfree);

/* These allocate on their caller's behalf. */
FAILING(int, __xa_insert, -ENOMEM, gfp, (array, index, entry, gfp),
	struct xarray *array, unsigned long index, void *entry, gfp_t gfp);
FAILING(int, __xa_alloc, -ENOMEM, gfp, (array, id, entry, limit, gfp),
	struct xarray *array, u32 *id, void *entry, struct xa_limit limit, gfp_t gfp);
FAILING(void *, __xa_cmpxchg, XA_ERROR(-ENOMEM), gfp, (array, index, old, entry, gfp),
	struct xarray *array, unsigned long index, void *old, void *entry, gfp_t gfp);
FAILING(int, ida_alloc_range, -ENOMEM, gfp, (ida, first, last, gfp),
	struct ida *ida, unsigned int first, unsigned int last, gfp_t gfp);
FAILING(int, mtree_insert_range, -ENOMEM, gfp, (tree, first, last, entry, gfp),
	struct maple_tree *tree, unsigned long first, unsigned long last, void *entry, gfp_t gfp);
FAILING(int, mtree_store_range, -ENOMEM, gfp, (tree, first, last, entry, gfp),
	struct maple_tree *tree, unsigned long first, unsigned long last, void *entry, gfp_t gfp);
FAILING(struct cred *, prepare_creds, NULL, 0, (), void);
FAILING(int, get_unused_fd_flags, -ENOMEM, 0, (flags), unsigned int flags);
FAILING(struct inode *, alloc_anon_inode, ERR_PTR(-ENOMEM), 0, (super), struct super_block *super);
FAILING(struct file *, filp_open, ERR_PTR(-ENOMEM), 0, (path, flags, mode),
	const char *path, int flags, umode_t mode);
FAILING(struct file *, dentry_open, ERR_PTR(-ENOMEM), 0, (path, flags, cred),
	const struct path *path, int flags, const struct cred *cred);
FAILING(int, anon_inode_getfd, -ENOMEM, 0, (name, fops, data, flags),
	const char *name, const struct file_operations *fops, void *data, int flags);
FAILING(struct file *, anon_inode_getfile, ERR_PTR(-ENOMEM), 0, (name, fops, data, flags),
	const char *name, const struct file_operations *fops, void *data, int flags);
FAILING(int, cdev_device_add, -ENOMEM, 0, (cdev, device),
	struct cdev *cdev, struct device *device);
FAILING(int, sock_create_kern, -ENOMEM, 0, (net, family, type, protocol, socket),
	struct net *net, int family, int type, int protocol, struct socket **socket);
FAILING(int, kernel_accept, -ENOMEM, 0, (listener, socket, flags),
	struct socket *listener, struct socket **socket, int flags);
FAILING(unsigned long, vm_mmap, -ENOMEM, 0, (file, address, size, prot, flags, offset),
	struct file *file, unsigned long address, unsigned long size, unsigned long prot,
	unsigned long flags, unsigned long offset);
FAILING(int, pin_user_pages_fast, -ENOMEM, 0, (address, count, flags, pages),
	unsigned long address, int count, unsigned int flags, struct page **pages);
FAILING(int, mmu_interval_notifier_insert, -ENOMEM, 0, (notifier, mm, address, size, ops),
	struct mmu_interval_notifier *notifier, struct mm_struct *mm, unsigned long address,
	unsigned long size, const struct mmu_interval_notifier_ops *ops);
FAILING(struct subprocess_info *, call_usermodehelper_setup, NULL, gfp,
	(path, argv, envp, gfp, init, cleanup, data),
	const char *path, char **argv, char **envp, gfp_t gfp,
	int (*init)(struct subprocess_info *info, struct cred *cred),
	void (*cleanup)(struct subprocess_info *info), void *data);

__printf(1, 4)
struct workqueue_struct *failing_alloc_workqueue(const char *format, unsigned int flags,
						 int max_active, ...);

struct workqueue_struct *failing_alloc_workqueue(const char *format, unsigned int flags,
						 int max_active, ...)
{
	char name[32];
	va_list args;

	if (must_fail(0, _RET_IP_))
		return NULL;
	va_start(args, max_active);
	vsnprintf(name, sizeof(name), format, args);
	va_end(args);
	return alloc_workqueue("%s", flags, max_active, name);
}
EXPORT_SYMBOL_GPL(failing_alloc_workqueue);

static int failed_at_show(struct seq_file *seq, void *unused)
{
	seq_printf(seq, "%pS\n", (void *)READ_ONCE(failed_at));
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(failed_at);

static int live_list_show(struct seq_file *seq, void *unused)
{
	const struct block *block;
	unsigned int bucket;

	spin_lock_irq(&lock);
	hash_for_each(blocks, bucket, block, node)
		seq_printf(seq, "%zu bytes from %pS\n", block->size, (void *)block->caller);
	spin_unlock_irq(&lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(live_list);

static int __init failalloc_init(void)
{
	directory = debugfs_create_dir(KBUILD_MODNAME, NULL);
	debugfs_create_atomic_t("countdown", 0600, directory, &countdown);
	debugfs_create_file("failed_at", 0400, directory, NULL, &failed_at_fops);
	debugfs_create_u32("spare_uid", 0600, directory, &spare_uid);
	debugfs_create_size_t("live", 0400, directory, &live);
	debugfs_create_size_t("live_bytes", 0400, directory, &live_bytes);
	debugfs_create_file("live_list", 0400, directory, NULL, &live_list_fops);
	return 0;
}
module_init(failalloc_init);

static void __exit failalloc_exit(void)
{
	struct hlist_node *next;
	struct block *block;
	unsigned int bucket;

	debugfs_remove(directory);
	hash_for_each_safe(blocks, bucket, next, block, node)
		kfree(block);
}
module_exit(failalloc_exit);

MODULE_DESCRIPTION("Fails and lists another module's allocations, for tests");
MODULE_LICENSE("GPL");
