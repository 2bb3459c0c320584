// SPDX-License-Identifier: GPL-2.0
/*
 * Tells a test what cache type a mapping really got. Reading debugfs's
 * "ptebits" at an offset gives the type in the reader's page table entry for
 * that address.
 */
#include <linux/debugfs.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/uaccess.h>

static const char * const type_names[] = {
	[_PAGE_CACHE_MODE_WB] = "WB",
	[_PAGE_CACHE_MODE_WC] = "WC",
	[_PAGE_CACHE_MODE_UC_MINUS] = "UC-",
	[_PAGE_CACHE_MODE_UC] = "UC",
	[_PAGE_CACHE_MODE_WT] = "WT",
	[_PAGE_CACHE_MODE_WP] = "WP",
};

static struct dentry *ptebits_file;

/* Knows small pages only. The caller holds mmap_lock, so the tables stay. */
static const char *cache_type(struct mm_struct *mm, unsigned long address)
{
	pgd_t *pgd = pgd_offset(mm, address);
	p4d_t *p4d;
	pud_t *pud;
	pmd_t *pmd;
	pte_t pte;

	if (pgd_none(*pgd))
		return NULL;
	p4d = p4d_offset(pgd, address);
	if (p4d_none(*p4d))
		return NULL;
	pud = pud_offset(p4d, address);
	if (pud_none(*pud) || pud_leaf(*pud))
		return NULL;
	pmd = pmd_offset(pud, address);
	if (pmd_none(*pmd) || pmd_leaf(*pmd))
		return NULL;
	pte = ptep_get(pte_offset_kernel(pmd, address));
	if (!pte_present(pte))
		return NULL;

	for (int mode = 0; mode < ARRAY_SIZE(type_names); mode++)
		if ((pte_flags(pte) & _PAGE_CACHE_MASK) == cachemode2protval(mode))
			return type_names[mode];
	return NULL;
}

static ssize_t ptebits_read(struct file *file, char __user *buffer, size_t size, loff_t *address)
{
	const char *type = NULL;
	loff_t start = 0;

	mmap_read_lock(current->mm);
	if (vma_lookup(current->mm, *address))
		type = cache_type(current->mm, *address);
	mmap_read_unlock(current->mm);
	if (!type)
		return -ENXIO;
	return simple_read_from_buffer(buffer, size, &start, type, strlen(type));
}

static const struct file_operations ptebits_fops = {
	.owner = THIS_MODULE,
	.read = ptebits_read,
};

static int __init ptebits_init(void)
{
	ptebits_file = debugfs_create_file("ptebits", 0400, NULL, NULL, &ptebits_fops);
	return PTR_ERR_OR_ZERO(ptebits_file);
}
module_init(ptebits_init);

static void __exit ptebits_exit(void)
{
	debugfs_remove(ptebits_file);
}
module_exit(ptebits_exit);

MODULE_DESCRIPTION("Reports the cache type of a user mapping, for tests");
MODULE_LICENSE("GPL");
