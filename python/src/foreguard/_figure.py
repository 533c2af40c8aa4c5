"""Pictures, which show in a notebook and can be saved."""

import base64
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ._calls import FilePath, calls_java, writable


class Figure:
    """A picture or an animation, such as `Table.plot` gives. Drawing needs no display."""

    def __init__(self, java: Any, moves: bool, inputs: Sequence[Any] = ()) -> None:
        self._java = java
        self._moves = moves
        self._inputs = inputs

    @calls_java
    def save(self, path: FilePath) -> None:
        """Writes a `.png`, `.svg` or `.gif` file. An animation needs `.gif`."""
        self._java.save(writable(path, self._inputs))

    def _encoded(self, ending: str) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, f"figure.{ending}")
            self.save(file)
            return file.read_bytes()

    def _repr_png_(self) -> bytes | None:
        return None if self._moves else self._encoded("png")

    def _repr_svg_(self) -> str | None:
        return None if self._moves else self._encoded("svg").decode()

    def _repr_html_(self) -> str | None:
        if not self._moves:
            return None
        return (
            f'<img src="data:image/gif;base64,{base64.b64encode(self._encoded("gif")).decode()}">'
        )

    def __repr__(self) -> str:
        return "<Figure: show it in a notebook, or save() it>"
