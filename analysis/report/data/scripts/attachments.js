// Unpacks what `attachments.py` put in the page: a JSON list, deflated and in Base64.

let unpacking;

async function attachment(number) {
  unpacking ??= unpack(document.getElementById("attachments").textContent);
  return (await unpacking)[number];
}

function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"))).json();
}
