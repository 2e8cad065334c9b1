/**
 * @typedef {object} Puzzle
 * @property {number} width
 * @property {number} height
 * @property {number[]} board In reading order, with 0 for the blank.
 * @property {number[]} goal
 * @property {boolean} solvable
 * @property {string[]} reachable The standard goals that the board can reach.
 * @property {string} [stated_goal] The name or tiles of a goal that was typed with the board.
 * @property {string[]} [warnings] Of typed text that was not used.
 */

/**
 * @typedef {object} Outcome
 * @property {string} status As in pdb-solve's JSON.
 * @property {string} moves The blank's single steps.
 * @property {number} length In the metric that was asked for, as is `best_length`.
 * @property {number} [best_length]
 * @property {string} [best_moves] The shortest solution in hand, if the search was cut short.
 * @property {string} [heuristic] The one that guided the search.
 * @property {boolean} optimal
 * @property {number} estimate
 * @property {number} lower_bound
 * @property {number} expanded
 * @property {number} generated
 * @property {number} deepest
 * @property {number} seconds
 */

/**
 * @typedef {object} Progress
 * @property {"idle" | "building" | "searching"} status
 * @property {number} fraction Of the build.
 * @property {string} notice
 * @property {number} lower_bound
 * @property {number} upper_bound 0 until there is a solution.
 * @property {boolean} hopeless
 * @property {number} expanded
 * @property {number} seconds
 */

/**
 * @typedef {object} Menus
 * @property {string[]} algorithms
 * @property {string[]} informed The algorithms that take a heuristic.
 * @property {string[]} heuristics
 * @property {number} timeout In seconds.
 * @property {string} [size] That of the server's own database, if it has one.
 * @property {string} [goal] Its goal's name or tiles.
 * @property {string} [metric] Its metric.
 */

/** The server's reason for turning a call down. */
export class Refusal extends Error {
  /** @param {{error: string, sizes?: string[]}} reply */
  constructor({ error, sizes = [] }) {
    super(error);
    /** The sizes at which the typed board could be read. */
    this.sizes = sizes;
  }
}

/**
 * Calls the server. A failure becomes an Error whose message is fit to show.
 * @param {string} name
 * @param {Record<string, string>} [fields] Without them, the call only reads.
 * @returns {Promise<any>}
 */
export async function call(name, fields) {
  const headers = { "Content-Type": "application/json" };
  // A stop must arrive even if the page is closing.
  const keepalive = name === "stop";
  const request = fields && { method: "POST", headers, body: JSON.stringify(fields), keepalive };
  const fail = () => {
    throw new Error("The server does not answer. Start pdb-lab serve again.");
  };
  const response = await fetch(`api/${name}`, request).catch(fail);
  const body = await response.text().catch(fail);
  if (response.ok) return JSON.parse(body);
  const isJson = String(response.headers.get("Content-Type")).includes("json");
  throw new Refusal(isJson ? JSON.parse(body) : { error: body });
}
