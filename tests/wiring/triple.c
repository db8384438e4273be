// SPDX-License-Identifier: GPL-2.0-only
/* Three decoders on one bus, one IRQ line and one clock. */
#include "test.h"

#define COUNT 3
#define FIRST_ADDRESS 0x20

static struct decoder *decoders[COUNT];

static struct decoder *decoder(int i)
{
	context("at %#x", decoders[i]->address);
	rig_select(decoders[i]->address);
	return decoders[i];
}

static void setup_all(void)
{
	for (int i = 0; i < COUNT; i++)
		decoders[i] = setup_at(FIRST_ADDRESS + i);
}

TEST(triple_decoders_stream_at_once_each_with_its_own_picture)
{
	static const enum picture pictures[COUNT] = {
		PICTURE_CAMERA_1, PICTURE_CAMERA_2, PICTURE_BARS_75
	};

	setup_all();
	set_control(decoder(1), V4L2_CID_MAX9526_VIDEO_INPUT,
		    MAX9526_INPUT_VIN2);
	set_std(decoder(1), NTSC->id);
	set_control(decoder(2), V4L2_CID_TEST_PATTERN, PATTERN_BARS_75);
	for (int i = 0; i < COUNT; i++)
		stream_start(decoder(i));
	for (int i = 0; i < COUNT; i++)
		CHECK_PICTURE(fresh_frame(decoder(i)), pictures[i]);

	/* They share their supplies too. */
	stream_stop(decoder(0));
	stream_stop(decoder(2));
	wait_idle();
	CHECK_POWER("sleep");
	CHECK_PICTURE(fresh_frame(decoder(1)), PICTURE_CAMERA_2);
	CHECK_MOTION(decoder(1));
}

TEST(triple_decoders_get_only_their_own_events_from_the_shared_line)
{
	int events[COUNT];

	setup_all();
	stream_start(decoder(0));
	for (int i = 0; i < COUNT; i++)
		events[i] = listen_source(decoder(i)->subdev_path);

	for (int step = 0; step < 2 * COUNT; step++) {
		int changed = step % COUNT;

		decoder(changed);
		rig("camera 1 %s", step < COUNT ? "off" : "pal");
		sleep_ms(SETTLE_MS / 2);
		for (int i = 0; i < COUNT; i++)
			CHECK_EQ(count_events(events[i], 0, NULL),
				 i == changed);
		CHECK_RIG("irq", "high");
	}
}

TEST(triple_decoders_all_report_changes_that_come_at_one_moment)
{
	int events[COUNT];

	setup_all();
	for (int i = 0; i < COUNT; i++)
		events[i] = listen_source(decoder(i)->subdev_path);
	wait_idle();
	for (int i = 0; i < COUNT; i++) {
		decoder(i);
		rig("camera 1 off");
	}
	for (int i = 0; i < COUNT; i++) {
		CHECK_EQ(count_events(events[i], SETTLE_MS, NULL), 1);
		CHECK_SIGNAL(decoder(i), 0);
	}
}

TEST(triple_video_nodes_come_in_one_order_whichever_chip_answers_last)
{
	char expected[COUNT][32];

	for (int slow = 0; slow < COUNT; slow++) {
		driver_unload();
		bridges_load();
		rig_select(FIRST_ADDRESS + slow);
		rig("fault nak 10");
		driver_load();

		for (int i = 0; i < COUNT; i++) {
			struct decoder *d = decoder_open(FIRST_ADDRESS + i);

			if (!slow)
				strcpy(expected[i], d->video_path);
			CHECK_MSG(!strcmp(d->video_path, expected[i]),
				  "%#x has moved from %s to %s", d->address,
				  expected[i], d->video_path);
			decoder_close(d);
		}
	}
}
