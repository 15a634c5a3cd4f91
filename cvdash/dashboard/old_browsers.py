"""A plain message for a browser that is too old. Its script stands alone, and is in the JavaScript of 2009."""

import base64
import hashlib

# These features all came with Safari 15.4. A script of ours or of Dash's that fails to parse tells the same story.
# The message names later versions, which also have MathML, subgrid and container queries. A browser in between is let
# in, since it loses only some of the layout.
_SCRIPT = """(function () {
  function explain() {
    document.getElementById("too-old").removeAttribute("hidden");
    document.getElementById("react-entry-point").style.display = "none";
  }
  var has = window.CSS && CSS.supports && CSS.supports("selector(:has(a))");
  if (!(has && window.structuredClone && window.HTMLDialogElement && [].at)) explain();
  window.addEventListener("error", function (event) {
    var ours = (event.filename || "").indexOf(location.origin + "/") === 0;
    if (ours && document.readyState === "loading" && /SyntaxError/.test(event.message)) explain();
  });
})();"""

SCRIPT_HASH = f"'sha256-{base64.b64encode(hashlib.sha256(_SCRIPT.encode()).digest()).decode()}'"
"""For the content security policy."""

HTML = f"""<div id="too-old" role="alert" hidden style="margin: 20vh auto; padding: 1em; max-width: 30em">
<h1>This browser is too old for the dashboard.</h1>
<p>It needs Safari 16 (iOS 16), Chrome or Edge 117, Firefox 121, or anything later.
Update this browser, or open the same address in another.</p>
</div>
<script>{_SCRIPT}</script>"""
"""It goes after Dash's entry point, and before any other script."""
