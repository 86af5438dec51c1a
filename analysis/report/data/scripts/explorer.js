
// The explorer of a solved round. Each decision has `hands`: for each of the 169 `classes`, a list of holdings as
// [name, weight, each action's probability in thousandths, [EV, each action's EV]]. For each action, `after` has the
// next decision's place in `decisions`, or else the reason why there is none. `possible` counts each class's
// holdings that the board allows.

function actionColours(decision) {
  const bets = decision.sizes.filter(Boolean).length;
  const firstBet = decision.actions.length - bets;
  return decision.actions.map((action, i) => {
    if (i < firstBet) return action === "fold" ? "var(--fold)" : "var(--call)";
    const largeness = bets > 1 ? (100 * (i - firstBet)) / (bets - 1) : 70;
    return `color-mix(in srgb, var(--large-bet) ${largeness}%, var(--small-bet))`;
  });
}

function weightedMean(holdings, valueOf) {
  const known = holdings.filter((holding) => valueOf(holding) !== null);
  const total = known.reduce((sum, [, weight]) => sum + weight, 0);
  return total ? known.reduce((sum, holding) => sum + holding[1] * valueOf(holding), 0) / total : null;
}

// The most aggressive action is on the left.
function strategyGradient(holdings, colours) {
  let end = 0;
  const stops = [...colours.keys()].reverse().map((i) => {
    end += weightedMean(holdings, (holding) => holding[2][i]) / 10;
    return `${colours[i]} 0 ${end}%`;
  });
  return `linear-gradient(to right, ${stops.join()})`;
}

function startExplorer(figure) {
  const { classes, possible, decimals, start, decisions } = JSON.parse(figure.querySelector("script").textContent);
  const part = (selector) => figure.querySelector(selector);
  const chips = (amount, places = decimals) =>
    amount === null ? "–" : (+amount.toFixed(places) + 0).toLocaleString("en", { minimumFractionDigits: places });
  let chosenClass = 0;

  function button(onClick, ...children) {
    const made = element("button", "", ...children);
    made.type = "button";
    made.disabled = !onClick;
    if (onClick) made.addEventListener("click", onClick);
    return made;
  }

  function drawTrail(place) {
    const steps = [];
    for (let at = place; at !== null; at = decisions[at].parent) {
      const before = decisions[decisions[at].parent];
      const label = before ? `${before.player} ${before.actions[before.after.indexOf(at)]}` : decisions[at].line || "Start";
      steps.unshift(button(show.bind(null, at), label));
    }
    steps.at(-1).setAttribute("aria-current", "step");
    part(".trail").replaceChildren(...steps);
  }

  function drawChoice(decision, colour, i) {
    const next = decision.after[i];
    const goesOn = typeof next === "number";
    const note = [decision.sizes[i] && `${decision.sizes[i]} of the pot`, goesOn ? "next ›" : next].filter(Boolean);
    const choice = button(
      goesOn && (() => show(next)),
      decision.actions[i],
      element("b", "", `${(100 * decision.frequencies[i]).toFixed(1)}%`),
      element("small", "", note.join(" · ")),
    );
    choice.style.setProperty("--colour", colour);
    return choice;
  }

  function drawSquare(decision, colours, index) {
    const holdings = decision.hands[index];
    const name = element("b", "", classes[index]);
    if (!holdings.length) return button(null, name);
    const ev = element("small", "", chips(weightedMean(holdings, (holding) => holding[3][0]), Math.max(decimals - 1, 0)));
    const square = button(() => drawHoldings(decision, colours, index), name, ev);
    square.style.backgroundImage = strategyGradient(holdings, colours);
    const meanWeight = holdings.reduce((sum, [, weight]) => sum + weight, 0) / possible[index];
    square.style.backgroundSize = `100% max(3px, ${100 * meanWeight}%)`;
    return square;
  }

  function drawHoldings(decision, colours, index) {
    chosenClass = index;
    [...part(".squares").children].forEach((square, i) => square.setAttribute("aria-pressed", i === index));
    const headings = ["weight", "EV", ...decision.actions].map((text) => element("th", "number", text));
    const rows = (decision.hands[index] ?? []).map(([name, weight, strategy, [ev, ...actionEvs]]) => {
      const cells = strategy.map((thousandths, i) => {
        const cell = element("td", "number", `${(thousandths / 10).toFixed(0)}%`, element("small", "", chips(actionEvs[i])));
        cell.style.backgroundImage = `linear-gradient(${colours[i]} 0 100%)`;
        cell.style.backgroundSize = `${thousandths / 10}% 4px`;
        return cell;
      });
      const figures = [weight.toPrecision(2), chips(ev)].map((text) => element("td", "number", text));
      return element("tr", "", element("td", "text", name), ...figures, ...cells);
    });
    const head = element("thead", "", element("tr", "", element("th", "text", classes[index] ?? ""), ...headings));
    part(".holdings").replaceChildren(element("table", "", head, element("tbody", "", ...rows)));
  }

  function show(place) {
    const decision = decisions[place];
    const colours = actionColours(decision);
    const hadFocus = figure.contains(document.activeElement);
    drawTrail(place);
    const figures = element("small", "", ` pot ${chips(decision.pot, 0)} · EV of the range ${chips(decision.ev)}`);
    part(".to-act").replaceChildren(`${decision.player} to act`, figures);
    part(".warning").textContent = decision.warning;
    part(".warning").hidden = !decision.warning;
    part(".choices").replaceChildren(...colours.map((colour, i) => drawChoice(decision, colour, i)));
    part(".squares").replaceChildren(...classes.map((_, index) => drawSquare(decision, colours, index)));
    const inRange = (holdings) => holdings?.length;
    drawHoldings(decision, colours, inRange(decision.hands[chosenClass]) ? chosenClass : decision.hands.findIndex(inRange));
    if (hadFocus) part("[aria-current]").focus({ preventScroll: true });
  }

  show(start);
}

document.querySelectorAll(".explorer").forEach(startExplorer);
