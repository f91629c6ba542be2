"""Fields, chunks, the hash chain and the trailer ("Layout")."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import BinaryIO

MAGIC = b"\x89TDCERT\n"
MAX_PAYLOAD = 2**24


class Refusal(Exception):
    """The file is not accepted. The message starts with the name of the reason."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise Refusal(reason)


class Fields:
    """Reads the fields of a payload from left to right."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.position = 0

    def at_end(self) -> bool:
        return self.position == len(self.data)

    def finish(self) -> None:
        require(self.at_end(), "payload")

    def take(self, count: int) -> bytes:
        require(self.position + count <= len(self.data), "payload")
        self.position += count
        return self.data[self.position - count : self.position]

    def u8(self) -> int:
        return self.take(1)[0]

    def i8(self) -> int:
        return int.from_bytes(self.take(1), "little", signed=True)

    def u32(self) -> int:
        return int.from_bytes(self.take(4), "little")

    def number(self) -> int:
        value = 0
        for index in range(9):
            byte = self.u8()
            value |= (byte & 0x7F) << (7 * index)
            if byte < 0x80:
                require(byte != 0 or index == 0, "number")
                return value
        raise Refusal("number")

    def string(self) -> bytes:
        return self.take(self.number())

    def permutation(self) -> bytes:
        values = self.string()
        require(1 <= len(values) <= 255, "permutation")
        require(sorted(values) == list(range(1, len(values) + 1)), "permutation")
        return values


def read_exactly(file: BinaryIO, count: int) -> bytes:
    data = file.read(count)
    require(len(data) == count, "truncated")
    return data


def sha256(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()


def read_chunks(file: BinaryIO) -> Iterator[tuple[int, bytes, bytes]]:
    """Yields the offset, payload and link of each chunk. The caller stops at the trailer."""
    require(file.read(len(MAGIC)) == MAGIC, "magic")
    version = read_exactly(file, 4)
    require(int.from_bytes(version, "little") == 1, "version")
    link = sha256(MAGIC + version)
    offset = len(MAGIC + version)
    while True:
        length = int.from_bytes(read_exactly(file, 4), "little")
        require(length <= MAX_PAYLOAD, "limit")
        payload = read_exactly(file, length)
        link = sha256(link + sha256(payload))
        require(read_exactly(file, len(link)) == link, "hash")
        yield offset, payload, link
        offset += 4 + length + len(link)


@dataclass
class Entry:
    """What the trailer's index must say about one lemma."""

    work: int = 0
    lengths: list[int] = field(default_factory=list)


def check_trailer(fields: Fields, index: list[Entry], offset: int) -> None:
    require(fields.number() == len(index), "index")
    for entry in index:
        require(fields.number() == entry.work, "index")
        require(fields.number() == len(entry.lengths), "index")
        for length in entry.lengths:
            require(fields.number() == length, "index")
    require(int.from_bytes(fields.take(8), "little") == offset, "index")
    fields.finish()
    require(len(index) > 0, "empty")
