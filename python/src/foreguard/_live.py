"""The base of objects whose state is in Java."""

from typing import NoReturn


class Live:
    """Refuses what would seem to work in Python, but leave Java's object as it was, or shared."""

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(
                f"{name} cannot be assigned; use a method of the {type(self).__name__}, or make a"
                " new one"
            )
        super().__setattr__(name, value)

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"this {type(self).__name__} cannot be copied or pickled; make a new one")
