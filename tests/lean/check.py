#!/usr/bin/env python3
"""Has Lean check exports of each kind, and refuse them after an edit that makes them false.

usage: tests/lean/check.py TDCERT [CHECK...]
TDCERT is the path of `tdcert`, with `tdcert-verify` beside it.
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

import hints
import transcript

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


def accept(project: Path, *theorems: str, replay: bool = False) -> None:
    """Runs the commands in the project's README, `leanchecker` only if `replay` is set.

    The project must state these theorems.
    """
    build, axioms, checker = re.findall(
        r"^(lake .*?) *#", read(project / "README.md"), re.MULTILINE
    )
    for command in [build, axioms, checker] if replay else [build, axioms]:
        run(command, project)
    for theorem in theorems:
        if f"{theorem} :=" not in read(project / "Theorems.lean"):
            sys.exit(f"{project} does not state {theorem}")


def read(file: Path) -> str:
    return file.read_text(encoding="utf-8")


def edit(text: str, old: str, new: str) -> str:
    """`text` with the first match of a pattern replaced."""
    edited = re.sub(old, new, text, count=1)
    if edited == text:
        sys.exit(f"{text}\nthis has no {old} to change")
    return edited


def theorem(project: Path, pattern: str, kind: str = "theorem") -> str:
    """The last theorem of the project, or declaration of another kind, that has this pattern."""
    texts = (read(file) for file in sorted(project.glob("Theorems*/**/*.lean")))
    found = (
        part for text in [*texts, read(project / "Theorems.lean")] for part in text.split("\n\n")
    )
    return [part for part in found if f"{kind} " in part and re.search(pattern, part)][-1]


def refuse(project: Path, faults: dict[str, str], refusal: str = KERNEL) -> None:
    """Lean must refuse each of these theorems, which may use those of the built project."""
    text = "import Theorems\nopen TdCert\nset_option maxRecDepth 100000\n"
    lines = {}
    for fault, wrong in faults.items():
        lines[fault] = text.count("\n") + 1
        example = edit(wrong, r"(?s).*theorem \w+", "example")
        example = re.sub(r'"[^"]*"', lambda string: string[0].replace("\n", r"\n"), example)
        text += " ".join(example.split()) + "\n"
    (project / "Edited.lean").write_text(text, encoding="utf-8")
    output = run("lake env lean Edited.lean", project, refusal)
    for fault, line in lines.items():
        if not re.search(rf"^Edited.lean:{line}:\d+: error: .*{refusal}", output, re.MULTILINE):
            sys.exit(f"{output}{project}: the checker did not refuse a {fault}")


def spoiled_trees(piece: str) -> dict[str, str]:
    """A piece with one fault each in its first stream."""
    table, hint = re.findall(r'(?:0x|"\n)(\w+)', piece)[:2]
    faults = hints.spoiled(int(hint, 16), int(table, 16))
    return {fault: piece.replace(hint, f"{wrong:x}") for fault, wrong in faults.items()}


def td16() -> None:
    run("tdcert prove 16 -o td16.tdcert")
    project = export("td16", "td16.tdcert --kernel-nodes 0 --piece-size 50000")
    accept(project, "TD_13 : TD 13 = 8", "TD_15 : TD 15 = 9", "TD_16 : TD 16 = 9")
    refuse(project, spoiled_trees(theorem(project, r"piece\d+ : .*contracting 5 ")), NATIVE)
    search = theorem(project, r"(?s)search\d+_\d+ : Blocked 7 .*Blocked.zero")
    last = theorem(project, r"Known.refutes \(.cons")
    faults = {
        "search with too many moves": edit(search, "Blocked 7", "Blocked 8"),
        "search with hints for other moves": edit(search, r"\] (\d+) :=", r"] (\1 + 1) :="),
        "search that is not whole": edit(
            theorem(project, r"\.far"), r"search\w+\.far", "Blocked.zero.far"
        ),
        "bound that was not searched": edit(last, "SortedWithin 8", "SortedWithin 9"),
    }
    refuse(project, faults)


def kernel() -> None:
    """The tree for TD(7) starts in one part and ends in the next."""
    project = export("kernel", "version-1-repeats-9.tdcert --lemma 13 --piece-size 1200")
    accept(project, "TD_7 : TD 7 = 4", replay=True)
    if ".trans" not in theorem(project, r"lemma\d+ : Reduces .*contracting 7 "):
        sys.exit("the tree for TD(7) lies in one part")
    piece = theorem(project, r"piece\d+ : .*contracting 5 ")
    last = theorem(project, r"(?s)contracting 7 .*descend.*\.nil :=")
    faults = spoiled_trees(piece) | {
        "bound that is too good": edit(theorem(project, "tree_5_3 :"), "Within 5 3", "Within 5 2"),
        "leaf that owes too little": edit(piece, r"true 0x\w+", "true 0x01010101"),
        "tree for a smaller size": edit(piece, "contracting 5", "contracting 6"),
        "piece that ends elsewhere": edit(last, r"\.nil :=", "root :="),
    }
    refuse(project, faults)
    repeat = export("repeat", "repeat-backwards.tdcert")
    accept(repeat)
    refuse(repeat, spoiled_trees(theorem(repeat, r"piece\d+ :")))


def lists() -> None:
    """The lists at 4, 5 and 6, and trees that cite them."""
    project = export("lists", "version-1-tight-lists.tdcert --piece-size 250")
    accept(project, "TD_5 : TD 5 = 3", "TD_7 : TD 7 = 4")
    classes = re.findall(r"(?m)^\w{12}$", theorem(project, "def list8", kind="def"))
    listing, citing = (theorem(project, rf"(?s)piece\d+ : .*listing {n} .*root") for n in (6, 7))

    def with_classes(piece: str, classes: list[str]) -> str:
        return piece.replace("list8", '(.ofClasses 6 "{}")'.format("\n".join(classes)))

    faults = spoiled_trees(theorem(project, r"piece\d+ : .*listing 5 \w+ #")) | {
        "list that lacks a class": with_classes(listing, classes[1:]),
        "list that lacks one member of a class": edit(
            theorem(project, "closed8 :"), "list8.isClosed", "Members.isClosed (list8.drop 1)"
        ),
        "count that is too low": edit(theorem(project, "count8 :"), "= 45", "= 44"),
        "leaf that matches a member": with_classes(citing, [*classes, "020104030605"]),
        "leaf that cites after too many moves": citing.replace("list8 1", "list8 0"),
    }
    refuse(project, faults, NATIVE)
    faults = {
        "bound that is too good": edit(theorem(project, "tree_7_4 :"), "Within 7 4", "Within 7 3"),
        "list whose bound is too good": edit(theorem(project, "excepts8 :"), "s 6 3", "s 6 2"),
    }
    refuse(project, faults)


def slopes() -> None:
    accept(export("slope", "version-1-bound-tree.tdcert --kernel-nodes 0"))
    project = export("skip", "skip-backwards.tdcert")
    accept(project)
    steeper = edit(
        edit(theorem(project, "TD_linear"), r"1 \* TD", "2 * TD"), "linear 1", "linear 2"
    )
    refuse(project, {"slope that is too good": steeper})


def distances() -> None:
    """Each way to bound a distance: by the norm, the parity, parts and a search."""
    for name in ["version-1-sort-8", "parity", "parity-of-a-part", "part-sorted-first"]:
        project = export(name, f"{name}.tdcert")
        accept(project)
        lower = theorem(project, r"lemma\d+ : ¬")
        refuse(
            project,
            {"distance that is too great": edit(lower, r"Within (\d+)", r"Within (\1 + 1)")},
        )


def batches() -> None:
    project = export("batches", "version-1-bracelets-9.tdcert --sample 12 --batch-size 4")
    accept(project)
    batch = theorem(project, r"batch\d+ :")
    faults = {
        "wrong move": edit(batch, r"\[\[\(\d+, \d+, \d+\)", "[[(1, 1, 1)"),
        "bound that is too good": edit(batch, r"SortedWithin \d+", "SortedWithin 1"),
    }
    refuse(project, faults)


def single_file() -> None:
    """Plain `lean` says nothing of it but the axioms."""
    run("tdcert export lean version-1-repeats-9.tdcert --lemma 13 --single-file -o TD7.lean")
    output = run("lean TD7.lean")
    standard = "depends on axioms: [propext, Classical.choice, Quot.sound]"
    if output.splitlines() != [f"'TdCert.TD_{n}' {standard}" for n in range(1, 8)]:
        sys.exit(f"{output}the single file has other messages than its axioms")


def required() -> None:
    """Another project uses an export, as its README says."""
    project = export("required", "version-1-prove-9.tdcert --lemma 9")
    [lines] = re.findall(r"(?s)```toml\n(.*?)```", read(project / "README.md"))
    user = Path(shutil.copytree(HERE / "user", "user"))
    with (user / "lakefile.toml").open("a", encoding="utf-8") as lakefile:
        lakefile.write(lines.replace("PATH/TO/THIS/FOLDER", f"../{project}"))
    shutil.copy(project / "lean-toolchain", user)
    run("lake --wfail build", user)


def axioms() -> None:
    """The axiom check fails on each proof that rests on more than its theorem is said to."""
    project = export("axioms", "version-1-prove-9.tdcert --lemma 3")
    part = project / "Theorems/Part1.lean"
    text = edit(read(part), "\npublic section", "meta import TdCert.Bounds\npublic section")
    for proof, axiom in [
        ("sorry", "sorryAx"),
        ("exact stray.elim", "stray"),
        ("native_decide", "native_decide"),
    ]:
        edited = edit(
            edit(text, r"decide \+kernel", proof), "theorem", "axiom stray : False\ntheorem"
        )
        part.write_text(edited, encoding="utf-8")
        run("lake build", project)
        output = run("lake env lean Axioms.lean", project, "TdCert.TD_1 depends on the axiom")
        if not re.search(f"TdCert.TD_1 depends on the axiom .*{axiom}", output):
            sys.exit(f"{output}the axiom check does not name {axiom}")


def tutorial() -> None:
    folder = Path("tutorial")
    folder.mkdir()

    def share_the_library() -> None:
        for lakefile in folder.glob("*/lakefile.toml"):
            if not (lakefile.parent / ".lake").exists():
                shutil.copytree(LIBRARY / ".lake", lakefile.parent / ".lake")

    transcript.follow(HERE.parents[1] / "docs/tutorial.md", folder, share_the_library)


CHECKS: list[Callable[[], None]] = [
    *(td16, kernel, lists, slopes, distances, batches),
    *(single_file, required, axioms, tutorial),
]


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
        for name in ("tdcert", "tdcert-verify"):
            Path(name).symlink_to(tdcert.with_name(name))
        os.environ["PATH"] = os.pathsep.join([scratch, install.stdout.strip(), os.environ["PATH"]])
        shutil.copytree(VECTORS, scratch, dirs_exist_ok=True)
        for check in [library, *([by_name[name] for name in sys.argv[2:]] or CHECKS)]:
            before = processor_seconds()
            check()
            print(f"{check.__name__}: ok, {processor_seconds() - before:.0f} s of CPU", flush=True)


if __name__ == "__main__":
    main()
