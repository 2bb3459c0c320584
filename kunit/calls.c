// SPDX-License-Identifier: GPL-2.0
/* Calls of the 535 driver, as a guest sends them; see calls.h. */
#include "calls.h"

/* @wanted is 0 to leave the choice of a handle to the other side. */
struct op *op_client(struct guest *guest, u32 wanted)
{
	struct op *op = op_new(guest, ESC_ALLOC, 32, 32, 28);

	SENT(op, 0) = wanted;
	SENT(op, 12) = CLASS_CLIENT;
	return op;
}

/* With zeroed parameters. */
struct op *op_alloc(struct guest *guest, u32 client, u32 parent, u32 handle, u32 class)
{
	const struct nvb_rule *rule = nvb_rule_first(guest->vm->state.profile, NVB_TABLE_CLASS,
						     class);
	u32 size = rule ? rule->size : 0;
	struct op *op = op_new(guest, ESC_ALLOC, 32, PARAMS + size, 28);

	SENT(op, 0) = client;
	SENT(op, 4) = parent;
	SENT(op, 8) = handle;
	SENT(op, 12) = class;
	SENT64(op, 16) = size ? GUEST_POINTER : 0;
	return op;
}

/* Two pages under DEVICE. The call must be made on a GPU's file. */
struct op *op_alloc_memory(struct guest *guest, u32 client, u32 handle, u32 class, s32 fd)
{
	struct op *op = op_new(guest, ESC_ALLOC_MEMORY, 56, 56, 40);

	SENT(op, 0) = client;
	SENT(op, 4) = DEVICE;
	SENT(op, 8) = handle;
	SENT(op, 12) = class;
	SENT64(op, 32) = 0x1fff;
	SENT(op, 48) = fd;
	return op;
}

/* One page under DEVICE, by VID_HEAP_CONTROL. */
struct op *op_alloc_pinned(struct guest *guest, u32 client, u32 handle, u64 pin)
{
	struct op *op = op_new(guest, 0x4a, 184, 184, 20);

	SENT(op, 0) = client;
	SENT(op, 4) = DEVICE;
	SENT(op, 8) = 27;
	SENT(op, 40) = handle;
	SENT64(op, 64) = pin;
	SENT64(op, 72) = 0xfff;
	return op;
}

struct op *op_free(struct guest *guest, u32 client, u32 handle)
{
	struct op *op = op_new(guest, ESC_FREE, 16, 16, 12);

	SENT(op, 0) = client;
	SENT(op, 8) = handle;
	return op;
}

/* The copy's parent is the client. */
struct op *op_dup(struct guest *guest, u32 client, u32 handle, u32 from_client, u32 from)
{
	struct op *op = op_new(guest, ESC_DUP, 28, 28, 24);

	SENT(op, 0) = client;
	SENT(op, 4) = client;
	SENT(op, 8) = handle;
	SENT(op, 12) = from_client;
	SENT(op, 16) = from;
	return op;
}

struct op *op_control_with(struct guest *guest, u32 client, u32 object, u32 number, u32 size,
			   u32 nested_size)
{
	struct op *op = op_new(guest, ESC_CONTROL, 32, PARAMS + ALIGN(size, 8) + nested_size, 28);

	SENT(op, 0) = client;
	SENT(op, 4) = object;
	SENT(op, 8) = number;
	SENT64(op, 16) = size ? GUEST_POINTER : 0;
	SENT(op, 24) = size;
	return op;
}

struct op *op_control(struct guest *guest, u32 client, u32 object, u32 number, u32 size)
{
	return op_control_with(guest, client, object, number, size, 0);
}

/* A control that names two clients, and changes nothing. */
struct op *op_use(struct guest *guest, u32 client, u32 second_client)
{
	struct op *op = op_control(guest, client, client, CTRL_ACCESS_RIGHTS, 12);

	SENT(op, PARAMS + 4) = second_client;
	return op;
}

struct op *op_register(struct guest *guest, u32 file, u32 control)
{
	struct op *op = op_new(guest, 0xc9, 4, 4, -1);

	SENT(op, 0) = control;
	return on_file(op, file);
}

/* One page. */
struct op *op_map(struct guest *guest, u32 client, u32 device, u32 memory, s32 fd)
{
	struct op *op = op_new(guest, 0x4e, 56, 56, 40);

	SENT(op, 0) = client;
	SENT(op, 4) = device;
	SENT(op, 8) = memory;
	SENT64(op, 24) = 0x1000;
	SENT(op, 48) = fd;
	return op;
}

struct op *op_unmap(struct guest *guest, u32 client, u32 memory, u64 key)
{
	struct op *op = op_new(guest, 0x4f, 32, 32, 24);

	SENT(op, 0) = client;
	SENT(op, 4) = DEVICE;
	SENT(op, 8) = memory;
	SENT64(op, 16) = key;
	return op;
}

struct op *op_export(struct guest *guest, u32 client, u32 handle, s32 fd)
{
	struct op *op = op_control(guest, client, client, 0x3d05, 24);

	SENT(op, PARAMS + 12) = handle;
	SENT(op, PARAMS + 16) = fd;
	return op;
}

/* Under DEVICE. */
struct op *op_import(struct guest *guest, u32 client, u32 handle, s32 fd)
{
	struct op *op = op_control(guest, client, client, 0x3d06, 20);

	SENT(op, PARAMS) = fd;
	SENT(op, PARAMS + 12) = DEVICE;
	SENT(op, PARAMS + 16) = handle;
	return op;
}

/* Under the client. The caller fills in IMPORT_HANDLES. */
struct op *op_import_many(struct guest *guest, u32 client, s32 fd, u32 count)
{
	struct op *op = op_control(guest, client, client, CTRL_IMPORT_MANY, 652);

	SENT(op, PARAMS) = fd;
	SENT(op, PARAMS + 4) = client;
	SENT(op, PARAMS + 648) = count;
	return op;
}

struct op *op_uvm(struct guest *guest, u32 file, u32 number, u32 size, int status_at)
{
	return on_file(op_new(guest, number, 0, size, status_at), file);
}

/* The driver answers a forwarded op_client() with handle @real. */
struct client finish_client(struct op *op, u32 real)
{
	DATA(op, 8) = real;
	KUNIT_ASSERT_EQ(op->guest->test, op_finish(op, NV_OK), NV_OK);
	return (struct client){ DATA(op, 8), real };
}

struct client bare_client(struct guest *guest)
{
	return finish_client(op_forward(op_client(guest, 0)), ++fixture_of(guest->test)->last_real);
}

/* A client with a DEVICE. */
struct client make_client(struct guest *guest)
{
	struct client client = bare_client(guest);

	must_run(op_alloc(guest, client.handle, client.handle, DEVICE, CLASS_DEVICE));
	return client;
}

void must_run(struct op *op)
{
	int result = op_run(op);

	KUNIT_ASSERT_EQ_MSG(op->guest->test, result, NV_OK, "call %#x: %s", op->call.number,
			    op->call.reason);
}

/* Asks by a control, which the core passes only for an object that it knows. */
bool has_object(struct guest *guest, u32 client, u32 handle)
{
	return op_run(op_control(guest, client, handle, 0x20818000, 4)) == NV_OK;
}

/* A file of the first GPU that acts as the guest's control file. */
u32 gpu_file(struct guest *guest)
{
	u32 file = file_open(guest, 0);

	must_run(op_register(guest, file, guest->ctl));
	return file;
}
