
const MILLISECONDS_PER_STEP = 900;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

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
function place(node, position, seats) {
  const angle = 2 * Math.PI * (position / seats + 0.25);
  const squared = (along) => (Math.sign(along) * Math.abs(along) ** (seats > 6 ? 0.85 : 0.7)).toFixed(3);
  node.style.setProperty("--x", squared(Math.cos(angle)));
  node.style.setProperty("--y", squared(Math.sin(angle)));
  return node;
}

function drawSeat(hand, step, position) {
  const seat = hand.seats[position];
  const result = step.results?.[position];
  const won = result?.startsWith("+") ? " won" : "";
  const state = (step.folded[position] ? " folded" : "") + (step.actor === position ? " acting" : "") + won;
  const resting = [seat.position, step.stacks[position]].filter(Boolean).join(" · ");
  const note = step.notes[position];
  const plate = element("div", "plate", element("b", "", seat.name), element("small", note && "deed", note || resting));
  plate.title = seat.name;
  const cards = element("div", "cards", ...seat.cards.map(drawCard));
  const side = position > hand.seats.length / 2 ? "left" : "right";
  cards.append(element("span", `share ${side}`, step.shares[position]));
  return [
    element("div", `seat${state}`, cards, plate),
    result ? element("div", `bet result${won}`, result === "0" ? "" : result) : element("div", "bet", step.bets[position]),
  ].map((node) => place(node, position, hand.seats.length));
}

function startReplayer(figure) {
  const hands = JSON.parse(figure.querySelector("script").textContent);
  const part = (selector) => figure.querySelector(selector);
  const button = (name) => part(`[data-go="${name}"]`);
  const story = part(".story ol");
  let hand, at, timer;

  function show(index) {
    const last = hand.steps.length - 1;
    at = Math.max(0, Math.min(last, index));
    const step = hand.steps[at];
    part(".pot").textContent = `Pot ${step.pot}`;
    part(".board").replaceChildren(
      ...hand.board.map((card, i) => (i < step.cards ? drawCard(card) : element("span", "card undealt"))),
    );
    part(".seats").replaceChildren(...hand.seats.flatMap((_, position) => drawSeat(hand, step, position)));
    story.querySelectorAll("button").forEach((line, i) => {
      line.setAttribute("aria-current", i === at);
      line.classList.toggle("later", i > at);
      if (i === at) story.scrollTop = line.offsetTop - story.clientHeight / 2;
    });
    for (const name of ["start", "back"]) button(name).setAttribute("aria-disabled", at === 0);
    for (const name of ["next", "end"]) button(name).setAttribute("aria-disabled", at === last);
    if (at === last) setPlaying(false);
  }

  function setPlaying(playing) {
    clearInterval(timer);
    timer = playing ? setInterval(() => show(at + 1), MILLISECONDS_PER_STEP) : null;
    button("play").textContent = playing ? "Pause" : "Play";
    button("play").setAttribute("aria-pressed", playing);
  }

  function jump(index) {
    setPlaying(false);
    show(index);
  }

  function open(index) {
    hand = hands[index];
    part(".seats").className = `seats ${hand.seats.length <= 3 ? "few" : hand.seats.length > 6 ? "many" : ""}`;
    part(".source").textContent = hand.source;
    story.replaceChildren(
      ...hand.steps.map((step, i) => {
        const line = element("button", step.heading ? "heading" : "", step.text);
        line.tabIndex = -1;
        line.addEventListener("click", () => jump(i));
        return element("li", "", line);
      }),
    );
    jump(0);
  }

  const moves = {
    start: () => jump(0),
    back: () => jump(at - 1),
    next: () => jump(at + 1),
    end: () => jump(Infinity),
    play() {
      if (at === hand.steps.length - 1) show(0);
      setPlaying(!timer);
    },
  };
  const keys = { ArrowLeft: moves.back, ArrowRight: moves.next, Home: moves.start, End: moves.end };
  for (const [name, move] of Object.entries(moves)) button(name).addEventListener("click", move);
  part(".replay").addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.altKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  part("select").addEventListener("change", (event) => open(event.target.selectedIndex));
  open(part("select").selectedIndex);
}

document.querySelectorAll(".replayer").forEach(startReplayer);
