import { create, element } from "./elements.js";

/** @typedef {import("./api.js").Outcome} Outcome */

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
function verdictText({ status, optimal, lower_bound: bound }) {
  if (status === "unsolvable") return "This board cannot reach the goal.";
  if (optimal) return "Solved, and proven shortest.";
  /** @type {Record<string, string>} */
  const endings = {
    solved: "Solved, but not proven shortest.",
    timeout: "Out of time.",
    stopped: "Stopped.",
    "out-of-memory": "Out of memory; ida-star needs almost none.",
  };
  return `${endings[status]} No solution has fewer than ${bound} moves.`;
}

/** @param {string} message Takes the place of the last result. */
export function showMessage(message) {
  element("verdict").textContent = message;
  for (const figure of document.querySelectorAll("dd")) figure.textContent = "–";
}

export function clearResults() {
  showMessage("No search yet.");
  element("search-error").textContent = "";
  element("history").replaceChildren();
  element("history-card").hidden = true;
}

/**
 * Shows a search's figures, and adds them to the table of this board's searches.
 * @param {string} name
 * @param {Outcome} outcome
 */
export function showOutcome(name, outcome) {
  showMessage(verdictText(outcome));
  if (outcome.status === "unsolvable") return;
  const isSolved = outcome.status === "solved";
  const figures = {
    cost: isSolved ? countText(outcome.moves.length) : "–",
    expanded: countText(outcome.expanded),
    generated: countText(outcome.generated),
    estimate: countText(outcome.estimate),
    depth: countText(outcome.deepest),
    time: timeText(outcome.seconds),
  };
  for (const [id, text] of Object.entries(figures)) element(id).textContent = text;

  const row = create("tr", "");
  const cells = [isSolved ? figures.cost : outcome.status, figures.expanded, figures.depth];
  row.append(create("td", name, "words"));
  row.append(...[...cells, figures.time].map((text) => create("td", text)));
  element("history").prepend(row);
  element("history-card").hidden = false;
}
