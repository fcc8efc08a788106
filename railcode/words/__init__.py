"""Read words and numbers as people write them, in any of twenty languages.

This is the one reader of quantities and lengths: order files, the page's box and other makers'
numbers all use it. `tokenize` cuts a text into tokens, and decides for each number whether it is a
quantity, a length, a size or something else. The words that it goes by are data, in the .toml files
of this folder. Read `tokens.py` first.
"""

from railcode.words.figures import Quantity, parse_number, possible_values
from railcode.words.lists import WordLists, fold, word_lists, words_in, words_in_key
from railcode.words.tokens import ITEM, Token, tokenize

__all__ = [
    "ITEM",
    "Quantity",
    "Token",
    "WordLists",
    "fold",
    "parse_number",
    "possible_values",
    "tokenize",
    "word_lists",
    "words_in",
    "words_in_key",
]
