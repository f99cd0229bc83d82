"""A schematic in a notebook."""

from __future__ import annotations

from base64 import b64encode
from typing import Callable

from ._errors import NoAnswerError
from ._result import as_paragraphs


def as_picture(draw: Callable[[], str]) -> str:
    """HTML that shows a drawing, or says why there is none. It is an image, as notebooks may strip inline SVG."""
    try:
        encoded = b64encode(draw().encode()).decode()
    except NoAnswerError as error:
        return as_paragraphs([str(error)])
    return f'<img alt="Schematic" style="max-width: 100%" src="data:image/svg+xml;base64,{encoded}">'
