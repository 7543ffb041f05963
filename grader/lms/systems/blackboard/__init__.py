"""Blackboard Learn: assignments and the Grade Center."""

from grader.lms.interface import GradeImport, System
from grader.lms.systems.blackboard import download, gradebook

SYSTEM = System(
    name="blackboard",
    title="Blackboard",
    order=40,
    read_download=download.read_download,
    grades=GradeImport(
        read_gradebook=gradebook.read_gradebook,
        how_to_export=(
            "Download the grades to work offline, and leave the columns as they are: the username "
            'comes third, and a column of grades has a header that ends like "|70123".'
        ),
        is_header=gradebook.is_header,
        dialect=gradebook.dialect,
        endings=(".csv", ".xls", ".tsv", ".txt"),
        may_take_workbooks=True,
        comments_advice="Download that one column, with its comments or feedback included.",
        upload_advice="In Ultra, students see the grades only once you post them.",
        feedback_advice="Download the column with its comments, and grader export fills those in.",
    ),
    id_kind="login",
)
