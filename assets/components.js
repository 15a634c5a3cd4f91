// The script for `cvdash.components`. Dash finds a component by its namespace and its name.

import { Control } from "./control/component.js";
import { guardSliders } from "./shared/touch-sliders.js";
import { Simulation } from "./simulation/component.js";
import { Stage } from "./stage/component.js";

export const components = (window.cvdash = { Simulation, Control, Stage });
guardSliders();
