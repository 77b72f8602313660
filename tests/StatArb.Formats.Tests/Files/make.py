"""Writes the workbooks in this folder with openpyxl and xlwt. The prices are invented."""
import datetime
import pathlib

import openpyxl
import xlwt

HERE = pathlib.Path(__file__).parent
DAYS = [datetime.datetime(2020, 1, 2), datetime.datetime(2020, 1, 3, 16, 30)]
WIDE = [["Closing prices"], [], ["Date", "Nestlé", True, 700], [DAYS[0], 1.234, "#N/A", 380], [DAYS[1], 1.25, 20.5, "1,234.5"]]


def xlsx(name, sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(HERE / name)


def bars(first):
    return [["Date", "Open", "Close"], [DAYS[0], 9, first], [DAYS[1], 9, first + 1]]


def pad_ticker(book):
    book["Prices"]["D3"].number_format = "0000"


def merge_fields(book):
    book["Sheet1"].merge_cells("B1:C1")
    book["Sheet1"].merge_cells("D1:E1")


xlsx("wide.xlsx", {"About": [["Invented prices"]], "Prices": WIDE}, pad_ticker)
xlsx("sheet-per-ticker.xlsx", {"A": bars(1), "B": bars(3)})
xlsx("two-tables.xlsx", {"Good": [["Date", "A"], [DAYS[0], 1]], "Bad": [["Date", "A"], [DAYS[0], 1], [DAYS[1], -1]]})
xlsx("merged.xlsx", {"Sheet1": [["Price", "Close", None, "Open"], ["Ticker", "A", "B", "A", "B"], ["Date"],
                                [DAYS[0], 1, 3, 9, 9], [DAYS[1], 2, 4, 9, 9]]}, merge_fields)

old = xlwt.Workbook()
prices = old.add_sheet("Prices")
for i, cells in enumerate(WIDE):
    for j, cell in enumerate(cells):
        shown = "yyyy-mm-dd" if cell in DAYS else "0000" if cell == 700 else "General"
        prices.write(i, j, cell, xlwt.easyxf(num_format_str=shown))
old.save(str(HERE / "wide.xls"))
