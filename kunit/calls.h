/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Calls of the 535 driver, as a guest sends them. The offsets are written out,
 * not taken from the profile, so a wrong one there shows here.
 */
#ifndef NVB_KUNIT_CALLS_H
#define NVB_KUNIT_CALLS_H

#include "fixture.h"

#define ESC_ALLOC_MEMORY	0x27
#define ESC_FREE		0x29
#define ESC_CONTROL		0x2a
#define ESC_ALLOC		0x2b
#define ESC_DUP			0x34
#define UVM_REGISTER_VASPACE	0x19

#define CLASS_SYSTEM_MEMORY	0x3e
#define CLASS_VIDEO_MEMORY	0x40
#define CLASS_CLIENT		0x41
#define CLASS_PINNED_MEMORY	0x71
#define CLASS_EVENT		0x79
#define CLASS_DEVICE		0x80
#define CLASS_SUBDEVICE		0x2080
#define CLASS_BINARY_API	0x2081

#define CTRL_ACCESS_RIGHTS	0xd03	/* object, client, result */
#define CTRL_IMPORT_MANY	0x3d0c

/* Where the parameters of a control or a class start in the payload. */
#define PARAMS			32
#define IMPORT_HANDLES		(PARAMS + 8)
#define IMPORT_TYPES		(PARAMS + 520)

#define GUEST_POINTER		0x5555aaaa0000ULL

/* Object handles. */
enum { DEVICE = 0x10, SUBDEVICE, MEMORY, OTHER, UNKNOWN };

struct op *op_client(struct guest *guest, u32 wanted);
struct op *op_alloc(struct guest *guest, u32 client, u32 parent, u32 handle, u32 class);
struct op *op_alloc_memory(struct guest *guest, u32 client, u32 handle, u32 class, s32 fd);
struct op *op_alloc_pinned(struct guest *guest, u32 client, u32 handle, u64 pin);
struct op *op_free(struct guest *guest, u32 client, u32 handle);
struct op *op_dup(struct guest *guest, u32 client, u32 handle, u32 from_client, u32 from);
struct op *op_control_with(struct guest *guest, u32 client, u32 object, u32 number, u32 size,
			   u32 nested_size);
struct op *op_control(struct guest *guest, u32 client, u32 object, u32 number, u32 size);
struct op *op_use(struct guest *guest, u32 client, u32 second_client);
struct op *op_register(struct guest *guest, u32 file, u32 control);
struct op *op_map(struct guest *guest, u32 client, u32 device, u32 memory, s32 fd);
struct op *op_unmap(struct guest *guest, u32 client, u32 memory, u64 key);
struct op *op_export(struct guest *guest, u32 client, u32 handle, s32 fd);
struct op *op_import(struct guest *guest, u32 client, u32 handle, s32 fd);
struct op *op_import_many(struct guest *guest, u32 client, s32 fd, u32 count);
struct op *op_uvm(struct guest *guest, u32 file, u32 number, u32 size, int status_at);

/* A client, as its guest knows it and as the driver does. */
struct client {
	u32 handle, real;
};

struct client finish_client(struct op *op, u32 real);
struct client bare_client(struct guest *guest);
struct client make_client(struct guest *guest);
void must_run(struct op *op);
bool has_object(struct guest *guest, u32 client, u32 handle);
u32 gpu_file(struct guest *guest);

#endif /* NVB_KUNIT_CALLS_H */
