# SPDX-License-Identifier: GPL-2.0-only

include $(BR2_EXTERNAL_MAX9526_PATH)/package/max9526/max9526.mk
