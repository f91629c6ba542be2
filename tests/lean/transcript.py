"""Runs the `console` blocks of a page of the manual, and compares the output with what they show."""

import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path


def follow(page: Path, folder: Path, after_each: Callable[[], None]) -> None:
    """A line `...` stands for any lines. A command must fail just if it shows `s NOT VERIFIED`."""
    blocks = re.findall(r"```console\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    for step in re.split(r"^\$ ", "".join(blocks), flags=re.MULTILINE)[1:]:
        command, *shown = step.splitlines()
        done = subprocess.run(
            ["bash", "-c", f"{command} 2>&1"],
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        lines = (r"(.*\n)*" if line == "..." else re.escape(line) + "\n" for line in shown)
        fails = "s NOT VERIFIED" in shown
        if done.returncode != int(fails) or not re.fullmatch("".join(lines), done.stdout):
            sys.exit(f"{done.stdout}{page.name} shows another outcome of `{command}`")
        after_each()
