"""The error of an export."""


class ExportError(ValueError):
    """An export that is refused. Nothing was written, and the message says what to change."""
