// Adds up a hand's events, which `events.py` lists, into what the table shows at each step. It applies no rule of poker.

// `amount` is in the engine's chips, and is shown in the log's own unit.
function formatChips(amount, stakes, signDisplay = "negative") {
  const value = amount * stakes.chip;
  const isWhole = Math.abs(value - Math.round(value)) < 1e-6;
  const digits = { minimumFractionDigits: isWhole ? 0 : 2, maximumFractionDigits: stakes.chip < 0.01 ? 6 : 2 };
  return value.toLocaleString("en", { ...digits, signDisplay });
}

function cardsOf(text) {
  return text.match(/../g) ?? [];
}

// Such as "blinds 5, 10".
function forcedBetsInWords(stakes) {
  const listed = (amounts) => amounts.filter(Boolean).map((amount) => formatChips(amount, stakes));
  const [antes, blinds] = [listed(stakes.antes), listed(stakes.blinds.toSorted((a, b) => a - b))];
  const allAlike = antes.length === stakes.antes.length && new Set(antes).size === 1;
  const parts = [
    blinds.length && `blinds ${blinds.join(" / ")}`,
    antes.length && (allAlike ? `antes ${antes[0]} each` : `antes ${antes.join(" / ")}`),
  ];
  return parts.filter(Boolean).join(", ");
}

// Each step has `text`, and `pot`, which includes the bets. By position it has `stacks` (null where unbounded), this
// round's `bets`, `folded`, `notes` and `equities`. `dealt` counts the board cards, and `actor` is who has just acted.
function stepsOf(hand) {
  const { stakes, names } = hand;
  const chips = (amount) => formatChips(amount, stakes);
  const table = {
    pot: 0,
    stacks: [...stakes.stacks],
    bets: [...stakes.blinds],
    folded: names.map(() => false),
    dealt: 0,
  };

  function pay(position, amount) {
    table.pot += amount;
    if (table.stacks[position] !== null) table.stacks[position] -= amount;
  }

  function act(position, deed) {
    return { text: `${names[position]} ${deed}`, notes: { [position]: deed }, actor: position };
  }

  function wager(verb, position, added, showsTotal) {
    pay(position, added);
    table.bets[position] += added;
    const allIn = table.stacks[position] === 0 ? ", all in" : "";
    return act(position, `${verb} ${chips(showsTotal ? table.bets[position] : added)}${allIn}`);
  }

  function deal(round) {
    const cards = cardsOf(hand.board).slice(table.dealt, (table.dealt += stakes.boardCards[round]));
    const details = [cards.join(" "), round === 0 && forcedBetsInWords(stakes)].filter(Boolean).join(", ");
    return { text: stakes.rounds[round] + (details && `: ${details}`), heading: true };
  }

  const handlers = {
    deal,
    check: (position) => act(position, "checks"),
    call: (position, added) => wager("calls", position, added, false),
    bet: (position, added) => wager("bets", position, added, false),
    raise: (position, added) => wager("raises to", position, added, true),
    fold(position) {
      table.folded[position] = true;
      return act(position, "folds");
    },
    return(position, amount) {
      pay(position, -amount);
      table.bets[position] = Math.max(0, table.bets[position] - amount);
      const text = `Uncalled bet of ${chips(amount)} returned to ${names[position]}`;
      return { text, notes: { [position]: `takes back ${chips(amount)}` } };
    },
    showdown(shown) {
      const text = `Showdown: ${shown.map(([position, note]) => `${names[position]} (${note})`).join(", ")}`;
      return { text, heading: true, notes: Object.fromEntries(shown), pots: hand.pots };
    },
    rake(amount) {
      table.pot -= amount;
      return { text: `Rake of ${chips(amount)}` };
    },
    award(awards) {
      for (const [position, amount] of awards) pay(position, -amount);
      table.pot = 0;
      const collects = (amount) => `${amount > 0 ? "collects" : "pays"} ${chips(Math.abs(amount))}`;
      const lines = awards.map(([at, amount, pots]) => `${names[at]} ${collects(amount)}${pots && ` from ${pots}`}`);
      const notes = Object.fromEntries(awards.map(([position, amount]) => [position, collects(amount)]));
      return { text: lines.join("; ") || "The hand is over", heading: true, notes, results: hand.values };
    },
  };
  const gathersBets = new Set(["deal", "showdown", "rake", "award"]);
  const snapshot = (step, index) => ({ notes: {}, ...step, ...structuredClone(table), equities: hand.equities?.[index] ?? [] });

  names.forEach((_, position) => pay(position, stakes.antes[position] + stakes.blinds[position]));
  const first = snapshot(deal(0), 0);
  const later = hand.events.map(([kind, ...details], index) => {
    if (gathersBets.has(kind)) table.bets.fill(0);
    return snapshot(handlers[kind](...details), index + 1);
  });
  return [first, ...later];
}
