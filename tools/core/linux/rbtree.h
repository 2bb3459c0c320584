/* SPDX-License-Identifier: GPL-2.0 */
/* A balanced tree with the interface of the kernel's; see tree.c. */
#ifndef NVB_USER_RBTREE_H
#define NVB_USER_RBTREE_H

#include <linux/kernel.h>

struct rb_node {
	struct rb_node *parent, *child[2];
	int height;		/* 0 while it is in no tree */
};

struct rb_root {
	struct rb_node *rb_node;
};

#define RB_EMPTY_ROOT(root)	(!(root)->rb_node)
#define RB_EMPTY_NODE(node)	(!(node)->height)
#define RB_CLEAR_NODE(node)	((node)->height = 0)

#define rb_entry(node, type, member)	container_of(node, type, member)
#define rb_entry_safe(node, type, member) \
	({ struct rb_node *_node = (node); _node ? rb_entry(_node, type, member) : NULL; })

struct rb_node *rb_find(const void *key, const struct rb_root *root,
			int (*compare)(const void *key, const struct rb_node *node));
/* Returns the node that has the same key, or else adds @node and returns NULL. */
struct rb_node *rb_find_add(struct rb_node *node, struct rb_root *root,
			    int (*compare)(struct rb_node *a, const struct rb_node *b));
void rb_erase(struct rb_node *node, struct rb_root *root);
struct rb_node *rb_first(const struct rb_root *root);
struct rb_node *rb_next(const struct rb_node *node);

#endif
