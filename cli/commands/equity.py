"""`pokerdojo equity`."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from typer import Argument, Option

from pokerdojo.bots.blocks import Block, HandChart, Table
from pokerdojo.cli import options
from pokerdojo.cli.display.blocks import print_blocks
from pokerdojo.cli.display.terminal import print_json
from pokerdojo.engine_c.cards.cards import NotationError, to_cards
from pokerdojo.engine_c.cards.range_equity import RangeEquity, range_equity
from pokerdojo.engine_c.cards.range_notation import CLASS_HOLDINGS, HOLDING_NAMES
from pokerdojo.engine_c.cards.ranges import Range, class_weights
from pokerdojo.protocol.games import DEFAULT_GAME, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.wording import one_of

_LONGEST_RANGE_SHOWN = 44


def command(
    ranges: Annotated[
        list[str], Argument(metavar="RANGE RANGE...", help="For each player, such as 'QQ+,AKs,A5s:0.5', 15% or all.")
    ],
    board: Annotated[str, Option("--board", metavar="CARDS", help="The community cards so far: Ks9h5d.")] = "",
    chart: Annotated[bool, Option("--chart", help="Draw each range, with the equity of each starting hand.")] = False,
    samples: Annotated[
        int | None, Option("--samples", help="Play this many random deals. By default 1,000,000, or exact for two.")
    ] = None,
    seed: Annotated[int, Option("--seed", help="The seed of the random deals.")] = 0,
    game: Annotated[str, Option("--game", metavar="GAME", help="Use the deck and board of this game.")] = DEFAULT_GAME,
    as_json: options.JsonOption = False,
) -> None:
    """Work out the equity of ranges against each other."""
    rules = load_game(game)
    if rules.hole_cards != 2:
        raise InputError(f"a range has two hole cards, but {rules.name} deals {rules.hole_cards}")
    try:
        cards = to_cards(board.replace(",", " "))
    except NotationError as error:
        raise NotationError(f"--board: {error}") from None
    sizes = sorted({sum(rules.board_cards[: round + 1]) for round in range(rules.rounds)})
    if len(cards) not in sizes:
        raise InputError(f"--board must have {one_of([size for size in sizes if size] or [0])} cards, not {len(cards)}")
    result = range_equity(
        ranges, cards, samples=samples, seed=seed, board_size=rules.board_size, ranks=rules.ranks, suits=rules.suits
    )
    dealt = [Range(text) & ",".join(held) for text, held in zip(ranges, result.by_holding, strict=True)]
    if as_json:
        print_json(
            {
                "equity": result.equity,
                "ci95": result.ci95,
                "samples": result.samples,
                "ranges": [str(Range(text)) for text in ranges],
                "board": "".join(map(str, cards)),
                "by_holding": result.by_holding,
            }
        )
    else:
        print_blocks(_blocks(ranges, dealt, result, chart=chart))


def _blocks(texts: Sequence[str], dealt: Sequence[Range], result: RangeEquity, *, chart: bool) -> Iterator[Block]:
    names = [text if len(text) <= _LONGEST_RANGE_SHOWN else f"{text[: _LONGEST_RANGE_SHOWN - 3]}..." for text in texts]
    rows = [
        [name, f"{hands.combinations:,.6g}", f"{equity:.2%}" + (f" ± {ci95:.2%}" if result.samples else "")]
        for name, hands, equity, ci95 in zip(names, dealt, result.equity, result.ci95, strict=True)
    ]
    yield Table(["range", "combinations", "equity (95%)" if result.samples else "equity"], rows)
    yield f"From {result.samples:,} random deals." if result.samples else "Exact, over every deal."
    if chart:
        yield from map(_chart, names, dealt, result.by_holding)


def _chart(name: str, hands: Range, equities: dict[str, float]) -> HandChart:
    """A cell's colour shows how much of that starting hand is in the range."""
    labels = []
    for holdings in CLASS_HOLDINGS.values():
        held = [(hands.weights[index], equities.get(HOLDING_NAMES[index], 0.0)) for index in holdings]
        total = sum(weight for weight, _ in held)
        labels.append(f"{100 * sum(weight * equity for weight, equity in held) / total:.0f}" if total else ".")
    weights = [(1 - weight, weight) if weight else None for weight in class_weights(hands)]
    return HandChart(f"{name}: equity in percent", weights, ("", ""), labels)
