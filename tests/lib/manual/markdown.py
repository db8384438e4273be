# SPDX-License-Identifier: GPL-2.0-only
"""The manual's pages, as far as its test reads them."""

import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

FENCE = re.compile(r"( *)(?:```|~~~)(.*)")
LINK = re.compile(r"\]\(([^)]+)\)")


@dataclass
class Block:
    page: Path
    line: int
    section: int  # the line of the heading above it
    language: str
    marks: dict[str, str]
    lines: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.page}:{self.line}"


@dataclass
class Page:
    blocks: list[Block] = field(default_factory=list)
    anchors: set[str] = field(default_factory=set)
    links: list[str] = field(default_factory=list)


def anchor(heading: str) -> str:
    title = heading.lstrip("# ").lower()
    return re.sub(r"[^\w -]", "", title).replace(" ", "-")


def read_page(path: Path) -> Page:
    """A block that is indented, or never closed, has no language."""
    page = Page()
    block, indent, section, previous = None, 0, 0, ""

    for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
        fence = FENCE.fullmatch(line)
        if block and fence:
            block = None
        elif block:
            block.lines.append(line[indent:])
        elif fence:
            language, *words = shlex.split(fence[2]) or [""]
            marks = dict(word.partition("=")[::2] for word in words)
            block = Block(path, number, section, language, marks)
            indent = len(fence[1])
            page.blocks.append(block)
        elif line.startswith("#"):
            section = number
            page.anchors.add(anchor(line))
        elif line.startswith(("    ", "\t")) and not previous:
            page.blocks.append(Block(path, number, section, "", {}))
        else:
            page.links += LINK.findall(line)
        previous = line

    if block:
        block.language = ""
    return page
