import { call } from "./api.js";
import { boardText, drawBoard, neighbour, tilesAfter } from "./board.js";
import { button, element, input, menu, textArea } from "./elements.js";
import { Player } from "./player.js";
import { clearResults, countText, showMessage, showOutcome } from "./results.js";

/** @typedef {import("./api.js").Puzzle} Puzzle */

/**
 * An arrow pushes a tile, so the blank goes the other way.
 * @type {Record<string, string>}
 */
const SLIDING_KEYS = { ArrowUp: "D", ArrowDown: "U", ArrowLeft: "R", ArrowRight: "L" };

/** @type {Puzzle} */
let puzzle = { width: 1, height: 1, board: [0], goal: [0], solvable: true, reachable: [] };
/** Names the search that is running, so that the answer to any other is dropped. */
let ticket = "";
/** Counts the requests for a board, so that only the latest is heeded. */
let boardRequests = 0;
const player = new Player(draw);

const randomWord = () => `${crypto.getRandomValues(new Uint32Array(1))[0]}`;
const goalField = () => menu("goal").value || input("own-goal").value;

function draw() {
  const tiles = tilesAfter(puzzle, player.played);
  drawBoard(puzzle, tiles, slide);
  const away = tiles.filter((tile, cell) => tile !== 0 && tile !== puzzle.goal[cell]).length;
  const step = `Move ${countText(player.position)} of ${countText(player.moves.length)}`;
  const standing = element("standing");
  standing.className = !puzzle.solvable ? "bad" : away === 0 ? "good" : "";
  if (!puzzle.solvable) {
    const others = puzzle.reachable.join(" or ");
    standing.textContent = `This goal is out of reach.${others && ` Try the goal ${others}.`}`;
  } else if (player.moves) {
    standing.textContent = away === 0 ? `${step}: at the goal` : step;
  } else {
    const noun = away === 1 ? "tile is" : "tiles are";
    standing.textContent = away === 0 ? "At the goal" : `${away} ${noun} out of place`;
  }
}

/** @param {string} next The ticket of the search that now runs; empty for none. */
function setTicket(next) {
  ticket = next;
  button("solve").textContent = ticket ? "Stop" : "Solve";
}

/** Should the server be gone, the search's own request says so. */
const requestStop = () => call("stop", { ticket }).catch(() => {});

/** @param {Puzzle} next */
function setPuzzle(next) {
  if (ticket) requestStop();
  setTicket("");
  puzzle = next;
  const size = `${puzzle.width}x${puzzle.height}`;
  if (![...menu("size").options].some((option) => option.value === size)) {
    menu("size").add(new Option(size));
  }
  menu("size").value = size;
  textArea("text").value = boardText(puzzle.board, puzzle.width);
  input("own-goal").value = boardText(puzzle.goal, puzzle.width);
  element("board-error").textContent = "";
  clearResults();
  player.load("");
}

/** @param {string} move */
function slide(move) {
  const board = tilesAfter(puzzle, player.played);
  if (neighbour(puzzle, board.indexOf(0), move) < 0) return;
  setPuzzle({ ...puzzle, board: tilesAfter({ ...puzzle, board }, move) });
}

/**
 * @param {string} name
 * @param {Record<string, string>} fields
 */
async function requestPuzzle(name, fields) {
  const request = ++boardRequests;
  try {
    const next = await call(name, { size: menu("size").value, goal: goalField(), ...fields });
    if (request === boardRequests) setPuzzle(next);
  } catch (error) {
    if (error instanceof Error) element("board-error").textContent = error.message;
  }
}

const shuffle = () => requestPuzzle("shuffle", { seed: randomWord(), walk: menu("walk").value });
const readTypedBoard = () => requestPuzzle("board", { board: textArea("text").value });

function changeGoal() {
  element("own-goal-row").hidden = menu("goal").value !== "";
  return requestPuzzle("board", { board: boardText(puzzle.board, puzzle.width) });
}

function changeSize() {
  // A goal of one's own fits only the old size.
  if (menu("goal").value === "") menu("goal").value = "last";
  element("own-goal-row").hidden = true;
  return shuffle();
}

async function solve() {
  const mine = randomWord();
  const algorithm = menu("algorithm").value;
  const heuristic = menu("heuristic").disabled ? "" : menu("heuristic").value;
  const isWeighted = !input("weight").disabled && input("weight").valueAsNumber > 1;
  const weight = isWeighted ? `${input("weight").valueAsNumber}` : "";
  const board = boardText(puzzle.board, puzzle.width);
  const goal = boardText(puzzle.goal, puzzle.width);
  const fields = { board, goal, algorithm, heuristic, weight, ticket: mine };
  setTicket(mine);
  element("search-error").textContent = "";
  showMessage("Searching…");
  player.load("");
  try {
    let outcome = await call("solve", fields);
    while (outcome.status === "building" && ticket === mine) {
      showMessage("Building the pattern database, once…");
      await new Promise((resume) => setTimeout(resume, 200));
      if (ticket === mine) outcome = await call("solve", fields);
    }
    if (ticket !== mine) return;
    const name = [algorithm, heuristic, weight && `weight=${weight}`].filter(Boolean).join(":");
    showOutcome(name, outcome);
    player.load(outcome.moves);
    if (outcome.moves) button("play").focus({ preventScroll: true });
  } catch (error) {
    if (ticket !== mine) return;
    showMessage("The search could not run.");
    if (error instanceof Error) element("search-error").textContent = error.message;
  }
  setTicket("");
}

/** A running search answers a stop with its figures so far; a build has nothing to say. */
async function stop() {
  const stopped = ticket;
  await requestStop();
  await new Promise((resume) => setTimeout(resume, 1000));
  if (ticket !== stopped) return;
  requestStop();
  setTicket("");
  showMessage("Stopped.");
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  const { target, key } = event;
  if (event.altKey || event.ctrlKey || event.metaKey || !(target instanceof Element)) return;
  if (target.matches(key === " " ? "input, select, textarea, button" : "input, select, textarea")) {
    return;
  }
  const move = SLIDING_KEYS[key];
  const action = player.moves ? player.keys[key] : move && (() => slide(move));
  if (!action) return;
  event.preventDefault();
  action();
}

/** @param {import("./api.js").Menus} menus */
function fillMenus({ algorithms, informed, heuristics }) {
  menu("algorithm").append(...algorithms.map((name) => new Option(name)));
  menu("heuristic").append(...heuristics.map((name) => new Option(name)));
  menu("algorithm").onchange = () => {
    const algorithm = menu("algorithm").value;
    menu("heuristic").disabled = !informed.includes(algorithm);
    input("weight").disabled = !algorithm.endsWith("-star");
  };
}

/**
 * @param {string} id
 * @param {() => unknown} action
 */
function onSubmit(id, action) {
  element(id).onsubmit = (event) => {
    event.preventDefault();
    action();
  };
}

onSubmit("typing", readTypedBoard);
onSubmit("search", () => (ticket ? stop() : solve()));
button("shuffle").onclick = shuffle;
menu("size").onchange = changeSize;
menu("goal").onchange = input("own-goal").onchange = changeGoal;
textArea("text").onkeydown = (event) => {
  if (event.key !== "Enter" || event.shiftKey) return;
  event.preventDefault();
  readTypedBoard();
};
document.onkeydown = pressKey;
call("menus").then(fillMenus).then(shuffle);
