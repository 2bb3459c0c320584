/* SPDX-License-Identifier: GPL-2.0 */
/* The XML of a libvirt domain. A @path is an XPath from <domain>, or from the node given. */
#ifndef NVBROKER_DOMAIN_H
#define NVBROKER_DOMAIN_H

#include <libxml/tree.h>

#include "vmm.h"

/* The element that ties a domain to its VM. tools/libvirt/hook looks for the namespace too. */
#define MARK_NAMESPACE	"urn:nvbroker:libvirt"
#define MARK_PREFIX	"nvbroker"
#define MARK_VERSION	"1"
#define DOMAIN_MARK	"metadata/" MARK_PREFIX ":vm"

#define QEMU_NAMESPACE	"http://libvirt.org/schemas/domain/qemu/1.0"
#define QEMU_PREFIX	"qemu"

#define DOMAIN_WINDOWS	"devices/memory[starts-with(source/path, '" WINDOW_DIR "')]"

#define __autodomain	__cleanup(domain_free)

/* These give the outermost element. @file is "-" for standard input. */
enum status xml_read(const char *file, xmlNode **root);
enum status domain_read(const char *file, xmlNode **domain);
xmlNode *domain_parse(const char *text);
void domain_print(xmlNode *domain);
void domain_free(xmlNode **domain);

/* The first match, or NULL. */
__printf(2, 3) xmlNode *xml_find(xmlNode *node, const char *path, ...);
/* Allocated, without blanks around it, and empty if nothing matches. */
char *xml_text(xmlNode *node, const char *path);
/* Reads a number in the unit that @element names, as libvirt does. */
enum status xml_size(xmlNode *element, const char *path, uint64_t *bytes);

/* The new element is in the namespace of @parent. */
xmlNode *xml_add(xmlNode *parent, const char *name);
/* Adds the element only if @parent has none of that name. */
xmlNode *xml_child(xmlNode *parent, const char *name);
void xml_set_namespace(xmlNode *element, const char *uri, const char *prefix);
void xml_remove(xmlNode *node, const char *path);
/* Sets an attribute, or with a NULL @attribute the element's text. */
__printf(3, 4) void xml_set(xmlNode *element, const char *attribute, const char *fmt, ...);
void xml_set_size(xmlNode *element, const char *attribute, uint64_t bytes);

/* Fails unless the guest's RAM is all of one piece, as the broker needs it. */
enum status domain_check_ram(xmlNode *domain, const char *name);

#endif
