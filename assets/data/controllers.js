// The Data page's scripts, by the names that its layouts give them.

import { drawing } from "./drawing.js";
import { fitting } from "./fitting.js";
import { hands } from "./hands.js";
import { kept } from "./memory.js";
import { paste } from "./paste.js";
import { tabs } from "./tabs.js";
import { upload } from "./upload.js";
import { whenSeen } from "./when-seen.js";

/** @type {Record<string, Controller>} */
export const DATA_CONTROLLERS = { drawing, fitting, hands, kept, paste, tabs, upload, "when-seen": whenSeen };
