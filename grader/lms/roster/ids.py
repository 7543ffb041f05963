"""The kinds of id by which a student may be known."""

from grader.lms.systems import SYSTEMS

SHARED_KINDS = ("login", "number", "email")
# An LMS's own numbers mean nothing elsewhere: Moodle's participant 731 is not ID number 731.
OWN_KINDS = tuple(
    s.id_kind for s in SYSTEMS.values() if s.id_kind and s.id_kind not in SHARED_KINDS
)
# The surest first. "id" is an id of no known kind.
KINDS = (*OWN_KINDS, "id", *SHARED_KINDS)
# Small numbers, which two people may have by chance.
RECURRING_KINDS = tuple(s.id_kind for s in SYSTEMS.values() if s.id_kind and s.ids_recur)
