# SPDX-License-Identifier: GPL-2.0-only
"""Which jobs are likeliest to notice a change. A bad guess costs only time."""

import re
from collections.abc import Iterator

from lab import Job, board_program
from mutations import Mutant

# For "FILE: CHANGE", every pattern that is found adds its TOPIC[@BOARD].
GUESSES = {
    r'^max9526_signal': 'kunit',
    r'_log_|[gs]_register': 'debug',
    r'misfit|chip_identify|^max9526_chip.c: 0x': 'identity',
    r'^max9526_chip|^compat|input_status|_event|_notify': 'signal',
    r'^(max9526(\.|_ctrls|_regs)|compat|include)': 'formats',
    r'^filters|max9526_\w*filter': 'filter-controls',

    r'^max9526_chip': 'transfers@imx-no-irq',
    r'^max9526_regs': 'signal',
    r'parse_output': 'wiring@buses bad-boards@bad-endpoints',
    r'parse_clock|MAX9526_CLOCK': ('wiring@clocks bad-boards@bad-clocks '
                                   'bad-boards@near-clocks'),
    r'^max9526\.c.*(_input|_std|tvnorms)|^include':
        'connectors@imx-connectors',
    r'^max9526\.c.*(filter|parse_input)': 'sources',
    r'^max9526_chip.*(?i:irq)': 'shared-irq bad-irq',
    r'^max9526.*(suspend|resume|armed|wake|_stop)': 'rear-view@imx-wakeup',
    r'^max9526.*(misfit|chip_init|identify)': 'foreign-chip',
    r'^max9526.*(supplies|_start|probe)': 'failing-parts',
    r'^max9526\.c.*(routing|bus|enum_|interval|pad|stream)': 'bridge-calls',
    r'^max9526_chip.*(ret\b|error|_plan|LOST)': 'dead-bus',
    r'remove|unregistered|retire|drop_bridge': 'unbind',

    r'mspb_(re|assign|silent|find|write|update)': 'filter-recovery',
    r'^filters/max7428-bus|max74xx.*(supplies|ctrls)': 'filter-pulses',
    r'^filters.*(suspend|resume|_stop|_start)': 'filter-suspend',
    r'^filters/max7428|^filters.*(probe|identify|create)': 'filter-probe',
}


def likeliest_jobs(mutant: Mutant, jobs: list[Job]) -> Iterator[Job]:
    for pattern, guesses in GUESSES.items():
        if not re.search(pattern, f'{mutant.file}: {mutant.name}'):
            continue
        for guess in guesses.split():
            topic, _, board = guess.partition('@')
            yield from [job for job in jobs if board in ('', job.board) and
                        board_program(topic) in job.programs][:1]
