// The hands that `browser.py` packed, and their rows in the list.
//
// The content has `players`, `logs` and `stakes`, to which each of its `hands` refers by number. Stakes are a game's
// positions, stacks, antes and blinds, its `rounds` by name, and what one `chip` of the engine is in the log's unit.
// A hand has its `label` and `line` in the log, `board`, `pot` and `events`; by position, `holes`, `values`,
// `lastRounds`, `madeHands` and `showdowns`; and where they apply, `pots`, `equities` and `remarks`.

const SUIT_SIGNS = { s: "♠", h: "♥", d: "♦", c: "♣" };
const AS_TEXT = "\uFE0E"; // phones would otherwise draw a suit as an emoji

// A hand's `id` is its log and its number. The line is added where that log has the number more than once.
function expandHands(content) {
  return content.hands.map((hand, order) => {
    const log = content.logs[hand.log];
    const id = `${log.name}:${hand.label}${hand.ambiguous ? `:${hand.line}` : ""}`;
    const names = hand.players.map((player) => content.players[player]);
    return { ...hand, order, id, log, names, stakes: content.stakes[hand.stakes] };
  });
}

function cardsAsText(text) {
  return cardsOf(text).map(([rank, suit]) => element("span", `in-text suit-${suit}`, rank + SUIT_SIGNS[suit] + AS_TEXT));
}

function drawRow({ hand, position }, view) {
  const { stakes } = hand;
  const value = hand.values[position];
  const link = element("a", "", hand.label);
  link.href = addressOf({ ...view, hand: hand.id });
  link.title = hand.log.name;
  const small = (text) => element("small", "", text ? ` ${text}` : "");
  const opponent = hand.names.length === 2 && `vs ${hand.names[1 - position]}`;
  return element(
    "tr",
    "",
    element("td", "text", link, " ", small(hand.log.seating && `seating ${hand.log.seating}`)),
    element("td", "text", hand.names[position], small(opponent)),
    element("td", "text", stakes.positions[position]),
    element("td", "text", ...(hand.holes[position] ? cardsAsText(hand.holes[position]) : [small("unknown")])),
    element("td", "text", ...cardsAsText(hand.board)),
    element("td", "text", stakes.rounds[hand.lastRounds[position]], small(hand.showdowns[position] && "showdown")),
    element("td", "number", formatChips(hand.pot, stakes)),
    element("td", `number ${value > 0 ? "good" : value < 0 ? "bad" : ""}`, formatChips(value, stakes, "exceptZero")),
  );
}
