"""From a formula's tokens to its steps, by recursive descent. The text is never run as code.

sum     = product { ("+" | "-") product }
product = signed { ("*" | "/") signed | power }
signed  = ("+" | "-") signed | power
power   = atom [ "^" signed ]
atom    = number | variable | constant | [function] ( "(" sum ")" | "|" sum "|" ) | "√" signed
        | function plain
plain   = ( number | variable | constant ) { variable | constant }
"""

import math

import numpy as np

from ...errors import quoted
from .postfix import Step, evaluate
from .taylor import FUNCTIONS, OPERATORS
from .tokens import CONSTANTS, Token, error_at, tokens

MAX_DEPTH = 40

_NAMED = {"x", "y", *CONSTANTS}
_BEGIN_A_FACTOR = {"(", "√", *_NAMED, *FUNCTIONS}

Steps = list[Step]


def parse(text: str, variables: str = "x") -> Steps:
    """The steps of a formula in x, or with `variables` of "xy", in x and y."""
    parser = _Parser(tokens(text, variables))
    steps = parser.sum()
    parser.close("end")
    return steps


def calculate(text: str) -> float:
    """The value of arithmetic without x, such as 20/6 or 2pi."""
    for token in tokens(text):
        if token.kind == "x":
            raise error_at(token, "x has no value here. Multiply with *.")
    return parse(text)[0].number


class _Parser:
    def __init__(self, words: list[Token]) -> None:
        self.ahead = words[::-1]
        self.depth = 0
        self.closers = ["end"]  # what each open bracket waits for

    @property
    def next(self) -> str:
        return self.ahead[-1].kind

    def sum(self) -> Steps:
        steps = self.product()
        while self.next in ("+", "-"):
            sign = self.ahead.pop()
            steps = _combined(sign, sign.kind, steps, self.product())
        return steps

    def product(self) -> Steps:
        steps = self.signed()
        while True:
            token = self.ahead[-1]
            if token.kind in ("*", "/"):
                self.ahead.pop()
                steps = _combined(token, token.kind, steps, self.signed())
            elif token.kind in _BEGIN_A_FACTOR or token.kind == "|" != self.closers[-1]:
                steps = _combined(token, "*", steps, self.signed())
            else:
                return steps

    def signed(self) -> Steps:
        """Every nesting passes through here, so this is where its depth is held."""
        token = self.ahead[-1]
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise error_at(token, f"it nests more than {MAX_DEPTH} deep. Simplify it.")
        if token.kind in ("+", "-"):
            self.ahead.pop()
            sign = Step("number", -1.0 if token.kind == "-" else 1.0)
            steps = _combined(token, "*", [sign], self.signed())
        else:
            steps = self.atom()
            if self.next == "^":
                steps = _combined(self.ahead.pop(), "^", steps, self.signed())
        self.depth -= 1
        return steps

    def atom(self) -> Steps:
        token = self.ahead.pop()
        if token.kind in ("x", "y"):
            return [Step(token.kind)]
        if token.kind == "number":
            return _folded(token, [Step("number", float(token.text.replace("−", "-")))])
        if token.kind in CONSTANTS:
            return [Step("number", CONSTANTS[token.kind])]
        if token.kind == "(":
            return self.enclosed(")")
        if token.kind == "|":
            return _combined(token, "abs", self.enclosed("|"))
        if token.kind == "√":
            return _combined(token, "sqrt", self.signed())
        if token.kind not in FUNCTIONS:
            before = "" if token.kind == "end" else f" before {quoted(token.text)}"
            raise error_at(token, f"a value is missing{before}. Add a number, x or a function.")
        argument = self.atom() if self.next in ("(", "|") else self.plain(token)
        return _combined(token, token.kind, argument)

    def plain(self, function: Token) -> Steps:
        """An argument without brackets, as in sin 2x. Refuses sin x/2, which has two meanings."""
        name = function.text
        if self.next not in ("number", *_NAMED):
            raise error_at(function, f"brackets must come next, as in {name}(x).")
        text, steps = self.ahead[-1].text, self.atom()
        while self.next in _NAMED:
            text += self.ahead[-1].text
            steps = _combined(self.ahead[-1], "*", steps, self.atom())
        following = self.ahead[-2 if self.next == "*" else -1].kind
        if following in FUNCTIONS or self.next in ("+", "-", *self.closers):
            return steps
        problem = f"it is unclear how much {name} applies to. Add brackets, as in {name}({text})."
        raise error_at(function, problem)

    def enclosed(self, closer: str) -> Steps:
        self.closers.append(closer)
        steps = self.sum()
        self.close(self.closers.pop())
        return steps

    def close(self, closer: str) -> None:
        token = self.ahead.pop()
        if token.kind == closer:
            return
        if token.kind == "number":
            raise error_at(token, f"an operator is missing before {quoted(token.text)}. Add one.")
        if closer == "end":
            raise error_at(token, f"{quoted(token.text)} closes nothing. Remove it.")
        raise error_at(token, f"a closing {quoted(closer)} is missing. Add it.")


def _combined(token: Token, action: str, *operands: Steps) -> Steps:
    """The steps that apply an action, with a constant factor or exponent as one cheap step."""
    fixed = [len(steps) == 1 and steps[0].action == "number" for steps in operands]
    steps = [step for operand in operands for step in operand]
    if all(fixed):
        return _folded(token, [*steps, Step(action)])
    if action in OPERATORS:
        left, right = operands
        if action == "*" and fixed[0]:
            return [*right, Step("scale", left[0].number)]
        if action in "*^" and fixed[1]:
            return [*left, Step("scale" if action == "*" else "power", right[0].number)]
        if action == "^" and left == [Step("number", math.e)]:
            return [*right, Step("exp")]
    return [*steps, Step(action)]


def _folded(token: Token, steps: Steps) -> Steps:
    """A part without x as its value. That is found in floats, so 9^9^9^9 takes no time."""
    value = float(evaluate(steps, np.zeros((1, 1))).series[0, 0])
    if math.isnan(value):
        raise error_at(token, f"{quoted(token.text)} has no real value here. Change its numbers.")
    if math.isinf(value):
        problem = "gives a value that is infinite or beyond 1.8e308. Change it."
        raise error_at(token, f"{quoted(token.text)} {problem}")
    return [Step("number", value)]
