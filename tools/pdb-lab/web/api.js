/**
 * @typedef {object} Puzzle
 * @property {number} width
 * @property {number} height
 * @property {number[]} board In reading order, with 0 for the blank.
 * @property {number[]} goal
 * @property {boolean} solvable
 * @property {string[]} reachable The standard goals that the board can reach.
 */

/**
 * @typedef {object} Outcome
 * @property {string} status As in pdb-solve's JSON, or "building" while a database is made.
 * @property {string} moves The blank's directions.
 * @property {boolean} optimal
 * @property {number} estimate
 * @property {number} lower_bound
 * @property {number} expanded
 * @property {number} generated
 * @property {number} deepest
 * @property {number} seconds
 */

/** @typedef {{algorithms: string[], informed: string[], heuristics: string[]}} Menus */

/**
 * Calls the server. A failure becomes an Error whose message is fit to show.
 * @param {string} name
 * @param {Record<string, string>} [fields] Without them, the call only reads.
 * @returns {Promise<any>}
 */
export async function call(name, fields) {
  const headers = { "Content-Type": "application/json" };
  const request = fields && { method: "POST", headers, body: JSON.stringify(fields) };
  const response = await fetch(`api/${name}`, request).catch(() => {
    throw new Error("The server does not answer. Start pdb-lab serve again.");
  });
  if (response.ok) return response.json();
  const isJson = String(response.headers.get("Content-Type")).includes("json");
  throw new Error(isJson ? (await response.json()).error : await response.text());
}
