// What charts do under the pointer. The listeners are on the document, since a pair's chart is added after loading.

// Pressing names in a line chart's legend dims the other lines.
document.addEventListener("click", (event) => {
  const pressed = event.target.closest(".line-chart .legend button");
  if (!pressed) return;
  const isPicked = (key) => key.getAttribute("aria-pressed") === "true";
  pressed.setAttribute("aria-pressed", !isPicked(pressed));
  const keys = [...pressed.parentNode.children];
  const lines = pressed.closest("figure").querySelectorAll("svg g");
  lines.forEach((line, i) => line.classList.toggle("dimmed", keys.some(isPicked) && !isPicked(keys[i])));
});

// A touch screen has no tooltips, so a starting hand's figures also appear under its chart.
document.addEventListener("pointerover", (event) => {
  const square = event.target.closest(".hands span");
  if (square) square.closest("figure").querySelector("output").textContent = square.title;
});
