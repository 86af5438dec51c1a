"""The study's page, in the order of the paper's figures."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean

from pokerdojo.analysis.report import HeatMap, Line, LineChart, Page, Reference, Section
from pokerdojo.bots.blocks import Block, Cell, Listing, Paragraph, Table
from pokerdojo.bots.strategies.fft.words import heuristic_lines
from pokerdojo.engine_c.strategies.fft.heuristic import Heuristic
from pokerdojo.training.fft.preflop import Floats
from pokerdojo.training.fft.study import published as paper
from pokerdojo.training.fft.study.comparison import TIE, cycles
from pokerdojo.training.fft.study.results import FftResults, Scores

_UNIT = "chips per hand (the big blind is 20)"
_SEARCHES = {"greedy": "greedy-exhaustive", "axis": "axis-aligned", "genetic": "genetic"}
_CYCLES_SHOWN = 5
Content = Iterator[Block]


def study_page(results: FftResults, facts: Mapping[str, str], command: str, *, like_the_paper: bool) -> Page:
    unlike = (
        "The paper's printed fitness needs the author's rules and the published table (--table), so it differs here."
    )
    return Page(
        "Beginners' heuristics for pre-flop hold'em, after de Mesentier Silva et al. (2018)",
        _verdict(results),
        [
            Section("Skill chain", [*([] if like_the_paper else [Paragraph(unlike, "warning")]), *_chain(results)]),
            Section("Searches", list(_searches(results))),
            Section("Match-ups", list(_matchups(results))),
            Section("Test group", list(_test_group(results))),
            Section("Overfitting", list(_overfitting(results))),
            Section("Exploitability", list(_exploitability(results))),
            Section("Repeating it", [Listing(command)]),
        ],
        [_cycle_verdict(results), f"Every value of ours is exact, so it has no interval. All are in {_UNIT}."],
        facts,
    )


def study_summary(results: FftResults) -> list[Block]:
    return [_verdict(results), Table(*_chain_table(results), text_columns=0), _cycle_verdict(results)]


def _verdict(results: FftResults) -> str:
    best = results.links[-1]
    return (
        f"The best list found, of complexity {best.complexity}, wins {results.fitness[best]:z.3f} chips per hand. "
        f"No strategy can win more than {results.best_response_value:z.3f}."
    )


def _cycle_verdict(results: FftResults) -> str:
    surviving = sum(all(results.published_margin(*pair) > TIE for pair in cycle) for cycle in paper.CYCLES)
    return (
        f"{('Neither', 'One', 'Each')[surviving]} of the paper's two named cycles survives exact values. "
        f"Cycles of three: {len(cycles(results.published_matchups))} among its lists, "
        f"{len(cycles(results.our_matchups))} among ours."
    )


def _chain(results: FftResults) -> Content:
    fitness, theirs = results.fitness, [results.published[name] for name in paper.CHAIN]
    printed = [name for name in paper.CHAIN if name in paper.FITNESS]
    lines = [
        _line("every list found", results.found, fitness, points=True, colour=8),
        _line("our chain", results.links, fitness, colour=7),
        _line("the paper's lists, exact", theirs, fitness, colour=0),
        Line("as printed", [*map(int, printed)], [paper.FITNESS[name] for name in printed], style="points", colour=1),
    ]
    title = "Figure 6: fitness against Hellmuth and Cepheus"
    yield LineChart(lines, "complexity", _UNIT, [Reference("best response", results.best_response_value)], title)
    caption = (
        "Printed figures were sampled, with an error of about 0.02; the next column is the same list, exactly. Ours is "
        "the fittest list found within that complexity. The last column is from a search for the least exploitable."
    )
    yield Table(*_chain_table(results), "Ours beside the paper's", caption)
    yield _rules_table("The lists of our chain", results.links, results)


def _chain_table(results: FftResults) -> tuple[list[str], list[list[str]]]:
    rows = []
    for limit, ours in results.best.items():
        theirs = results.published.get(str(limit))
        figures = (paper.FITNESS.get(str(limit)), results.fitness[theirs] if theirs else None, results.fitness[ours])
        exploitabilities = (results.game.exploitability(each) for each in (ours, results.least_exploitable[limit]))
        rows.append([str(limit), *map(_chips, figures), *(f"{value:.3f}" for value in exploitabilities)])
    return ["complexity", "printed", "paper's list", "ours", "exploitability", "least found"], rows


def _searches(results: FftResults) -> Content:
    rows = []
    for statements in sorted({statements for _, statements in results.runs}):
        greedy, *random = ([results.fitness[each] for each in results.runs[name, statements]] for name in _SEARCHES)
        figures = [greedy[0], *(summary(scores) for scores in random for summary in (max, fmean, min))]
        rows.append([str(statements), *map(_chips, figures)])
    columns = [f"{_SEARCHES[name]}: {which}" for name in ("axis", "genetic") for which in ("best", "mean", "worst")]
    caption = "The paper found that the greedy search sticks early, and that the genetic one is mostly the best."
    yield Table(["statements", _SEARCHES["greedy"], *columns], rows, "Fitness at the end of a run", caption)


def _matchups(results: FftResults) -> Content:
    yield _cycle_verdict(results)
    rows = []
    for cycle in paper.CYCLES:
        name = _cycle_name([winner for winner, _ in cycle])
        for pair, printed in cycle.items():
            rows.append([name, " against ".join(pair), f"{printed:+.4f}", f"{results.published_margin(*pair):+z.4f}"])
    caption = "A cycle needs all three to be above zero. The paper's cells have an error of about 0.05."
    yield Table(["cycle", "match", "printed", "exact"], rows, "The paper's cycles", caption, text_columns=2)
    yield _heat_map("Figure 7: the paper's lists", paper.CHAIN, results.published_matchups)
    yield _heat_map("Our chain", [str(each.complexity) for each in results.links], results.our_matchups)


def _cycle_name(names: Sequence[str]) -> str:
    return " > ".join([*names, names[0]])


def _heat_map(title: str, names: Sequence[str], table: Floats) -> HeatMap:
    found = [
        f"{_cycle_name([names[a], names[b], names[c]])} (by at least {min(table[[a, b, c], [b, c, a]]):.4f})"
        for a, b, c in cycles(table)[:_CYCLES_SHOWN]
    ]
    said = f"The clearest cycles: {'; '.join(found)}." if found else "It has no cycle of three."
    values = [[None if row == column else value for column, value in enumerate(line)] for row, line in enumerate(table)]
    caption = f"What the row wins from the column, by complexity. {said}"
    return HeatMap(names, names, values, title=title, caption=caption, number_format="+z.2f")


def _test_group(results: FftResults) -> Content:
    centres, labels = results.clustering
    clouds = {f"cluster {cluster + 1}": results.points[labels == cluster] for cluster in range(len(centres))}
    lines = [  # the centres are drawn first, in grey, so that they hide no list
        Line(name, cloud[:, 0].tolist(), cloud[:, 1].tolist(), style="points", colour=(number - 1) % 9)
        for number, (name, cloud) in enumerate(({"centres": centres} | clouds).items())
    ]
    cases = f"169 hands in {len(results.game.tree.situations)} states of the betting"
    caption = f"Hamming distances over {cases}, for {len(results.found)} lists. Clusters are by k-means."
    caption += " Lists that never fold lie on one line."
    yield LineChart(lines, "distance from always calling", "distance from always raising", (), "Figure 8", caption)
    rows: list[list[str | Cell]] = []
    for cluster, each in enumerate(results.test_group, 1):
        best = "yes" if each in results.links else "no"
        rows.append([str(cluster), _rules(each), str(each.complexity), _chips(results.fitness[each]), best])
    headings = ["cluster", "rules", "complexity", "fitness", "best of its complexity"]
    yield Table(headings, rows, "Table 1: the fittest of each cluster", text_columns=2)


def _overfitting(results: FftResults) -> Content:
    scores = results.against_test_group
    best = results.best_within(scores)
    lines = [
        _line("every list found", results.found, scores, points=True, colour=8),
        _line("the best against the group", dict.fromkeys(best.values()), scores, colour=7),
        _line("the chain of Figure 6", results.links, scores, colour=0),
    ]
    yield LineChart(lines, "complexity", _UNIT, title="Figure 9: against the test group")
    peak, last = max(results.links, key=scores.__getitem__), results.links[-1]
    yield (
        f"Against the group, our chain is at its best at complexity {peak.complexity}, with {_chips(scores[peak])}"
        + ("." if peak == last else f", and ends at {_chips(scores[last])}.")
        + " The paper saw its lists overfit beyond complexity 7."
    )
    exact = {name: results.against_published_group[results.published[name]] for name in paper.CHAIN}
    rows = [[name, _chips(paper.AGAINST_TEST_GROUP[name]), _chips(exact[name])] for name in paper.CHAIN]
    yield Table(["complexity", "the author's, sampled", "exact"], rows, "The paper's lists against its own test group")


def _exploitability(results: FftResults) -> Content:
    groups = {
        "our chain": results.links,
        "the paper's lists": [results.published[name] for name in paper.CHAIN],
        "the least found": list(dict.fromkeys(results.least_exploitable.values())),
    }
    scores = {each: results.game.exploitability(each) for group in groups.values() for each in group}
    lines = [
        _line(name, group, scores, colour=colour)
        for (name, group), colour in zip(groups.items(), (7, 0, 2), strict=True)
    ]
    yield LineChart(lines, "complexity", _UNIT, title="What a best response wins from each list")
    yield _rules_table("The least exploitable lists found", groups["the least found"], results)


def _rules_table(title: str, heuristics: Iterable[Heuristic], results: FftResults) -> Table:
    rows: list[list[str | Cell]] = [
        [str(each.complexity), _rules(each), _chips(results.fitness[each]), f"{results.game.exploitability(each):.3f}"]
        for each in heuristics
    ]
    return Table(["complexity", "rules", "fitness", "exploitability"], rows, title, text_columns=2)


def _line(name: str, heuristics: Iterable[Heuristic], scores: Scores, *, colour: int, points: bool = False) -> Line:
    listed = list(heuristics)
    x, y = [each.complexity for each in listed], [scores[each] for each in listed]
    return Line(name, x, y, style="points" if points else "solid", colour=colour)


def _rules(heuristic: Heuristic) -> Cell:
    return Cell("\n".join(heuristic_lines(heuristic)), tone="code")


def _chips(value: float | None) -> str:
    return "" if value is None else f"{value:+z.3f}"
