// SPDX-License-Identifier: GPL-2.0-only
/*
 * A capture driver that captures nothing, and makes the calls that no ioctl
 * reaches. Writing "NAME NUMBER..." to the parameter "call" makes one, and
 * fails as it does. The parameter "reply" then has what it gave. Its video node
 * has the decoder's controls, and nothing else.
 */
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>
#include <media/v4l2-event.h>
#include <media/v4l2-ioctl.h>
#include <media/v4l2-subdev.h>

/* Linux 6.1 has no streams, and its states don't know their subdevice. */
#ifdef V4L2_SUBDEV_FL_STREAMS
#define HAVE_STREAMS
#endif

static char *decoder = "";
module_param(decoder, charp, 0444);
MODULE_PARM_DESC(decoder, "the name of the I2C device");

static bool media;
module_param(media, bool, 0444);
MODULE_PARM_DESC(media, "have a media device");

static int reply[5];
module_param_array(reply, int, NULL, 0444);

static struct platform_device *bridge;
static struct v4l2_device v4l2_dev = { .name = KBUILD_MODNAME };
static struct media_device mdev = { .model = KBUILD_MODNAME };
static struct v4l2_ctrl_handler controls;
static struct v4l2_subdev *sd;

static const struct v4l2_file_operations node_fops = {
	.owner = THIS_MODULE,
	.open = v4l2_fh_open,
	.release = v4l2_fh_release,
	.poll = v4l2_ctrl_poll,
	.unlocked_ioctl = video_ioctl2,
};

static const struct v4l2_ioctl_ops node_ioctls = {
	.vidioc_subscribe_event = v4l2_ctrl_subscribe_event,
	.vidioc_unsubscribe_event = v4l2_event_unsubscribe,
};

static struct video_device node = {
	.name = KBUILD_MODNAME,
	.v4l2_dev = &v4l2_dev,
	.device_caps = V4L2_CAP_VIDEO_CAPTURE,
	.fops = &node_fops,
	.ioctl_ops = &node_ioctls,
	.release = video_device_release_empty,
};

static int take(const int *arg)
{
	return v4l2_device_register_subdev(&v4l2_dev, sd) ?:
	       v4l2_device_register_subdev_nodes(&v4l2_dev);
}

/* With neither its controls nor a node, which take many allocations */
static int take_entity(const int *arg)
{
	v4l2_dev.ctrl_handler = NULL;
	return v4l2_device_register_subdev(&v4l2_dev, sd);
}

/* As rcar-vin up to 6.12: the controls go, though the node may be open. */
static int drop(const int *arg)
{
	v4l2_ctrl_handler_free(&controls);
	v4l2_device_unregister_subdev(sd);
	return v4l2_ctrl_handler_init(&controls, 0);
}

static int count_entities(const int *arg)
{
	struct media_entity *entity;

	media_device_for_each_entity(entity, &mdev)
		reply[0] += entity != &node.entity;
	return 0;
}

/* By which v4l2_mc_create_media_graph() finds a decoder's pads */
static int signal_type(const int *arg)
{
	reply[0] = sd->entity.pads[arg[0]].sig_type == PAD_SIGNAL_ANALOG;
	reply[1] = sd->entity.pads[arg[0]].sig_type == PAD_SIGNAL_DV;
	return 0;
}

static int s_routing(const int *arg)
{
	return v4l2_subdev_call(sd, video, s_routing, arg[0], arg[1], arg[2]);
}

static int g_input_status(const int *arg)
{
	return v4l2_subdev_call(sd, video, g_input_status, (u32 *)&reply[0]);
}

static int s_stream(const int *arg)
{
	return v4l2_subdev_call(sd, video, s_stream, arg[0]);
}

/* As on Linux 6.1, whose core passes a needless call on */
static int s_stream_unchecked(const int *arg)
{
	return sd->ops->video->s_stream(sd, arg[0]);
}

#ifdef HAVE_STREAMS
static int enable_streams(const int *arg)
{
	return v4l2_subdev_enable_streams(sd, arg[0], BIT_ULL(0));
}

static int disable_streams(const int *arg)
{
	return v4l2_subdev_disable_streams(sd, arg[0], BIT_ULL(0));
}
#endif

static int get_mbus_config(const int *arg)
{
	struct v4l2_mbus_config config = {};
	int ret = v4l2_subdev_call(sd, pad, get_mbus_config, arg[0], &config);

	reply[0] = config.type == V4L2_MBUS_BT656;
	reply[1] = config.type == V4L2_MBUS_PARALLEL;
	reply[2] = config.bus.parallel.bus_width;
	reply[3] = config.bus.parallel.flags;
	reply[4] = !!(config.bus.parallel.flags & V4L2_MBUS_DATA_ACTIVE_HIGH);
	return ret;
}

/* Takes a port, or -1 for the device's own node, and a pad's direction. */
static int get_fwnode_pad(const int *arg)
{
	struct fwnode_handle *node = dev_fwnode(sd->dev);

	node = arg[0] < 0 ? fwnode_handle_get(node) :
			    fwnode_graph_get_endpoint_by_id(node, arg[0], 0, 0);
	reply[0] = media_entity_get_fwnode_pad(&sd->entity, node, arg[1]);
	fwnode_handle_put(node);
	return min(reply[0], 0);
}

static int reply_format(const struct v4l2_subdev_format *format, int ret)
{
	reply[0] = format->format.width;
	reply[1] = format->format.height;
	reply[2] = format->format.code;
	reply[3] = format->format.field;
	return ret;
}

/* As stm32-dcmi */
static int set_fmt_without_state(const int *arg)
{
	struct v4l2_subdev_format format = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = arg[0],
	};

	return reply_format(&format,
			    v4l2_subdev_call(sd, pad, set_fmt, NULL, &format));
}

/* As rcar-vin */
static int set_fmt_with_new_state(const int *arg)
{
	struct v4l2_subdev_format format = {
		.which = V4L2_SUBDEV_FORMAT_TRY,
		.pad = arg[0],
	};

	return reply_format(&format, v4l2_subdev_call_state_try(sd, pad,
								set_fmt,
								&format));
}

/* As atmel-isi and renesas-ceu: room for one pad, and no lock. */
static int set_fmt_with_short_state(const int *arg)
{
	struct v4l2_subdev_pad_config config = {};
	struct v4l2_subdev_state state = {
#ifdef HAVE_STREAMS
		.sd = sd,
#endif
		.pads = &config,
	};
	struct v4l2_subdev_format format = { .which = V4L2_SUBDEV_FORMAT_TRY };

	return reply_format(&format, v4l2_subdev_call(sd, pad, set_fmt, &state,
						      &format));
}

#define CALL(function) { #function, function }

static const struct {
	const char *name;
	int (*make)(const int *arg);
} calls[] = {
	CALL(take),
	CALL(take_entity),
	CALL(drop),
	CALL(count_entities),
	CALL(signal_type),
	CALL(s_routing),
	CALL(g_input_status),
	CALL(s_stream),
	CALL(s_stream_unchecked),
#ifdef HAVE_STREAMS
	CALL(enable_streams),
	CALL(disable_streams),
#endif
	CALL(get_mbus_config),
	CALL(get_fwnode_pad),
	CALL(set_fmt_without_state),
	CALL(set_fmt_with_new_state),
	CALL(set_fmt_with_short_state),
};

static int make_call(const char *text, const struct kernel_param *param)
{
	int arg[3] = {}, ret = -ENOMSG;
	char name[32];

	if (!sd || sscanf(text, "%31s %d %d %d", name, &arg[0], &arg[1],
			  &arg[2]) < 1)
		return -ENOMSG;

	memset(reply, 0, sizeof(reply));
	for (unsigned int i = 0; i < ARRAY_SIZE(calls); i++)
		if (!strcmp(name, calls[i].name))
			ret = calls[i].make(arg);
	/* Many bridges take anything but 0 for a failure. */
	return ret > 0 ? -EPROTO : ret;
}
module_param_call(call, make_call, NULL, NULL, 0200);

static void let_go(void *data)
{
	video_unregister_device(&node);
	v4l2_ctrl_handler_free(&controls);
	v4l2_device_unregister(&v4l2_dev);
	if (media)
		media_device_cleanup(&mdev);
}

static int bridge_probe(struct platform_device *pdev)
{
	struct device *dev;

	dev = bus_find_device_by_name(&i2c_bus_type, NULL, decoder);
	if (!dev)
		return -ENODEV;
	sd = dev_get_drvdata(dev);
	put_device(dev);
	if (!sd || sd->v4l2_dev)
		return -EBUSY;

	if (media) {
		mdev.dev = &pdev->dev;
		media_device_init(&mdev);
		v4l2_dev.mdev = &mdev;
	}

	v4l2_dev.ctrl_handler = &controls;

	return v4l2_ctrl_handler_init(&controls, 0) ?:
	       v4l2_device_register(&pdev->dev, &v4l2_dev) ?:
	       devm_add_action_or_reset(&pdev->dev, let_go, NULL) ?:
	       take(NULL) ?:
	       video_register_device(&node, VFL_TYPE_VIDEO, -1);
}

static struct platform_driver bridge_driver = {
	.driver.name = KBUILD_MODNAME,
};

static int __init bridge_init(void)
{
	bridge = platform_create_bundle(&bridge_driver, bridge_probe, NULL, 0,
					NULL, 0);
	return PTR_ERR_OR_ZERO(bridge);
}
module_init(bridge_init);

static void __exit bridge_exit(void)
{
	platform_device_unregister(bridge);
	platform_driver_unregister(&bridge_driver);
}
module_exit(bridge_exit);

MODULE_DESCRIPTION("A capture driver that makes the calls that it is told to");
MODULE_LICENSE("GPL");
