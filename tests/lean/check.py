#!/usr/bin/env python3
"""Has Lean check some small exports, and refuse each of them after an edit that makes it false.

usage: tests/lean/check.py TDCERT
"""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from build import build, usage

VECTORS = Path(__file__).resolve().parents[2] / "format-spec/vectors/accepted"
# How each way of checking says that the checker ran, and returned false.
KERNEL = "`decide` proved that the proposition"
NATIVE = "`native_decide` evaluated that the proposition"


def edited(project: Path, name: str, old: str, new: str, count: int = 1) -> Path:
    """A copy of `project` whose only module is its first part, with a pattern replaced."""
    copy = Path(shutil.copytree(project, project.with_name(name)))
    part = copy / "Theorems" / "Part1.lean"
    text, found = re.subn(old, new, part.read_text(encoding="utf-8"), count=count)
    if found == 0:
        sys.exit(f"{name}: the export has no {old}")
    part.write_text(text, encoding="utf-8")
    (copy / "Theorems.lean").write_text(text, encoding="utf-8")
    (copy / "Axioms.lean").write_text("", encoding="utf-8")
    return copy


def first_repeats(project: Path) -> Path:
    """A copy of `project` with just one piece: the first that the kernel checks a repeat in."""
    part = (project / "Theorems" / "Part1.lean").read_text(encoding="utf-8")
    piece = next(piece for piece in part.split("\n\n") if ".repeat" in piece)
    return edited(project, "repeats-in-kernel", r"(?s)theorem.*(?=\n\nend)", piece)


def projects(tdcert: Path, folder: Path) -> list[tuple[Path, str | None]]:
    """Each project, with what Lean must say in refusing it, or None if it is true."""

    def run(line: str) -> None:
        subprocess.run([tdcert, *line.split()], cwd=folder, check=True, stdout=subprocess.DEVNULL)

    def export(name: str, line: str) -> Path:
        run(f"export lean {line} -o {name}")
        return folder / name

    shutil.copy(VECTORS / "version-1-bound-tree.tdcert", folder / "bound.tdcert")
    shutil.copy(VECTORS / "skip-backwards.tdcert", folder / "skip.tdcert")
    run("prove 9 -o trees")
    run("prove 9 --repeats-from 1 -o with-repeats")
    run("prove 8 --method bracelets -o bracelets")
    # The kernel checks TD(1) to TD(6). The tree for TD(9) starts in one part and ends in the next.
    diameters = export("diameters", "trees --kernel-nodes 100 --piece-size 12000")
    repeats = export("repeats", "with-repeats --kernel-nodes 0 --piece-size 1500")
    for project in diameters, repeats:
        if "theorem TD_9 : TD 9 = 5" not in (project / "Theorems.lean").read_text(encoding="utf-8"):
            sys.exit(f"{project.name}: the export does not state TD 9 = 5")
    if "Reduces ⟨9, 5, true" not in (repeats / "Theorems/Part2.lean").read_text(encoding="utf-8"):
        sys.exit("repeats: no tree with repeats reaches the second part")
    piece = first_repeats(export("small-repeats", "with-repeats --lemma 13"))
    batches = export("batches", "bracelets --sample 12 --batch-size 4")
    one = export("one", "bracelets --type 3u,3u,3u --range 1..1")
    kernel = export("kernel", "trees --lemma 5")
    native = export("native", "trees --lemma 9 --kernel-nodes 0")
    slope = export("slope", "bound.tdcert --kernel-nodes 0")
    skip = export("skip", "skip.tdcert")
    return [
        (slope, None),
        (skip, None),
        (edited(skip, "steeper-slope", "HasTree ⟨1, 1, ", "HasTree ⟨2, 1, "), NATIVE),
        (diameters, None),
        (repeats, None),
        (piece, None),
        (batches, None),
        (edited(one, "batch-changed-move", r"\[\[\(\d+, \d+, \d+\)", "[[(1, 2, 3)"), KERNEL),
        (edited(one, "batch-lowered-bound", r"SortedWithin \d+", "SortedWithin 2"), KERNEL),
        (edited(kernel, "tree-changed-move", "⟨0, 1, 1⟩", "⟨1, 1, 1⟩"), KERNEL),
        (edited(kernel, "tree-dropped-leaf", r",\n +\.leaf \[\] \[\]", ""), KERNEL),
        (edited(native, "tree-lowered-bound", "⟨5, 3, ", "⟨5, 2, "), NATIVE),
        (edited(piece, "wrong-symmetry", r"repeat ⟨(\w+), (\w+)", r"repeat ⟨\1, !\2"), KERNEL),
    ]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    started = time.monotonic()
    with tempfile.TemporaryDirectory() as scratch:
        expected = projects(Path(sys.argv[1]).resolve(), Path(scratch))
        outcomes = build([project for project, _ in expected])
    failed = False
    for (project, refusal), outcome in zip(expected, outcomes, strict=True):
        if refusal is None:
            passed = outcome.accepted
        else:
            passed = not outcome.accepted and refusal in outcome.messages
        print(f"{project.name}: {'ok' if passed else 'FAILED'}")
        if not passed:
            print(outcome.messages or "Lean accepted it")
            failed = True
    print(usage(started))
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main()
