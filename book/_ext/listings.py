"""Code cells made from the package's own source, so that the two cannot drift apart.

``{source} ecgwave.module.function ...`` becomes a cell that defines those functions, after the
constants and imports that they need and the page does not have yet.
"""

import ast
import builtins
import inspect
import re
import symtable
from collections.abc import Iterator
from importlib import import_module
from importlib.util import resolve_name
from types import ModuleType
from typing import Any

from pages import CELL

TAG = "package-source"


def _globals_read(code: str) -> list[str]:
    """The global names that some code reads, in its annotations and defaults too."""

    def within(scope: symtable.SymbolTable) -> Iterator[str]:
        for symbol in scope.get_symbols():
            if symbol.is_referenced() and symbol.is_global():
                yield symbol.get_name()
        for child in scope.get_children():
            yield from within(child)

    return list(dict.fromkeys(within(symtable.symtable(code, "cell", "exec"))))


def _globals_bound(code: str) -> set[str]:
    symbols = symtable.symtable(code, "cell", "exec").get_symbols()
    return {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}


def _statement(module: ModuleType, name: str) -> tuple[str, str]:
    """How a module comes by a name: as an "import", "constant" or "definition", and the code."""
    source = inspect.getsource(module)
    lines = source.splitlines()
    for node in ast.parse(source).body:
        if name not in _globals_bound(ast.unparse(node)):
            continue
        if isinstance(node, ast.Import | ast.ImportFrom):
            node.names = [a for a in node.names if (a.asname or a.name.split(".")[0]) == name]
            if isinstance(node, ast.ImportFrom) and node.level:  # a cell belongs to no package
                relative = "." * node.level + (node.module or "")
                node.module, node.level = resolve_name(relative, module.__package__), 0
            return "import", ast.unparse(node)
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            return "definition", inspect.getsource(vars(module)[name]).rstrip()
        first = node.lineno - 1
        while lines[first - 1].startswith("#"):
            first -= 1
        return "constant", "\n".join(lines[first : node.end_lineno]).replace("#: ", "# ")
    raise ValueError(f"{module.__name__} has no {name} at its top level")


class _Page:
    """What the cells so far have bound. Only names that stand for the package's are followed."""

    def __init__(self) -> None:
        self.known: dict[str, Any] = {}
        self.reserved: set[str] = set()  # defined by a listing, or read by one
        self.own: set[str] = set()  # assigned by the page's own cells

    def _claim(self, name: str, value: Any) -> None:
        if name in self.own or self.known.get(name, value) is not value:
            raise ValueError(f"a listing needs the name {name}, which the page uses otherwise")
        self.known[name] = value
        self.reserved.add(name)

    def run(self, code: str, removed: bool) -> None:
        """Take note of an ordinary cell. The notebooks lack the ``removed`` ones."""
        bound = _globals_bound(code)
        if clash := bound & self.reserved:
            raise ValueError(f"a cell rebinds {', '.join(sorted(clash))}, which a listing uses")
        if removed:
            return
        imports = [n for n in ast.parse(code).body if isinstance(n, ast.Import | ast.ImportFrom)]
        imported: dict[str, Any] = {}
        exec(ast.unparse(ast.Module(list(imports), [])), {}, imported)
        self.known |= imported
        self.own |= bound - imported.keys()

    def listing(self, dotted: list[str]) -> str:
        """The code of a cell that defines these functions, classes or constants."""
        wanted = [(import_module(d.rpartition(".")[0]), d.rpartition(".")[2]) for d in dotted]
        imports: list[str] = []
        constants: list[str] = []

        def provide(module: ModuleType, code: str) -> None:
            for name in _globals_read(code):
                if name not in vars(module) and hasattr(builtins, name):
                    continue
                had = name in self.known
                self._claim(name, vars(module)[name])
                if had:
                    continue
                kind, statement = _statement(module, name)
                if kind == "constant":
                    provide(module, statement)
                    constants.append(statement)
                elif kind == "import":
                    imports.append(statement)
                else:
                    imports.append(f"from {module.__name__} import {name}")

        for module, name in wanted:
            self._claim(name, vars(module)[name])
        shown = [_statement(module, name)[1] for module, name in wanted]
        for (module, _), code in zip(wanted, shown, strict=True):
            provide(module, code)
        homes = " and ".join(dict.fromkeys(module.__name__ for module, _ in wanted))
        imports.sort(key=lambda line: ("ecgwave" in line, line.split()[1]))
        head = "\n\n".join(filter(None, map("\n".join, (imports, dict.fromkeys(constants)))))
        return f"# As in {homes}\n" + "\n\n\n".join(filter(None, [head, *shown]))


def expand(myst: str) -> str:
    """A page with each listing turned into a code cell."""
    page = _Page()

    def cell(found: re.Match[str]) -> str:
        kind, argument, tags, code = found.groups("")
        if kind == "code-cell":
            page.run(code, "remove-cell" in tags)
            return found[0]
        tags = ", ".join(filter(None, [TAG, tags]))
        code = page.listing(argument.split())
        return f"```{{code-cell}} ipython3\n:tags: [{tags}]\n\n{code}\n```"

    return CELL.sub(cell, myst)


def unused(myst: str) -> list[str]:
    """The listed names that no later cell of the notebook reaches: editing them would do nothing.

    Solutions do not count, since the student's notebook has none.
    """
    text = re.sub(r"\{solution-start\}.*?\{solution-end\}", "", expand(myst), flags=re.DOTALL)
    reads: dict[str, list[str]] = {}
    used: set[str] = set()
    for _, _, tags, code in CELL.findall(text):
        if TAG in tags:
            for node in ast.parse(code).body:
                if not isinstance(node, ast.Import | ast.ImportFrom):
                    statement = ast.unparse(node)
                    reads |= dict.fromkeys(_globals_bound(statement), _globals_read(statement))
        elif "remove-cell" not in tags and "starter" not in tags:
            queue, seen = _globals_read(code), set()
            while queue:
                if (name := queue.pop()) in reads and name not in seen:
                    seen.add(name)
                    queue += reads[name]
            used |= seen
    return sorted(reads.keys() - used)
