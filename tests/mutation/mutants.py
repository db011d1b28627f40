"""The slips that a programmer might plausibly make, found with cosmic-ray's operators."""

import ast
from dataclasses import dataclass

import parso
from cosmic_ray.operators.provider import OperatorProvider

FOLDERS = ("orcap_app/exhibits", "orcap_app/report", "orcap_app/planning/expansion")
ARITHMETIC = ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul")
MOVED = ("Lt_LtE", "LtE_Lt", "Gt_GtE", "GtE_Gt")
REVERSED = ("Lt_Gt", "Gt_Lt", "LtE_GtE", "GtE_LtE", "Eq_NotEq", "NotEq_Eq", "Is_IsNot", "IsNot_Is")
SLIPS = (
    *(f"ReplaceBinaryOperator_{swap}" for swap in ARITHMETIC),
    *(f"ReplaceComparisonOperator_{swap}" for swap in (*MOVED, *REVERSED)),
    *(f"Replace{swap}" for swap in ("AndWithOr", "OrWithAnd", "TrueWithFalse", "FalseWithTrue")),
    *("AddNot", "ReplaceUnaryOperator_Delete_Not", "ReplaceUnaryOperator_Delete_USub", "NumberReplacer"),
)
OPERATORS = {slip: OperatorProvider()[slip]() for slip in SLIPS}


@dataclass(frozen=True)
class Mutant:
    file: str
    source: str
    line: int
    column: int
    slip: str
    node_number: int
    occurrence: int

    def mutated_source(self):
        tree = parso.parse(self.source)
        node = list(mutable_nodes(tree))[self.node_number]
        siblings = node.parent.children
        position = next(index for index, sibling in enumerate(siblings) if sibling is node)
        siblings[position] = changed = OPERATORS[self.slip].mutate(node, self.occurrence)
        if node.type == "number":
            # The operator drops the line break and the spaces before a number, which would move later lines.
            changed.prefix, changed.value = node.prefix, changed.value.strip()
        return tree.get_code()

    def is_valid_python(self):
        try:
            ast.parse(self.mutated_source())
        except SyntaxError:
            return False
        return True

    def __str__(self):
        nearby = slice(max(self.column - 30, 0), self.column + 30)
        before, after = (text.split("\n")[self.line - 1][nearby] for text in (self.source, self.mutated_source()))
        return f"{self.file}:{self.line}  {before.strip()}  ->  {after.strip()}"


def mutable_nodes(node):
    """The tree, less its asserts, its annotations and the bare * or / of a signature. Strings are never mutated."""
    is_annotation = node.parent and (
        node.parent.type in ("tfpdef", "annassign", "funcdef")
        and node.get_previous_sibling() == ("->" if node.parent.type == "funcdef" else ":")
    )
    is_marker = node.type == "operator" and node.parent.type in ("parameters", "lambdef")
    if not (is_annotation or is_marker or node.type == "assert_stmt"):
        yield node
        for child in getattr(node, "children", ()):
            yield from mutable_nodes(child)


def mutants_of(file, source):
    for node_number, node in enumerate(mutable_nodes(parso.parse(source))):
        for slip, operator in OPERATORS.items():
            for occurrence, ((line, column), _) in enumerate(operator.mutation_positions(node)):
                yield Mutant(file, source, line, column, slip, node_number, occurrence)
