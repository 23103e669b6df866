"""Slides as a PowerPoint file. Their words are in its own placeholders, so that a teacher can edit and restyle them."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from zipfile import ZipFile

from PIL import Image
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.text import PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Inches, Pt

from predprey_book.distribution.wheel import zipped

_TITLE_SLIDE, _TITLE_AND_CONTENT = 0, 1  # layouts of python-pptx's template
_WIDTH, _HEIGHT, _MARGIN, _BELOW_TITLE = 40 / 3, 7.5, 0.6, 1.45  # inches
_NAVY, _INK = RGBColor(0x17, 0x4A, 0x70), RGBColor(0x22, 0x28, 0x32)


@dataclass
class Slide:
    title: str
    points: list[str]
    notes: list[str]
    choices: Sequence[str] = ()  # set in, after the points
    png: bytes = b""
    alt: str = ""
    link: tuple[str, str | None] | None = None  # its words and any address, as a last point


def deck(slides: Sequence[Slide], author: str) -> bytes:
    """The first slide is the title slide."""
    file = Presentation()
    _widen(file)
    about = file.core_properties
    about.title, about.author, about.last_modified_by, about.comments = slides[0].title[:255], author[:255], "", ""
    for number, slide in enumerate(slides):
        _fill(file.slides.add_slide(file.slide_layouts[_TITLE_AND_CONTENT if number else _TITLE_SLIDE]), slide, number)
    _suit_keynote(file)
    saved = io.BytesIO()
    file.save(saved)
    with ZipFile(saved) as parts:  # which are dated, so that two builds would differ
        return zipped({name: parts.read(name) for name in parts.namelist()})


def _widen(file: Any) -> None:
    """The template is 4:3."""
    stretch = Inches(_WIDTH) / file.slide_width
    shapes = [shape for page in (file.slide_master, *file.slide_layouts) for shape in page.placeholders]
    for shape, (left, top, width, height) in [(s, (s.left, s.top, s.width, s.height)) for s in shapes]:
        shape.left, shape.top, shape.width, shape.height = round(stretch * left), top, round(stretch * width), height
    file.slide_width = Inches(_WIDTH)
    file.element.xpath("p:sldSz")[0].attrib.pop("type", None)
    properties = file.part.package.part_related_by(RELATIONSHIP_TYPE.EXTENDED_PROPERTIES)
    properties.blob = properties.blob.replace(b"On-screen Show (4:3)", b"Widescreen")


def _suit_keynote(file: Any) -> None:
    """It refuses notes whose master is not listed, and the template's printer settings are said to trouble it too."""
    for key, link in list(file.part.rels.items()):
        if link.reltype == RELATIONSHIP_TYPE.PRINTER_SETTINGS:
            file.part.rels.pop(key)
    if not file.element.xpath("p:notesMasterIdLst"):
        master = file.part.relate_to(file.notes_master.part, RELATIONSHIP_TYPE.NOTES_MASTER)
        xml = f'<p:notesMasterIdLst {nsdecls("p", "r")}><p:notesMasterId r:id="{master}"/></p:notesMasterIdLst>'
        file.element.xpath("p:sldMasterIdLst")[0].addnext(parse_xml(xml))


def _place(shape: Any, *inches: float) -> None:
    shape.left, shape.top, shape.width, shape.height = map(Inches, inches)


def _write(shape: Any, lines: Sequence[str], size: int, colour: RGBColor) -> None:
    frame = shape.text_frame
    for index, line in enumerate(lines):
        paragraph = frame.add_paragraph() if index else frame.paragraphs[0]
        run = paragraph.add_run()
        run.text, run.font.size, run.font.color.rgb = line, Pt(size), colour
        paragraph.space_after = Pt(size // 4)


def _fill(page: Any, slide: Slide, number: int) -> None:
    title, body = page.placeholders
    points = [*slide.points, *slide.choices, *(slide.link or ())[:1]]
    _write(title, [slide.title], 34 if number else 48, _NAVY)
    _write(body, points, 22 if slide.png else 28, _INK)
    for paragraph in body.text_frame.paragraphs[len(slide.points) :][: len(slide.choices)]:
        paragraph.level = 1
    if slide.link:
        body.text_frame.paragraphs[-1].runs[0].hyperlink.address = slide.link[1]
    if number:
        title.text_frame.paragraphs[0].alignment = PP_ALIGN.LEFT
        title.text_frame.paragraphs[0].runs[0].font.bold = True
        _place(title, _MARGIN, 0.3, _WIDTH - 2 * _MARGIN, 1.05)
    if slide.png:
        _add_picture(page, body, slide, len(points))
    if not points:  # or it would show "Click to add text"
        body.element.getparent().remove(body.element)
    page.notes_slide.notes_text_frame.text = "\n".join(slide.notes)


def _add_picture(page: Any, body: Any, slide: Slide, points: int) -> None:
    """A wide picture goes under the words, and a tall one beside them."""
    across, down = Image.open(io.BytesIO(slide.png)).size
    left, top, width, height = _MARGIN, _BELOW_TITLE, _WIDTH - 2 * _MARGIN, _HEIGHT - _BELOW_TITLE - 0.25
    if across > 1.9 * down:
        _place(body, left, top, width, words := 0.45 * points + 0.15)
        top, height = top + words, height - words
    else:
        _place(body, left, top, words := 0.32 * width, height)
        left, width = left + words, width - words
    scale = min(width / across, height / down)
    picture = page.shapes.add_picture(io.BytesIO(slide.png), 0, 0)
    _place(picture, left + (width - scale * across) / 2, top, scale * across, scale * down)
    picture.element.xpath(".//p:cNvPr")[0].set("descr", slide.alt)  # python-pptx has no property for it
