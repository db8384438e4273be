# SPDX-License-Identifier: GPL-2.0-or-later

# Signal sources, the decoder and the filters
max9526_models = files(
)

# The rest of the board
max9526_board = files(
)

system_ss.add(when: 'CONFIG_MAX9526_BOARD',
              if_true: max9526_models + max9526_board)
