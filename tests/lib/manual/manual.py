# SPDX-License-Identifier: GPL-2.0-only
"""The body of tests/clients/manual.sh, which explains the marks.

Usage: manual.py WORK-DIRECTORY [WORD...]
Prints the name of each test and what it found wrong, each ended by a NUL.
"""

import difflib
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from markdown import Block, Page, read_page

MOST_UNRUN = 4
# By language: each way to mark a block, with the marks that may go with it
WAYS = {
    "sh": {"on": {"rig", "gives", "typed"}, "host": set(), "by": set(),
           "unrun": set()},
    "console": {"on": {"rig", "gives", "status"}},
}
UNMARKED = {"dts", "text", "c"}
CAPTURES = re.compile(r"--stream-to|max9526-ctl (snap|stream)|gst-l|ffmpeg")

# A test's name, and what it found wrong
Result = tuple[str, str]


def wanted(name: str) -> bool:
    return len(sys.argv) == 2 or any(word in name for word in sys.argv[2:])


def commands(block: Block) -> str:
    if block.language == "console":
        return "\n".join(x[2:] for x in block.lines if x.startswith("# "))
    return "\n".join(block.lines)


def complaints(*command: str | Path) -> str:
    """All that the command printed, if it failed."""
    done = subprocess.run(command, stdin=subprocess.DEVNULL, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          errors="replace")
    return f"{done.stdout}status {done.returncode}" if done.returncode else ""


def reads_the_manual(test: Path) -> bool:
    return test.is_file() and "$(documented " in test.read_text("utf-8")


def markup_fault(block: Block) -> str:
    marks = block.marks
    if block.language in UNMARKED and not marks:
        return ""
    if not any(way in marks and marks.keys() <= {way} | extras
               for way, extras in WAYS.get(block.language, {}).items()):
        return "is not marked as tests/clients/manual.sh tells"
    if not commands(block).strip():
        return "has no command"
    if "on" in marks and not all(re.fullmatch(r"[^/]+/[^/]+", place)
                                 for place in marks["on"].split(",")):
        return "names no KERNEL/BOARD"
    if "on" in marks and "gives" not in marks and \
            CAPTURES.search(commands(block)):
        return "captures, but doesn't say what it gives"
    if "by" in marks and not reads_the_manual(Path(marks["by"])):
        return f"is not taken from its page by '{marks['by']}'"
    if marks.get("unrun") == "":
        return "doesn't say why it cannot run"
    return ""


def check_markup(blocks: list[Block]) -> Iterator[Result]:
    if wanted("markup"):
        yield "markup: each block says how it is run", "\n".join(
            f"{block} {fault}" for block in blocks
            if (fault := markup_fault(block)))
        unrun = [str(block) for block in blocks if "unrun" in block.marks]
        yield (f"markup: at most {MOST_UNRUN} blocks cannot run",
               " ".join(unrun) if len(unrun) > MOST_UNRUN else "")


def dead_links(path: Path, page: Page) -> Iterator[str]:
    for link in page.links:
        name, _, anchor = link.partition("#")
        target = path.parent / name if name else path
        if "://" not in link and (
                not target.exists()
                or anchor and anchor not in read_page(target).anchors):
            yield f"{path}: {link}"


def check_links(pages: dict[Path, Page]) -> Iterator[Result]:
    if wanted("links"):
        yield "links lead somewhere", "\n".join(
            link for item in pages.items() for link in dead_links(*item))


def check_device_trees(blocks: list[Block], work: Path) -> Iterator[Result]:
    texts: dict[Path, str] = {}
    for block in blocks:
        if block.language == "dts" and wanted(f"dts of {block.page}"):
            texts[block.page] = texts.get(block.page, "") + \
                f'#line {block.line + 1} "{block.page}"\n{commands(block)}\n'
    trees = []
    for page, text in texts.items():
        if not re.search(r'/dts-v1/|#include ".*\.dts"', text):
            text = f'/dts-v1/;\n#include "soc.dtsi"\n{text}'
        trees.append(work / f"{page.stem}.dts")
        trees[-1].write_text(text, "utf-8")
    if trees:
        yield (f"dts of {', '.join(map(str, texts))} fits the bindings",
               complaints("scripts/check-bindings", *trees))


def run_on_host(blocks: list[Block]) -> Iterator[Result]:
    for block in blocks:
        name = f"{block} on the host"
        if "host" in block.marks and wanted(name):
            yield name, complaints("tests/lib/manual/run-block.sh",
                                   commands(block))


def guest_script(block: Block, number: int) -> str:
    """Leaves /share/NUMBER.out, and NUMBER.done if all went well."""
    marks = block.marks
    run = f"{{\n{commands(block)}\n}} >/share/{number}.out 2>&1"
    if "typed" in marks:
        run = f"printf '%s\\n' {marks['typed']} | {run}"
    if "status" in marks:
        run = f"set +e\n{run}\ntest $? = {marks['status']} || exit\nset -e"
    lines = [f"rig {command} >>/share/{number}.out 2>&1"
             for command in marks.get("rig", "").split(";") if command]
    lines.append(run)
    lines += [f"judge-video {shlex.join(capture.split(':'))} "
              f">>/share/{number}.out 2>&1"
              for capture in marks.get("gives", "").split(",") if capture]
    return "\n".join(lines) + f"\n: >/share/{number}.done\n"


def verdict(block: Block, number: int, share: Path) -> str:
    if not (share / f"{number}.out").exists():
        return "it was not reached"
    output = (share / f"{number}.out").read_text("utf-8", "replace")
    if not (share / f"{number}.done").exists():
        return "".join(output.splitlines(True)[-15:]) + "it failed"
    if block.language != "console":
        return ""
    shown = [line for line in block.lines if not line.startswith("# ")]
    pattern = re.escape("\n".join(shown) + "\n").replace(r"\.\.\.", ".*")
    if re.fullmatch(pattern, output):
        return ""
    return "\n".join(difflib.unified_diff(shown, output.splitlines(), "shown",
                                          "printed", lineterm=""))


def run_on_board(place: str, blocks: list[Block],
                 share: Path) -> Iterator[Result]:
    kernel, board = place.split("/")
    sections: dict[tuple[Path, int], str] = {}
    for number, block in enumerate(blocks):
        key = block.page, block.section
        sections[key] = sections.get(key, "") + guest_script(block, number)
    share.mkdir(parents=True)
    for number, script in enumerate(sections.values()):
        (share / f"{number:03}.section").write_text(script, "utf-8")

    yield f"{place} comes through", complaints(
        "scripts/board", "--kernel", kernel, "--board", board, "--clients",
        "--i2c-controller", "--append", "kmemleak=off", "--share", share,
        "--", "sh", "-c",
        Path(__file__).with_name("run-sections.sh").read_text())
    for number, block in enumerate(blocks):
        yield f"{block} on {place}", verdict(block, number, share)


def run_on_boards(blocks: list[Block], work: Path) -> Iterator[Result]:
    places: dict[str, list[Block]] = {}
    for block in blocks:
        for place in block.marks.get("on", "").split(","):
            if place and wanted(f"{block.page} on {place}"):
                places.setdefault(place, []).append(block)
    for place, theirs in places.items():
        yield from run_on_board(place, theirs, work / place)


def run_tests(work: Path) -> Iterator[Result]:
    paths = [Path("README.md"), *sorted(Path("Documentation").glob("*.md"))]
    pages = {path: read_page(path) for path in paths}
    blocks = [block for page in pages.values() for block in page.blocks]

    yield from check_markup(blocks)
    yield from check_links(pages)
    blocks = [block for block in blocks if not markup_fault(block)]
    yield from check_device_trees(blocks, work)
    yield from run_on_host(blocks)
    yield from run_on_boards(blocks, work)


for result in run_tests(Path(sys.argv[1])):
    for text in result:
        print(text.replace("\0", "?"), end="\0", flush=True)
