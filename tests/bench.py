#!/usr/bin/env python3
"""Measures tdcert against its targets. Run it on an otherwise idle machine.

Each time is the median of several runs. Commands that are compared take turns, so that a noisy
machine slows them alike. A missed target is reported and is not an error.
"""

import argparse
import filecmp
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO

ROOT = Path(__file__).resolve().parent.parent
BINARIES = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "release"
MEGABYTE = 1_000_000
# The variable that `--old` sets.
OLD_BUILD = "TDCERT_OLD_BUILD"


@dataclass(frozen=True)
class Measure:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def run(line: str, source: IO[bytes] | None = None) -> Measure:
    """Runs one command. Its peak memory includes the few megabytes of this interpreter."""
    program, *arguments = line.split()
    start = time.perf_counter()
    with subprocess.Popen(
        [BINARIES / program, *arguments], stdin=source, stdout=subprocess.PIPE
    ) as child:
        assert child.stdout is not None
        output = child.stdout.read().decode()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        sys.exit(f"failed: {line}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / MEGABYTE
    return Measure(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak, output)


def compare(lines: list[str], runs: int) -> list[Measure]:
    rounds = [[run(line) for line in lines] for _ in range(runs)]
    return [
        Measure(
            statistics.median(measure.seconds for measure in measures),
            statistics.median(measure.cpu_seconds for measure in measures),
            max(measure.megabytes for measure in measures),
            measures[0].output,
        )
        for measures in zip(*rounds)
    ]


def row(
    what: str, value: float, unit: str, most: float | None = None, least: float | None = None
) -> None:
    target = ""
    if most is not None:
        target = f"at most {most:g}: {'met' if value <= most else 'MISSED'}"
    if least is not None:
        target = f"at least {least:g}: {'met' if value >= least else 'MISSED'}"
    print(f"{what:<56}{value:>10.2f} {unit:<6}{target}".rstrip(), flush=True)


def td16(runs: int) -> None:
    prove, verify = compare(
        ["tdcert prove 16 --threads 2", "tdcert-verify td16.tdcert --threads 2"], runs
    )
    row("prove 16, with its check, two threads", prove.seconds, "s", most=0.5)
    row("  peak memory", prove.megabytes, "MB", most=200)
    row("  certificate", Path("td16.tdcert").stat().st_size / 1000, "kB", most=170)
    row("tdcert-verify, two threads", verify.seconds, "s", most=1.5)
    row("  peak memory", verify.megabytes, "MB", most=64)


def proved(size: int, diameter: int) -> tuple[Measure, Measure, float]:
    """One unchecked run of `prove`, one of the verifier, and the certificate's megabytes."""
    prove = run(f"tdcert prove {size} --threads 2 --no-verify --json")
    verify = run(f"tdcert-verify td{size}.tdcert --claim TD({size})={diameter} --threads 2")
    report = json.loads(prove.output)
    print(f"prove {size}: root {report['root']}", flush=True)
    row("  processor time to prove", prove.cpu_seconds, "s")
    row("  processor time to verify", verify.cpu_seconds, "s")
    return prove, verify, report["bytes"] / MEGABYTE


def td19(_runs: int) -> None:
    prove, verify, megabytes = proved(19, 11)
    row("  time with its check, two threads", prove.seconds + verify.seconds, "s", most=180)
    row("  peak memory", prove.megabytes, "MB")
    row("  certificate", megabytes, "MB", most=150)
    row("tdcert-verify, two threads", verify.seconds, "s")


def td21(_runs: int) -> None:
    prove, verify, megabytes = proved(21, 12)
    row("  time with its check, two threads", (prove.seconds + verify.seconds) / 60, "min", most=5)
    row("  peak memory", prove.megabytes, "MB", most=2000)
    row("  certificate", megabytes, "MB", most=60)
    row("tdcert-verify, two threads", verify.seconds / 60, "min", most=10)
    row("  peak memory", verify.megabytes, "MB")


def td23(_runs: int) -> None:
    prove, verify, megabytes = proved(23, 13)
    row("  time with its check, two threads", (prove.seconds + verify.seconds) / 60, "min", most=15)
    row("  peak memory", max(prove.megabytes, verify.megabytes), "MB", most=2000)
    row("  certificate", megabytes, "MB", most=1000)


def slope(_runs: int) -> None:
    bound = run("tdcert bound --ratio 5/3 --threads 2 -o slope.tdcert --json")
    report = json.loads(bound.output)
    print(f"{report['claim']}: {report['splits']} splits, root {report['root']}", flush=True)
    row("  time with its check, two threads", bound.seconds / 60, "min", most=25)
    row("  processor time", bound.cpu_seconds, "s")
    row("  certificate", report["bytes"] / MEGABYTE, "MB")
    second = run(f"{sys.executable} {ROOT}/tests/second_verifier.py slope.tdcert")
    row("  the second verifier", second.cpu_seconds, "s")


def older(runs: int) -> None:
    """Processor time beside the build that `--old` names, with the check."""
    old = os.environ.get(OLD_BUILD)
    jobs = ["prove 16", "prove 19", "prove 14 --method bracelets", "diametral 13"]
    for job in [*jobs, "bound --ratio 8/5"] if old else []:
        programs = ["tdcert", f"{old}/tdcert"]
        new, before = compare([f"{one} {job} --json" for one in programs], min(runs, 3))
        row(f"{job}, processor time", new.cpu_seconds, "s")
        row("  against the older build", new.cpu_seconds / before.cpu_seconds, "x", most=1.1)


def threads(runs: int) -> None:
    one, two = compare([f"tdcert prove 16 --threads {count}" for count in (1, 2)], runs)
    row("prove 16, with its check, one thread", one.seconds, "s")
    row("  speed-up on two threads", one.seconds / two.seconds, "x", least=1.8)


def search(runs: int) -> None:
    prove = "tdcert prove 16 --threads 1 --no-verify --json"
    sets = [name for name in ("avx512", "avx2", "neon", "portable") if has_instructions(name)]
    lines = [f"{prove} --backend reference"] + [f"{prove} --instructions {name}" for name in sets]
    reference, *tuned = measures = compare(lines, min(runs, 3))
    if len({json.loads(measure.output)["root"] for measure in measures}) != 1:
        sys.exit("the back ends wrote different certificates")
    row("prove 16, unchecked, one thread, reference search", reference.seconds, "s")
    for name, measure in zip(sets, tuned):
        least = 3 if name == "portable" else 4
        row(f"  speed-up with {name}", reference.seconds / measure.seconds, "x", least=least)


def has_instructions(name: str) -> bool:
    command = [str(BINARIES / "tdcert"), "prove", "1", "--instructions", name]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def bracelets(runs: int) -> None:
    prove, verify = compare(
        [
            "tdcert prove 14 --method bracelets --threads 2 --no-verify",
            "tdcert-verify td14.tdcert --threads 2",
        ],
        runs,
    )
    lemma = json.loads(run("tdcert inspect td14.tdcert --json").output)["lemmas"][-1]
    row("prove 14 --method bracelets, unchecked, two threads", prove.seconds, "s")
    row("  processor time for a case", prove.cpu_seconds / lemma["work"] * 1e9, "ns")
    row("  bytes for a case", lemma["bytes"] / lemma["work"], "B")
    row("tdcert-verify, two threads", verify.seconds, "s")


def bracelets16(_runs: int) -> None:
    """One run of the pipe from the prover to the verifier."""
    start = time.perf_counter()
    line = "prove 16 --method bracelets --threads 2 --no-verify -o -"
    with subprocess.Popen([BINARIES / "tdcert", *line.split()], stdout=subprocess.PIPE) as prover:
        verify = run("tdcert-verify - --claim TD(16)=9 --threads 2", prover.stdout)
    minutes = (time.perf_counter() - start) / 60
    row("prove 16 --method bracelets, piped to the verifier", minutes, "min", most=20)
    row("  the verifier's processor time", verify.cpu_seconds / 60, "min")
    row("  its peak memory", verify.megabytes, "MB", most=1000)


def shards(_runs: int) -> None:
    """One run of each shard. Processor time stands for the time on a machine of its own."""
    for size, method, count in ((18, "patterns", 8), (14, "bracelets", 4)):
        run(f"tdcert prove {size - 1} --no-verify -o earlier.tdcert")
        prove = f"tdcert prove {size} --method {method} --reuse earlier.tdcert --no-verify"
        one = run(prove).cpu_seconds
        parts = [run(f"{prove} --shard {index}/{count}").cpu_seconds for index in range(count)]
        row(f"prove {size} --method {method}, slowest of {count} shards", max(parts), "s")
        row("  against their mean", max(parts) / statistics.mean(parts), "x", most=1.25)
        row("  speed-up over one run", one / max(parts), "x")


def classes(runs: int) -> None:
    (count,) = compare(["tdcert classes --count --threads 1 9o,3u,2u,2u"], min(runs, 3))
    rate = int(count.output) / count.seconds / 1e6
    row("classes --count 9o,3u,2u,2u, one thread", rate, "M/s", least=5)


def hard_permutation(size: int) -> list[int]:
    """Descending runs with one item in its own place between each two, for odd sizes from 13.

    Eriksson et al. (2001) gave the first two runs, and Elias and Hartman (2006) the runs of three.
    """
    values: list[int] = []
    for length in [4, 8 + (size - 13) % 4] + [3] * ((size - 13) // 4):
        start = len(values)
        values += [*range(start + length, start, -1), start + length + 1]
    return values[:-1]


def sort(runs: int) -> None:
    shuffler = random.Random(1)
    for size, count, least in [(20, 100_000, 10_000), (255, 1000, None)]:
        orders = (shuffler.sample(range(1, size + 1), size) for _ in range(count))
        Path("random.txt").write_text("".join(f"{order}\n" for order in orders))
        (batch,) = compare(["tdcert sort --file random.txt --json --threads 1"], min(runs, 3))
        if batch.output.count('"optimal":true') != count:
            sys.exit(f"a random permutation of {size} was left open")
        rate = count / batch.cpu_seconds
        row(f"sort, random permutations of {size}, one core", rate, "/s", least=least)
    for size in (13, 15, 17, 19):
        values = ",".join(map(str, hard_permutation(size)))
        (hard,) = compare([f"tdcert sort --json {values}"], runs)
        report = json.loads(hard.output)
        if (report["distance"], report["optimal"]) != ((size + 3) // 2, True):
            sys.exit(f"wrong distance for {values}")
        row(f"sort, the hard permutation of {size}", hard.seconds, "s", most=2)


def sort_runs(_runs: int) -> None:
    """Twelve permutations of 200 items in reversed runs of 2 to 10, with one second for each."""
    shuffler = random.Random(1)
    orders: list[list[int]] = [[] for _ in range(12)]
    for values in orders:
        while len(values) < 200:
            values += range(min(len(values) + shuffler.randint(2, 10), 200), len(values), -1)
    Path("runs.txt").write_text("".join(f"{order}\n" for order in orders))
    output = run("tdcert sort --file runs.txt --json --time-limit 1 --threads 1").output
    moves = [json.loads(line)["distance"] for line in output.splitlines()]
    row("sort, 200 items in reversed runs, most moves after 1 s", max(moves), "", most=103)
    row("  mean", statistics.mean(moves), "")


def sort_files(_runs: int) -> None:
    """One run on a long table, and on long orders that are so many random moves from sorted."""
    shuffler = random.Random(1)
    with Path("table.csv").open("w") as table:
        table.write("id,state\n")
        table.writelines(
            f'{index},"{shuffler.sample(range(5), 5)}"\n' for index in range(1_000_000)
        )
    batch = run("tdcert sort --file table.csv --histogram --threads 1")
    row("sort, a table of a million rows of 5 items, one core", batch.cpu_seconds, "s")
    row("  peak memory", batch.megabytes, "MB", most=64)
    for moves in (50, 500):
        orders = [list(range(1, 10_001)) for _ in range(20)]
        for values in orders * moves:
            i, j, k = sorted(shuffler.sample(range(10_001), 3))
            values[i:k] = values[j:k] + values[i:j]
        Path("long.txt").write_text("".join(f"{order}\n" for order in orders))
        batch = run("tdcert sort --file long.txt --json --threads 1")
        row(f"sort, 10,000 items after {moves} moves", batch.cpu_seconds / 20 * 1000, "ms")
        row("  exact", batch.output.count('"optimal":true') / 20 * 100, "%")


# Times the call alone, and prints the distances as `sort --histogram` does.
PYTHON_CALL = """
import collections, time, numpy, tdcert
rows = numpy.loadtxt("rows.txt", dtype=int)
start, cpu_start = time.perf_counter(), time.process_time()
distances = tdcert.distances(rows)
print(time.perf_counter() - start, time.process_time() - cpu_start)
for distance, count in sorted(collections.Counter(distances).items()):
    print(distance, count, sep="\\t")
"""


def python(runs: int) -> None:
    """`tdcert.distances` on an array, against the command's fastest form on the same rows."""
    environment = Path("environment").resolve()
    subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    install = ["install", "--quiet", "--disable-pip-version-check", "numpy", str(ROOT)]
    subprocess.run([environment / "bin/pip", *install], check=True)
    Path("call.py").write_text(PYTHON_CALL)
    shuffler = random.Random(1)
    for size in (8, 20):
        orders = (shuffler.sample(range(1, size + 1), size) for _ in range(100_000))
        Path("rows.txt").write_text("".join(" ".join(map(str, order)) + "\n" for order in orders))
        rounds = []
        for _ in range(runs):
            command = run("tdcert sort --file rows.txt --histogram")
            times, histogram = run(f"{environment}/bin/python call.py").output.split("\n", 1)
            if histogram != command.output:
                sys.exit("the package and the command disagree")
            rounds.append([*map(float, times.split()), command.seconds, command.cpu_seconds])
        call, call_cpu, whole, whole_cpu = map(statistics.median, zip(*rounds))
        row(f"Python, distances of 100,000 rows of {size}, all cores", call, "s")
        row("  against the command", call / whole, "x", most=1.2)
        row("  the same in processor time", call_cpu / whole_cpu, "x")


def diametral(runs: int) -> None:
    listed, verify = compare(
        ["tdcert diametral 13 --threads 2 --json", "tdcert-verify diametral13.tdcert --threads 2"],
        runs,
    )
    row("diametral 13, with its check, two threads", listed.seconds, "s", most=15)
    row("  peak memory", listed.megabytes, "MB")
    row("  certificate", json.loads(listed.output)["bytes"] / MEGABYTE, "MB")
    row("tdcert-verify, two threads", verify.seconds, "s")


def diametral15(_runs: int) -> None:
    listed = run("tdcert diametral 15 --threads 2 --json")
    report = json.loads(listed.output)
    print(f"diametral 15: {report['count']} permutations, root {report['root']}", flush=True)
    row("  processor time with its check", listed.cpu_seconds / 60, "min", most=4)
    row("  peak memory", listed.megabytes, "MB")
    row("  certificate", report["bytes"] / MEGABYTE, "MB", most=60)


def on_device(job: str, earlier: int | None, most: float | None) -> None:
    """One run on the best Vulkan device against one of the tuned search, each with all cores.

    Both reuse the diameters up to `earlier`. `most` is the target for the host's share.
    """
    listed = json.loads(run("tdcert devices --json").output)
    if not listed["devices"]:
        print(f"vulkan: {listed['vulkan_error']}", flush=True)
        return
    line = f"tdcert {job} --no-verify --json"
    if earlier:
        run(f"tdcert prove {earlier} --no-verify -o earlier.tdcert")
        line += " --reuse earlier.tdcert"
    cpu, gpu = compare([f"{line} --backend {name} -o {name}" for name in ("cpu", "vulkan")], 1)
    if not filecmp.cmp("cpu", "vulkan", shallow=False):
        sys.exit("the back ends wrote different bytes")
    report = json.loads(gpu.output)
    device, searches = report["device"], report["searches"]
    print(f"{job}, on {device['name']}", flush=True)
    # The speed of a software device says nothing about a GPU.
    if device["kind"] != "software":
        row("  speed-up over the tuned search", cpu.seconds / gpu.seconds, "x")
    host = device["host_seconds"] - device["opening_seconds"]
    row("  processor time without the device", cpu.cpu_seconds, "s")
    row("  share of that left on the host", 100 * host / cpu.cpu_seconds, "%", most=most)
    row(
        "  searches that the device answered",
        100 * searches["vulkan"] / sum(searches.values()),
        "%",
    )
    row("  tasks in a batch", device["tasks"] / device["batches"], "")
    row("  steps for a search", device["steps"] / device["searches"], "")
    row("  bytes moved for a search", device["bytes"] / device["searches"], "B")
    row("  lanes at work", 100 * device["steps"] / device["lane_steps"], "%")


def vulkan(_runs: int) -> None:
    on_device("prove 16 --method bracelets --shard 0/256", 15, None)
    on_device("prove 18", 17, None)


def vulkan_long(_runs: int) -> None:
    """On a software device these take about 40 minutes of processor time."""
    on_device("prove 16 --method bracelets --shard 0/64", 15, 10)
    on_device("prove 14 --method bracelets", 13, 25)
    on_device("prove 20 --shard 0/16", None, 35)
    on_device("prove 22 --shard 0/16", 21, 10)


def lake(project: str, line: str) -> Measure:
    tools = subprocess.check_output([ROOT / "tests/lean/install"], text=True).strip()
    if not os.environ["PATH"].startswith(tools):
        os.environ["PATH"] = tools + os.pathsep + os.environ["PATH"]
    return run(f"{tools}/lake --dir {project} {line}")


def lean_build(project: str, options: str, statement: str, checker: str) -> Measure:
    """Exports PROJECT.tdcert, which must give this theorem, builds it and checks its axioms."""
    report = json.loads(
        run(f"tdcert export lean {project}.tdcert -o {project} --json {options}").output
    )
    if (statement, checker) not in [
        (one["statement"], one["checker"]) for one in report["theorems"]
    ]:
        sys.exit(f"the export does not have {statement} by {checker}")
    build = lake(project, "--wfail build")
    lake(project, f"env lean {project}/Axioms.lean")
    return build


def lean(_runs: int) -> None:
    """One build of each export from nothing, by the kernel alone."""
    run("tdcert prove 16 -o lean16.tdcert")
    build = lean_build("lean16", "", "TD 16 = 9", "kernel")
    row("Lean's kernel, TD 16 = 9, processor time", build.cpu_seconds / 60, "min", most=3)
    row("  peak memory of one process", build.megabytes, "MB", most=4000)
    replay = lake("lean16", "env leanchecker TdCert Theorems")
    row("  leanchecker, processor time", replay.cpu_seconds / 60, "min")
    row("  its peak memory", replay.megabytes, "MB", most=4000)
    run("tdcert bound --ratio 5/3 -o slope.tdcert")
    build = lean_build("slope", "", "∀ n ≥ 7, 5 * TD n ≤ 3 * n + 1", "kernel")
    row("Lean's kernel, that and the slope 3/5, processor time", build.cpu_seconds / 60, "min")
    row("  peak memory of one process", build.megabytes, "MB")


def lean21(_runs: int) -> None:
    """The exports that cite the list at 13, and also that at 15, each from nothing."""
    for size, statement in [(19, "TD 19 = 11"), (21, "TD 21 = 12")]:
        run(f"tdcert prove {size} -o lean{size}.tdcert")
        build = lean_build(f"lean{size}", "--all", statement, "native_decide")
        row(f"Lean, {statement}, all cores", build.seconds / 60, "min", most=60)
        row("  processor time", build.cpu_seconds / 60, "min")
        memory = 8000 / (os.cpu_count() or 1)
        row("  peak memory of one process", build.megabytes, "MB", most=memory)


def verifier(runs: int) -> None:
    """Processor time on one thread, and beside an older verifier if `--old` names one.

    The older build writes the certificates, so that both verifiers know their rules. The targets
    are against the first release, 0afb342.
    """
    old = os.environ.get(OLD_BUILD)
    for job, least in [("prove 16", 3), ("prove 19", 3), ("prove 14 --method bracelets", 2)]:
        run(f"{Path(old or BINARIES, 'tdcert')} {job} --no-verify -o timed.tdcert")
        verifiers = [Path(folder, "tdcert-verify") for folder in (BINARIES, old) if folder]
        new, *older = compare([f"{path} timed.tdcert --threads 1" for path in verifiers], runs)
        row(f"tdcert-verify, {job}", new.cpu_seconds, "s")
        for measure in older:
            if measure.output != new.output:
                sys.exit(f"the verifiers disagree on {job}")
            speed_up = measure.cpu_seconds / new.cpu_seconds
            row("  speed-up over the older build", speed_up, "x", least=least)


def source(_runs: int) -> None:
    """The lines that are not blank or comments. tests/verifier/audit.rs holds the limits."""
    texts = (path.read_text() for path in (ROOT / "verifier/src").glob("**/*.rs"))
    lines = (line.strip() for text in texts for line in text.splitlines())
    count = sum(1 for line in lines if line and not line.startswith("//"))
    row("verifier's code", count, "lines", most=2400)


GROUPS: dict[str, Callable[[int], None]] = {
    "td16": td16,
    "td19": td19,
    "td21": td21,
    "td23": td23,
    "slope": slope,
    "older": older,
    "threads": threads,
    "search": search,
    "bracelets": bracelets,
    "bracelets16": bracelets16,
    "verifier": verifier,
    "shards": shards,
    "classes": classes,
    "sort": sort,
    "sort_runs": sort_runs,
    "sort_files": sort_files,
    "python": python,
    "diametral": diametral,
    "diametral15": diametral15,
    "vulkan": vulkan,
    "vulkan_long": vulkan_long,
    "lean": lean,
    "lean21": lean21,
    "source": source,
}
# The groups that take too long to run unless they are named.
LONG = ["td21", "td23", "slope", "diametral15", "vulkan_long", "bracelets16", "lean", "lean21"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "groups",
        nargs="*",
        help=f"any of {', '.join(GROUPS)}; by default all but {', '.join(LONG)}",
    )
    parser.add_argument("--runs", type=int, default=5, help="runs of each command (default 5)")
    parser.add_argument("--keep", type=Path, help="a folder to leave the certificates in")
    parser.add_argument(
        "--old", type=Path, help="a folder with the binaries of an older build, to compare with"
    )
    arguments = parser.parse_args()
    if arguments.old:
        if not all((arguments.old / name).is_file() for name in ("tdcert", "tdcert-verify")):
            parser.error(f"{arguments.old} must hold tdcert and tdcert-verify")
        os.environ[OLD_BUILD] = str(arguments.old.resolve())
    if unknown := set(arguments.groups) - set(GROUPS):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    if arguments.keep and not arguments.keep.is_dir():
        parser.error(f"no such folder: {arguments.keep}")
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(arguments.keep or scratch)
        for name in arguments.groups or [name for name in GROUPS if name not in LONG]:
            GROUPS[name](arguments.runs)


if __name__ == "__main__":
    main()
