"""Reads a claim that the user names, and decides whether the ledger implies it ("Named claims")."""

import re

from .ledger import (
    Bounds,
    Claim,
    Diameter,
    Diametral,
    Distance,
    Exceptions,
    Ledger,
    Linear,
    Subject,
)


class Unreadable(Exception):
    """The text is in none of the forms of a verdict."""


def spelt(form: str, text: str) -> tuple[str, ...] | None:
    """The groups of `text`, if it has that form. A space in the form is optional, # is a number."""
    found = re.fullmatch(f" {form} ".replace(" ", " *").replace("#", "([0-9]{1,20})"), text)
    return found.groups("") if found else None


def read_permutation(text: str) -> bytes:
    words = text.replace(",", " ").split()
    values = [int(word) for word in (words[0] if len(words) == 1 else words)]
    if not 1 <= len(values) <= 255 or sorted(values) != list(range(1, len(values) + 1)):
        raise Unreadable
    return bytes(values)


def read_subject(text: str) -> Subject:
    if found := spelt(r"TD \( # \)", text):
        return Diameter(int(found[0]))
    if found := spelt(r"d \(([0-9,\x20]{1,4000})\)", text):
        return Distance(read_permutation(found[0]))
    if found := spelt(r"diametral \( # \)", text):
        return Diametral(int(found[0]))
    if found := spelt(r"exceptions \( # , # \)", text):
        return Exceptions(int(found[0]), int(found[1]))
    raise Unreadable


def read_claim(text: str) -> Claim:
    text = text.replace("≤", "<=").replace("≥", ">=")
    if found := spelt(r"#? TD \( n \) <= #? n (?:([+-]) #)? for n >= #", text):
        q, p, sign, c, first = found
        return Linear(int(q or 1), int(p or 1), int(sign + c or 0), int(first))
    if found := spelt("# <=([^<=>]*)<= #", text):
        return Bounds(read_subject(found[1]), int(found[0]), int(found[2]))
    if found := spelt("([^<=>]*)(=|<=|>=) #", text):
        subject, relation, number = read_subject(found[0]), found[1], int(found[2])
        lower, upper = (0 if relation == "<=" else number), (None if relation == ">=" else number)
        return Bounds(subject, lower, upper)
    raise Unreadable


def diameter_at_least(size: int, ledger: Ledger) -> int:
    bounds = [0]
    for subject, bound in ledger.lower.items():
        if isinstance(subject, Diameter) and subject.size <= size:
            bounds.append(bound)
        if isinstance(subject, Diametral) and subject.size <= size:
            bounds.append(ledger.cite(subject.size))
    return max(bounds)


def diameter_at_most(size: int, ledger: Ledger) -> list[int]:
    """Every upper bound for TD(size) that a single lemma gives."""
    return [lemma.value(max(size, lemma.first)) for lemma in ledger.linear] + [
        bound
        for subject, bound in ledger.upper.items()
        if isinstance(subject, Diameter) and subject.size >= size
    ]


def follows_from(lemma: Linear, claim: Linear, ledger: Ledger) -> bool:
    def allows(size: int, diameter: int) -> bool:
        return claim.q * diameter <= claim.p * size + claim.c

    start = max(claim.first, lemma.first)
    return (
        lemma.p * claim.q <= claim.p * lemma.q
        and all(allows(n, min(diameter_at_most(n, ledger))) for n in range(claim.first, start))
        and all(allows(n, lemma.value(n)) for n in range(start, start + lemma.q))
    )


def implied(claim: Claim, ledger: Ledger) -> bool:
    if isinstance(claim, Linear):
        return any(follows_from(lemma, claim, ledger) for lemma in ledger.linear)
    subject, lower, upper = ledger.bounds(claim.subject)
    uppers = [] if upper is None else [upper]
    if isinstance(subject, Diameter):
        lower = diameter_at_least(subject.size, ledger)
        uppers = diameter_at_most(subject.size, ledger)
    elif isinstance(subject, Distance):
        uppers += diameter_at_most(len(subject.permutation), ledger)
    return claim.lower <= lower and (
        claim.upper is None or any(bound <= claim.upper for bound in uppers)
    )
