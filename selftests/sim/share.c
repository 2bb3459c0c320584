// SPDX-License-Identifier: GPL-2.0
/*
 * Share policies. An object follows the list of its nearest ancestor that has one; with none, only
 * the process that made its client may duplicate it.
 */
#include <linux/slab.h>

#include "debugfs.h"
#include "object.h"

#define DUP_RIGHT	BIT(RS_ACCESS_DUP_OBJECT)

struct nvsim_share_list {
	unsigned int count;
	RS_SHARE_POLICY policies[];
};

static const RS_SHARE_POLICY default_policy = {
	.type = RS_SHARE_TYPE_PID,
	.accessMask.limbs = { DUP_RIGHT },
};

static const RS_SHARE_POLICY *active_policies(const struct nvsim_object *object,
					      unsigned int *count)
{
	while (object && !object->share)
		object = object->parent;
	*count = object ? object->share->count : 1;
	return object ? object->share->policies : &default_policy;
}

static bool same_subject(const RS_SHARE_POLICY *a, const RS_SHARE_POLICY *b)
{
	return a->type == b->type && (a->type != RS_SHARE_TYPE_CLIENT || a->target == b->target) &&
	       !((a->action ^ b->action) & RS_SHARE_ACTION_FLAG_REQUIRE);
}

/* Any client may be named as the target: the real driver does not ask whose it is. */
NV_STATUS nvsim_share(struct nvsim_object *object, const RS_SHARE_POLICY *policy)
{
	const RS_SHARE_POLICY *kept = NULL;
	struct nvsim_share_list *list;
	struct nvsim_client *target;
	unsigned int count = 0, i;
	NV_STATUS status;

	nvsim_trace("  share type %u target %#x action %#x rights %#x", policy->type,
		    policy->target, policy->action, policy->accessMask.limbs[0]);
	if (policy->type >= RS_SHARE_TYPE_MAX)
		return NV_ERR_INVALID_ARGUMENT;
	if (policy->type == RS_SHARE_TYPE_CLIENT) {
		status = nvsim_find_client(policy->target, &target);
		if (status)
			return status;
	}
	if (policy->action & RS_SHARE_ACTION_FLAG_COMPOSE)
		kept = active_policies(object, &count);
	list = kzalloc(struct_size(list, policies, count + 1), GFP_KERNEL);
	if (!list)
		return NV_ERR_NO_MEMORY;
	for (i = 0; i < count; i++)
		list->policies[i] = kept[i];

	for (i = 0; i < count && !same_subject(&list->policies[i], policy); i++)
		;
	if (policy->action & RS_SHARE_ACTION_FLAG_REVOKE)
		list->policies[i].accessMask.limbs[0] &= ~policy->accessMask.limbs[0];
	else if (i < count)
		list->policies[i].accessMask.limbs[0] |= policy->accessMask.limbs[0];
	else
		list->policies[count++] = *policy;

	list->count = count;
	kfree(object->share);
	object->share = list;
	return NV_OK;
}

static bool applies(const RS_SHARE_POLICY *policy, const struct nvsim_object *object,
		    const struct nvsim_client *to)
{
	struct nvsim_identity asker = to ? to->owner : nvsim_current_identity();
	struct nvsim_identity owner = object->client->owner;

	switch (policy->type) {
	case RS_SHARE_TYPE_ALL:
	case RS_SHARE_TYPE_SMC_PARTITION:
	case RS_SHARE_TYPE_GPU:
		return true;
	case RS_SHARE_TYPE_OS_SECURITY_TOKEN:
		return asker.tgid == owner.tgid || uid_eq(asker.euid, owner.euid);
	case RS_SHARE_TYPE_PID:
		return asker.tgid == owner.tgid;
	case RS_SHARE_TYPE_CLIENT:
		return to && to->root.handle == policy->target;
	default:
		return false;
	}
}

/* With @to NULL the duplicate is for UVM, and it is the calling task that is judged. */
bool nvsim_may_dup(const struct nvsim_object *object, const struct nvsim_client *to)
{
	const RS_SHARE_POLICY *policy;
	bool granted = false;
	unsigned int count;

	if (object->client == to)
		return true;
	for (policy = active_policies(object, &count); count--; policy++) {
		if (!(policy->accessMask.limbs[0] & DUP_RIGHT))
			continue;
		if (!(policy->action & RS_SHARE_ACTION_FLAG_REQUIRE))
			granted |= applies(policy, object, to);
		else if (!applies(policy, object, to))
			return false;
	}
	return granted;
}
