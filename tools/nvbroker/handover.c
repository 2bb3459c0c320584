// SPDX-License-Identifier: GPL-2.0
/*
 * Plans where each function goes, writes that down, moves them, and moves them back after a
 * failure or a signal. A function that is stuck in the kernel cannot be moved either way, so a
 * process stays behind to put it back once it is free.
 */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "change.h"
#include "disk.h"
#include "handover.h"
#include "holder.h"
#include "output.h"
#include "owner.h"
#include "persistenced.h"

static char *group_node(const char *address)
{
	return format("/dev/vfio/%d", pci_iommu_group(address));
}

struct move *handover_add(struct handover *handover, const char *address)
{
	__autofree char *node = group_node(address);
	struct move *added;

	for_each_move(move, handover)
		if (!strcmp(move->function.address, address))
			return move;
	added = grow(&handover->moves, &handover->count, sizeof(*added));
	function_init(&added->function, address, handover->dry_run);
	added->before = loans_get(&handover->pool->loans, address);
	binding_read(address, &added->from);
	stat(node, &added->node);
	return added;
}

void handover_add_gpu(struct handover *handover, const struct gpu *gpu, bool keep_ltr)
{
	for (size_t i = 0; i <= gpu->nr_functions; i++) {
		const char *address = i ? gpu->functions[i - 1].address : gpu->address;
		struct move *move = handover_add(handover, address);

		move->given |= handover->vm && in_same_slot(address, gpu->address);
		move->keep_ltr |= keep_ltr;
	}
}

void handover_free(struct handover *handover)
{
	for_each_move(move, handover)
		function_close(&move->function);
	free(handover->moves);
}

static bool is_host_driver(const char *driver)
{
	return *driver && !is_vfio_driver(driver);
}

static bool changes_driver(const struct move *move)
{
	return strcmp(move->from.driver, move->to.driver);
}

static char *find_holders(const struct handover *handover, bool but_persistenced)
{
	__autoput struct json_object *holders = must(json_object_new_array());

	for_each_move(move, handover)
		if (changes_driver(move) || !is_host_driver(move->from.driver))
			holders_add(holders, handover->pool, move->function.address,
				    but_persistenced);
	return holders_text(holders);
}

static bool is_others(const struct handover *handover, const struct move *move)
{
	return *move->before.vm && strcmp(move->before.vm, handover->vm ?: "");
}

char *handover_holders(const struct handover *handover)
{
	for_each_move(move, handover) {
		if (is_others(handover, move))
			return format("VM %s", move->before.vm);
		if (move->before.state == LOAN_BOUND && is_vfio_driver(move->from.driver))
			return format("'nvbroker vfio bind'");
	}
	return find_holders(handover, true);
}

static enum status check_holders(const struct handover *handover, bool but_persistenced)
{
	__autofree char *holders = find_holders(handover, but_persistenced);

	if (!holders)
		return STATUS_OK;
	return fail(STATUS_IN_USE, "%s: %s is held by %s; nothing was changed", handover->name,
		    handover->vm ? "its GPU" : "its IOMMU group", holders);
}

static enum status check_borrowers(const struct handover *handover)
{
	for_each_move(move, handover)
		if (is_others(handover, move))
			return fail(STATUS_IN_USE,
				    "%s: it is passed through to VM %s; run 'nvbroker vm stop %s'",
				    handover->name, move->before.vm, move->before.vm);
	return STATUS_OK;
}

static bool any_changes_driver(const struct handover *handover)
{
	for_each_move(move, handover)
		if (changes_driver(move))
			return true;
	return false;
}

static bool has_work(const struct move *move)
{
	return changes_driver(move) || strcmp(move->from.override, move->to.override);
}

/* What is known of a function while it is on its way. */
static struct loan in_transit(const struct move *move)
{
	struct loan loan = move->after.state == LOAN_BOUND ? move->after : move->before;

	if (!loan.state)
		SET_TEXT(loan.driver, move->to.driver);
	if (loan.state || has_work(move))
		loan.state = LOAN_MOVING;
	loan.mender = 0;
	return loan;
}

static enum status save(const struct handover *handover)
{
	return handover->dry_run ? STATUS_OK : loans_save(&handover->pool->loans);
}

/* The kernel makes the node anew, and root's, if the whole group has left VFIO meanwhile. */
static void restore_node(const struct move *move)
{
	__autofree char *node = group_node(move->function.address);
	const struct stat *was = &move->node;

	if (access(node, F_OK))
		return;
	if (chown(node, was->st_uid, was->st_gid) || chmod(node, (was->st_mode & 0777) ?: 0600))
		notice("cannot give %s back to its owner: %s", node, explain(errno));
}

static __noreturn void mend(struct move *move)
{
	struct function *function = &move->function;
	struct loans loans;
	struct loan loan;
	int lock;

	if (lock_host(&lock) || loans_read(&loans))
		_exit(STATUS_FAILED);
	loan = loans_get(&loans, function->address);
	if (loan.mender != getpid())
		_exit(STATUS_OK);
	function_init(function, loan.address, false);
	loan.mender = 0;
	loans_put(&loans, rebind(function, &move->from) ? &loan : &move->before);
	restore_node(move);
	_exit(loans_save(&loans));
}

static struct loan put_back(struct move *move)
{
	struct function *function = &move->function;
	struct loan loan = in_transit(move);
	const char *driver = *move->from.driver ? move->from.driver : "no driver";

	if (!function_is_stuck(function) && !rebind(function, &move->from))
		return move->before;

	loan.given = move->before.given;
	loan.owned = move->before.owned;
	SET_TEXT(loan.vm, move->before.vm);
	if (function_is_stuck(function)) {
		loan.mender = function_fork_when_free(function);
		if (!loan.mender)
			mend(move);
	}
	if (loan.mender > 0) {
		notice("%s: it goes back to %s as soon as the kernel lets go of it",
		       function->address, driver);
	} else {
		loan.mender = 0;
		notice("%s: it could not be put back to %s; see 'nvbroker vfio status'",
		       function->address, driver);
	}
	return loan;
}

static enum status check_signals(const struct handover *handover, const struct change *change)
{
	sigset_t pending;

	sigpending(&pending);
	for (int number = 1; number < NSIG; number++)
		if (sigismember(&pending, number) > 0 && sigismember(&change->held, number) > 0)
			return fail(STATUS_FAILED, "%s: interrupted; putting every function back",
				    handover->name);
	return STATUS_OK;
}

/* A group that stays with VFIO must not stay with the user of a VM that has stopped. */
static enum status set_owner(const struct handover *handover, const struct loan *was,
			     const struct loan *is)
{
	__autofree char *node = group_node(was->address);

	if (is->owned && !was->owned && handover->owner)
		return owner_give_node(handover->name, node, handover->owner);
	if (was->owned && !is->owned && !access(node, F_OK))
		return owner_give_node(handover->name, node, "0");
	return STATUS_OK;
}

static enum status move_all(struct handover *handover, const struct change *change)
{
	struct loans *loans = &handover->pool->loans;
	enum status status;
	size_t begun = 0;

	for_each_move(move, handover) {
		struct loan loan = in_transit(move);

		loans_put(loans, &loan);
	}
	status = save(handover) ?: check_signals(handover, change);
	while (!status && begun < handover->count) {
		struct move *move = &handover->moves[begun++];

		status = (has_work(move) ? rebind(&move->function, &move->to) : STATUS_OK) ?:
			 check_signals(handover, change);
		loans_put(loans, &move->after);
	}
	for_each_move(move, handover)
		status = status ?: set_owner(handover, &move->before, &move->after);
	status = status ?: save(handover);
	if (!status)
		return STATUS_OK;

	for (size_t i = handover->count; i--;) {
		struct move *move = &handover->moves[i];
		struct loan loan = i < begun && has_work(move) ? put_back(move) : move->before;

		loans_put(loans, &loan);
		restore_node(move);
	}
	save(handover);
	return status;
}

/* That it was running is written down first, so that it starts again even if we are killed. */
static enum status stop_persistenced(struct handover *handover)
{
	struct loans *loans = &handover->pool->loans;
	struct json_object *how = persistenced_find();

	if (how) {
		json_object_put(loans->persistenced);
		loans->persistenced = how;
		if (save(handover) || persistenced_stop(how, handover->dry_run))
			return STATUS_FAILED;
	}
	return check_holders(handover, how && handover->dry_run);
}

static void start_persistenced(struct handover *handover)
{
	struct loans *loans = &handover->pool->loans;

	if (!loans->persistenced || !persistenced_start(loans->persistenced, handover->dry_run))
		return;
	json_object_put(loans->persistenced);
	loans->persistenced = NULL;
	save(handover);
}

static enum status carry_out(struct handover *handover)
{
	struct change change;
	enum status status;

	change_begin(&change, handover->name);
	status = (any_changes_driver(handover) ? stop_persistenced(handover) : STATUS_OK) ?:
		 move_all(handover, &change);
	start_persistenced(handover);
	return change_end(&change, status);
}

/* It stays with VFIO, or someone else has chosen its driver. */
static bool keeps_override(const struct move *move)
{
	if (changes_driver(move))
		return false;
	return is_vfio_driver(move->to.driver) ||
	       (!move->before.state && !is_vfio_driver(move->from.override));
}

static enum status read_overrides(struct handover *handover)
{
	for_each_move(move, handover) {
		struct binding now;

		if (binding_read(move->function.address, &now) &&
		    binding_read_override(&move->function, &move->from))
			return STATUS_FAILED;
		if (keeps_override(move))
			move->to = move->from;
	}
	return STATUS_OK;
}

/* @has_variant is -1 until it is known. A variant driver of another's is there for a reason. */
static const char *choose_driver(const struct handover *handover, const struct move *move,
				 int *has_variant)
{
	const char *driver = move->from.driver, *address = move->function.address;

	if (is_vfio_driver(driver) && strcmp(driver, PLAIN_DRIVER) &&
	    strcmp(driver, VARIANT_DRIVER))
		return driver;
	if (move->keep_ltr || !pci_offers_ltr(address))
		return PLAIN_DRIVER;
	if (*has_variant < 0) {
		*has_variant = driver_load(VARIANT_DRIVER, VARIANT_DRIVER, handover->dry_run);
		if (!*has_variant)
			notice("%s: note: %s does not load, so a guest may wait 30 s for LTR",
			       address, VARIANT_DRIVER);
	}
	return *has_variant ? VARIANT_DRIVER : PLAIN_DRIVER;
}

static void plan_bind(const struct handover *handover, struct move *move, const char *driver)
{
	const struct gpu *gpu = gpus_find(&handover->pool->gpus, move->function.address);
	struct loan *loan = &move->after;

	SET_TEXT(move->to.driver, driver);
	SET_TEXT(move->to.override, driver);
	*loan = move->before;
	/* Binding twice must not make VFIO the driver to go back to. */
	if (is_host_driver(move->from.driver) || !loan->state || loan->state == LOAN_RETURNED) {
		SET_TEXT(loan->driver, move->from.driver);
		SET_TEXT(loan->module, move->from.module);
		SET_TEXT(loan->uuid, gpu ? gpu->uuid : "");
		loan->had_index = gpu && gpu->minor >= 0;
	}
	loan->state = LOAN_BOUND;
	loan->given = move->given;
	loan->owned = move->given && handover->owner;
	loan->mender = 0;
	SET_TEXT(loan->vm, handover->vm ?: "");
}

static enum status load_plain_driver(const struct handover *handover)
{
	bool needed = false;

	for_each_move(move, handover)
		needed |= !strcmp(move->to.driver, PLAIN_DRIVER);
	if (!needed || driver_load(PLAIN_DRIVER, PLAIN_DRIVER, handover->dry_run))
		return STATUS_OK;
	return fail(STATUS_FAILED, "%s: cannot load %s; see 'modprobe -v %s'", handover->name,
		    PLAIN_DRIVER, PLAIN_DRIVER);
}

/* Even a function that stays as it is may be stuck. */
static enum status check_and_carry_out(struct handover *handover)
{
	bool needed = any_changes_driver(handover) || handover->vm;

	for_each_move(move, handover)
		needed |= move->before.state == LOAN_MOVING;
	return (needed ? check_holders(handover, true) : STATUS_OK) ?: read_overrides(handover) ?:
	       carry_out(handover);
}

enum status handover_bind(struct handover *handover)
{
	enum status status = check_borrowers(handover);
	int has_variant = -1;

	if (status)
		return status;
	for_each_move(move, handover)
		plan_bind(handover, move, choose_driver(handover, move, &has_variant));
	return load_plain_driver(handover) ?: check_and_carry_out(handover);
}

static void plan_unbind(struct move *move)
{
	const struct loan *loan = &move->before;
	struct binding now;

	SET_TEXT(move->after.address, loan->address);
	move->to = move->from;
	if (!binding_read(loan->address, &now) || is_host_driver(now.driver))
		return;
	if (!loan->state) {
		/* A script has bound it, or the kernel's command line. */
		if (*now.driver)
			move->to = (struct binding){ .driver = ANY_DRIVER };
		return;
	}
	SET_TEXT(move->to.driver, loan->driver);
	SET_TEXT(move->to.module, loan->module);
	if (is_vfio_driver(loan->driver)) {
		SET_TEXT(move->after.driver, loan->driver);
		move->after.state = LOAN_RETURNED;
	}
}

enum status handover_unbind(struct handover *handover)
{
	for_each_move(move, handover)
		plan_unbind(move);
	return check_borrowers(handover) ?: check_and_carry_out(handover);
}
