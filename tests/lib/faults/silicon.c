// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "chip.h"
#include "faults/silicon.h"
#include "system.h"

void decoder_unbind(void)
{
	bridges_unload();
	if (driver_bound(DEFAULT_ADDRESS))
		CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
}

__s64 decoder_bound_us;

struct decoder *decoder_bind(void)
{
	klog_mark();
	CHECK_MSG(!try_driver_bind(DEFAULT_ADDRESS), "the probe failed:\n%s",
		  klog_text());
	decoder_bound_us = now_us();
	bridges_load();
	return decoder_open(DEFAULT_ADDRESS);
}

struct decoder *decoder_bind_chip(unsigned int seed)
{
	decoder_unbind();
	/* The last chip may have left a static bit changed. */
	rig("silicon ideal");
	rig("fault brownout");
	rig("silicon %u", seed);
	return decoder_bind();
}

bool chip_has(const char *text)
{
	return strstr(rig("silicon"), text);
}
