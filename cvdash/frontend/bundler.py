"""Joins JavaScript modules into one script, so that a page needs one request and the project no build step.

Each module is parsed. Only its `import` and `export` statements are rewritten, and every other byte is copied. A form
of either that is not understood is an error, so no code can go missing.
"""

import json
import posixpath
from collections.abc import Mapping
from typing import NamedTuple

import tree_sitter_javascript
from tree_sitter import Language, Node, Parser, Query, QueryCursor

_JAVASCRIPT = Language(tree_sitter_javascript.language())
_NEEDS_A_REAL_MODULE = Query(_JAVASCRIPT, '[(call_expression (import)) (meta_property "import")] @found')
_SUPPORTED = 'Use `import { a, b as c } from "./file.js"`, and `export` before a const, a function or a class.'


class BundleError(ValueError):
    """A module that cannot be bundled as it is written."""


class _Module(NamedTuple):
    code: bytes
    imports: list[tuple[str, list[str]]]
    """Each module that it imports, with the names that it takes from there."""
    exports: list[str]


def _text(node: Node | None) -> str:
    return node.text.decode() if node and node.text else ""


def _parts(node: Node) -> list[Node]:
    return [child for child in node.named_children if child.type != "comment"]


def _unsupported(name: str, node: Node) -> BundleError:
    return BundleError(f"{name}, line {node.start_point.row + 1}: this cannot be bundled. {_SUPPORTED}")


def _imported(name: str, statement: Node) -> tuple[str, list[tuple[str, str]]]:
    """The module that an import names, and each name there with its name here."""
    parts = _parts(statement)
    source = _text(statement.child_by_field_name("source"))[1:-1]
    kinds = [part.type for part in (*parts, *_parts(parts[0]))]
    if kinds != ["import_clause", "string", "named_imports"] or not source.startswith("."):
        raise _unsupported(name, statement)
    specifiers = [_parts(specifier) for specifier in _parts(_parts(parts[0])[0])]
    names = [(_text(specifier[0]), _text(specifier[-1])) for specifier in specifiers]
    return posixpath.normpath(posixpath.join(posixpath.dirname(name), source)), names


def _exported(name: str, statement: Node) -> list[str]:
    """`export let` is refused, since importers get a copy and would not see it change."""
    declaration = statement.child_by_field_name("declaration")
    if declaration is None or statement.child_count != 2:
        raise _unsupported(name, statement)
    is_const = _text(declaration.child_by_field_name("kind")) == "const"
    names = [each.child_by_field_name("name") for each in (_parts(declaration) if is_const else [declaration])]
    if not all(each and each.type == "identifier" for each in names):
        raise _unsupported(name, statement)
    return [_text(each) for each in names]


def _rewritten(name: str, source: bytes) -> _Module:
    root = Parser(_JAVASCRIPT).parse(source).root_node
    if root.has_error:
        line = next(child for child in root.children if child.has_error).start_point.row + 1
        raise BundleError(f"{name}, from line {line}: this is not valid JavaScript.")
    for node in QueryCursor(_NEEDS_A_REAL_MODULE).captures(root).get("found", []):
        raise _unsupported(name, node)
    code, copied_to, imports, exports = bytearray(), 0, [], []
    for statement in root.children:
        if statement.type == "import_statement":
            needed, names = _imported(name, statement)
            imports.append((needed, [there for there, _ in names]))
            bindings = ", ".join(there if there == here else f"{there}: {here}" for there, here in names)
            replacement, end = f"const {{ {bindings} }} = $modules[{json.dumps(needed)}];", statement.end_byte
        elif statement.type == "export_statement":
            exports += _exported(name, statement)
            replacement, end = "", statement.children[1].start_byte
        else:
            continue
        code += source[copied_to : statement.start_byte] + replacement.encode()
        copied_to = end
    code += source[copied_to:] + f"\nreturn {{ {', '.join(exports)} }};\n".encode()
    return _Module(f"$modules[{json.dumps(name)}] = (() => {{\n".encode() + code + b"})();\n", imports, exports)


def bundle(entry: str, sources: Mapping[str, bytes]) -> bytes:
    """`entry` and all that it imports, each in a scope of its own, and each after the modules that it needs."""
    done: dict[str, _Module] = {}

    def add(name: str, importers: tuple[str, ...]) -> _Module:
        if name in importers:
            raise BundleError(f"These modules import each other: {' → '.join((*importers, name))}.")
        if name not in sources:
            raise BundleError(f"There is no module {name}, wanted by {importers[-1] if importers else 'the bundle'}.")
        if name not in done:
            module = _rewritten(name, sources[name])
            for needed, names in module.imports:
                if missing := set(names) - set(add(needed, (*importers, name)).exports):
                    raise BundleError(f"{name} imports {min(missing)}, which {needed} does not export.")
            done[name] = module
        return done[name]

    add(entry, ())
    return (
        b'(() => {\n"use strict";\nconst $modules = {};\n' + b"".join(each.code for each in done.values()) + b"})();\n"
    )
