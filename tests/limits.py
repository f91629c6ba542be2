#!/usr/bin/env python3
"""Tries each stated limit at the limit and one past it, under caps on memory and time.

It prints the processor time and the peak memory of each case, and exits 1 if any case ends
otherwise than it should. It needs Linux, GNU time, and 1 GB in the temporary folder.
"""

import argparse
import itertools
import json
import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import limit_files as files
from bench import BINARIES, ROOT

VERIFIED = "s VERIFIED"
failures: list[str] = []


@dataclass(frozen=True)
class Measure:
    seconds: float
    megabytes: float
    output: str


def case(
    what: str, line: str, code: int, says: str, seconds: int = 2, gigabytes: int = 2
) -> Measure:
    """Runs a line of bash, which must exit with `code` and print a match for `says`.

    The caps are on processor time and on address space. One on elapsed time catches a deadlock.
    """
    script = f"ulimit -t {seconds} -v {gigabytes << 20}; {line}"
    timed = ["time", "-q", "-f", "%U %S %M", "-o", "usage", "timeout", str(60 + 20 * seconds)]
    done = subprocess.run(
        [*timed, "bash", "-c", script],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        check=False,
    )
    user, system, kibibytes = map(float, Path("usage").read_text().split())
    measure = Measure(user + system, kibibytes * 1024 / 1e6, done.stdout.decode(errors="replace"))
    said = re.search(f"{says}.*", measure.output)
    figures = f"exit {done.returncode:<4}{measure.seconds:>7.2f} s{measure.megabytes:>7.0f} MB"
    print(f"{what:<48}{figures}  {said[0][:100] if said else ''}", flush=True)
    if done.returncode != code or not said or "panicked" in measure.output:
        failures.append(what)
        print(f"  FAILED: wanted exit {code} and {says!r}, but it said {measure.output[-600:]!r}")
    return measure


def verify(what: str, lemmas: Iterable[files.Lemma], says: str, seconds: int = 2) -> None:
    """Leaves the certificate as `forged`."""
    files.write("forged", lemmas)
    code = 0 if says.startswith(VERIFIED) else 1
    case(what, "tdcert-verify forged --threads 2", code, says, seconds)


def prepare(line: str) -> str:
    return subprocess.run(line.split(), capture_output=True, check=True, text=True).stdout


def shuffled(size: int) -> str:
    return ",".join(map(str, random.Random(size).sample(range(1, size + 1), size)))


def stated() -> None:
    """A count at its limit gets as far as another rule, which finds it wrong."""
    verify("tree of size 31", files.easy_bounds(31), VERIFIED)
    verify("tree of size 32", files.easy_bounds(32), "limit:")
    verify("skip with 255 children, on 32 points", files.wide_skip(False), VERIFIED)
    verify("skip with 256 children", files.wide_skip(True), "limit:")
    vector = ROOT / "format-spec/vectors/refused/too-many-points.tdcert"
    case("pattern of 33 points", f"tdcert-verify '{vector}'", 1, "limit:")
    for past, more in enumerate(("", " + 1")):
        work, tiling = ("limit:", "limit:") if past else ("work:", "tiling:")
        tree = files.tree([1, 1, 0], 2**24 + past, b"\xc1\0\xc0")
        verify(f"2^24{more} nodes stated", [tree], work)
        verify(f"2^23{more} states stated", [files.reverse_needs(2, 1, 2**23 + past, 0)], work)
        search = files.reverse_needs(255, 200, 2**23, 2**36 + past)
        verify(f"2^36{more} work stated, on 255 items", [search], work)
        verify(f"bracelets of size {16 + past}", files.bracelets(16 + past, 0, 0), tiling, 5)
        verify(f"2^24{more} cases stated", files.bracelets(9, 2**24 + past, 0), tiling)
        verify(f"2^14{more} residuals stated", files.bracelets(9, 0, 2**14 + past), tiling)
    verify("lower bound on 255 items", [files.reverse_needs(255, 127, 0, 0)], VERIFIED)
    verify("lower bound on 256 items", [(0, [b"\3" + files.counted(bytes(256))])], "permutation:")
    case("tdcert-verify, endless zeros", "tdcert-verify /dev/zero", 1, "magic:")
    case("inspect, endless zeros", "tdcert inspect /dev/zero", 2, "not a tdcert")


def payload() -> None:
    verify("payload of 2^24 bytes, full of nodes", files.full_chunk(), VERIFIED, 120)
    case("  inspect", "tdcert inspect forged", 0, "32 +case tree")
    case("  export lean", "tdcert export lean forged -o lean", 2, "this export has")
    verify("payload of 2^24 + 1 bytes", files.full_chunk(1), "limit:")
    case("  inspect", "tdcert inspect forged", 2, "the chunk at byte")
    # Of two lemmas with one bound `explain` follows the first, so that one must be the large one.
    *smaller, _, large = files.full_chunk()
    files.write("forged", [*smaller, large])
    identity = " ".join(map(str, range(1, 32)))
    case("explain, through 2^24 bytes", f"tdcert explain forged {identity}", 0, "sorted in", 60)


def chunks() -> None:
    verify("2^22 chunks", files.sortings(2**22), VERIFIED, 120)
    case("  inspect", "set -o pipefail; tdcert inspect forged | tail -n 3", 0, "format", 120)
    case("  explain", "tdcert explain forged 1", 0, "sorted in", 60)
    verify("2^22 + 1 chunks", files.sortings(2**22 + 1), "lemma 4194305, .*limit:", 120)
    line = "yes 1 | tdcert sort -o endless >/dev/null"
    case("sort -o, endless lines", line, 2, r"at most 2\^22 chunks", 120)


def search() -> None:
    """Nothing is pruned here, so the search takes all the states that it may."""
    verify("search of 2^23 states", [files.reverse_needs(14, 200, 2**23, 2**36)], "work:", 180)


def sizes() -> None:
    case("prove 31 --at-most 30", "tdcert prove 31 --at-most 30", 0, VERIFIED, 10)
    case("prove 32", "tdcert prove 32", 2, "32 is not in")
    case("prove 0", "tdcert prove 0", 2, "0 is not in")
    for size, bound, code in [(2, 1, 2), (3, 2, 0), (16, 15, 0), (17, 16, 2)]:
        line = f"tdcert prove {size} --at-most {bound} --method bracelets"
        case(f"bracelets for {size}", line, code, "3 to 16" if code else VERIFIED, 120)
    case("bound --ratio 31/31", "tdcert bound --ratio 31/31", 0, VERIFIED, 60)
    case("bound --ratio 32/31", "tdcert bound --ratio 32/31", 2, "from 1 to 31")
    case("bound --ratio 30/31", "tdcert bound --ratio 30/31", 2, "at least 1")
    case("bound --ratio 17/9", "tdcert bound --ratio 17/9", 2, "at most 15/8")
    for size in (14, 16):
        case(f"diametral {size}", f"tdcert diametral {size}", 1, "tdcert: ", 60)
    case("diametral 17", "tdcert diametral 17", 2, "17 is not in")


def threads() -> None:
    """Each thread reserves a stack, so these need more address space."""
    prepare("tdcert prove 12")
    prepare("tdcert prove 12 --shard 0/1 -o shard")
    Path("lines").write_text(f"{shuffled(20)}\n" * 2000)
    for line, says in [
        ("tdcert-verify td12.tdcert", VERIFIED),
        ("tdcert prove 12", VERIFIED),
        ("tdcert merge shard", VERIFIED),
        ("tdcert diametral 7", VERIFIED),
        ("tdcert sort --file lines -o sorted", VERIFIED),
        ("tdcert classes --count 5o,3u,3u", "479"),
    ]:
        case(f"{line[:30]}, 1024 threads", f"{line} --threads 1024", 0, says, 5, gigabytes=16)
        case("  1025 threads", f"{line} --threads 1025", 2, "1( to |..=)1024")


def shards() -> None:
    case("--shard 4095/4096", "tdcert prove 12 --shard 4095/4096", 0, "shard", 10)
    for part in ("4096/4096", "0/4097"):
        case(f"--shard {part}", f"tdcert prove 12 --shard {part}", 2, "write I/K")
    case("merge 1 of 4096", "tdcert merge td12-4095-of-4096.tdshard", 1, "shards 0/4096 to")


def merge() -> None:
    for index in range(4096):
        prepare(f"tdcert prove 6 --shard {index}/4096 --threads 1 --backend cpu")
    line = "ulimit -n 256; tdcert merge td6-*-of-4096.tdshard"
    case("merge 4096 shards, 256 open files", line, 0, VERIFIED, 30)


def permutations() -> None:
    files.write("linear", files.wide_skip(False))
    for command, says in [
        ("sort -o sorted", VERIFIED),
        ("explain linear", "sorted in"),
        ("draw -o -", "</svg>"),
    ]:
        case(f"{command}, 255 items", f"tdcert {command} {shuffled(255)}", 0, says, 60)
        if not command.startswith("sort"):
            case("  256 items", f"tdcert {command} {shuffled(256)}", 2, "1 to 255 items")
    case("sort, 10,000 items", f"tdcert sort --json {shuffled(10_000)}", 0, "distance", 15)
    case("  with a certificate", f"tdcert sort -o sorted {shuffled(10_000)}", 1, "256 breakpoints")
    case("  10,001 items", f"tdcert sort {shuffled(10_001)}", 2, "1 to 10000 items")
    runs = ",".join(str(start + 4 - at) for start in range(0, 255, 5) for at in (0, 1, 2, 3, -1))
    case("sort, 255 items that reach the time limit", f"tdcert sort {runs}", 0, "distance", 15)
    case("9 digits", "tdcert sort 987654321", 0, "distance 5")
    case("10 digits", "tdcert sort 9876543210", 2, "more than 9")


def lines() -> None:
    for encoding, length in itertools.product(("utf-8", "utf-16"), (2**20, 2**20 + 1)):
        Path("line").write_text("2 1".ljust(length) + "\n", encoding)
        code, says = (0, "1\t2 1") if length == 2**20 else (2, "line 1: it is too long")
        case(f"line of {length} in {encoding}", "tdcert sort --file line", code, says)
    case("endless line", "yes | tr -d '\\n' | tdcert sort", 2, "line 1: it is too long")
    for count, code, says in [(3, 0, "1\t2 1"), (4, 2, "line 4")]:
        Path("titled").write_text("a title\n" * count + "2 1\n")
        case(f"{count} header lines", "tdcert sort --file titled", code, says)
    for count in (10**5, 10**6):
        line = f"yes 2 1 | head -n {count} | tdcert sort | wc -l"
        case(f"{count} lines", line, 0, f"{count}", 30)
        nested = f"{{ echo [; yes [2,1], | head -n {count}; echo ]; }} | tr -d '\\n'"
        case("  as JSON on one line", f"{nested} | tdcert sort | wc -l", 0, f"{count}", 30)


def types() -> None:
    case("count, 24 symbols", "tdcert count --formulas 13o,11o", 0, "auxiliary classes")
    case("count, 25 symbols", "tdcert count --formulas 13o,12o", 2, "24")
    for kind in ("13o,11o", "2^12"):
        case(f"classes {kind}, to a closed pipe", f"tdcert classes {kind} | head -n 1", 0, "A", 10)
    case("classes, 25 symbols", "tdcert classes 13o,12o", 2, "24")
    for kind in ("500,500", "2^500", ",".join(map(str, [*range(2, 44), 55]))):
        case(f"count {kind[:12]}, 1000 symbols", f"tdcert count {kind}", 0, "permutations", 10)
    for kind in ("1001", "3^99999999999999999999"):
        case(f"count {kind}", f"tdcert count {kind}", 2, "1,?000")
    case("draw, 24 letters", f"tdcert draw -o - {'ABCDEFGHIJKL' * 2}", 0, "</svg>", 15)
    case("draw, 25 letters", f"tdcert draw -o - {'ABCDEFGHIJKL' * 2}A", 2, "24")


def lean() -> None:
    prepare("tdcert prove 8")
    for option, limit, says in [("--batch-size", 200, "1 to 200"), ("--sample", 10**7, "not in")]:
        export = f"tdcert export lean td8.tdcert {option}"
        case(f"export lean {option} {limit}", f"{export} {limit} -o lean{limit}", 0, "lake")
        case(f"export lean {option} {limit + 1}", f"{export} {limit + 1} -o lean", 2, says)
    for count, code, says in [(10_000, 0, "lake"), (10_001, 2, "--all")]:
        files.write("forged", files.sortings(count))
        case(f"export lean, {count} cases", f"tdcert export lean forged -o {count}", code, says)


def scale() -> None:
    """Ten copies of each lemma of TD(16) must take the same memory, and ten times as long."""
    prepare("tdcert prove 16 --no-verify")
    listed = json.loads(prepare("tdcert inspect td16.tdcert --json"))["lemmas"]
    lemmas = list(files.read("td16.tdcert", ((one["work"], one["chunks"]) for one in listed)))
    files.write("tenfold.tdcert", (lemma for lemma in lemmas for _ in range(10)))
    for source, line in [("file", "tdcert-verify {}"), ("pipe", "cat {} | tdcert-verify -")]:
        one, ten = (
            case(f"{name} from a {source}", line.format(name) + " --threads 2", 0, VERIFIED, 60)
            for name in ("td16.tdcert", "tenfold.tdcert")
        )
        time, memory = ten.seconds / one.seconds, ten.megabytes / one.megabytes
        print(f"  {time:.1f} times the time, and {memory:.2f} times the memory")
        if time > 15 or memory > 1.5:
            failures.append(f"ten times the size, from a {source}")


GROUPS: list[Callable[[], None]] = [
    *(stated, payload, chunks, search, scale),
    *(sizes, threads, shards, merge, permutations, lines, types, lean),
]


def main() -> None:
    groups = {group.__name__: group for group in GROUPS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(groups)}; by default all")
    parser.add_argument("--bin", type=Path, help="a folder with both commands, in place of a build")
    arguments = parser.parse_args()
    if unknown := set(arguments.groups) - set(groups):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    if not arguments.bin:
        subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    elif not all((arguments.bin / name).is_file() for name in ("tdcert", "tdcert-verify")):
        parser.error(f"{arguments.bin} lacks tdcert or tdcert-verify")
    os.environ["PATH"] = f"{(arguments.bin or BINARIES).resolve()}:{os.environ['PATH']}"
    for name in arguments.groups or groups:
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            groups[name]()
    if failures:
        sys.exit(f"failed: {'; '.join(what.strip() for what in failures)}")


if __name__ == "__main__":
    main()
