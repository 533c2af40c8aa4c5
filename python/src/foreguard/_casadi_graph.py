"""CasADi's operations as formulas, on a graph in which equal subexpressions are one node."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

FORMULAS = {
    "add": "({0} + {1})",
    "sub": "({0} - {1})",
    "mul": "({0}*{1})",
    "div": "({0}/{1})",
    "pow": "({0}^{1})",
    "constpow": "({0}^{1})",
    "neg": "(-{0})",
    "sq": "({0}^2)",
    "twice": "(2*{0})",
    "inv": "(1/{0})",
    "fabs": "abs({0})",
    "fmin": "min({0}, {1})",
    "fmax": "max({0}, {1})",
    "atan2": "atan2({0}, {1})",
    "hypot": "hypot({0}, {1})",
    "log1p": "log(1 + {0})",
    "expm1": "(exp({0}) - 1)",
    "sinh": "((exp({0}) - exp(-{0}))/2)",
    "cosh": "((exp({0}) + exp(-{0}))/2)",
    # The usual log(x + hypot(x, 1)) cancels for a negative x.
    "asinh": "log((1 + hypot({0}, 1) + {0})/(1 + hypot({0}, 1) - {0}))",
    "acosh": "log({0} + sqrt({0} - 1)*sqrt({0} + 1))",
    "atanh": "(log((1 + {0})/(1 - {0}))/2)",
} | {
    name: name + "({0})"
    for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "sqrt", "tanh")
}

DEEPEST_FORMULA = 20
"""The levels of operations after which a formula gets a name, well within the parser's limit."""


@dataclass(frozen=True, eq=False)
class Node:
    """An operation on earlier nodes. A name and a number have none."""

    index: int
    operation: str
    operands: tuple["Node", ...] = ()
    text: str = ""
    """The formula, with places for the operands; empty if there is none."""
    value: float | None = None
    faults: frozenset["Node"] = frozenset()
    """The nodes below this one that no formula can express."""
    height: int = 0
    """How far below it the deepest of those lies."""

    @property
    def all_faults(self) -> frozenset["Node"]:
        return self.faults if self.text else self.faults | {self}


class Graph:
    """Makes nodes, and folds constants so that equal values are often the same node."""

    def __init__(self, casadi: Any, lookups: Iterable[str]) -> None:
        self._casadi = casadi
        self._formulas = FORMULAS | {f"call to {name}": name + "({0})" for name in lookups}
        self._nodes: dict[object, Node] = {}

    def name(self, text: str) -> Node:
        return self._nodes.setdefault(text, Node(len(self._nodes), "name", text=text))

    def number(self, value: float) -> Node:
        text = f"({float(value)!r})" if math.isfinite(value) else ""
        node = Node(len(self._nodes), f"the number {value}", text=text, value=value)
        return self._nodes.setdefault(value, node)

    def apply(self, operation: str, *operands: Node) -> Node:
        key = (operation, operands)
        if known := self._nodes.get(key) or self._simplified(operation, operands):
            return known
        faults = frozenset[Node]().union(*(operand.all_faults for operand in operands))
        height = max((o.height + 1 for o in operands if o.all_faults), default=0)
        text = self._formulas.get(operation, "")
        node = Node(len(self._nodes), operation, operands, text, faults=faults, height=height)
        return self._nodes.setdefault(key, node)

    def _simplified(self, operation: str, operands: tuple[Node, ...]) -> Node | None:
        values = [operand.value for operand in operands]
        code = getattr(self._casadi, f"OP_{operation.upper()}", None)
        is_finite = all(fault.value is None for each in operands for fault in each.all_faults)
        if code is not None and is_finite and None not in values:
            fold = self._casadi.DM.unary if len(values) == 1 else self._casadi.DM.binary
            return self.number(float(fold(code, *values)))
        match operation, values:
            case ("mul", [0, _] | [_, 0]) | ("div", [0, _]) if is_finite:
                return self.number(0)
            case ("add", [0, _]) | ("mul", [1, _]) | ("fmin", [math.inf, _]):
                return operands[1]
            case ("add" | "sub", [_, 0]) | ("mul" | "div", [_, 1]) | ("fmin", [_, math.inf]):
                return operands[0]
            case "fmax", _ if -math.inf in values:
                return operands[values[0] == -math.inf]
            case "sub", _ if operands[0] is operands[1]:
                return self.number(0)
            case "fmin" | "fmax", _ if operands[0] is operands[1]:
                return operands[0]
        return None

    def replace(self, root: Node, old: Node, new: Node) -> Node:
        """Returns `root` with `new` wherever it has `old`."""
        images = {old: new}
        for node in below([root], since=old.index + 1):
            if any(operand in images for operand in node.operands):
                operands = (images.get(operand, operand) for operand in node.operands)
                images[node] = self.apply(node.operation, *operands)
        return images.get(root, root)


def below(roots: Iterable[Node], since: int = 0) -> list[Node]:
    """Returns the roots and all that they use, from an index on, with operands first."""
    found, waiting = set[Node](), list(roots)
    while waiting:
        node = waiting.pop()
        if node.index >= since and node not in found:
            found.add(node)
            waiting += node.operands
    return sorted(found, key=lambda node: node.index)


def formulas(roots: Sequence[Node], prefix: str) -> tuple[dict[str, str], list[str]]:
    """Returns a `let` of the shared and the deep subexpressions, and each root's formula."""
    nodes, uses = below(roots), Counter(roots)
    for node in nodes:
        for position, operand in enumerate(node.operands):
            uses[operand] += node.text.count(f"{{{position}}}")
    let: dict[str, str] = {}
    written = {node: (node.text, 0) for node in nodes if not node.operands}
    for node in (node for node in nodes if node.operands):
        texts, depths = zip(*(written[operand] for operand in node.operands), strict=True)
        text, depth = node.text.format(*texts), max(depths) + 1
        if uses[node] > 1 or depth == DEEPEST_FORMULA:
            name = f"{prefix}{len(let) + 1}"
            let[name], text, depth = text, name, 0
        written[node] = text, depth
    return let, [written[root][0] for root in roots]
