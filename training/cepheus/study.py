"""`pokerdojo study cepheus`: a bot's pre-flop strategy beside that of Cepheus (Bowling et al. 2015)."""

from pathlib import Path

from pokerdojo.analysis.report import Page, Section
from pokerdojo.bots.blocks import ACTIONS, Block, HandChart, Listing, SideBySide, Table
from pokerdojo.bots.loading.specs import BotSpec, make_bot
from pokerdojo.bots.probing import percentage, preflop_chart
from pokerdojo.bots.strategies.cepheus.preflop_table import (
    BETTINGS,
    PUBLISHED_AT,
    PreflopTable,
    default_table,
    read_preflop_table,
    table_of,
)
from pokerdojo.runtime.errors import InputError
from pokerdojo.training.core.options import Options, option
from pokerdojo.training.core.studies import Study, StudyFindings

_MAIN_BETTINGS = ("", "r")  # these two cover the first two decisions of nearly every hand


class CepheusOptions(Options):
    table: Path | None = option(
        None, "Cepheus's table: a folder of `*Preflop.js`, or CSV. By default, that of `cepheus`."
    )
    bot: BotSpec = option("cfr", "The bot to compare with it.")


class CepheusStudy(Study[CepheusOptions]):
    """Draw a bot's pre-flop charts beside those of Cepheus, from the table that the University of Alberta published."""

    name = "cepheus"

    def run(self) -> StudyFindings:
        path, label = self.options.table or default_table(), self.options.bot.label
        if path is None:
            raise InputError(f"--table is needed: a folder with the eight *Preflop.js files from {PUBLISHED_AT}")
        theirs, bot = read_preflop_table(path), make_bot(self.options.bot, seed=self.seed)
        charts = {betting: preflop_chart(bot, betting) for betting in BETTINGS}
        ours = table_of(bot)
        tables = [(label, ours), ("Cepheus", theirs)]

        headings = ["decision", "player", *ACTIONS]
        rows = [
            [charts[betting].title, name, *map(percentage, table.frequencies(betting))]
            for betting in BETTINGS
            for name, table in tables
        ]
        gap = max(
            abs(one - other)
            for betting in _MAIN_BETTINGS
            for one, other in zip(ours.frequencies(betting), theirs.frequencies(betting), strict=True)
        )
        verdict = (
            f"In its first action and its reply to a raise, {label} is at most {100 * gap:.1f} points off Cepheus."
        )
        sections = [
            Section(charts[betting].title, [SideBySide([_hand_chart(name, table, betting) for name, table in tables])])
            for betting in BETTINGS
        ]
        caption = "Each hand is weighted by its combinations and by the player's reach probability."
        totals: list[Block] = [Table(headings, rows, caption=caption, text_columns=2), Listing(self.command)]
        page = Page(f"{label} and Cepheus before the flop", verdict, [*sections, Section("Frequencies", totals)])
        return StudyFindings(page.html(), [Table(headings, rows, text_columns=2), verdict])


def _hand_chart(name: str, table: PreflopTable, betting: str) -> HandChart:
    reach = table.reach(betting)
    rows = [row if weight else None for row, weight in zip(table.probabilities[betting], reach, strict=True)]
    totals = zip(ACTIONS, table.frequencies(betting), strict=True)
    caption = (
        ", ".join(f"{action} {frequency:.1%}" for action, frequency in totals) if any(reach) else "It never gets here."
    )
    return HandChart(name, rows, reach=reach, caption=caption)


STUDY = CepheusStudy
