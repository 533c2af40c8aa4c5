"""CasADi's functions as the entries of a problem."""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate, combinations
from typing import Any

from ._casadi_expansion import expanded
from ._casadi_graph import Graph, Node, below, formulas
from ._casadi_switches import SWITCHES, apply
from ._errors import InvalidInputError, missing_package

JUMP = (
    "it jumps, or is not seen to be continuous; write it with fmin, fmax and fabs, or smooth it, as"
    " with tanh(v/0.01) for sign(v)"
)
FIXES = {
    "sign": JUMP,
    "if_else or a comparison": JUMP,
    "erf": "use tanh(1.2*x), which is within 0.02 of it",
    "call": "write it out in plain operations, or give a curve by that name under lookups",
} | dict.fromkeys(
    ("floor", "ceil", "fmod", "remainder"),
    "it jumps; to wrap an angle, leave that out and make the state periodic",
)


def casadi_entries(f: Any, h: Any, keys: Mapping[str, Any]) -> dict[str, Any]:
    """Returns a problem's dict: `keys`, with the dynamics from f and the constraint from h."""
    try:
        import casadi
    except ImportError:
        raise missing_package("Problem.from_casadi", "casadi") from None
    if given := [key for key in ("dynamics", "constraint") if key in keys]:
        raise InvalidInputError(f"{given[0]} comes from f and h; leave that key out")
    graph, states = Graph(casadi, _names(keys, "lookups")), _names(keys, "states")
    f = _plain(casadi, "f", f)
    names = _arguments("f", f, keys, ("states", "inputs", "disturbances"))
    rates = _outputs(casadi, graph, f, names)
    if len(rates) != len(states):
        raise InvalidInputError(
            f"f gives {len(rates)} numbers; give only the rate of each of {', '.join(states)}"
        )
    h = _plain(casadi, "h", h)
    parts = _outputs(casadi, graph, h, _arguments("h", h, keys, ("states",)))
    places = [f"the rate of {state}" for state in states] + [f"h[{i}]" for i in range(len(parts))]
    _require_formulas(dict(zip(places, rates + parts, strict=True)))
    let, texts = formulas(rates + parts, _free_prefix(keys))
    return {
        **keys,
        "let": let | dict(_section(keys, "let")),
        "dynamics": dict(zip(states, texts, strict=False)),
        "constraint": texts[len(states) :],
    }


def _section(keys: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    section = {} if keys.get(key) is None else keys[key]
    if not isinstance(section, Mapping):
        raise InvalidInputError(f"{key} is {section!r:.80}; give a dict by name")
    return section


def _names(keys: Mapping[str, Any], *sections: str) -> list[str]:
    return [str(name) for section in sections for name in _section(keys, section)]


def _free_prefix(keys: Mapping[str, Any]) -> str:
    """Returns a start for the names of subexpressions that none of the user's names has."""
    taken = _names(keys, *(key for key in keys if isinstance(keys[key], Mapping)))
    prefix = "e"
    while any(re.fullmatch(rf"{prefix}\d+", name.lower()) for name in taken):
        prefix += "_"
    return prefix


def _plain(casadi: Any, what: str, function: Any) -> Any:
    """Returns the function as one of SX."""
    if not isinstance(function, casadi.Function):
        raise TypeError(
            f"{what} is a {type(function).__name__}; give a casadi.Function, such as"
            f" Function('{what}', {'[x, u], [rates]' if what == 'f' else '[x], [clearance]'})"
        )
    if function.has_free():
        raise InvalidInputError(
            f"{what} uses the free symbols {', '.join(function.get_free())}; make them arguments,"
            " and name them under constants or parameters"
        )
    try:
        return expanded(casadi, function)
    except RuntimeError as failure:
        reason = str(failure).strip().splitlines()[-1].split(": ", 1)[-1]
        raise InvalidInputError(
            f"{what} cannot be expanded to plain operations ({reason}); write it without"
            " integrators, root finders, splines and callbacks"
        ) from None


def _arguments(
    what: str, function: Any, keys: Mapping[str, Any], sections: tuple[str, ...]
) -> list[str]:
    """Returns the name of each number that the function takes."""
    count, further = function.nnz_in(), [k for k in ("parameters", "constants") if _names(keys, k)]
    layouts = [sections + more for size in range(3) for more in combinations(further, size)]
    fitting = [layout for layout in layouts if len(_names(keys, *layout)) == count]
    if not fitting:
        raise InvalidInputError(
            f"{what} takes {count} numbers; it must take {', '.join(_names(keys, *sections))}, and"
            " may then take all that you name under parameters, and then under constants"
        )
    if len(fitting) > 1:
        raise InvalidInputError(
            f"{what}'s last arguments could be the parameters or the constants; let it take both"
        )
    names = _names(keys, *fitting[0])
    if _is_out_of_order(function, names, len(_names(keys, "states"))):
        raise InvalidInputError(
            f"{what} takes {', '.join(map(str, function.sx_in()))}, which would be read as"
            f" {', '.join(names)}; give both in the same order, with the states first"
        )
    return names


def _is_out_of_order(function: Any, names: Sequence[str], states: int) -> bool:
    """Returns whether the arguments' sizes or names show that they are not in this order."""
    ends = list(accumulate(function.nnz_in(i) for i in range(function.n_in())))
    symbols = [str(symbol) for argument in function.sx_in() for symbol in argument.nonzeros()]
    for labels in symbols, function.name_in():
        if sorted(labels) == sorted(names):
            return list(labels) != list(names)
    is_u_first = function.name_in()[:2] == ["u", "x"] or (
        [symbols[0].split("_")[0], symbols[-1].split("_")[0]] == ["u", "x"] and "u" not in names[:1]
    )
    return is_u_first or (len(ends) > 1 and states not in ends)


def _outputs(casadi: Any, graph: Graph, function: Any, names: Sequence[str]) -> list[Node]:
    """Runs the function's instructions on nodes, and returns its outputs, column by column."""
    operations = {getattr(casadi, op): op[3:].lower() for op in dir(casadi) if op[:3] == "OP_"}
    starts = [0, *accumulate(function.nnz_in(i) for i in range(function.n_in()))]
    outputs = [[graph.number(0)] * function.numel_out(i) for i in range(function.n_out())]
    nonzeros = [function.sparsity_out(i).find() for i in range(function.n_out())]
    work: dict[int, Node] = {}
    for k in range(function.n_instructions()):
        operation = operations[function.instruction_id(k)]
        sources, targets = function.instruction_input(k), function.instruction_output(k)
        if operation == "output":
            outputs[targets[0]][nonzeros[targets[0]][targets[1]]] = work[sources[0]]
        elif operation == "input":
            work[targets[0]] = graph.name(names[starts[sources[0]] + sources[1]])
        elif operation == "const":
            work[targets[0]] = graph.number(function.instruction_constant(k))
        elif operation == "call":
            callee = function.instructions_sx()[k].which_function()
            is_curve = callee.nnz_in() == callee.nnz_out() == 1
            label = f"call to {callee.name()}" + ("" if is_curve else " on several numbers")
            node = graph.apply(label, *(work[source] for source in sources))
            work |= dict.fromkeys(targets, node)
        else:
            work[targets[0]] = apply(graph, operation, *(work[source] for source in sources))
    return [node for output in outputs for node in output]


def _require_formulas(roots: Mapping[str, Node]) -> None:
    """Names each operation that no formula can express, with where it is and what it depends on."""
    found: dict[str, tuple[list[str], list[Node]]] = {}
    for place, root in roots.items():
        for fault in sorted(root.all_faults, key=lambda node: node.index):
            is_comparison = fault.operation != "sign" and fault.operation in (*SWITCHES, "eq", "ne")
            label = "if_else or a comparison" if is_comparison else fault.operation
            places, faults = found.setdefault(label, ([], []))
            places.append(place)
            faults.append(fault)
    lines = []
    for label, (places, faults) in found.items():
        names = ", ".join(sorted(node.text for node in below(faults) if node.operation == "name"))
        fix = FIXES.get(label) or FIXES.get(label.split()[0], "write the model without it")
        where = ", ".join(dict.fromkeys(places))
        lines.append(f"{where}: no formula expresses {label}{names and f' (of {names})'}: {fix}")
    if lines:
        raise InvalidInputError("\n".join(lines))
