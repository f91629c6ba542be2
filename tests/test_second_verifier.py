"""Runs the second verifier, as a command, on the specification's test vectors."""

import csv
import subprocess
import sys
import unittest
from pathlib import Path

TESTS = Path(__file__).resolve().parent
VECTORS = TESTS.parent / "format-spec" / "vectors"
BRACELETS, DIAMETRAL, PARITY = 4, 6, 7
NOT_VERIFIED = (1, "s NOT VERIFIED")


def run(*arguments: str, stdin: bytes = b"") -> tuple[tuple[int, str], str]:
    """The exit code with the last line of output, and the message."""
    command = [sys.executable, str(TESTS / "second_verifier.py"), *arguments]
    done = subprocess.run(command, input=stdin, capture_output=True, timeout=120, check=False)
    verdict = done.stdout.decode().strip().rpartition("\n")[2]
    message = done.stderr.decode().strip().removeprefix("second_verifier.py: ")
    return (done.returncode, verdict), message


def has_chunk(data: bytes, kind: int) -> bool:
    offset = 12
    while offset + 4 < len(data):
        length = int.from_bytes(data[offset : offset + 4], "little")
        if length > 0 and data[offset + 4] == kind:
            return True
        offset += 4 + length + 32
    return False


class SecondVerifier(unittest.TestCase):
    def test_every_vector(self) -> None:
        with open(VECTORS / "expected.tsv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        self.assertTrue(rows)
        for row in rows:
            with self.subTest(row["file"]):
                path = VECTORS / row["file"]
                outcome, message = run(str(path))
                if has_chunk(path.read_bytes(), BRACELETS):
                    self.assertEqual(outcome, NOT_VERIFIED)
                    self.assertIn("no rule for twisted bracelets", message)
                elif any(has_chunk(path.read_bytes(), kind) for kind in (DIAMETRAL, PARITY, 8, 9)):
                    self.assertEqual((outcome, message), (NOT_VERIFIED, "kind"))
                elif path.parent.name == "accepted":
                    self.assertEqual((outcome, message), ((0, f"s VERIFIED {row['expected']}"), ""))
                else:
                    self.assertEqual((outcome, message), (NOT_VERIFIED, row["expected"]))

    def test_standard_input(self) -> None:
        data = (VECTORS / "accepted" / "sorting.tdcert").read_bytes()
        self.assertEqual(run("-", stdin=data), ((0, "s VERIFIED d(2 1) <= 1"), ""))

    def test_wrong_usage_and_unreadable_files_exit_with_2(self) -> None:
        for arguments in [], ["a", "b"], ["--claim"], [str(VECTORS / "absent")], [str(VECTORS)]:
            with self.subTest(arguments):
                self.assertEqual(run(*arguments)[0], (2, "s NOT VERIFIED"))


if __name__ == "__main__":
    unittest.main()
