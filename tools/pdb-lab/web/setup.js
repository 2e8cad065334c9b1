// The one record of what is asked: the board, its goal and the metric. The tiles, the menus and the
// page's address are drawn from it, and searches read nothing else. Only the two text boxes may
// differ from it, by holding a draft.
import { Refusal, call } from "./api.js";
import { boardText } from "./board.js";
import { button, create, element, input, menu, textArea } from "./elements.js";

/** @typedef {import("./api.js").Puzzle} Puzzle */
/** @typedef {{board?: string, goal?: string}} Drafts */

/**
 * @typedef {object} Setup
 * @property {Puzzle} puzzle
 * @property {string} goalName As in the menu's values, where a goal of one's own is "".
 * @property {string} metric
 */

/** @type {Readonly<Setup>} */
export let setup = {
  puzzle: { width: 1, height: 1, board: [0], goal: [0], solvable: true, reachable: [] },
  goalName: "last",
  metric: "single",
};
/** @type {() => void} */
let onChange;
/** Ends when every change that was asked for has been made or refused. */
let changes = Promise.resolve(true);

const BOXES = { board: textArea("text"), goal: input("own-goal") };
const PARTS = /** @type {("board" | "goal")[]} */ (["board", "goal"]);

export const randomWord = () => `${crypto.getRandomValues(new Uint32Array(1))[0]}`;
export const isMultiTile = () => setup.metric === "multi";
/** @param {"board" | "goal"} part */
export const textOf = (part) => boardText(setup.puzzle[part], setup.puzzle.width);
/** @param {string} name */
export const goalLabel = (name) => [...menu("goal").options].find((o) => o.value === name)?.text;
const hasPuzzle = () => setup.puzzle.width > 1;
const sizeText = () => `${setup.puzzle.width}x${setup.puzzle.height}`;

/** @returns {Drafts} */
function drafts() {
  const typed = PARTS.filter((part) => BOXES[part].value !== BOXES[part].defaultValue);
  return Object.fromEntries(typed.map((part) => [part, BOXES[part].value]));
}

function drawMenus() {
  if (![...menu("size").options].some((option) => option.value === sizeText())) {
    menu("size").add(new Option(sizeText()));
  }
  menu("size").value = sizeText();
  menu("goal").value = setup.goalName;
  menu("metric").value = setup.metric;
  element("own-goal-row").hidden = setup.goalName !== "";
}

function writeAddress() {
  const goal = setup.goalName || textOf("goal");
  const fields = new URLSearchParams({ board: textOf("board"), goal, metric: setup.metric });
  try {
    history.replaceState(null, "", `#${fields}`.replace(/\+%2F\+/g, "/"));
  } catch {
    // Safari refuses when tiles slide very fast. The next change catches up.
  }
}

/**
 * @param {Partial<Setup>} change
 * @param {Drafts} spent The drafts that the change replaces. Any other stays in its box.
 */
function update(change, spent) {
  const typed = drafts();
  setup = { ...setup, ...change };
  if (!hasPuzzle()) return;
  for (const part of PARTS) {
    const isKept = part in typed && typed[part] !== spent[part];
    BOXES[part].defaultValue = textOf(part);
    BOXES[part].value = (isKept ? typed[part] : textOf(part)) || "";
  }
  drawMenus();
  writeAddress();
  onChange();
}

/** @param {Error} error One without a message clears the last. */
function showError(error) {
  element("board-error").textContent = error.message;
  element("sizes").replaceChildren(...(error instanceof Refusal ? error.sizes : []).map((size) => {
    const onclick = () => inTurn((typed) => read(typed, setup.goalName, size));
    return Object.assign(create("button", `Read it as ${size}`), { onclick });
  }));
}

/**
 * Makes a change once the earlier ones are over. If it is refused, the menus go back.
 * @param {(typed: Drafts) => unknown} change Is given the drafts as they are now.
 * @returns {Promise<boolean>} Whether it was made.
 */
function inTurn(change) {
  const typed = drafts();
  changes = changes.then(() => change(typed)).then(() => true, (error) => {
    showError(error);
    if (hasPuzzle()) drawMenus();
    return false;
  });
  return changes;
}

/**
 * Takes the puzzle that the server answers with.
 * @param {string} name
 * @param {Record<string, string>} fields
 * @param {Drafts} spent
 */
async function load(name, fields, spent) {
  const { stated_goal: stated, warnings = [], ...puzzle } = await call(name, fields);
  const goal = stated || fields.goal;
  showError(new Error());
  element("board-warning").textContent = warnings.join(" ");
  update({ puzzle, goalName: goalLabel(goal) ? goal : "" }, spent);
}

/**
 * @param {Drafts} typed
 * @param {string} goalName
 */
const goalField = (typed, goalName) => goalName || typed.goal || textOf("goal");

/**
 * @param {Drafts} typed
 * @param {string} goalName
 * @param {string} [size] For a flat list of tiles.
 */
function read(typed, goalName, size = sizeText()) {
  const board = typed.board ?? textOf("board");
  return load("board", { board, goal: goalField(typed, goalName), size }, typed);
}

/**
 * @param {Drafts} typed
 * @param {string} size
 * @param {string} goal
 */
function shuffle(typed, size, goal) {
  const fields = { size, goal, metric: setup.metric, walk: menu("walk").value, seed: randomWord() };
  return load("shuffle", fields, typed);
}

function changeSize() {
  const size = menu("size").value;
  // A goal of one's own fits only the old size.
  inTurn((typed) => shuffle(typed, size, setup.goalName || "last"));
}

/** If the typed board is at fault, the goal still changes, for the board that is drawn. */
function changeGoal() {
  const goalName = menu("goal").value;
  inTurn((typed) => read(typed, goalName).catch(async (error) => {
    // No result may stand beside a goal that it is not for.
    await read({ goal: typed.goal }, goalName).catch(onChange);
    throw error;
  }));
}

/** @param {number[]} board Where sliding has led. */
export function setTiles(board) {
  showError(new Error());
  element("board-warning").textContent = "";
  update({ puzzle: { ...setup.puzzle, board } }, drafts());
}

/** Sets what was only typed, and says whether the boxes then agree with `setup`. */
export const settle = () => inTurn((typed) => Object.keys(typed).length > 0 &&
  read(typed, setup.goalName));

/**
 * Opens the puzzle in the page's address, or else a random one.
 * @param {import("./api.js").Menus} menus
 */
function open({ size = "3x3", goal = "last", metric = "single" }) {
  const saved = new URLSearchParams(location.hash.slice(1));
  const board = saved.get("board");
  inTurn(async (typed) => {
    setup = { ...setup, metric: (saved.get("metric") || metric) === "multi" ? "multi" : "single" };
    if (!board) return shuffle(typed, size, goal);
    const fields = { board, goal: saved.get("goal") || "last" };
    return load("board", fields, typed).catch(async (error) => {
      await shuffle(typed, size, goal);
      throw new Error(`The puzzle in the address was not used: ${error.message}`);
    });
  });
}

/**
 * @param {import("./api.js").Menus} menus
 * @param {() => void} listener Called whenever `setup` has changed, and earlier results are void.
 */
export function startSetup(menus, listener) {
  onChange = listener;
  const readBoxes = () => inTurn((typed) => read(typed, setup.goalName));
  element("typing").onsubmit = (event) => {
    event.preventDefault();
    readBoxes();
  };
  BOXES.board.onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    readBoxes();
  };
  button("shuffle").onclick = () =>
    inTurn((typed) => shuffle(typed, sizeText(), goalField(typed, setup.goalName)));
  menu("size").onchange = changeSize;
  menu("goal").onchange = BOXES.goal.onchange = changeGoal;
  menu("metric").onchange = () => update({ metric: menu("metric").value }, {});
  window.onhashchange = () => open(menus);
  open(menus);
}
