"""Runs the second verifier on the specification's test vectors, and on fresh certificates.

The generator is $TDCERT, or else the one that `cargo build` leaves in target/debug.
"""

import csv
import io
import os
import random
import subprocess
import sys
import tempfile
import unittest
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from itertools import combinations
from pathlib import Path

import second_verifier
from second.claims import Unreadable, implied, read_claim
from second.ledger import Ledger
from second.lemmas import Verifier
from second.matching import Matcher
from second.patterns import STAR, WILDCARD, Pattern
from second.permutations import symmetric_to

TESTS = Path(__file__).resolve().parent
VECTORS = TESTS.parent / "format-spec" / "vectors"
TDCERT = os.environ.get("TDCERT", TESTS.parent / "target" / "debug" / "tdcert")
BRACELETS = 4
NOT_VERIFIED = (1, "s NOT VERIFIED")


def run(*arguments: str | Path) -> tuple[tuple[int, str], str]:
    """The exit code with the last line of output, and the message."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as errors:
        code = second_verifier.main([str(argument) for argument in arguments])
    message = errors.getvalue().strip().removeprefix("second_verifier.py: ")
    return (code, out.getvalue().splitlines()[-1]), message


def rows(name: str) -> list[dict[str, str]]:
    with open(VECTORS / name, encoding="utf-8") as table:
        found = list(csv.DictReader(table, delimiter="\t"))
    assert found
    return found


def kinds(path: Path) -> set[int]:
    data, offset, found = path.read_bytes(), 12, set()
    while offset + 4 < len(data):
        length = int.from_bytes(data[offset : offset + 4], "little")
        found |= set(data[offset + 4 : offset + 4 + min(length, 1)])
        offset += 4 + length + 32
    return found


@cache
def ledger_of(vector: str) -> Ledger:
    verifier = Verifier()
    with open(VECTORS / vector, "rb") as file:
        verifier.check(file)
    return verifier.ledger


def outlines(permutation: bytes, points: int) -> list[Pattern]:
    """The patterns of that many points, 0 among them, that match it with no wildcard empty."""

    def word(order: bytes, kept: list[int]) -> bytes:
        labels = bytes(kept.index(point) if point in kept else WILDCARD for point in order)
        while STAR + STAR in labels:
            labels = labels.replace(STAR + STAR, STAR)
        return labels

    current = b"\0" + permutation
    return [
        (word(current, [0, *kept]), word(bytes(sorted(current)), [0, *kept]))
        for kept in combinations(sorted(permutation), points - 1)
    ]


def loosens(word: bytes, outline: bytes) -> bool:
    """Whether `word` is the outline's word with more wildcards."""
    return word.replace(STAR, b"") == outline.replace(STAR, b"") and all(
        bytes([point, WILDCARD]) in word for point in word if bytes([point, WILDCARD]) in outline
    )


class SecondVerifier(unittest.TestCase):
    def test_every_vector(self) -> None:
        for row in rows("expected.tsv"):
            with self.subTest(row["file"]):
                path = VECTORS / row["file"]
                outcome, message = run(path)
                if BRACELETS in kinds(path):
                    self.assertEqual(outcome, NOT_VERIFIED)
                    self.assertIn("no rule for twisted bracelets", message)
                elif path.parent.name == "accepted":
                    self.assertEqual((outcome, message), ((0, f"s VERIFIED {row['expected']}"), ""))
                else:
                    self.assertEqual((outcome, message), (NOT_VERIFIED, row["expected"]))

    def test_every_named_claim(self) -> None:
        for row in rows("claims.tsv"):
            with self.subTest(row["claim"], file=row["file"]):
                try:
                    claim = read_claim(row["claim"])
                    outcome = str(claim) if implied(claim, ledger_of(row["file"])) else "claim"
                except Unreadable:
                    outcome = "usage"
                self.assertEqual(outcome, row["expected"])

    def test_fresh_certificates(self) -> None:
        for command, verdict in [
            (["prove", "9"], "TD(9) = 5"),
            (["sort", *"43215876"], "d(4 3 2 1 5 8 7 6) = 5"),
            (["diametral", "6"], "diametral(6) = 45"),
        ]:
            with self.subTest(command), tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "fresh.tdcert"
                subprocess.run([TDCERT, *command, "-o", path], capture_output=True, check=True)
                self.assertEqual(run(path), ((0, f"s VERIFIED {verdict}"), ""))

    def test_matching_agrees_with_the_outlines(self) -> None:
        rng, answers = random.Random(1), set()
        for size in [*range(2, 8)] * 10:
            listed = symmetric_to(bytes(rng.sample(range(1, size + 1), size)))
            points, matcher = rng.randint(2, size), Matcher(size, listed)
            shadow = {outline for member in listed for outline in outlines(member, points)}
            for _ in range(20):
                orders = [0, *rng.sample(range(1, points), points - 1)], range(points)
                current, target = (
                    b"".join(bytes([point]) + STAR * rng.randrange(3) for point in order)
                    for order in orders
                )
                expected = any(loosens(current, c) and loosens(target, t) for c, t in shadow)
                self.assertEqual(matcher.matches((current, target)), expected, (current, target))
                answers.add(expected)
        self.assertEqual(answers, {False, True})

    def test_the_claim_and_the_root_that_a_user_names(self) -> None:
        path = VECTORS / "accepted" / "sorting.tdcert"
        root = path.read_bytes()[-32:].hex()
        verified = ((0, "s VERIFIED d(2 1) <= 2"), "")
        self.assertEqual(run(path, "--claim", "d(21) ≤ 2", "--root", root), verified)
        self.assertEqual(run(path, "--claim", "d(21) = 0"), (NOT_VERIFIED, "claim"))
        self.assertEqual(run(path, "--root", root[::-1]), (NOT_VERIFIED, "root"))
        self.assertEqual(run(path, "--claim", "d(21)")[0], (2, "s NOT VERIFIED"))

    def test_standard_input(self) -> None:
        data = (VECTORS / "accepted" / "sorting.tdcert").read_bytes()
        command = [sys.executable, str(TESTS / "second_verifier.py"), "-"]
        done = subprocess.run(command, input=data, capture_output=True, timeout=120, check=True)
        self.assertEqual(done.stdout.splitlines()[-1], b"s VERIFIED d(2 1) <= 1")

    def test_wrong_usage_and_unreadable_files_exit_with_2(self) -> None:
        for arguments in [], ["a", "b"], ["--claim"], [str(VECTORS / "absent")], [str(VECTORS)]:
            with self.subTest(arguments):
                self.assertEqual(run(*arguments)[0], (2, "s NOT VERIFIED"))


if __name__ == "__main__":
    unittest.main()
