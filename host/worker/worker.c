// SPDX-License-Identifier: GPL-2.0
/*
 * The life of a worker process.
 *
 * It has three references: the starter's; its descriptor's, until it has
 * exited; and the core's, until the guest has ended its process and the last
 * client and extent of that process has gone.
 */
#include "../module.h"

#include <linux/anon_inodes.h>
#include <linux/cred.h>
#include <linux/file.h>
#include <linux/mman.h>
#include <linux/module.h>
#include <linux/sched/mm.h>
#include <linux/sched/signal.h>
#include <linux/seccomp.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/umh.h>

#include "../request.h"
#include "../vm.h"
#include "abi.h"
#include "worker.h"

#define START_TIMEOUT	(30 * HZ)

static void release(struct kref *kref)
{
	struct nvb_worker *worker = container_of(kref, struct nvb_worker, kref);
	struct nvb_vm *vm = worker->vm;

	nvb_ring_close(worker);
	ida_destroy(&worker->slots);
	if (worker->mm)
		mmdrop(worker->mm);
	put_pid(worker->pid);
	kfree(worker);
	nvb_uncharge(&vm->state, NVB_RES_PROCESSES, 1);
	nvb_vm_put(vm);
}

void nvb_worker_put(struct nvb_worker *worker)
{
	kref_put(&worker->kref, release);
}

struct nvb_worker *nvb_worker_find(struct nvb_connection *connection, u32 process)
{
	struct nvb_worker *worker;

	xa_lock(&connection->workers);
	worker = xa_load(&connection->workers, process);
	if (worker)
		kref_get(&worker->kref);
	xa_unlock(&connection->workers);
	return worker;
}

void nvb_worker_kill(struct nvb_worker *worker)
{
	kill_pid(worker->pid, SIGKILL, 1);
}

/* For a process that is garbage. */
void nvb_worker_end(struct nvb_process *process)
{
	struct nvb_worker *worker = container_of(process, struct nvb_worker, process);

	spin_lock(&worker->lock);
	worker->ended = true;
	nvb_stream_cancel(&worker->connection->stream, &worker->gone);
	spin_unlock(&worker->lock);
	nvb_worker_kill(worker);
	nvb_worker_put(worker);
}

/* All its threads have left the module for good. */
static void after_exit(struct work_struct *work)
{
	struct nvb_worker *worker = container_of(work, struct nvb_worker, exit_work);
	struct nvb_connection *connection = worker->connection;

	nvb_threads_release(worker);
	if (connection) {
		nvb_stream_cancel(&connection->stream, &worker->ring.doorbell);
		spin_lock(&worker->lock);
		if (worker->open) {
			u32 id = worker->process.entry.key;

			xa_erase(&connection->workers, id);
			if (!worker->ended)
				nvb_stream_notify(&connection->stream, &worker->gone,
						  &(struct nvb_header){ .type = NVB_MSG_GONE,
									.process = id });
		}
		spin_unlock(&worker->lock);
		nvb_connection_leave(connection);
	}
	complete(&worker->ready);
	complete(&worker->exited);
	nvb_worker_put(worker);
}

static int worker_file_release(struct inode *inode, struct file *file)
{
	struct nvb_worker *worker = file->private_data;

	queue_work(worker->vm->wq, &worker->exit_work);
	return 0;
}

static bool is_unprivileged(const struct cred *cred, u32 id)
{
	kuid_t uid = make_kuid(&init_user_ns, id);
	kgid_t gid = make_kgid(&init_user_ns, id);

	return uid_eq(cred->uid, uid) && uid_eq(cred->euid, uid) && uid_eq(cred->suid, uid) &&
	       gid_eq(cred->gid, gid) && gid_eq(cred->egid, gid) && gid_eq(cred->sgid, gid) &&
	       cap_isclear(cred->cap_permitted) && !cred->group_info->ngroups;
}

/* Runs on the worker's only thread, when it first comes to serve. */
static int become_ready(struct nvb_worker *worker)
{
	struct cred *cred;

	if (!is_unprivileged(current_cred(), worker->vm->config.uid) ||
	    !task_no_new_privs(current) ||
	    (IS_ENABLED(CONFIG_SECCOMP_FILTER) &&
	     seccomp_mode(&current->seccomp) != SECCOMP_MODE_FILTER))
		return -EPERM;
	cred = prepare_creds();
	if (!cred)
		return -ENOMEM;
	cap_clear(cred->cap_bset);
	commit_creds(cred);

	/* The stack and the vDSO, which it no longer uses, lie where guests map things. */
	vm_munmap(NVB_AREA_EXTENTS, TASK_SIZE - NVB_AREA_EXTENTS);
	mmgrab(current->mm);
	WRITE_ONCE(worker->mm, current->mm);
	complete(&worker->ready);
	return 0;
}

static long worker_file_ioctl(struct file *file, unsigned int cmd, unsigned long argument)
{
	struct nvb_worker *worker = file->private_data;

	if (cmd == NVB_WORKER_GET_ID)
		return put_user(worker->vm->config.uid, (u32 __user *)argument);
	if (cmd != NVB_WORKER_SERVE || task_tgid(current) != worker->pid)
		return -ENOTTY;
	if (!READ_ONCE(worker->mm) && become_ready(worker))
		return -EPERM;
	if (current->mm != worker->mm)
		return -ENOTTY;
	return nvb_thread_enter(worker, argument);
}

static const struct file_operations worker_fops = {
	.owner = THIS_MODULE,
	.unlocked_ioctl = worker_file_ioctl,
	.release = worker_file_release,
};

/*
 * Runs in the new process, before it executes the worker program. A module
 * cannot move a process to another user, so the worker keeps just enough to do
 * that itself.
 */
static int set_up_process(struct subprocess_info *info, struct cred *cred)
{
	struct nvb_worker *worker = info->data;
	int fd, err = nvb_share_join(&worker->vm->share);

	if (err) {
		worker->step = NVB_START_CGROUP;
		return err;
	}
	cap_clear(cred->cap_inheritable);
	cap_clear(cred->cap_bset);
	cap_raise(cred->cap_bset, CAP_SETUID);
	cap_raise(cred->cap_bset, CAP_SETGID);

	/* The table is empty, so this is NVB_WORKER_FD. */
	fd = anon_inode_getfd("[nvbroker]", &worker_fops, worker, O_RDWR);
	if (fd < 0)
		return fd;
	kref_get(&worker->kref);
	if (worker->connection)
		nvb_connection_enter(worker->connection);
	worker->pid = get_pid(task_tgid(current));
	return 0;
}

static struct nvb_worker *create(struct nvb_vm *vm, struct nvb_connection *connection)
{
	struct nvb_worker *worker = kzalloc(sizeof(*worker), GFP_KERNEL);

	if (!worker)
		return NULL;
	kref_init(&worker->kref);
	kref_get(&vm->kref);
	worker->vm = vm;
	worker->connection = connection;
	worker->step = NVB_START_PROGRAM;
	init_completion(&worker->ready);
	init_completion(&worker->exited);
	INIT_WORK(&worker->exit_work, after_exit);
	spin_lock_init(&worker->ring.lock);
	nvb_packet_init(&worker->ring.doorbell, NULL);
	nvb_packet_init(&worker->gone, NULL);
	mutex_init(&worker->pin_lock);
	init_waitqueue_head(&worker->wait);
	init_waitqueue_head(&worker->leader_wait);
	ida_init(&worker->slots);
	spin_lock_init(&worker->lock);
	INIT_LIST_HEAD(&worker->inbox);
	INIT_LIST_HEAD(&worker->errands);
	INIT_LIST_HEAD(&worker->threads);
	return worker;
}

static int execute(struct nvb_worker *worker)
{
	char *argv[3] = { nvb_worker_path, worker->vm->name };
	struct subprocess_info *info;
	char *envp[1] = {};
	int err;

	info = call_usermodehelper_setup(argv[0], argv, envp, GFP_KERNEL, set_up_process, NULL,
					 worker);
	if (!info)
		return -ENOMEM;
	err = call_usermodehelper_exec(info, UMH_WAIT_EXEC);
	if (err)
		return err;
	wait_for_completion_timeout(&worker->ready, START_TIMEOUT);
	return READ_ONCE(worker->mm) ? 0 : -ENOEXEC;
}

/* The new worker takes no requests yet. */
struct nvb_worker *nvb_worker_start(struct nvb_vm *vm, struct nvb_connection *connection,
				    enum nvb_start_step *failed)
{
	struct nvb_worker *worker;
	int err;

	*failed = NVB_START_CHARGE;
	if (!nvb_charge(&vm->state, NVB_RES_PROCESSES, 1))
		return ERR_PTR(-EAGAIN);
	*failed = NVB_START_PROGRAM;
	worker = create(vm, connection);
	if (!worker) {
		nvb_uncharge(&vm->state, NVB_RES_PROCESSES, 1);
		return ERR_PTR(-ENOMEM);
	}
	err = execute(worker);
	if (err) {
		*failed = worker->step;
		nvb_worker_kill(worker);
		nvb_worker_put(worker);
		return ERR_PTR(err);
	}
	return worker;
}

/*
 * The driver lets a process use a GPU only if some descriptor of its is that
 * GPU's node. So a worker gets one when its guest process has one, and guests'
 * own device permissions keep their meaning. Runs on one of its threads.
 */
void nvb_worker_allow_gpu(struct nvb_worker *worker, u32 minor)
{
	struct file *node;
	int fd;

	if (minor >= NVB_MINOR_CTL || test_bit(minor, worker->gpus))
		return;
	node = nvb_driver_node(&worker->vm->driver, minor);
	fd = node ? get_unused_fd_flags(0) : -ENODEV;
	if (fd < 0)
		return;
	fd_install(fd, get_file(node));
	set_bit(minor, worker->gpus);
}

/* Fails if the worker has died, or if the connection's workers are being killed. */
static int open_for_requests(struct nvb_worker *worker, u32 id)
{
	struct nvb_connection *connection = worker->connection;
	/* Once ids have wrapped, an ended process's worker may still have this one. */
	int err = xa_insert(&connection->workers, id, NULL, GFP_KERNEL);

	if (err)
		return err;
	spin_lock(&worker->lock);
	xa_lock(&connection->workers);
	if (worker->dead || READ_ONCE(connection->aborted)) {
		__xa_erase(&connection->workers, id);
		err = -ECONNRESET;
	} else {
		__xa_store(&connection->workers, id, worker, GFP_ATOMIC);
		worker->open = true;
	}
	xa_unlock(&connection->workers);
	spin_unlock(&worker->lock);
	wake_up(&worker->leader_wait);
	return err;
}

int nvb_serve_start(struct nvb_request *request)
{
	const struct nvb_start *start = (const void *)request->payload;
	struct nvb_connection *connection = request->connection;
	enum nvb_start_step failed;
	struct nvb_worker *worker;
	int err = 0;
	u32 id;

	if (start->flags & ~NVB_START_RING)
		return -EINVAL;
	worker = nvb_worker_start(connection->vm, connection, &failed);
	if (IS_ERR(worker)) {
		if (failed == NVB_START_CHARGE) {
			request->reason = "the VM is at its max_processes";
			nvb_vm_warn(connection->vm, "refused a process: %s\n", request->reason);
		} else if (failed == NVB_START_CGROUP) {
			nvb_vm_warn(connection->vm, "a worker cannot join the cgroup: %pe\n",
				    worker);
		} else {
			nvb_vm_warn(connection->vm, "cannot start a worker: %pe\n", worker);
		}
		return PTR_ERR(worker);
	}
	memcpy(worker->inherited_gpus, start->gpus, sizeof(start->gpus));
	worker->process.guest_pid = start->pid;
	worker->process.host_pid = pid_nr(worker->pid);
	if ((start->flags & NVB_START_RING) && (connection->windows & BIT(NVB_WINDOW_MEMORY)))
		err = nvb_ring_open(worker);
	request->reply.header.arg = worker->ring.offset;

	/* The guest could end the process before we have told it the id. */
	kref_get(&worker->kref);
	id = nvb_process_add(&connection->peer, &worker->process);
	err = err ?: open_for_requests(worker, id);
	if (err) {
		nvb_worker_kill(worker);
		nvb_process_remove(&connection->peer, id, &request->garbage);
	}
	request->reply.header.target = id;
	nvb_worker_put(worker);
	return err;
}

int nvb_serve_end(struct nvb_request *request)
{
	return nvb_process_remove(&request->connection->peer, request->header.target,
				  &request->garbage);
}
