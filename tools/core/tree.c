// SPDX-License-Identifier: GPL-2.0
/*
 * The tree of linux/rbtree.h. It is an AVL tree, which is shorter to write than
 * a red-black one. Nothing that a recording holds depends on a tree's shape.
 */
#include <linux/rbtree.h>

enum { LEFT, RIGHT };

static int height(const struct rb_node *node)
{
	return node ? node->height : 0;
}

static void measure(struct rb_node *node)
{
	node->height = 1 + max(height(node->child[LEFT]), height(node->child[RIGHT]));
}

static void adopt(struct rb_node *parent, int side, struct rb_node *child)
{
	parent->child[side] = child;
	if (child)
		child->parent = parent;
}

/* Gives @old's place under its parent to @new, which may be NULL. */
static void replace(struct rb_root *root, struct rb_node *old, struct rb_node *new)
{
	if (old->parent) {
		adopt(old->parent, old->parent->child[RIGHT] == old, new);
		return;
	}
	root->rb_node = new;
	if (new)
		new->parent = NULL;
}

/* Lifts @node's child on @side above it, and returns that child. */
static struct rb_node *rotate(struct rb_root *root, struct rb_node *node, int side)
{
	struct rb_node *child = node->child[side];

	replace(root, node, child);
	adopt(node, side, child->child[!side]);
	adopt(child, !side, node);
	measure(node);
	measure(child);
	return child;
}

static void rebalance(struct rb_root *root, struct rb_node *node)
{
	for (; node; node = node->parent) {
		int side = height(node->child[RIGHT]) > height(node->child[LEFT]);
		struct rb_node *taller = node->child[side];

		measure(node);
		if (height(taller) - height(node->child[!side]) < 2)
			continue;
		if (height(taller->child[!side]) > height(taller->child[side]))
			rotate(root, taller, !side);
		node = rotate(root, node, side);
	}
}

static struct rb_node *leftmost(struct rb_node *node)
{
	while (node && node->child[LEFT])
		node = node->child[LEFT];
	return node;
}

struct rb_node *rb_find(const void *key, const struct rb_root *root,
			int (*compare)(const void *key, const struct rb_node *node))
{
	struct rb_node *node = root->rb_node;

	while (node) {
		int order = compare(key, node);

		if (!order)
			break;
		node = node->child[order > 0];
	}
	return node;
}

struct rb_node *rb_find_add(struct rb_node *node, struct rb_root *root,
			    int (*compare)(struct rb_node *a, const struct rb_node *b))
{
	struct rb_node **place = &root->rb_node, *parent = NULL;

	while (*place) {
		int order = compare(node, *place);

		parent = *place;
		if (!order)
			return parent;
		place = &parent->child[order > 0];
	}
	*node = (struct rb_node){ .parent = parent, .height = 1 };
	*place = node;
	rebalance(root, parent);
	return NULL;
}

void rb_erase(struct rb_node *node, struct rb_root *root)
{
	struct rb_node *heir = leftmost(node->child[RIGHT]), *lowest;

	if (!heir) {
		replace(root, node, node->child[LEFT]);
		rebalance(root, node->parent);
		return;
	}
	lowest = heir->parent == node ? heir : heir->parent;
	replace(root, heir, heir->child[RIGHT]);
	replace(root, node, heir);
	adopt(heir, LEFT, node->child[LEFT]);
	adopt(heir, RIGHT, node->child[RIGHT]);
	rebalance(root, lowest);
}

struct rb_node *rb_first(const struct rb_root *root)
{
	return leftmost(root->rb_node);
}

struct rb_node *rb_next(const struct rb_node *node)
{
	if (node->child[RIGHT])
		return leftmost(node->child[RIGHT]);
	while (node->parent && node->parent->child[RIGHT] == node)
		node = node->parent;
	return node->parent;
}
