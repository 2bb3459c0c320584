/* SPDX-License-Identifier: GPL-2.0 */
/* Who may duplicate another client's object. */
#ifndef NVSIM_SHARE_H
#define NVSIM_SHARE_H

#include <linux/cred.h>
#include <linux/sched.h>

#include "nvidia.h"

struct nvsim_client;
struct nvsim_object;

struct nvsim_identity {
	pid_t tgid;		/* in the initial namespace */
	kuid_t euid;
};

static inline struct nvsim_identity nvsim_current_identity(void)
{
	return (struct nvsim_identity){ current->tgid, current_euid() };
}

NV_STATUS nvsim_share(struct nvsim_object *object, const struct RS_SHARE_POLICY *policy);
bool nvsim_may_dup(const struct nvsim_object *object, const struct nvsim_client *to);

#endif
