// Joins the filters, the list of hands, a pair's view and the replayer, and draws them all from the page's address.

const ROWS_PER_PAGE = 8;

function fillChoices(form, content, pairs) {
  const names = [...new Set([...content.players, ...pairs.flatMap(([pair]) => pair)])];
  const rounds = content.stakes.reduce((most, { rounds }) => (rounds.length > most.length ? rounds : most), []);
  const choices = { player: names, opponent: names, position: content.positions, "made-hand": content.madeHands };
  for (const [filter, texts] of Object.entries(choices)) for (const text of texts) form.elements[filter].add(new Option(text, text));
  rounds.forEach((name, round) => form.elements["last-round"].add(new Option(name, round)));
}

async function startHandBrowser(root) {
  const [content, pairs] = await Promise.all([root.dataset.hands, root.dataset.pairs].map(attachment));
  const part = (selector) => root.querySelector(selector);
  const form = part(".filters");
  const hands = expandHands(content);
  const everyRow = hands.flatMap((hand) => hand.names.map((_, position) => ({ hand, position })));
  const replay = startReplayer(part(".replay"));
  let view, rows, chosen, page, pairShown;
  let cursor = -1; // the chosen hand's place in `rows`, where it may be listed once for each of its players

  function drawPair() {
    const asked = [view.player, view.opponent];
    const pair = pairs.find(([names]) => names.every((name) => asked.includes(name)));
    if (pair === pairShown) return;
    pairShown = pair;
    part(".pair").innerHTML = pair?.[1] ?? ""; // written, and escaped, by the same templates as the rest of the page
  }

  // The nearest row in that direction with another hand than the chosen one, or -1.
  function neighbour(direction) {
    let at = cursor + direction;
    while (rows[at] && rows[at].hand === chosen) at += direction;
    return rows[at] ? at : -1;
  }

  function drawList() {
    const start = page * ROWS_PER_PAGE;
    const lines = rows.slice(start, start + ROWS_PER_PAGE).map((row, i) => {
      const line = drawRow(row, view);
      line.setAttribute("aria-current", row.hand === chosen);
      line.addEventListener("click", (event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return; // the link opens in another tab
        event.preventDefault();
        event.stopPropagation();
        choose(start + i);
      });
      return line;
    });
    part(".hand-list tbody").replaceChildren(...lines);
    const range = `${(start + 1).toLocaleString("en")} to ${(start + lines.length).toLocaleString("en")}`;
    const found = `${counted(rows.length, "row")}, from ${counted(new Set(rows.map((row) => row.hand)).size, "hand")}`;
    part(".list-head output").textContent = rows.length ? `${range} of ${found}` : "No hand on this page matches.";
    part('[data-page="-1"]').disabled = page === 0;
    part('[data-page="1"]').disabled = start + ROWS_PER_PAGE >= rows.length;
  }

  function draw(newView, isNew) {
    view = newView;
    const problems = [];
    for (const field of form.elements) field.value = view[field.name] ?? "";
    try {
      rows = selectRows(everyRow, view, content);
    } catch (error) {
      if (!(error instanceof FilterError)) throw error;
      rows = [];
      problems.push(error.message);
    }
    chosen = view.hand ? hands.find((hand) => hand.id === view.hand) : rows[0]?.hand;
    if (view.hand && !chosen) problems.push(`This page does not hold the hand ${view.hand}.`);
    if (!view.hand || !chosen || rows[cursor]?.hand !== chosen) cursor = rows.findIndex((row) => row.hand === chosen);
    page = Math.floor(Math.max(cursor, 0) / ROWS_PER_PAGE);
    part("[role=alert]").textContent = problems.join(" ");
    part("[role=alert]").hidden = !problems.length;
    for (const button of root.querySelectorAll("[data-hand]")) button.disabled = neighbour(+button.dataset.hand) < 0;
    drawPair();
    drawList();
    replay(chosen);
    if (isNew) (view.hand && chosen ? part(".replay") : root.closest("section")).scrollIntoView();
  }

  function choose(index) {
    cursor = index;
    if (rows[index].hand.id !== view.hand) go({ ...view, hand: rows[index].hand.id });
    part(".replay").focus({ preventScroll: true });
    part(".replay").scrollIntoView({ block: "nearest" });
  }

  fillChoices(form, content, pairs);
  root.hidden = false;
  const go = followAddress(draw);
  form.addEventListener("change", () => go(Object.fromEntries(new FormData(form))));
  part("[data-clear]").addEventListener("click", () => go({}));
  for (const button of root.querySelectorAll("[data-hand]")) {
    button.addEventListener("click", () => choose(neighbour(+button.dataset.hand)));
  }
  for (const button of root.querySelectorAll("[data-page]")) {
    button.addEventListener("click", () => {
      page += +button.dataset.page;
      drawList();
    });
  }
}

document.querySelectorAll(".browser").forEach(startHandBrowser);
