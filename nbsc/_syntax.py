"""What a source file means, as a hash of its syntax tree, and what it imports.

Comments, docstrings and formatting never count. Words for people count only on request. They are known by their place:

- the arguments of an exception that is raised, of `progress`, and of a call on the logger `log`;
- the keyword arguments `help`, `summary`, `shown` and `metavar`;
- the text in a `Message(...)`, in a variable of that type, and in a function that returns one.

Any other text counts, since it may name a random stream or a column.
"""

import ast
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from nbsc._hashing import bytes_digest

_NAMED_MODULE = re.compile(r"(nbsc(?:\.\w+)+)(?::\w+)?")
_WORDING_KEYWORDS = ("help", "summary", "shown", "metavar")
_WORDING_CALLS = ("Message", "progress")


class Module(NamedTuple):
    """A file's `meaning` as a hash, and the dotted names that it `imports`. Not all of those are modules."""

    meaning: str
    imports: frozenset[str]


@cache
def parse_module(text: bytes, package: str, *, with_wording: bool) -> Module:
    """`package` is the one from which the file's relative imports start."""
    try:
        tree = ast.parse(text)
    except SyntaxError:  # importing it will say so
        return Module(bytes_digest(text), frozenset())
    reader = _TreeReader(package, with_wording)
    reader.read(tree, is_message=False)
    return Module(bytes_digest("\n".join(reader.tokens).encode()), frozenset(reader.imports))


class _TreeReader:
    def __init__(self, package: str, with_wording: bool) -> None:
        self.package, self.with_wording = package, with_wording
        self.tokens: list[str] = []
        self.imports: set[str] = set()

    def read(self, node: object, *, is_message: bool) -> None:
        if isinstance(node, list):
            for item in node:
                self.read(item, is_message=is_message)
            return
        if not isinstance(node, ast.AST):
            self.tokens.append(repr(node))
            return
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
            return

        self.imports.update(_imported(node, self.package))
        if not self.with_wording:
            if _is_wording(node) or (is_message and _is_text(node)):
                return
            if isinstance(node, ast.Raise) and isinstance(node.exc, ast.Call):
                node = ast.Raise(node.exc.func)  # its class decides who catches it
            is_message = is_message or _is_typed_as_message(node)

        self.tokens.append(type(node).__name__)
        for name, child in ast.iter_fields(node):
            if child is not None and child != []:  # newer Pythons add fields that are empty in older syntax
                self.tokens.append(name)
                self.read(child, is_message=is_message)
        self.tokens.append(")")


def _is_text(node: ast.AST) -> bool:
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))


def _is_wording(node: ast.AST) -> bool:
    match node:
        case ast.keyword(arg=name):
            return name in _WORDING_KEYWORDS
        case ast.Call(func=ast.Name(id=name)):
            return name in _WORDING_CALLS
        case ast.Expr(value=ast.Call(func=ast.Attribute(value=ast.Name(id="log")))):
            return True
    return False


def _is_typed_as_message(node: ast.AST) -> bool:
    match node:
        case ast.FunctionDef(returns=ast.expr() as annotation) | ast.AnnAssign(annotation=annotation):
            return any(isinstance(part, ast.Name) and part.id == "Message" for part in ast.walk(annotation))
    return False


def _imported(node: ast.AST, package: str) -> Iterator[str]:
    """What a statement imports, and a module that a text such as "nbsc.module:name" names."""
    match node:
        case ast.Import(names=aliases):
            yield from (alias.name for alias in aliases)
        case ast.ImportFrom(module=module, names=aliases, level=level):
            parent = _absolute("." * level + (module or ""), package)
            yield from (f"{parent}.{alias.name}" for alias in aliases if alias.name != "__version__")
        case ast.Constant(value=str(text)) if named := _NAMED_MODULE.fullmatch(text):
            yield named[1]
        case ast.Call(func=ast.Name(id="import_module") | ast.Attribute(attr="import_module"), args=[first, *_]):
            if isinstance(first, ast.Constant):
                yield _absolute(str(first.value), package)


def _absolute(name: str, package: str) -> str:
    """A module's name without its leading dots."""
    rest = name.lstrip(".")
    dots = len(name) - len(rest)
    if not dots:
        return name
    parents = package.split(".")[: package.count(".") + 2 - dots]
    return ".".join(filter(None, [*parents, rest]))
