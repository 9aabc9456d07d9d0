"""One table, written in each format as the least file that holds it."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def flat(columns):
    """A column is a name with a list of words, an array of numbers, or a dict of arrays for a matrix."""
    return [
        each
        for name, values in columns
        for each in (
            [(f"{name}.{inner}", own) for inner, own in values.items()]
            if isinstance(values, dict)
            else [(name, values)]
        )
    ]


def rows_of(columns):
    names, values = zip(*flat(columns), strict=True)
    return [
        list(names),
        *zip(*(list(map(str if isinstance(each, list) else float, each)) for each in values), strict=True),
    ]


def csv(columns):
    return "\n".join(",".join(map(str, row)) for row in rows_of(columns)).encode()


def xlsx(columns):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows_of(columns)):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def xlsb(columns):
    return binary_workbook(rows_of(columns))


def binary_workbook(rows, padding=b""):
    """By [MS-XLSB], since LibreOffice cannot write one. None is #DIV/0!."""

    def record(kind, content=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(content)]) + content

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1)) + record(145)
    for number, row in enumerate(rows):
        sheet += record(0, struct.pack("<I", number) + bytes(13))
        for column, cell in enumerate(row):
            kind, value = (
                (3, b"\x07") if cell is None else (6, text(cell)) if type(cell) is str else (5, struct.pack("<d", cell))
            )
            sheet += record(kind, struct.pack("<II", column, 0) + value)
    listing = record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("PSA")) + record(144)
    relations = '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>'
    return zipped(
        {
            "xl/workbook.bin": record(131) + listing + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": relations,
            "xl/worksheets/sheet1.bin": sheet + padding + record(146) + record(130),
        }
    )


def ods(columns, padding=""):
    """Each word has its last letter formatted apart."""

    def cell(value):
        if isinstance(value, str):
            words = f"{escape(value[:-1])}<x:span>{escape(value[-1])}</x:span>".replace(" ", "<x:s/>")
            return f'<t:table-cell o:value-type="string"><x:p>{words}</x:p></t:table-cell>'
        return f'<t:table-cell o:value-type="float" o:value="{value}"/>'

    rows = "".join(f"<t:table-row>{''.join(map(cell, row))}{padding}</t:table-row>" for row in rows_of(columns))
    spaces = " ".join(
        f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for short, name in (("t", "table"), ("o", "office"), ("x", "text"))
    )
    content = f'<o:document-content {spaces}><t:table t:name="PSA">{rows}</t:table></o:document-content>'
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def _arrow_table(columns, words):
    def array(values):
        if isinstance(values, dict):
            return pa.StructArray.from_arrays([pa.array(each) for each in values.values()], list(values))
        if not isinstance(values, list):
            return pa.array(values)
        codes, levels = pd.factorize(pd.Series(values), sort=True)
        return pa.DictionaryArray.from_arrays(codes, pa.array(list(levels), words))

    return pa.table([array(values) for _, values in columns], [name for name, _ in columns])


def parquet(columns):
    pq.write_table(_arrow_table(columns, pa.string()), file := io.BytesIO())
    return file.getvalue()


def arrow(columns):
    table = _arrow_table(columns, pa.string_view())
    with pa.ipc.new_file(file := io.BytesIO(), table.schema) as writer:
        writer.write(table)
    return file.getvalue()


def dta(columns):
    """Words are labelled values, and two values share each label. None if Stata could not have these names."""
    names = [name for name, _ in flat(columns)]
    if len(set(names)) < len(names) or not all(map(str.isidentifier, names)):
        return None
    frame, labels = pd.DataFrame(dict(columns)), {}
    for name in (name for name, values in columns if isinstance(values, list)):
        codes, levels = pd.factorize(frame[name])
        frame[name] = (2 * codes + np.arange(len(codes)) % 2).astype("int32")
        labels[name] = dict(enumerate(np.repeat(levels, 2).tolist()))
    frame.to_stata(file := io.BytesIO(), write_index=False, value_labels=labels, version=118)
    return file.getvalue()


def rds(columns):
    """A data frame with factors and matrices, by "Serialization Formats" in R Internals."""

    def whole(*numbers):
        return struct.pack(f">{len(numbers)}i", *numbers)

    def word(text):
        return whole(0x8009, len(text.encode())) + text.encode()

    def item(kind, length, content, **attributes):
        tagged = b"".join(whole(0x402, 1) + word(name) + value for name, value in attributes.items())
        return (
            whole(kind | 0x200 * bool(attributes) | 0x100 * ("class" in attributes), length)
            + content
            + (tagged + whole(254) if tagged else b"")
        )

    def words(texts):
        return item(16, len(texts), b"".join(map(word, texts)))

    def column(values):
        if isinstance(values, list):
            codes, levels = pd.factorize(pd.Series(values), sort=True)
            return item(13, len(codes), whole(*codes + 1), levels=words(levels), **{"class": words(["factor"])})
        numbers = np.array(list(values.values()) if isinstance(values, dict) else values, ">f8")
        matrix = {}
        if isinstance(values, dict):
            matrix["dim"] = item(13, 2, whole(*numbers.shape[::-1]))
            matrix["dimnames"] = item(19, 2, whole(254) + words(list(values)))
        return item(14, numbers.size, numbers.tobytes(), **matrix)

    attributes = {
        "names": words([name for name, _ in columns]),
        "class": words(["data.frame"]),
        "row.names": item(13, 2, whole(-(2**31), -len(flat(columns)[0][1]))),
    }
    content = b"".join(column(values) for _, values in columns)
    return pa.compress(
        b"X\n" + whole(2, 0x40300, 0x20300) + item(19, len(columns), content, **attributes), "zstd", True
    )


WRITERS = (csv, xlsx, xlsb, ods, parquet, arrow, dta, rds)
