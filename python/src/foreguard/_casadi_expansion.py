"""Functions of MX as functions of SX. CasADi's own `expand` stops at `solve` and a few more."""

from typing import Any


def expanded(casadi: Any, function: Any) -> Any:
    """Returns an equal function of SX, or raises CasADi's `RuntimeError`."""
    if function.is_a("SXFunction"):
        return function
    try:
        return function.expand()
    except RuntimeError:
        if not function.is_a("MXFunction"):
            raise
    stops = (casadi.OP_SOLVE, casadi.OP_INVERSE, casadi.OP_LOGSUMEXP)
    arguments = function.mx_in()
    results = _with_expanded_calls(casadi, function.call(arguments, True, False))
    while True:
        rest = casadi.Function("rest", arguments, results)
        steps = range(rest.n_instructions())
        nodes = [rest.instruction_MX(k) for k in steps if rest.instruction_id(k) in stops]
        if not nodes:
            return rest.expand()
        results = casadi.graph_substitute(results, nodes[:1], [_written_out(casadi, nodes[0])])


def _with_expanded_calls(casadi: Any, results: list[Any]) -> Any:
    results, names, values = casadi.extract(results, {"lift_calls": True, "lift_shared": False})
    for i, value in enumerate(values):
        if value.is_output() and (call := value.dep(0)).is_call():
            arguments = [call.dep(k) for k in range(call.n_dep())]
            callee = expanded(casadi, call.which_function())
            values[i] = callee.call(arguments)[value.which_output()]
    return casadi.substitute_inplace(names, values, results, False)[1]


def _written_out(casadi: Any, node: Any) -> Any:
    """Returns a call of plain operations in place of one that does not expand."""
    operands = [node.dep(k) for k in range(node.n_dep())]
    symbols = [casadi.SX.sym("operand", operand.sparsity()) for operand in operands]
    matrix = symbols[-1]
    if node.op() == casadi.OP_INVERSE:
        result = casadi.inv(matrix)
    elif node.op() == casadi.OP_LOGSUMEXP:
        result = casadi.logsumexp(matrix)
    else:
        if "Unity" in node.class_name():  # Such a node stores I - A.
            matrix = casadi.SX.eye(matrix.size1()) - matrix
        result = casadi.solve(matrix.T if node.info()["tr"] else matrix, symbols[0])
    result = casadi.project(result, node.sparsity())
    return casadi.Function("written_out", symbols, [result])(*operands)
