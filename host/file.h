/* SPDX-License-Identifier: GPL-2.0 */
/* The driver's files that a guest has open, and the calls that it makes on them. */
#ifndef NVB_FILE_H
#define NVB_FILE_H

#include <linux/poll.h>

#include "transport/connection.h"

/* Listens to a file for the driver's events. */
struct nvb_watch {
	struct poll_table_struct table;
	bool started;			/* the file's lock */
	wait_queue_head_t *head;	/* likewise; NULL until the driver has named it */
	const struct nvb_rule *rule;	/* of the call that reads an event; set then */
	struct wait_queue_entry wait;
	struct work_struct work;
	u32 pulses;			/* these two belong to @work */
	u32 queued;
	struct nvb_packet notice;
};

/* It belongs to the connection, not to a worker: guests fork and pass descriptors. */
struct nvb_open_file {
	struct nvb_file core;
	struct nvb_connection *connection;
	struct file *file;
	struct mutex lock;		/* guards the rest */
	struct list_head extents;
	int map_error;			/* why it has no extent, if it should */
	const char *map_reason;		/* for that, if the broker refused */
	u64 zombie_bytes;		/* of managed memory that no extent is charged for */
	struct nvb_watch watch;
};

static inline struct nvb_open_file *nvb_open_file(struct nvb_file *core)
{
	return container_of(core, struct nvb_open_file, core);
}

/* file.c */
int nvb_serve_open(struct nvb_request *request);
int nvb_serve_close(struct nvb_request *request);
void nvb_update_hints(struct nvb_vm *vm);
void nvb_file_close(struct nvb_file *core, struct nvb_garbage *garbage);

/* ioctl.c */
int nvb_serve_call(struct nvb_request *request, struct nvb_rider *rider);

/* rider.c */
int nvb_serve_ioctl(struct nvb_request *request);

/* events.c */
void nvb_watch_init(struct nvb_watch *watch);
void nvb_watch_start(struct nvb_open_file *file);
void nvb_watch_flush(struct nvb_open_file *file);
void nvb_watch_stop(struct nvb_open_file *file);

#endif /* NVB_FILE_H */
