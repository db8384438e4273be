// SPDX-License-Identifier: GPL-2.0-only
/* The plainest subdevice that can feed a decoder. It passes any signal on. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <media/v4l2-async.h>
#include <media/v4l2-subdev.h>

static bool no_output, no_s_stream;
module_param(no_output, bool, 0444);
module_param(no_s_stream, bool, 0444);

static bool on;
module_param(on, bool, 0444);

static unsigned int starts;
module_param(starts, uint, 0644);

static struct v4l2_subdev subdev;
static struct media_pad pad;

static int switch_s_stream(struct v4l2_subdev *sd, int enable)
{
	on = enable;
	starts += on;
	return 0;
}

static const struct v4l2_subdev_video_ops video_ops = {
	.s_stream = switch_s_stream,
};

static const struct v4l2_subdev_ops switch_ops = { .video = &video_ops };
static const struct v4l2_subdev_ops no_ops;

static void let_go(void *data)
{
	v4l2_async_unregister_subdev(&subdev);
}

static int switch_probe(struct platform_device *pdev)
{
	v4l2_subdev_init(&subdev, no_s_stream ? &no_ops : &switch_ops);
	strscpy(subdev.name, "switch", sizeof(subdev.name));
	subdev.dev = &pdev->dev;
	subdev.entity.function = MEDIA_ENT_F_VID_MUX;
	pad.flags = no_output ? MEDIA_PAD_FL_SINK : MEDIA_PAD_FL_SOURCE;

	return media_entity_pads_init(&subdev.entity, 1, &pad) ?:
	       v4l2_async_register_subdev(&subdev) ?:
	       devm_add_action_or_reset(&pdev->dev, let_go, NULL);
}

static const struct of_device_id switch_of_match[] = {
	{ .compatible = "test,video-switch" },
	{ }
};

static struct platform_driver switch_driver = {
	.driver = {
		.name = "video-switch",
		.of_match_table = switch_of_match,
	},
	.probe = switch_probe,
};
module_platform_driver(switch_driver);

MODULE_DESCRIPTION("A subdevice before a decoder's input");
MODULE_LICENSE("GPL");
