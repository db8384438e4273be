/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Questions to a board's device tree
 */
#include "qemu/osdep.h"
#include "hw/max9526/fdt-reader.h"
#include "qemu/error-report.h"
#include <libfdt.h>

bool dt_has(const void *fdt, int node, const char *property)
{
    return fdt_getprop(fdt, node, property, NULL);
}

bool dt_enabled(const void *fdt, int node)
{
    return node >= 0 &&
           g_str_has_prefix(dt_string(fdt, node, "status", 0, "okay"), "ok");
}

bool dt_compatible(const void *fdt, int node, const char *compatible)
{
    return !fdt_node_check_compatible(fdt, node, compatible);
}

uint32_t dt_cell(const void *fdt, int node, const char *property,
                 unsigned index, uint32_t fallback)
{
    int length;
    const fdt32_t *cells = fdt_getprop(fdt, node, property, &length);

    return cells && index < length / sizeof(*cells) ? fdt32_ld(cells + index)
                                                    : fallback;
}

const char *dt_string(const void *fdt, int node, const char *property,
                      unsigned index, const char *fallback)
{
    return fdt_stringlist_get(fdt, node, property, index, NULL) ?: fallback;
}

int dt_follow(const void *fdt, int node, const char *property)
{
    return fdt_node_offset_by_phandle(fdt, dt_cell(fdt, node, property, 0, 0));
}

static bool is_named(const void *fdt, int node, const char *name)
{
    const char *full = fdt_get_name(fdt, node, NULL) ?: "";

    return strcspn(full, "@") == strlen(name) && g_str_has_prefix(full, name);
}

int dt_endpoint(const void *fdt, int device, unsigned port)
{
    int ports, node;

    if (device < 0) {
        return device;
    }
    ports = fdt_subnode_offset(fdt, device, "ports");
    fdt_for_each_subnode(node, fdt, ports < 0 ? device : ports) {
        if (is_named(fdt, node, "port") &&
            dt_cell(fdt, node, "reg", 0, 0) == port) {
            return fdt_subnode_offset(fdt, node, "endpoint");
        }
    }
    return -FDT_ERR_NOTFOUND;
}

int dt_endpoint_owner(const void *fdt, int endpoint)
{
    int node = fdt_parent_offset(fdt, fdt_parent_offset(fdt, endpoint));

    return is_named(fdt, node, "ports") ? fdt_parent_offset(fdt, node) : node;
}

void dt_refuse(const void *fdt, int node, const char *fmt, ...)
{
    g_autofree char *reason = NULL;
    char path[256] = "";
    va_list ap;

    va_start(ap, fmt);
    reason = g_strdup_vprintf(fmt, ap);
    va_end(ap);
    fdt_get_path(fdt, node, path, sizeof(path));
    error_report("device tree: %s: %s", path, reason);
    exit(EXIT_FAILURE);
}

int dt_child_at(const void *fdt, int parent, unsigned address)
{
    int node;

    if (parent < 0) {
        return parent;
    }
    fdt_for_each_subnode(node, fdt, parent) {
        if (dt_enabled(fdt, node) &&
            dt_cell(fdt, node, "reg", 0, UINT32_MAX) == address) {
            return node;
        }
    }
    return -FDT_ERR_NOTFOUND;
}
