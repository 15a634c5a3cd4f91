// The script of the student's page, which runs without Dash.

import { phone } from "./classroom/phone.js";
import {} from "./shared/color-scheme.js";
import { find } from "./shared/dom.js";

const main = find(document, "main[data-code]");
if (main) phone(main);
