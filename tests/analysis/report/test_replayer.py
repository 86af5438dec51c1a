"""The replayer's chips at every step, against PokerKit and against hands worked out by arithmetic."""

from dataclasses import replace

import pytest

from pokerdojo.protocol import load_game
from support.casino import NAMES, as_phh, as_pokerstars, random_state
from support.logs import HEADER, LOG, random_log
from support.pages import LAPTOP, PHONE, report_of, story

pytestmark = pytest.mark.slow

STEP_THROUGH = """addresses => addresses.map(address => {
    document.body.hidden = true;  // laying out each step would take most of the time
    location.hash = address;
    const amounts = selector => [...document.querySelectorAll(selector)]
        .map(node => +node.textContent.replace(/Pot |,/g, ""));
    return [...document.querySelectorAll(".story button")].map(line => {
        line.click();
        return {text: line.textContent, pot: amounts(".pot")[0], stacks: amounts(".stack"), bets: amounts(".bet")};
    });
})"""
WAGERS = (" calls ", " bets ", " raises to ", " checks", " folds")
THREE_STACKS = replace(
    load_game("holdem.nolimit.6p"),
    players=3,
    blinds=(5, 10, 0),
    stacks=(100, 300, 1000),
    antes=(),
    first_players=(2, 0, 0, 0),
)
SIDE_POT = "STATE:0:r1000cc///:AsAd|KsKd|7c2h/3d8c9h/Js/4c:200|100|-300:short|middle|deep\n"


def steps_of(page, *hands):
    return page.evaluate(STEP_THROUGH, [f"#hand={hand}" for hand in hands])


def pokerkit_stacks(state):
    """The stacks after the forced bets, and after each action."""
    stacks, bets, after = list(state.starting_stacks), [0] * state.player_count, []
    for step in state.operations:
        kind = type(step).__name__
        is_action = kind in ("Folding", "CheckingOrCalling", "CompletionBettingOrRaisingTo")
        if is_action and not after:
            after.append(list(stacks))
        if kind == "BetCollection":
            bets = [0] * state.player_count
        elif kind in ("AntePosting", "BlindOrStraddlePosting", "CheckingOrCalling", "CompletionBettingOrRaisingTo"):
            added = step.amount - bets[step.player_index] * (kind == "CompletionBettingOrRaisingTo")
            bets[step.player_index] += added
            stacks[step.player_index] -= added
        if is_action:
            after.append(list(stacks))
    return after


def without_repeats(rows):
    """The two engines may differ in the checks of a player who is alone with chips, and those move no chips."""
    return [row for at, row in enumerate(rows) if not at or row != rows[at - 1]]


def test_every_step_agrees_with_pokerkit(visit, tmp_path):
    """The hands have antes, straddles, posts, short all-ins, side pots and mucks."""
    pytest.importorskip("pokerkit")
    played = [random_state(seed) for seed in range(40)]
    page = visit(report_of(tmp_path, "".join(as_phh(*hand, at) for at, hand in enumerate(played)), "hands.phhs"))
    every_hand = steps_of(page, *(f"hands.phhs:{number}" for number in range(len(played))))
    for (_, state), steps in zip(played, every_hand, strict=True):
        betting = [steps[0], *(step for step in steps if any(verb in step["text"] for verb in WAGERS))]
        if expected := pokerkit_stacks(state):
            assert without_repeats([step["stacks"] for step in betting]) == without_repeats(expected)
        for step in steps:
            assert sum(step["stacks"]) + step["pot"] == pytest.approx(sum(state.starting_stacks), abs=0.03)
        assert all(sum(step["bets"]) <= step["pot"] for step in steps[:-1])
        assert (steps[-1]["stacks"], steps[-1]["bets"]) == (state.stacks, state.payoffs)
    texts = " ".join(step["text"] for steps in every_hand for step in steps)
    assert all(words in texts for words in ("Uncalled bet", "side pot", "(mucks)", "antes", "all in"))


def test_the_rake_leaves_the_pot_in_a_pokerstars_history(visit, tmp_path):
    pytest.importorskip("pokerkit")
    states = [random_state(seed, site=True)[1] for seed in range(25)]
    text = "".join(as_pokerstars(state, number, rake=1) for number, state in enumerate(states))
    page = visit(report_of(tmp_path, text, "hands.txt"))
    every_hand = steps_of(page, *(f"hands.txt:{200_000_000_000 + number}" for number in range(len(states))))
    for state, (*before, rake, last) in zip(states, every_hand, strict=True):
        cents = [round(100 * (sum(step["stacks"]) + step["pot"])) for step in (*before, rake, last)]
        total = sum(state.starting_stacks)
        assert (rake["text"], cents) == ("Rake of 0.01", [total] * len(before) + [total - 1] * 2)
        short = [stack - round(100 * shown) for stack, shown in zip(state.stacks, last["stacks"], strict=True)]
        assert sorted(short) == [0] * (state.player_count - 1) + [1]
        assert NAMES[short.index(1)] in last["text"]


@pytest.mark.parametrize("game", ["holdem.nolimit.2p.reverse_blinds", "holdem.nolimit.6p"])
def test_each_hand_of_a_log_ends_with_the_logged_values(visit, tmp_path, game):
    start = load_game(game).stacks
    log = random_log(game, 20, "abcdef"[: len(start)])
    every_hand = steps_of(visit(report_of(tmp_path, log)), *(f"match.log:{number}" for number in range(20)))
    for line, steps in zip(log.splitlines()[1:], every_hand, strict=True):
        values = [float(value) for value in line.split(":")[4].split("|")]
        assert steps[-1]["stacks"] == pytest.approx([sum(each) for each in zip(start, values, strict=True)], abs=0.01)
        assert all(sum(step["stacks"]) + step["pot"] == pytest.approx(sum(start), abs=0.03) for step in steps)


def test_an_uncalled_bet_goes_back_to_the_winner(visit, tmp_path):
    log = "STATE:0:r300r20000f:AsAd|7c2h:300|-300:shover|opener\n"
    [steps] = steps_of(visit(report_of(tmp_path, log, game="holdem.nolimit.2p.reverse_blinds")), "match.log:0")
    assert [list(step.values()) for step in steps] == [
        ["Pre-flop: blinds 50 / 100", 150, [19900, 19950], [100, 50]],
        ["opener raises to 300", 400, [19900, 19700], [100, 300]],
        ["shover raises to 20,000, all in", 20300, [0, 19700], [20000, 300]],
        ["opener folds", 20300, [0, 19700], [20000, 300]],
        ["Uncalled bet of 19,700 returned to shover", 600, [19700, 19700], [300, 300]],
        ["shover collects 600", 0, [20300, 19700], [300, -300]],
    ]


def test_a_side_pots_winner_is_named_and_has_its_equity(visit, tmp_path):
    page = visit(report_of(tmp_path, SIDE_POT, game=THREE_STACKS))
    assert story(page)[4:6] == ["Uncalled bet of 700 returned to deep", "Flop: 3d 8c 9h"]
    assert story(page)[-1] == "short collects 300 from the main pot; middle collects 400 from the side pot"
    page.get_by_role("button", name="River:").click()
    assert page.locator(".share").all_text_contents() == ["43%", "57%", "0%"]
    page.keyboard.press("ArrowRight")
    assert page.locator(".side-pots").inner_text() == "main 300 · side 400"


def test_kuhns_antes_are_not_bets(visit, tmp_path):
    log = "STATE:0:rfc:As|Js|Ks:3|-1|-2:a|b|c\n"
    [steps] = steps_of(visit(report_of(tmp_path, log, game="kuhn.limit.3p")), "match.log:0")
    assert [(step["text"], step["pot"], step["bets"]) for step in steps[:4]] == [
        ("Round 1: antes 1 each", 3, [0, 0, 0]),
        ("a bets 1", 4, [1, 0, 0]),
        ("b folds", 4, [1, 0, 0]),
        ("c calls 1", 5, [1, 0, 1]),
    ]


def test_unknown_cards_are_drawn_face_down(visit, tmp_path):
    page = visit(report_of(tmp_path, HEADER + "STATE:0:cc/cc/cc/cc:QsJs|/2c5h9d/Th/3c:-10|10:me|other\n"))
    assert page.locator(".card.back").count() == 2
    assert page.locator(".share").all_text_contents() == ["", ""]
    assert story(page)[-2:] == ["Showdown: me (high card), other (cards unknown)", "other collects 20"]


@pytest.mark.parametrize("width", [LAPTOP, PHONE])
def test_the_replayer_opens_on_the_biggest_pot_and_steps_through_it(visit, tmp_path, width):
    page = visit(report_of(tmp_path, LOG), width)

    def cards(where):
        return page.locator(f"{where} [role=img]").evaluate_all("all => all.map(card => card.ariaLabel)")

    assert page.locator(".replay h3").inner_text() == "Hand 3 a pot of 14 big blinds"
    assert (cards(".seats"), cards(".board")) == (["Kh", "4s", "Ac", "Tc"], [])
    assert story(page) == [
        *("Pre-flop: blinds 5 / 10", "José calls 5", "Zoë checks", "Flop: Ts 7d 2s", "Zoë checks", "José checks"),
        *("Turn: Th", "Zoë bets 20", "José calls 20", "River: 8c", "Zoë bets 20", "José raises to 40", "Zoë calls 20"),
        *("Showdown: Zoë (pair), José (three of a kind)", "José collects 140"),
    ]
    for _ in range(3):
        page.keyboard.press("ArrowRight")  # before anything has been clicked
    assert (cards(".board"), page.locator(".pot").inner_text()) == (["Ts", "7d", "2s"], "Pot 20")
    page.get_by_role("button", name="Zoë bets 20").first.click()
    assert page.locator(".bet").all_text_contents() == ["20", ""]
    assert page.locator(".share").all_text_contents() == ["0%", "100%"]
    page.get_by_role("button", name="End").click()
    assert page.locator(".bet").all_text_contents() == ["-70", "+70"]
    page.get_by_role("button", name="Next hand").click()
    assert cards(".seats") == ["As", "Ad", "7c", "2h"]
    page.get_by_role("button", name="Play").click()
    page.wait_for_selector(".acting .plate")
