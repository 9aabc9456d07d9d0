"""A brief as a Word file. It is made from the brief's HTML, so each audience's structure is written only once."""

import base64
import io
import re
from collections.abc import Iterator
from typing import Any

import docx
import lxml.html
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.exceptions import UnrecognizedImageError
from docx.shared import Emu, Mm, Pt, RGBColor

from vopbrief.brief import word_styles
from vopbrief.drawing import vega
from vopbrief.drawing.pool import draw
from vopbrief.errors import refusal

_BLOCKS = {"div", "section", "header", "footer", "main", "article", "aside", "figure", "blockquote", "body", "dl"}
_BLOCKS |= {"p", "h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "table", "img", "hr"}
_HEADINGS = {"h1": "Title", "h2": "Heading 1", "h3": "Heading 2"} | dict.fromkeys(("h4", "h5", "h6"), "Heading 3")
_UNSEEN = ("style", "script")
_TALLEST_PICTURE = Mm(205)
_LOGO_HEIGHT, _LETTER_WIDTH, _CELL_MARGINS = Mm(13), Mm(1.9), Mm(4)


def word_file(html: str, paper: str, caution: str) -> bytes:
    page = lxml.html.document_fromstring(html)
    document = docx.Document()
    word_styles.set_up(document, paper, caution, on_first_page=not page.find_class("caution"))
    authors = page.xpath("//meta[@name='author']/@content")
    word_styles.describe(document, page.findtext(".//title") or "", authors[0] if authors else "")
    _Writer(document).blocks(page.body, document, word_styles.text_width(document))
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


class _Writer:
    """`place` is the document or a table's cell, and `width` the room in it."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._new_page = False

    def blocks(self, parent: Any, place: Any, width: int, style: str | None = None) -> None:
        """Text that stands loose between blocks becomes a paragraph of its own."""
        loose: list[Any] = [parent.text or ""]
        for child in parent:
            if child.tag in _BLOCKS:
                self._paragraph(loose, place, style)
                loose = []
                self._block(child, place, width, style)
            else:
                loose.append(child)
            loose.append(child.tail or "")
        self._paragraph(loose, place, style)

    def _block(self, element: Any, place: Any, width: int, style: str | None) -> None:
        classes = set(element.classes)
        self._new_page |= "new-page" in classes
        style = next((name for key, name in word_styles.BY_CLASS.items() if key in classes), style)
        if element.tag == "img":
            self._picture(element, place, width)
        elif element.tag == "table":
            self._table(element, place, width)
        elif element.tag in ("ul", "ol"):
            for item in element.findall("li"):
                self.blocks(item, place, width, "List Bullet" if element.tag == "ul" else "List Number")
        elif "questions" in classes and all(len(answer) == 2 for answer in element):
            self._beside_headings(element, place, width)
        elif classes & {"key-figures", "panels"} and len(element) > 1:
            self._side_by_side(element, place, width)
        else:
            self.blocks(element, place, width, _HEADINGS.get(element.tag, style))

    def _paragraph(self, pieces: list[Any], place: Any, style: str | None) -> None:
        runs = [run for piece in pieces for run in _runs(piece, {})]
        if not "".join(text for text, _ in runs).strip():
            return
        paragraph, after_space = self._begin(place, style), True
        for text, look in runs:
            text = re.sub(r"[^\S\xa0\n]+" if style == word_styles.NOTE else r"[^\S\xa0]+", " ", text)
            if text := text.lstrip(" \n") if after_space else text:
                run = paragraph.add_run(text)
                run.bold, run.italic = look.get("bold"), look.get("italic")
                if "colour" in look:
                    run.font.color.rgb = RGBColor.from_string(look["colour"])
                after_space = text.endswith(" ")

    def _begin(self, place: Any, style: str | None) -> Any:
        """A new cell already holds one empty paragraph."""
        unused = place is not self._document and len(place.paragraphs) == 1 and not place.paragraphs[0].runs
        paragraph = place.paragraphs[0] if unused else place.add_paragraph()
        if style:
            paragraph.style = self._document.styles[style]
        if self._new_page:
            paragraph.paragraph_format.page_break_before, self._new_page = True, False
        return paragraph

    def _keep_introduction(self, place: Any) -> None:
        """A title or note stays on the page of the table or picture that it introduces."""
        if place is self._document and place.paragraphs:
            place.paragraphs[-1].paragraph_format.keep_with_next = True

    def _picture(self, element: Any, place: Any, width: int) -> None:
        found = re.fullmatch(r"data:([^;,]+);base64,(.*)", element.get("src", ""), re.DOTALL)
        fix = "A template can use its logo and data: URLs, and no other file or address."
        if not found:
            raise refusal("Word", f"Part of the brief could not be drawn: {element.get('src', '')[:200]}", fix)
        size = {"height": _LOGO_HEIGHT} if "logo" in element.classes else {"width": Emu(width - _CELL_MARGINS)}
        self._keep_introduction(place)
        try:
            data = base64.b64decode(found[2])
            data = draw(vega.to_small_png, data.decode()) if found[1] == "image/svg+xml" else data
            picture = self._begin(place, word_styles.PICTURE).add_run().add_picture(io.BytesIO(data), **size)
        except (ValueError, UnrecognizedImageError) as error:
            raise refusal("Word", "Part of the brief could not be drawn: a picture is damaged.", fix) from error
        if picture.height > _TALLEST_PICTURE:
            picture.width, picture.height = picture.width * _TALLEST_PICTURE // picture.height, _TALLEST_PICTURE
        word_styles.describe_picture(picture, element.get("alt", ""))

    def _side_by_side(self, element: Any, place: Any, width: int) -> None:
        table = self._new_table(place, 1, [width // len(element)] * len(element))
        for part, cell in zip(element, table.rows[0].cells, strict=True):
            self.blocks(part, cell, width // len(element) - Mm(4))

    def _beside_headings(self, element: Any, place: Any, width: int) -> None:
        """Page one's notes, each to the right of its heading."""
        if place is self._document and self._document.element.body[-2].tag.endswith("}tbl"):
            # Two tables that touch would become one.
            self._begin(place, word_styles.PICTURE).paragraph_format.line_spacing = Pt(4)
        table = self._new_table(place, len(element), [width // 5, width - width // 5])
        table.style = self._document.styles[word_styles.TABLE]
        for (heading, text), row in zip(element, table.rows, strict=True):
            self.blocks(heading, row.cells[0], row.cells[0].width, word_styles.SIDE_HEADING)
            row.cells[0].paragraphs[0].paragraph_format.keep_with_next = False
            self._block(text, row.cells[1], row.cells[1].width, word_styles.SIDE_TEXT)

    def _table(self, element: Any, place: Any, width: int) -> None:
        rows = [row.xpath("th|td") for row in element.xpath("tr|*/tr")]
        if not any(rows):
            return
        table = self._new_table(place, len(rows), _column_widths(rows, width))
        table.style = self._document.styles[word_styles.TABLE]
        for cells, row in zip(rows, table.rows, strict=True):
            word_styles.keep_row_whole(row, heading=all(cell.tag == "th" for cell in cells))
            for source, cell in zip(cells, row.cells, strict=False):
                self.blocks(
                    source, cell, cell.width, word_styles.CELL_HEADING if source.tag == "th" else word_styles.CELL
                )
                for paragraph in cell.paragraphs:
                    paragraph.paragraph_format.keep_with_next = len(rows) <= 13 and cells is not rows[-1]
                    if "number" in source.classes:
                        paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT

    def _new_table(self, place: Any, rows: int, widths: list[int]) -> Any:
        if self._new_page:
            self._begin(place, None).paragraph_format.space_after = Pt(0)
        self._keep_introduction(place)
        table = place.add_table(rows, len(widths))
        table.autofit = False
        for column, each in zip(table.columns, widths, strict=True):
            column.width = each
            for cell in column.cells:
                cell.width = each
        return table


def _runs(piece: Any, look: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    if isinstance(piece, str):
        yield piece, look
    elif not isinstance(piece.tag, str) or piece.tag in _UNSEEN:
        return
    elif "box" in piece.classes:
        yield "\xa0\xa0\xa0☐\xa0", {}
    elif "swatch" in piece.classes:
        colour = re.search(r"#([0-9a-fA-F]{6})", piece.get("style", ""))
        yield ("■ ", {"colour": colour[1].upper()}) if colour else ("▥ ", {})
    else:
        if piece.tag in ("b", "strong", "dt"):
            look = look | {"bold": True}
        elif piece.tag in ("i", "em"):
            look = look | {"italic": True}
        yield " " if piece.tag == "br" else piece.text or "", look
        for child in piece:
            yield from _runs(child, look)
            yield child.tail or "", look


def _column_widths(rows: list[list[Any]], width: int) -> list[int]:
    """Each column gets room for its longest word, and the rest goes to those that hold the most text."""
    least, wanted = [], []
    for column in range(max(map(len, rows))):
        texts = [row[column].text_content().strip() for row in rows if column < len(row)]
        longest_word = max((len(word) for text in texts for word in re.split(r"[^\S\xa0]+", text)), default=1)
        least.append(min(longest_word, 24) * _LETTER_WIDTH + _CELL_MARGINS)
        wanted.append(max(min(max(map(len, texts)), 60) - longest_word, 1))
    if (spare := width - sum(least)) < 0:
        return [width * each // sum(least) for each in least]
    return [each + spare * more // sum(wanted) for each, more in zip(least, wanted, strict=True)]
