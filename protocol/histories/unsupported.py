"""Recognises formats of hand histories that are not read, so that an error can name them."""

import re

_OPENINGS = {
    "a PokerStars tournament summary, which holds no hands": r"PokerStars Tournament #\d",
    "a PokerStars hand history in another language": r"[^\n]{0,20}PokerStars[^\n]{0,30}?\d{8}",
    "a GGPoker hand history": r"Poker Hand #[A-Z]{2}\d",
    "a Full Tilt hand history": r"Full ?Tilt ?Poker (?:Game|Hand) #\d",
    "an 888poker hand history": r"\*{5} (?:888|Pacific|Cassava)[^\n]{0,20} Hand History",
    "a partypoker hand history": r"\*{5} Hand History for Game \w",
    "an Ongame hand history": r"\*{5} History for hand \w",
    "a Winamax hand history": r"Winamax Poker - ",
    "a Winning Poker Network hand history": r"Game started at: \d|(?:Game )?Hand #\d+ - (?:Tournament|Holdem|Omaha)",
    "an Entraction hand history": r"Game # \d+ - ",
    "an Absolute Poker hand history": r"Stage #\w+: ",
    "an iPoker hand history": r"(?:<\?xml[^>]{0,99}>)?<session sessioncode=|GAME #\d+:? (?:Version|Texas|Omaha)",
    "a Merge hand history": r"<description type=",
    "a Microgaming hand history": r"<Game hhversion=",
    "a Boss Media hand history": r"<HISTORY ID=",
    "an Open Hand History (OHH) file": r'\{?\s{0,20}"ohh"\s{0,20}:',
    "a Poker Now log": r"entry,at,order",
}
_OTHER_SITE = re.compile(r"^([A-Za-z][\w .]{1,30}) (?:Hand|Game) #\w", re.MULTILINE)


def unsupported_format(start: bytes) -> str | None:
    """What a file that starts like this is, such as `a Winamax hand history`, or None."""
    text = start.decode(errors="replace")
    for name, opening in _OPENINGS.items():
        if re.search(rf"^[ \t]*+(?:{opening})", text, re.MULTILINE | re.IGNORECASE):
            return name
    found = _OTHER_SITE.search(text)
    return f"a hand history from {found[1]}" if found else None
