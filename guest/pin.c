// SPDX-License-Identifier: GPL-2.0
/*
 * A process's own pages, pinned for the driver. They stay pinned here until the
 * host says that the driver's last reference has gone.
 *
 * The host knows them by their place in the VMM's RAM file. That file has RAM
 * below 4 GiB at its start and the rest at its end. We check that it is so
 * before we rely on it, since a GPU would otherwise write to the wrong pages.
 */
#include "shim.h"

#include <linux/ioport.h>
#include <linux/mm.h>
#include <linux/random.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "../common/nvidia.h"
#include "../common/runs.h"
#include "pin.h"
#include "process.h"
#include "request.h"

#define PAGES_AT_ONCE		32768UL
#define RUNS_PER_REQUEST	(SZ_256K / sizeof(u64))

struct pin {
	union {
		struct work_struct work;
		struct list_head orphan;	/* orphans_lock */
	};
	unsigned int epoch;
	unsigned long nr_pages;
	bool write;
	struct page *pages[];
};

/* Pins whose link has gone, and of which the host may not have let go. */
static LIST_HEAD(orphans);
static unsigned int epoch;
static DEFINE_MUTEX(orphans_lock);	/* guards those two, and high_page */
/* For the check. It is taken early, because later all free pages may be low ones. */
static struct page *high_page;

static bool is_high(const struct page *page)
{
	return PFN_PHYS(page_to_pfn(page)) >= SZ_4G;
}

static u64 file_offset(const struct shim_link *link, const struct page *page)
{
	return PFN_PHYS(page_to_pfn(page)) - (is_high(page) ? link->ram_hole : 0);
}

static struct page *get_high_page(void)
{
	struct page *page;

	mutex_lock(&orphans_lock);
	page = high_page ?: alloc_page(GFP_KERNEL);
	if (page && !is_high(page)) {
		__free_page(page);
		page = NULL;
	}
	high_page = page;
	mutex_unlock(&orphans_lock);
	return page;
}

static int note_ram_end(struct resource *resource, void *end)
{
	*(u64 *)end = resource->end + 1;
	return 0;
}

/* Of the RAM above 4 GiB, or 0. */
static u64 ram_end(void)
{
	u64 end = 0;

	walk_iomem_res_desc(IORES_DESC_NONE, IORESOURCE_SYSTEM_RAM | IORESOURCE_BUSY, SZ_4G,
			    U64_MAX, &end, note_ram_end);
	return end;
}

static int probe(struct shim_process *process, struct page *page)
{
	struct nvb_header header = { .type = NVB_MSG_RAM, .size = sizeof(struct nvb_ram_probe) };
	struct nvb_ram_probe probe;

	if (!page)
		return -ENOMEM;
	probe.offset = file_offset(process->link, page);
	get_random_bytes(probe.token, sizeof(probe.token));
	memcpy(page_address(page), probe.token, sizeof(probe.token));
	return shim_call(process->link, process, &header, &probe);
}

static int check_low_ram(struct shim_process *process)
{
	struct page *page = alloc_page(GFP_KERNEL | GFP_DMA32);
	int err = probe(process, page);

	if (page)
		__free_page(page);
	return err;
}

static int check_high_ram(struct shim_process *process)
{
	struct nvb_header header = { .type = NVB_MSG_RAM };
	int err;

	err = shim_call(process->link, process, &header, NULL);
	if (err)
		return err;
	process->link->ram_hole = ram_end() - header.arg;
	return probe(process, get_high_page());
}

static bool has_high_page(const struct pin *pin)
{
	unsigned long i = 0;

	/* Most small guests have none at all. */
	if (__pa(high_memory - 1) < SZ_4G)
		return false;
	while (i < pin->nr_pages && !is_high(pin->pages[i]))
		i++;
	return i < pin->nr_pages;
}

/* Tried until it works, because a memfd can be named only once the VMM runs. */
static int check_ram(struct shim_process *process, const struct pin *pin)
{
	struct shim_link *link = process->link;
	int err = 0;

	if (mutex_lock_killable(&link->ram_lock))
		return -EINTR;
	if (!link->low_ram_known) {
		err = check_low_ram(process);
		link->low_ram_known = !err;
	}
	if (!err && !link->high_ram_known && has_high_page(pin)) {
		err = check_high_ram(process);
		link->high_ram_known = !err;
	}
	mutex_unlock(&link->ram_lock);

	if (err == -ENODEV || err == -EPERM)
		pr_warn_ratelimited("cannot pin memory, because the host cannot reach this VM's RAM; give the VMM the broker's windows and one memory backend with share=on, and name its file with --ram\n");
	return err;
}

static void free_pin(struct pin *pin)
{
	unpin_user_pages_dirty_lock(pin->pages, pin->nr_pages, pin->write);
	kvfree(pin);
}

static void free_pin_work(struct work_struct *work)
{
	free_pin(container_of(work, struct pin, work));
}

/* Unpinning can wait for a page's lock, and the link must not. */
static void free_pin_soon(struct pin *pin)
{
	INIT_WORK(&pin->work, free_pin_work);
	queue_work(shim_wq, &pin->work);
}

static struct pin *pin_pages(unsigned long address, unsigned long nr_pages, bool write)
{
	struct pin *pin = kvmalloc(struct_size(pin, pages, nr_pages),
				   GFP_KERNEL_ACCOUNT | __GFP_NOWARN);

	if (!pin)
		return ERR_PTR(-ENOMEM);
	pin->epoch = READ_ONCE(epoch);
	pin->write = write;
	pin->nr_pages = 0;
	while (pin->nr_pages < nr_pages) {
		int pinned = pin_user_pages_fast(address + (pin->nr_pages << PAGE_SHIFT),
						 min(nr_pages - pin->nr_pages, PAGES_AT_ONCE),
						 FOLL_LONGTERM | (write ? FOLL_WRITE : 0),
						 pin->pages + pin->nr_pages);

		if (pinned <= 0) {
			free_pin(pin);
			return ERR_PTR(pinned ?: -EFAULT);
		}
		pin->nr_pages += pinned;
		cond_resched();
	}
	return pin;
}

/* The run that starts at page *@done of the pin, and ends with its folio at the latest. */
static u64 next_run(const struct shim_link *link, const struct pin *pin, unsigned long *done)
{
	struct page *const *pages = pin->pages + *done;
	struct folio *folio = page_folio(pages[0]);
	unsigned long most = folio_nr_pages(folio) - folio_page_idx(folio, pages[0]), count = 1;

	most = min(most, pin->nr_pages - *done);
	while (count < most && pages[count] == pages[0] + count)
		count++;
	*done += count;
	return (file_offset(link, pages[0]) >> NVB_PAGE_SHIFT) + (count - 1) * NVB_RUN_PAGE;
}

/* Names the pages from *@done on, as far as one request goes. The first sets *@id. */
static int send_runs(struct shim_process *process, struct pin *pin, unsigned long *done, u32 *id)
{
	unsigned long room = min(pin->nr_pages - *done, RUNS_PER_REQUEST), count = 0;
	struct shim_request *request;
	int err;

	request = shim_request_create(process->link, process, room * sizeof(u64), GFP_KERNEL);
	if (!request)
		return -ENOMEM;
	while (*done < pin->nr_pages && count < room)
		count = nvb_runs_add(request->payload, count, next_run(process->link, pin, done));
	request->packet.header = (struct nvb_header){
		.type = *id ? NVB_MSG_PIN_PAGES : NVB_MSG_PIN,
		.size = count * sizeof(u64),
		.target = *id,
		.arg = *id ? 0 : pin->nr_pages,
	};
	err = shim_request_run(request) ?: shim_errno(request->reply.result);
	if (!err)
		*id = request->reply.target;
	shim_request_put(request);
	return err;
}

/* Once *@id is set, the link owns the pin. */
static int register_pin(struct shim_process *process, struct pin *pin, u32 *id)
{
	unsigned long done = 0;
	int err;

	err = check_ram(process, pin) ?: send_runs(process, pin, &done, id) ?:
	      xa_insert(&process->link->pins, *id, pin, GFP_KERNEL);
	if (err) {
		free_pin(pin);
		return err;
	}
	while (!err && done < pin->nr_pages)
		err = send_runs(process, pin, &done, id);
	return err;
}

/*
 * Pins the caller's bytes from @address to @address + @limit. Returns the status
 * that the driver would, or an errno if the call cannot go on at all. If *@id is
 * set, even on failure, the caller has the host unpin it after its ioctl.
 */
int shim_pin(struct shim_process *process, u64 address, u64 limit, bool write, u32 *id)
{
	u64 nr_pages = (limit >> PAGE_SHIFT) + 1;
	struct pin *pin;
	int err;

	if (!PAGE_ALIGNED(address))
		return NV_ERR_NOT_SUPPORTED;
	if (limit == U64_MAX)
		return NV_ERR_INVALID_LIMIT;
	if (nr_pages > 2 * totalram_pages())
		return NV_ERR_NO_MEMORY;
	pin = pin_pages(address, nr_pages, write);
	if (IS_ERR(pin))
		return NV_ERR_INVALID_ADDRESS;
	err = register_pin(process, pin, id);
	if (!err || err == -ECONNRESET || err == -EINTR)
		return err;
	return err == -ENOMEM ? NV_ERR_NO_MEMORY : NV_ERR_NOT_SUPPORTED;
}

/* Drops our own reference. Whatever the driver made of the pages keeps its own. */
void shim_unpin(struct shim_process *process, u32 id)
{
	shim_give_back(process->link, process,
		       &(struct nvb_header){ .type = NVB_MSG_UNPIN, .target = id }, NULL, true);
}

/* NVB_MSG_UNPINNED */
void shim_pin_notice(struct shim_link *link, u32 id)
{
	struct pin *pin = xa_erase(&link->pins, id);

	if (pin)
		free_pin_soon(pin);
}

/* For a link that is being released. */
void shim_pins_orphan(struct shim_link *link)
{
	unsigned long id;
	struct pin *pin;

	mutex_lock(&orphans_lock);
	xa_for_each(&link->pins, id, pin) {
		if (pin->epoch == epoch)
			list_add(&pin->orphan, &orphans);
		else
			free_pin_soon(pin);
	}
	mutex_unlock(&orphans_lock);
	xa_destroy(&link->pins);
}

/* The host has let go of every pin that was made so far. */
void shim_pins_new_epoch(void)
{
	struct pin *pin, *next;

	mutex_lock(&orphans_lock);
	WRITE_ONCE(epoch, epoch + 1);
	list_for_each_entry_safe(pin, next, &orphans, orphan)
		free_pin_soon(pin);
	INIT_LIST_HEAD(&orphans);
	mutex_unlock(&orphans_lock);
}

void shim_pins_init(void)
{
	get_high_page();
}

void shim_pins_exit(void)
{
	unsigned long lost = 0;
	struct pin *pin, *next;

	list_for_each_entry_safe(pin, next, &orphans, orphan) {
		lost += pin->nr_pages;
		kvfree(pin);
	}
	if (lost)
		pr_warn("%lu pages stay pinned, because the host never said that the GPU is done with them\n",
			lost);
	if (high_page)
		__free_page(high_page);
}
