import threading
from statistics import mean, stdev

import pytest

from pokerdojo.analysis.summary import summarise
from pokerdojo.bots import Bot, WrongGameError, connect
from pokerdojo.dealer import play_match
from pokerdojo.protocol import Action
from pokerdojo.runtime import InputError, Notice
from support import mock_player
from support.cli import refusal, run, run_json
from support.dealing import hands_in, states

USERS_BOT = """
from pokerdojo.bots import Bot

class Moody(Bot):
    losses = 0

    def observe(self, view):
        self.losses += bool(view.finished and view.payoffs[view.position] < 0)

    def act(self, view):
        return view.bet_or_call(self.rng.random()) if self.rng.random() < self.losses % 5 / 5 else view.check_or_call()
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "others", "seatings"),
    [
        ("holdem.limit.2p.reverse_blinds", ["baker-la"], 2),
        ("holdem.nolimit.3p", ["random", "hellmuth"], 6),
    ],
)
def test_sockets_and_in_process_write_the_same_hands(tmp_path, game, others, seatings):
    (tmp_path / "mine.py").write_text(USERS_BOT)
    bots = [f"{tmp_path}/mine.py:Moody", *others]
    results = [
        play_match(bots, game=game, hands=150, seed=2**100 + 5, out=tmp_path / name, **options)
        for name, options in (("wire", {}), ("inside", {"in_process": True, "workers": 0}))
    ]
    assert results[0].players == results[1].players and not results[0].warnings
    assert hands_in(tmp_path / "wire") == hands_in(tmp_path / "inside")
    assert [len(hands) for hands in hands_in(tmp_path / "wire").values()] == [150] * seatings


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "seats"), [("holdem.limit.2p.reverse_blinds", 2), ("holdem.limit.3p", 3), ("holdem.nolimit.6p", 6)]
)
def test_a_deterministic_bot_against_itself_scores_exactly_zero(tmp_path, game, seats):
    result = play_match(["baker-la"] * seats, game=game, hands=500, seed=1, in_process=True, workers=0, out=tmp_path)
    assert "dead heat" in result.verdict and "dead heat" in summarise(tmp_path).verdict
    assert {(player.chips, player.ci95) for player in result.players} == {(0, 0)}
    assert len({player.name for player in result.players}) == seats


@pytest.mark.slow
def test_the_result_is_what_the_logs_add_up_to(tmp_path):
    result = run_json("match", "a=baker-la", "b=random", "--hands", 400, "--seed", 3, "--out", tmp_path, "--no-report")
    seatings = [[line.split(":") for line in hands] for hands in hands_in(tmp_path).values()]
    deals = list(zip(*seatings, strict=True))
    assert all(first[3].split("/")[0] == second[3].split("/")[0] and first[5] != second[5] for first, second in deals)
    samples = [mean(float(hand[4].split("|")[hand[5].split("|").index("a")]) * 100 for hand in deal) for deal in deals]
    player = result["players"][0]
    assert (player["name"], player["hands"]) == ("a", 800)
    assert player["mbb_per_hand"] == pytest.approx(mean(samples))
    assert player["ci95"] == pytest.approx(1.959964 * stdev(samples) / 20)
    assert player["big_bets_per_100"] == pytest.approx(player["mbb_per_hand"] / 20)


@pytest.mark.slow
def test_always_fold_loses_750_mbb_to_always_raise():
    shown = run("match", "always-fold", "always-raise", "--hands", 100).stdout
    assert "always-raise beats always-fold by 750.0 ± 0.0 mbb per hand. The difference is significant." in shown
    assert "an interval of zero is unreliable" in shown


@pytest.mark.slow
def test_a_program_and_an_open_seat_play_each_other():
    guests = []

    def join(event):
        if isinstance(event, Notice) and "waiting on" in event.message:
            guests.append(
                threading.Thread(target=connect, args=("always-call", "127.0.0.1", int(event.message.split()[-1])))
            )
            guests[-1].start()

    result = play_match([mock_player.spec(), "open"], hands=40, listener=join)
    for guest in guests:
        guest.join()
    assert len(guests) == 2 and [(player.hands, player.chips) for player in result.players] == [(80, 0), (80, 0)]


@pytest.mark.slow
def test_a_program_is_never_handed_the_seed(tmp_path):
    seed = 123456789123456789123456789
    play_match([mock_player.spec("tells"), "random"], hands=2, seed=seed, out=tmp_path, duplicate=False)
    told = next(tmp_path.glob("output/*")).read_text()
    assert "127.0.0.1" in told and str(seed) not in told and str(seed % 2**32) not in told


def test_an_illegal_action_is_corrected_and_counted():
    class Folder(Bot):
        def act(self, view):
            return Action.FOLD

    result = play_match([Folder, "always-call"], hands=10, in_process=True, workers=0)
    assert result.warnings == {"Folder": 40}  # four free checks in each of its ten big blinds


def test_a_name_cannot_break_a_log_line(tmp_path):
    play_match(["a|b\nSTATE=random", "[red]<b>=random"], hands=3, out=tmp_path, in_process=True, workers=0)
    assert states(tmp_path / "seating-1.log")[0].endswith(":a_b_STATE|[red]<b>")


def test_earlier_results_are_overwritten_only_on_request(tmp_path):
    options = {"hands": 5, "out": tmp_path, "in_process": True, "workers": 0}
    play_match(["random", "random"], seed=1, **options)
    (tmp_path / "notes.txt").write_text("mine")
    before = hands_in(tmp_path)
    with pytest.raises(InputError, match="holds an earlier run"):
        play_match(["random", "random"], seed=2, **options)
    with pytest.raises(InputError, match="another --seed"):
        play_match(["random", "random"], seed=2, resume=True, **options)
    assert hands_in(tmp_path) == before
    play_match(["random", "random"], seed=2, overwrite=True, **options)
    assert hands_in(tmp_path) != before and (tmp_path / "notes.txt").exists()


def test_a_wrong_pairing_is_refused_before_any_card_is_dealt(tmp_path):
    with pytest.raises(WrongGameError, match=r"hellmuth cannot play kuhn\.limit\.2p"):
        play_match(["hellmuth", "random"], game="kuhn.limit.2p", out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["mach"], "did you mean 'match'"),
        (["match", "baker-tx", "random"], "did you mean 'baker-t"),
        (["match", "random"], "needs 2 bots, not 1"),
        (["match", "random", "random", "--hnads", "5"], "--hands"),
        (["match", "random", "exec:no-such-program"], "there is no program"),
    ],
)
def test_mistakes_get_a_short_message(arguments, message):
    assert message in refusal(*arguments)


class TestStoppingEarly:
    def play(self, *bots, **options):
        return play_match(bots, seed=4, in_process=True, workers=0, **options)

    def test_a_clear_winner_is_found_soon(self, tmp_path):
        result = self.play("baker-la", "random", until_significant=True, out=tmp_path)
        assert result.conclusion == "winner" and result.deals < 2_000
        assert {len(hands) for hands in hands_in(tmp_path).values()} == {result.deals}

    def test_equal_bots_end_within_the_margin(self):
        assert self.play("random", "random", until_significant=True, margin=100).conclusion == "within margin"

    def test_precision_is_met_with_little_to_spare(self):
        assert 45 < self.play("baker-la", "random", precision=50).players[0].ci95 <= 50

    def test_the_number_of_workers_changes_nothing(self):
        alone = self.play("baker-la", "baker-lp", until_significant=True)
        assert play_match(["baker-la", "baker-lp"], seed=4, in_process=True, workers=2, until_significant=True) == alone
