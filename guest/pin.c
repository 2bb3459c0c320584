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
#include "pin.h"
#include "process.h"
#include "request.h"

#define PAGES_PER_REQUEST	(SZ_256K / sizeof(u64))

struct pin {
	unsigned long nr_pages;
	bool write;
	struct page *pages[];
};

static u64 file_offset(const struct shim_link *link, const struct page *page)
{
	u64 address = PFN_PHYS(page_to_pfn(page));

	return address < SZ_4G ? address : address - link->ram_hole;
}

static int note_ram_end(struct resource *resource, void *end)
{
	*(u64 *)end = resource->end + 1;
	return 0;
}

static int probe_page(struct shim_process *process, gfp_t zone)
{
	struct nvb_header header = { .type = NVB_MSG_RAM, .size = sizeof(struct nvb_ram_probe) };
	struct page *page = alloc_page(GFP_KERNEL | zone);
	struct nvb_ram_probe probe;
	int err;

	if (!page)
		return -ENOMEM;
	probe.offset = file_offset(process->link, page);
	get_random_bytes(probe.token, sizeof(probe.token));
	memcpy(page_address(page), probe.token, sizeof(probe.token));
	err = shim_call(process->link, process, &header, &probe);
	__free_page(page);
	return err;
}

static int learn_ram(struct shim_process *process)
{
	struct nvb_header header = { .type = NVB_MSG_RAM };
	struct shim_link *link = process->link;
	u64 end = 0;
	int err;

	err = shim_call(link, process, &header, NULL);
	if (!err) {
		walk_iomem_res_desc(IORES_DESC_NONE, IORESOURCE_SYSTEM_RAM | IORESOURCE_BUSY, SZ_4G,
				    U64_MAX, &end, note_ram_end);
		link->ram_hole = end ? end - header.arg : 0;
		err = probe_page(process, GFP_DMA32) ?: probe_page(process, 0);
	}
	if (err == -ENODEV || err == -EPERM)
		pr_warn_ratelimited("cannot pin memory, because the host cannot reach this VM's RAM; give the VMM the broker's windows and one memory backend with share=on, and name its file with --ram\n");
	return err;
}

/* Tried until it works, because a memfd can be named only once the VMM runs. */
static int know_ram(struct shim_process *process)
{
	struct shim_link *link = process->link;
	int err = 0;

	if (mutex_lock_killable(&link->ram_lock))
		return -EINTR;
	if (!link->ram_known)
		err = learn_ram(process);
	link->ram_known = !err;
	mutex_unlock(&link->ram_lock);
	return err;
}

static void free_pin(struct pin *pin)
{
	unpin_user_pages_dirty_lock(pin->pages, pin->nr_pages, pin->write);
	kvfree(pin);
}

static struct pin *pin_pages(unsigned long address, unsigned long nr_pages, bool write)
{
	struct pin *pin = kvmalloc(struct_size(pin, pages, nr_pages),
				   GFP_KERNEL_ACCOUNT | __GFP_NOWARN);

	if (!pin)
		return ERR_PTR(-ENOMEM);
	pin->write = write;
	pin->nr_pages = 0;
	while (pin->nr_pages < nr_pages) {
		int pinned = pin_user_pages_fast(address + (pin->nr_pages << PAGE_SHIFT),
						 min(nr_pages - pin->nr_pages, PAGES_PER_REQUEST),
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

static int send_pages(struct shim_process *process, u32 id, struct page **pages, u32 count)
{
	struct shim_request *request;
	u64 *indices;
	int err;
	u32 i;

	request = shim_request_create(process->link, process, count * sizeof(u64), GFP_KERNEL);
	if (!request)
		return -ENOMEM;
	indices = request->payload;
	for (i = 0; i < count; i++)
		indices[i] = file_offset(process->link, pages[i]) >> NVB_PAGE_SHIFT;
	request->packet.header = (struct nvb_header){
		.type = NVB_MSG_PIN_PAGES,
		.size = count * sizeof(u64),
		.target = id,
	};
	err = shim_request_run(request) ?: shim_errno(request->reply.result);
	shim_request_put(request);
	return err;
}

/* Once *@id is set, the link owns the pin. */
static int register_pin(struct shim_process *process, struct pin *pin, u32 *id)
{
	struct nvb_header header = { .type = NVB_MSG_PIN, .arg = pin->nr_pages };
	unsigned long done;
	int err;

	err = shim_call(process->link, process, &header, NULL);
	if (!err) {
		*id = header.target;
		err = xa_insert(&process->link->pins, *id, pin, GFP_KERNEL);
	}
	if (err) {
		free_pin(pin);
		return err;
	}
	for (done = 0; !err && done < pin->nr_pages; done += PAGES_PER_REQUEST)
		err = send_pages(process, *id, pin->pages + done,
				 min(pin->nr_pages - done, PAGES_PER_REQUEST));
	return err;
}

/*
 * Pins the caller's bytes from @address to @address + @limit, and returns the
 * status that the driver would. If *@id is set, even on failure, the caller
 * passes it to shim_unpin() when its ioctl is over.
 */
u32 shim_pin(struct shim_process *process, u64 address, u64 limit, bool write, u32 *id)
{
	u64 nr_pages = (limit >> PAGE_SHIFT) + 1;
	struct pin *pin;
	int err;

	if (!PAGE_ALIGNED(address))
		return NV_ERR_NOT_SUPPORTED;
	if (nr_pages > 2 * totalram_pages())
		return NV_ERR_NO_MEMORY;
	err = know_ram(process);
	if (!err) {
		pin = pin_pages(address, nr_pages, write);
		if (IS_ERR(pin))
			return NV_ERR_INVALID_ADDRESS;
		err = register_pin(process, pin, id);
	}
	if (!err)
		return NV_OK;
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
		free_pin(pin);
}

/*
 * For a link that is being released. That is not before the host has accepted
 * a new one, and so has cleared up after this one, or else the module unloads.
 */
void shim_pins_abandon(struct shim_link *link)
{
	unsigned long id;
	struct pin *pin;

	xa_for_each(&link->pins, id, pin)
		free_pin(pin);
	xa_destroy(&link->pins);
}
