// The note that the server is still compiling the model. It goes when the server says that it has finished.
import { el, overlay, setText } from "../shared/dom.js";
import { pause, persistently } from "../shared/net.js";
import { address } from "../shared/root.js";
import { say } from "../shared/words.js";

const POLL_MS = 2000;

const note = el("div", { id: "speeding-up", role: "status" });

export async function saySpeedingUp() {
  if (note.isConnected) return;
  overlay().append(note);
  setText(note, say("speeding up"));
  do await pause(POLL_MS);
  while ((await persistently(address("/health"), {}, (response) => response.json())).compiling);
  note.remove();
}
