"""Turns PDFs, photos and the pictures in documents into plain JPEGs, in which nothing can run."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

import pillow_heif
import pypdfium2
from PIL import Image, ImageOps

from grader.intake.content import is_zip
from grader.intake.files import Unreadable, open_zip, read_entry

_FORMATS = ("JPEG", "PNG", "GIF", "WEBP", "BMP", "TIFF", "HEIF")
_MEDIA_FOLDERS = ("word/media/", "ppt/media/", "Pictures/")
_MOST_PIXELS = 120_000_000
_TALLEST = 4  # times the width
_pdfium = Lock()  # it keeps global state

pillow_heif.register_heif_opener()


def count_pages(data: bytes) -> int:
    """Count a PDF's pages or a file's pictures, which may be none. Raises Unreadable."""
    if _is_pdf(data):
        with _open_pdf(data) as pdf:
            return len(pdf)
    if is_zip(data):
        return len(_media(data))
    try:
        with _open_picture(data):
            return 1
    except Unreadable:
        return 0


def draw_page(data: bytes, number: int, width: int, turns: int = 0) -> bytes:
    """Draw a page or a picture, counted from 0, at most so many pixels wide. Raises Unreadable.

    It is then turned clockwise by so many quarters.
    """
    if _is_pdf(data):
        with _open_pdf(data) as pdf:
            pdf.init_forms()
            page = pdf[number]
            scale = min(width / page.get_width(), _TALLEST * width / page.get_height())
            return _jpeg(page.render(scale=scale).to_pil(), turns)
    if is_zip(data):
        archive, names = open_zip(data), _media(data)
        if number >= len(names):
            raise Unreadable("this document has no such picture.")
        data = read_entry(archive, archive.getinfo(names[number]))
    with _open_picture(data) as picture:
        picture.draft(None, (width, width))
        upright = ImageOps.exif_transpose(picture).convert("RGBA")
        upright.thumbnail((width, _TALLEST * width))
        paper = Image.new("RGBA", upright.size, "white")
        return _jpeg(Image.alpha_composite(paper, upright), turns)


def pdf_text(data: bytes, most_pages: int) -> str:
    """Give the text that a PDF holds, or "" for any other file. Raises Unreadable."""
    if not _is_pdf(data):
        return ""
    with _open_pdf(data) as pdf:
        pages = (pdf[number] for number in range(min(len(pdf), most_pages)))
        return "\n".join(page.get_textpage().get_text_bounded() for page in pages).strip()


def _is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024] and not is_zip(data)


@contextmanager
def _open_pdf(data: bytes) -> Iterator[pypdfium2.PdfDocument]:
    with _pdfium:
        try:
            pdf = pypdfium2.PdfDocument(data)
            try:
                yield pdf
            finally:
                pdf.close()
        except (pypdfium2.PdfiumError, ArithmeticError, ValueError):
            raise Unreadable("this PDF is damaged, or locked with a password.") from None


@contextmanager
def _open_picture(data: bytes) -> Iterator[Image.Image]:
    try:
        with Image.open(io.BytesIO(data), formats=_FORMATS) as picture:
            if picture.width * picture.height > _MOST_PIXELS:
                raise Unreadable(f"this picture is past the limit of {_MOST_PIXELS:,} pixels.")
            yield picture
    except Unreadable:
        raise
    except Exception:  # each decoder raises types of its own
        raise Unreadable("this picture is damaged, or of a kind that cannot be shown.") from None


def _media(data: bytes) -> list[str]:
    names = open_zip(data).namelist()
    return [name for name in names if name.startswith(_MEDIA_FOLDERS) and name[-1] != "/"]


def _jpeg(picture: Image.Image, turns: int) -> bytes:
    file = io.BytesIO()
    picture.convert("RGB").rotate(-90 * turns, expand=True).save(file, "JPEG", quality=85)
    return file.getvalue()
