/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Questions to a board's device tree
 *
 * Nodes are libfdt offsets. A negative one means "no such node", and may be
 * passed on: it has no properties.
 */
#ifndef HW_MAX9526_FDT_READER_H
#define HW_MAX9526_FDT_READER_H

bool dt_has(const void *fdt, int node, const char *property);
bool dt_enabled(const void *fdt, int node);
bool dt_compatible(const void *fdt, int node, const char *compatible);
uint32_t dt_cell(const void *fdt, int node, const char *property,
                 unsigned index, uint32_t fallback);
const char *dt_string(const void *fdt, int node, const char *property,
                      unsigned index, const char *fallback);

/* The node that the first cell of @property points to */
int dt_follow(const void *fdt, int node, const char *property);

/* The first endpoint in port number @port of @device */
int dt_endpoint(const void *fdt, int device, unsigned port);
int dt_endpoint_owner(const void *fdt, int endpoint);

/* Ends QEMU with one line that names @node. */
G_NORETURN void dt_refuse(const void *fdt, int node, const char *fmt, ...)
    G_GNUC_PRINTF(3, 4);

/* The enabled child whose "reg" is @address */
int dt_child_at(const void *fdt, int parent, unsigned address);

#endif
