"""A logged hand, and a bot's decisions when it is run on it again, for the terminal and as JSON."""

from typing import Any

from rich.text import Text

from pokerdojo.analysis.hands.steps import HandStep, steps_of, verb_for
from pokerdojo.analysis.summary.style import MADE_HANDS, ROUNDS, position_names
from pokerdojo.cli.display.faults import print_reproduction
from pokerdojo.cli.display.terminal import print_table, say
from pokerdojo.dealer.replay.logged_hand import LoggedHand
from pokerdojo.dealer.replay.rerun import ReplayedDecision, Rerun
from pokerdojo.engine_c.cards.evaluator import category, evaluate
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import UNBOUNDED
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.runtime.wording import counted

REPLAY_FORMAT = 1
_MOST_HANDS_LISTED = 8


def print_hand(logged: LoggedHand) -> None:
    """The players with their cards and results, each action, and any fault in the hand."""
    say(f"Hand {logged.label} of {logged.path}, in {logged.table.name}", "bold")
    if logged.hand:
        say()
        _print_players(logged, logged.hand)
        say()
        _print_actions(logged, logged.hand)
    for remark in logged.remarks:
        say(remark, "dim")
    for fault in logged.own_faults:
        say()
        say(f"Fault: {fault.player} {fault.cause}; {fault.consequence}.", "yellow")
        print_reproduction(fault, None)


def _print_players(logged: LoggedHand, hand: Hand) -> None:
    rows = []
    for position, (name, hole) in enumerate(zip(logged.names, hand.holes, strict=True)):
        stack, shows = logged.table.stacks[position], hand.showdown and not hand.folded[position]
        knows_all = hole and hand.board and len(hand.board) == logged.table.board_size
        made_hand = MADE_HANDS[category(evaluate([*hole, *hand.board]))] if knows_all else "showdown"
        rows.append(
            [
                name,
                position_names(logged.table)[position],
                " ".join(map(str, hole)) or "?",
                "folded" if hand.folded[position] else made_hand * shows,
                "-" if stack == UNBOUNDED else _amount(logged, stack),
                _amount(logged, logged.table.blinds[position] + logged.table.antes[position]),
                "-" if logged.values is None else _signed(logged.values[position]),
            ]
        )
    print_table(["Player", "Position", "Cards", "Ending", "Stack", "Posted", "Result"], rows, text_columns=4)


def _print_actions(logged: LoggedHand, hand: Hand) -> None:
    steps, board, rows = _steps(logged), list(map(str, hand.board)), []
    for round_ in range(hand.round + 1):
        heading = [ROUNDS[round_].capitalize(), " ".join(board[: sum(logged.table.board_cards[: round_ + 1])])]
        actions = [
            [logged.names[step.position], _in_words(logged, step), _amount(logged, step.pot + step.paid)]
            for step in steps
            if step.round == round_
        ]
        for index, action in enumerate(actions or [["", "", ""]]):
            rows.append([*(["", ""] if index else heading), *action])
    print_table(["Round", "Board", "Player", "Action", "Pot"], rows, text_columns=4)
    *_, (matched, _), (most, bettor) = sorted(zip(hand.spent, logged.names, strict=True))
    if hand.finished and most > matched:
        say(f"Nobody called {_amount(logged, most - matched)} of the bet of {bettor}, so that goes back.", "dim")


def _steps(logged: LoggedHand) -> list[HandStep]:
    return list(steps_of(logged.hand, logged.table, range(len(logged.names)))) if logged.hand else []


def _in_words(logged: LoggedHand, step: HandStep) -> str:
    all_in = ", all-in" if step.paid and step.paid == step.stack else ""
    if step.verb == "raise":
        return f"raises by {_amount(logged, step.paid - step.to_call)}{all_in}"
    return f"{step.verb}s {_amount(logged, step.paid)}{all_in}" if step.paid else f"{step.verb}s"


def _signed(chips: float) -> str:
    return "+" * (chips > 0) + format_chips(chips)


def _amount(logged: LoggedHand, chips: float) -> str:
    return format_chips(chips * logged.chip)


def print_rerun(logged: LoggedHand, rerun: Rerun) -> None:
    """Each of the bot's decisions beside the logged one, and whatever explains a difference."""
    say()
    after = f", after {counted(rerun.earlier_hands, 'earlier hand')}" if rerun.earlier_hands else ""
    say(f"{rerun.spec.text}, run again{after}", "bold")
    rows: list[list[str | Text]] = [
        [
            str(decision.view),
            _choice(logged, decision, decision.logged),
            _choice(logged, decision, decision.replayed),
            Text("changed" * decision.changed, "yellow"),
        ]
        for decision in rerun.decisions
    ]
    if rows:
        print_table(["State", "Logged", "Replayed", ""], rows, text_columns=4)
    say()
    changed = sum(decision.changed for decision in rerun.decisions)
    if rerun.error:
        say(f"The bot {rerun.error}\n{rerun.error.details}".rstrip(), "red")
    elif not rows:
        say("The player had no decision in this hand.")
    else:
        say(f"Decisions changed: {changed} of {len(rows)}.", "bold")
    if numbers := rerun.changed_earlier:
        listed = ", ".join(map(str, numbers[:_MOST_HANDS_LISTED])) + ", ..." * (len(numbers) > _MOST_HANDS_LISTED)
        say(f"Its decisions also changed in {len(numbers):,} of the earlier hands: {listed}")
    for remark in rerun.remarks:
        say(remark, "dim")


def _choice(logged: LoggedHand, decision: ReplayedDecision, action: Action | None) -> str:
    if action is None:
        return "-"
    verb = verb_for(decision.view, action)
    size = _amount(logged, action.to - decision.view.bet)
    return f"{'raise by' if verb == 'raise' else verb} {size}" if action.to else verb


def replay_to_json(logged: LoggedHand, rerun: Rerun | None) -> dict[str, Any]:
    """What `pokerdojo replay --json` prints. Without a rerun, it has every player's decisions, and none is replayed."""
    hand, positions = logged.hand, position_names(logged.table)
    if rerun:
        decisions = [
            _decision_to_json(logged.names[view.position], str(view), played, replayed)
            for view, played, replayed in rerun.decisions
        ]
    else:
        decisions = [_decision_to_json(logged.names[at.position], at.state, at.action, None) for at in _steps(logged)]
    return {
        "format": REPLAY_FORMAT,
        "log": str(logged.path),
        "seating": logged.seating,
        "hand": logged.label,
        "game": logged.table.name,
        "betting": hand.betting if hand else "",
        "board": "".join(map(str, hand.board)) if hand else "",
        "players": [
            {
                "name": name,
                "position": position,
                "position_name": positions[position],
                "hole": "".join(map(str, hand.holes[position])) if hand else "",
                "chips": logged.values[position] if logged.values else None,
            }
            for position, name in enumerate(logged.names)
        ],
        "faults": [vars(fault) for fault in logged.own_faults],
        "decisions": decisions,
        "bot": rerun.spec.text if rerun else None,
        "earlier_hands": rerun.earlier_hands if rerun else 0,
        "changed_earlier": rerun.changed_earlier if rerun else [],
        "error": {"cause": str(rerun.error), "output": rerun.error.details} if rerun and rerun.error else None,
        "remarks": [*logged.remarks, *(rerun.remarks if rerun else ())],
    }


def _decision_to_json(player: str, state: str | None, logged: Action | None, replayed: Action | None) -> dict[str, Any]:
    return {
        "player": player,
        "state": state,
        "logged": logged and str(logged),
        "replayed": replayed and str(replayed),
        "changed": bool(logged and replayed and logged != replayed),
    }
