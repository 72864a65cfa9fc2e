"""A network as a workbook: labelled input cells, and live formulas over a sheet of weights."""

from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from models.export.description import Input, described_inputs, legend, statements
from models.export.rounding import Rounded
from models.labels import one_line
from models.network import Network

FIRST_INPUT_ROW, WORD_ROW = 2, 5
LINE = 110  # characters across the columns of the first sheet; a longer note wraps
INPUT_FILL = PatternFill("solid", fgColor="FFF2CC")


class Formula(str):
    """Marks our own formulas. Any other string is stored as text, whatever it starts with."""


def _append(sheet: Any, row: int, values: list[Any], bold: bool = False, start: int = 1) -> None:
    for column, value in enumerate(values, start):
        is_text = isinstance(value, str) and not isinstance(value, Formula)
        cell = sheet.cell(row, column, one_line(value) if is_text else value)
        if is_text:
            cell.data_type, cell.quotePrefix = "s", True
        cell.font = Font(bold=bold)


def _sigmoid(z: str) -> str:
    return f"1/(1+EXP(MIN(700,-({z}))))"  # EXP overflows past 709


def _word_input(front: Any, weights: Any, row: int, item: Input) -> list[Formula]:
    """A cell with a list to choose from. Return the x of each word, under which the word stands."""
    columns = [get_column_letter(item.first + 1 + at) for at in range(len(item.words))]
    _append(weights, WORD_ROW, ["Word"])
    _append(weights, WORD_ROW, list(item.words), start=item.first + 1)
    listed, typed = f"Weights!${columns[0]}${WORD_ROW}:${columns[-1]}${WORD_ROW}", f"Formula!B{row}"
    # A spreadsheet turns a typed "true" into a truth value, whose text is TRUE.
    text = f'IF(ISLOGICAL({typed}),IF({typed},"true","false"),TRIM({typed}))'
    is_exact = f"SUMPRODUCT(--EXACT({listed},{text}))"
    is_known = f"OR({is_exact}=1,SUMPRODUCT(--EXACT(LOWER({listed}),LOWER({text})))=1)"
    check = Formula(f'=IF({is_known},"ok","unknown word: "&{text})')
    _append(front, row, [item.name, item.typical, None, None, None, check])
    front.cell(row, 2).fill = INPUT_FILL
    front.add_data_validation(choices := DataValidation("list", listed))
    choices.add(f"B{row}")
    own = (f"{column}{WORD_ROW}" for column in columns)
    same = (f"IF({is_exact}=1,EXACT({w},{text}),EXACT(LOWER({w}),LOWER({text})))" for w in own)
    return [Formula(f"=IF({is_known},IF({is_same},1,0),NA())") for is_same in same]


def build_workbook(network: Network, rounded: Rounded | None) -> Workbook:
    book = Workbook()
    front, weights = book.active, book.create_sheet("Weights")
    front.title = "Formula"
    inputs = described_inputs(network)
    terms = [item for item in inputs for _ in item.words or [""]]  # a word has an x of its own
    last, bias, out, hidden = (get_column_letter(len(terms) + n) for n in (1, 2, 3, 4))

    _append(front, 1, ["Input", "Value", "Valid from", "Valid to", "Also valid", "Check"], True)
    scaled = []
    for index, item in enumerate(inputs):
        row, column = FIRST_INPUT_ROW + index, get_column_letter(item.first + 1)
        if item.words:
            scaled += _word_input(front, weights, row, item)
            continue
        verdict = '"no range recorded"'
        if item.range:
            inside = f"AND(B{row}>={item.limits[0]!r},B{row}<={item.limits[1]!r})".upper()
            valid = inside if item.marker is None else f"OR({inside},B{row}=E{row})"
            verdict = f'IF({valid},"ok","outside the training range")'
        check = Formula(f'=IF(ISNUMBER(B{row}),{verdict},"enter a number")')
        ends = item.range or (None, None)
        _append(front, row, [item.name, item.typical, *ends, item.marker, check])
        front.cell(row, 2).fill = INPUT_FILL
        value = f"Formula!B{row}"
        term = f"LN({value})" if item.is_logged else value
        scaled.append(Formula(f"=IF(ISNUMBER({value}),({term}-{column}2)/{column}3,NA())"))

    _append(weights, 1, ["Term", *(f"x{n + 1}" for n in range(len(terms)))], True)
    _append(weights, 2, ["Offset", *(item.offset for item in terms)])
    _append(weights, 3, ["Scale", *(item.scale for item in terms)])
    _append(weights, 4, ["Scaled input", *scaled])
    _append(weights, 6, ["Hidden unit", *[None] * len(terms), "Bias", "Output weight", "h"], True)
    for index, unit in enumerate(network.hidden_weights.tolist()):
        row = 7 + index
        h = Formula("=" + _sigmoid(f"SUMPRODUCT(B{row}:{last}{row},B$4:{last}$4)+{bias}{row}"))
        constants = [float(network.hidden_biases[index]), float(network.output_weights[index])]
        _append(weights, row, [index + 1, *unit, *constants, h])
    end = 6 + len(network.hidden_biases)
    z = Formula(f"=SUMPRODUCT({out}7:{out}{end},{hidden}7:{hidden}{end})+B{end + 2}")
    _append(weights, end + 2, ["Output bias", network.output_bias])
    _append(weights, end + 3, ["Output offset", network.output_offset])
    _append(weights, end + 4, ["Output scale", network.output_scale])
    _append(weights, end + 5, ["z", z])

    activated = f"Weights!B{end + 5}"
    if network.output_activation == "sigmoid":
        activated = _sigmoid(activated)
    row = FIRST_INPUT_ROW + len(inputs) + 1
    total = f"Weights!B{end + 3}+Weights!B{end + 4}*{activated}"
    result = Formula(f"=EXP({total})" if network.log_output else f"={total}")
    check = Formula(f'=IF(B{row}>0,"ok","not positive: meaningless")')
    flag = check if network.expects_positive else None
    _append(front, row, ["Prediction", result, None, None, None, flag], True)
    notes = [
        f"The prediction is {network.output!r}, from a {network.architecture} network.",
        network.source,
        network.note,
        *legend(network),
        *statements(network, rounded),
        "Type the inputs in the yellow cells. Written by crackspan export, format 1.",
    ]
    for offset, note in enumerate(filter(None, notes), 2):
        _append(front, row + offset, [note])
        if len(note) > LINE:
            front.merge_cells(f"A{row + offset}:F{row + offset}")
            front.cell(row + offset, 1).alignment = Alignment(wrap_text=True, vertical="top")
            front.row_dimensions[row + offset].height = 15 * (1 + len(note) // LINE)
    for letter, width in zip("ABCDEF", (30, 16, 12, 12, 12, 28), strict=True):
        front.column_dimensions[letter].width = width
    weights.column_dimensions["A"].width = 16
    return book
