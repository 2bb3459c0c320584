// SPDX-License-Identifier: GPL-2.0
/* The connection to the broker: the handshake, and what arrives on the socket. */
#include "shim.h"

#include <linux/random.h>
#include <linux/reboot.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <net/sock.h>
#include <uapi/linux/vm_sockets.h>

#include "device.h"
#include "link.h"
#include "pin.h"
#include "proc.h"
#include "process.h"
#include "request.h"
#include "window.h"

/* Longer than the host waits for an earlier connection to let go. */
#define HANDSHAKE_TIMEOUT	(7 * HZ)
#define GOODBYE_TIMEOUT		(5 * HZ)
/* The broker takes only ports below 1024, which ordinary users cannot bind. */
#define FIRST_PORT		512
#define NR_PORTS		512
/*
 * From a little under 32 KiB, newer kernels scatter a packet's data over several
 * descriptors. vhost-device-vsock and older Cloud Hypervisors drop such a packet.
 */
#define PIECE_SIZE		(28 * SZ_1K)

/* After 1, 2, 4, 8 and 16 seconds. */
#define MAX_RETRIES		5

static void connect(struct work_struct *work);
static void retry(struct work_struct *work);

/* Connecting is work, so that no opener's signal or namespace comes into it. */
static DECLARE_WORK(connect_work, connect);
static DECLARE_DELAYED_WORK(retry_work, retry);
static DECLARE_WAIT_QUEUE_HEAD(connect_wait);
static DEFINE_SPINLOCK(connect_lock);	/* guards the next three */
static struct shim_link *current_link;
static unsigned int attempts;
static int last_error;
static bool running = true;

static void release(struct work_struct *work)
{
	struct shim_link *link = container_of(work, struct shim_link, release_work);

	cancel_work_sync(&link->abort_work);
	nvb_stream_destroy(&link->stream);
	shim_requests_free(link);
	shim_pins_orphan(link);
	xa_destroy(&link->processes);
	xa_destroy(&link->files);
	kvfree(link->welcome);
	kfree(link);
}

static void schedule_release(struct kref *kref)
{
	queue_work(shim_wq, &container_of(kref, struct shim_link, kref)->release_work);
}

void shim_link_put(struct shim_link *link)
{
	kref_put(&link->kref, schedule_release);
}

/* For those who find a ring broken while they hold a spinlock. */
static void abort_link(struct work_struct *work)
{
	nvb_stream_shutdown(&container_of(work, struct shim_link, abort_work)->stream);
}

/* Firecracker and vhost-device-vsock do not pass this on, hence the notice before it. */
static void said_goodbye(struct nvb_packet *packet)
{
	nvb_stream_end(&container_of(packet, struct shim_link, goodbye)->stream);
}

/* A newer host may send notices that we do not know. */
static void take_notice(struct shim_link *link, const struct nvb_header *header)
{
	if (header->type == NVB_MSG_DOORBELL || header->type == NVB_MSG_GONE)
		shim_process_notice(link, header->process, header->type == NVB_MSG_GONE);
	else if (header->type == NVB_MSG_EVENT)
		shim_file_notice(link, header);
	else if (header->type == NVB_MSG_UNPINNED)
		shim_pin_notice(link, header->target);
}

static void receive(struct work_struct *work)
{
	struct shim_link *link = container_of(work, struct shim_link, receive_work);
	struct nvb_header header;
	int err;

	while (!(err = nvb_stream_read(&link->stream, &header, sizeof(header)))) {
		if (header.flags & NVB_FLAG_REPLY)
			err = shim_request_receive(link, &header);
		else if (header.size)
			err = -EPROTO;
		else
			take_notice(link, &header);
		if (err)
			break;
		cond_resched();
	}
	if (READ_ONCE(running))
		pr_warn("lost the broker (%pe); open files are dead, and a new open will connect again\n",
			ERR_PTR(err));
	nvb_stream_shutdown(&link->stream);
	shim_requests_fail(link);
	shim_files_cut_off(link);
	complete_all(&link->ended);
	shim_link_put(link);
}

static int bind_reserved(struct socket *socket)
{
	struct sockaddr_vm local = { .svm_family = AF_VSOCK, .svm_cid = VMADDR_CID_ANY };
	/* The host may still remember the last one. */
	u32 start = get_random_u32() % NR_PORTS, i;
	int err = -EADDRINUSE;

	for (i = 0; i < NR_PORTS && err == -EADDRINUSE; i++) {
		local.svm_port = FIRST_PORT + (start + i) % NR_PORTS;
		err = kernel_bind(socket, (void *)&local, sizeof(local));
	}
	return err;
}

static int dial_once(struct socket **socket)
{
	struct sockaddr_vm broker = {
		.svm_family = AF_VSOCK,
		.svm_cid = shim_broker_cid,
		.svm_port = shim_broker_port,
	};
	int err = sock_create_kern(&init_net, AF_VSOCK, SOCK_STREAM, 0, socket);

	if (err)
		return err;
	err = bind_reserved(*socket) ?: kernel_connect(*socket, (void *)&broker, sizeof(broker), 0);
	if (err)
		sock_release(*socket);
	return err;
}

static struct socket *dial(void)
{
	struct socket *socket;
	int err = dial_once(&socket);

	/* The host ignores a port on which it still has a connection from before a reset. */
	if (err == -ETIMEDOUT)
		err = dial_once(&socket);
	if (!err)
		return socket;
	pr_err_ratelimited("no broker at CID %u, port %u (%pe); load nvbroker on the host, and give the VM a vsock device\n",
			   shim_broker_cid, shim_broker_port, ERR_PTR(err));
	return ERR_PTR(-ENXIO);
}

static int check_welcome(struct shim_link *link, u32 size)
{
	struct nvb_welcome *welcome = link->welcome;
	u64 offset;

	if (size < sizeof(*welcome) || welcome->magic != NVB_PROTOCOL_MAGIC ||
	    welcome->version != NVB_PROTOCOL_VERSION || welcome->size < sizeof(*welcome) ||
	    welcome->gpu_size < sizeof(struct nvb_gpu) || (welcome->size | welcome->gpu_size) % 8)
		return -EPROTO;
	offset = welcome->size + (u64)welcome->nr_gpus * welcome->gpu_size;
	if (offset + welcome->profile_size > size)
		return -EPROTO;
	welcome->driver_version[sizeof(welcome->driver_version) - 1] = '\0';
	return nvb_profile_open(&link->profile, (void *)welcome + offset, welcome->profile_size);
}

static int shake_hands(struct shim_link *link)
{
	struct nvb_header header = { .type = NVB_MSG_HELLO, .size = sizeof(struct nvb_hello) };
	struct nvb_hello hello = {
		.magic = NVB_PROTOCOL_MAGIC,
		.min_version = NVB_PROTOCOL_VERSION,
		.max_version = NVB_PROTOCOL_VERSION,
		.vm_id = shim_client_id,
	};
	int err;

	shim_windows_offer(&hello);
	err = nvb_stream_write(&link->stream, &header, &hello) ?:
	      nvb_stream_read(&link->stream, &header, sizeof(header));
	if (err) {
		pr_err_ratelimited("the broker did not answer (%pe); has this VM been added on the host?\n",
				   ERR_PTR(err));
		return -ENXIO;
	}
	if (header.type != NVB_MSG_HELLO || header.size > NVB_MAX_PAYLOAD)
		goto garbled;
	link->welcome = kvzalloc(header.size + 1, GFP_KERNEL);
	if (!link->welcome)
		return -ENOMEM;
	if (nvb_stream_read(&link->stream, link->welcome, header.size))
		goto garbled;
	if (header.result) {
		pr_err_ratelimited("the broker refused us: %s\n", (char *)link->welcome);
		return shim_errno(header.result);
	}
	if (check_welcome(link, header.size))
		goto garbled;
	link->welcome->windows &= hello.windows;
	if (link->welcome->windows != hello.windows)
		pr_warn("the windows are not this VM's, so they will not be used\n");
	return 0;

garbled:
	pr_err_ratelimited("what answers at CID %u, port %u is not a broker that we understand\n",
			   shim_broker_cid, shim_broker_port);
	return -EPROTO;
}

static struct shim_link *create(void)
{
	struct socket *socket = dial();
	struct shim_link *link;
	int err;

	if (IS_ERR(socket))
		return ERR_CAST(socket);
	link = kzalloc(sizeof(*link), GFP_KERNEL);
	if (!link) {
		sock_release(socket);
		return ERR_PTR(-ENOMEM);
	}
	kref_init(&link->kref);
	nvb_stream_init(&link->stream, socket, shim_wq);
	link->stream.piece_size = PIECE_SIZE;
	nvb_packet_init(&link->goodbye, said_goodbye);
	link->goodbye.header.type = NVB_MSG_GOODBYE;
	INIT_WORK(&link->receive_work, receive);
	INIT_WORK(&link->abort_work, abort_link);
	INIT_WORK(&link->release_work, release);
	init_completion(&link->ended);
	xa_init(&link->processes);
	xa_init(&link->files);
	xa_init(&link->pins);
	mutex_init(&link->start_lock);
	init_rwsem(&link->map_lock);
	mutex_init(&link->ram_lock);
	spin_lock_init(&link->lock);
	INIT_LIST_HEAD(&link->backlog);
	INIT_LIST_HEAD(&link->spares);

	nvb_stream_set_timeout(&link->stream, HANDSHAKE_TIMEOUT);
	err = shake_hands(link);
	if (err) {
		shim_link_put(link);
		return ERR_PTR(err);
	}
	nvb_stream_set_timeout(&link->stream, MAX_SCHEDULE_TIMEOUT);
	return link;
}

static void announce(struct shim_link *link)
{
	const struct nvb_welcome *welcome = link->welcome;
	bool ring = shim_use_ring && (welcome->windows & BIT(NVB_WINDOW_MEMORY));

	/* The host gives out the windows only once it has cleared up after their last user. */
	if (welcome->windows)
		shim_pins_new_epoch();
	shim_devices_update(welcome);
	shim_proc_update(welcome);
	pr_info("connected as VM %u to driver %s with %u GPUs, over %s\n", welcome->vm_id,
		welcome->driver_version, welcome->nr_gpus, ring ? "the ring" : "vsock");
	kref_get(&link->kref);
	queue_work(shim_wq, &link->receive_work);
}

static void retry(struct work_struct *work)
{
	queue_work(shim_wq, &connect_work);
}

/*
 * Until we have connected once there are no GPUs' device files, and the host
 * keeps what this VM held before a reset. So that does not wait for an open.
 */
static void plan_retry(void)
{
	static unsigned int retries;

	if (retries < MAX_RETRIES && READ_ONCE(running) &&
	    queue_delayed_work(shim_wq, &retry_work, HZ << retries))
		retries++;
}

/* Only this work item, and the module's exit, change current_link. */
static void connect(struct work_struct *work)
{
	struct shim_link *old = current_link, *link = NULL;

	if (!old || READ_ONCE(old->dead)) {
		/* No process may still see the window when the host reuses it. */
		if (old)
			wait_for_completion(&old->ended);
		link = READ_ONCE(running) ? create() : ERR_PTR(-ENXIO);
		if (!IS_ERR(link))
			announce(link);
		else if (!old)
			plan_retry();
	}

	spin_lock(&connect_lock);
	last_error = PTR_ERR_OR_ZERO(link);
	if (!IS_ERR_OR_NULL(link))
		current_link = link;
	WRITE_ONCE(attempts, attempts + 1);
	spin_unlock(&connect_lock);
	wake_up_all(&connect_wait);

	if (old && !IS_ERR_OR_NULL(link))
		shim_link_put(old);
}

/* The live link, or else NULL, with what the last attempt gave in @error. */
static struct shim_link *get_live(unsigned int *attempt, int *error)
{
	struct shim_link *link;

	spin_lock(&connect_lock);
	link = current_link && !READ_ONCE(current_link->dead) ? current_link : NULL;
	if (link)
		kref_get(&link->kref);
	*attempt = attempts;
	*error = last_error ?: -ECONNRESET;
	spin_unlock(&connect_lock);
	return link;
}

/* Connects if there is no live link. */
struct shim_link *shim_link_get(void)
{
	struct shim_link *link;
	unsigned int attempt;
	int err;

	link = get_live(&attempt, &err);
	if (link)
		return link;
	queue_work(shim_wq, &connect_work);
	if (wait_event_killable(connect_wait, READ_ONCE(attempts) != attempt))
		return ERR_PTR(-EINTR);
	return get_live(&attempt, &err) ?: ERR_PTR(err);
}

/* Ends the live link, if there is one, and gives the host time to free what it held. */
void shim_link_drop(void)
{
	struct shim_link *link;
	unsigned int attempt;
	int err;

	flush_work(&connect_work);
	link = get_live(&attempt, &err);
	if (!link)
		return;
	nvb_stream_send(&link->stream, &link->goodbye);
	if (!wait_for_completion_timeout(&link->ended, GOODBYE_TIMEOUT)) {
		pr_warn("the broker has not answered our goodbye; the GPU may still be using RAM\n");
		nvb_stream_shutdown(&link->stream);
		wait_for_completion(&link->ended);
	}
	shim_link_put(link);
}

/* A reset does not close the socket, and the GPU would go on writing to the next kernel's RAM. */
static int before_reboot(struct notifier_block *block, unsigned long action, void *data)
{
	WRITE_ONCE(running, false);
	shim_link_drop();
	return NOTIFY_DONE;
}

static struct notifier_block reboot_notifier = {
	.notifier_call = before_reboot,
};

/* Connects now, so that the GPUs' device files exist. Without a broker, each open tries again. */
void shim_link_init(void)
{
	register_reboot_notifier(&reboot_notifier);
	queue_work(shim_wq, &connect_work);
	flush_work(&connect_work);
}

void shim_link_exit(void)
{
	struct shim_link *link = NULL;

	unregister_reboot_notifier(&reboot_notifier);
	shim_processes_exit();
	WRITE_ONCE(running, false);
	flush_work(&connect_work);
	cancel_delayed_work_sync(&retry_work);
	shim_link_drop();
	spin_lock(&connect_lock);
	swap(link, current_link);
	spin_unlock(&connect_lock);
	if (link)
		shim_link_put(link);
}
