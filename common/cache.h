/* SPDX-License-Identifier: GPL-2.0 */
/* Cache types, between page protections and the protocol. */
#ifndef NVB_CACHE_H
#define NVB_CACHE_H

#include <linux/mm.h>

#include "protocol.h"

#ifndef CONFIG_X86_64
#error "nvbroker supports only x86-64"
#endif

static inline pgprot_t nvb_with_cache(pgprot_t prot, enum nvb_cache cache)
{
	prot = __pgprot(pgprot_val(prot) & ~_PAGE_CACHE_MASK);
	if (cache == NVB_CACHE_WRITE_BACK)
		return prot;
	return cache == NVB_CACHE_WRITE_COMBINED ? pgprot_writecombine(prot) :
						   pgprot_noncached(prot);
}

static inline enum nvb_cache nvb_cache_of(pgprot_t prot)
{
	if (pgprot_val(prot) == pgprot_val(nvb_with_cache(prot, NVB_CACHE_WRITE_BACK)))
		return NVB_CACHE_WRITE_BACK;
	if (pgprot_val(prot) == pgprot_val(nvb_with_cache(prot, NVB_CACHE_WRITE_COMBINED)))
		return NVB_CACHE_WRITE_COMBINED;
	return NVB_CACHE_UNCACHED;
}

#endif /* NVB_CACHE_H */
