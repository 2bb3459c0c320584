// SPDX-License-Identifier: GPL-2.0
/*
 * The resource server: clients, handles, and the allocation, duplication and freeing of objects.
 * Checks come in the real driver's order, so that a call with two faults gets the same status.
 */
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "debugfs.h"
#include "file.h"
#include "gpu.h"
#include "memory.h"
#include "object.h"

#define CLIENT_HANDLES		XA_LIMIT(0xc1d00000, 0xc1dfffff)
#define CLIENT_BUCKET_MASK	0x3ff
#define OBJECT_HANDLES		XA_LIMIT(0xcaf00000, 0xcaf7ffff)
#define FIRMWARE_HANDLES	XA_LIMIT(0xc9f00000, 0xc9f7ffff)

DEFINE_MUTEX(nvsim_lock);
DEFINE_XARRAY_ALLOC(nvsim_clients);

static u32 next_client;

struct nvsim_object *nvsim_object(struct nvsim_client *client, NvHandle handle)
{
	lockdep_assert_held(&nvsim_lock);
	return handle == client->root.handle ? &client->root : xa_load(&client->objects, handle);
}

struct nvsim_object *nvsim_object_of_kind(struct nvsim_client *client, NvHandle handle,
					  enum nvsim_kind kind)
{
	struct nvsim_object *object = nvsim_object(client, handle);

	return object && object->class->kind == kind ? object : NULL;
}

NV_STATUS nvsim_find_client(NvHandle handle, struct nvsim_client **client)
{
	struct nvsim_client *later;
	unsigned long index;

	lockdep_assert_held(&nvsim_lock);
	*client = xa_load(&nvsim_clients, handle);
	if (*client)
		return NV_OK;

	/* The real driver's status tells whether its search of a sorted bucket ended early. */
	xa_for_each_start(&nvsim_clients, index, later, handle)
		if (!((index ^ handle) & CLIENT_BUCKET_MASK))
			return NV_ERR_INVALID_OBJECT;
	return NV_ERR_INVALID_OBJECT_HANDLE;
}

static NV_STATUS find_owned_client(struct nvsim_file *file, NvHandle handle,
				   struct nvsim_client **client)
{
	NV_STATUS status = nvsim_find_client(handle, client);

	if (status)
		return status;
	return (*client)->file == nvsim_acting_file(file) ? NV_OK : NV_ERR_INVALID_CLIENT;
}

static NV_STATUS find_object(struct nvsim_client *client, NvHandle handle,
			     struct nvsim_object **object)
{
	*object = nvsim_object(client, handle);
	return *object ? NV_OK : NV_ERR_OBJECT_NOT_FOUND;
}

/* For the paths on which the real driver does not ask whose client it is. */
NV_STATUS nvsim_find(NvHandle client, NvHandle handle, struct nvsim_object **object)
{
	struct nvsim_client *found;

	return nvsim_find_client(client, &found) ?: find_object(found, handle, object);
}

NV_STATUS nvsim_find_owned(struct nvsim_file *file, NvHandle client, NvHandle handle,
			   struct nvsim_object **object)
{
	struct nvsim_client *found;

	return find_owned_client(file, client, &found) ?: find_object(found, handle, object);
}

/* Stores @entry at *@handle, or if that is zero at the next free handle of @range. */
static NV_STATUS insert(struct xarray *table, NvHandle *handle, void *entry, struct xa_limit range,
			u32 *next)
{
	int err;

	if (!*handle)
		return xa_alloc_cyclic(table, handle, entry, range, next, GFP_KERNEL) < 0 ?
		       NV_ERR_INSUFFICIENT_RESOURCES : NV_OK;
	err = xa_insert(table, *handle, entry, GFP_KERNEL);
	if (err)
		return err == -EBUSY ? NV_ERR_INSERT_DUPLICATE_NAME : NV_ERR_NO_MEMORY;
	return NV_OK;
}

static void init_object(struct nvsim_object *object, struct nvsim_client *client,
			const struct nvsim_class *class)
{
	object->client = client;
	object->class = class;
	INIT_LIST_HEAD(&object->children);
	INIT_LIST_HEAD(&object->mappings);
}

static NV_STATUS create_client(struct nvsim_file *file, NvHandle wanted, NvHandle *handle,
			       NvHandle *params)
{
	struct nvsim_client *client = kzalloc(sizeof(*client), GFP_KERNEL);
	NV_STATUS status;

	if (!client)
		return NV_ERR_INSUFFICIENT_RESOURCES;
	status = insert(&nvsim_clients, &wanted, client, CLIENT_HANDLES, &next_client);
	if (status) {
		kfree(client);
		return status;
	}

	init_object(&client->root, client, nvsim_class(NV01_ROOT_CLIENT));
	client->root.handle = wanted;
	xa_init_flags(&client->objects, XA_FLAGS_ALLOC);
	client->file = nvsim_acting_file(file);
	client->owner = nvsim_current_identity();
	client->thread = get_task_pid(current, PIDTYPE_PID);
	nvsim_count(NVSIM_CLIENTS, 1);

	*handle = wanted;
	if (params)
		*params = wanted;
	return NV_OK;
}

static NV_STATUS add_object(struct nvsim_object *parent, NvHandle *handle,
			    const struct nvsim_class *class, struct nvsim_object **added)
{
	struct nvsim_client *client = parent->client;
	struct nvsim_object *object;
	NV_STATUS status;

	if (*handle == client->root.handle ||
	    (*handle >= FIRMWARE_HANDLES.min && *handle <= FIRMWARE_HANDLES.max))
		return NV_ERR_INVALID_OBJECT_HANDLE;
	object = kzalloc(sizeof(*object), GFP_KERNEL);
	if (!object)
		return NV_ERR_NO_MEMORY;
	status = insert(&client->objects, handle, object, OBJECT_HANDLES, &client->next_handle);
	if (status) {
		kfree(object);
		return status;
	}

	init_object(object, client, class);
	object->handle = *handle;
	object->parent = parent;
	object->gpu = parent->gpu;
	list_add(&object->sibling, &parent->children);
	nvsim_count(NVSIM_OBJECTS, 1);
	*added = object;
	return NV_OK;
}

static void remove_object(struct nvsim_object *object)
{
	xa_erase(&object->client->objects, object->handle);
	list_del(&object->sibling);
	nvsim_memory_put(object->memory);
	kfree(object);
	nvsim_count(NVSIM_OBJECTS, -1);
}

static void remove_client(struct nvsim_client *client)
{
	nvsim_os_events_free_client(client->root.handle);
	xa_erase(&nvsim_clients, client->root.handle);
	xa_destroy(&client->objects);
	put_pid(client->thread);
	kfree(client);
	nvsim_count(NVSIM_CLIENTS, -1);
}

/* Frees @object after its descendants. The classes' parent rules keep the tree shallow. */
void nvsim_destroy(struct nvsim_object *object)
{
	while (!list_empty(&object->children))
		nvsim_destroy(list_first_entry(&object->children, struct nvsim_object, sibling));

	if (object->class->destruct)
		object->class->destruct(object);
	nvsim_forget_mappings(object);
	kfree(object->share);
	if (object->parent)
		remove_object(object);
	else
		remove_client(object->client);
}

static NV_STATUS check_parent(struct nvsim_object *parent, const struct nvsim_class *class)
{
	struct nvsim_object *child;

	if (class->flags & NVSIM_ONE_PER_PARENT)
		list_for_each_entry(child, &parent->children, sibling)
			if (child->class == class)
				return NV_ERR_STATE_IN_USE;
	if (!(class->parents & BIT(parent->class->kind)))
		return NV_ERR_INVALID_OBJECT_PARENT;
	/* Memory and events are made without the GPU's firmware. */
	if (nvsim_gpu_is_lost(parent->gpu) && class->kind != NVSIM_MEMORY &&
	    class->kind != NVSIM_EVENT)
		return NV_ERR_GPU_IS_LOST;
	return NV_OK;
}

/* @class_id must exist. @params are in kernel memory. */
NV_STATUS nvsim_alloc(struct nvsim_file *file, NvHandle client, NvHandle parent, NvHandle *handle,
		      u32 class_id, void *params, struct nvsim_object **object)
{
	struct nvsim_object *parent_object;
	const struct nvsim_class *class;
	struct nvsim_client *owner;
	NV_STATUS status;

	if (class_id == NV01_ROOT_CLIENT)
		return create_client(file, client, handle, params);

	status = find_owned_client(file, client, &owner);
	if (!status && nvsim_is_event_class(class_id))
		status = nvsim_event_resolve(params, client, &parent, &class_id);
	if (status)
		return status;

	class = nvsim_class(class_id);
	status = find_object(owner, parent, &parent_object) ?:
		 check_parent(parent_object, class) ?:
		 add_object(parent_object, handle, class, object);
	if (status || !class->construct)
		return status;
	status = class->construct(*object, params);
	if (status)
		remove_object(*object);
	return status;
}

/* The class alone says how much is copied; the caller's paramsSize is not read. */
NV_STATUS nvsim_alloc_from_user(struct nvsim_file *file, NVOS21_PARAMETERS *args,
				const void __user *rights)
{
	const struct nvsim_class *class = nvsim_class(args->hClass);
	void __user *user = nvsim_user(args->pAllocParms);
	struct nvsim_object *object;
	RS_ACCESS_MASK requested;
	void *params = NULL;
	NV_STATUS status;

	if (!class)
		return NV_ERR_INVALID_CLASS;
	if (!user && class->flags & NVSIM_PARAMS_REQUIRED)
		return NV_ERR_INVALID_ARGUMENT;
	if (rights && copy_from_user(&requested, rights, sizeof(requested)))
		return NV_ERR_INVALID_ADDRESS;
	if (user && class->params_size) {
		params = memdup_user(user, class->params_size);
		if (IS_ERR(params))
			return NV_ERR_INVALID_ADDRESS;
		nvsim_trace("  with %*phN", (int)class->params_size, params);
	}

	mutex_lock(&nvsim_lock);
	status = nvsim_alloc(file, args->hRoot, args->hObjectParent, &args->hObjectNew,
			     args->hClass, params, &object);
	mutex_unlock(&nvsim_lock);

	if (!status && params && copy_to_user(user, params, class->params_size))
		status = NV_ERR_INVALID_ADDRESS;
	kfree(params);
	return status;
}

/* Makes one more object for something that exists: the second half of a dup or an import. */
NV_STATUS nvsim_copy_object(struct nvsim_client *client, NvHandle parent, NvHandle *handle,
			    const struct nvsim_class *class, struct nvsim_memory *memory)
{
	struct nvsim_object *parent_object, *object;
	NV_STATUS status;

	status = find_object(client, parent, &parent_object) ?:
		 check_parent(parent_object, class) ?:
		 add_object(parent_object, handle, class, &object);
	if (status)
		return status;
	object->memory = nvsim_memory_get(memory);
	object->duplicate = true;
	return NV_OK;
}

/* Only the destination must be the caller's; the source is guarded by its share policy. */
NV_STATUS nvsim_dup(struct nvsim_file *file, NVOS55_PARAMETERS *args)
{
	struct nvsim_client *from, *to;
	struct nvsim_object *source;
	NV_STATUS status;

	status = nvsim_find_client(args->hClientSrc, &from) ?:
		 find_owned_client(file, args->hClient, &to) ?:
		 find_object(from, args->hObjectSrc, &source);
	if (status)
		return status;
	if (!(source->class->flags & NVSIM_CAN_DUP))
		return NV_ERR_INVALID_ARGUMENT;
	if (!nvsim_may_dup(source, to))
		return NV_ERR_INSUFFICIENT_PERMISSIONS;
	return nvsim_copy_object(to, args->hParent, &args->hObject, source->class, source->memory);
}

/* To free an object that does not exist is no error. */
NV_STATUS nvsim_free(struct nvsim_file *file, NvHandle client, NvHandle handle)
{
	struct nvsim_object *object;
	NV_STATUS status = nvsim_find_owned(file, client, handle, &object);

	if (!status)
		nvsim_destroy(object);
	return status == NV_ERR_OBJECT_NOT_FOUND ? NV_OK : status;
}

void nvsim_free_clients(struct nvsim_file *file)
{
	struct nvsim_client *client;
	unsigned long handle;

	xa_for_each(&nvsim_clients, handle, client)
		if (client->file == file)
			nvsim_destroy(&client->root);
}

void nvsim_free_devices(struct nvsim_gpu *gpu)
{
	struct nvsim_object *object, *next;
	struct nvsim_client *client;
	unsigned long handle;

	xa_for_each(&nvsim_clients, handle, client)
		list_for_each_entry_safe(object, next, &client->root.children, sibling)
			if (object->gpu == gpu)
				nvsim_destroy(object);
}
