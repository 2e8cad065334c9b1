// The form that chooses a search, and the one search that may be running.
import { call } from "./api.js";
import { button, element, input, menu } from "./elements.js";
import { clearResults, movesOf, showMessage, showOutcome, showProgress } from "./results.js";
import { isMultiTile, randomWord, settle, setup, textOf } from "./setup.js";

/** In seconds. */
const BUDGETS = [1, 3, 10, 30, 60];
/** Above this, a shortest solution of a random board is out of reach. */
const MOST_CELLS_IN_REACH = 25;
const MULTI_TILE_CHOICES = ["ida-star", "iddfs", "automatic", "pdb", "manhattan", "zero"];
/** These two are in milliseconds. The server ends a search that is no longer polled. */
const POLL_INTERVAL = 200;
const REACTION_TIME = 600;

export class Search {
  /**
   * @param {import("./api.js").Menus} menus
   * @param {import("./player.js").Player} player Is given each solution.
   */
  constructor({ algorithms, informed, heuristics, timeout }, player) {
    this.player = player;
    this.informed = informed;
    /** Names the search that is running, so that the answer to any other is dropped. */
    this.ticket = "";
    this.wantsStop = false;
    this.isLarge = false;
    menu("algorithm").append(...algorithms.map((name) => new Option(name)));
    menu("heuristic").append(...heuristics.map((name) => new Option(name)));
    for (const seconds of [...BUDGETS.filter((budget) => budget < timeout), timeout]) {
      menu("budget").add(new Option(`${seconds} s`, `${seconds}`));
    }
    menu("algorithm").onchange = menu("budget").onchange = () => this.enableFields();
    button("solve").onclick = (event) => this.press(event);
    element("search").onsubmit = (event) => {
      event.preventDefault();
      this.solve();
    };
    window.onpagehide = () => this.requestStop();
  }

  /** Forgets the searches of an earlier board, goal or metric. */
  reset() {
    this.requestStop();
    this.setTicket("");
    clearResults();
    this.player.load([]);
    // A board that grows out of reach gets a budget, and one that comes back loses it.
    const isLarge = setup.puzzle.board.length > MOST_CELLS_IN_REACH;
    const budget = menu("budget");
    if (isLarge !== this.isLarge) {
      budget.selectedIndex = isLarge ? budget.selectedIndex || Math.min(2, budget.length - 1) : 0;
    }
    this.isLarge = isLarge;
    this.enableFields();
  }

  /** A budget has a search of its own, and the multi-tile metric has only some. */
  enableFields() {
    for (const field of [menu("algorithm"), menu("heuristic")]) {
      for (const option of field.options) {
        option.disabled = isMultiTile() && !MULTI_TILE_CHOICES.includes(option.value);
      }
      if (field.selectedOptions[0].disabled) field.selectedIndex = 0;
    }
    const algorithm = menu("algorithm").value;
    const hasBudget = menu("budget").value !== "";
    menu("algorithm").disabled = hasBudget;
    menu("heuristic").disabled = hasBudget || !this.informed.includes(algorithm);
    input("weight").disabled = hasBudget || isMultiTile() || !algorithm.endsWith("-star");
  }

  /**
   * Stop does not submit the form, so an invalid field cannot block it.
   * @param {MouseEvent} event
   */
  press(event) {
    const isSecondClick = event.detail > 1;
    if (this.ticket || isSecondClick) event.preventDefault();
    if (!this.ticket || isSecondClick) return;
    this.wantsStop = true;
    this.requestStop();
  }

  /** @param {string} ticket Empty for no search. */
  setTicket(ticket) {
    this.ticket = ticket;
    this.wantsStop = false;
    button("solve").textContent = ticket ? "Stop" : "Solve";
  }

  /** The search answers with its best solution so far. If the server is gone, it says that. */
  requestStop() {
    if (this.ticket) call("stop", { ticket: this.ticket }).catch(() => {});
  }

  /**
   * Shows how a search is going until it ends. A stop is repeated, as it may overtake its search.
   * @param {string} ticket
   */
  async follow(ticket) {
    while (this.ticket === ticket) {
      await new Promise((resume) => setTimeout(resume, POLL_INTERVAL));
      if (this.ticket !== ticket) return;
      if (this.wantsStop) this.requestStop();
      const progress = await call("progress", { ticket }).catch(() => null);
      if (progress && this.ticket === ticket) showProgress(progress);
    }
  }

  async solve() {
    const isSettled = await settle();
    if (this.ticket) return;
    element("search-error").textContent = "";
    this.player.load([]);
    if (!isSettled) {
      showMessage("Correct the board or the goal first.");
      return;
    }
    const ticket = randomWord();
    const fields = searchFields();
    const question = { board: textOf("board"), goal: textOf("goal"), metric: setup.metric };
    const start = performance.now();
    this.setTicket(ticket);
    showMessage("Searching…");
    this.follow(ticket);
    try {
      const outcome = await call("solve", { ...question, ...fields, ticket });
      if (this.ticket !== ticket) return;
      showOutcome(searchName(fields, outcome), outcome);
      this.player.load(movesOf(outcome).match(isMultiTile() ? /(.)\1*/g : /./g) || []);
    } catch (error) {
      if (this.ticket !== ticket) return;
      showMessage("The search could not run.");
      if (error instanceof Error) element("search-error").textContent = error.message;
    }
    // The focus is passed on only if the person has not put it anywhere else.
    const focused = document.activeElement;
    const isWaiting = focused === button("solve") || focused === document.body;
    if (isWaiting && this.player.moves.length > 0) button("play").focus({ preventScroll: true });
    if (this.wantsStop || performance.now() - start > REACTION_TIME) holdSolveButton();
    this.setTicket("");
  }
}

/** A press that was meant for Stop must not start a search, which would drop the solution. */
function holdSolveButton() {
  button("solve").disabled = true;
  setTimeout(() => (button("solve").disabled = false), REACTION_TIME);
}

/** @returns {Record<string, string>} */
function searchFields() {
  if (menu("budget").value) return { budget: menu("budget").value };
  const isWeighted = !input("weight").disabled && input("weight").valueAsNumber > 1;
  return {
    algorithm: menu("algorithm").value,
    heuristic: menu("heuristic").disabled ? "" : menu("heuristic").value,
    weight: isWeighted ? `${input("weight").valueAsNumber}` : "",
  };
}

/**
 * @param {Record<string, string>} fields
 * @param {import("./api.js").Outcome} outcome
 */
function searchName({ budget, algorithm, weight }, { heuristic }) {
  if (budget) return `budget of ${budget} s`;
  return [algorithm, heuristic, weight && `weight=${weight}`].filter(Boolean).join(":");
}
