#!/usr/bin/env python3
"""Has Lean check exports of each kind, and refuse them after an edit that makes them false.

usage: tests/lean/check.py TDCERT [CHECK...]
"""

import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).resolve().parent
VECTORS = HERE.parents[1] / "format-spec/vectors/accepted"
# How each way of checking says that the checker ran, and returned false.
KERNEL = "`decide` proved that the proposition"
NATIVE = "`native_decide` evaluated that the proposition"
# The first project that is built. The others start from its build of the library.
LIBRARY = Path("library")


def run(line: str, folder: Path = Path(), refusal: str | None = None) -> str:
    """Runs a command. It must succeed or, if `refusal` is given, fail and say that."""
    done = subprocess.run(line.split(), cwd=folder, capture_output=True, text=True, check=False)
    output = done.stdout + done.stderr
    if refusal is None and done.returncode != 0:
        sys.exit(f"{output}`{line}` failed in {folder}")
    if refusal is not None and (done.returncode == 0 or refusal not in output):
        sys.exit(f"{output}`{line}` in {folder} did not fail with: {refusal}")
    return output


def export(name: str, options: str) -> Path:
    run(f"tdcert export lean {options} -o {name}")
    if LIBRARY.exists() and name != LIBRARY.name:
        shutil.copytree(LIBRARY / ".lake", f"{name}/.lake")
    return Path(name)


def accept(project: Path, *theorems: str) -> None:
    """Runs the commands in the project's README. The project must state these theorems."""
    readme = (project / "README.md").read_text(encoding="utf-8")
    commands = re.findall(r"^(lake .*?) *#", readme, re.MULTILINE)
    if len(commands) < 2:
        sys.exit(f"{project}: the README does not say how to check it")
    for command in commands:
        run(command, project)
    stated = (project / "Theorems.lean").read_text(encoding="utf-8")
    for theorem in theorems:
        if f"theorem {theorem} :=" not in stated:
            sys.exit(f"{project} does not state {theorem}")


def edit(file: Path, old: str, new: str) -> str:
    """The text of `file`, with the first match of a pattern replaced."""
    text, found = re.subn(old, new, file.read_text(encoding="utf-8"), count=1)
    if found == 0:
        sys.exit(f"{file} has no {old}")
    return text


def refuse(project: Path, old: str, new: str, refusal: str) -> None:
    """Lean must refuse the project's first part after this edit."""
    text = edit(project / "Theorems/Part1.lean", old, new)
    (project / "Edited.lean").write_text(text, encoding="utf-8")
    run("lake env lean Edited.lean", project, refusal)


def td16() -> None:
    run("tdcert prove 16 --repeats-from 1 -o td16.tdcert")
    accept(export("td16", "td16.tdcert --kernel-nodes 0"), "TD_16 : TD 16 = 9")


def kernel() -> None:
    project = export("kernel", "version-1-repeats-9.tdcert --lemma 13")
    accept(project, "TD_7 : TD 7 = 4")
    run("lake env leanchecker TdCert Theorems", project)


def false_trees() -> None:
    small = export("small", "version-1-prove-9.tdcert --lemma 9")
    refuse(small, "⟨0, 1, 1⟩", "⟨1, 1, 1⟩", KERNEL)
    refuse(small, r",\n +\.leaf \[\] \[\]", "", KERNEL)
    repeats = export("repeats", "version-1-repeats-9.tdcert --lemma 13")
    refuse(repeats, r"repeat ⟨(\w+), (\w+)", r"repeat ⟨\1, !\2", KERNEL)
    native = export("native", "version-1-prove-9.tdcert --kernel-nodes 0")
    refuse(native, "⟨5, 3, ", "⟨5, 2, ", NATIVE)


def slopes() -> None:
    accept(export("slope", "version-1-bound-tree.tdcert --kernel-nodes 0"))
    skip = export("skip", "skip-backwards.tdcert")
    accept(skip)
    refuse(skip, "HasTree ⟨1, 1, ", "HasTree ⟨2, 1, ", NATIVE)


def batches() -> None:
    project = export("batches", "version-1-bracelets-9.tdcert --sample 12 --batch-size 4")
    accept(project)
    refuse(project, r"\[\[\(\d+, \d+, \d+\)", "[[(1, 2, 3)", KERNEL)
    refuse(project, r"SortedWithin \d+", "SortedWithin 1", KERNEL)


def axioms() -> None:
    """The axiom check fails on each proof that rests on more than its theorem is said to."""
    project = export("axioms", "version-1-prove-9.tdcert --lemma 1")
    theorems = project / "Theorems.lean"
    proof = r"(theorem TD_1 : .*?:=).*"
    native = "(Nat.le_trans (m := 0) (by native_decide) (Nat.zero_le _))"
    for text, axiom in [
        (edit(theorems, proof, r"\1 sorry"), "sorryAx"),
        (edit(theorems, r"(?s)(/--.*?:=).*?\n", r"axiom stray : False\n\1 stray.elim\n"), "stray"),
        (edit(theorems, r"\(reverseBound_le_TD 1\)", native), "native_decide"),
    ]:
        theorems.write_text(text, encoding="utf-8")
        run("lake build", project)
        output = run("lake env lean Axioms.lean", project, "TdCert.TD_1 depends on the axiom")
        if axiom not in output:
            sys.exit(f"{output}the axiom check does not name {axiom}")


CHECKS: list[Callable[[], None]] = [td16, kernel, false_trees, slopes, batches, axioms]


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def library() -> None:
    run("lake --wfail build TdCert", export(LIBRARY.name, "version-1-prove-9.tdcert --lemma 1"))


def main() -> None:
    by_name = {check.__name__: check for check in CHECKS}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(by_name):
        sys.exit(f"{__doc__}checks: {', '.join(by_name)}")
    install = subprocess.run([HERE / "install"], stdout=subprocess.PIPE, text=True, check=False)
    if install.returncode != 0:
        sys.exit(1)
    tdcert = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        Path("tdcert").symlink_to(tdcert)
        os.environ["PATH"] = os.pathsep.join([scratch, install.stdout.strip(), os.environ["PATH"]])
        shutil.copytree(VECTORS, scratch, dirs_exist_ok=True)
        for check in [library, *([by_name[name] for name in sys.argv[2:]] or CHECKS)]:
            before = processor_seconds()
            check()
            print(f"{check.__name__}: ok, {processor_seconds() - before:.0f} s of CPU", flush=True)


if __name__ == "__main__":
    main()
