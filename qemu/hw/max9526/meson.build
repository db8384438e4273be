# SPDX-License-Identifier: GPL-2.0-or-later

system_ss.add(when: 'CONFIG_MAX9526_BOARD', if_true: files(
  'analog-video.c',
  'arguments.c',
  'bt656.c',
  'i2c-monitor.c',
  'net.c',
  'violations.c',

  'decoder/bad-reads.c',
  'decoder/chip.c',
  'decoder/device.c',
  'decoder/i2c.c',
  'decoder/output.c',
  'decoder/picture.c',
  'decoder/registers.c',
  'decoder/rules.c',
  'decoder/scene.c',
  'decoder/signal.c',
  'decoder/truth.c',
  'decoder/variation.c',

  'filters/max7428.c',
  'filters/max7472.c',
  'filters/mspb-chip.c',
  'filters/mspb.c',

  'capture/capture.c',
  'capture/imx-csi.c',
  'capture/imx-ipu-csi.c',
  'capture/imx-ipu-idmac.c',
  'capture/imx-ipu.c',
  'capture/rcar-vin.c',

  'rig/analog-camera.c',
  'rig/cameras.c',
  'rig/chips.c',
  'rig/commands.c',
  'rig/filter.c',
  'rig/ipu.c',
  'rig/mailbox.c',
  'rig/silicon.c',

  'board/fdt-reader.c',
  'board/meson-i2c.c',
  'board/stand-in.c',
  'board/wiring-analog.c',
  'board/wiring-gpio.c',
  'board/wiring.c',
  'board/workbench.c',
))
specific_ss.add(when: 'CONFIG_MAX9526_BOARD', if_true: files('board/board.c'))
