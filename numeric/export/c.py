"""C99, which compiles as C++ too."""

import re
from collections.abc import Iterator
from typing import ClassVar

from numeric.export.description import Description
from numeric.export.language import ATOM, PRODUCT, Language, Text, commented
from numeric.export.names import Names
from numeric.export.routine import Assignment, Routine
from numeric.graph import FUNCTIONS
from numeric.program import Program

_RESERVED = """
alignas alignof and asm auto bitand bitor bool break case catch char class compl const constexpr
continue default delete do double else enum explicit export extern false float for friend goto if
inline int long main mutable namespace new not nullptr operator or private protected public register
restrict return short signed sizeof static struct switch template this throw true try typedef typeid
typename typeof union unsigned using virtual void volatile while xor
fabs fmax fmin pow isfinite results errno linux unix i386 math_errhandling
NAN INFINITY NULL HUGE HUGE_VAL MAXFLOAT DOMAIN SING OVERFLOW UNDERFLOW TLOSS PLOSS
""".split()
_MACROS = re.compile(
    r"(M_(E|LOG2E|LOG10E|LN2|LN10|PI|PI_[24]|[12]_PI|2_SQRTPI|SQRT2|SQRT1_2)\w{,4}|FP_[A-Z]+)(?<!_)"
)


class C(Language):
    whole_suffix = ".0"
    calls: ClassVar = {
        **{"abs": "fabs({})", "max": "fmax({}, {})", "min": "fmin({}, {})"},
        **{"where": "({} ? {} : {})", "nan": "NAN", "true": "1"},
    }

    def power(self, base: Text, exponent: int) -> Text:
        if exponent <= 3 and base.level == ATOM and base.code.isidentifier():
            return Text("*".join([base.code] * exponent), PRODUCT)
        return Text(f"pow({base.code}, {exponent})")

    def statement(self, template: str, step: Assignment) -> str:
        kind = "int" if step.is_logical else "double"
        return f"const {kind} {step.name} = {self.formula(step)};"

    def statements(self, template: str, indent: str) -> Iterator[str]:
        return map(_inert, super().statements(template, indent))


def render(program: Program, description: Description) -> str:
    names = Names([*_RESERVED, *FUNCTIONS], allowed=lambda name: not _MACROS.fullmatch(name))
    function = names(description.name or "evaluate")
    routine = Routine(program, names)
    language, struct = C(routine), f"struct {function}_results"
    usage = [
        f"    {struct} r = {function}({', '.join(routine.inputs.values())});",
        "Each result is a member of r, and NAN for an invalid design. Link with -lm.",
    ]
    heading = description.heading(program, routine.inputs, routine.outputs, usage)
    parameters = ", ".join(f"double {name}" for name in routine.inputs.values()) or "void"
    storage = "static inline " if description.ending == ".h" else ""
    stores = (
        f"results.{name} = {routine.valid} && isfinite({name}) ? {name} : NAN;"
        for name in routine.outputs.values()
    )
    lines = [
        "/*",
        *commented(map(_inert, heading), " *"),
        " */",
        *(["#pragma once"] if storage else []),
        "#include <math.h>",
        "",
        f"{struct} {{",
        *(f"    double {name};" for name in routine.outputs.values()),
        "};",
        "",
        *language.folded(f"{storage}{struct} {function}({parameters})", ""),
        "{",
        *language.statements("", "    "),
        "",
        f"    {struct} results;",
        *(line for store in stores for line in language.folded(store, "    ")),
        "    return results;",
        "}",
    ]
    return "\n".join(lines) + "\n"


def _inert(words: str) -> str:
    """Without what could end a comment, open one, or join the next line to it."""
    return re.sub(r"\*(?=/)|/(?=\*)|\?(?=\?)", r"\g<0> ", re.sub(r"\\\s*$", r"\\.", words))
