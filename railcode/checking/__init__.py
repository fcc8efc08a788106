"""Check a text, and suggest valid codes in place of a faulty one.

`examine` reads the text and applies the rules, which is fast. The suggestions are slower, so they
are computed on first use: `spellcheck.py` undoes typos, `nearest_valid.py` changes the fields that
break a rule, and `suggestions.py` chooses between the two. A text that is not an SBC code may be
another maker's number (`other_makers.py`). Start with `examination.py`.
"""

from railcode.checking.examination import Examination, examine
from railcode.checking.result import Result, check, decode, require_spec

__all__ = ["Examination", "Result", "check", "decode", "examine", "require_spec"]
