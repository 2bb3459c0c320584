// SPDX-License-Identifier: GPL-2.0
/*
 * Guest RAM, for the driver to pin. The guest names pages by their place in the
 * VMM's RAM file. All of that file is its own, so it can name nobody else's.
 */
#include "../module.h"

#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/magic.h>
#include <linux/mman.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "../../common/compat.h"
#include "../../common/runs.h"
#include "../request.h"
#include "../vm.h"
#include "../worker/worker.h"
#include "pin.h"

/* Programs do pin a page more than once, but not all of RAM. */
#define PINS_PER_PAGE	2
/* Far below where a page's count would overflow, even once the driver has doubled it. */
#define MAX_PAGE_REFS	(1 << 28)
/* See can_map_runs(). */
#define LEAST_MEAN_RUN	256
#define MAX_MAPPED_RUNS	16384UL
#define MAX_MAPPED_RAM	(512ULL << 30)

struct pin {
	struct nvb_pin core;
	struct nvb_connection *connection;
	struct nvb_packet notice;
	struct mutex lock;	/* guards the rest; @runs are fixed once all are there */
	unsigned long nr_pages, nr_known, nr_runs;
	u64 ram_pages;		/* when it was made */
	u64 *runs;
	bool used;
};

static struct pin *to_pin(struct nvb_pin *core)
{
	return container_of(core, struct pin, core);
}

static u64 ram_size(struct file *ram)
{
	return min_t(u64, i_size_read(file_inode(ram)), NVB_AREA_PINNED - NVB_AREA_RAM);
}

/* Only a guest's kernel can see the windows, and only it may reach all of RAM. */
static struct file *get_ram(struct nvb_connection *connection)
{
	struct nvb_vm *vm = connection->vm;
	struct file *ram;

	if (!connection->windows)
		return ERR_PTR(-EPERM);
	ram = nvb_vm_get_ram(vm);
	if (ram)
		return ram;
	nvb_vm_warn(vm, "the guest cannot pin memory: give the VMM a memory backend with share=on, and name its file with --ram\n");
	return ERR_PTR(-ENODEV);
}

int nvb_serve_ram(struct nvb_request *request)
{
	const struct nvb_ram_probe *probe = (const void *)request->payload;
	struct file *ram = get_ram(request->connection);
	u8 token[sizeof(probe->token)];
	int err = 0;

	if (IS_ERR(ram))
		return PTR_ERR(ram);
	request->reply.header.arg = ram_size(ram);
	if (request->header.size) {
		loff_t offset = probe->offset;

		if (probe->offset >= ram_size(ram) ||
		    kernel_read(ram, token, sizeof(token), &offset) != sizeof(token) ||
		    memcmp(token, probe->token, sizeof(token)))
			err = -ENODEV;
	}
	if (err || !request->reply.header.arg)
		nvb_vm_warn(request->connection->vm,
			    "the guest cannot pin memory: the --ram file is not its RAM; the VMM's memory backend needs share=on\n");
	fput(ram);
	return err;
}

/* It stays charged until the guest is told, so that notices cannot pile up. */
static void free_pin(struct nvb_packet *notice)
{
	struct pin *pin = container_of(notice, struct pin, notice);
	struct nvb_state *state = &pin->connection->vm->state;

	nvb_uncharge(state, NVB_RES_PINNED_PAGES, pin->nr_pages);
	nvb_uncharge(state, NVB_RES_PINS, 1);
	kvfree(pin->runs);
	kfree(pin);
}

/* For a pin that is garbage. */
void nvb_pin_release(struct nvb_pin *core)
{
	struct pin *pin = to_pin(core);

	pin->notice.header = (struct nvb_header){ .type = NVB_MSG_UNPINNED,
						  .target = core->entry.key };
	nvb_stream_send(&pin->connection->stream, &pin->notice);
}

static bool charge(struct nvb_state *state, u64 nr_pages, u64 ram_pages)
{
	if (nr_pages > (NVB_AREA_END - NVB_AREA_PINNED) >> PAGE_SHIFT ||
	    !nvb_charge(state, NVB_RES_PINNED_PAGES, nr_pages))
		return false;
	if (nvb_held(state, NVB_RES_PINNED_PAGES) <= PINS_PER_PAGE * ram_pages &&
	    nvb_charge(state, NVB_RES_PINS, 1))
		return true;
	nvb_uncharge(state, NVB_RES_PINNED_PAGES, nr_pages);
	return false;
}

/* Takes all of the request's runs, or none. */
static int add_runs(struct pin *pin, const struct nvb_request *request)
{
	const u64 *runs = (const void *)request->payload;
	unsigned long i, count = request->header.size / sizeof(u64), pages = 0;

	for (i = 0; i < count; i++) {
		if (NVB_RUN_FIRST(runs[i]) + NVB_RUN_PAGES(runs[i]) > pin->ram_pages) {
			nvb_vm_warn(pin->connection->vm,
				    "refused to pin a page that is not in the VM's RAM\n");
			return -EINVAL;
		}
		pages += NVB_RUN_PAGES(runs[i]);
	}
	if (pages > pin->nr_pages - pin->nr_known)
		return -EINVAL;
	for (i = 0; i < count; i++)
		pin->nr_runs = nvb_runs_add(pin->runs, pin->nr_runs, runs[i]);
	pin->nr_known += pages;
	return 0;
}

int nvb_serve_pin(struct nvb_request *request)
{
	struct nvb_connection *connection = request->connection;
	struct nvb_state *state = &connection->vm->state;
	u64 nr_pages = request->header.arg, ram_pages;
	struct file *ram;
	struct pin *pin;
	int err;

	if (!nr_pages)
		return -EINVAL;
	ram = get_ram(connection);
	if (IS_ERR(ram))
		return PTR_ERR(ram);
	ram_pages = ram_size(ram) >> PAGE_SHIFT;
	fput(ram);

	pin = kzalloc(sizeof(*pin), GFP_KERNEL_ACCOUNT);
	if (!pin)
		return -ENOMEM;
	if (!charge(state, nr_pages, ram_pages)) {
		request->reason = "the VM is at its max_pinned or max_pins, or at twice its RAM";
		nvb_vm_warn(connection->vm, "refused to pin %llu pages: %s\n", nr_pages,
			    request->reason);
		kfree(pin);
		return -ENOMEM;
	}
	pin->connection = connection;
	pin->nr_pages = nr_pages;
	pin->ram_pages = ram_pages;
	mutex_init(&pin->lock);
	nvb_packet_init(&pin->notice, free_pin);
	pin->runs = kvmalloc_array(nr_pages, sizeof(u64), GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	err = pin->runs ? add_runs(pin, request) : -ENOMEM;
	if (err) {
		free_pin(&pin->notice);
		return err;
	}
	request->reply.header.target = nvb_pin_add(&connection->peer, &pin->core);
	return 0;
}

int nvb_serve_pin_pages(struct nvb_request *request)
{
	struct nvb_peer *peer = &request->connection->peer;
	struct nvb_pin *core = nvb_pin_get(peer, request->header.target);
	struct pin *pin;
	int err;

	if (!core)
		return -EBADF;
	pin = to_pin(core);
	mutex_lock(&pin->lock);
	err = add_runs(pin, request);
	mutex_unlock(&pin->lock);
	nvb_pin_put(peer, core, &request->garbage);
	return err;
}

int nvb_serve_unpin(struct nvb_request *request)
{
	return nvb_pin_remove(&request->connection->peer, request->header.target,
			      &request->garbage);
}

/*
 * Few runs can each be mapped from the file, and the driver then pins huge pages
 * whole. Nobody checks a page's count then. But a run adds GUP_PIN_COUNTING_BIAS
 * to it at most once, and these bounds allow a VM no more than 2^20 such runs.
 */
static bool can_map_runs(const struct pin *pin, struct file *ram)
{
	return pin->nr_runs <= min(pin->nr_pages / LEAST_MEAN_RUN, MAX_MAPPED_RUNS) &&
	       pin->ram_pages <= MAX_MAPPED_RAM >> PAGE_SHIFT &&
	       file_inode(ram)->i_sb->s_magic != HUGETLBFS_MAGIC;
}

static int map_ram(struct file *ram, unsigned long address, u64 size, u64 offset)
{
	address = vm_mmap(ram, address, size, PROT_READ | PROT_WRITE,
			  MAP_SHARED | MAP_FIXED | MAP_NORESERVE, offset);
	return IS_ERR_VALUE(address) ? address : 0;
}

static int map_runs(struct nvb_staging *staging, const struct pin *pin, struct file *ram)
{
	unsigned long address, i;
	int err = 0;

	/* So that huge pages of the file lie on such addresses here, if they do in the guest. */
	staging->address += (NVB_RUN_FIRST(pin->runs[0]) << PAGE_SHIFT) & ~PMD_MASK;
	for (i = 0, address = staging->address; !err && i < pin->nr_runs; i++) {
		u64 size = NVB_RUN_PAGES(pin->runs[i]) << PAGE_SHIFT;

		err = map_ram(ram, address, size, NVB_RUN_FIRST(pin->runs[i]) << PAGE_SHIFT);
		address += size;
		cond_resched();
	}
	return err;
}

/* The RAM file is mapped. */
static int pin_run(struct nvb_staging *staging, u64 run)
{
	unsigned long address = NVB_AREA_RAM + (NVB_RUN_FIRST(run) << PAGE_SHIFT);
	unsigned long left = NVB_RUN_PAGES(run);

	while (left) {
		struct page **pages = staging->pages + staging->nr_pinned;
		int pinned = pin_user_pages_fast(address, min_t(unsigned long, left, PTRS_PER_PTE),
						 FOLL_WRITE | FOLL_LONGTERM, pages);

		if (pinned <= 0)
			return pinned ?: -EFAULT;
		staging->nr_pinned += pinned;
		address += pinned * PAGE_SIZE;
		left -= pinned;
		while (pinned--)
			if (page_count(pages[pinned]) > MAX_PAGE_REFS)
				return -ENOMEM;
		cond_resched();
	}
	return 0;
}

/* If the file has been changed for a smaller one, pages beyond its end give -EFAULT. */
static int pin_ram(struct nvb_staging *staging, const struct pin *pin, struct file *ram)
{
	unsigned long i;
	int err;

	staging->pages = kvmalloc_array(pin->nr_pages, sizeof(*staging->pages),
					GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	if (!staging->pages)
		return -ENOMEM;
	err = map_ram(ram, NVB_AREA_RAM, ram_size(ram) & PAGE_MASK, 0);
	for (i = 0; !err && i < pin->nr_runs; i++)
		err = pin_run(staging, pin->runs[i]);
	vm_munmap(NVB_AREA_RAM, NVB_AREA_PINNED - NVB_AREA_RAM);
	return err;
}

/*
 * The driver pins one range of addresses. A mapping for each scattered page
 * would pass vm.max_map_count, and neither mmap() nor vm_insert_page() takes a
 * part of a huge page. So the entries are written by hand, in a mapping that
 * nothing else walks, and cleared by hand before it is unmapped. Our own pins
 * keep the pages meanwhile. No CPU uses these addresses, so none has them cached.
 */
static int set_entry(pte_t *pte, unsigned long address, void *argument)
{
	const struct nvb_staging *staging = argument;
	struct page *page = staging->pages[(address - NVB_AREA_PINNED) >> PAGE_SHIFT];

	set_pte_at(current->mm, address, pte, pte_mkdirty(mk_pte(page, PAGE_SHARED)));
	return 0;
}

static int clear_entry(pte_t *pte, unsigned long address, void *argument)
{
	ptep_get_and_clear(current->mm, address, pte);
	return 0;
}

static int walk_entries(struct nvb_staging *staging, pte_fn_t function)
{
	int err;

	mmap_read_lock(current->mm);
	err = apply_to_page_range(current->mm, NVB_AREA_PINNED, staging->nr_pages << PAGE_SHIFT,
				  function, staging);
	mmap_read_unlock(current->mm);
	return err;
}

static const struct vm_operations_struct no_ops = {};

static int staging_mmap(struct file *file, struct vm_area_struct *vma)
{
	vm_flags_mod(vma, VM_MIXEDMAP | VM_DONTEXPAND | VM_DONTDUMP | VM_DONTCOPY, 0);
	vma->vm_ops = &no_ops;
	return 0;
}

static const struct file_operations staging_fops = {
	.owner = THIS_MODULE,
	.mmap = staging_mmap,
};

static int lay_out(struct nvb_staging *staging)
{
	struct file *file = anon_inode_getfile("[nvbroker-pin]", &staging_fops, NULL, O_RDWR);
	unsigned long address;

	if (IS_ERR(file))
		return PTR_ERR(file);
	address = vm_mmap(file, NVB_AREA_PINNED, staging->nr_pages << PAGE_SHIFT,
			  PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, 0);
	fput(file);
	if (IS_ERR_VALUE(address))
		return address;
	staging->by_hand = true;
	return walk_entries(staging, set_entry);
}

static int stage(struct nvb_staging *staging, const struct pin *pin)
{
	struct file *ram = get_ram(pin->connection);
	int err;

	if (IS_ERR(ram))
		return PTR_ERR(ram);
	if (can_map_runs(pin, ram))
		err = map_runs(staging, pin, ram);
	else
		err = pin_ram(staging, pin, ram) ?: lay_out(staging);
	fput(ram);
	return err;
}

/* Runs on a thread of @worker. @size is how many bytes the driver is asked to pin. */
int nvb_pin_stage(struct nvb_staging *staging, struct nvb_worker *worker, struct nvb_pin *core,
		  u64 size)
{
	struct pin *pin = to_pin(core);
	bool whole;
	int err;

	/* Once only, since the pages are charged once. */
	mutex_lock(&pin->lock);
	whole = !pin->used && pin->nr_known == pin->nr_pages;
	pin->used |= whole;
	mutex_unlock(&pin->lock);
	if (!whole || !size || (size - 1) >> PAGE_SHIFT != pin->nr_pages - 1)
		return -EINVAL;

	*staging = (struct nvb_staging){ .worker = worker, .address = NVB_AREA_PINNED,
					 .nr_pages = pin->nr_pages };
	if (mutex_lock_killable(&worker->pin_lock))
		return -EINTR;
	err = stage(staging, pin);
	if (err)
		nvb_pin_unstage(staging);
	kvfree(pin->runs);
	pin->runs = NULL;
	return err;
}

void nvb_pin_unstage(struct nvb_staging *staging)
{
	/* This can fail only where set_entry() never got to. */
	if (staging->by_hand)
		walk_entries(staging, clear_entry);
	vm_munmap(NVB_AREA_PINNED, NVB_AREA_END - NVB_AREA_PINNED);
	unpin_user_pages(staging->pages, staging->nr_pinned);
	kvfree(staging->pages);
	mutex_unlock(&staging->worker->pin_lock);
}
