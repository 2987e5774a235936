"""Tables in CSV, TSV, xlsx, xls and ods files, as people save them."""

from odhweb.reading.tables.headings import Column
from odhweb.reading.tables.table import Table, read_table

__all__ = ["Column", "Table", "read_table"]
