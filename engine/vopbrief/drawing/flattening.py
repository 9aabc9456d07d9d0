"""Vega's SVG with a fraction of its elements, since WeasyPrint draws each one slowly."""

import re
import xml.etree.ElementTree as ET
from collections.abc import Iterator

_SPACE = "http://www.w3.org/2000/svg"
_MOVED = re.compile(r"(?:translate\(([^,()]+),([^,()]+)\))?(.*)")
_STEP = re.compile(r"([MLCA])([^A-DF-Za-df-z]+)")
_UNSEEN = ("class", "role", "aria-", "pointer-events")


def flattened(svg: str) -> str:
    """It looks the same. One with clipping or gradients is left as it is."""
    if "<defs" in svg:
        return svg
    source = ET.fromstring(svg)
    root = ET.Element("svg", {"xmlns": _SPACE} | _seen(source))
    group = ET.SubElement(root, "g", {"fill": "none", "stroke-miterlimit": "10"})
    last_style = None
    for leaf in _leaves(source, 0.0, 0.0):
        style = {name: value for name, value in leaf.items() if name != "d"}
        is_a_plain_line = leaf.tag == "path" and not {"fill", "opacity", "stroke-opacity", "transform"} & style.keys()
        if is_a_plain_line and style == last_style:
            group[-1].attrib["d"] += leaf.attrib["d"]
        else:
            group.append(leaf)
        last_style = style if is_a_plain_line else None
    return ET.tostring(root, encoding="unicode")


def _seen(element: ET.Element) -> dict[str, str]:
    return {name: value for name, value in element.items() if not name.startswith(_UNSEEN)}


def _leaves(parent: ET.Element, left: float, top: float) -> Iterator[ET.Element]:
    for element in parent:
        tag, style = element.tag.removeprefix(f"{{{_SPACE}}}"), _seen(element)
        moved = _MOVED.fullmatch(style.pop("transform", ""))
        assert moved
        x, y = left + float(moved[1] or 0), top + float(moved[2] or 0)
        opacity, paints = style.pop("opacity", "1"), [paint for paint in ("fill", "stroke") if paint in style]
        if tag == "g":
            yield from _leaves(element, x, y)
            continue
        if not paints or float(opacity) == 0 or style.get("display") == "none":
            continue
        if opacity != "1":  # Plain opacity costs a transparency group for each mark.
            is_simple = len(paints) == 1 and f"{paints[0]}-opacity" not in style
            style[f"{paints[0]}-opacity" if is_simple else "opacity"] = opacity
        if tag == "line":
            tag, style["d"] = "path", f"M0,0L{style.pop('x2')},{style.pop('y2')}"
        if tag == "path" and not moved[3] and not re.search("[HVQST]", style.get("d", "")):
            style["d"] = _shifted(style.get("d", ""), x, y)
        elif x or y or moved[3]:
            style["transform"] = f"translate({x:.6g},{y:.6g}){moved[3]}"
        leaf = ET.Element(tag, style)
        leaf.text = element.text
        for line in element:
            ET.SubElement(leaf, "tspan", line.attrib).text = line.text
        yield leaf


def _shifted(path: str, x: float, y: float) -> str:
    def step(found: re.Match[str]) -> str:
        numbers = [float(each) for each in re.split("[ ,]+", found[2].strip())]
        for place in range(5 if found[1] == "A" else 0, len(numbers), 2):
            numbers[place : place + 2] = numbers[place] + x, numbers[place + 1] + y
        return found[1] + ",".join(f"{round(each, 2):g}" for each in numbers)

    return _STEP.sub(step, path)
