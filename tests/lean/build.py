#!/usr/bin/env python3
"""Checks exported projects: with Lake if it is on the PATH, or else with WebAssembly Lean.

usage: tests/lean/build.py PROJECT
"""

import hashlib
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
# The WebAssembly build sees only the temporary folder and the home folder.
WASM = Path(tempfile.gettempdir()) / "tdcert-lean-wasm"
# It has 2 GiB, and never frees what a module imports: about 20 modules fill that.
MODULES_IN_A_PROCESS = 14
IMPORT = re.compile(r"^public import (\S+)$", re.MULTILINE)
NOISE = re.compile(r"\[DEBUG:|  - /|  mainModule\? ")
DEFINITION = re.compile(r"^(?:@\[inline\] )?def (\S+)", re.MULTILINE)
# What the compiler adds to the name of a definition, to name the functions that it derives from it.
AUXILIARIES = [
    owner + part
    for owner in ("", "._redArg", "._lam_0", "._lam_1", "._redArg._lam_0")
    for part in ("", "._boxed", "._closed_0", "._closed_1", "._closed_2")
    if owner + part
]


@dataclass
class Outcome:
    """What Lean made of a module, or of a project."""

    accepted: bool = True
    messages: str = ""


@dataclass
class Module:
    name: str
    source: str
    outcome: Outcome = field(default_factory=Outcome)


def build(projects: list[Path]) -> list[Outcome]:
    """Builds the module `Theorems` of each project, and all that it imports."""
    if shutil.which("lake"):
        return [with_lake(project) for project in projects]
    subprocess.run([HERE / "install", WASM], check=True)

    # All projects compile into one folder, so a module that is already there is not done again.
    queue: list[Module] = []
    latest: dict[str, tuple[str, Module]] = {}
    needed: list[list[Module]] = []
    for project in projects:
        modules = []
        for name, source, digest in in_order(project, "Theorems", {}):
            if name not in latest or latest[name][0] != digest:
                latest[name] = (digest, Module(name, source))
                queue.append(latest[name][1])
            modules.append(latest[name][1])
        needed.append(modules)

    with tempfile.TemporaryDirectory() as scratch:
        for start in range(0, len(queue), MODULES_IN_A_PROCESS):
            compile_all(queue[start : start + MODULES_IN_A_PROCESS], Path(scratch))
    return [
        Outcome(
            all(module.outcome.accepted for module in modules),
            "".join(module.outcome.messages for module in modules),
        )
        for modules in needed
    ]


def with_lake(project: Path) -> Outcome:
    for command in (["lake", "--wfail", "build"], ["lake", "env", "lean", "Axioms.lean"]):
        done = subprocess.run(command, cwd=project, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            return Outcome(False, done.stdout + done.stderr)
    return Outcome()


def in_order(project: Path, name: str, digests: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    """Each module after its imports: its name, its source, and a digest of all it depends on."""
    if name in digests:
        return
    source = (project / f"{name.replace('.', '/')}.lean").read_text(encoding="utf-8")
    imports = IMPORT.findall(source)
    for imported in imports:
        yield from in_order(project, imported, digests)
    everything = source + "".join(digests[imported] for imported in imports)
    digests[name] = hashlib.sha256(everything.encode()).hexdigest()
    yield name, source, digests[name]


def with_placeholders(checker: str) -> str:
    """The source of a checker, with a trivial theorem named after each auxiliary function.

    The WebAssembly build finds imported code only under the name of a constant. Without these,
    `native_decide` stops at an "unknown declaration" in each module that imports the checker.
    """
    return checker + "".join(
        f"theorem TdCert.{name}{suffix} : True := .intro\n"
        for name in DEFINITION.findall(checker)
        for suffix in AUXILIARIES
    )


def compile_all(modules: list[Module], scratch: Path) -> None:
    """Fills in the outcome of each module, with one Lean process."""
    driver = shutil.copy(HERE / "Compile.lean", scratch)
    command = [str(WASM / "lean"), "--threads=1", "-DElab.async=false", "--run", str(driver)]
    for number, module in enumerate(modules):
        source = scratch / f"{number}.lean"
        is_checker = module.name.endswith("Checker")
        text = with_placeholders(module.source) if is_checker else module.source
        source.write_text(text, encoding="utf-8")
        output = scratch / "lib" / f"{module.name.replace('.', '/')}.olean"
        output.parent.mkdir(parents=True, exist_ok=True)
        command += [module.name, str(source), str(output)]

    waiting, messages, started = list(modules), "", time.monotonic()
    with subprocess.Popen(
        command,
        cwd=scratch,
        env={**os.environ, "LEAN_PATH": str(scratch / "lib")},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as lean:
        for line in lean.stdout or []:
            if line.strip() in ("@accepted", "@refused"):
                module = waiting.pop(0)
                module.outcome = Outcome(line.strip() == "@accepted", messages)
                seconds = time.monotonic() - started
                print(f"{seconds:5.0f} s  {line.strip()[1:]:8}  {module.name}", flush=True)
                messages, started = "", time.monotonic()
            elif not NOISE.match(line):
                messages += line
    # This build can end a whole run with a status that is not 0, so only the verdicts count.
    if waiting:
        sys.exit(f"{messages}Lean stopped with status {lean.returncode}")


def usage(started: float) -> str:
    """The time and memory of the processes that have ended."""
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return (
        f"{time.monotonic() - started:.0f} s, {used.ru_utime + used.ru_stime:.0f} s of CPU, "
        f"{used.ru_maxrss // 1024} MiB at most in one process"
    )


def main() -> None:
    if len(sys.argv) != 2 or not (Path(sys.argv[1]) / "Theorems.lean").is_file():
        sys.exit(__doc__)
    started = time.monotonic()
    [outcome] = build([Path(sys.argv[1])])
    if not outcome.accepted:
        sys.exit(f"{outcome.messages}Lean refused the project")
    print(f"Lean accepted the project: {usage(started)}")


if __name__ == "__main__":
    main()
