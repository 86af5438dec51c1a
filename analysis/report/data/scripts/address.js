// Keeps the hand browser's view in the page's address, as in #player=cfr&result=lost&hand=seating-1.log:17.
// Everything is drawn from the view, so Back, Forward, reloading and a shared link all show the same thing.

function addressOf(view) {
  const query = new URLSearchParams(Object.entries(view).filter(([, value]) => value));
  return `#${String(query).replaceAll("%3A", ":").replaceAll("%2F", "/")}`;
}

function isView(address) {
  return address.includes("=");
}

// Calls `draw(view, isNew)` now and whenever the view changes. `isNew` means that a link or a typed address led to it,
// and not the history. Returns the function that goes to another view.
function followAddress(draw) {
  let current = "#";

  function arrive() {
    const isNew = history.state === null && isView(location.hash);
    // A section's link has no view in its address. Its entry in the history remembers the view that was showing.
    current = history.state ?? (isView(location.hash) ? location.hash : current);
    history.replaceState(current, "");
    draw(Object.fromEntries(new URLSearchParams(current.slice(1))), isNew);
  }

  addEventListener("popstate", arrive);
  // A link to the present address makes no entry in the history, but must still bring the view into sight.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (!link || !isView(link.hash) || link.hash !== location.hash) return;
    history.replaceState(null, "");
    arrive();
  });
  arrive();
  return (view) => {
    const address = addressOf(view);
    history.pushState(address, "", address === "#" ? location.pathname + location.search : address);
    arrive();
  };
}
