# SPDX-License-Identifier: GPL-2.0-only
"""Builds the drivers with mutants in them, and runs the suite's jobs."""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from mutations import Mutant, mutate

TOP = Path(__file__).resolve().parents[3]
SILENCE_LIMIT_S = 60
# Given no "top", the scripts take the folder that they are called in.
BUILD_ENVIRONMENT = {'top': '', 'KCFLAGS': '-Werror -g0'}

RUN_PROGRAMS = '''programs=$1; shift
    for program in $programs; do echo "# run $program"; $program "$@" || exit
    done'''


@dataclass(frozen=True)
class Job:
    programs: tuple[str, ...]
    kernel: str
    board: str
    flags: tuple[str, ...]
    arguments: tuple[str, ...]

    def __str__(self) -> str:
        return ' '.join(['+'.join(self.programs), self.kernel, self.board,
                         *(('--', *self.arguments) if self.arguments else ())])


@cache
def board_program(topic: str) -> str | None:
    """The board has no bash."""
    for file in TOP.glob(f'tests/*/{topic}.*'):
        if (file.suffix in ('.c', '.sh') and file.parent.name != 'lib' and
                not file.read_text().startswith('#!/bin/bash')):
            return file.name.removesuffix('.c')
    return None


def board_jobs() -> Iterator[Job]:
    """Those of "make test"."""
    for line in (TOP / 'tests/suite').read_text().splitlines():
        options, _, arguments = line.partition(' -- ')
        words = options.split()
        if len(words) < 4 or words[0] != 'test' or 'host/' in words[1]:
            continue
        programs = tuple(filter(None, map(board_program, words[1].split('+'))))
        for kernel in words[2].split(','):
            for board in words[3].split(','):
                yield Job(programs, kernel, board, tuple(words[4:]),
                          tuple(arguments.split()))


class Lab:
    """A copy of the drivers' sources, for one thread to change and build."""

    def __init__(self, place: Path, sources: dict[str, str]) -> None:
        self.place = place
        self.sources = sources
        place.mkdir(parents=True, exist_ok=True)
        for name in 'filters', 'include':
            shutil.rmtree(place / name, ignore_errors=True)
            shutil.copytree(TOP / name, place / name)
        for file in TOP / 'Kbuild', *TOP.glob('*.[ch]'):
            shutil.copy(file, place)
        (place / 'scripts').unlink(missing_ok=True)
        (place / 'scripts').symlink_to(TOP / 'scripts')
        self.original = self.machine_code([])

    def build(self, kernel: str, mutants: list[Mutant]) -> Path | None:
        """None if the compiler has anything to say."""
        for file, source in self.sources.items():
            (self.place / file).write_text(
                mutate(source, (m for m in mutants if m.file == file)))
        done = subprocess.run([self.place / 'scripts/build/modules', kernel],
                              env=os.environ | BUILD_ENVIRONMENT, text=True,
                              capture_output=True)
        if done.returncode and not mutants:
            sys.exit(done.stderr)
        return None if done.returncode else Path(done.stdout.strip())

    def machine_code(self, mutants: list[Mutant]) -> str | None:
        modules = self.build('debian', mutants)
        if not modules:
            return None
        # The rest of a module has a hash of its source.
        objects = [file.with_suffix('.o')
                   for file in sorted(modules.glob('src/**/*.ko'))]
        digest = hashlib.sha256()
        for file in objects:
            subprocess.run(['aarch64-linux-gnu-strip', '--strip-debug', '-o',
                            modules / 'stripped', file], check=True)
            digest.update((modules / 'stripped').read_bytes())
        return digest.hexdigest()

    def failure(self, job: Job, mutants: list[Mutant]) -> Job | None:
        """The smallest part of the job that is known to hold a failure."""
        command = [str(TOP / 'scripts/board'), '--kernel', job.kernel,
                   '--board', job.board, *job.flags]
        if mutants:
            modules = self.build(job.kernel, mutants)
            if not modules:
                return job
            for module in modules.glob('*.ko'):
                command += '--module', str(module)
        if 'leaks' not in job.programs:
            command += '--append', 'kmemleak=off'
        command += ['--', 'env', f'KERNEL={job.kernel}', f'BOARD={job.board}',
                    'sh', '-c', RUN_PROGRAMS, 'sh', ' '.join(job.programs),
                    *job.arguments]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, text=True,
                              stderr=subprocess.DEVNULL, errors='replace',
                              start_new_session=True) as board:
            return watch(board, job)


def watch(board: 'subprocess.Popen[str]', job: Job) -> Job | None:
    """Ends the run at its first failure. A mutant may also loop for ever."""
    def stop() -> None:
        os.killpg(board.pid, signal.SIGTERM)

    assert board.stdout
    program = ''
    while True:
        timer = threading.Timer(SILENCE_LIMIT_S, stop)
        timer.start()
        line = board.stdout.readline()
        timer.cancel()
        if not line:
            return job if board.wait() else None
        if line.startswith('# run '):
            program = line.split()[-1]
        elif failed := re.match(r'not ok \d+ (.*)', line):
            stop()
            # Only the programs in C pick their tests by name.
            return replace(job, programs=(program,), arguments=(
                job.arguments if program.endswith('.sh') else (failed[1],)))
