/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The binary form of an ABI profile: which driver calls are allowed, and where
 * their pointers, handles, descriptors and process ids lie.
 *
 * A profile is one little-endian blob with no pointers in it:
 *
 *	struct nvb_profile_header
 *	struct nvb_version	[nr_versions]
 *	struct nvb_rule		[nr_rules]	sorted by table, then number
 *	struct nvb_field	[nr_fields]
 *	char			[names_size]	NUL-terminated names
 *
 * The host sends it to guests of any age, so values are only ever added to the
 * enumerations below. A guest ignores those that it does not know.
 */
#ifndef NVB_PROFILE_FORMAT_H
#define NVB_PROFILE_FORMAT_H

#include <linux/types.h>

#define NVB_PROFILE_MAGIC	0x5042564e	/* "NVBP" */
#define NVB_PROFILE_FORMAT	1
#define NVB_PROFILE_MAX_SIZE	(768 * 1024)

#define NVB_MAX_BUFFER_SIZE	(1024 * 1024)	/* the driver's own limit */
#define NVB_MAX_NESTED		3	/* buffer and params fields in a rule */
#define NVB_MAX_RULE_FDS	2	/* fd fields in a rule */
#define NVB_NO_LINK		0xffffffffU

struct nvb_profile_header {
	__u32 magic;
	__u32 format;
	__u32 nr_versions;
	__u32 nr_rules;
	__u32 nr_fields;
	__u32 names_size;
	__u32 reserved[2];
};

/* A driver version that the profile was checked against, NUL-padded. */
struct nvb_version {
	char text[32];
};

/*
 * A condition on the structure that a rule describes. It holds if the 32 bits
 * at @offset, masked, equal @value. All zero is a condition that always holds.
 */
struct nvb_match {
	__u32 offset;
	__u32 mask;
	__u32 value;
};

enum nvb_table {
	NVB_TABLE_ESCAPE,	/* by _IOC_NR(), on nvidiactl and nvidiaN */
	NVB_TABLE_UVM,		/* by the whole request number */
	NVB_TABLE_CONTROL,
	NVB_TABLE_CLASS,
	/*
	 * Families of firmware controls, tried when NVB_TABLE_CONTROL has no
	 * entry. Here nvb_rule.when is tested against the control's number.
	 */
	NVB_TABLE_OPAQUE,
	NVB_TABLE_COUNT
};

/* nvb_rule.nodes: where a call may be made. Unused for controls. */
#define NVB_NODE_CTL		0x01
#define NVB_NODE_GPU		0x02
#define NVB_NODE_UVM		0x04

/* nvb_rule.caps: any one of these capabilities allows the call. */
#define NVB_CAP_COMPUTE		0x01
#define NVB_CAP_UTILITY		0x02

/* nvb_rule.flags */
/*
 * Listed for its name alone. A denied escape or UVM call that has a size and a
 * status field is refused through that field, and otherwise with EINVAL.
 */
#define NVB_RULE_DENIED		0x0001
/* Escape: any number of structures of this size, each with these fields. */
#define NVB_RULE_ARRAY		0x0002
/*
 * Control: it goes to the firmware, and its layout is unknown.
 * Class: the driver sends any control on such an object to the firmware.
 */
#define NVB_RULE_OPAQUE		0x0004
/* Class: its objects may be mapped for the CPU. */
#define NVB_RULE_MAPPABLE	0x0008
/* Class: a channel, or a group of them. Each takes video memory that no call states. */
#define NVB_RULE_CHANNEL	0x0010
#define NVB_RULE_GROUP		0x0020
/* It keeps video memory in use where no quota can follow, so a VM that has one is refused. */
#define NVB_RULE_UNMETERED	0x0040
/* It makes a GPU's page tables: a class those of an address space, a UVM call of its range. */
#define NVB_RULE_TABLES		0x0080

/*
 * Calls with logic of their own. Each handler finds its arguments by role; the
 * roles that it needs are listed, optional ones in brackets. It looks first in
 * the rule that names it, then in the escape. A handler on a control or a class
 * runs in place of the escape's. Those that list OBJECT also need an owner, as do
 * the two for OS events.
 */
enum nvb_handler {
	NVB_HANDLER_NONE,		/* forward, by the fields alone */
	NVB_HANDLER_VERSION,		/* KEY (mode) RESULT DATA (string) */
	NVB_HANDLER_IGNORE,		/* succeeds, without the driver */
	NVB_HANDLER_REGISTER_FD,	/* FILE */
	/*
	 * OBJECT (a plain value: the new handle) [RESULT: a copy of it]
	 * [SOURCE (hidden: the handle that the caller would like)]
	 */
	NVB_HANDLER_ALLOC_CLIENT,
	/*
	 * PARENT OBJECT [KEY (class)]. Without a params field the object is
	 * memory, and mappable.
	 */
	NVB_HANDLER_ALLOC,
	NVB_HANDLER_FREE,		/* OBJECT, which may be the client */
	NVB_HANDLER_DUP,		/* PARENT OBJECT SOURCE_CLIENT SOURCE */
	NVB_HANDLER_CONTROL,		/* OBJECT KEY (number) LENGTH */
	/* PARENT (device) OBJECT ADDRESS LENGTH FILE [KEY (offset in the object)] */
	NVB_HANDLER_MAP,
	/* Allocates and maps: PARENT OBJECT ADDRESS LIMIT FILE */
	NVB_HANDLER_ALLOC_MAP,
	NVB_HANDLER_UNMAP,		/* OBJECT ADDRESS */
	NVB_HANDLER_UPDATE_MAP,		/* OBJECT ADDRESS RESULT (new address) */
	NVB_HANDLER_OS_EVENT,		/* KEY; the file starts to receive events */
	/* DATA (buffer of one record) RESULT (more to come) */
	NVB_HANDLER_EVENT_DATA,
	NVB_HANDLER_EXPORT,		/* FILE SOURCE (one or an array) */
	/*
	 * FILE PARENT RESULT (one or an array) [LENGTH (16 bits, read as 32)]
	 * [DATA (a byte for each slot; the driver writes 0 if it is empty)]
	 */
	NVB_HANDLER_IMPORT,
	/*
	 * ADDRESS LENGTH DATA (a GPU's UUID, or an array) [LIMIT (its used length)]
	 * [SOURCE_CLIENT SOURCE]
	 */
	NVB_HANDLER_UVM_MAP,
	NVB_HANDLER_UVM_FREE,		/* undoes UVM_MAKE, and takes its roles */
	NVB_HANDLER_FREE_OS_EVENT,	/* KEY */
	NVB_HANDLER_FREE_OBJECT,	/* OBJECT, which may not be the client */
	/*
	 * Makes something that a UVM file keeps. A range: ADDRESS [LENGTH]. A
	 * group of ranges: KEY (8 bytes). A channel: SOURCE_CLIENT SOURCE.
	 */
	NVB_HANDLER_UVM_MAKE,
	NVB_HANDLER_UVM_UNMAP,		/* ADDRESS LENGTH DATA (a GPU's UUID) */
	NVB_HANDLER_CARD_INFO,		/* in each of an array: KEY (GPU id) RESULT (minor) */
	/* DATA (pairs of index and KiB: an array, or a buffer) LENGTH (how many) */
	NVB_HANDLER_MEMORY_INFO,
	NVB_HANDLER_HEAP_INFO,		/* PARENT (device) LIMIT (total) RESULT, LENGTH (free) */
	NVB_HANDLER_COUNT
};

/*
 * One call, or one variant of it. Rules that share a table and a number are
 * tried in order, and the first whose @when holds is taken; escapes must match
 * in size too. If none is, the call is refused.
 */
struct nvb_rule {
	__u32 number;
	__u32 size;		/* of its structure; 0 if it has none */
	__u32 name;		/* offset into the names */
	__u32 first_field;
	__u8 nr_fields;
	__u8 table;		/* enum nvb_table */
	__u8 handler;		/* enum nvb_handler */
	__u8 caps;
	__u16 flags;
	__u8 nodes;
	__u8 reserved;
	struct nvb_match when;
};

enum nvb_field_type {
	/* Passes as it is; listed for its role. */
	NVB_FIELD_VALUE,
	/* The driver's status for the call. 4 bytes, in escapes and UVM calls. */
	NVB_FIELD_STATUS,
	/* The client that makes the call; it must belong to the calling file. */
	NVB_FIELD_OWNER,
	/*
	 * Any other client handle, or an array of them with its used length at
	 * @link. Each must be a live client of the same guest.
	 */
	NVB_FIELD_CLIENT,
	/*
	 * An object handle, or an array of them, which could be that of the
	 * client itself. The client is the one at @link, or else the owner.
	 */
	NVB_FIELD_OBJECT,
	/* A descriptor of one of the driver's files. 4 bytes. */
	NVB_FIELD_FD,
	/*
	 * A process id, or an array of them with its used length at @link. With
	 * NVB_FIELD_OUT it is a list that the driver fills, from which strangers
	 * are removed, whole elements of @stride bytes at a time. Without, the
	 * ids name processes to the driver and come back as they were sent.
	 */
	NVB_FIELD_PID,
	/*
	 * A pointer to plain elements of @size bytes: as many as the 32 bits at
	 * @link say, up to @count; or exactly @count if there is no link.
	 */
	NVB_FIELD_BUFFER,
	/*
	 * A pointer to the structure that the rule in table @value describes
	 * whose number is this escape's KEY. Only in escapes. For a control the
	 * escape's LENGTH gives its size; for a class the rule does.
	 */
	NVB_FIELD_PARAMS,
	/*
	 * The address of the caller's pages for the driver to pin, with the
	 * 64-bit offset of their last byte at @link. They are pinned read-only
	 * if the flags at @stride, masked by @mask, equal a @value that is not 0.
	 * The reply carries the caller's own address. Only in escapes.
	 */
	NVB_FIELD_PIN,
	/*
	 * Must be zero, or the call is refused. With a @mask it is a word of
	 * which only those bits count, and they must equal @value.
	 */
	NVB_FIELD_NULL,
	/* The driver sees zeroes; the caller gets back what it sent. */
	NVB_FIELD_HIDE,
	/* The driver sees the value; the caller gets back what it sent. */
	NVB_FIELD_RESTORE,
	/* The driver sees the value; the caller gets back zeroes. */
	NVB_FIELD_SCRUB,
	/* The driver sees @value in the bits of @mask; the caller, its own. */
	NVB_FIELD_FORCE,
	/* 4 or 8 bytes. The driver sees no less than @mask and no more than @value. */
	NVB_FIELD_CLAMP,
	/*
	 * The 64-bit size of the memory that the call allocates; @value is an
	 * enum nvb_memory. The driver may round it up, to at most a multiple of
	 * @mask, and writes it back. Only the first whose condition holds counts.
	 */
	NVB_FIELD_CHARGE,
	/*
	 * Names a GPU, or is an array of names; @value is an enum nvb_gpu_name.
	 * The driver is given a name that no GPU has in place of a stranger's.
	 * With NVB_FIELD_OUT the driver writes it: strangers are removed from an
	 * array or a mask, and a single one fails the call.
	 */
	NVB_FIELD_GPU,
	NVB_FIELD_TYPE_COUNT
};

enum nvb_memory {
	NVB_MEMORY_VIRTUAL,	/* only addresses */
	NVB_MEMORY_VIDEO,
	NVB_MEMORY_SYSTEM,
	NVB_MEMORY_COUNT
};

/* All but a UUID and a peer have 4 bytes. A VM's instances count from 0. */
enum nvb_gpu_name {
	NVB_GPU_ID,
	NVB_GPU_INSTANCE,
	NVB_GPU_MASK,		/* a bit for each instance; only with NVB_FIELD_OUT */
	NVB_GPU_UUID,		/* 16 bytes; never with NVB_FIELD_OUT */
	/*
	 * The driver's description of the far end of an NVLink; only with
	 * NVB_FIELD_OUT. A stranger's loses its PCI address and its UUID.
	 */
	NVB_GPU_PEER,
	NVB_GPU_COUNT
};

#define NVB_UUID_SIZE		16
#define NVB_PEER_SIZE		48

/* What a field means to the rule's handler. */
enum nvb_role {
	NVB_ROLE_NONE,
	NVB_ROLE_OBJECT,
	NVB_ROLE_PARENT,
	NVB_ROLE_KEY,
	NVB_ROLE_SOURCE_CLIENT,
	NVB_ROLE_SOURCE,
	NVB_ROLE_FILE,
	NVB_ROLE_ADDRESS,
	NVB_ROLE_LENGTH,
	NVB_ROLE_LIMIT,
	NVB_ROLE_DATA,
	NVB_ROLE_RESULT,
	NVB_ROLE_COUNT
};

/* nvb_field.flags */
/* Client: it may be zero. Buffer: if it is absent, the driver does not read its count. */
#define NVB_FIELD_OPTIONAL	0x0001
#define NVB_FIELD_SELF		0x0002	/* client: must be the owner */
#define NVB_FIELD_IN		0x0004	/* buffer: the driver only reads it */
#define NVB_FIELD_OUT		0x0008	/* pid, GPU: see their types */
#define NVB_FIELD_SQUARED	0x0010	/* buffer: its count is squared */
#define NVB_FIELD_LAST		0x0020	/* charge: it is one less than the size */

/*
 * @count elements of @size bytes, @stride apart, from @offset; a single value
 * has a @count of 1 and a @stride of 0. The three pointer types are always one
 * 8-byte pointer, and use these members as their comments say. Handles,
 * descriptors, pids and forced words are 4 bytes. A field whose @when does not
 * hold, on the structure as the caller sent it, is left out of the call; only
 * clients, objects and the types from NVB_FIELD_NULL on may have a condition.
 */
struct nvb_field {
	__u8 type;		/* enum nvb_field_type */
	__u8 role;		/* enum nvb_role */
	__u16 flags;
	__u32 offset;
	__u32 size;
	__u32 count;
	__u32 stride;
	__u32 link;		/* offset of a related field, or NVB_NO_LINK */
	__u32 mask;
	__u32 value;
	struct nvb_match when;
};

_Static_assert(sizeof(struct nvb_profile_header) == 32, "profile header");
_Static_assert(sizeof(struct nvb_version) == 32, "profile version");
_Static_assert(sizeof(struct nvb_rule) == 36, "profile rule");
_Static_assert(__builtin_offsetof(struct nvb_rule, nr_fields) == 16, "profile rule");
_Static_assert(__builtin_offsetof(struct nvb_rule, when) == 24, "profile rule");
_Static_assert(sizeof(struct nvb_field) == 44, "profile field");
_Static_assert(__builtin_offsetof(struct nvb_field, link) == 20, "profile field");
_Static_assert(__builtin_offsetof(struct nvb_field, when) == 32, "profile field");

#endif /* NVB_PROFILE_FORMAT_H */
