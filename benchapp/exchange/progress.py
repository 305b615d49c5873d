"""How long work tells where it is, and how it is stopped."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

#: Told the stage, how many are done, and of how many (0 if not known). It stops the work by raising.
Progress = Callable[[str, int, int], None]


def unwatched(stage: str, done: int, total: int) -> None:
    """The `Progress` of work that nobody waits for."""


def counted(items: Iterable[T], progress: Progress, stage: str, total: int = 0) -> Iterator[T]:
    for done, item in enumerate(items):
        if done % 50 == 0:
            progress(stage, done, total)
        yield item
