"""The seat that a person plays from the keyboard."""

from collections.abc import Sequence

from rich.text import Text

from pokerdojo.bots.hooks import own_method
from pokerdojo.bots.player import Player
from pokerdojo.cli.display.terminal import console, say
from pokerdojo.cli.human.keys import read_key
from pokerdojo.cli.human.table_view import draw_table
from pokerdojo.dealer.exhibition import LeftTheTableError
from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.view import View

_SYNONYMS = {"k": "c", "b": "r"}
_ENTER, _BACKSPACE = ("\n", "\r"), ("\x7f", "\b")


class HumanPlayer:
    """Shows the table and reads each action from the keyboard. `names` is by seat, with the human first."""

    def __init__(self, names: Sequence[str], coach: Player | None) -> None:
        self._names, self._coach = names, coach
        self._console = console()
        self._last_result: View | None = None
        self.hands, self.chips = 0, 0.0

    def observe(self, view: View) -> None:
        if self._last_result:  # Wait for a key only now, when the previous hand is already in the log.
            self._last_result = None
            self._console.print(_menu({"any key": "next hand", "q": "quit"}))
            if read_key() == "q":
                raise LeftTheTableError
        if self._coach:
            self._coach.observe(view)
        if payoffs := view.payoffs:
            won = payoffs[view.position]
            self.hands, self.chips, self._last_result = self.hands + 1, self.chips + won, view
            self._show(view)
            outcome = f"You {'win' if won > 0 else 'lose'} {abs(won):,.10g}." if won else "You break even."
            say(outcome, "bold green" if won > 0 else "bold red" if won else "bold")

    def act(self, view: View) -> Action:
        self._show(view)
        if self._coach:
            say(f"Coach: {_coach_advice(self._coach, view)}", "cyan")
        choices = _choices(view)
        typed = {"0-9": "raise to a total"} if view.game.no_limit and view.can_raise else {}
        self._console.print(
            _menu({key: _action_label(view, action) for key, action in choices.items()} | typed | {"q": "quit"})
        )
        while (key := read_key()) != "q":
            action = self._typed_raise(view, key) if typed and key.isdigit() else choices.get(_SYNONYMS.get(key, key))
            if action:
                return action
        raise LeftTheTableError

    def _typed_raise(self, view: View, digits: str) -> Action | None:
        while digits:
            print(f"\rRaise to {digits:<11}", end="", flush=True)
            key = read_key()
            if key in _ENTER:
                return view.nearest_legal(Action.raise_to(int(digits)))
            digits = digits[:-1] if key in _BACKSPACE else (digits + key)[:10] if key.isdigit() else ""
        print(f"\r{'':20}\r", end="", flush=True)
        return None

    def _show(self, view: View) -> None:
        seats = len(self._names)
        self._console.clear()
        say(f"\nHand {view.hand_number + 1:,}   Score {self.chips:+,.10g}\n", "bold")
        self._console.print(
            draw_table(view, [self._names[(position - view.position) % seats] for position in range(seats)])
        )
        say()


def _choices(view: View) -> dict[str, Action]:
    choices = {"f": Action.FOLD} if view.can_fold else {}
    choices["c"] = Action.CALL
    if view.can_raise:
        choices["r"] = view.bet_or_call(0)
    if view.can_raise and view.game.no_limit:
        for key, action in (("h", view.bet_or_call(0.5)), ("p", view.bet_or_call()), ("a", view.all_in())):
            if key == "a" or action not in (*choices.values(), view.all_in()):
                choices[key] = action
    return choices


def _action_label(view: View, action: Action) -> str:
    if action.kind is Kind.FOLD:
        return "fold"
    if action.kind is Kind.CALL:
        return f"call {view.to_call:,}" if view.to_call else "check"
    if view.game.no_limit:
        return "all-in" if action.to - view.spent[view.position] == view.stack else f"raise to {action.to:,}"
    return "raise" if view.to_call or view.round == 0 else "bet"


def _menu(entries: dict[str, str]) -> Text:
    return Text("  ").join(Text.assemble((f"[{key}]", "bold"), f"\u00a0{words}") for key, words in entries.items())


def _coach_advice(coach: Player, view: View) -> str:
    """The coach's action, with its reason if that is one line. Tables of reasons are for `show --state`."""
    words = _action_label(view, view.nearest_legal(coach.act(view)))
    explain = own_method(coach.bot, "explain")
    reason = explain(view) if explain else None
    return f"{words}, by the rule: {reason}" if isinstance(reason, str) else words
