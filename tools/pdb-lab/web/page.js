// Draws the puzzle, lets a person slide its tiles, and starts the rest of the page.
import { call } from "./api.js";
import { drawBoard, neighbour, stepsTo, tilesAfter, watchSwipes } from "./board.js";
import { element } from "./elements.js";
import { Player } from "./player.js";
import { countText } from "./results.js";
import { Search } from "./search.js";
import { goalLabel, isMultiTile, setTiles, setup, startSetup } from "./setup.js";

/**
 * An arrow pushes a tile, so the blank goes the other way.
 * @type {Record<string, string>}
 */
const SLIDING_KEYS = { ArrowUp: "D", ArrowDown: "U", ArrowLeft: "R", ArrowRight: "L" };

const player = new Player(draw);
const drawnTiles = () => tilesAfter(setup.puzzle, player.played);

function unsolvableText() {
  /** @param {string} name */
  const quoted = (name) => `“${goalLabel(name)}”`;
  const others = setup.puzzle.reachable.map(quoted).join(" or ");
  return `This board is unsolvable for the goal ${quoted(setup.goalName)}. Sliding reaches only ` +
    "half of all arrangements, and this one has the wrong parity, as if two tiles had been " +
    `swapped. Swap any two tiles${others && `, or choose the goal ${others}`}.`;
}

function draw() {
  const { puzzle } = setup;
  const tiles = drawnTiles();
  drawBoard(puzzle, tiles, isMultiTile(), slide);
  element("run-key").hidden = !isMultiTile();
  const away = tiles.filter((tile, cell) => tile !== 0 && tile !== puzzle.goal[cell]).length;
  const step = `Move ${countText(player.position)} of ${countText(player.moves.length)}`;
  const standing = element("standing");
  standing.className = !puzzle.solvable ? "bad" : away === 0 ? "good" : "";
  if (!puzzle.solvable) {
    standing.textContent = unsolvableText();
  } else if (player.moves.length > 0) {
    standing.textContent = away === 0 ? `${step}: at the goal` : step;
  } else {
    const noun = away === 1 ? "tile is" : "tiles are";
    standing.textContent = away === 0 ? "At the goal" : `${away} ${noun} out of place`;
  }
}

/** @param {string} move */
function slide(move) {
  const board = drawnTiles();
  if (neighbour(setup.puzzle, board.indexOf(0), move[0]) < 0) return;
  setTiles(tilesAfter({ ...setup.puzzle, board }, move));
}

/**
 * Pushes the tile under the finger if it can go that way, and otherwise acts as an arrow key.
 * @param {string} step The blank's direction.
 * @param {number} tile 0 for none.
 */
function swipe(step, tile) {
  const tiles = drawnTiles();
  const steps = stepsTo(setup.puzzle, tiles.indexOf(0), tiles.indexOf(tile), isMultiTile());
  slide(steps.startsWith(step) ? steps : step);
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  const { target, key } = event;
  if (event.altKey || event.ctrlKey || event.metaKey || !(target instanceof Element)) return;
  if (target.matches(key === " " ? "input, select, textarea, button" : "input, select, textarea")) {
    return;
  }
  const move = SLIDING_KEYS[key];
  const action = player.moves.length > 0 ? player.keys[key] : move && (() => slide(move));
  if (!action) return;
  event.preventDefault();
  action();
}

document.onkeydown = pressKey;
watchSwipes(swipe);
call("menus").then((menus) => {
  const search = new Search(menus, player);
  startSetup(menus, () => search.reset());
}, (error) => (element("board-error").textContent = error.message));
