// The scripts that the layouts in cvdash/dashboard/lessons/ name.

import { lessonPolls } from "../explore/polls.js";
import { follow, ghost, marks, panel, title } from "./comparing.js";
import { ends, snapshot, start } from "./density.js";
import { diagram } from "./diagram.js";
import { contours, landscape } from "./landscape.js";
import { prediction } from "./prediction.js";
import { keepPresenting } from "./presenting.js";
import { exploreLink, lesson } from "./step.js";

/** @type {Record<string, Controller>} */
export const LESSON_CONTROLLERS = {
  "explore-link": exploreLink,
  lesson,
  "lesson-contours": contours,
  "lesson-diagram": diagram,
  "lesson-ends": ends,
  "lesson-follow": follow,
  "lesson-ghost": ghost,
  "lesson-landscape": landscape,
  "lesson-marks": marks,
  "lesson-panel": panel,
  "lesson-polls": lessonPolls,
  "lesson-presenting": keepPresenting,
  "lesson-snapshot": snapshot,
  "lesson-start": start,
  "lesson-title": title,
  prediction,
};
