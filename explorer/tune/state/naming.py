"""Messages name the flags of the command, or the arguments of `fit`; here each is a control."""

import re

from explorer.widgets import file_dialog

_FLAGS = {
    "use --kind integer --knots pow2": "choose that kind, and those knots under Constraints",
    "give --knots whole numbers": "give whole knots under Constraints",
    "--x-formula": "“New x”",
    "--y-formula": "“New y”",
    "--resample 1 covers": "“Resample every” 1, under Prepare, covers",
    "--resample": "“Resample every”",
    "--log-samples": "“Geometric samples”",
}
# In order. Only a solver's refusal goes through these, since it quotes no text of the visitor's.
_ARGUMENTS = {
    "y_step": "y step",
    "round_output": "“Round the output”",
    'monotone="increasing"': "“Never falls”",
    'monotone="decreasing"': "“Never rises”",
    r"\bmonotone\b": "“Direction”",
    'knots="even"': "evenly spaced knots",
    'knots="pow2"': "knots a power of two apart",
    r"limits=\(.*?\)": "the limits",
    "what limits allows": "the limits",
    r"\bthrough\b": "“Through”",
    r"^knots (?=\w+s )": "the list of knots ",
    r"but segments is (.*): leave segments out": r"but the count is \1: raise it",
    r"\bsample \d+ \((.*?)\)": r"the sample at \1",
}


def naming_controls(message: str) -> str:
    for flag, control in _FLAGS.items():
        message = message.replace(flag, control)
    return file_dialog.naming_controls(message)


def naming_arguments(refusal: str) -> str:
    for pattern, control in _ARGUMENTS.items():
        refusal = re.sub(pattern, control, refusal)
    return refusal[:1].upper() + refusal[1:]
