"""Proofs of diameters, and the verifier."""

from dataclasses import dataclass

from . import _native
from ._orders import Path


@dataclass(frozen=True)
class Verdict:
    """What the verifier found a certificate to prove.

    Attributes:
        claim: The claim that was asked for, or else that of the last lemma, as "TD(12) = 7".
        results: The bounds on every subject in the certificate.
        rules: The rules that its proofs rely on.
        root: The root hash, in hexadecimal.
    """

    claim: str
    results: list[str]
    rules: list[str]
    root: str


class RefusedError(ValueError):
    """A certificate does not prove its claim, or a bound is false or too large to prove."""


def prove(n: int, path: Path, *, at_most: int | None = None, threads: int | None = None) -> Verdict:
    """Proves TD(1) to TD(n), writes the certificate, and has the verifier check it.

    The file takes its name only when it is whole and checked. After Ctrl-C or a full disk, the
    same call goes on from the work that is kept beside it.

    Args:
        n: The number of items.
        path: Where to write.
        at_most: Proves only that TD(n) is at most this.
        threads: By default, one for each core.

    Raises:
        RefusedError: The bound is false, and the message has a counterexample; or no certificate
            could hold the proof.
        OSError: The file cannot be written.
    """
    return Verdict(*_native.prove(n, path, at_most, threads))


def verify(
    path: Path, *, claim: str | None = None, root: str | None = None, threads: int | None = None
) -> Verdict:
    """Checks a certificate with the code of `tdcert-verify`.

    Args:
        path: The certificate.
        claim: What it must imply, such as "TD(12) = 7".
        root: The root hash that it must have.
        threads: By default, one for each core.

    Raises:
        RefusedError: It is refused. The message names the place and the rule.
        OSError: The file cannot be read.
    """
    return Verdict(*_native.verify(path, claim, root, threads))
