// Draws one step of a hand: the pot, the board and the seats.

function drawCard(name) {
  if (!name) return element("span", "card back");
  const [rank, suit] = name;
  const picture = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  picture.appendChild(document.createElementNS(picture.namespaceURI, "use")).setAttribute("href", `#suit-${suit}`);
  const card = element("span", `card suit-${suit}`, element("b", "", rank === "T" ? "10" : rank), picture);
  card.setAttribute("role", "img");
  card.setAttribute("aria-label", name);
  return card;
}

// Seats go clockwise from the bottom, on an oval that is squared a little to use the stage's corners.
function placeOnOval(node, position, seats) {
  const angle = 2 * Math.PI * (position / seats + 0.25);
  const squared = (along) => (Math.sign(along) * Math.abs(along) ** (seats > 6 ? 0.85 : 0.7)).toFixed(3);
  node.style.setProperty("--x", squared(Math.cos(angle)));
  node.style.setProperty("--y", squared(Math.sin(angle)));
  return node;
}

function drawSeat(hand, step, position) {
  const { stakes, names } = hand;
  const [stack, result, equity] = [step.stacks[position], step.results?.[position], step.equities[position]];
  const hole = cardsOf(hand.holes[position]);
  const cards = element("div", "cards", ...Array.from({ length: stakes.holeCards }, (_, i) => drawCard(hole[i])));
  const side = position > names.length / 2 ? "left" : "right";
  cards.append(element("span", `share ${side}`, Number.isInteger(equity) ? `${equity}%` : ""));
  const behind = element("span", "stack", stack === null ? "" : formatChips(stack, stakes));
  const plate = element(
    "div",
    "plate",
    element("b", "", names[position]),
    element("small", "", stakes.positions[position], behind),
    element("small", "deed", step.notes[position] ?? ""),
  );
  const amount = result ?? step.bets[position];
  const signs = step.results ? "exceptZero" : "negative";
  const chips = element("div", step.results ? "bet result" : "bet", amount ? formatChips(amount, stakes, signs) : "");
  const place = element("div", "place", element("div", "seat", cards, plate), chips);
  place.classList.toggle("folded", step.folded[position]);
  place.classList.toggle("acting", step.actor === position);
  place.classList.toggle("won", result > 0);
  return placeOnOval(place, position, names.length);
}

function drawTable(stage, hand, step) {
  const part = (selector) => stage.querySelector(selector);
  const { stakes, names } = hand;
  const board = cardsOf(hand.board);
  const boardSize = stakes.boardCards.reduce((sum, cards) => sum + cards);
  const boardCard = (_, i) => (i < step.dealt ? drawCard(board[i]) : element("span", "card undealt"));
  const potName = (size, i) => `${i ? "side" : "main"} ${formatChips(size, stakes)}`;
  stage.dataset.seats = names.length <= 3 ? "few" : names.length <= 6 ? "some" : "many";
  part(".pot").textContent = `Pot ${formatChips(step.pot, stakes)}`;
  part(".side-pots").textContent = step.pots?.map(potName).join(" · ") ?? "";
  part(".board").replaceChildren(...Array.from({ length: boardSize }, boardCard));
  part(".seats").replaceChildren(...names.map((_, position) => drawSeat(hand, step, position)));
}
