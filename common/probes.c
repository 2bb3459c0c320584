// SPDX-License-Identifier: GPL-2.0
/*
 * Kernel interfaces that differ between the kernels that we support. The build
 * compiles each block alone, and defines NVB_HAVE_<name> if that works.
 * Distributions backport interfaces, so a version number would not tell.
 */
#include <linux/device/class.h>
#include <linux/mm.h>

int probe(void *p);

int probe(void *p)
{
#if defined(PROBE_BASELINE)
	/* Always builds. If it does not, no other answer can be believed. */
	return !p;
#elif defined(PROBE_CONST_DEVNODE)
	char *(*devnode)(const struct device *dev, umode_t *mode) = p;

	((struct class *)p)->devnode = devnode;
	return 0;
#elif defined(PROBE_VM_FLAGS_MOD)
	vm_flags_mod(p, 0, 0);
	return 0;
#elif defined(PROBE_RELEASE_FAULT_LOCK)
	release_fault_lock(p);
	return 0;
#elif defined(PROBE_FOLLOW_PFNMAP)
	return follow_pfnmap_start(p);
#elif defined(PROBE_FOLLOW_PTE_VMA)
	return follow_pte((struct vm_area_struct *)p, 0, NULL, NULL);
#elif defined(PROBE_GUP_WITHOUT_VMAS)
	return get_user_pages_remote(p, 0, 1, 0, NULL, NULL);
#elif defined(PROBE_PFN_T)
	return vmf_insert_pfn_pmd(p, *(pfn_t *)p, false);
#elif defined(PROBE_MNT_IDMAP)
	return vfs_unlink(mnt_idmap(p), NULL, NULL, NULL);
#endif
}
