"""Self-contained HTML pages, and the blocks that they are built from."""

from pokerdojo.analysis.report.charts import BarChart, Bars, Line, LineChart, Reference
from pokerdojo.analysis.report.grids import HandChart, HeatMap
from pokerdojo.analysis.report.page import Cell, Page, Paragraph, Section, SideBySide, Table, write_page
from pokerdojo.analysis.report.results import results_page, write_report

__all__ = [
    "BarChart",
    "Bars",
    "Cell",
    "HandChart",
    "HeatMap",
    "Line",
    "LineChart",
    "Page",
    "Paragraph",
    "Reference",
    "Section",
    "SideBySide",
    "Table",
    "results_page",
    "write_page",
    "write_report",
]
