// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdio.h>

#include "chip.h"
#include "video/apalis.h"

#define NAMES "video=$(media-ctl -e 'ipu1_csi0 capture')\n"

void apalis_run(const char *commands, ...)
{
	char script[1024] = NAMES;
	size_t at = sizeof(NAMES) - 1;
	va_list args;

	va_start(args, commands);
	vsnprintf(script + at, sizeof(script) - at, commands, args);
	va_end(args);
	CHECK_MSG(!RUN("sh", "-ec", script), "this failed: %s", script + at);
}

struct decoder *apalis_setup(const struct standard *standard)
{
	struct decoder *d = setup();

	rig("ipu skip-once off");
	rig("ipu stay-split off");
	rig("camera 1 %s", standard->name);
	set_std(d, standard->id);
	return d;
}

void apalis_set_pad(const char *entity, unsigned int pad, const char *settings,
		    ...)
{
	char text[128], argument[192];
	va_list args;

	va_start(args, settings);
	vsnprintf(text, sizeof(text), settings, args);
	va_end(args);
	snprintf(argument, sizeof(argument), "\"%s\":%u [%s]", entity, pad,
		 text);
	CHECK_MSG(!RUN("media-ctl", "-V", argument), "%s failed", argument);
}

void apalis_set_up_pipeline(const struct standard *standard)
{
	static const char *const links[] = {
		"\"max9526 0-0020\":2 -> \"ipu1_csi0_mux\":1 [1]",
		"\"ipu1_csi0_mux\":2 -> \"ipu1_csi0\":0 [1]",
		"\"ipu1_csi0\":2 -> \"ipu1_csi0 capture\":0 [1]",
	};
	const char *size = standard == PAL ? "720x288" : "720x240";

	for (size_t i = 0; i < ARRAY_SIZE(links); i++)
		CHECK(!RUN("media-ctl", "-l", links[i]));
	apalis_set_pad("ipu1_csi0_mux", 1, "fmt:UYVY8_2X8/%s field:alternate",
		       size);
	apalis_set_pad("ipu1_csi0", 0, "fmt:UYVY8_2X8/%s@%s field:alternate",
		       size, standard == PAL ? "1/25" : "1001/30000");
	apalis_run("v4l2-ctl -d $video -v pixelformat=UYVY,field=interlaced");
}

void apalis_put_first_field_on_top(void)
{
	apalis_set_pad("ipu1_csi0", 2, "fmt:AYUV8_1X32/720x480 field:seq-tb");
	apalis_run("v4l2-ctl -d $video -v field=interlaced");
	apalis_set_pad("ipu1_csi0", 2, "fmt:AYUV8_1X32/720x480 field:seq-bt");
}

int scene_row_in(const struct frame *frame, unsigned int line)
{
	const __u8 *luma = frame->data + line * frame->stride + 1;

	for (int x = 41; x < 168; x++)
		if (luma[2 * (x - 1)] == 16 && luma[2 * x] == 235)
			return x + 56;
	return -1;
}
