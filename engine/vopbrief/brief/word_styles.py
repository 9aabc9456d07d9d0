"""The look of a Word brief. It is all in named styles, so that an adviser can restyle the file at a stroke."""

import datetime
from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Inches, Mm, Pt, RGBColor

from vopbrief.charts.pieces.theme import ACCENT, INK, MUTED, RULE

NOTE, PICTURE, CELL, CELL_HEADING, TABLE = (
    "Brief Note",
    "Brief Picture",
    "Brief Cell",
    "Brief Cell Heading",
    "Brief Table",
)
SIDE_HEADING, SIDE_TEXT = "Brief Side Heading", "Brief Side Text"
# The templates' classes, and the style that each stands for.
BY_CLASS = {
    "caution": "Brief Caution",
    "note": NOTE,
    "lead": "Brief Lead",
    "value": "Brief Figure",
    "label": CELL,
    "panel-heading": CELL_HEADING,
    "standing": "Brief Standing",
    "small": "Brief Small",
    "eyebrow": "Brief Small",
    "legend": "Brief Small",
    "terms": "Brief Small",
    "byline": "Subtitle",
    "issue": "Brief Issue",
    "condition": "Brief Condition",
    "boxes": "Brief Boxes",
}
_PAPER = {"A4": (Mm(210), Mm(297)), "Letter": (Inches(8.5), Inches(11))}
_FONT = "Arial"
# Size in points, colour, bold, and the space before and after.
_PARAGRAPHS = {
    "Normal": (9.5, INK, False, 0, 4),
    "Title": (16, INK, True, 0, 2),
    "Subtitle": (10, INK, False, 0, 2),
    "Heading 1": (14, ACCENT, True, 7, 4),
    "Heading 2": (10.5, ACCENT, True, 8, 1),
    "Heading 3": (10, INK, True, 5, 1),
    "List Bullet": (9.5, INK, False, 0, 3),
    "Footer": (7.5, MUTED, False, 0, 0),
    "Brief Caution": (8.5, INK, False, 3, 3),
    "Brief Lead": (10, INK, False, 0, 4),
    "Brief Issue": (10, INK, False, 5, 6),
    "Brief Standing": (8.5, MUTED, False, 5, 2),
    "Brief Condition": (10.5, ACCENT, True, 0, 6),
    "Brief Boxes": (10, INK, True, 6, 0),
    "Brief Figure": (13.5, ACCENT, True, 0, 0),
    "Brief Small": (8.5, MUTED, False, 0, 2),
    SIDE_HEADING: (9.5, ACCENT, True, 2, 2),
    SIDE_TEXT: (9.5, INK, False, 2, 2),
    NOTE: (10, INK, False, 0, 4),
    PICTURE: (10, INK, False, 0, 2),
    CELL: (8.5, INK, False, 1, 1),
    CELL_HEADING: (8.5, INK, True, 1, 1),
}
_SHADING = {"Brief Caution": "FBF4E4", NOTE: "F1F4F7"}


def set_up(document: Any, paper: str, caution: str, on_first_page: bool) -> None:
    section = document.sections[0]
    section.page_width, section.page_height = _PAPER[paper]
    section.left_margin = section.right_margin = section.bottom_margin = Mm(18)
    section.top_margin, section.footer_distance = Mm(14), Mm(8)
    _use_todays_layout(document)
    for name, look in _PARAGRAPHS.items():
        _paragraph_style(document, name, *look)
    table = document.styles.add_style(TABLE, WD_STYLE_TYPE.TABLE)
    table.base_style = document.styles["Normal Table"]
    lines = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{RULE[1:]}"/>' for side in ("bottom", "insideH"))
    table.element.append(parse_xml(f"<w:tblPr {nsdecls('w')}><w:tblBorders>{lines}</w:tblBorders></w:tblPr>"))
    # Page one may have the caution at its head instead.
    section.different_first_page_header_footer = True
    _footer(section.first_page_footer, f"{caution} " if on_first_page else "")
    _footer(section.footer, f"{caution} ")


def _use_todays_layout(document: Any) -> None:
    """python-docx starts from a Word 2010 file, which later versions open in Compatibility Mode."""
    (compatibility,) = document.settings.element.xpath("w:compat")
    compatibility.clear()
    names = ("overrideTableStyleFontSizeAndJustification", "enableOpenTypeFeatures", "doNotFlipMirrorIndents")
    for name, value in (("compatibilityMode", 15), *((name, 1) for name in names)):
        setting = f'w:name="{name}" w:uri="http://schemas.microsoft.com/office/word" w:val="{value}"'
        compatibility.append(parse_xml(f"<w:compatSetting {nsdecls('w')} {setting}/>"))


def text_width(document: Any) -> int:
    section = document.sections[0]
    return section.page_width - section.left_margin - section.right_margin


def describe(document: Any, title: str, author: str) -> None:
    properties, now = document.core_properties, datetime.datetime.now(datetime.UTC)
    # Word allows a property 255 characters.
    properties.title, properties.author, properties.comments = title[:255], author[:255], ""
    properties.language, properties.created, properties.modified = "en-GB", now, now
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "en-GB")


def describe_picture(picture: Any, text: str) -> None:
    picture._inline.docPr.set("descr", text)


def keep_row_whole(row: Any, heading: bool) -> None:
    properties = row._tr.get_or_add_trPr()
    properties.append(OxmlElement("w:cantSplit"))
    if heading:
        properties.append(OxmlElement("w:tblHeader"))


def _paragraph_style(document: Any, name: str, size: float, colour: str, bold: bool, before: int, after: int) -> None:
    if name in document.styles:
        style = document.styles[name]
        # The built-in look names theme fonts and borders, which would override ours.
        for part in style.element.xpath("w:rPr|w:pPr/w:pBdr|w:pPr/w:contextualSpacing"):
            part.getparent().remove(part)
    else:
        style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style = document.styles["Heading 2" if name == SIDE_HEADING else "Normal"]
    if name in _SHADING:
        shading = parse_xml(f'<w:shd {nsdecls("w")} w:val="clear" w:color="auto" w:fill="{_SHADING[name]}"/>')
        style.element.get_or_add_pPr().append(shading)
    font, layout = style.font, style.paragraph_format
    font.name, font.size, font.bold, font.color.rgb = _FONT, Pt(size), bold, RGBColor.from_string(colour[1:].upper())
    layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.0


def _footer(footer: Any, text: str) -> None:
    paragraph = footer.paragraphs[0]
    for words, field in ((f"{text}Page ", "PAGE"), (" of ", "NUMPAGES")):
        paragraph.add_run(words)
        paragraph._p.append(
            parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>')
        )
