"""The columns that say who a student is, in any sheet: answers, rosters and gradebooks."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

# For each role, its headers with the best first. "id" is an id of no known kind.
_HEADERS = {
    "id": "student students id userid user learner",
    "login": "username login sisloginid loginid netid userlogin benutzername anmeldename "
    "nombredeusuario nomdutilisateur",
    "number": "studentid sisuserid sisid orgdefinedid idnumber sid studentnumber studentno "
    "matrikelnummer idnummer numerodeid numerodidentification",
    "email": "email emailaddress mail studentemail emailadresse direcciondecorreo "
    "adressedecourriel adresseemail enderecodeemail",
    "name": "name studentname fullname yourname vollstandigername nombrecompleto nomcomplet",
    "first": "firstname givenname forename vorname nombre prenom nome",
    "last": "lastname surname familyname nachname apellidos nom nomdefamille sobrenome",
}
ID_KINDS = ("id", "login", "number", "email")


def plain(title: str) -> str:
    """Spell a title without case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", title[:300])).casefold()


def find_roles(titles: Sequence[str]) -> dict[str, int]:
    """Find the column of each role that a header has, such as "login" or "name"."""
    words = [plain(title) for title in titles]
    roles = {}
    for role, headers in _HEADERS.items():
        if header := next((header for header in headers.split() if header in words), None):
            roles[role] = words.index(header)
    # Beside a column of ids, "Student" holds names.
    if "student" in words and "id" in words and "name" not in roles:
        roles |= {"name": words.index("student"), "id": words.index("id")}
    return roles


def single_spaced(cell: str) -> str:
    return re.sub(r"[\s\x00-\x1f]+", " ", cell).strip()


def identify(row: Sequence[str], roles: Mapping[str, int]) -> tuple[str, dict[str, str]]:
    """Give a row's name, and its ids by kind."""
    cells = {
        role: single_spaced(row[column]) for role, column in roles.items() if column < len(row)
    }
    parts = f"{cells.get('first', '')} {cells.get('last', '')}".strip()
    name = cells.get("name", "")
    if "first" in roles:
        # In a sheet with first names, "Name" is the last name or the whole.
        name = parts if "last" in roles else name if parts in name else f"{parts} {name}".strip()
    return name or parts, {kind: cells[kind] for kind in ID_KINDS if cells.get(kind)}
