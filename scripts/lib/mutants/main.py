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

from lab import TOP, Job, Lab, board_jobs, board_program
from mutations import Mutant, find_mutants

Task = TypeVar('Task')
Result = TypeVar('Result')

# Each file, and the test that is likeliest to notice a change in it
FILES = {
    'max9526_signal.[ch]': 'kunit.sh',
    'max9526_chip.[ch]': 'signal',
    'max9526.[ch]': 'formats',
    'max9526_ctrls.c': 'controls',
    'max9526_regs.h': 'controls',
    'compat.h': 'formats',
    'include/media/i2c/*.h': 'formats',
    'filters/*.[ch]': 'filter-controls',
}
likeliest = {str(path.relative_to(TOP)): program
             for pattern, program in FILES.items()
             for path in sorted(TOP.glob(pattern))
             if not path.name.endswith('.mod.c')}
sources = {file: (TOP / file).read_text() for file in likeliest}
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


def kill(lab: Lab, mutant: Mutant, failure: Job) -> None:
    if failure not in sound_jobs and lab.failure(failure, []):
        sys.exit(f'mutants: this fails with no mutant: {failure}')
    sound_jobs.add(failure)
    killers[mutant] = failure
    print(f'killed {label(mutant)}\n    by {failure}', flush=True)


def admit(lab: Lab, mutant: Mutant, jobs: list[Job]) -> bool:
    """Whether it counts. If so, it meets the likeliest of the jobs."""
    if lab.machine_code([mutant]) in (None, lab.original):
        return False
    job = next((job for job in jobs if likeliest[mutant.file] in job.programs),
               None)
    if job and (failure := lab.failure(job, [mutant])):
        kill(lab, mutant, failure)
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
            return
        suspects, proven = group, True
        while len(suspects) > 1:
            left, right = halves(suspects)
            proven = lab.failure(failure, left) is not None
            suspects = left if proven else right
        if proven or lab.failure(failure, suspects):
            kill(lab, suspects[0], failure)
        else:
            for half in halves(group):
                sift(lab, job, half)
            return


def has_filters(job: Job) -> bool:
    return any('filter' in word for word in (job.board, *job.programs))


def is_broad(job: Job) -> bool:
    return job.kernel == 'debian' and bool({*job.programs} & {*FILES.values()})


def hunt(mutants: list[Mutant], jobs: list[Job]) -> None:
    def sift_through(lab: Lab, task: tuple[list[Job], list[Mutant]]) -> None:
        for job in task[0]:
            sift(lab, job, [mutant for mutant in task[1]
                            if has_filters(job) or not in_filters(mutant)])

    # The broad jobs kill many, and halving is quicker within one file.
    broad = [job for job in jobs if is_broad(job)]
    files = groupby(sorted(mutants), lambda mutant: mutant.file)
    in_labs(sift_through, [(broad, [*group]) for _, group in files])

    # Jobs of the same tests would chase the same mutant if they ran at once.
    rest = groupby((job for job in jobs if job not in broad),
                   lambda job: job.programs)
    in_labs(sift_through, [([*alike], sorted(mutants)) for _, alike in rest])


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
    return 0 if report(sorted(mutants)) else 1


if __name__ == '__main__':
    sys.exit(main())
