import { create, element } from "./elements.js";

/** @typedef {import("./api.js").Puzzle} Puzzle */

/**
 * The cell that the blank reaches by `move`, or -1 if that is off the board.
 * @param {Puzzle} puzzle
 * @param {number} blank
 * @param {string} move U, D, L or R.
 * @returns {number}
 */
export function neighbour({ width, height }, blank, move) {
  const column = (blank % width) + Number(move === "R") - Number(move === "L");
  const row = Math.floor(blank / width) + Number(move === "D") - Number(move === "U");
  return column < 0 || column >= width || row < 0 || row >= height ? -1 : row * width + column;
}

/**
 * The tiles after `moves`, all of which must stay on the board.
 * @param {Puzzle} puzzle
 * @param {string} moves
 * @returns {number[]}
 */
export function tilesAfter(puzzle, moves) {
  const tiles = [...puzzle.board];
  let blank = tiles.indexOf(0);
  for (const move of moves) {
    const next = neighbour(puzzle, blank, move);
    tiles[blank] = tiles[next];
    tiles[next] = 0;
    blank = next;
  }
  return tiles;
}

/**
 * The blank's steps to `cell`, if that is one move away; else nothing.
 * @param {Puzzle} puzzle
 * @param {number} blank
 * @param {number} cell
 * @param {boolean} isMultiTile
 * @returns {string}
 */
export function stepsTo({ width }, blank, cell, isMultiTile) {
  const across = (cell % width) - (blank % width);
  const down = Math.floor(cell / width) - Math.floor(blank / width);
  const length = Math.abs(across + down);
  if ((across && down) || (length > 1 && !isMultiTile)) return "";
  return (across > 0 ? "R" : across < 0 ? "L" : down > 0 ? "D" : "U").repeat(length);
}

/**
 * Writes the rows with slashes between them.
 * @param {number[]} tiles
 * @param {number} width
 * @returns {string}
 */
export function boardText(tiles, width) {
  return tiles.map((tile, cell) => `${cell % width ? " " : " / "}${tile}`).join("").slice(3);
}

/**
 * Places one button for each tile. The buttons last from one drawing to the next, so they glide.
 * @param {Puzzle} puzzle
 * @param {number[]} tiles
 * @param {boolean} isMultiTile Whether a click may slide several tiles.
 * @param {(move: string) => void} onSlide Called with the blank's move when a tile is clicked.
 */
export function drawBoard(puzzle, tiles, isMultiTile, onSlide) {
  const board = element("board");
  if (board.children.length !== tiles.length - 1) {
    board.replaceChildren(...tiles.slice(1).map((_, index) => create("button", `${index + 1}`)));
  }
  board.style.setProperty("--width", `${puzzle.width}`);
  board.style.setProperty("--height", `${puzzle.height}`);
  board.classList.toggle("large", Math.max(puzzle.width, puzzle.height) > 8);
  const blank = tiles.indexOf(0);
  tiles.forEach((tile, cell) => {
    const piece = board.children[tile - 1];
    if (!(piece instanceof HTMLElement)) return;
    const row = Math.floor(cell / puzzle.width);
    const column = cell % puzzle.width;
    const move = stepsTo(puzzle, blank, cell, isMultiTile);
    piece.style.setProperty("--row", `${row}`);
    piece.style.setProperty("--column", `${column}`);
    piece.setAttribute("aria-label", `Tile ${tile}, row ${row + 1}, column ${column + 1}`);
    piece.classList.toggle("home", puzzle.goal[cell] === tile);
    piece.tabIndex = move ? 0 : -1;
    piece.onclick = move ? () => onSlide(move) : null;
  });
}

/**
 * @param {(step: string, tile: number) => void} onSwipe Is given the blank's direction, which is
 *     against the swipe's, and the tile on which the swipe began, or 0.
 */
export function watchSwipes(onSwipe) {
  const SHORTEST_SWIPE = 16;
  const board = element("board");
  /** @type {PointerEvent | null} */
  let start = null;
  let hasSwiped = false;
  board.onpointerdown = (event) => {
    // A second finger means a pinch.
    start = event.isPrimary && event.button === 0 ? event : null;
    hasSwiped = false;
  };
  board.onpointermove = (event) => {
    if (!start || event.buttons === 0) return;
    const across = event.clientX - start.clientX;
    const down = event.clientY - start.clientY;
    if (Math.hypot(across, down) < SHORTEST_SWIPE) return;
    const tile = [...board.children].findIndex((piece) => piece === start?.target) + 1;
    start = null;
    hasSwiped = true;
    if (Math.abs(across) > Math.abs(down)) onSwipe(across > 0 ? "L" : "R", tile);
    else onSwipe(down > 0 ? "U" : "D", tile);
  };
  board.onpointerup = board.onpointerleave = () => (start = null);
  // A swipe that ends on its tile is also a click, which would slide the tile back.
  board.addEventListener("click", (event) => {
    if (hasSwiped && event.detail > 0) event.stopPropagation();
  }, { capture: true });
}
