/* SPDX-License-Identifier: GPL-2.0 */
/* Makes older kernels look like the newest; see probes.c. */
#ifndef NVB_COMPAT_H
#define NVB_COMPAT_H

#include <linux/mm.h>
#include <linux/mount.h>

#include "nvb-features.h"

#ifdef NVB_HAVE_CONST_DEVNODE
#define DEVNODE_CONST const
#else
#define DEVNODE_CONST
#endif

#ifndef NVB_HAVE_VM_FLAGS_MOD
static inline void vm_flags_mod(struct vm_area_struct *vma, vm_flags_t set, vm_flags_t clear)
{
	vma->vm_flags = (vma->vm_flags | set) & ~clear;
}
#endif

#ifndef NVB_HAVE_RELEASE_FAULT_LOCK
static inline void release_fault_lock(struct vm_fault *vmf)
{
	mmap_read_unlock(vmf->vma->vm_mm);
}
#endif

#ifndef NVB_HAVE_FOLLOW_PFNMAP
struct follow_pfnmap_args {
	struct vm_area_struct *vma;
	unsigned long address;
	spinlock_t *lock;	/* of the page table */
	pte_t *ptep;
	unsigned long pfn;
};

static inline int follow_pfnmap_start(struct follow_pfnmap_args *args)
{
#ifdef NVB_HAVE_FOLLOW_PTE_VMA
	int err = follow_pte(args->vma, args->address, &args->ptep, &args->lock);
#else
	int err = follow_pte(args->vma->vm_mm, args->address, &args->ptep, &args->lock);
#endif

	if (!err)
		args->pfn = pte_pfn(ptep_get(args->ptep));
	return err;
}

static inline void follow_pfnmap_end(struct follow_pfnmap_args *args)
{
	/* follow_pte() does not tell sparse that it took the lock. */
	__acquire(args->lock);
	pte_unmap_unlock(args->ptep, args->lock);
}
#endif

#ifndef NVB_HAVE_GUP_WITHOUT_VMAS
#define get_user_pages_remote(mm, start, count, flags, pages, locked) \
	get_user_pages_remote(mm, start, count, flags, pages, NULL, locked)
#endif

#ifdef NVB_HAVE_PFN_T
#include <linux/pfn_t.h>
#define vmf_insert_pfn_pmd(vmf, pfn, write) vmf_insert_pfn_pmd(vmf, pfn_to_pfn_t(pfn), write)
#endif

#ifndef NVB_HAVE_MNT_IDMAP
#define mnt_idmap mnt_user_ns
#endif

#endif /* NVB_COMPAT_H */
