// The filters and sorts of `pokerdojo hands`, for rows of { hand, position }. A view has each one's text under its name.

const RESULT_SIGNS = { won: 1, lost: -1, tied: 0 };
const ROUNDING = 1e-9; // cents are inexact as floats

const valueOfRow = ({ hand, position }) => hand.values[position];

// Returns how far a hand's pot is above an amount such as "200", in the log's unit, or "20bb".
function potAbove(text) {
  const parts = text.replaceAll(",", "").match(/^\s*(\d*\.?\d+)\s*(bb)?\s*$/i);
  if (!parts) throw new FilterError(`“${text}” is not a pot such as 200, in chips, or 20bb, in big blinds.`);
  return ({ pot, stakes }) => (parts[2] ? pot / stakes.bigBlind : pot * stakes.chip) - parts[1];
}

// Each makes a test of a row from the filter's text and the page's content.
const FILTERS = {
  player: (name) => ({ hand, position }) => hand.names[position] === name,
  opponent: (name) => ({ hand, position }) => hand.names.some((other, at) => other === name && at !== position),
  // Heads-up, the button is also a blind, and has that name.
  position: (name) => ({ hand, position }) =>
    name === "BTN" ? position === hand.names.length - 1 : hand.stakes.positions[position] === name,
  "last-round": (round) => ({ hand, position }) => hand.lastRounds[position] === +round,
  result: (result) => (row) => Math.sign(valueOfRow(row)) === RESULT_SIGNS[result],
  showdown: (answer) => ({ hand, position }) => hand.showdowns[position] === (answer === "yes"),
  "made-hand": (name, { madeHands }) => ({ hand, position }) => madeHands[hand.madeHands[position]] === name,
  "min-pot"(text) {
    const excess = potAbove(text);
    return ({ hand }) => excess(hand) >= -ROUNDING;
  },
  "max-pot"(text) {
    const excess = potAbove(text);
    return ({ hand }) => excess(hand) <= ROUNDING;
  },
  hole(text, { stakes, ranking }) {
    const inRange = stakes.every(({ holeCards }) => holeCards === 1) ? parseSingleCards(text) : parseRange(text, ranking);
    return ({ hand, position }) => inRange(hand.holes[position]);
  },
};

// The lowest key comes first. Amounts are compared in big blinds, since the logs may mix stakes.
const SORT_KEYS = new Map([
  ["pot", ({ hand }) => -hand.pot / hand.stakes.bigBlind],
  ["chips", (row) => valueOfRow(row) / row.hand.stakes.bigBlind],
  ["hand", ({ hand }) => hand.order],
]);

// Throws a FilterError if a filter cannot be read. A minus before the sort's name reverses it.
function selectRows(rows, view, content) {
  const given = Object.keys(FILTERS).filter((name) => view[name]);
  const tests = given.map((name) => FILTERS[name](view[name], content));
  const direction = view.sort?.startsWith("-") ? -1 : 1;
  const key = SORT_KEYS.get(view.sort?.replace("-", "")) ?? SORT_KEYS.get("pot");
  return rows.filter((row) => tests.every((test) => test(row))).sort((a, b) => direction * (key(a) - key(b)));
}
