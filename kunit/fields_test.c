// SPDX-License-Identifier: GPL-2.0
/* Tests each type of field, both ways, and the refusals that need no handler. */
#include "blob.h"
#include "calls.h"

#define HOST_SECRET	0xffff888012345678ULL

static void the_owner_is_translated_and_restored(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct client c = bare_client(g);
	struct op *op = op_forward(op_use(g, c.handle, c.handle));

	KUNIT_EXPECT_NE(test, c.handle, c.real);
	KUNIT_EXPECT_EQ(test, DATA(op, 0), c.real);
	KUNIT_EXPECT_EQ(test, DATA(op, 4), c.real);
	KUNIT_EXPECT_EQ(test, DATA64(op, 16), DATA_BASE + PARAMS);
	KUNIT_EXPECT_EQ(test, op_finish(op, NV_OK), NV_OK);
	KUNIT_EXPECT_EQ(test, memcmp(op->call.data, op->request, op->call.size), 0);
}

static void the_owner_must_be_the_calling_files(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct client c = bare_client(g);
	u32 other = file_open(g, NVB_MINOR_CTL);

	KUNIT_EXPECT_EQ(test, op_run(on_file(op_use(g, c.handle, c.handle), other)),
			NV_ERR_INVALID_CLIENT);
	KUNIT_EXPECT_EQ(test, op_run(op_use(g, c.real, c.handle)), NV_ERR_INVALID_CLIENT);
	KUNIT_EXPECT_EQ(test, op_run(op_use(g, 0, c.handle)), NV_ERR_INVALID_CLIENT);
	/* As in the driver, the client is looked at before the control. */
	KUNIT_EXPECT_EQ(test, op_run(op_control(g, 1, 1, 0x1234, 4)), NV_ERR_INVALID_CLIENT);
}

static void a_second_client_may_be_any_of_the_connections(struct kunit *test)
{
	struct guest *g = first_guest(test), *neighbour = guest_new(test, g->vm);
	struct client c = bare_client(g), theirs = bare_client(neighbour), second;
	struct op *op;

	second = finish_client(op_forward(on_file(op_client(g, 0), file_open(g, NVB_MINOR_CTL))),
			       0xc1e0beef);
	op = op_use(g, c.handle, second.handle);
	/* This object is scoped to the second client, which comes after it. */
	SENT(op, PARAMS) = second.handle;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS), second.real);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 4), second.real);
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS), second.handle);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 4), second.handle);

	KUNIT_EXPECT_EQ(test, op_run(op_use(g, c.handle, theirs.handle)), NV_ERR_INVALID_CLIENT);
	KUNIT_EXPECT_EQ(test, op_run(op_use(g, c.handle, second.real)), NV_ERR_INVALID_CLIENT);
	KUNIT_EXPECT_EQ(test, op_run(op_use(g, c.handle, 0)), NV_ERR_INVALID_CLIENT);
}

static void a_device_shares_with_its_own_client_or_with_nobody(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct client c = bare_client(g), second = bare_client(g);
	struct op *op = op_alloc(g, c.handle, c.handle, DEVICE, CLASS_DEVICE);

	SENT(op, PARAMS + 4) = second.handle;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INVALID_CLIENT);

	SENT(op, PARAMS + 4) = c.handle;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 4), c.real);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 48), 0);
	op_complete(op);

	/* Zero would be the address space of the whole GPU, so vaMode is forced. */
	SENT(op, PARAMS + 4) = 0;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 48), 2);
	op_complete(op);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 48), 0);
}

static void a_list_of_clients_is_checked_as_far_as_it_is_used(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct client c = make_client(g), list[64];
	struct op *op = op_control(g, c.handle, DEVICE, 0x2080110b, 536);
	unsigned int i;

	for (i = 0; i < 64; i++) {
		list[i] = bare_client(g);
		SENT(op, PARAMS + 24 + 4 * i) = list[i].handle;
	}
	SENT(op, PARAMS + 4) = 64;
	op_forward(op);
	for (i = 0; i < 64; i++)
		KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 24 + 4 * i), list[i].real);
	op_complete(op);
	SENT(op, PARAMS + 4) = 65;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INVALID_ARGUMENT);

	SENT(op, PARAMS + 4) = 64;
	SENT(op, PARAMS + 24 + 4 * 63) = 0xbad;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INVALID_CLIENT);
	SENT(op, PARAMS + 4) = 63;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 24 + 4 * 63), 0);
	op_complete(op);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 24 + 4 * 63), 0xbad);
}

static void a_call_names_a_bounded_number_of_clients(struct kunit *test)
{
	struct draft *draft = draft_new(test);
	u32 i, count = NVB_MAX_CALL_CLIENTS + 1;
	struct guest *g = first_guest(test);
	struct op *op = op_new(g, 1, 4 * count, 4 * count, -1);
	struct nvb_field *field;

	for (i = 0; i < count; i++)
		SENT(op, 4 * i) = bare_client(g).handle;
	add_rule(draft, NVB_TABLE_ESCAPE, 1, 4 * count);
	field = add_field(draft, NVB_FIELD_CLIENT, 0, 4);
	field->count = count;
	field->stride = 4;
	g->vm->state.profile = draft_open(test, draft);

	/* It has no status field, so the ioctl itself fails. */
	KUNIT_EXPECT_EQ(test, op_run(op), -EINVAL);
	SENT(op, 0) = SENT(op, 4);
	KUNIT_EXPECT_EQ(test, op_run(op), 0);
}

static void an_object_with_the_clients_real_number_is_not_the_client(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct client c = make_client(g);
	struct op *op = op_forward(op_alloc(g, c.handle, DEVICE, c.real, CLASS_SUBDEVICE));

	KUNIT_EXPECT_NE(test, DATA(op, 8), c.real);
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, DATA(op, 8), c.real);
	must_run(op_free(g, c.handle, c.real));
	KUNIT_EXPECT_EQ(test, held(g, OBJECTS), 1);
	KUNIT_EXPECT_TRUE(test, has_object(g, c.handle, DEVICE));
}

static void a_client_handle_that_the_driver_returns_is_translated(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct client c = bare_client(g);
	struct op *op = op_forward(op_control(g, c.handle, c.handle, 0xd05, 12));

	DATA(op, PARAMS + 8) = c.real;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 8), c.handle);
}

static void a_descriptor_is_one_of_the_connections_files_or_none(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct client c = bare_client(g);
	struct op *op = op_control(g, c.handle, c.handle, 0x3d08, 76);
	u32 file = file_open(g, NVB_MINOR_CTL);
	const s32 others[] = { 0, g->process, file, S32_MAX, -1 };
	unsigned int i;

	SENT(op, PARAMS) = file;
	op_forward(op);
	KUNIT_ASSERT_EQ(test, op->call.nr_fds, 1);
	KUNIT_EXPECT_EQ(test, op->call.fds[0].offset, PARAMS);
	file_close(g, file);
	KUNIT_EXPECT_EQ(test, op->call.fds[0].file->entry.key, file);
	DATA(op, PARAMS) = 33;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS), file);
	KUNIT_EXPECT_EQ(test, held(g, FILES), 1);

	for (i = 0; i < ARRAY_SIZE(others); i++) {
		SENT(op, PARAMS) = others[i];
		op_forward(op);
		KUNIT_EXPECT_EQ(test, op->call.nr_fds, 0);
		KUNIT_EXPECT_EQ(test, (s32)DATA(op, PARAMS), others[i] < 0 ? -1 : NVB_FOREIGN_FILE);
		op_complete(op);
	}
}

static void a_list_of_pids_shows_only_the_guests_own(struct kunit *test)
{
	static const u32 listed[] = { 1, HOST_PID + 1, GUEST_PID, 0, HOST_PID, 8888 };
	struct guest *g = first_guest(test);
	struct client c = make_client(g);
	struct op *op = op_control(g, c.handle, DEVICE, 0x2080018d, 3812);

	process_start(g, GUEST_PID + 1, HOST_PID + 1);
	process_start(guest_new(test, g->vm), 5, 8888);
	SENT(op, PARAMS + 12) = GUEST_PID;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 12), 0);
	DATA(op, PARAMS + 8) = ARRAY_SIZE(listed);
	memcpy(&DATA(op, PARAMS + 12), listed, sizeof(listed));
	DATA(op, PARAMS + 3808) = HOST_PID;
	op_finish(op, NV_OK);

	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 8), 2);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 12), GUEST_PID + 1);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 16), GUEST_PID);
	KUNIT_EXPECT_NULL(test, memchr_inv(&DATA(op, PARAMS + 20), 0, 3812 - 20));
}

static void a_pid_that_is_not_the_guests_names_nobody(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct client c = make_client(g);
	struct op *op = op_control(g, c.handle, DEVICE, 0x2080018e, 14408);

	SENT(op, PARAMS) = 3;
	SENT(op, PARAMS + 8) = GUEST_PID;
	SENT(op, PARAMS + 8 + 72) = HOST_PID;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 8), HOST_PID);
	KUNIT_EXPECT_GT(test, DATA(op, PARAMS + 8 + 72), PID_MAX_LIMIT);
	KUNIT_EXPECT_GT(test, DATA(op, PARAMS + 8 + 2 * 72), PID_MAX_LIMIT);
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, memcmp(op->call.data, op->request, op->call.size), 0);
}

static void nested_pointers_lead_into_the_hosts_copy(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct client c = bare_client(g);
	struct op *op = op_control_with(g, c.handle, c.handle, 0x101, 40, 32);

	SENT(op, PARAMS) = 9;
	SENT64(op, PARAMS + 8) = HOST_SECRET;
	SENT64(op, PARAMS + 24) = 1;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, DATA64(op, PARAMS + 8), DATA_BASE + PARAMS + 40);
	KUNIT_EXPECT_EQ(test, DATA64(op, PARAMS + 16), 0);
	KUNIT_EXPECT_EQ(test, DATA64(op, PARAMS + 24), DATA_BASE + PARAMS + 56);
	DATA(op, PARAMS + 56) = 535;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, memcmp(op->call.data, op->request, PARAMS + 56), 0);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 56), 535);

	SENT(op, PARAMS) = 17;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INVALID_ADDRESS);
	SENT(op, PARAMS) = 8;
	KUNIT_EXPECT_EQ(test, op_run(op), -EINVAL);
	SENT(op, PARAMS) = U32_MAX;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INVALID_ARGUMENT);
}

static void a_pointer_for_a_class_without_parameters_is_dropped(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_alloc(g, make_client(g).handle, DEVICE, OTHER, 0xc361);

	SENT64(op, 16) = HOST_SECRET;
	KUNIT_EXPECT_EQ(test, DATA64(op_forward(op), 16), 0);
}

static void a_field_that_must_be_zero_is_checked_whole(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_control(g, make_client(g).handle, DEVICE, 0x2080110b, 536);

	KUNIT_EXPECT_EQ(test, op_run(op), NV_OK);
	SENT64(op, PARAMS + 16) = BIT_ULL(63);
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_NOT_SUPPORTED);
	SENT64(op, PARAMS + 16) = 0;
	/* The flag for serialised parameters, in which no offset holds. */
	SENT(op, 12) = 4;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_NOT_SUPPORTED);
}

static void a_masked_field_must_have_its_value(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_new(g, 1, 8, 8, -1);
	struct draft *draft = draft_new(test);
	struct nvb_field *field;

	add_rule(draft, NVB_TABLE_ESCAPE, 1, 8);
	field = add_field(draft, NVB_FIELD_NULL, 4, 2);
	field->mask = 0xf0;
	field->value = 0x30;
	KUNIT_EXPECT_NULL(test, draft_open(test, draft));
	field->size = 4;
	g->vm->state.profile = draft_open(test, draft);

	KUNIT_EXPECT_EQ(test, op_run(op), -EINVAL);
	SENT(op, 4) = 0x70;
	KUNIT_EXPECT_EQ(test, op_run(op), -EINVAL);
	SENT(op, 4) = 0xf3f;
	KUNIT_EXPECT_EQ(test, op_run(op), 0);
}

static void system_memory_is_cached_and_its_place_stays_secret(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_alloc(g, make_client(g).handle, DEVICE, MEMORY, CLASS_SYSTEM_MEMORY);

	SENT(op, PARAMS + 24) = 0x40000001;
	SENT64(op, PARAMS + 80) = 0x2000;
	SENT64(op, PARAMS + 96) = GUEST_POINTER;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 24), 0xa0000001);
	KUNIT_EXPECT_EQ(test, DATA64(op, PARAMS + 80), 0x2000);
	KUNIT_EXPECT_EQ(test, DATA64(op, PARAMS + 96), 0);
	DATA(op, PARAMS + 24) |= 0x100;
	DATA64(op, PARAMS + 80) = HOST_SECRET;
	DATA64(op, PARAMS + 96) = HOST_SECRET;
	op_finish(op, NV_OK);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 24), 0x40000101);
	KUNIT_EXPECT_EQ(test, DATA64(op, PARAMS + 80), 0);
	KUNIT_EXPECT_EQ(test, DATA64(op, PARAMS + 96), GUEST_POINTER);
}

static void leaving_parameters_out_does_not_escape_a_forced_value(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_alloc(g, make_client(g).handle, DEVICE, MEMORY, CLASS_SYSTEM_MEMORY);

	SENT64(op, 16) = 0;
	op_forward(op);
	KUNIT_EXPECT_EQ(test, DATA64(op, 16), DATA_BASE + PARAMS);
	KUNIT_EXPECT_EQ(test, DATA(op, PARAMS + 24), 0xa0000000);
	KUNIT_EXPECT_TRUE(test, op->call.walk.buffers[1].read_only);
	op_complete(op);
	KUNIT_EXPECT_EQ(test, DATA64(op, 16), 0);

	op->call.size = PARAMS;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INVALID_ADDRESS);
	SENT(op, 12) = CLASS_SUBDEVICE;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_OK);
}

static void an_events_kernel_pointer_stays_secret_even_on_failure(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_alloc(g, make_client(g).handle, DEVICE, OTHER, CLASS_EVENT);

	SENT64(op, PARAMS + 16) = 5;
	KUNIT_EXPECT_EQ(test, DATA64(op_forward(op), PARAMS + 16), 5);
	DATA64(op, PARAMS + 16) = HOST_SECRET;
	KUNIT_EXPECT_EQ(test, op_finish(op, NV_ERR_NO_MEMORY), NV_ERR_NO_MEMORY);
	KUNIT_EXPECT_EQ(test, DATA64(op, PARAMS + 16), 5);
}

static void a_refusal_is_what_the_driver_would_say(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle, uvm = file_open(g, NVB_MINOR_UVM);

	KUNIT_EXPECT_EQ(test, op_run(op_new(g, 0x01, 8, 0, -1)), -EINVAL);
	KUNIT_EXPECT_EQ(test, op_run(op_new(g, NV_ESC_IOCTL_XFER_CMD, 16, 16, -1)), -EINVAL);
	KUNIT_EXPECT_EQ(test, op_run(op_new(g, ESC_FREE, 24, 24, 12)), -EINVAL);
	KUNIT_EXPECT_EQ(test, op_run(op_new(g, ESC_FREE, 16, 8, -1)), -EINVAL);
	KUNIT_EXPECT_EQ(test, op_run(op_uvm(g, uvm, 0x7777, 0, -1)), -EINVAL);
	KUNIT_EXPECT_EQ(test, op_run(on_file(op_free(g, c, c), file_open(g, 0))), -EINVAL);
	KUNIT_EXPECT_EQ(test, op_run(on_file(op_free(g, c, c), 999)), -EBADF);
	KUNIT_EXPECT_EQ(test, op_run(by_process(op_free(g, c, c), 999)), -ESRCH);

	KUNIT_EXPECT_EQ(test, op_run(op_new(g, 0x28, 20, 20, 16)), NV_ERR_NOT_SUPPORTED);
	KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, c, 0x1234, 4)), NV_ERR_NOT_SUPPORTED);
	KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, c, 0xd01, 16)), NV_ERR_INVALID_ARGUMENT);
	KUNIT_EXPECT_EQ(test, op_run(op_alloc(g, c, c, OTHER, 0x1234)), NV_ERR_INVALID_CLASS);
	KUNIT_EXPECT_EQ(test, op_run(op_alloc(g, c, DEVICE, OTHER, CLASS_PINNED_MEMORY)),
			NV_ERR_NOT_SUPPORTED);
}

static void a_refused_call_comes_back_as_it_was_sent(struct kunit *test)
{
	struct guest *g = first_guest(test);
	struct op *op = op_use(g, bare_client(g).handle, 0xbad);

	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INVALID_CLIENT);
	DATA(op, op->status_at) = 0;
	KUNIT_EXPECT_EQ(test, memcmp(op->call.data, op->request, op->call.size), 0);
}

static void firmware_controls_pass_unless_only_listed_ones_may(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 c = make_client(g).handle;

	KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, DEVICE, 0x20808001, 12)), NV_OK);
	KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, DEVICE, 0x2080a068, 12)), NV_OK);
	KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, DEVICE, 0x2080c001, 12)),
			NV_ERR_NOT_SUPPORTED);

	g->vm->state.listed_only = true;
	KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, DEVICE, 0x2080a068, 4)), NV_OK);
	KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, DEVICE, 0x2080a068, 12)),
			NV_ERR_NOT_SUPPORTED);
	KUNIT_EXPECT_EQ(test, op_run(op_control(g, c, DEVICE, 0x20808001, 0)),
			NV_ERR_NOT_SUPPORTED);
}

static void uvm_calls_are_checked_too(struct kunit *test)
{
	struct guest *g = first_guest(test);
	u32 uvm = file_open(g, NVB_MINOR_UVM);
	struct client c = bare_client(g);
	struct op *op = op_uvm(g, uvm, UVM_REGISTER_VASPACE, 32, 28);

	SENT(op, 20) = c.real;
	KUNIT_EXPECT_EQ(test, op_run(op), NV_ERR_INVALID_CLIENT);
	SENT(op, 20) = c.handle;
	KUNIT_EXPECT_EQ(test, DATA(op_forward(op), 20), c.real);
	/* UVM_INITIALIZE: the GPU must not reach the worker's own memory. */
	KUNIT_EXPECT_EQ(test, DATA64(op_forward(op_uvm(g, uvm, 0x30000001, 16, 8)), 0), 3);
	KUNIT_EXPECT_EQ(test, op_run(op_uvm(g, uvm, 0x30000002, 0, -1)), 0);
}

static struct kunit_case fields_cases[] = {
	KUNIT_CASE(the_owner_is_translated_and_restored),
	KUNIT_CASE(the_owner_must_be_the_calling_files),
	KUNIT_CASE(a_second_client_may_be_any_of_the_connections),
	KUNIT_CASE(a_device_shares_with_its_own_client_or_with_nobody),
	KUNIT_CASE(a_list_of_clients_is_checked_as_far_as_it_is_used),
	KUNIT_CASE(a_call_names_a_bounded_number_of_clients),
	KUNIT_CASE(an_object_with_the_clients_real_number_is_not_the_client),
	KUNIT_CASE(a_client_handle_that_the_driver_returns_is_translated),
	KUNIT_CASE(a_descriptor_is_one_of_the_connections_files_or_none),
	KUNIT_CASE(a_list_of_pids_shows_only_the_guests_own),
	KUNIT_CASE(a_pid_that_is_not_the_guests_names_nobody),
	KUNIT_CASE(nested_pointers_lead_into_the_hosts_copy),
	KUNIT_CASE(a_pointer_for_a_class_without_parameters_is_dropped),
	KUNIT_CASE(a_field_that_must_be_zero_is_checked_whole),
	KUNIT_CASE(a_masked_field_must_have_its_value),
	KUNIT_CASE(system_memory_is_cached_and_its_place_stays_secret),
	KUNIT_CASE(leaving_parameters_out_does_not_escape_a_forced_value),
	KUNIT_CASE(an_events_kernel_pointer_stays_secret_even_on_failure),
	KUNIT_CASE(a_refusal_is_what_the_driver_would_say),
	KUNIT_CASE(a_refused_call_comes_back_as_it_was_sent),
	KUNIT_CASE(firmware_controls_pass_unless_only_listed_ones_may),
	KUNIT_CASE(uvm_calls_are_checked_too),
	{}
};

static struct kunit_suite fields_suite = {
	.name = "nvbroker-fields",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = fields_cases,
};

kunit_test_suite(fields_suite);
