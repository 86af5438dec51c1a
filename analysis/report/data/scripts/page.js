
"use strict";

for (const chart of document.querySelectorAll(".line-chart")) {
  const keys = [...chart.querySelectorAll(".legend button")];
  const lines = chart.querySelectorAll("svg g");
  const picked = (key) => key.getAttribute("aria-pressed") === "true";
  for (const key of keys) {
    key.addEventListener("click", () => {
      key.setAttribute("aria-pressed", !picked(key));
      lines.forEach((line, i) => line.classList.toggle("dimmed", keys.some(picked) && !picked(keys[i])));
    });
  }
}

// A touch screen has no tooltips, so a hand's figures also appear under its chart.
for (const chart of document.querySelectorAll(".hand-chart")) {
  chart.querySelector(".hands").addEventListener("pointerover", (event) => {
    chart.querySelector("output").textContent = event.target.title;
  });
}
