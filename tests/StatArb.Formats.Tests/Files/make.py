"""Writes the files in this folder with openpyxl, xlwt, pyarrow and duckdb. The prices are invented."""
import datetime
import pathlib

import duckdb
import openpyxl
import openpyxl.utils.datetime
import pyarrow
import pyarrow.parquet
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


def hide_scratch(book):
    book["Scratch"].sheet_state = "hidden"
    book["Cache"].sheet_state = "veryHidden"


def count_from_1904(book):
    book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904


xlsx("hidden.xlsx", {"A": bars(1), "Scratch": bars(7), "B": bars(3), "Cache": bars(8)}, hide_scratch)
xlsx("formulas.xlsx", {"Needed": [["Date", "A"], [DAYS[0], 1], [DAYS[1], "=B2*2"]],
                       "Beside": [["Date", "Close", "Return"], [DAYS[0], "#DIV/0!"], [DAYS[1], 2, "=B3/B2"]]})
xlsx("1904.xlsx", {"Prices": [["Date", "A"], [42369, 1]]}, count_from_1904)
old = xlwt.Workbook()
old.dates_1904 = True
prices = old.add_sheet("Prices")
for i, j, cell in (0, 0, "Date"), (0, 1, "A"), (1, 0, 42369), (1, 1, 1):
    prices.write(i, j, cell)
old.save(str(HERE / "1904.xls"))

# Ten weekdays from Monday, 6 January 2020, with the prices 1.25, 2.25 and so on.
ROWS = "SELECT DATE '2020-01-06' + (i + 2 * (i // 5))::INT AS day, i + 1.25 AS price FROM range(10) AS rows(i)"
BERLIN = "day::TIMESTAMP AT TIME ZONE 'Europe/Berlin'"
for name, day in ("duckdb-v2", "day"), ("duckdb-v2-berlin", BERLIN):
    duckdb.sql(f"COPY (SELECT {day} AS date, price::DECIMAL(12, 2) AS A FROM ({ROWS})) "
               f"TO '{HERE / name}.parquet' (PARQUET_VERSION V2)")
duckdb.sql(f"COPY (SELECT day AS date, 'A' AS ticker, 2020 AS year, price AS close FROM ({ROWS})) "
           f"TO '{HERE}/partitioned' (FORMAT parquet, PARTITION_BY (ticker, year), OVERWRITE)")


def midnights(zone):
    return duckdb.sql(f"SELECT day::TIMESTAMP AT TIME ZONE '{zone}' AS date, price::DOUBLE AS A FROM ({ROWS})").arrow().read_all()


# In summer, Auckland's midnights could be closes in Dubai, but for the zone in Arrow's schema.
in_auckland = pyarrow.schema([("date", pyarrow.timestamp("ns", "Pacific/Auckland")), ("A", pyarrow.float64())])
pyarrow.parquet.write_table(midnights("Pacific/Auckland").cast(in_auckland), HERE / "arrow-auckland.parquet")
pyarrow.parquet.write_table(midnights("Asia/Tokyo"), HERE / "int96-tokyo.parquet", store_schema=False,
                            use_deprecated_int96_timestamps=True)
