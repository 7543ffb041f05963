"""Why a problem set cannot be used."""


class ProblemSetError(ValueError):
    """A problem set that cannot be used.

    `faults` holds every fault that was found, each with its file and place.
    """

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)
