// SPDX-License-Identifier: GPL-2.0
/*
 * Holds a VM to a ration of the lines that the driver writes in the host's log.
 *
 * The driver has no limit of its own, and a call's status does not say whether
 * it wrote any. But printk() has a tracepoint, which runs in the task that
 * prints. So each line is charged to the VM whose uid that task has. It cannot be
 * dropped; the VM's next calls wait instead.
 */
#include "module.h"

#include <linux/cred.h>
#include <linux/hashtable.h>
#include <linux/moduleparam.h>
#include <linux/sched/signal.h>
#include <linux/tracepoint.h>

#include "vm.h"

/* After so many lines the process that writes them waits, and after twice as many all do. */
#define BURST_LINES	500

static unsigned int log_rate = 2;
module_param(log_rate, uint, 0644);
MODULE_PARM_DESC(log_rate, "Lines a second that a VM can make the driver log; 0 for no limit");

/* By uid. The probe is registered while there are any. */
static DEFINE_HASHTABLE(logs, 8);
static DEFINE_MUTEX(logs_lock);
static struct tracepoint *console;

/* Runs wherever printk() does. The broker's own lines have a limit already. */
static void note_line(void *unused, const char *text, size_t size)
{
	static const char own[] = pr_fmt("");
	struct nvb_log *log;

	if (!in_task() || (current->flags & PF_KTHREAD) ||
	    (size >= strlen(own) && !memcmp(text, own, strlen(own))))
		return;
	rcu_read_lock();
	hash_for_each_possible_rcu(logs, log, node, __kuid_val(current_uid())) {
		if (uid_eq(log->uid, current_uid())) {
			WRITE_ONCE(log->last_writer, task_tgid_nr(current));
			atomic_inc(&log->lines);
		}
	}
	rcu_read_unlock();
}

/* Linux 6.1 does not export it. */
static void start_probe(struct tracepoint *tracepoint, void *unused)
{
	if (!strcmp(tracepoint->name, "console") &&
	    !tracepoint_probe_register(tracepoint, note_line, NULL))
		console = tracepoint;
}

void nvb_log_init(struct nvb_vm *vm)
{
	struct nvb_log *log = &vm->log;

	spin_lock_init(&log->ration.lock);
	log->uid = make_kuid(&init_user_ns, vm->config.uid);
	mutex_lock(&logs_lock);
	hash_add_rcu(logs, &log->node, __kuid_val(log->uid));
	if (IS_ENABLED(CONFIG_TRACEPOINTS) && !console)
		for_each_kernel_tracepoint(start_probe, NULL);
	if (!console)
		pr_warn_once("printk() cannot be traced, so what VMs make the driver log has no limit\n");
	mutex_unlock(&logs_lock);
}

void nvb_log_destroy(struct nvb_vm *vm)
{
	mutex_lock(&logs_lock);
	hash_del_rcu(&vm->log.node);
	if (IS_ENABLED(CONFIG_TRACEPOINTS) && console && hash_empty(logs)) {
		tracepoint_probe_unregister(console, note_line, NULL);
		console = NULL;
	}
	mutex_unlock(&logs_lock);
	tracepoint_synchronize_unregister();
}

/* The jiffies that the caller should wait. */
static long debt(struct nvb_vm *vm)
{
	unsigned int rate = READ_ONCE(log_rate);
	struct nvb_log *log = &vm->log;
	u64 period = rate ? NSEC_PER_SEC / rate : 0, burst = BURST_LINES * period;
	long wait = nvb_ration_spend(&log->ration, atomic_xchg(&log->lines, 0) * period, burst);

	if (!rate)
		wait = 0;
	if (wait && !READ_ONCE(log->overdrawn))
		nvb_vm_warn(vm, "its calls make the driver log too much, and are slowed; see the log_rate parameter\n");
	WRITE_ONCE(log->overdrawn, wait);
	if (READ_ONCE(log->last_writer) != task_tgid_nr(current))
		wait -= nsecs_to_jiffies(burst);
	return wait;
}

/*
 * Waits until the ration covers what the VM has logged. One process cannot go far
 * past it, so its neighbours wait only if there are many such. The wait comes
 * before a call, since a guest could end one that came after by hanging up. A long
 * one looks again each second, in case log_rate has changed.
 *
 * Returns -EINTR if the worker is killed.
 */
int nvb_log_pace(struct nvb_vm *vm)
{
	long wait;

	do {
		wait = debt(vm);
		if (wait > 0)
			schedule_timeout_killable(min_t(long, wait, HZ));
	} while (wait > HZ && !fatal_signal_pending(current));
	return fatal_signal_pending(current) ? -EINTR : 0;
}
