# SPDX-License-Identifier: GPL-2.0-only
"""Makes small changes to the drivers, and lists those that no test notices.

Three in four are drawn from the decoder's driver, and the rest from the
filters'. A change that the compiler warns of, or that leaves the machine code
as it was, is drawn again. The status is 1 if a change survives that
tests/mutants/ does not explain.
"""

import argparse
import os
import queue
import random
import subprocess
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from guesses import likeliest_jobs
from lab import TOP, Job, Lab, board_jobs, board_program
from mutations import Mutant, find_mutants

Task = TypeVar('Task')
Result = TypeVar('Result')

FILES = ('max9526*.[ch]', 'compat.h', 'include/media/i2c/*.h',
         'filters/*.[ch]')
sources = {str(path.relative_to(TOP)): path.read_text()
           for pattern in FILES for path in sorted(TOP.glob(pattern))
           if not path.name.endswith(('.mod.c', '_kunit.c'))}
labs: queue.Queue[Lab] = queue.Queue()
killers: dict[Mutant, Job] = {}
sound_jobs: set[Job] = set()


def label(mutant: Mutant) -> str:
    return f'{mutant.file}:{mutant.line}: {mutant.name}'


def in_filters(mutant: Mutant) -> bool:
    return mutant.file.startswith('filters/')


def in_labs(work: Callable[[Lab, Task], Result],
            tasks: Iterable[Task]) -> list[Result]:
    def run(task: Task) -> Result:
        lab = labs.get()
        try:
            return work(lab, task)
        finally:
            labs.put(lab)

    with ThreadPoolExecutor(labs.qsize()) as threads:
        return list(threads.map(run, tasks))


def kills(lab: Lab, job: Job, mutant: Mutant) -> bool:
    failure = lab.failure(job, [mutant])
    if failure:
        killers[mutant] = job
        print(f'killed {label(mutant)}\n    by {failure}', flush=True)
    return bool(failure)


def admit(lab: Lab, mutant: Mutant, jobs: list[Job]) -> bool:
    """Whether it counts. If so, it meets its likeliest jobs."""
    if lab.machine_code([mutant]) in (None, lab.original):
        return False
    for job in dict.fromkeys(likeliest_jobs(mutant, jobs)):
        if kills(lab, job, mutant):
            break
    return True


def draw(candidates: list[Mutant], count: int,
         jobs: list[Job]) -> list[Mutant]:
    drawn: list[Mutant] = []
    while candidates and len(drawn) < count:
        batch: list[Mutant] = []
        while candidates and len(drawn + batch) < count:
            mutant = candidates.pop()
            if not any(map(mutant.overlaps, drawn + batch)):
                batch.append(mutant)
        # File by file, so that a build compiles only one.
        batch.sort()
        verdicts = in_labs(lambda lab, m: admit(lab, m, jobs), batch)
        drawn += [m for m, counts in zip(batch, verdicts) if counts]
    return drawn


def halves(group: list[Mutant]) -> tuple[list[Mutant], list[Mutant]]:
    return group[:len(group) // 2], group[len(group) // 2:]


def sift(lab: Lab, job: Job, group: list[Mutant]) -> None:
    """Most mutants pass most jobs, so they go through together, and a failure
    is traced by halving. A mutant is killed only by failing on its own."""
    while group := [mutant for mutant in group if mutant not in killers]:
        failure = lab.failure(job, group)
        if not failure:
            sound_jobs.add(job)
            return
        # A test may fail only after those before it.
        quickest = failure if lab.failure(failure, group) else job
        suspects = group
        while len(suspects) > 1:
            left, right = halves(suspects)
            suspects = left if lab.failure(quickest, left) else right
        if not kills(lab, quickest, suspects[0]):
            # It took two, so part them.
            group = [mutant for mutant in group if mutant != suspects[0]]


def has_filters(job: Job) -> bool:
    return any('filter' in word for word in (job.board, *job.programs))


def hunt(mutants: list[Mutant], jobs: list[Job]) -> None:
    def sift_through(lab: Lab, alike: list[Job]) -> None:
        for job in alike:
            sift(lab, job, [mutant for mutant in sorted(mutants)
                            if has_filters(job) or not in_filters(mutant)])

    # Jobs of the same tests would chase the same mutant if they ran at once.
    in_labs(sift_through, [[*alike] for _, alike in
                           groupby(jobs, lambda job: job.programs)])


def check_killers() -> None:
    for failure in in_labs(lambda lab, job: lab.failure(job, []),
                           {*killers.values()} - sound_jobs):
        if failure:
            sys.exit(f'mutants: this fails with no mutant: {failure}')


def read_equivalents() -> set[str]:
    """Each reason is followed by its changes, which are indented by a tab."""
    return {line.strip() for file in TOP.glob('tests/mutants/*.txt')
            for line in file.read_text().splitlines() if line.startswith('\t')}


def report(mutants: list[Mutant]) -> bool:
    noted = read_equivalents()
    survivors = [mutant for mutant in mutants if mutant not in killers]
    unexplained = [m for m in survivors if f'{m.file}: {m.name}' not in noted]
    for mutant in survivors:
        print('SURVIVED' if mutant in unexplained else 'equivalent',
              label(mutant))
    print(f'{len(killers)} of {len(mutants)} killed '
          f'({len(killers) / len(mutants):.1%}), '
          f'{len(survivors) - len(unexplained)} equivalent, '
          f'{len(unexplained)} survived')
    return not unexplained


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog='mutants', description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument('--seed', type=int, default=1)
    parser.add_argument('--count', type=int, default=200)
    parser.add_argument('--topic', help='run only these tests')
    parser.add_argument('texts', nargs='*', metavar='TEXT', help=(
        'draw only changes with one of these in their line of the report'))
    arguments = parser.parse_args()
    if arguments.count < 1:
        parser.error('--count must be at least 1')
    return arguments


def main() -> int:
    arguments = parse_arguments()
    # The kernels with sanitizers are slow, and come last.
    jobs = sorted(board_jobs(), key=lambda job: job.kernel != 'debian')
    if arguments.topic:
        program = board_program(arguments.topic)
        jobs = [replace(job, programs=(program,)) for job in jobs
                if program and program in job.programs]
    if not jobs:
        sys.exit(f"mutants: the board has no topic '{arguments.topic}'")
    candidates = [mutant for file, source in sources.items()
                  for mutant in find_mutants(file, source)
                  if any(text in label(mutant)
                         for text in arguments.texts or [''])]
    if not candidates:
        sys.exit('mutants: no change has such a text')
    random.Random(arguments.seed).shuffle(candidates)

    # Set-up talks, and may ask for sudo.
    for kernel in sorted({'debian', *(job.kernel for job in jobs)}):
        if subprocess.call([TOP / 'scripts/board', '--kernel', kernel, '--',
                            'true']):
            return 1
    for number in range(len(os.sched_getaffinity(0))):
        labs.put(Lab(TOP / f'build/mutants/{number}', sources))

    mutants = draw([m for m in candidates if not in_filters(m)],
                   arguments.count - arguments.count // 4, jobs)
    mutants += draw([m for m in candidates if in_filters(m)],
                    arguments.count - len(mutants), jobs)
    if not mutants:
        sys.exit('mutants: none of these changes gives other machine code')
    hunt(mutants, jobs)
    check_killers()
    return 0 if report(sorted(mutants)) else 1


if __name__ == '__main__':
    sys.exit(main())
