/* SPDX-License-Identifier: GPL-2.0 */
/* Circular lists, with the kernel's interface. */
#ifndef NVB_USER_LIST_H
#define NVB_USER_LIST_H

#include <linux/kernel.h>

struct list_head {
	struct list_head *next, *prev;
};

static inline void list_join(struct list_head *before, struct list_head *after)
{
	before->next = after;
	after->prev = before;
}

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	list_join(head, head);
}

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

static inline bool list_is_last(const struct list_head *node, const struct list_head *head)
{
	return node->next == head;
}

static inline void list_add(struct list_head *node, struct list_head *head)
{
	list_join(node, head->next);
	list_join(head, node);
}

static inline void list_add_tail(struct list_head *node, struct list_head *head)
{
	list_add(node, head->prev);
}

/* As in the kernel, a further use of the node crashes. */
static inline void list_del(struct list_head *node)
{
	list_join(node->prev, node->next);
	*node = (struct list_head){};
}

static inline void list_del_init(struct list_head *node)
{
	list_del(node);
	INIT_LIST_HEAD(node);
}

static inline void list_move(struct list_head *node, struct list_head *head)
{
	list_del(node);
	list_add(node, head);
}

static inline void list_move_tail(struct list_head *node, struct list_head *head)
{
	list_del(node);
	list_add_tail(node, head);
}

static inline void list_splice_init(struct list_head *list, struct list_head *head)
{
	if (list_empty(list))
		return;
	list_join(list->prev, head->next);
	list_join(head, list->next);
	INIT_LIST_HEAD(list);
}

#define list_entry(node, type, member)		container_of(node, type, member)
#define list_first_entry(head, type, member)	list_entry((head)->next, type, member)
#define list_last_entry(head, type, member)	list_entry((head)->prev, type, member)
#define list_next_entry(item, member)	list_entry((item)->member.next, typeof(*(item)), member)

#define list_for_each_entry(item, head, member)						\
	for (item = list_first_entry(head, typeof(*item), member); &item->member != (head); \
	     item = list_next_entry(item, member))

#define list_for_each_entry_safe(item, later, head, member)				\
	for (item = list_first_entry(head, typeof(*item), member);			\
	     &item->member != (head) && (later = list_next_entry(item, member), true);	\
	     item = later)

#endif
