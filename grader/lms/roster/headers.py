"""The columns of a class list that somebody made by hand."""

from collections.abc import Sequence

from grader.intake.identity import find_roles, plain

# In a sheet of answers these could be problems' ids, so only a class list knows them.
_SHORT_HEADERS = {
    "first": "first firstnames given givennames forenames fname studentfirstname "
    "preferredfirstname voornaam nombres",
    "last": "last lastnames family lname studentlastname achternaam apellido cognome familienname",
    "name": "lastfirst firstlast namelastfirst lastnamefirstname sortablename displayname",
}


def list_roles(titles: Sequence[str]) -> dict[str, int]:
    """Find the column of each role, as `find_roles` does, under headers such as "first" too."""
    words, roles = [plain(title) for title in titles], find_roles(titles)
    for role, headers in _SHORT_HEADERS.items():
        if header := next((header for header in headers.split() if header in words), None):
            roles.setdefault(role, words.index(header))
    return roles
