"""What a column's name says of its part in the experiment. Values have the last word on doubtful names."""

import re

_ORDER = "(run|std|standard|random|plot|trial|exp|experiment|serial|row)"
_KINDS = {
    "factor": r"x\d+",
    "block": r"block",
    "maybe block": r"(blocks|blk|bloc|stage|(block|blk)(no|nr|num|number|id))",
    "bookkeeping": rf"run|factorial|{_ORDER}order|(pt|point|space)type|cent(er|re)pt|unnamed0",
    "maybe bookkeeping": rf"{_ORDER}(no|nr|num|number|id)?|runs|order|s?l?no|nr|id|index|obs|observation|"
    r"rep|replicate|replication|rownames|pattern",
    "response": r"response",
    "maybe response": r"(y|r|resp|response|result|yield|outcome|output|measured|observed)\d*",
}
# x1x2, x1:x2, x1^2 and I(x1^2): a model matrix holds them beside its factors.
_MODEL_TERM = re.compile(r"(i\()?x\d+ ?(\^\d|\*\* ?\d|[²³]|[*:._·]? ?x\d+)+\)?")
_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _KINDS.items()}


def kind_of(name: str) -> str | None:
    """One of the keys of `_KINDS`, or None for a name that says nothing."""
    if _MODEL_TERM.fullmatch(name.casefold()):
        return "bookkeeping"
    folded = re.sub(r"[\W_]+", "", name.casefold())
    if kind := next((kind for kind, pattern in _PATTERNS.items() if pattern.fullmatch(folded)), None):
        return kind
    first_word = re.match(r"[^\W_]*", name.casefold())
    return "maybe response" if first_word and _PATTERNS["maybe response"].fullmatch(first_word[0]) else None
