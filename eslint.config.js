import css from "@eslint/css";
import js from "@eslint/js";
import support from "@mdn/browser-compat-data/forLegacyNode";
import compat from "eslint-plugin-compat";
import esx from "eslint-plugin-es-x";
import globals from "globals";

// The oldest browser is Safari 15.4, as `browserslist` in package.json says. It has ES2022, but for static blocks and
// lookbehind. The compat plugin knows its web APIs, but cannot tell the type of a variable; so methods are listed here.
const NEWER_MEMBERS = [
  ...["checkVisibility", "computedStyleMap", "inert", "requestSubmit", "roundRect"],
  ...["hidePopover", "showPicker", "showPopover", "startViewTransition", "togglePopover"],
  ...["adoptedStyleSheets", "attachInternals", "transferControlToOffscreen", "userActivation"],
  ...["toReversed", "toSorted", "toSpliced", "isWellFormed", "toWellFormed"],
  ...["difference", "intersection", "isDisjointFrom", "isSubsetOf", "isSupersetOf", "symmetricDifference", "union"],
];
// It also misses static members, such as AbortSignal.any, so those come from MDN's tables.
const NEWER_STATICS = Object.entries(support.api).flatMap(([object, members]) =>
  Object.entries(members)
    .filter(([name]) => name.endsWith("_static"))
    .filter(([, { __compat }]) => !(parseFloat([__compat.support.safari].flat()[0].version_added) <= 15.4))
    .map(([name]) => ({ object, property: name.replace("_static", "") })),
);
const lacks = (what) => `Safari 15.4 lacks ${what}.`;

export default [
  {
    files: ["**/*.js"],
    plugins: { compat, "es-x": esx },
    languageOptions: {
      ecmaVersion: 2022,
      globals: { ...globals.browser, Plotly: "readonly", React: "readonly", ReactDOM: "readonly" },
    },
    settings: { lintAllEsApis: true },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: ["error", "smart"],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "no-var": "error",
      "prefer-const": "error",

      ...esx.configs["flat/restrict-to-es2022"].rules,
      "es-x/no-class-static-block": "error",
      "es-x/no-regexp-lookbehind-assertions": "error",
      // Safari has these two since 15.4, though the standard has them since 2023.
      "es-x/no-array-prototype-findlast-findlastindex": "off",
      "es-x/no-array-prototype-with": ["error", { aggressive: true }],
      "es-x/no-array-fromasync": "error",
      "compat/compat": "error",
      "no-restricted-properties": [
        "error",
        ...[...NEWER_STATICS, ...NEWER_MEMBERS.map((property) => ({ property }))].map((member) => ({
          ...member,
          message: lacks("it"),
        })),
      ],
    },
  },
  {
    files: ["**/*.css"],
    plugins: { css },
    language: "css/css",
    rules: {
      "no-restricted-syntax": [
        "error",
        { selector: "Rule :matches(Rule, Atrule)", message: lacks("nesting") },
        { selector: "FeatureRange", message: lacks("ranges in media queries; use min-width and max-width") },
        { selector: "Function[name=/^(color-mix|light-dark)$/]", message: lacks("this colour function") },
        ...["user-select", "backdrop-filter", "text-size-adjust", "hyphens"].map((name) => ({
          selector: `Block:not(:has(> Declaration[property="-webkit-${name}"])) > Declaration[property="${name}"]`,
          message: lacks(`${name} without -webkit-${name} beside it`),
        })),
      ],
    },
  },
];
