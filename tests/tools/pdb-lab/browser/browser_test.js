// Uses the page and the report as a person would, all in one browser.
import { after, before, describe } from "node:test";

import { bench, startServer } from "./actions.js";
import { boardCases } from "./board_cases.js";
import { reportCases } from "./report_cases.js";
import { searchCases } from "./search_cases.js";

describe("pdb-lab in a browser", () => {
  before(startServer);
  after(() => bench.close());
  boardCases();
  searchCases();
  reportCases();
});
