"""Guessing the code page of text that is not Unicode. A table has few words to go by."""

import re

# The letters beyond ASCII of the languages that each Latin code page serves.
ALPHABETS = {
    "cp1252": ("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "åäöæøéèü"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľô", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıİöşü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}
# What else spreadsheets save in, the likeliest first.
OTHER_PAGES = (
    *("cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950", "cp1255", "cp1256", "cp874"),
    *("cp1252", "cp1250", "iso8859_2", "mac_roman", "cp850", "koi8_r"),
)
SIGNS = "€£°ºªµ§©®–—\u2018’“”…×½¼\xa0"


def foreign_words(data: bytes) -> list[bytes]:
    """Return the first words of a file that are not ASCII."""
    found = re.search(rb"[\x80-\xff]", data)
    start = max(found.start() - 100, 0) if found else 0
    return [word for word in re.split(rb"[\s,;\"]+", data[start : start + 2**20]) if not word.isascii()][:500]


def guess_code_page(words: list[bytes]) -> str:
    """Return a Latin page if it spells the words in one language, or else charset-normalizer's choice."""
    sample = b" ".join(words)
    for page, alphabets in ALPHABETS.items():
        text = sample.decode(page, "replace")
        if _is_wordlike(text) and any(_fits(text, alphabet) for alphabet in alphabets):
            return page
    western = sample.decode("cp1252", "replace")
    if _is_wordlike(western) and _fits(western, "".join(ALPHABETS["cp1252"])):
        return "cp1252"

    from charset_normalizer import from_bytes

    # It judges short samples poorly, and rarer pages must earn their place.
    guesses = from_bytes(b" ".join([sample] * (500 // len(sample) + 1)), cp_isolation=list(OTHER_PAGES))
    costs = {
        guess.encoding: guess.chaos - guess.coherence / 10 + OTHER_PAGES.index(guess.encoding) / 500
        for guess in guesses
        if guess.encoding in OTHER_PAGES
    }
    return min(costs, key=costs.__getitem__, default="cp1252")


def _fits(text: str, alphabet: str) -> bool:
    """Return whether each character beyond ASCII is a letter of the alphabet or a usual sign."""
    return {letter for letter in text if not letter.isascii()} <= {*alphabet, *alphabet.upper(), *SIGNS}


def _is_wordlike(text: str) -> bool:
    """Return whether accents come a few at a time, and neither signs nor capitals stand inside words."""
    return not re.search(r"[^\W\x00-\x7f]{5}|[a-z][À-Þ]|[a-z][€£ºª…§©][a-z]|£[a-z]", text)
