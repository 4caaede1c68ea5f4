"""Makes the mutants of a source file, with Cosmic Ray's operators and two more."""

import re
from collections import Counter
from copy import deepcopy
from dataclasses import dataclass
from itertools import takewhile

import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.operators.provider import OperatorProvider

# Cosmic Ray would try every operator in the place of every other. These are the likely slips.
BINARY = """Add_Sub Sub_Add Mul_Add Mul_Div Div_Mul Div_FloorDiv FloorDiv_Mul FloorDiv_Div
    Mod_FloorDiv Pow_Mul LShift_RShift RShift_LShift BitOr_BitAnd BitAnd_BitOr BitXor_BitOr"""
COMPARISONS = """Eq_NotEq NotEq_Eq Lt_LtE Lt_GtE LtE_Lt LtE_Gt Gt_GtE Gt_LtE GtE_Gt GtE_Lt
    Is_IsNot IsNot_Is"""
OTHERS = """ReplaceUnaryOperator_Delete_USub ReplaceUnaryOperator_Delete_Invert
    ReplaceUnaryOperator_Delete_Not AddNot ReplaceTrueWithFalse ReplaceFalseWithTrue
    ReplaceAndWithOr ReplaceOrWithAnd ReplaceBreakWithContinue ReplaceContinueWithBreak
    ExceptionReplacer NumberReplacer RemoveDecorator ZeroIterationForLoop"""
OPERATORS = [
    OperatorProvider()[prefix + name]()
    for prefix, names in (
        ("ReplaceBinaryOperator_", BINARY),
        ("ReplaceComparisonOperator_", COMPARISONS),
        ("", OTHERS),
    )
    for name in names.split()
]
SWAPS = {"min": "max", "max": "min", "any": "all", "all": "any", "reversed": "list"}
SWAPS |= {"sorted": "list", "+=": "-=", "-=": "+=", "|=": "&=", "/=": "*="}


@dataclass(frozen=True)
class Mutant:
    """`key` holds the function and the changed line, and no line number."""

    path: str
    function: str
    key: str
    source: str


def mutants_of(path, source):
    lines = source.splitlines(keepends=True)
    sources, keys = {source}, Counter()
    for node in ast_nodes(parso.parse(source)):
        if _is_annotation(node):
            continue
        for replacement in _replacements(node):
            start, end = (
                sum(map(len, lines[: line - 1])) + column
                for line, column in (node.start_pos, node.end_pos)
            )
            mutated = source[:start] + replacement + source[end:]
            if mutated in sources or not _compiles(mutated):
                continue
            sources.add(mutated)
            function = _function_around(node)
            key = f"{path} {function or '-'}: {_word_diff(source, mutated)}"
            keys[key] += 1
            yield Mutant(path, function, key + f" #{keys[key]}" * (keys[key] > 1), mutated)


def _replacements(node):
    for operator in OPERATORS:
        for index, _ in enumerate(operator.mutation_positions(node)):
            mutated = operator.mutate(deepcopy(node, {id(node.parent): node.parent}), index)
            yield "\n" if mutated is None else mutated.get_code(include_prefix=False).lstrip(" ")
    if node.type in ("name", "operator") and node.value in SWAPS:
        yield SWAPS[node.value]
    if _can_be_left_out(node):
        yield "pass"


def _can_be_left_out(node):
    """A call, a `raise`, or an assignment that updates something. Others only give a NameError."""
    if node.parent is None or node.parent.type != "simple_stmt":
        return False
    if node.type == "expr_stmt":
        target, sign = node.children[:2]
        return sign.type == "operator" and (sign.value != "=" or target.type == "atom_expr")
    return node.type in ("atom_expr", "raise_stmt")


def _is_annotation(node):
    while parent := node.parent:
        if parent.type == "funcdef" and node is parent.annotation:
            return True
        if parent.type == "tfpdef":
            return True
        if parent.type == "annassign":
            annotation = parent.children[1]
            return node is annotation or annotation.get_code().strip() == "TypeAlias"
        node = parent
    return False


def _compiles(source):
    try:
        compile(source, "mutant", "exec")
    except SyntaxError:
        return False
    return True


def _function_around(node):
    """The name of the outermost function or method, or nothing at the top of a file."""
    name = ""
    while node := node.parent:
        definition = node.children[-1] if node.type == "decorated" else node
        if definition.type == "funcdef":
            name = definition.name.value
    return name


def _word_diff(source, mutated):
    """The first line that differs, with the change marked as «old → new»."""
    old_lines, new_lines = source.splitlines(), mutated.splitlines()
    old, new = next(
        [re.findall(r"\d+\.\d+|\w+|[-+*/<>=!|&]+|.", " ".join(line.split())) for line in pair]
        for pair in zip(old_lines, new_lines, strict=False)
        if pair[0] != pair[1]
    )
    before = _common_start(old, new)
    old, new = old[len(before) :], new[len(before) :]
    after = _common_start(old[::-1], new[::-1])[::-1]
    removed, added = ("".join(words[: len(words) - len(after)]).strip() for words in (old, new))
    return f"{''.join(before)}«{removed} → {added}»{''.join(after)}"


def _common_start(old, new):
    return [word for word, _ in takewhile(lambda p: p[0] == p[1], zip(old, new, strict=False))]
