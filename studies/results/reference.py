"""Writes the keys' tables of ``docs/results.md`` from the types.

Run ``python -m crankpress.studies.results.reference docs`` after changing a type.
"""

import ast
import inspect
import re
import sys
from itertools import pairwise
from pathlib import Path

from crankpress.studies.results import design_types, family_types, front_types, run_types

_GENERATED = re.compile(r"(?<=<!-- generated: keys -->\n).*(?=<!-- end -->)", re.DOTALL)
_FIRST = ("DesignResult", "ResultHead", "RunData", "DesignSummary", "DesignData", "CheckData", "SearchData")
_IN_JSON = {"float": "number", "int": "integer", "str": "text", "bool": "true or false", "None": "null"}
_IN_JSON |= {"Any": "values", "list": "list of", "dict": "map of", "NotRequired": "optional", "|": "or"}


def refreshed_page(page: str) -> str:
    trees = (
        ast.parse(inspect.getsource(module))
        for module in (run_types, front_types, family_types, design_types)
    )
    types = {node.name: node for tree in trees for node in tree.body if isinstance(node, ast.ClassDef)}
    return _GENERATED.sub(
        lambda _: "".join(_section(types[name]) for name in dict.fromkeys([*_FIRST, *types])), page
    )


def _section(node: ast.ClassDef) -> str:
    text = " ".join((ast.get_docstring(node) or "").split())
    if bases := [_in_words(base) for base in node.bases if ast.unparse(base) != "TypedDict"]:
        text += f" It also has the keys of {' and '.join(bases)}."
    lines = [f"### {node.name}", "", text, "", "| Key | Type | Meaning |", "|---|---|---|"]
    for field, after in pairwise([*node.body, None]):
        if isinstance(field, ast.AnnAssign):
            key = ast.unparse(field.target)
            if not isinstance(after, ast.Expr):
                raise ValueError(f"{node.name}.{key} needs a docstring under it")
            meaning = " ".join(ast.literal_eval(after.value).split()).removesuffix(".")
            lines.append(f"| `{key}` | {_in_words(field.annotation)} | {meaning} |")
    return "\n".join(lines) + "\n\n"


def _in_words(annotation: ast.expr) -> str:
    """``dict[str, CheckData] | None`` as "map of CheckData or null", with a link."""
    text = ast.unparse(annotation).replace("dict[str, ", "dict[")
    if text.startswith("Literal"):
        return " or ".join(f"`{each}`" for each in re.findall("'(.*?)'", text))
    return " ".join(_IN_JSON.get(word, f"[{word}](#{word.lower()})") for word in re.findall(r"\w+|\|", text))


if __name__ == "__main__":
    path = Path(sys.argv[1], "results.md")
    path.write_text(refreshed_page(path.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
