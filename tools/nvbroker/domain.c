// SPDX-License-Identifier: GPL-2.0
/* Reads, searches, changes and prints the XML of a libvirt domain, with libxml2. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <libxml/parser.h>
#include <libxml/xpath.h>
#include <libxml/xpathInternals.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "domain.h"

#define PARSE_OPTIONS	(XML_PARSE_NONET | XML_PARSE_NOBLANKS | XML_PARSE_NOERROR | \
			 XML_PARSE_NOWARNING)
/* No CPU addresses more, and sums of such sizes cannot overflow. */
#define MAX_SIZE	(UINT64_C(1) << 52)

static enum status parse_error(const char *file)
{
	const xmlError *error = xmlGetLastError();
	const char *message = error && error->message ? error->message : "it is empty";

	return fail(STATUS_FAILED, "%s:%d: this is not XML: %.*s", file, error ? error->line : 1,
		    (int)strcspn(message, "\n"), message);
}

enum status xml_read(const char *file, xmlNode **root)
{
	__autofree char *text = NULL;
	bool piped = !strcmp(file, "-");
	xmlDoc *document;

	/* Opening /dev/stdin would fail on a socket, or on another user's pipe. */
	if (piped) {
		size_t room = 0;

		file = "standard input";
		if (getdelim(&text, &room, '\0', stdin) < 0)
			return fail(STATUS_FAILED, "%s has no domain's XML", file);
	} else {
		text = read_text(file);
		if (!text)
			return fail(STATUS_FAILED, "cannot read %s: %s", file, explain(errno));
	}

	document = xmlReadDoc(BAD_CAST text, NULL, NULL, PARSE_OPTIONS);
	if (!document)
		return parse_error(file);
	*root = xmlDocGetRootElement(document);
	return STATUS_OK;
}

enum status domain_read(const char *file, xmlNode **domain)
{
	enum status status = xml_read(file, domain);

	if (status || xml_find(*domain, "/domain"))
		return status;
	return fail(STATUS_FAILED,
		    "the XML has <%s>, not a <domain>; give what 'virsh dumpxml --inactive --security-info' prints",
		    (*domain)->name);
}

xmlNode *domain_parse(const char *text)
{
	return xmlDocGetRootElement(must(xmlReadDoc(BAD_CAST text, NULL, NULL, PARSE_OPTIONS)));
}

void domain_print(xmlNode *domain)
{
	xmlChar *text;
	int size;

	xmlDocDumpFormatMemoryEnc(domain->doc, &text, &size, "UTF-8", 1);
	fputs(must(text), stdout);
	xmlFree(text);
}

void domain_free(xmlNode **domain)
{
	if (*domain)
		xmlFreeDoc((*domain)->doc);
}

xmlNode *xml_find(xmlNode *node, const char *path, ...)
{
	xmlXPathContext *context = must(xmlXPathNewContext(node->doc));
	__autofree char *expression = NULL;
	xmlXPathObject *result;
	va_list ap;

	va_start(ap, path);
	expression = vformat(path, ap);
	va_end(ap);

	xmlXPathRegisterNs(context, BAD_CAST MARK_PREFIX, BAD_CAST MARK_NAMESPACE);
	xmlXPathRegisterNs(context, BAD_CAST QEMU_PREFIX, BAD_CAST QEMU_NAMESPACE);
	result = must(xmlXPathNodeEval(node, BAD_CAST expression, context));
	node = xmlXPathNodeSetItem(result->nodesetval, 0);
	xmlXPathFreeObject(result);
	xmlXPathFreeContext(context);
	return node;
}

char *xml_text(xmlNode *node, const char *path)
{
	xmlChar *content = xmlNodeGetContent(xml_find(node, "%s", path));
	char *text = trimmed(content ? (char *)content : "");

	xmlFree(content);
	return text;
}

/* Unlike ours, libvirt's KB and MB are powers of 1000. Returns 0 for no unit of its. */
static uint64_t unit_size(const char *unit)
{
	static const char letters[] = "kmgtpe";
	const char *letter = strchr(letters, tolower((unsigned char)*unit));
	uint64_t size = 1;

	if (!*unit)
		return 1024;
	if (!strcasecmp(unit, "b") || !strcasecmp(unit, "byte") || !strcasecmp(unit, "bytes"))
		return 1;
	if (!letter || (unit[1] && strcasecmp(unit + 1, "b") && strcasecmp(unit + 1, "ib")))
		return 0;
	for (const char *step = letters; step <= letter; step++)
		size *= strcasecmp(unit + 1, "b") ? 1024 : 1000;
	return size;
}

enum status xml_size(xmlNode *element, const char *path, uint64_t *bytes)
{
	__autofree char *unit = xml_text(element, "@unit");
	__autofree char *number = xml_text(element, path);

	if (is_digits(number) && unit_size(unit) &&
	    !__builtin_mul_overflow(strtoull(number, NULL, 10), unit_size(unit), bytes) &&
	    *bytes <= MAX_SIZE)
		return STATUS_OK;
	return fail(STATUS_FAILED, "line %ld of the domain: '%s' of '%s' is no size for <%s>",
		    xmlGetLineNo(element), number, *unit ? unit : "KiB", element->name);
}

xmlNode *xml_add(xmlNode *parent, const char *name)
{
	return must(xmlNewChild(parent, NULL, BAD_CAST name, NULL));
}

xmlNode *xml_child(xmlNode *parent, const char *name)
{
	return xml_find(parent, "%s", name) ?: xml_add(parent, name);
}

void xml_set_namespace(xmlNode *element, const char *uri, const char *prefix)
{
	xmlSetNs(element, must(xmlNewNs(element, BAD_CAST uri, BAD_CAST prefix)));
}

void xml_remove(xmlNode *node, const char *path)
{
	xmlNode *found;

	while ((found = xml_find(node, "%s", path))) {
		xmlUnlinkNode(found);
		xmlFreeNode(found);
	}
}

void xml_set(xmlNode *element, const char *attribute, const char *fmt, ...)
{
	__autofree char *text = NULL;
	va_list ap;

	va_start(ap, fmt);
	text = vformat(fmt, ap);
	va_end(ap);

	if (attribute) {
		must(xmlSetProp(element, BAD_CAST attribute, BAD_CAST text));
		return;
	}
	/* Setting the content would take an ampersand for markup. Adding to it does not. */
	xmlNodeSetContent(element, NULL);
	xmlNodeAddContent(element, BAD_CAST text);
}

void xml_set_size(xmlNode *element, const char *attribute, uint64_t bytes)
{
	xml_set(element, attribute, "%" PRIu64, (bytes + MIB - 1) / MIB);
	xml_set(element, "unit", "MiB");
}

enum status domain_check_ram(xmlNode *domain, const char *name)
{
	if (xml_find(domain, "cpu/numa/cell[2]"))
		return fail(STATUS_FAILED,
			    "%s: the guest's RAM must be one file, so the domain can have only one NUMA <cell>",
			    name);
	if (xml_find(domain, "devices/memory[@model = 'dimm' or @model = 'virtio-mem']"))
		return fail(STATUS_FAILED,
			    "%s: the guest's RAM must be one file, so the domain can have no dimm or virtio-mem",
			    name);
	return STATUS_OK;
}
