#!/usr/bin/env python3
"""A second verifier for certificates, written from format-spec/SPEC.md alone.

Usage: second_verifier.py FILE [--claim CLAIM] [--root HEX]

It has every rule but twisted bracelets, and accepts no file that needs that one. It reads the
chunks in order, on one thread. The rules are in the package `second`, beside this file.
"""

import signal
import sys
from getopt import GetoptError, gnu_getopt

from second.claims import Unreadable, implied, read_claim
from second.layout import Refusal, require
from second.lemmas import Verifier

USAGE = "usage: second_verifier.py FILE [--claim CLAIM] [--root HEX]"


def fail(message: str, code: int) -> int:
    print(f"second_verifier.py: {message}", file=sys.stderr)
    print("s NOT VERIFIED")
    return code


def main(arguments: list[str]) -> int:
    try:
        given, files = gnu_getopt(arguments, "", ["claim=", "root="])
    except GetoptError:
        return fail(USAGE, 2)
    options = dict(given)
    if len(files) != 1 or len(options) != len(given):
        return fail(USAGE, 2)
    verifier = Verifier()
    try:
        claim = read_claim(options["--claim"]) if "--claim" in options else None
        with sys.stdin.buffer if files[0] == "-" else open(files[0], "rb") as file:
            root = verifier.check(file).hex()
        require(options.get("--root", root).lower() == root, "root")
        require(claim is None or implied(claim, verifier.ledger), "claim")
    except Unreadable:
        return fail("the claim is in none of the forms of a verdict", 2)
    except OSError as error:
        return fail(f"{files[0]}: {error.strerror}", 2)
    except Refusal as refusal:
        return fail(str(refusal), 1)
    print(f"c root {root}")
    print(f"s VERIFIED {claim or verifier.ledger.verdict()}")
    return 0


if __name__ == "__main__":
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.exit(main(sys.argv[1:]))
