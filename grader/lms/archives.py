"""ZIPs that we write, which can be told from an instructor's own."""

import io
import zipfile
from collections.abc import Collection, Mapping
from pathlib import Path

_SIGNATURE = b"kleene-grader"


def zipped(files: Mapping[str, bytes], executable: Collection[str] = ()) -> bytes:
    """Make a ZIP with no dates in it, so that the same files give the same bytes."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.comment = _SIGNATURE
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, or the modes would be ignored
            entry.external_attr = (0o100755 if name in executable else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def is_ours(path: Path) -> bool:
    """Whether `zipped` made this file."""
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _SIGNATURE
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return path.is_file() and not path.stat().st_size
