"""Self-contained HTML pages, and the blocks that they are built from."""

from pokerdojo.analysis.report.charts import (
    BarChart as BarChart,
    Bars as Bars,
    Line as Line,
    LineChart as LineChart,
    Reference as Reference,
)
from pokerdojo.analysis.report.grids import HandChart as HandChart, HeatMap as HeatMap
from pokerdojo.analysis.report.page import (
    Cell as Cell,
    Page as Page,
    Paragraph as Paragraph,
    Section as Section,
    SideBySide as SideBySide,
    Table as Table,
    write_page as write_page,
)
from pokerdojo.analysis.report.results import results_page as results_page, write_report as write_report
