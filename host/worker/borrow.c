// SPDX-License-Identifier: GPL-2.0
/* Runs a function in a worker's address space, without one of its threads. */
#include "../module.h"

#include <linux/kthread.h>
#include <linux/sched/mm.h>

#include "../vm.h"
#include "worker.h"

struct loan {
	struct work_struct work;
	struct mm_struct *mm;
	long (*function)(void *argument);
	void *argument;
	long result;
};

static void run(struct work_struct *work)
{
	struct loan *loan = container_of(work, struct loan, work);

	if (!mmget_not_zero(loan->mm))
		return;
	kthread_use_mm(loan->mm);
	loan->result = loan->function(loan->argument);
	kthread_unuse_mm(loan->mm);
	mmput(loan->mm);
}

/*
 * Only the address space is the worker's, so this does not do for calls that
 * look at who makes them. Returns -ESRCH if the address space has gone.
 */
long nvb_borrow(struct nvb_vm *vm, struct mm_struct *mm, long (*function)(void *), void *argument)
{
	struct loan loan = { .mm = mm, .function = function, .argument = argument,
			     .result = -ESRCH };

	if (current->mm == mm)
		return function(argument);
	if (current->flags & PF_KTHREAD) {
		run(&loan.work);
	} else {
		INIT_WORK_ONSTACK(&loan.work, run);
		queue_work(vm->loan_wq, &loan.work);
		flush_work(&loan.work);
		destroy_work_on_stack(&loan.work);
	}
	return loan.result;
}
