"""xlsx: the run sheet with an empty response column, and a second sheet that says what it is."""

import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from typing import Any

from rotcli.assess import describe
from rotcli.construct import Design
from rotcli.errors import missing_extra
from rotcli.writers import Options, sheet

# Fixed, so that the same recipe gives the same bytes and `--check` can compare them.
_ZIP_EPOCH = (1980, 1, 1, 0, 0, 0)
_TIMESTAMP = re.compile(rb"\d{4}-\d\d-\d\dT[\d:.]+Z")


def write(designs: Sequence[Design], options: Options) -> bytes:
    try:
        from openpyxl import Workbook
        from openpyxl.cell import WriteOnlyCell
        from openpyxl.styles import Font
        from openpyxl.utils import get_column_letter
    except ImportError:
        raise missing_extra("excel", "writing xlsx") from None
    (design,) = designs
    book = Workbook(write_only=True)
    book.properties.creator = "rotd"
    runs, notes = book.create_sheet("Runs"), book.create_sheet("Notes")

    def text(page: Any, value: str, bold: bool = False) -> Any:
        cell = WriteOnlyCell(page, value)
        cell.data_type = "s"  # never a formula
        cell.font = Font(name="Calibri", size=11, bold=bold)
        return cell

    header = [*sheet.header(design), "response"]
    runs.freeze_panes = "A2"
    for index, name in enumerate(header, 1):
        runs.column_dimensions[get_column_letter(index)].width = max(12, min(len(name), 40) + 2)
    notes.column_dimensions["A"].width, notes.column_dimensions["B"].width = 20, 100
    runs.append([text(runs, name, bold=True) for name in header])
    for row in sheet.rows(design, _cells(design, options), label=int):
        runs.append(row)
    for label, sentence in _notes(design, options):
        notes.append([text(notes, label, bold=True), text(notes, sentence)])
    buffer = io.BytesIO()
    book.save(buffer)
    return _undated(buffer)


def _cells(design: Design, options: Options) -> Sequence[Mapping[int, float | str]]:
    if options.symbolic:
        return sheet.exact_cells(design, options)
    return [
        {code: float(value) + 0.0 for code, value in each.items()} for each in sheet.values(design, options)
    ]


def _notes(design: Design, options: Options) -> list[tuple[str, str]]:
    recipe = design.recipe
    rows = [
        ("Title", recipe.title),
        ("Source", recipe.source),
        ("Note", recipe.note),
        ("Design", design.formula),
    ]
    rows += [(f"Unit of {c.factor.name}", c.factor.unit) for c in design.columns if not options.coded]
    rows += [
        ("Seed", None if recipe.randomize is None else str(recipe.randomize)),
        *describe(design.assessment),
    ]
    rows += [("Warning", warning) for warning in design.warnings]
    return [(label, sentence) for label, sentence in rows if sentence]


def _undated(archive: io.BytesIO) -> bytes:
    result = io.BytesIO()
    with zipfile.ZipFile(archive) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            data = source.read(name)
            if name == "docProps/core.xml":
                data = _TIMESTAMP.sub(b"1980-01-01T00:00:00Z", data)
            entry = zipfile.ZipInfo(name, _ZIP_EPOCH)
            entry.create_system = 0
            target.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return result.getvalue()
