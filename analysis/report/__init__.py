"""Self-contained HTML pages. They draw the blocks of `bots.blocks`, and the graphics that are defined here."""

from pokerdojo.analysis.report.charts.axis import Reference as Reference
from pokerdojo.analysis.report.charts.bar_chart import BarChart as BarChart, Bars as Bars
from pokerdojo.analysis.report.charts.heat_map import HeatMap as HeatMap
from pokerdojo.analysis.report.charts.line_chart import Line as Line, LineChart as LineChart
from pokerdojo.analysis.report.page import Page as Page, Section as Section, write_page as write_page
from pokerdojo.analysis.report.results import results_page as results_page, write_report as write_report
