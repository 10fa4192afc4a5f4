"""What gave a result, from which its picture and its leashes are made when they are wanted."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import NDArray

from ._batch import Batch
from ._errors import InvalidShapeError
from ._questions import Model, Picture, Question, Sections, Subject


@dataclass(frozen=True)
class Origin:
    #: Gives the one shape. That of an older pickle takes work, which opening the pickle should not.
    shape: Callable[[], Batch]
    question: Question
    #: Which of the pairs that answer the question.
    channel: int = 0

    def picture(self, subject: Callable[[], Subject]) -> str | None:
        """It is None for a shape that has a result and yet cannot be drawn."""
        question = self.question
        if isinstance(question, Sections):
            # It needs only the river, and the DEM may be gone by now.
            question = replace(question, form="lines", model=Model())
        try:
            return self.shape().ask_one(Picture(subject(), question, self.channel)).table.pictures[0]
        except InvalidShapeError:
            return None

    def rows(self, question: Question) -> dict[str, NDArray[Any]]:
        """The answer to another question about the same pair."""
        rows = self.shape().ask_one(question).rows_of(0)
        own = rows["channel"] == self.channel if "channel" in rows else slice(None)
        return {name: column[own] for name, column in rows.items()}
