// The dashboard's script: the public components, and the controllers that its own layouts name.

import { classPage, classPanel } from "./classroom/teacher.js";
import { components } from "./components.js";
import { DATA_CONTROLLERS } from "./data/controllers.js";
import { electionAddress, electionReveal, electionSlider } from "./elections/elections.js";
import { electionUpload } from "./elections/own-table.js";
import { electionCount } from "./explore/count.js";
import { exportDialog } from "./explore/export.js";
import { landscapeToggle } from "./explore/landscape.js";
import { pin } from "./explore/pin.js";
import { pollsToggle } from "./explore/polls.js";
import { strip } from "./explore/strip.js";
import { title } from "./explore/title.js";
import { viewText } from "./explore/view-text.js";
import { welcome } from "./explore/welcome.js";
import { LESSON_CONTROLLERS } from "./lessons/controllers.js";
import { mapPage, mapScenario } from "./map/page.js";
import { scrollToSection } from "./model/section.js";
import { embedLink, followAddress, navigation } from "./page/address.js";
import { copy } from "./page/copy.js";
import { graph } from "./page/graph.js";
import { skip, themeToggle } from "./page/masthead.js";
import { presenter } from "./page/presenter.js";
import { printing } from "./page/print.js";
import { share } from "./page/share.js";
import { start } from "./page/start.js";
import { undoAndRedo } from "./page/undo.js";
import { controllerComponent, Field, Markup, Select } from "./page/widgets.js";
import { countInUse } from "./sidebar/folds.js";
import { addButton, entryName, removeButton } from "./sidebar/lists.js";
import { presets } from "./sidebar/presets.js";
import { shownWhile } from "./sidebar/shown-while.js";
import { spaces } from "./sidebar/spaces.js";
import { fromBanner, fromHere, markEditor } from "./timeline/from-here.js";
import { systemPanels } from "./systems/panels.js";

/** @type {Record<string, Controller>} */
const CONTROLLERS = {
  address: followAddress,
  copy,
  "embed-link": embedLink,
  graph,
  navigation,
  presenter,
  printing,
  share,
  skip,
  theme: themeToggle,
  undo: undoAndRedo,

  add: addButton,
  count: countInUse,
  "entry-name": entryName,
  presets,
  remove: removeButton,
  "shown-while": shownWhile,
  spaces,

  "from-banner": fromBanner,
  "from-here": fromHere,
  "mark-editor": markEditor,

  "election-count": electionCount,
  export: exportDialog,
  landscape: landscapeToggle,
  pin,
  polls: pollsToggle,
  strip,
  title,
  "view-text": viewText,
  welcome,

  map: mapPage,
  "map-scenario": mapScenario,
  systems: systemPanels,

  ...LESSON_CONTROLLERS,
  "scroll-to-section": scrollToSection,

  class: classPage,
  "class-panel": classPanel,

  ...DATA_CONTROLLERS,

  "election-address": electionAddress,
  "election-reveal": electionReveal,
  "election-slider": electionSlider,
  "election-upload": electionUpload,
};

Object.assign(components, { Controller: controllerComponent(CONTROLLERS), Markup, Select, Field });
start();
