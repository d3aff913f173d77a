"""A check's printed formula as a term."""

import ast
import re
from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from crankpress.model.analysis.steps.terms import Term, applied, term_of

_SIGNS = str.maketrans({"·": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "√": "sqrt", "π": "pi"})
_OPERATORS = {ast.Add: "add", ast.Sub: "subtract", ast.Mult: "multiply", ast.Div: "divide", ast.Pow: "power"}
_CALLS = {"max": "maximum", "min": "minimum", "abs": "absolute", "sqrt": "sqrt", "tanh": "tanh"}


def read_formula(formula: str, terms: Mapping[str, Any]) -> Term:
    """Its symbols may stand in braces or not. Raises ``ValueError`` if it is no formula of these terms."""
    symbols = sorted(terms, key=len, reverse=True)
    names = {f"_{place}": term_of(terms[each]) for place, each in enumerate(symbols)} | {"pi": term_of(np.pi)}
    words = "|".join([*(rf"{call}\(" for call in _CALLS), *map(re.escape, symbols)])
    text = re.sub(
        words,
        lambda word: f"_{symbols.index(word[0])}" if word[0] in terms else word[0],
        re.sub("[{}]", "", formula),
    )

    def read(node: ast.expr) -> Term:
        match node:
            case ast.Constant(value=int(number) | float(number)):
                return term_of(number)
            case ast.Name(id=name) if name in names:
                return names[name]
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return applied(_OPERATORS[type(op)], read(left), read(right))
            case ast.Call(func=ast.Name(id=name), args=[only]) if name in _CALLS:
                return applied(_CALLS[name], read(only))
            case ast.Call(func=ast.Name(id="max" | "min" as name), args=[_, *_] as args):
                return reduce(lambda a, b: applied(_CALLS[name], a, b), map(read, args))
        raise ValueError(f"{formula} is no formula")

    try:
        tree = ast.parse(re.sub(r"\|([^|]+)\|", r"abs(\1)", text).translate(_SIGNS), mode="eval")
    except SyntaxError:
        raise ValueError(f"{formula} is no formula") from None
    return read(tree.body)
