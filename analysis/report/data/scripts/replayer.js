// Steps through one hand, by buttons, by the list of its steps, or by the keyboard.

const MILLISECONDS_PER_STEP = 900;

// Whether the focused element has its own use for the left and right arrows.
function needsArrowKeys(target) {
  return target.matches("input") || (target.matches(".scrolls") && target.scrollWidth > target.clientWidth);
}

// Returns the function that opens a hand, or hides the replayer if it is given none.
function startReplayer(root) {
  const part = (selector) => root.querySelector(selector);
  const button = (name) => part(`[data-go="${name}"]`);
  const story = part(".story ol");
  let hand, steps, at, timer;

  function show(index) {
    const last = steps.length - 1;
    at = Math.max(0, Math.min(last, index));
    drawTable(part(".stage"), hand, steps[at]);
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

  function describeHand() {
    const link = element("a", "", `Hand ${hand.label}`);
    link.href = addressOf({ hand: hand.id });
    link.title = "The address of this hand";
    const size = (hand.pot / hand.stakes.bigBlind).toLocaleString("en", { maximumFractionDigits: 1 });
    part("h3").replaceChildren(link, element("small", "", ` a pot of ${size} big blind${size === "1" ? "" : "s"}`));
    const where = `Line ${hand.line.toLocaleString("en")} of ${hand.log.name}. ${hand.remarks ?? ""}`;
    const command = hand.log.argument ? [element("code", "", `pokerdojo replay ${hand.log.argument} --hand ${hand.label}`)] : [];
    part(".source").replaceChildren(where, ...command);
  }

  function open(chosen) {
    if (chosen && chosen === hand) return;
    hand = chosen;
    root.hidden = !hand;
    if (!hand) return setPlaying(false);
    steps = stepsOf(hand);
    describeHand();
    story.replaceChildren(
      ...steps.map((step, i) => {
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
      if (at === steps.length - 1) show(0);
      setPlaying(!timer);
    },
  };
  for (const [name, move] of Object.entries(moves)) button(name).addEventListener("click", move);

  // The arrows work wherever the focus is. Home and End also scroll the page, so they work only inside the replayer.
  document.addEventListener("keydown", (event) => {
    if (!hand || event.altKey || event.metaKey || event.ctrlKey || event.shiftKey || needsArrowKeys(event.target)) return;
    const inside = root.contains(event.target) ? { Home: moves.start, End: moves.end } : {};
    const move = { ArrowLeft: moves.back, ArrowRight: moves.next, ...inside }[event.key];
    if (!move) return;
    event.preventDefault();
    move();
  });
  return open;
}
