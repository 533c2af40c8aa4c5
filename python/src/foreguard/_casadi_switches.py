"""Rewrites `if_else`, `sign` and comparisons by min and max, where that is exact.

Let an expression be A(v) where v > c, and B(v) where v < c. If A(c) and B(c) are the same formula,
it is A(max(v, c)) + B(min(v, c)) - A(c) everywhere. Otherwise it may jump, and is left as it is.
"""

import math

from ._casadi_graph import Graph, Node

SWITCHES = ("lt", "le", "sign")

# A switch is tried at each operation above it. These bound the work on one that really jumps.
HIGHEST_TRY = 8
MOST_SWITCHES = 4


def apply(graph: Graph, operation: str, *operands: Node) -> Node:
    """Returns a node for one of CasADi's operations, without the switches that it can lose."""
    node = _by_comparisons(graph, operation, operands)
    for _ in range(MOST_SWITCHES):
        if not 0 < node.height <= HIGHEST_TRY or len(node.faults) > MOST_SWITCHES:
            break
        switches = sorted(node.faults, key=lambda fault: fault.index)
        tries = (_without(graph, node, s) for s in switches if s.operation in SWITCHES)
        if not (continuous := next(filter(None, tries), None)):
            break
        node = continuous
    return node


def _by_comparisons(graph: Graph, operation: str, operands: tuple[Node, ...]) -> Node:
    """Writes logic as arithmetic on comparisons, which are 0 or 1."""
    zero, one = graph.number(0), graph.number(1)

    def truth(node: Node) -> Node:
        return node if is_truth(node) else graph.apply("ne", node, zero)

    def is_truth(node: Node) -> bool:
        if node.operation == "sub" and node.operands[0] is one:
            return is_truth(node.operands[1])
        if node.operation in ("mul", "fmax"):
            return bool(node.faults) and all(map(is_truth, node.operands))
        return node.operation in ("lt", "le", "eq", "ne")

    match operation:
        case "assign" | "lift" | "printme":
            return operands[0]
        case "not":
            return graph.apply("sub", one, truth(operands[0]))
        case "and" | "or":
            return graph.apply("mul" if operation == "and" else "fmax", *map(truth, operands))
        case "if_else_zero":
            return graph.apply("mul", truth(operands[0]), operands[1])
        case "copysign":
            flip = graph.apply("twice", graph.apply("lt", operands[1], zero))
            size = graph.apply("fabs", operands[0])
            return graph.apply("mul", graph.apply("sub", one, flip), size)
    return graph.apply(operation, *operands)


def _without(graph: Graph, node: Node, switch: Node) -> Node | None:
    """Returns the node's value without one switch, if it is continuous across it."""
    zero, is_sign = graph.number(0), switch.operation == "sign"
    low, high = (zero, *switch.operands) if is_sign else switch.operands
    # The node where high > low, where high < low, and where a sign is 0.
    on, off, tie = (
        graph.replace(node, switch, graph.number(value)) for value in (1, -1 if is_sign else 0, 0)
    )
    sides = [(high, low, on, off), (low, high, off, on)]
    differences = [(v, a, b) for v, c, a, b in sides if v.operation == "sub" and c is zero]
    sides += [(v.operands[0], v.operands[1], a, b) for v, a, b in differences]
    for v, c, above, under in sides:
        if v.value is not None:
            continue
        meeting = graph.replace(above, v, c)
        if all(_is_same(meeting, graph.replace(other, v, c)) for other in (under, tie)):
            upper = graph.replace(above, v, graph.apply("fmax", v, c))
            lower = graph.replace(under, v, graph.apply("fmin", v, c))
            if upper is meeting:
                return lower
            return graph.apply("add", upper, graph.apply("sub", lower, meeting))
    return None


def _is_same(a: Node, b: Node) -> bool:
    if a.value is None or b.value is None:
        return a is b
    return math.isfinite(a.value) and math.isclose(a.value, b.value, rel_tol=1e-15)
