"""YAML that is valid, and yet hardly says what its writer meant."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import yaml

from speller.settings.actions import no_action, tidied_action

_CUT_OFF = re.compile(r"\s+#(?=[^\s#]|\s\d)")
"""Matches a # that cuts a text off. A comment is set off by a space. A number sign, as in Room #4,
is not."""
_PROSE = ("text", "question", "title", "label")
"""The fields of prose, where a comment needs two spaces before it to be told from "Press the #
key"."""
_LIKE_AN_ACTION = re.compile(r"< *[A-Za-z][A-Za-z _-]{2,}>")
_OPENING, _CLOSING = "“„‘‚«»”", "”“’‘»«"
_ENTRY = yaml.FlowEntryToken | yaml.FlowSequenceStartToken | yaml.BlockEntryToken
_MOST = 10

Pitfall = tuple[int, str]
"""A pitfall: the number of its line, and what to say."""


def pitfalls(text: str) -> list[Pitfall]:
    """The first few places where a YAML text is likely to be misread, by their lines."""
    tokens = list(yaml.scan(text, yaml.SafeLoader))
    found = (*_cut_texts(text, tokens), *_decimal_commas(tokens), *_stray_anchors(tokens))
    return sorted(set(found))[:_MOST]


def unknown_action(text: str) -> Pitfall | None:
    """The first entry of a list that looks like an action and is none, if there is one.

    <Backspace> in a row, for example, would write those letters. The layout itself cannot refuse
    it, since recordings and profiles keep theirs as it was typed.
    """
    for before, token in pairwise(yaml.scan(text, yaml.SafeLoader)):
        if not isinstance(before, _ENTRY) or not isinstance(token, yaml.ScalarToken):
            continue
        if _LIKE_AN_ACTION.fullmatch(token.value) and not tidied_action(token.value):
            return token.end_mark.line + 1, no_action(token.value)
    return None


def _cut_texts(text: str, tokens: Sequence[Any]) -> Iterator[Pitfall]:
    for number, token in enumerate(tokens):
        if not isinstance(token, yaml.ScalarToken) or not token.plain:
            continue
        value, line, earlier = token.value, token.end_mark.line + 1, tokens[number - 2]
        after = text[token.end_mark.index : token.end_mark.index + 80].partition("\n")[0]
        if _is_cut_off(value, after, getattr(earlier, "value", None)):
            yield line, f"# starts a comment, so the text is just {value!r}. Put it in quotes."
        is_quoted = len(value) > 1 and value[-1] in _CLOSING
        if value[0] in _OPENING and (
            is_quoted or re.match(f",[{_CLOSING}]" if len(value) == 1 else ",", after)
        ):
            yield line, f'the curly quotes in {value} are part of the text. Use plain ones: ".'
        follows = isinstance(tokens[number - 1], yaml.FlowEntryToken)
        if follows and isinstance(earlier, yaml.ScalarToken) and _goes_on(earlier, value):
            yield (
                line,
                f"a comma cuts {earlier.value!r} from {value!r}. If they are one, add quotes.",
            )


def _is_cut_off(value: str, after: str, name: object) -> bool:
    if after.startswith(" #") and (name in _PROSE or " " in value or after[2:3].isdigit()):
        return True
    return bool(_CUT_OFF.match(after) and not re.fullmatch(r"[\d.]+|true|false", value))


def _goes_on(earlier: yaml.ScalarToken, value: str) -> bool:
    """Whether an entry of a list reads like the rest of the sentence before it."""
    answers = re.fullmatch("Yes|No|Well|Sorry|Thanks", earlier.value) and re.match("I[ ']", value)
    goes_on = answers or (value[:1].islower() and value[1:])
    return bool(earlier.plain and earlier.value[:1].isupper() and goes_on)


def _decimal_commas(tokens: Sequence[Any]) -> Iterator[Pitfall]:
    """Find a comma between two digits, in a list whose other commas have a space after them."""
    tight: list[Pitfall] = []
    spaced = False
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if isinstance(token, yaml.FlowSequenceStartToken):
            tight, spaced = [], False
        elif isinstance(token, yaml.FlowSequenceEndToken):
            yield from tight[: int(spaced)]
            tight = []
        elif isinstance(token, yaml.FlowEntryToken):
            spaced |= after.start_mark.index > token.end_mark.index
            both = ",".join(t.value if getattr(t, "plain", False) else "" for t in (before, after))
            if after.start_mark.index == token.end_mark.index and re.search(r"\d,\d", both):
                told = f"{both} is two entries. If it is one, write a decimal point, or add quotes."
                tight.append((token.end_mark.line + 1, told))


def _stray_anchors(tokens: Sequence[Any]) -> Iterator[Pitfall]:
    """Find anchors that nothing refers to.

    YAML takes &more in "&more tea" for a name that is to be used further down.
    """
    used = {token.value for token in tokens if isinstance(token, yaml.AliasToken)}
    for token, following in pairwise(tokens):
        is_stray = isinstance(token, yaml.AnchorToken) and token.value not in used
        if is_stray and isinstance(following, yaml.ScalarToken):
            yield token.end_mark.line + 1, f"&{token.value} is left out. Put the text in quotes."
