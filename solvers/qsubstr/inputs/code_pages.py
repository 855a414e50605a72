"""This module guesses the code page, such as cp1252, of text that is in no Unicode encoding.

Nearly any bytes are valid in several code pages, so a guess comes with the others that fit too.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

# On a tie the earlier one wins. Windows' western code page is the commonest by far.
_LATIN = (
    *("cp1252", "cp1250", "cp1254", "cp1257", "iso8859_2", "iso8859_15"),
    *("mac_roman", "cp850", "cp852"),
)
_JAPANESE = ("cp932", "euc_jp")
_OTHER_SCRIPTS = (
    *("cp1251", "koi8_r", "cp1253", "cp1255", "cp1256", "cp874"),
    *(*_JAPANESE, "gb18030", "big5", "cp949"),
)
_ACCENTED = {  # the letters beyond ASCII that each language writes
    "Catalan": "àçèéíïòóúü",
    "Croatian": "čćđšž",
    "Czech": "áčďéěíňóřšťúůýž",
    "Danish": "åæøé",
    "Dutch": "éèëïóöü",
    "Estonian": "äöõüšž",
    "French": "àâæçéèêëîïôœùûüÿ",
    "German": "äöüßé",
    "Hungarian": "áéíóöőúüű",
    "Icelandic": "áðéíóúýþæö",
    "Italian": "àèéìòù",
    "Latvian": "āčēģīķļņšūž",
    "Lithuanian": "ąčęėįšųūž",
    "Polish": "ąćęłńóśźż",
    "Portuguese": "áâãàçéêíóôõúªº",
    "Romanian": "ăâîşţ",
    "Slovak": "áäčďéíĺľňóôŕšťúýž",
    "Spanish": "áéíñóúüªº",
    "Swedish": "åäöé",
    "Turkish": "âçğıİîöşûü",
}
_SIGNS = "\xa0‘’“”„«»–—…·•°±×§©®™€£µ²³½¿¡"  # noqa: RUF001
# What a right reading seldom has: a sign or a capital inside a word, or a word of only accents.
_MISPLACED = re.compile(
    r"(?<=[a-z])(?:[^\w\s\0-\x7f’–—…·]|[¹²³¼½¾])(?=[a-z])|(?<=[a-z])[À-ÖØ-Þ]"
    r"|(?<![A-Za-z\x80-\uffff])[\x80-\uffff]{2,}+(?![A-Za-z])"
)
_KANA = re.compile("[ぁ-ヺ]")
_GOOD, _CLEARLY = 0.8, 0.1  # a share of fitting characters, and a lead in it
_MOST_OTHERS = 4


def guess(sample: bytes) -> tuple[str | None, list[str]]:
    """Guess the code page (a legacy encoding, such as cp1252) of a sample of a file's bytes.

    Return the likeliest one, or None if there is none, and a list of up to four others that fit
    too. Each of the others decodes the sample to a different text.
    """
    readings = _readings(sample, (*_LATIN, *_OTHER_SCRIPTS))
    fits = {page: _latin_fit(readings[page]) for page in _LATIN if page in readings}
    ranked = sorted(fits, key=lambda page: -fits[page] - _CLEARLY * (page == _LATIN[0]))
    best: str | None
    if japanese := [page for page in _JAPANESE if _is_japanese(readings.get(page, ""))]:
        best, others = japanese[0], japanese
    elif ranked and fits[ranked[0]] >= _GOOD:
        best = ranked[0]
        others = [p for p in ranked if p == _LATIN[0] or fits[p] >= fits[best] - _CLEARLY]
    else:
        best, others = _by_statistics(sample, readings, ranked[0] if ranked else None)
    distinct = {text: page for page, text in reversed(_readings(sample, others).items())}
    distinct.pop(sample.decode(best, "replace") if best else "", None)
    return best, sorted(distinct.values(), key=others.index)[:_MOST_OTHERS]


def _readings(sample: bytes, pages: Iterable[str]) -> dict[str, str]:
    """Decode `sample` in each of the code pages `pages`, and return the texts by code page.

    A code page is left out if the bytes are invalid in it, or give only ASCII. The sample may end
    in the middle of a character.
    """
    found = {}
    for page in pages:
        text = sample.decode(page, "replace").removesuffix("\ufffd")
        if not re.search("[\x80-\x9f\ufffd]", text) and not text.isascii():
            found[page] = text
    return found


def _latin_fit(text: str) -> float:
    """Score how much a decoded text looks like a language in Latin script, where 1 is best.

    The score is the share of its non-ASCII characters that are common signs, or letters of the
    best-fitting language. Characters in unlikely places, such as a sign inside a word, lower it.
    """
    counts = Counter(re.findall(r"[^\0-\x7f]", text))
    known = max(
        sum(counts[each] for each in {*letters, *letters.upper(), *_SIGNS})
        for letters in _ACCENTED.values()
    )
    return (known - sum(map(len, _MISPLACED.findall(text)))) / counts.total()


def _is_japanese(text: str) -> bool:
    """Return whether kana, which only Japanese has, are over a fifth of the non-ASCII text."""
    return len(_KANA.findall(text)) > max(1, (len(text) - len(text.encode("ascii", "ignore"))) / 5)


def _by_statistics(
    sample: bytes, readings: dict[str, str], latin: str | None
) -> tuple[str | None, list[str]]:
    """Return the likeliest code page of `sample`, or None, and a list of other candidates.

    `readings` has the text that each code page gives, and `latin` is the best code page for Latin
    script. That one wins if its text has no character in an unlikely place, as with a mix of
    western languages. Otherwise the package charset-normalizer decides, which knows other scripts
    but needs a sentence or more.
    """
    from charset_normalizer import from_bytes

    found = [str(match.encoding) for match in from_bytes(sample)]
    scripts = [page for page in _OTHER_SCRIPTS if _is_words(readings.get(page, "\0"))]
    if latin and not _MISPLACED.search(readings[latin]):
        return latin, [*(page for page in _LATIN[:3] if page in readings), *scripts]
    return next(iter(found), None), [*sorted(scripts, key=lambda page: page not in found), *found]


def _is_words(text: str) -> bool:
    """Return whether a decoded text looks like words in some script, and not like garbled bytes.

    Its non-ASCII characters must include a letter, and all be letters, accents, punctuation or
    spaces. None may stand alone between two lower-case ASCII letters.
    """
    kinds = {unicodedata.category(each)[0] for each in set(text) if not each.isascii()}
    return "L" in kinds and kinds <= set("LMPZ") and not re.search(r"[a-z][^\0-\x7f][a-z]", text)
