// SPDX-License-Identifier: GPL-2.0
/*
 * Chooses a VM's GPUs, and opens them. A GPU's index, on the host as in a VM, is
 * its place in the order of PCI addresses, which is how nvidia-smi counts.
 */
#include "module.h"

#include <linux/ctype.h>
#include <linux/file.h>
#include <linux/slab.h>
#include <linux/sort.h>
#include <linux/uuid.h>

#include "../common/nvidia.h"
#include "vm.h"
#include "worker/worker.h"

#define SEPARATORS		", \t\r\n"
#define NV_CLASS_CLIENT		0x41
#define NV_GPU_GET_ID_INFO_V2	0x205

/* No driver has changed these three. */
struct nv_card {
	u8 valid;
	u32 domain;
	u8 bus, slot, function;
	u16 vendor, device;
	u32 gpu_id;
	u16 interrupt;
	u64 reg_address, reg_size, fb_address, fb_size;
	u32 minor;
	u8 name[10];
};

/* Of an allocation too, where @number is the new handle and @flags its class. */
struct nv_control {
	u32 client, object, number, flags;
	u64 params;
	u32 size, status;
};

struct nv_free {
	u32 client, parent, object, status;
};

static_assert(sizeof(struct nv_card) == 72 && sizeof(struct nv_control) == 32);

/* One GPU that the operator has named. */
struct wish {
	enum { BY_INDEX, BY_ADDRESS, BY_UUID } kind;
	u64 number;
	uuid_t uuid;
	char text[sizeof("GPU-") + UUID_STRING_LEN];
	bool found;
};

struct choice {
	struct wish wishes[NVB_MAX_GPUS];
	unsigned int count;
	bool all;
};

static u64 pack_address(u32 domain, u8 bus, u8 slot, u8 function)
{
	return (u64)domain << 24 | bus << 16 | slot << 8 | function;
}

static u64 address_of(const struct nv_card *card)
{
	return pack_address(card->domain, card->bus, card->slot, card->function);
}

static bool parse_address(const char *text, u64 *address)
{
	u32 domain = 0, bus, slot, function;
	char more;

	if (strchr(text, ':') == strrchr(text, ':') ?
	    sscanf(text, "%2x:%2x.%1x%c", &bus, &slot, &function, &more) != 3 :
	    sscanf(text, "%8x:%2x:%2x.%1x%c", &domain, &bus, &slot, &function, &more) != 4)
		return false;
	*address = pack_address(domain, bus, slot, function);
	return true;
}

static bool parse_wish(struct wish *wish)
{
	const char *uuid = wish->text + (strncasecmp(wish->text, "GPU-", 4) ? 0 : 4);

	if (!kstrtou64(wish->text, 10, &wish->number))
		wish->kind = BY_INDEX;
	else if (parse_address(wish->text, &wish->number))
		wish->kind = BY_ADDRESS;
	else if (strlen(uuid) == UUID_STRING_LEN && !uuid_parse(uuid, &wish->uuid))
		wish->kind = BY_UUID;
	else
		return false;
	return true;
}

static struct choice *parse_choice(const char *text, char *error)
{
	struct choice *choice = kzalloc(sizeof(*choice), GFP_KERNEL);
	int length, err = 0;

	if (!choice)
		return ERR_PTR(-ENOMEM);
	choice->all = !strcasecmp(text, "all");
	if (choice->all || !strcasecmp(text, "none"))
		return choice;
	for (; !err && *(text += strspn(text, SEPARATORS)); text += length) {
		struct wish *wish = choice->wishes + choice->count;

		length = strcspn(text, SEPARATORS);
		if (choice->count++ == NVB_MAX_GPUS) {
			err = nvb_error(error, -E2BIG, "a VM can have %d GPUs", NVB_MAX_GPUS);
			break;
		}
		scnprintf(wish->text, sizeof(wish->text), "%.*s", length, text);
		if (length >= sizeof(wish->text) || !parse_wish(wish))
			err = nvb_error(error, -EINVAL,
					"'%.*s' is not a GPU's index, UUID or PCI address; nvidia-smi -L lists the GPUs",
					min(length, 64), text);
	}
	if (!err && !choice->count)
		err = nvb_error(error, -EINVAL, "name at least one GPU, or write all or none");
	if (!err)
		return choice;
	kfree(choice);
	return ERR_PTR(err);
}

/* Checks only its form. Whether there are such GPUs shows when the VM is enabled. */
int nvb_gpus_check_choice(const char *text, char *error)
{
	struct choice *choice = parse_choice(text, error);

	if (IS_ERR(choice))
		return PTR_ERR(choice);
	kfree(choice);
	return 0;
}

/* With no @uuid, says whether the GPU could be wanted: only a started one is sure to have one. */
static bool is_wanted(struct choice *choice, u32 index, const struct nv_card *card, const u8 *uuid)
{
	bool wanted = choice->all;
	struct wish *wish;

	for (wish = choice->wishes; wish < choice->wishes + choice->count; wish++) {
		bool match;

		if (wish->kind == BY_UUID)
			match = uuid ? !memcmp(uuid, &wish->uuid, UUID_SIZE) : !wish->found;
		else
			match = wish->number == (wish->kind == BY_INDEX ? index : address_of(card));
		wish->found |= match && uuid;
		wanted |= match;
	}
	return wanted;
}

/* Where the value of one of the lines of a GPU's description starts, or NULL. */
static char *value_of(struct nvb_gpu *gpu, const char *label)
{
	char *line = strstr(gpu->information, label);

	return line ? line + strlen(label) + strspn(line + strlen(label), " \t") : NULL;
}

static void read_uuid(struct nvb_gpu *gpu, u8 *uuid)
{
	const char *text = value_of(gpu, "GPU UUID:");
	uuid_t parsed;

	if (!text || strncmp(text, "GPU-", 4) || uuid_parse(text + 4, &parsed))
		parsed = uuid_null;
	export_uuid(uuid, &parsed);
}

static int describe(struct nvb_driver *driver, struct nvb_gpu *gpu, u8 *uuid)
{
	char path[64];
	int err;

	snprintf(path, sizeof(path), "/proc/driver/nvidia/gpus/%s/information", gpu->address);
	memset(gpu->information, 0, sizeof(gpu->information));
	err = nvb_driver_read(driver, path, gpu->information, sizeof(gpu->information) - 1);
	read_uuid(gpu, uuid);
	return err;
}

/* Gives the GPU the guest's minor, in its description too. */
static void renumber(struct nvb_gpu *gpu, u32 minor)
{
	char *text = value_of(gpu, "Device Minor:"), *rest, digits[4];
	int length = scnprintf(digits, sizeof(digits), "%u", minor);

	gpu->minor = minor;
	rest = text ? strchr(text, '\n') : NULL;
	if (!rest || strlen(gpu->information) + length >= sizeof(gpu->information))
		return;
	memmove(text + length, rest, strlen(rest) + 1);
	memcpy(text, digits, length);
}

/* Without the firmware, its controls run in the host's kernel, with pointers that we cannot see. */
static void check_description(const struct nvb_vm *vm, struct nvb_gpu *gpu, const u8 *uuid)
{
	const char *firmware = value_of(gpu, "GPU Firmware:");

	if (!vm->config.listed_only && (!firmware || !isdigit(*firmware)))
		pr_warn("%s: GPU %s seems not to run GSP firmware; add the VM with --opaque listed\n",
			vm->name, gpu->address);
	if (!memchr_inv(uuid, 0, UUID_SIZE))
		pr_warn("%s: CUDA will not work on GPU %s: the driver does not tell its UUID\n",
			vm->name, gpu->address);
}

static int consider(struct nvb_vm *vm, struct choice *choice, u32 index,
		    const struct nv_card *card, char *error)
{
	struct nvb_driver *driver = &vm->driver;
	struct nvb_gpu_names *names = &vm->state.gpus[driver->nr_gpus];
	struct nvb_gpu *gpu = &driver->gpus[driver->nr_gpus];
	struct file *file;
	char path[32];
	int err;

	*gpu = (struct nvb_gpu){};
	snprintf(gpu->address, sizeof(gpu->address), "%04x:%02x:%02x.%x", card->domain, card->bus,
		 card->slot, card->function);
	err = describe(driver, gpu, names->uuid);
	if (err || !is_wanted(choice, index, card,
			      memchr_inv(names->uuid, 0, UUID_SIZE) ? names->uuid : NULL))
		return err;

	snprintf(path, sizeof(path), "/dev/nvidia%u", card->minor);
	err = nvb_open_node(path, MKDEV(NV_MAJOR, card->minor), &file, error);
	if (err)
		return err;
	err = describe(driver, gpu, names->uuid);
	if (err || !is_wanted(choice, index, card, names->uuid)) {
		fput(file);
		return err;
	}
	check_description(vm, gpu, names->uuid);
	names->id = card->gpu_id;
	renumber(gpu, driver->nr_gpus);
	driver->bar_size += card->reg_size + card->fb_size;
	driver->least_bar = min_not_zero(driver->least_bar, card->fb_size);
	driver->gpu_files[driver->nr_gpus++] = file;
	return 0;
}

static int compare_cards(const void *left, const void *right)
{
	const struct nv_card *a = left, *b = right;

	if (!a->valid != !b->valid)
		return a->valid ? -1 : 1;
	return address_of(a) < address_of(b) ? -1 : address_of(a) > address_of(b);
}

static int open_chosen(struct nvb_vm *vm, struct choice *choice, struct nv_card *cards, char *error)
{
	const size_t size = NVB_MAX_GPUS * sizeof(*cards);
	unsigned int i, count;
	int err;

	err = nvb_driver_call(&vm->driver, vm->driver.control, NV_ESCAPE(NV_ESC_CARD_INFO, size),
			      cards, size);
	if (err)
		return nvb_error(error, err, "the driver does not list its GPUs (%pe)",
				 ERR_PTR(err));
	sort(cards, NVB_MAX_GPUS, sizeof(*cards), compare_cards, NULL);
	for (count = 0; !err && count < NVB_MAX_GPUS && cards[count].valid; count++)
		err = consider(vm, choice, count, &cards[count], error);
	for (i = 0; !err && i < choice->count; i++)
		if (!choice->wishes[i].found)
			err = nvb_error(error, -ENODEV,
					"there is no GPU %s among the host's %u; nvidia-smi -L lists them",
					choice->wishes[i].text, count);
	return err;
}

static int ask_instance(struct nvb_driver *driver, u32 client, struct nvb_gpu_names *names)
{
	const struct nvb_rule *rule = nvb_rule_first(driver->profile, NVB_TABLE_CONTROL,
						     NV_GPU_GET_ID_INFO_V2);
	struct {
		struct nv_control control;
		u32 id, flags, instance, rest[29];
	} call = { .id = names->id };
	int err;

	if (!rule || rule->size > sizeof(call) - sizeof(call.control))
		return -EINVAL;
	call.control = (struct nv_control){ client, client, NV_GPU_GET_ID_INFO_V2, 0,
					    NVB_AREA_SCRATCH + sizeof(call.control), rule->size };
	err = nvb_driver_call(driver, driver->control,
			      NV_ESCAPE(NV_ESC_RM_CONTROL, sizeof(call.control)), &call,
			      sizeof(call));
	names->instance = call.instance;
	return err ?: call.control.status ? -EIO : 0;
}

/* The driver numbers its GPUs in the order in which they start, and keeps that while they run. */
static int ask_instances(struct nvb_vm *vm, char *error)
{
	struct nv_control alloc = { .flags = NV_CLASS_CLIENT };
	struct nvb_driver *driver = &vm->driver;
	struct nv_free free;
	unsigned int i;
	int err;

	err = nvb_driver_call(driver, driver->control, NV_ESCAPE(NV_ESC_RM_ALLOC, sizeof(alloc)),
			      &alloc, sizeof(alloc));
	if (err || alloc.status)
		return nvb_error(error, err ?: -EIO, "the driver gives no client (%d, status %#x)",
				 err, alloc.status);
	for (i = 0; !err && i < driver->nr_gpus; i++) {
		err = ask_instance(driver, alloc.number, &vm->state.gpus[i]);
		if (err)
			nvb_error(error, err, "the driver does not describe GPU %s (%pe)",
				  driver->gpus[i].address, ERR_PTR(err));
	}
	/* If this fails, the client goes with the file. */
	free = (struct nv_free){ .client = alloc.number, .object = alloc.number };
	nvb_driver_call(driver, driver->control, NV_ESCAPE(NV_ESC_RM_FREE, sizeof(free)), &free,
			sizeof(free));
	return err;
}

/* Tells the core of them too. Whether it fails or not, nvb_driver_close() undoes it. */
int nvb_gpus_open(struct nvb_vm *vm, char *error)
{
	struct choice *choice = parse_choice(vm->config.gpu, error);
	struct nv_card *cards;
	int err = -ENOMEM;

	if (IS_ERR(choice))
		return PTR_ERR(choice);
	cards = kcalloc(NVB_MAX_GPUS, sizeof(*cards), GFP_KERNEL);
	vm->driver.gpus = kvcalloc(NVB_MAX_GPUS, sizeof(*vm->driver.gpus), GFP_KERNEL);
	if (cards && vm->driver.gpus)
		err = open_chosen(vm, choice, cards, error) ?: ask_instances(vm, error);
	vm->state.nr_gpus = vm->driver.nr_gpus;
	kfree(cards);
	kfree(choice);
	return err;
}
