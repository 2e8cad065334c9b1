import { create, element } from "./elements.js";

/** @typedef {import("./api.js").Outcome} Outcome */

/** @type {{name: string, outcome: Outcome}[]} Those of this board, the latest first. */
let searches = [];

/** @param {number} value */
export const countText = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });

/** @param {number} seconds */
function timeText(seconds) {
  /** @param {number} value */
  const rounded = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
  if (seconds < 1e-3) return `${rounded(seconds * 1e6)} µs`;
  return seconds < 1 ? `${rounded(seconds * 1e3)} ms` : `${rounded(seconds)} s`;
}

/** @param {Outcome} outcome */
export const movesOf = (outcome) => outcome.moves || outcome.best_moves || "";
/** @param {Outcome} outcome */
const lengthOf = (outcome) => outcome.length || outcome.best_length || 0;

/**
 * @param {number} lower
 * @param {number} upper 0 if no solution is known.
 */
function boundsText(lower, upper) {
  if (!upper) return `No solution has fewer than ${countText(lower)} moves.`;
  if (lower >= upper) return `The optimum is ${countText(upper)} moves.`;
  return `The optimum is between ${countText(lower)} and ${countText(upper)} moves.`;
}

/**
 * The bar fills as the two ends close in.
 * @param {number} lower
 * @param {number} upper
 */
function drawBounds(lower, upper) {
  element("bounds").hidden = lower >= upper;
  element("proven").style.width = `${upper && (100 * lower) / upper}%`;
}

/** @param {Outcome} outcome */
function verdictText(outcome) {
  if (outcome.status === "unsolvable") return "Unsolvable: no moves lead to this goal.";
  if (outcome.optimal) return "Solved, and proven shortest.";
  /** @type {Record<string, string>} */
  const endings = {
    solved: "Solved, but not proven shortest.",
    timeout: "Out of time.",
    stopped: "Stopped.",
    "out-of-memory": "Out of memory; ida-star needs almost none.",
  };
  return `${endings[outcome.status]} ${boundsText(outcome.lower_bound, lengthOf(outcome))}`;
}

/** @param {string} message Takes the place of the last result. */
export function showMessage(message) {
  // A screen reader would repeat a verdict that is set anew.
  if (element("verdict").textContent !== message) element("verdict").textContent = message;
  element("hint").textContent = "";
  drawBounds(0, 0);
  for (const figure of document.querySelectorAll("dd")) figure.textContent = "–";
}

/** @param {import("./api.js").Progress} progress */
export function showProgress(progress) {
  const { lower_bound: lower, upper_bound: upper, notice } = progress;
  if (progress.status === "building") {
    showMessage(`Preparing the pattern database… ${Math.floor(progress.fraction * 100)}%`);
  } else if (progress.status === "searching" && lower > 0) {
    showMessage(`Searching… ${boundsText(lower, upper)}`);
    drawBounds(lower, upper);
    element("expanded").textContent = countText(progress.expanded);
    element("time").textContent = timeText(progress.seconds);
  } else {
    return;
  }
  const advice = "A proof would probably take days. Stop, and choose a time budget.";
  const hints = [notice && `${notice[0].toUpperCase()}${notice.slice(1)}.`];
  if (progress.hopeless) hints.push(advice);
  element("hint").textContent = hints.join(" ").trim();
}

export function clearResults() {
  showMessage("No search yet.");
  element("search-error").textContent = "";
  searches = [];
  drawSearches();
}

/**
 * One search's solution may be shown to be optimal, or not to be, by another search.
 * @param {Outcome} outcome
 */
function optimalityText(outcome) {
  if (outcome.optimal) return "yes, proven";
  const length = lengthOf(outcome);
  if (length === 0) return "–";
  const all = searches.map((search) => search.outcome);
  if (all.some((other) => other.lower_bound >= length)) return "yes";
  return all.some((other) => lengthOf(other) > 0 && lengthOf(other) < length) ? "no" : "not known";
}

/** @param {Outcome} outcome */
function costText(outcome) {
  return outcome.status === "solved" || lengthOf(outcome) > 0 ? countText(lengthOf(outcome)) : "–";
}

function drawSearches() {
  element("history").replaceChildren(...searches.map(({ name, outcome }) => {
    const row = create("tr", "");
    const title = create("td", "", "words");
    title.append(create("span", name));
    if (outcome.status !== "solved") title.append(create("small", outcome.status));
    const cells = [costText(outcome), optimalityText(outcome), countText(outcome.expanded),
      countText(outcome.deepest), timeText(outcome.seconds)];
    row.append(title, ...cells.map((text) => create("td", text)));
    return row;
  }));
  element("history-card").hidden = searches.length === 0;
}

/**
 * Shows a search's figures, and adds them to the table of this board's searches.
 * @param {string} name
 * @param {Outcome} outcome
 */
export function showOutcome(name, outcome) {
  showMessage(verdictText(outcome));
  if (outcome.status === "unsolvable") return;
  drawBounds(outcome.lower_bound, lengthOf(outcome));
  if (outcome.best_moves) element("hint").textContent = "Play shows the best solution so far.";
  const figures = {
    cost: costText(outcome),
    expanded: countText(outcome.expanded),
    generated: countText(outcome.generated),
    estimate: countText(outcome.estimate),
    depth: countText(outcome.deepest),
    time: timeText(outcome.seconds),
  };
  for (const [id, text] of Object.entries(figures)) element(id).textContent = text;
  searches.unshift({ name, outcome });
  drawSearches();
}
