"""A started bot, with its random generator, and the errors that describe a bot's failures."""

import traceback
from collections.abc import Callable
from pathlib import Path
from types import FrameType, MethodType

from pokerdojo.bots.bot import Bot, NativeBot, WrongGameError, prepare
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy, PythonPolicy
from pokerdojo.runtime.errors import PokerdojoError

_OUR_FOLDER = str(Path(__file__).parent.parent)
_FRAMES_SHOWN = 4


def is_users_file(name: str) -> bool:
    """Whether a frame of this file belongs in the traceback that a bot's author is shown."""
    return not name.startswith((_OUR_FOLDER, "<frozen", "<string>"))


FAILED_TO_LOAD = "failed to load"


class BotError(PokerdojoError):
    """A bot's own code failed. `details` says where."""

    def __init__(self, message: str, details: str = "") -> None:
        super().__init__(message)
        self.details = details
        if details:
            self.add_note(details)

    @staticmethod
    def of(error: BaseException, subject: str = "") -> "BotError":
        """Describe an exception by the user's own lines, leaving ours out."""
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if is_users_file(frame.filename)]
        what = f"{subject} raised {type(error).__name__}: {error}".strip().removesuffix(":")
        return BotError(what, "".join(traceback.format_list(theirs[-_FRAMES_SHOWN:])).rstrip())


class Stalled(BaseException):
    """Interrupts a bot that overruns `connect`'s deadline. It is no `Exception`, so ordinary handlers let it pass."""


def not_an_action(returned: object, subject: str = "") -> BotError:
    if isinstance(returned, MethodType):
        what = f"the method {returned.__name__} from act() without calling it; add () after its name"
    else:
        what = f"{returned!r:.60} from act(), which must return an Action"
    return BotError(f"{subject} returned {what}".lstrip())


def refuse_wrong_game(bot: Bot, game: Game, name: str) -> None:
    if reason := bot.cannot_play(game):
        raise WrongGameError(f"{name} cannot play {game.name}: {reason}")


class Player:
    """Starts `bot`. `key` is a 64-bit seed for its randomness; whatever the bot raises becomes a `BotError`.

    An error's message begins with `subject`. A caller that names the bot in its own message gives none.
    """

    def __init__(self, bot: Bot, game: Game, key: int, subject: str = "") -> None:
        refuse_wrong_game(bot, game, type(bot).__name__)
        self.bot, self.game, self.key, self._subject = bot, game, key, subject
        self.random = prepare(bot, game, key)
        try:
            bot.start()
        except (Exception, SystemExit) as error:
            raise BotError.of(error, self._subject) from error

    @property
    def native(self) -> Policy | None:
        """The bot's C policy, if no Python method overrides it."""
        kind = type(self.bot)
        unchanged = kind.act is NativeBot.act and kind.observe is NativeBot.observe
        return self.bot.policy if unchanged and isinstance(self.bot, NativeBot) else None

    @property
    def observes(self) -> bool:
        """Whether it needs the states in which it does not act."""
        return self.native.observes if self.native else type(self.bot).observe is not Bot.observe

    def observe(self, view: View) -> None:
        self.random.hand = view.hand_number
        try:
            self.bot.observe(view)
        except (Exception, SystemExit) as error:
            raise BotError.of(error, self._subject) from error

    def act(self, view: View) -> Action:
        self.random.hand = view.hand_number
        try:
            action = self.bot.act(view)
        except (Exception, SystemExit) as error:
            raise BotError.of(error, self._subject) from error
        if type(action) is not Action:
            raise not_an_action(action, self._subject)
        return action

    def recall(self, view: View) -> None:
        """Show the bot a state of an earlier run, and let it act again, so that it rebuilds its memory."""
        self.observe(view)
        if view.my_turn:
            self.act(view)

    def policy(self, on_illegal: Callable[[View, Action], None] | None = None) -> Policy:
        """The bot as the C table loop sees it. Seat it with `key`."""
        return self.native or PythonPolicy(self.game, self.act, self.observe if self.observes else None, on_illegal)


_CALLS_INTO_A_BOT = {Player.__init__.__code__, Player.observe.__code__, Player.act.__code__}


def call_into_a_bot(frame: FrameType | None) -> FrameType | None:
    """The call of a bot that `frame` is within, if there is one."""
    while frame and frame.f_code not in _CALLS_INTO_A_BOT:
        frame = frame.f_back
    return frame
