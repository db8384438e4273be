// SPDX-License-Identifier: GPL-2.0-only
/* The decoder and its connectors in the media graph, where there is one. */
#include "media.h"
#include "test.h"

/* MEDIA_ENT_F_CONN_COMPOSITE, which the kernel's headers do not export. */
#define COMPOSITE_CONNECTOR (MEDIA_ENT_F_BASE + 0x30003)
#define FIXED (MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE)

/* The older ioctl that lists entities hides functions that are newer. */
static __u32 function_of(const struct graph *graph, __u32 id)
{
	struct media_v2_entity entities[ARRAY_SIZE(graph->entities)];
	struct media_v2_topology topology = {
		.num_entities = ARRAY_SIZE(entities),
		.ptr_entities = (unsigned long)entities,
	};

	CHECK_OK(try_ioctl(graph->fd, MEDIA_IOC_G_TOPOLOGY, &topology));
	for (unsigned int i = 0; i < topology.num_entities; i++)
		if (entities[i].id == id)
			return entities[i].function;
	FAIL("there is no entity %u", id);
}

TEST(decoder_is_an_entity_with_two_sinks_and_a_source)
{
	struct media_pad_desc pads[3];
	struct media_links_enum links = { .pads = pads };
	struct graph graph;

	graph_read(&graph, setup());
	CHECK(!strcmp(graph.decoder->name, "max9526 0-0021"));
	CHECK_EQ(function_of(&graph, graph.decoder->id),
		 MEDIA_ENT_F_ATV_DECODER);
	CHECK_EQ(graph.decoder->pads, ARRAY_SIZE(pads));

	links.entity = graph.decoder->id;
	CHECK_OK(try_ioctl(graph.fd, MEDIA_IOC_ENUM_LINKS, &links));
	CHECK(pads[0].flags & pads[1].flags & MEDIA_PAD_FL_SINK);
	CHECK(pads[SOURCE_PAD].flags & MEDIA_PAD_FL_SOURCE);
}

static void check_connectors(struct decoder *d)
{
	unsigned int linked_pads = 0;
	struct graph graph;

	graph_read(&graph, d);
	for (unsigned int i = 0; i < graph.link_count; i++) {
		const struct media_link_desc *link = &graph.links[i];
		const struct media_entity_desc *connector;
		const char *label;

		if (link->sink.entity != graph.decoder->id)
			continue;
		connector = graph_entity(&graph, link->source.entity);
		label = file_text("/proc/device-tree/connector-%u/label",
				  link->sink.index + 1);
		CHECK_MSG(!strcmp(connector->name, label),
			  "\"%s\" should be \"%s\"", connector->name, label);
		CHECK_EQ(function_of(&graph, connector->id),
			 COMPOSITE_CONNECTOR);
		CHECK_EQ(connector->flags, MEDIA_ENT_FL_CONNECTOR);
		CHECK_EQ(link->flags, FIXED);
		CHECK_EQ(linked_pads & BIT(link->sink.index), 0);
		linked_pads |= BIT(link->sink.index);
	}
	CHECK_EQ(linked_pads, BIT(0) | BIT(1));
	close(graph.fd);
}

TEST(connectors_have_their_labels_and_fixed_links_to_the_inputs)
{
	check_connectors(setup());
}

TEST(connectors_come_back_with_a_reloaded_bridge)
{
	struct decoder *d;

	bridges_unload();
	bridges_load();
	d = setup();
	check_connectors(d);
	stream_start(d);
	CHECK_PICTURE(next_frame(d), PICTURE_CAMERA_1);
}
