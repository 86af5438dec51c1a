// Reads a range of hole cards, such as "QQ+,AKs,T9s-65s,AhKh,15%". It is `range_notation.py` for the page's filter,
// and a test compares the two.

const RANKS = "23456789TJQKA";
const ACE = RANKS.length - 1;
const HOLDINGS = 1326;

class FilterError extends Error {}

// [higher rank, lower rank, "s" or "o" or ""], from text in upper case.
function readClass(text) {
  const [high, low] = [RANKS.indexOf(text[0]), RANKS.indexOf(text[1])].sort((a, b) => b - a);
  if (high === low && text[2]) throw new FilterError(`A pair is neither suited nor offsuit; write ${text.slice(0, 2)}.`);
  return [high, low, text.slice(2).toLowerCase()];
}

// The starting hands from `first` to `last`, or upwards from `first` with `plus`.
function classesBetween(first, plus, last) {
  const [high, low, suits] = readClass(first);
  const upwards = high - low <= 1 ? [ACE, ACE - high + low, suits] : [high, high - 1, suits];
  const [otherHigh, otherLow, otherSuits] = plus ? upwards : readClass(last ?? first);
  const inLine = otherHigh === high || otherHigh - otherLow === high - low;
  if (otherSuits !== suits || (high === low) !== (otherHigh === otherLow) || !inLine) {
    throw new FilterError("The two ends of a span must be of one kind, as in TT-22, A5s-A2s or T9s-65s.");
  }
  const names = [];
  for (let second = Math.min(low, otherLow); second <= Math.max(low, otherLow); second++) {
    const top = otherHigh === high ? high : second + high - low;
    for (const suffix of top === second ? [""] : suits || "so") names.push(RANKS[top] + RANKS[second] + suffix);
  }
  return names;
}

// Whole starting hands, as near as they come to these percentages of all holdings. `ranking` has the best first.
function classesInPercent(skipped, percent, ranking) {
  if (skipped > percent || percent > 100) throw new FilterError("A percentage is from 0 to 100, with the smaller first.");
  const covered = [0];
  for (const name of ranking) covered.push(covered.at(-1) + (100 * ({ s: 4, o: 12 }[name[2]] ?? 6)) / HOLDINGS);
  const nearest = (end) => covered.reduce((best, sum, i) => (Math.abs(sum - end) < Math.abs(covered[best] - end) ? i : best), 0);
  return ranking.slice(nearest(skipped), nearest(percent));
}

// The names that an item covers: those of starting hands, or one holding in both orders of its cards.
function namesOfItem(item, ranking) {
  const card = `[${RANKS}][CDHS]`;
  const handClass = `[${RANKS}]{2}[SO]?`;
  let parts;
  if (["ALL", "ANY", "RANDOM"].includes(item)) return ranking;
  if (item === "NONE") return [];
  if ((parts = item.match(/^(?:(\d*\.?\d+)%?-)?(\d*\.?\d+)%$/))) return classesInPercent(+(parts[1] ?? 0), +parts[2], ranking);
  if ((parts = item.match(`^(${card})(${card})$`)) && parts[1] !== parts[2]) return [item, parts[2] + parts[1]];
  if ((parts = item.match(`^(${handClass})(?:(\\+)|-(${handClass}))?$`))) return classesBetween(...parts.slice(1));
  throw new FilterError(`“${item}” is not a hand such as QQ, AKs, AKo, AK, TT+, A5s-A2s, AhKh or 15%. A ten is written T.`);
}

// Returns a test of hole cards such as "AsKd". A later item overrides an earlier one, and a weight of 0 takes hands out.
function parseRange(text, ranking) {
  const tidy = text.toUpperCase().replace("ANY TWO", "ANY").replace(/\s*([-\u2013:])\s*/g, "$1").replace(/\s+([+%])/g, "$1");
  const items = tidy.replaceAll("\u2013", "-").split(/[\s,;]+/).filter(Boolean).map((written) => {
    const [, item, weight = "1", inPercent] = written.match(/^(.*?)(?::(\d*\.?\d+)(%)?)?$/);
    if (weight > (inPercent ? 100 : 1)) throw new FilterError("A weight is a number from 0 to 1, or a percentage.");
    return { names: new Set(namesOfItem(item, ranking)), isIn: weight > 0 };
  });
  return (hole) => {
    if (hole.length !== 4) return false;
    const [high, low] = readClass(hole[0] + hole[2]);
    const name = RANKS[high] + RANKS[low] + (high === low ? "" : hole[1] === hole[3] ? "s" : "o");
    return items.findLast(({ names }) => names.has(name) || names.has(hole.toUpperCase()))?.isIn ?? false;
  };
}

// The test for a game with one hole card, from ranks or cards such as "K,As".
function parseSingleCards(text) {
  const items = text.toUpperCase().split(/[\s,;]+/).filter(Boolean);
  if (!items.every((item) => item.match(`^[${RANKS}][CDHS]?$`))) {
    throw new FilterError("A player holds one card in this game, so write ranks or cards, such as K,As.");
  }
  return (hole) => items.some((item) => hole.toUpperCase().startsWith(item));
}
