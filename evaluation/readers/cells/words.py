"""The usual words of planners' files, in many languages. words.csv lists them by kind."""

import csv
import re
import unicodedata
from pathlib import Path

# Beginnings of the names of common processes.
PROCESSES = re.compile(
    r"\b(cut|saw|drill|mill|turn|lathe|grind|weld|paint|coat|assembl|pack|polish|inspect|test|wash|clean|dry"
    r"|mix|bak|oven|cool|fill|press|print|bind|fold|bend|cast|mou?ld|forg|sand|sew|dye|finish|laser|cnc|prep"
    r"|deburr|cur[ei]|heat|trim|stamp|punch|qc|qa|sag|ofen|fras|bohr|dreh|schleif|schweiss|lackier|montage|verpack"
    r"|decoup|soud|peint|cort|sold|pint|anneal|harden|temper|quench|galvani[sz]|anodi[sz]|plat|blast|prim|spray"
    r"|lacquer|varnish|glu|laminat|extrud|roll|shear|bor|ream|hon|lap|rivet|braz|seal|wrap|rins|etch|engrav"
    r"|stitch|knit|weav|blend|knead|proof|fry|cook|chill|freez|steril[iy][sz]|furnace|kiln|bieg|stanz|hart|pruf"
    r"|trockn|misch|pli|perc|emball|tagli|sald|vernici|spaw|malow|ciec|zag|lass)"
    r"(e|\w?ing|er|en|y|ion|aging|age|ure|ura|adura|ung|erei|anie|ie|atura)?\b"
)


def words_of(text: str) -> list[str]:
    """Return the words of a text in lower case, without accents, punctuation or anything in brackets.

    >>> words_of("dueDate (min)"), words_of("Nazwa części")
    (['due', 'date'], ['nazwa', 'czesci'])
    """
    text = re.sub(r"[(\[].*?[)\]]", " ", text[:200])
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold().replace("ł", "l").replace("\u0131", "i")
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|\d+", plain)


def phrase_of(text: str) -> str:
    """Return the words of a text with one space between them, which is how `WORDS` holds its entries."""
    return " ".join(words_of(text))


def shape_of(label: str) -> str:
    """Return the pattern of letters and digits in a label, which labels of one kind share.

    >>> shape_of("J12"), shape_of("J7"), shape_of("Pump"), shape_of("Valve")
    ('a0', 'a0', 'aa', 'aa')
    """
    without_numbers = re.sub(r"\d+", "0", label[:100])
    return re.sub(r"[^\W\d_]+", lambda word: "a" if len(word[0]) == 1 else "aa", without_numbers)


def natural(name: str) -> str:
    """Return a key that sorts M2 before M10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name)


def name_set(text: str) -> frozenset[str]:
    """Return the phrases in a text that has spaces between phrases, and `_` between the words of one."""
    return frozenset(map(phrase_of, text.split()))


def _read_words() -> dict[str, frozenset[str]]:
    words: dict[str, frozenset[str]] = {}
    for row in csv.DictReader(Path(__file__).with_name("words.csv").read_text("utf-8").splitlines()):
        words[row["kind"]] = words.get(row["kind"], frozenset()) | name_set(row["names"])
    return words


# For each kind in words.csv, its phrases in all languages.
WORDS = _read_words()
