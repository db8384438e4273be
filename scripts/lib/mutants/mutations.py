# SPDX-License-Identifier: GPL-2.0-only
"""Finds the small changes that can be made to C in the kernel's style."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

# Where it starts and ends, and what stands there instead
Change = tuple[int, int, str]

NOT_CODE = re.compile(r'''/\*.*?\*/ | //[^\n]* | ^\#(?!define)[^\n]*
                      | "(\\.|[^"\\])*" | '(\\.|[^'\\])*' ''',
                      re.S | re.M | re.X)
FUNCTION = re.compile(r'(\w+)\([^(){};]*\)\n\{\n(.*?)^\}', re.S | re.M)
STATEMENT = re.compile(r'''(?:[;{}):]|else|do)\s*\n\t+
                       (?!(?:if|else|for|while|do|switch|case|default|static
                       |scoped_guard|\w*for_each\w*|const|struct|enum|unsigned
                       |int|long|bool|char|[us]\d+|\w+_t)\b)
                       (?=([\w*][^;{}]*;))''', re.X)
TEST = re.compile(r'(?<= )([=!<>]=|[<>])(?=\s)|(?<!!)!(?=[\w(])')
OPPOSITES = {'==': '!=', '!=': '==', '<': '>=', '>=': '<', '>': '<=',
             '<=': '>', '!': '', 'true': 'false', 'false': 'true', '1': '0'}
CONSTANT = re.compile(r'\b(0x[0-9a-f]+|\d+|true|false)\b')


@dataclass(frozen=True, order=True)
class Mutant:
    file: str
    start: int
    end: int
    replacement: str
    line: int
    name: str  # it outlasts changes to other lines

    def overlaps(self, other: 'Mutant') -> bool:
        return (self.file == other.file and self.start < other.end and
                other.start < self.end)


def is_balanced(text: str) -> bool:
    return text.count('(') == text.count(')')


def negations(code: str, source: str) -> Iterator[Change]:
    for match in TEST.finditer(code):
        yield match.start(), match.end(), OPPOSITES[match[0]]
    for match in re.finditer(r'\b(if|while) (?=\()', code):
        start = match.end()
        end = start + 1
        while not is_balanced(code[start:end]):
            end += 1
        whole = code[start:end]
        # A lone comparison has been turned round above.
        if re.search(r'&&|\|\|', whole) or not TEST.search(whole):
            yield start, end, f'(!{source[start:end]})'


def drops(code: str) -> Iterator[Change]:
    for function in FUNCTION.finditer(code):
        for match in STATEMENT.finditer(code, function.start(2) - 2,
                                        function.end()):
            if is_balanced(match[1]):
                # The lines stay, or each __LINE__ below would change too.
                yield (match.start(1), match.end(1),
                       '{}' + '\n' * match[1].count('\n'))


def other_constant(text: str) -> str:
    """One more is no change to a time, so large numbers are doubled."""
    if text in OPPOSITES:
        return OPPOSITES[text]
    if text.startswith('0x'):
        return hex(int(text, 16) ^ 1)
    return str(int(text) + 1 if int(text) < 16 else 2 * int(text))


def describe(code: str, source: str, change: Change) -> str:
    start, end, replacement = change
    place = next((f'{match[1]}(): ' for match in FUNCTION.finditer(code)
                  if match.start() < start < match.end()), '')
    before = source[source.rfind('\n', 0, start) + 1:start]
    after = code[end:code.index('\n', end)].rstrip()
    after = source[end:end + len(after)]
    old = source[start:end]
    if replacement.startswith('{}'):
        mark = f'[drop] {old}'
    elif replacement.startswith('(!'):
        mark = f'[not] {old}'
    else:
        mark = f'[{old} => {replacement}]'
    return ' '.join(f'{place}{before}{mark}{after}'.split())


def find_mutants(file: str, source: str) -> list[Mutant]:
    code = NOT_CODE.sub(lambda match: re.sub(r'.', ' ', match[0]), source)
    changes = [*negations(code, source), *drops(code)]
    changes += [(match.start(), match.end(), other_constant(match[0]))
                for match in CONSTANT.finditer(code)]
    return [Mutant(file, *change, source.count('\n', 0, change[0]) + 1,
                   describe(code, source, change))
            for change in sorted(changes)]


def mutate(source: str, mutants: Iterable[Mutant]) -> str:
    for mutant in sorted(mutants, reverse=True):
        source = (source[:mutant.start] + mutant.replacement +
                  source[mutant.end:])
    return source
