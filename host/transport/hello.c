// SPDX-License-Identifier: GPL-2.0
/* The handshake: the first message of a connection, and its reply. */
#include "../module.h"

#include <crypto/algapi.h>
#include <linux/slab.h>

#include "../core/message.h"
#include "../vm.h"
#include "connection.h"

#define HELLO_TIMEOUT		(10 * HZ)
#define EVICTION_TIMEOUT	(5 * HZ)

static int read_hello(struct nvb_connection *connection, struct nvb_header *header,
		      struct nvb_hello *hello)
{
	struct nvb_unchecked unchecked;
	void *payload;
	int err;

	err = nvb_stream_read(&connection->stream, &unchecked, sizeof(unchecked));
	if (err)
		return err;
	if (nvb_message_check(&unchecked, header) || header->type != NVB_MSG_HELLO) {
		nvb_connection_violated(connection, "it did not start with a hello");
		return -EPROTO;
	}
	payload = kmalloc(header->size, GFP_KERNEL);
	if (!payload)
		return -ENOMEM;
	err = nvb_stream_read(&connection->stream, payload, header->size);
	if (!err)
		memcpy(hello, payload, sizeof(*hello));
	kfree(payload);
	return err;
}

/* An owner that is still there is from before the guest rebooted or reloaded. */
static bool try_take_windows(struct nvb_connection *connection, bool evict)
{
	struct nvb_vm *vm = connection->vm;
	bool taken;

	spin_lock(&vm->lock);
	taken = !vm->window_owner;
	if (taken)
		vm->window_owner = connection;
	else if (evict)
		nvb_connection_abort(vm->window_owner);
	spin_unlock(&vm->lock);
	return taken;
}

static int take_windows(struct nvb_connection *connection, const struct nvb_hello *hello,
			char *error)
{
	u32 windows = hello->windows & (BIT(NVB_WINDOW_COUNT) - 1);
	struct nvb_vm *vm = connection->vm;

	if (!windows)
		return 0;
	if (crypto_memneq(hello->key, vm->key, sizeof(vm->key))) {
		nvb_vm_warn(vm, "the guest's windows are not this VM's; start the VMM with the output of: nvbroker vm args %s --for qemu\n",
			    vm->name);
		return 0;
	}
	if (!try_take_windows(connection, true) &&
	    !wait_event_idle_timeout(vm->wait, try_take_windows(connection, false),
				     EVICTION_TIMEOUT))
		return nvb_error(error, -EBUSY,
				 "a driver call of the previous connection has not returned");
	connection->windows = windows;
	return 0;
}

static int admit(struct nvb_connection *connection, const struct nvb_hello *hello, char *error)
{
	struct nvb_vm *vm = connection->vm;

	if (hello->magic != NVB_PROTOCOL_MAGIC)
		return nvb_error(error, -EPROTO, "the guest speaks another protocol");
	if (hello->min_version > NVB_PROTOCOL_VERSION || hello->max_version < NVB_OLDEST_VERSION)
		return nvb_error(error, -EPROTONOSUPPORT,
				 "the guest speaks protocol versions %u to %u, and the host %u to %u",
				 hello->min_version, hello->max_version, NVB_OLDEST_VERSION,
				 NVB_PROTOCOL_VERSION);
	if (hello->vm_id && hello->vm_id != vm->config.id)
		return nvb_error(error, -EACCES, "client_id is %u, but this VM's id is %u",
				 hello->vm_id, vm->config.id);
	return nvb_driver_check_version(&vm->driver, error) ?:
	       take_windows(connection, hello, error);
}

/* Each version has only added to the one before, so the host need not remember it. */
static int send_welcome(struct nvb_connection *connection, struct nvb_header *reply, u16 version)
{
	const struct nvb_driver *driver = &connection->vm->driver;
	size_t gpus_size = driver->nr_gpus * sizeof(struct nvb_gpu);
	struct nvb_welcome *welcome;
	int err;

	reply->size = sizeof(*welcome) + gpus_size + driver->profile->size;
	welcome = kvmalloc(reply->size, GFP_KERNEL);
	if (!welcome)
		return -ENOMEM;
	*welcome = (struct nvb_welcome){
		.magic = NVB_PROTOCOL_MAGIC,
		.version = min_t(u16, version, NVB_PROTOCOL_VERSION),
		.size = sizeof(*welcome),
		.vm_id = connection->vm->config.id,
		.windows = connection->windows,
		.nr_gpus = driver->nr_gpus,
		.gpu_size = sizeof(struct nvb_gpu),
		.profile_size = driver->profile->size,
	};
	strscpy(welcome->driver_version, driver->version, sizeof(welcome->driver_version));
	memcpy(welcome + 1, driver->gpus, gpus_size);
	memcpy((void *)(welcome + 1) + gpus_size, driver->profile->header, driver->profile->size);
	err = nvb_stream_write(&connection->stream, reply, welcome);
	kvfree(welcome);
	return err;
}

/* Returns 0 if the guest may go on. If not, both sides' logs say why. */
int nvb_connection_greet(struct nvb_connection *connection)
{
	char error[NVB_ERROR_SIZE];
	struct nvb_header header;
	struct nvb_hello hello;
	int err;

	nvb_stream_set_timeout(&connection->stream, HELLO_TIMEOUT);
	err = read_hello(connection, &header, &hello);
	if (err)
		return err;

	header.flags = NVB_FLAG_REPLY;
	header.result = admit(connection, &hello, error);
	if (header.result) {
		nvb_vm_warn(connection->vm, "refused a connection: %s\n", error);
		header.size = strlen(error);
		nvb_stream_write(&connection->stream, &header, error);
		return header.result;
	}
	err = send_welcome(connection, &header, hello.max_version);
	nvb_stream_set_timeout(&connection->stream, MAX_SCHEDULE_TIMEOUT);
	WRITE_ONCE(connection->greeted, true);
	return err;
}
