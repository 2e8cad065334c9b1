// Starts the programs that the tests use. PDB_LAB names pdb-lab, and CHROMIUM may name the browser.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("node:child_process").ChildProcess} ChildProcess */
/** @typedef {{width?: number, colorScheme?: "light" | "dark"}} View */

/** They keep Chromium off the network. */
const FLAGS = [
  "--disable-gpu", "--disable-quic", "--disable-sync", "--disable-background-networking",
  "--disable-component-update", "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];
/** All that the programs see of the caller's environment. */
const INHERITED = /^(PATH|TMPDIR|LD_\w+|\w+SAN_OPTIONS)$/;
const PROGRAMS = dirname(String(process.env.PDB_LAB));

/** A browser, a scratch folder and any number of servers, which end together. */
export class Bench {
  constructor() {
    this.folder = mkdtempSync(join(tmpdir(), "pdb-lab-"));
    const inherited = Object.entries(process.env).filter(([name]) => INHERITED.test(name));
    const env = { ...Object.fromEntries(inherited), TILEPDB_CACHE: join(this.folder, "cache") };
    this.surroundings = { cwd: this.folder, env };
    /** @type {ChildProcess[]} */
    this.servers = [];
    /** @type {string[]} Since the last `open`: exceptions and breaches of the content policy. */
    this.problems = [];
    /** @type {string[]} Since the last `open`: the addresses that were asked for. */
    this.requests = [];
    const find = ["-c", 'command -v "${CHROMIUM:-chromium}"'];
    const executablePath = execFileSync("sh", find, { encoding: "utf8" }).trim();
    this.browser = chromium.launch({ executablePath, args: FLAGS });
  }

  /**
   * Runs one of the project's programs in the folder.
   * @param {string} program
   * @param {string[]} options
   */
  run(program, options) {
    execFileSync(join(PROGRAMS, program), options, this.surroundings);
  }

  /**
   * @param {string[]} options
   * @returns {Promise<string>} The page's address.
   */
  async serve(options) {
    const command = ["serve", "--port", "0", ...options];
    const server = spawn(join(PROGRAMS, "pdb-lab"), command, this.surroundings);
    this.servers.push(server);
    return /http:\S+/.exec(await once(server.stdout, "data"))[0];
  }

  /**
   * Opens a page in place of the last one.
   * @param {string} url
   * @param {View} [view]
   * @returns {Promise<Page>}
   */
  async open(url, { width = 1200, colorScheme = "light" } = {}) {
    this.page = this.page || (await this.newPage());
    await this.page.unroute("**/api/*");
    this.problems = [];
    this.requests = [];
    await this.page.setViewportSize({ width, height: 720 });
    await this.page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await this.page.goto(url);
    return this.page;
  }

  /** @returns {Promise<Page>} */
  async newPage() {
    const page = await (await this.browser).newPage({ hasTouch: true });
    page.on("request", (request) => this.requests.push(request.url()));
    page.on("pageerror", (error) => this.problems.push(error.message));
    page.on("console", (message) => {
      if (/Content.Security.Policy/.test(message.text())) this.problems.push(message.text());
    });
    return page;
  }

  /**
   * Saves the whole page into the folder that SCREENSHOTS names, if it is set.
   * @param {string} name
   */
  async screenshot(name) {
    const folder = process.env.SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
  }

  async close() {
    for (const server of this.servers) server.kill("SIGINT");
    await (await this.browser).close();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
